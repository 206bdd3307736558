package config

import (
	"strconv"
	"strings"

	"github.com/grh/grh/numerics"
)

const targetForms = "a modulus (101), a range (3..1000), a Conrey label (101.2), a discriminant (d=-163), zeta or @FILE"

const rangeSigns = `\.\.\.?|[-‐‑‒–—−…:]|\bto\b`

var (
	rangeForm = form(`^(.+?)\s*(?:,\s*(?:\.\.\.|…)\s*,|` + rangeSigns + `)\s*(.*)$`)

	dottedRangeForm = form(`^([^.,]+(?:\.\d[^.,]*)*?)\s*\.\.\.?\s*(.+)$`)

	labelForm      = form(`^\d+\.\d+$`)
	orbitForm      = form(`^\d+\.[a-z]+$`)
	symbolForm     = form(`^(?:χ|\\?[cC]hi)_?\{?(\d+)\}?\(\s*(\d+)\s*(?:,\s*(?:[·⋅•.*-]|\\cdot)\s*)?\)$`)
	variableForm   = form(`^([dDq])\s*=\s*(.*)$`)
	scientificForm = form(`^\d\.\d+[eE]\+\d+$`)
	zetaForm       = form(`^(?i:zeta|ζ)(\(s\))?$`)

	// degree-conductor-character-parity-shift-index, where 2e3 is 2³.
	functionForm = form(`^(\d+)-(\d+)(?:e(\d+))?-(\d+\.\d+)-([rc].*)$`)

	addressForm       = form(`^(?i:(?:https?://)?(?:[a-z]+\.)?lmfdb\.(?:org|xyz))(?:/([^?#]*?)/?(?:[?#].*)?)?$`)
	characterPageForm = form(`^(?:L/)?Character/Dirichlet/(\d+)(?:[/.]([a-z]+))?(?:[/.](\d+))?$`)
)

// cutRange splits a range at its sign. Anything else is both its ends.
func cutRange(text string) (from, to string, isRange bool) {
	if m := dottedRangeForm().FindStringSubmatch(text); m != nil { // then a hyphen is a minus
		return m[1], m[2], true
	}
	if _, whole := parseWhole(text); whole && strings.Contains(text, "(") {
		return text, text, false
	}
	if m := rangeForm().FindStringSubmatch(text); m != nil {
		return m[1], m[2], true
	}
	return text, text, false
}

// target reads one name, which holds no separator.
func (p *targetParser) target(typed string) (targetRange, error) {
	s, err := p.name(typed)
	if p.imprimitive && s.label > 0 {
		return s, nil
	}
	return s, err
}

// name returns an imprimitive character too, beside its refusal.
func (p *targetParser) name(typed string) (targetRange, error) {
	switch {
	case isDigits(typed):
		q, err := p.modulus(typed, typed)
		return targetRange{first: q, last: q}, err
	case labelForm().MatchString(typed):
		return parseLabel(typed)
	case strings.HasPrefix(typed, "@"):
		return targetRange{}, refuse("%s must be an argument of its own, on the command line", quote(typed))
	case zetaForm().MatchString(typed):
		return parseLabel("1.1")
	case orbitForm().MatchString(typed):
		return targetRange{}, refuseOrbit(typed)
	case functionForm().MatchString(typed):
		return parseFunction(typed, typed)
	}
	if m := symbolForm().FindStringSubmatch(typed); m != nil {
		return parseLabel(m[1] + "." + m[2])
	}
	if m := addressForm().FindStringSubmatch(typed); m != nil {
		return p.page(typed, m[1])
	}
	switch m := variableForm().FindStringSubmatch(typed); {
	case m == nil:
		return p.moduli(typed, typed)
	case m[1] == "q":
		return p.moduli(typed, m[2])
	default:
		return discriminant(typed, m[2])
	}
}

func isDigits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

// moduli reads a modulus or a range of them, which is part of the word typed.
func (p *targetParser) moduli(typed, text string) (targetRange, error) {
	from, to, _ := cutRange(text)
	switch {
	case to == "" || strings.HasPrefix(from, ".."):
		return targetRange{}, refuse("%s is not a target: a range needs both ends, as in 3..1000", quote(typed))
	case labelForm().MatchString(from) || labelForm().MatchString(to):
		return targetRange{}, refuse("%s is not a range of moduli; list labels one by one", quote(typed))
	}
	first, err := p.modulus(typed, from)
	if err != nil {
		return targetRange{}, err
	}
	last, err := p.modulus(typed, to)
	if err != nil {
		return targetRange{}, err
	}
	if last < first {
		return targetRange{}, refuse("the range %s is empty; did you mean %d..%d?", quote(typed), last, first)
	}
	return targetRange{first: first, last: last}, nil
}

