package locate

import "github.com/grh/grh/numerics/internal/decimal"

// A Field is one interval that sums have. A new one needs an entry in [Table], and its formula.
type Field int

// The fields, in the order of a record.
const (
	Lowest Field = iota
	InvGamma
	InvRho
	InvRho2
	InvDeriv
	InvRhoDeriv
	CothDeriv
	MinDeriv
	MinDerivAt
	MaxDeriv
	MaxDerivAt
	MinGap
	MinGapAt
	MaxGap
	MaxGapAt
	NextGapAt
	Fields // their number
)

// A Group is the fields that are asked for together.
type Group int

// The groups. Every sum has the first.
const (
	Plain Group = iota
	Residues
	Spacings
)

// A Rule says what a field is, and so how it joins with that of the zeros above.
type Rule int

// The rules. An extreme is followed by its ordinate.
const (
	First Rule = iota
	Total
	Least
	Greatest
	At
	Last // serves only to join, and is not printed
)

// Table describes each field.
var Table = [Fields]struct {
	Name  string
	Group Group
	Rule  Rule
}{
	Lowest:      {"lowest", Plain, First},
	InvGamma:    {"inv_gamma", Plain, Total},
	InvRho:      {"inv_rho", Plain, Total},
	InvRho2:     {"inv_rho2", Plain, Total},
	InvDeriv:    {"inv_deriv", Residues, Total},
	InvRhoDeriv: {"inv_rho_deriv", Residues, Total},
	CothDeriv:   {"coth_deriv", Residues, Total},
	MinDeriv:    {"min_deriv", Residues, Least},
	MinDerivAt:  {"min_deriv_at", Residues, At},
	MaxDeriv:    {"max_deriv", Residues, Greatest},
	MaxDerivAt:  {"max_deriv_at", Residues, At},
	MinGap:      {"min_gap", Spacings, Least},
	MinGapAt:    {"min_gap_at", Spacings, At},
	MaxGap:      {"max_gap", Spacings, Greatest},
	MaxGapAt:    {"max_gap_at", Spacings, At},
	NextGapAt:   {"next_gap_at", Spacings, Last},
}

// Written is [Sums] in plain decimals, with more places than a goal needs. A field that has no value is empty.
type Written [Fields]decimal.Interval

// Join returns the sums over the zeros of w and those of next, which follow them. Spacings need the modulus.
func (w Written) Join(next Written, modulus uint64) Written {
	var none decimal.Interval
	switch {
	case w[Lowest] == none:
		return next
	case next[Lowest] == none:
		return w
	case w[NextGapAt] != none:
		gap, at := writtenGap(modulus, w[NextGapAt], next[Lowest]), w[NextGapAt]
		w.takeExtreme(MinGap, gap, at)
		w.takeExtreme(MaxGap, gap, at)
	}
	for field, x := range next {
		switch rule := Table[field].Rule; {
		case rule == Last:
			w[field] = x
		case x == none:
		case rule == Total:
			w[field] = w[field].Add(x)
		case rule == Least || rule == Greatest:
			w.takeExtreme(Field(field), x, next[field+1])
		}
	}
	return w
}

// takeExtreme takes in one more number. If either may be the extreme, the interval of the ordinate holds both.
func (w *Written) takeExtreme(field Field, x, at decimal.Interval) {
	own := w[field]
	wins, loses, both := x.Below(own), own.Below(x), own.Min(x)
	if Table[field].Rule == Greatest {
		wins, loses, both = loses, wins, own.Max(x)
	}
	switch {
	case own == decimal.Interval{} || wins:
		w[field], w[field+1] = x, at
	case !loses:
		w[field], w[field+1] = both, w[field+1].Hull(at)
	}
}
