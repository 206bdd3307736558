package numerics

import "math/big"

// An Interval is proved to hold a real number. Its ends are decimals, rounded
// outward.
type Interval struct {
	Lower, Upper string
}

// outward returns the least interval with that many decimal places that holds [lo, hi].
func outward(lo, hi *big.Rat, places int) Interval {
	unit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(places)), nil)
	floor := func(x *big.Rat) *big.Rat {
		n := new(big.Int).Mul(x.Num(), unit)
		return new(big.Rat).SetFrac(n.Div(n, x.Denom()), unit) // Euclidean division rounds down
	}
	ceiling := floor(new(big.Rat).Neg(hi))
	return Interval{Lower: floor(lo).FloatString(places), Upper: ceiling.Neg(ceiling).FloatString(places)}
}
