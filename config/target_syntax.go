package config

import (
	"regexp"
	"strings"

	"github.com/grh/grh/numerics"
)

const targetForms = "a modulus (101), a range (3..1000), a Conrey label (101.2) or @FILE"

var (
	rangeSign = regexp.MustCompile(`\s*(\.\.|-|–)\s*`)
	labelForm = regexp.MustCompile(`^\d+\.\d+$`)

	// A number, or a range of two, whose commas could all be thousands separators.
	groupedForm = regexp.MustCompile(`^([1-9]\d{0,2}(,\d{3})+|\d+)(\.\.([1-9]\d{0,2}(,\d{3})+|\d+))?$`)
	// Thousands set off by a no-break or thin space, as some spreadsheets do.
	spacedForm = regexp.MustCompile(`\d[\x{a0}\x{2009}\x{202f}]\d{3}`)
)

// targetParser collects the spans that words stand for.
type targetParser struct {
	maxModulus uint64
	spans      []span
}

func (p *targetParser) file(path string) error {
	before := len(p.spans)
	for line, err := range Lines(expandHome(path), maxTargetFile, maxTargetFile) {
		if err != nil {
			return err
		}
		text, _, _ := strings.Cut(line.Text, "#")
		if err := p.line(text); err != nil {
			return refuse("%s, line %d: %w", path, line.Number, err)
		}
	}
	if len(p.spans) == before {
		return refuse("%s holds no targets", path)
	}
	return nil
}

func (p *targetParser) line(text string) error {
	if strings.Trim(text, "0123456789") != "" { // spare long lists of plain moduli the patterns
		if spacedForm.MatchString(text) {
			return refuse("%s is ambiguous: write one number without a space in it, or two with a plain space between them", quote(text))
		}
		text = rangeSign.ReplaceAllString(text, "..")
	}
	// Spreadsheets add semicolons and quotes.
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return isBlank(r) || r == ';' || r == '"' }) {
		if err := p.word(strings.Trim(word, ",")); err != nil {
			return err
		}
	}
	return nil
}

func (p *targetParser) word(word string) error {
	if strings.Contains(word, ",") && groupedForm.MatchString(word) {
		return refuse("%s is ambiguous: write %s for one target, or %s for several",
			quote(word), strings.ReplaceAll(word, ",", "_"), strings.ReplaceAll(word, ",", " "))
	}
	for item := range strings.FieldsFuncSeq(word, func(r rune) bool { return r == ',' }) {
		s, err := p.item(item)
		if err != nil {
			return err
		}
		p.spans = append(p.spans, s)
	}
	return nil
}

func (p *targetParser) item(item string) (span, error) {
	from, to, isRange := strings.Cut(item, "..")
	switch {
	case strings.HasPrefix(item, "@"):
		return span{}, refuse("%s must be an argument of its own, on the command line", quote(item))
	case !isRange && strings.Contains(item, ".") && labelForm.MatchString(item):
		return parseLabel(item)
	case !isRange:
		q, err := p.modulus(item)
		return span{first: q, last: q}, err
	case from == "" || to == "":
		return span{}, refuse("a modulus is positive, and a range needs both ends, as in 3..1000; got only %s", quote(from+to))
	case labelForm.MatchString(from) || labelForm.MatchString(to):
		return span{}, refuse("%s is not a range of moduli; list labels one by one", quote(item))
	}
	first, err := p.modulus(from)
	if err != nil {
		return span{}, err
	}
	last, err := p.modulus(to)
	if err != nil {
		return span{}, err
	}
	if last < first {
		return span{}, refuse("the range %d..%d is empty; did you mean %d..%d?", first, last, last, first)
	}
	return span{first: first, last: last}, nil
}

func parseLabel(item string) (span, error) {
	if _, label, _ := strings.Cut(item, "."); label[0] == '0' {
		return span{}, refuse("%s is not a Conrey label, as the number after the dot starts with 0; write a modulus without a dot", quote(item))
	}
	if len(item) > 40 {
		return span{}, refuse("%s is too long for a Conrey label, whose modulus is at most %d", quote(item), numerics.MaxLabelModulus)
	}
	chi, err := numerics.ParseCharacter(item)
	if err != nil {
		return span{}, refuse("%w", err)
	}
	return span{first: uint32(chi.Modulus()), last: uint32(chi.Modulus()), label: uint32(chi.Label())}, nil
}

func (p *targetParser) modulus(text string) (uint32, error) {
	limit := min(p.maxModulus, numerics.MaxLabelModulus)
	switch q, ok := parseWhole(text); {
	case !ok:
		return 0, refuse("%s is not a target; name %s", quote(text), targetForms)
	case q < 1:
		return 0, refuse("%s is not a modulus: the least is 1, for the Riemann zeta function", quote(text))
	case uint64(q) > limit:
		return 0, refuse("modulus %s is above this command's limit of %d; one character, named by its label, may have a modulus up to %d",
			quote(text), limit, numerics.MaxLabelModulus)
	default:
		return uint32(q), nil
	}
}