func (p *targetParser) modulus(typed, text string) (int32, error) {
	limit := min(p.maxModulus, numerics.MaxLabelModulus)
	switch q, ok := parseWhole(text); {
	case !ok && scientificForm().MatchString(text):
		return 0, refuse("%s is not a target: it is no whole number, and a label that a spreadsheet has saved as a number has lost digits", quote(typed))
	case !ok:
		return 0, refuse("%s is not a target; name %s", quote(typed), targetForms)
	case q < 0:
		return 0, refuse("%s is not a target: a modulus is positive, and a discriminant is written as in d=-163", quote(typed))
	case q == 0:
		return 0, refuse("%s is not a modulus: the least is 1, for the Riemann zeta function", quote(text))
	case uint64(q) > limit:
		return 0, refuse("modulus %s is above this command's limit of %d; one character, named by its label, may have a modulus up to %d",
			quote(text), limit, numerics.MaxLabelModulus)
	default:
		return int32(q), nil
	}
}

func parseLabel(text string) (targetRange, error) {
	if _, label, _ := strings.Cut(text, "."); label[0] == '0' {
		return targetRange{}, refuse("%s is not a Conrey label, as the number after the dot starts with 0; write a modulus without a dot", quote(text))
	}
	if len(text) > 40 {
		return targetRange{}, refuse("%s is too long for a Conrey label, whose modulus is at most %d", quote(text), numerics.MaxLabelModulus)
	}
	chi, err := numerics.ParseCharacter(text)
	if err != nil {
		before, after, _ := strings.Cut(text, ".")
		q, _ := strconv.ParseUint(before, 10, 64) // either saturates
		n, _ := strconv.ParseUint(after, 10, 64)
		if _, other := numerics.NewCharacterGroup(q).Facts(n); other == nil {
			return targetRange{first: int32(q), last: int32(q), label: int32(n)}, refuse("%w. value and character take it with --imprimitive", err)
		}
		return targetRange{}, refuse("%w", err)
	}
	return targetRange{first: int32(chi.Modulus()), last: int32(chi.Modulus()), label: int32(chi.Label())}, nil
}

func refuseOrbit(typed string) error {
	return refuse("%s names a Galois orbit, not a character; give the Conrey label of a member, such as 5.2, or the modulus for all", quote(typed))
}

// parseFunction reads the LMFDB's label of an L-function. In degree 1 its
// central character is the character itself.
func parseFunction(typed, label string) (targetRange, error) {
	m := functionForm().FindStringSubmatch(label)
	if m == nil || m[1] != "1" {
		return targetRange{}, refuse("%s names neither a Dirichlet character nor an L-function of degree 1, such as 1-5-5.4-r0-0-0", quote(typed))
	}
	s, err := parseLabel(m[4])
	if err != nil {
		return targetRange{}, err
	}
	conductor := m[2]
	if m[3] != "" {
		conductor += "^" + m[3]
	}
	if q, _ := parseWhole(conductor); q != int64(s.first) || m[5] != "r"+strconv.Itoa(parity(s))+"-0-0" {
		return targetRange{}, refuse("%s is not the label of an L-function: that of %s has conductor %d and ends in r%d-0-0", quote(typed), m[4], s.first, parity(s))
	}
	return s, nil
}

func parity(s targetRange) int {
	chi, _ := numerics.NewCharacter(uint64(s.first), uint64(s.label)) // parseLabel has accepted it
	return chi.Parity()
}

// page reads the path of a page of the LMFDB.
func (p *targetParser) page(typed, path string) (targetRange, error) {
	switch m := characterPageForm().FindStringSubmatch(path); {
	case path == "L/Riemann":
		return parseLabel("1.1")
	case m == nil:
		return parseFunction(typed, strings.ReplaceAll(strings.TrimPrefix(path, "L/"), "/", "-"))
	case m[3] != "":
		return parseLabel(m[1] + "." + m[3])
	case m[2] != "":
		return targetRange{}, refuseOrbit(typed)
	default:
		return p.moduli(typed, m[1])
	}
}
