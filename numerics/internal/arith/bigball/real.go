// Package bigball is midpoint-radius arithmetic at any precision, with the
// same guarantees as package ball. A result has the greater precision of its
// operands. Values are immutable and may be shared between goroutines.
package bigball

import (
	"math/big"

	"github.com/grh/grh/numerics/internal/arith/ball"
)

const (
	// maxExponent bounds binary exponents: greater numbers are unknown, and
	// smaller ones move into the radius.
	maxExponent = 1 << 24
	// minPrecision lets every double and int64 be held exactly.
	minPrecision = 64
)

// A Real stands for a number within rad of man·2^exp. The zero value is exactly 0.
type Real struct {
	man  big.Int // never written once the Real is made, so copies may share it
	exp  int
	rad  size
	prec uint
}

func unknown(prec uint) Real { return Real{rad: infinite, prec: prec} }

// round cuts the midpoint of a new x, whose digits nothing else shares, to its precision.
func (x *Real) round() Real {
	x.prec = max(x.prec, minPrecision)
	if extra := x.man.BitLen() - int(x.prec); extra > 0 {
		x.exp += extra
		if x.man.TrailingZeroBits() < uint(extra) {
			x.rad = x.rad.add(powerOfTwo(x.exp))
		}
		x.man.Rsh(&x.man, uint(extra))
	}
	switch {
	case !x.rad.atMost(maxExponent) || x.man.Sign() != 0 && x.top() > maxExponent:
		return unknown(x.prec)
	case x.man.Sign() == 0:
		x.exp = 0
	case x.top() < -maxExponent:
		return Real{rad: x.rad.add(powerOfTwo(-maxExponent)), prec: x.prec}
	}
	if x.rad.frac != 0 && x.rad.exp < -maxExponent {
		x.rad = powerOfTwo(-maxExponent)
	}
	return *x
}

// top returns an e with |midpoint| < 2^e, the least one unless the midpoint is 0.
func (x Real) top() int { return x.man.BitLen() + x.exp }

// midSize returns an upper bound on |midpoint|.
func (x Real) midSize() size {
	_, above := bracket(&x.man, x.exp)
	return above
}

// most returns an upper bound on |x|.
func (x Real) most() size { return x.midSize().add(x.rad) }

// least returns a lower bound on |x|.
func (x Real) least() size {
	below, _ := bracket(&x.man, x.exp)
	share := x.rad.div(below).float()
	if !(share < 1) {
		return size{}
	}
	return sizeOf(max(ball.Exact(share).Neg().Shift(1).Scale(below.frac).Lower(), 0), below.exp)
}

func (x Real) widen(r size) Real {
	if x.rad = x.rad.add(r); !x.rad.atMost(maxExponent) {
		return unknown(x.prec)
	}
	return x
}

// Widen adds r ≥ 0 to the radius.
func (x Real) Widen(r float64) Real { return x.widen(sizeOf(r, 0)) }

// WidenBy adds an upper bound on |r| to the radius.
func (x Real) WidenBy(r Real) Real { return x.widen(r.most()) }

// Centre returns the midpoint of x as an exact number. It does not enclose x.
func (x Real) Centre() Real {
	x.rad = size{}
	return x
}

// Prec returns the precision of x in bits.
func (x Real) Prec() uint { return x.prec }

// WithPrec returns x at another precision.
func (x Real) WithPrec(prec uint) Real {
	z := Real{exp: x.exp, rad: x.rad, prec: prec}
	z.man.Set(&x.man)
	return z.round()
}

// IsFinite reports whether x says anything.
func (x Real) IsFinite() bool { return !x.rad.isInf() }

// Within reports whether the radius of x is at most 2^-bits.
func (x Real) Within(bits int) bool { return x.rad.atMost(-bits) }

// Sign returns the sign of x, or 0 if that is not certain.
func (x Real) Sign() int {
	if x.least().frac == 0 {
		return 0
	}
	return x.man.Sign()
}

// Overlaps reports whether x and y may be equal. False is a proof that they differ.
func (x Real) Overlaps(y Real) bool { return x.Sub(y).Sign() == 0 }

// Neg returns −x.
func (x Real) Neg() Real {
	x.man.Neg(&x.man) // in place this flips only the sign, which is not shared
	return x
}

// Abs returns |x|.
func (x Real) Abs() Real {
	if x.man.Sign() < 0 {
		return x.Neg()
	}
	return x
}

