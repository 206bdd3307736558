package config

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/width"
)

const (
	openers = "[{("
	closers = "]})"

	groupedNumber = `[-−]?([1-9]\d{0,2}(,\d{3})+|\d+)`
	nameStart     = `(?:^|[\s,;"\[({])`
)

var (
	// What joins the words on either side of it, spaces and all.
	jointForm = form(`^(?:\s*,\s*(?:\.\.\.|…)\s*,|\s+to\s|\s*(?:\.\.\.?|[-‐‑‒–—−…:=]))\s*`)

	// A number, or a range of two, whose commas could all be thousands separators.
	groupedForm = form(`^([dDq]\s*=\s*)?` + groupedNumber + `(\s*(` + rangeSigns + `)\s*` + groupedNumber + `)?$`)
	// Thousands set off by a no-break or thin space, as some spreadsheets do.
	spacedForm = form(`\d+[\x{a0}\x{2009}\x{202f}]\d{3}\d*`)
	// Thousands set off by a space or a comma, which a group that starts with 0 gives away.
	splitForm = form(nameStart + `((?:[^\s,;"\[({]*(?:[^\d.\s,;"\[({]|\.\.))?[1-9]\d{0,2}(?:[ ,]\d{3})*?[ ,]0\d\d` +
		`(?:[ ,]\d{3}|(?:` + rangeSigns + `)\d{1,3})*)(?:\D|$)`)
	paddedForm = form(nameStart + `0\d`)

	// Two numbers alone in brackets.
	coupleForm = form(`^[\[(]\s*(\d+)\s*,\s*(\d+)\s*[\])]`)
	// What could be a further discriminant, or the rest of a progression.
	numberAheadForm = form(`^,\s*[-−+]?\d+\s*(?:$|[^\d.]|\.\.)`)
	ellipsisForm    = form(`,\s*(\.\.\.|…)\s*,`)
)

// targetParser collects the spans that lists of names stand for.
type targetParser struct {
	maxModulus  uint64
	imprimitive bool // any Conrey label will do
	spans       []targetRange

	inFile bool   // where a spreadsheet may have turned the dot of a label into a comma
	open   []byte // the closing brackets that are due
}

// list reads a line of a file, a cell of a table, or arguments.
func (p *targetParser) list(text string) error {
	if isDigits(text) { // spare long files of plain moduli the patterns
		return p.add(text)
	}
	text = width.Fold.String(text) // the wide digits of East Asian keyboards
	if err := checkThousands(text); err != nil {
		return err
	}
	text = strings.Map(plainSpace, text)
	afterComma := false
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		var err error
		switch {
		case isSeparator(r):
			afterComma = r == ',' || afterComma && r == ' '
		case strings.ContainsRune(openers, r):
			p.open, afterComma = append(p.open, closers[strings.IndexRune(openers, r)]), false
			err = checkAmbiguousPair(text)
		case strings.ContainsRune(closers, r):
			err = p.close(byte(r))
		default:
			if size = nameLength(text); !afterComma || !ellipsisForm().MatchString(text[:size]) {
				size, err = p.words(text)
			} else {
				err = refuse("%s continues a progression; list its members, or write a range as in 3..1000", quote(text[:size]))
			}
			afterComma = false
		}
		if err != nil {
			return err
		}
		text = text[size:]
	}
	return nil
}

func plainSpace(r rune) rune {
	if isBlank(r) {
		return ' '
	}
	return r
}

// isSeparator includes what spreadsheets and word processors add.
func isSeparator(r rune) bool { return strings.ContainsRune(` ,;"“”„`, r) }

func (p *targetParser) close(bracket byte) error {
	last := len(p.open) - 1
	if last < 0 || p.open[last] != bracket {
		return refuse("%q closes no bracket of its kind; a range includes both its ends, as in 3..1000", string(bracket))
	}
	p.open = p.open[:last]
	return nil
}

// end refuses a list that was cut short.
func (p *targetParser) end() error {
	if len(p.open) > 0 {
		return refuse("the list of targets lacks its closing %q", string(p.open[len(p.open)-1]))
	}
	return nil
}

// nameLength measures the name at the start of text. A name may hold brackets
// of its own, as χ_5(2,·) does, and spaces around a joint.
func nameLength(text string) int {
	depth := 0
	for i := 0; i < len(text); {
		r, size := utf8.DecodeRuneInString(text[i:])
		switch {
		case r >= '0' && r <= '9':
		case strings.ContainsRune(openers, r):
			depth++
		case strings.ContainsRune(closers, r):
			if depth--; depth < 0 {
				return i
			}
		case depth == 0:
			if joint := jointLength(text, i); joint > 0 {
				size = joint
			} else if isSeparator(r) {
				return i
			}
		}
		i += size
	}
	return len(text)
}

