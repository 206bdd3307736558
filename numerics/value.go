package numerics

import (
	"cmp"
	"context"
	"math"

	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/lfunction"
)

// A Value holds the parts of L(1/2+it, χ), and the real number Z(t) with the
// same modulus.
type Value struct {
	Re, Im, Z Interval
}

// Evaluate encloses L(1/2+it, χ) and Z(t) in intervals no wider than
// 10^−digits. The time grows like the square root of modulus × |t|.
//
// For a character of modulus q and parity a, with the root number
// W = τ(χ)/(i^a √q),
//
//	Z(t) = exp(i·ϑ(t) − i·arg(W)/2) · L(1/2+it, χ),
//	ϑ(t) = (t/2)·log(q/π) + Im log Γ((1/2+a+it)/2),
//
// with arg W in (−π, π]. W = 1 for every real character, so Z(0) = L(1/2) there
// and Z is Hardy's function for ζ. For the others, the side of the cut at −1 on
// which W lies is proved, never guessed: a W that 300 bits cannot tell from −1
// gives an error.
func Evaluate(ctx context.Context, chi Character, t Decimal, digits int) (Value, error) {
	if err := checkValue(chi, t, digits); err != nil {
		return Value{}, err
	}
	// Two more places than asked for leave room to round outward.
	places := digits + 2
	l, z, err := lfunction.New(chi.chi, 0).Value(ctx, t.Rat(), uint(float64(places)*math.Ln10/math.Ln2)+1)
	if err != nil {
		return Value{}, classifyValues(err)
	}
	interval := func(x bigball.Real) Interval {
		lo, hi, _ := x.Bounds() // finite, since Value met its radius
		return outward(lo, hi, places)
	}
	return Value{Re: interval(l.Re), Im: interval(l.Im), Z: interval(z)}, nil
}

func checkValue(chi Character, t Decimal, digits int) error {
	if chi.Modulus() == 0 {
		return refuse("the zero Character is not a character: use NewCharacter or ParseCharacter")
	}
	return cmp.Or(checkDigits(digits), checkOrdinate(chi.Modulus(), t.Float64()))
}

func checkDigits(digits int) error {
	if digits < 1 || digits > MaxDigits {
		return refuse("the number of digits must lie between 1 and %d, not %d", MaxDigits, digits)
	}
	return nil
}

func checkOrdinate(modulus uint64, t float64) error {
	switch height, q := math.Abs(t), float64(modulus); {
	case height > MaxHeight:
		return refuse("t must lie between -%d and %[1]d, not at %.6g", int64(MaxHeight), t)
	case height*q > maxConductor:
		return refuse("modulus × |t| may be at most %g: for modulus %d, |t| may be at most %.0f", maxConductor, modulus, math.Floor(maxConductor/q))
	}
	return nil
}
