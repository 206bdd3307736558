package messages

import "github.com/grh/grh/numerics"

const (
	sumsFormat  = 2 // the first that has [KindSums]
	largeFormat = 3 // the first that has sums of any size, and spacings
)

// limits are the greatest values that a release accepts in a record.
type limits struct {
	modulus, centralModulus, labelModulus uint64
	height                                numerics.Decimal
	digits                                int
}

var (
	// The first release takes a record of format 1 beyond these for damage, and drops it.
	firstLimits = limits{10_000_000, 20_000_000, 1_000_000_000, numerics.DecimalFromInt(100_000_000_000), 0}

	ownLimits = limits{numerics.MaxModulus, numerics.MaxCentralModulus, numerics.MaxLabelModulus, numerics.DecimalFromInt(numerics.MaxHeight), numerics.MaxDigits}
)

func (l limits) admit(s Summary) bool {
	modulus := l.modulus
	switch {
	case s.Label != 0:
		modulus = l.labelModulus
	case s.Kind == KindCentral:
		modulus = l.centralModulus
	}
	return s.Modulus <= modulus && s.Height.Cmp(l.height) <= 0 && s.CothHeight.Cmp(l.height) <= 0 && s.Digits <= l.digits
}

// Format returns the version in which a record is written: the oldest whose release
// accepts it. So earlier releases read all that they can understand, and refuse the rest.
func (s Summary) Format() int {
	if s.Spacings {
		return largeFormat
	}
	if s.Kind == KindSums || !firstLimits.admit(s) {
		return sumsFormat
	}
	return 1
}

// Format is [Summary.Format], raised if the record is too large for that.
func (r Record) Format() int {
	if r.isLarge() {
		return largeFormat
	}
	return r.Summary.Format()
}