func jointLength(text string, at int) int {
	const longest = 200
	rest := text[at:min(at+longest, len(text))]
	if next := strings.TrimLeft(rest, " ,"); next == "" || isDigits(next[:1]) {
		return 0
	}
	joint := jointForm().FindString(rest)
	// In "d=-3 -4" the sign belongs to the 4.
	if sign := strings.TrimLeft(joint, " "); sign != joint && (sign == "-" || sign == "−") && isDiscriminant(text) {
		return 0
	}
	// "101: 500" is a key and its value.
	if strings.HasPrefix(joint, ": ") {
		return 0
	}
	return len(joint)
}

func isDiscriminant(word string) bool {
	return (word[0] == 'd' || word[0] == 'D') && strings.HasPrefix(strings.TrimLeft(word[1:], " "), "=")
}

// words reads the names at the start of text that only commas divide, and
// returns their length.
func (p *targetParser) words(text string) (int, error) {
	end := nameLength(text)
	for end+1 < len(text) && text[end] == ',' && isDigits(text[end+1:end+2]) {
		end += 1 + nameLength(text[end+1:])
	}
	if err := p.checkCommas(text[:end]); err != nil {
		return 0, err
	}
	for at := 0; at < end; at++ {
		word := text[at:][:nameLength(text[at:])]
		rest := text[at+len(word):]
		switch {
		case at > 0 && ellipsisForm().MatchString(word):
			return 0, refuse("%s is a progression; list its members, or write a range as in 3..1000", quote(text[:end]))
		case isDiscriminant(word) && numberAheadForm().MatchString(rest):
			return 0, refuse("the number after %s is ambiguous: give each discriminant its own d=, and put no comma before a modulus", quote(word))
		}
		if err := p.add(word); err != nil {
			return 0, err
		}
		at += len(word)
	}
	return end, nil
}

func (p *targetParser) add(word string) error {
	if word = strings.Trim(word, " '‘’"); word == "" {
		return nil
	}
	s, err := p.target(word)
	if err == nil {
		p.spans = append(p.spans, s)
	}
	return err
}

// checkCommas refuses commas that need not be separators.
func (p *targetParser) checkCommas(words string) error {
	q, n, hasComma := strings.Cut(words, ",")
	switch {
	case !hasComma:
		return nil
	case p.inFile && couldBeLabel(q, n):
		return refuse("%s is ambiguous: write %s.%s for one character, or %[2]s %[3]s for two moduli", quote(words), q, n)
	case groupedForm().MatchString(words):
		one, several := strings.ReplaceAll(words, ",", "_"), strings.ReplaceAll(words, ",", " ")
		if trial := (targetParser{maxModulus: p.maxModulus}); isDiscriminant(words) || trial.list(several) != nil {
			return refuse("%s is ambiguous, as a comma separates targets: write %s", quote(words), one)
		}
		return refuse("%s is ambiguous: write %s for one target, or %s for several", quote(words), one, several)
	}
	return nil
}

// checkThousands refuses a number that separators would cut into several.
func checkThousands(text string) error {
	if strings.ContainsAny(text, "\u00a0\u2009\u202f") {
		if number := spacedForm().FindString(text); number != "" {
			return refuse("%s is ambiguous: write one number without a space in it, or two with a comma and a space between them", quote(number))
		}
	}
	if !strings.Contains(text, " 0") && !strings.Contains(text, ",0") {
		return nil
	}
	// Zeros in front of an earlier number show that they only pad.
	if m := splitForm().FindStringSubmatchIndex(text); m != nil && !paddedForm().MatchString(text[:m[2]]) {
		number := text[m[2]:m[3]]
		return refuse("%s is ambiguous, as spaces and commas separate targets: write %s for one, and several without leading zeros",
			quote(number), strings.NewReplacer(" ", "_", ",", "_").Replace(number))
	}
	return nil
}

// checkAmbiguousPair refuses [a, b] at the start of text if it need not be a list.
func checkAmbiguousPair(text string) error {
	m := coupleForm().FindStringSubmatch(text)
	if m == nil {
		return nil
	}
	a, _ := parseWhole(m[1])
	b, _ := parseWhole(m[2])
	switch {
	case b-a > 1:
		return refuse("%s is ambiguous: write %d..%d for a range, or {%[2]d, %[3]d} for two moduli", quote(m[0]), a, b)
	case couldBeLabel(m[1], m[2]):
		return refuse("%s is ambiguous: write %d.%d for one character, or {%[2]d, %[3]d} for two moduli", quote(m[0]), a, b)
	}
	return nil
}

// couldBeLabel reports whether modulus.index is a Conrey label, primitive or not.
func couldBeLabel(modulus, index string) bool {
	if !isDigits(modulus) || !isDigits(index) || index[0] == '0' {
		return false
	}
	q, _ := parseWhole(modulus)
	n, _ := parseWhole(index)
	if n >= max(q, 2) {
		return false
	}
	for n != 0 {
		q, n = n, q%n
	}
	return q == 1
}