// Ldexp returns x·2^n.
func (x Real) Ldexp(n int) Real {
	if n < -4*maxExponent || n > 4*maxExponent {
		return unknown(x.prec)
	}
	x.exp += n
	x.rad.exp += n
	return x.WithPrec(x.prec)
}

// Add returns x+y.
func (x Real) Add(y Real) Real {
	z := Real{rad: x.rad.add(y.rad), prec: max(x.prec, y.prec)}
	if x.man.Sign() == 0 || y.man.Sign() != 0 && x.top() < y.top() {
		x, y = y, x
	}
	switch {
	case y.man.Sign() == 0 || x.top()-y.top() > int(z.prec)+2:
		z.man.Set(&x.man)
		z.exp, z.rad = x.exp, z.rad.add(y.midSize())
	case x.exp >= y.exp:
		z.exp = y.exp
		z.man.Add(z.man.Lsh(&x.man, uint(x.exp-y.exp)), &y.man)
	default:
		z.exp = x.exp
		z.man.Add(z.man.Lsh(&y.man, uint(y.exp-x.exp)), &x.man)
	}
	return z.round()
}

// Sub returns x−y.
func (x Real) Sub(y Real) Real { return x.Add(y.Neg()) }

// Min returns the lesser of x and y. It moves by no more than either does, so it has the greater radius.
func (x Real) Min(y Real) Real {
	gap := y.Centre().Sub(x.Centre())
	if gap.Sign() < 0 {
		x, y = y, x
	}
	if x.rad.below(y.rad) {
		x.rad = y.rad
	}
	if gap.Sign() == 0 {
		return x.WidenBy(gap)
	}
	return x
}

// Shift returns x+f.
func (x Real) Shift(f float64) Real { return x.Add(FromFloat(f, 0)) }

// Mul returns x·y.
func (x Real) Mul(y Real) Real {
	z := Real{exp: x.exp + y.exp, prec: max(x.prec, y.prec)}
	z.rad = x.midSize().mul(y.rad).add(x.rad.mul(y.most()))
	z.man.Mul(&x.man, &y.man)
	return z.round()
}

// Scale returns x·f.
func (x Real) Scale(f float64) Real { return x.Mul(FromFloat(f, 0)) }

// Sqr returns x².
func (x Real) Sqr() Real { return x.Mul(x) }

// Inv returns 1/x.
func (x Real) Inv() Real { return Int(1, 0).Div(x) }

// Div returns x/y.
func (x Real) Div(y Real) Real {
	prec, least := max(x.prec, y.prec), y.least()
	if least.frac == 0 {
		return unknown(prec)
	}
	z := quotient(&x.man, &y.man, x.exp-y.exp, prec)
	return z.widen(x.rad.add(z.most().mul(y.rad)).div(least))
}

// quotient returns a/b·2^exp for b ≠ 0.
func quotient(a, b *big.Int, exp int, prec uint) Real {
	shift := max(int(max(prec, minPrecision))+1+b.BitLen()-a.BitLen(), 0)
	z := Real{exp: exp - shift, prec: prec}
	var rest big.Int
	if z.man.QuoRem(new(big.Int).Lsh(a, uint(shift)), b, &rest); rest.Sign() != 0 {
		z.rad = powerOfTwo(z.exp)
	}
	return z.round()
}

// Sqrt returns √x for a number x known not to be negative: any part of the
// ball below 0 is ignored.
func (x Real) Sqrt() Real {
	switch x.Sign() {
	case -1:
		return unknown(x.prec)
	case 0:
		return Real{prec: x.prec}.widen(x.most().sqrt())
	}
	shift := 2*int(x.prec) + 2 - x.man.BitLen()
	shift += (x.exp - shift) & 1
	z := Real{exp: (x.exp - shift) / 2, prec: x.prec}
	z.man.Sqrt(new(big.Int).Lsh(&x.man, uint(shift)))
	below, _ := bracket(&z.man, z.exp)
	z.rad = powerOfTwo(z.exp).add(x.rad.div(below)) // |√a − √b| ≤ |a−b|/√b
	return z.round()
}

// PowInt returns x^n.
func (x Real) PowInt(n int) Real {
	count := uint(n)
	if n < 0 {
		x, count = x.Inv(), -count
	}
	if !x.IsFinite() {
		return x
	}
	power := Int(1, x.prec)
	for ; count > 0; count >>= 1 {
		if count&1 == 1 {
			power = power.Mul(x)
		}
		x = x.Sqr()
	}
	return power
}
