package lfunction

import (
	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/vecball"
)

// A jet holds the first Taylor coefficients at 0 of a function of η, or of one for each
// element of the vectors. Operands have one length, and are left alone.
type jet []vecball.Vector

func newJet(length int, coefficient func(k int) vecball.Vector) jet {
	a := make(jet, length)
	for k := range a {
		a[k] = coefficient(k)
	}
	return a
}

// polynomial returns the one with those first coefficients.
func polynomial(length int, first ...vecball.Vector) jet {
	zero := first[0].Format().Zeros(1)
	return newJet(length, func(k int) vecball.Vector {
		if k < len(first) {
			return first[k]
		}
		return zero
	})
}

// growth returns c·exp(rate·η).
func growth(c, rate vecball.Vector, length int) jet {
	a := polynomial(length, c)
	for k := 1; k < length; k++ {
		a[k] = a[k-1].Mul(rate).Ratio(1, k)
	}
	return a
}

// cauchyRadius is that of the discs on which the errors of a jet are bounded.
func cauchyRadius(length int) float64 { return min(float64(length-1), 0.5) }

// remainder holds the jet of any function that is at most e^log on that disc.
func remainder(f *vecball.Format, log ball.Real, length int) jet {
	a := polynomial(length, f.Disc(log))
	for k := 1; k < length; k++ {
		a[k] = a[k-1].Add(a[k-1])
	}
	return a
}

func (a jet) in(f *vecball.Format) jet {
	return newJet(len(a), func(k int) vecball.Vector { return f.Convert(a[k]) })
}

func (a jet) add(b jet) jet {
	return newJet(len(a), func(k int) vecball.Vector { return a[k].Add(b[k]) })
}

func (a jet) times(x vecball.Vector) jet {
	return newJet(len(a), func(k int) vecball.Vector { return a[k].Mul(x) })
}

// convolve returns Σ a[i]·b[k−i] over first ≤ i ≤ k.
func (a jet) convolve(b jet, first, k int) vecball.Vector {
	sum := a[first].Mul(b[k-first])
	for i := first + 1; i <= k; i++ {
		if sum.Len() < max(a[i].Len(), b[k-i].Len()) {
			sum = a[i].MulAdd(b[k-i], sum)
		} else {
			sum.SetMulAdd(a[i], b[k-i], sum)
		}
	}
	return sum
}

func (a jet) mul(b jet) jet {
	return newJet(len(a), func(k int) vecball.Vector { return a.convolve(b, 0, k) })
}

func (a jet) div(b jet) jet {
	inverse, c := b[0].Inv(), make(jet, len(a))
	c[0] = a[0].Mul(inverse)
	for k := 1; k < len(c); k++ {
		c[k] = a[k].Sub(b.convolve(c, 1, k)).Mul(inverse)
	}
	return c
}

// timesLinear returns a·(x + η).
func (a jet) timesLinear(x vecball.Vector) jet {
	return newJet(len(a), func(k int) vecball.Vector {
		if k == 0 {
			return a[0].Mul(x)
		}
		return a[k].MulAdd(x, a[k-1])
	})
}

// derivative is one shorter.
func (a jet) derivative() jet {
	return newJet(len(a)-1, func(k int) vecball.Vector { return a[k+1].Ratio(k+1, 1) })
}

// exp returns c·exp(a − a(0)), from its derivative.
func (a jet) exp(c vecball.Vector) jet {
	b, slope := polynomial(len(a), c), a.derivative()
	for k := 1; k < len(a); k++ {
		b[k] = slope.convolve(b, 0, k-1).Ratio(1, k)
	}
	return b
}

// at returns a(scale·η), for a power of two or its negative.
func (a jet) at(scale float64) jet {
	b := append(jet{}, a...)
	for k, power := 1, scale; k < len(a); k, power = k+1, power*scale {
		if b[k] = a[k].Scale(complex(power, 0)); power == 0 { // it has underflowed
			b[k] = b[k].Format().Disc(ball.Unknown()).Clone(b[k].Len())
		}
	}
	return b
}

// mirrored returns conj(a(−conj η)). It turns a jet about 1 − conj(s) into one about s.
func (a jet) mirrored() jet {
	return newJet(len(a), func(k int) vecball.Vector { return a[k].Conj() }).at(-1)
}

// weighted returns coefficient k of a·exp(x·η), for an a whose vectors have one element.
func (a jet) weighted(x vecball.Vector, k int) vecball.Vector {
	f := a[0].Format()
	coefficients, inverse := f.Zeros(k+1), f.One()
	for j := range k + 1 {
		coefficients.Put(j, a[k-j].Mul(inverse))
		inverse = inverse.Ratio(1, j+1)
	}
	return x.Horner(coefficients)
}
