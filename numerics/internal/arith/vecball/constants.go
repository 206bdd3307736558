package vecball

import (
	"math"
	"math/big"

	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/fixed"
)

// Roots gives the roots of unity of one order, from one or two short tables.
type Roots struct{ low, high Vector }

// Roots prepares for the n-th roots. Those of small orders are kept, as the transforms of many moduli need the same.
func (f *Format) Roots(n int) Roots {
	if n > 1<<32 {
		panic("vecball: the order of a root is too large")
	}
	if n > 2*longAxis || f.words > 4 {
		return f.newRoots(n)
	}
	roots, ok := f.roots.Load(n)
	if !ok {
		roots = f.newRoots(n)
		f.roots.Store(n, roots)
	}
	return roots.(Roots)
}

func (f *Format) newRoots(n int) Roots {
	if n <= 2 { // real numbers multiply faster
		return Roots{low: f.Count(1, -2, n)}
	}
	fine, length := f.finer(), n
	root := fine.Pi().Scale(2i).Ratio(1, n).expByHalving()
	if n > 256 {
		length = int(math.Sqrt(float64(n))) + 1
	}
	low := root.Powers(length)
	if length == n {
		return Roots{low: f.Convert(low)}
	}
	return Roots{f.Convert(low), f.Convert(low.At(length - 1).Mul(root).Powers(length))}
}

// At returns exp(2πik/n) for each k, with 0 ≤ k < n.
func (r Roots) At(ks []int) Vector {
	if r.high.n == 0 {
		return r.low.Gather(ks)
	}
	indices := make([]int, 2*len(ks))
	lows, highs, length := indices[:len(ks)], indices[len(ks):], uint32(r.low.n)
	for i, k := range ks {
		lows[i], highs[i] = int(uint32(k)%length), int(uint32(k)/length)
	}
	z := r.low.Gather(lows)
	z.SetMul(z, r.high.Gather(highs))
	return z
}

// EvenZetas returns ζ(2k) for k = 1, …, count, which is |B_2k|·(2π)^2k/(2·(2k)!). The result must not be written to.
func (f *Format) EvenZetas(count int) Vector {
	f.zetas.Lock()
	defer f.zetas.Unlock()
	if count > f.zetas.n {
		f.zetas.Vector = f.Convert(f.finer().newZetas(count + count/8 + 8))
	}
	return f.zetas.Slice(0, count)
}

// newZetas takes the first from the tangent numbers T_k, as T_k·π^2k/(2·(2k−1)!·(4^k − 1)), and the
// rest from the series. No entry depends on how many are asked for.
func (f *Format) newZetas(count int) Vector {
	const terms = 64 // at most
	z, exact := f.Zeros(count), min(count, f.Bits()/12+1)
	tangents := make([]big.Int, exact)
	var term, small big.Int
	tangents[0].SetInt64(1)
	for k := 1; k < exact; k++ {
		tangents[k].Mul(&tangents[k-1], small.SetInt64(int64(k)))
	}
	square, factor := f.Pi().Mul(f.Pi()), f.Number(0.5)
	for k := range exact {
		for j := k; j < exact && k > 0; j++ {
			tangents[j].Mul(&tangents[j], small.SetInt64(int64(j-k+2)))
			tangents[j].Add(&tangents[j], term.Mul(&tangents[j-1], small.SetInt64(int64(j-k))))
		}
		factor = factor.Mul(square).Ratio(1, max(2*k*(2*k+1), 1))
		below := bigball.Int(1, f.Prec()).Ldexp(2*k + 2).Shift(-1)
		z.Put(k, factor.Mul(f.Real(bigball.FromFixed(&tangents[k], 0, 0, f.Prec()).Div(below))))
	}
	if exact == count {
		return z
	}
	squares, powers := make([]int, terms), f.Zeros(terms)
	for i := range squares {
		squares[i] = (i + 1) * (i + 1)
		powers.Put(i, f.Real(bigball.Int(int64(squares[i]), f.Prec()).PowInt(exact).Inv()))
	}
	for k := exact + 1; k <= count; k++ {
		doublings := min(f.Bits()/(2*k-1)+1, 6) // the terms after the N-th add up to less than N^(1−2k)
		powers = powers.Slice(0, 1<<doublings)
		powers.SetRatio(powers, 1, squares[:powers.n]...)
		rest := f.discs(1, func(int) fixed.Magnitude { return fixed.Magnitude{Frac: 1, Exp: doublings * (1 - 2*k)} })
		z.Put(k-1, powers.Sum().Add(rest))
	}
	return z
}
