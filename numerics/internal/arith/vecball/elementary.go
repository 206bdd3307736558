package vecball

import (
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"github.com/grh/grh/numerics/internal/arith/fixed"
	"github.com/grh/grh/numerics/internal/arith/kernel"
)

const (
	// In lanes, Exp takes multiples of log(2)/octaveSteps and of 2πi/turnSteps out by tables, and sums so many terms.
	octaveSteps = 256
	turnSteps   = 1024
	laneTerms   = 11

	// tableWords is the longest mantissa for which the tables of package fixed pay.
	tableWords = 12

	// A double is within about 2^-guessBits of the logarithm or the inverse that it guesses.
	guessBits = 48
)

type expTables struct {
	octave, turn Vector
	series       []kernel.BallVec
}

func (f *Format) newExpTables() (t expTables) {
	fine := f.finer()
	t.octave = f.Convert(fine.logTwo().Scale(1.0 / octaveSteps).expByHalving().Powers(octaveSteps))
	t.turn = f.Convert(fine.Pi().Scale(2i / turnSteps).expByHalving().Powers(turnSteps))
	for j, c := 0, fine.One(); j < laneTerms; j, c = j+1, c.Ratio(1, j+1) {
		t.series = append(t.series, f.Convert(c).Clone(Align).lanes...)
	}
	return t
}

// expTerms returns a J with 2^(−J·small)/J! ≤ 2^-target.
func expTerms(target, small int) (terms int) {
	for gained := 0; gained < target; gained += small + bits.Len(uint(terms)) - 1 {
		terms++
	}
	return terms
}

// tails returns, for each element, the disc of radius 2^exp if it is below 2^-small, and else an unknown one.
func (x Vector) tails(small, exp int) Vector {
	return x.f.discs(x.n, func(i int) fixed.Magnitude {
		if x.mag(i).Exp >= -small {
			return fixed.Magnitude{Frac: math.Inf(1)}
		}
		return fixed.Magnitude{Frac: 1, Exp: exp}
	})
}

// reduce sets x, in place, to itself less the nearest multiples j of log(2)/octave and k of 2πi/turn.
// It reports whether they were small enough for doubles to find the nearest.
func (x Vector) reduce(octave, turn float64, j, k []int, spare Vector) (nearest bool) {
	nearest = true
	round := func(x float64) int {
		if !(math.Abs(x) < 1<<40) {
			if nearest = false; !(math.Abs(x) < 1<<53) {
				return 0 // which leaves too much
			}
		}
		return int(math.RoundToEven(x))
	}
	for i := range j {
		c, exp := x.approx(i)
		if exp != 0 {
			c *= complex(math.Ldexp(1, exp), 0)
		}
		j[i], k[i] = round(real(c)*octave*math.Log2E), round(imag(c)*turn/(2*math.Pi))
	}
	spare.setInts(j)
	x.SetMulAdd(spare, x.f.logTwo().Scale(complex(-1/octave, 0)), x)
	spare.setInts(k)
	x.SetMulAdd(spare, x.f.Pi().Scale(complex(0, -2/turn)), x)
	return nearest
}

// Exp returns e^x.
func (x Vector) Exp() Vector { return x.f.Exp(x) }

// Exp returns e^x for an x of any format. A phase needs more bits than its exponential.
func (f *Format) Exp(x Vector) Vector {
	w := x.f.workspaces.Get().(*workspace)
	defer x.f.workspaces.Put(w)
	w.places = slices.Grow(w.places[:0], 3*x.n)
	room, rest, z := w.places[:3*x.n], x.f.Reuse(&w.tile, x.n), x.f.Reuse(&w.spare, x.n)
	clear(room)
	rest.Put(0, x)
	doublings, j, k := room[:x.n], room[x.n:2*x.n], room[2*x.n:]
	if !x.f.InLanes() || !f.InLanes() {
		rest.reduce(1, 1, doublings, k, z)
	}
	rest, z = f.Convert(rest), f.Zeros(x.n)
	switch {
	case f.InLanes():
		if !rest.reduce(octaveSteps, turnSteps, j, k, z) && x.f == f {
			rest.Put(0, x)
			rest.reduce(1, 1, doublings, k, z)
			rest.reduce(octaveSteps, turnSteps, j, k, z)
		}
		rest.expByTables(z, doublings, j, k)
	case f.words <= tableWords:
		a := f.arith()
		defer f.ariths.Put(a)
		for i := range z.n {
			a.ExpFloat(z.floats.At(i), rest.floats.At(i))
		}
	default:
		z = f.Convert(f.finer().Convert(rest).expByHalving())
	}
	rest.setNumbers(func(i int) (complex128, int) { return 1, doublings[i] })
	z.SetMul(z, rest)
	return z
}

// expByTables sets z to e^x times the steps that reduce took out, but for the whole doublings, which it adds up. It overwrites x.
func (x Vector) expByTables(z Vector, doublings, j, k []int) {
	t := x.f.tables()
	z.clear()
	for i := len(t.series) - 1; i >= 0; i-- {
		applyToLanes(multiplyAdd, z.lanes, z.lanes, x.lanes, t.series[i:i+1])
	}
	for i := range j {
		b, l := z.laneAt(i)
		c, m := x.laneAt(i)
		if b.Rad[l] = b.Rad[l]*(1+0x1p-50) + 0x1p-108; !(math.Abs(c.Re[m])+math.Abs(c.Im[m])+c.Rad[m] < 0.0045) { // the tail is below 2·0.0045^11/11!
			b.Rad[l] = math.Inf(1)
		}
		doublings[i], j[i], k[i] = doublings[i]+j[i]>>bits.TrailingZeros(octaveSteps), j[i]&(octaveSteps-1), k[i]&(turnSteps-1)
	}
	x.SetGather(t.octave, j)
	z.SetMul(z, x)
	x.SetGather(t.turn, k)
	z.SetMul(z, x)
}

// expByHalving returns e^x for |x| < 8, less some 50 bits. It sums the series at a small
// fraction of x by rectangular splitting, in which most steps only divide by a whole number.
func (x Vector) expByHalving() Vector {
	small := min(14+x.f.Bits()/200, 44)
	terms := expTerms(x.f.Bits()+2, small)
	powers := []Vector{x.f.One(), x.Scale(complex(math.Ldexp(1, -small-3), 0))}
	for len(powers)*len(powers) <= terms {
		powers = append(powers, powers[len(powers)-1].Mul(powers[1]))
	}
	z, width := x.f.Zeros(x.n), len(powers)-1
	for j := terms - 1; j >= 0; j-- {
		if z.SetAdd(z, powers[j%width]); j%width == 0 && j > 0 {
			z.SetMul(z, powers[width])
		}
		z.SetRatio(z, 1, max(j, 1))
	}
	z.SetAdd(z, powers[1].tails(small, -x.f.Bits()-1))
	for range small + 3 {
		z.SetMul(z, z)
	}
	return z
}

// guess returns exact numbers near a function of x, and about how many bits of them are right.
// They come from doubles, or from a format with a quarter of the words.
func (x Vector) guess(fine func(Vector) Vector, rough func(mantissa complex128, exp int) (complex128, int)) (Vector, int) {
	if x.f.words <= tableWords {
		return x.f.Numbers(x.n, func(i int) (complex128, int) { return rough(x.approx(i)) }), guessBits
	}
	coarse := withWords(x.f.words/4 + 1)
	z := x.f.Convert(fine(coarse.Convert(x)))
	for i := range z.n {
		z.floats.At(i).SetRadius(fixed.Magnitude{})
	}
	return z, coarse.Bits() - 8
}

// powerSeries returns Σ x^j/below(j) over j ≥ 0, for an x that is expected to be under 2^-small. Each below(j) is at least 1.
func (x Vector) powerSeries(small int, below func(j int) int) Vector {
	terms := x.f.Bits()/small + 1
	z := x.tails(1, 1) // the rest of the series, over x^terms
	for j := terms - 1; j >= 0; j-- {
		c := x.f.One()
		if below(j) > 1 {
			c = c.Ratio(1, below(j))
		}
		z.SetMulAdd(z, x, c)
	}
	return z
}

// Inv returns 1/x. With a guess y and δ = 1 − xy, that is y·Σ δ^j.
func (x Vector) Inv() Vector {
	y, small := x.guess(Vector.Inv, func(c complex128, exp int) (complex128, int) {
		scale := 1 / (real(c)*real(c) + imag(c)*imag(c))
		return complex(real(c)*scale, -imag(c)*scale), -exp
	})
	gap := x.Mul(y)
	gap.SetSub(x.f.One(), gap)
	y.SetMul(y, gap.powerSeries(small, func(int) int { return 1 }))
	return y
}

// Log returns a logarithm of x. Its imaginary part is below 3π/2 in size, so it is the principal
// one if Re x > 0. With a guess y and δ = 1 − x·e^−y, it is y − Σ δ^j/j.
func (x Vector) Log() Vector {
	y, small := x.guess(Vector.Log, func(c complex128, exp int) (complex128, int) {
		size := math.Log(real(c)*real(c)+imag(c)*imag(c)) / 2                       //nolint:forbidigo // a guess, which powerSeries checks
		return complex(size+float64(exp)*math.Ln2, math.Atan2(imag(c), real(c))), 0 //nolint:forbidigo // the same
	})
	gap := y.Neg().Exp()
	gap.SetMul(gap, x)
	gap.SetSub(x.f.One(), gap)
	z := gap.powerSeries(small-6, func(j int) int { return j + 1 })
	z.SetMul(z, gap)
	z.SetSub(y, z)
	for i := range y.n {
		// |δ| < 1/2, so the series is below log 2.
		if c, exp := y.approx(i); !(math.Abs(imag(c)) < 4 && exp <= 0 || math.Abs(math.Ldexp(imag(c), exp)) < 4) {
			z.Put(i, x.f.Number(cmplx.Inf()))
		}
	}
	return z
}

// LogInts returns the logarithms of ascending whole numbers from 1 to 2^50. It takes one logarithm, of some v, where it
// can, and log(n/v) = 2·Σ x^(2j+1)/(2j+1) with x = (n − v)/(n + v).
func (f *Format) LogInts(ns []int) Vector {
	if f.words > tableWords {
		return f.logsInTurn(ns)
	}
	v := (ns[0] + ns[len(ns)-1]) / 2
	small := 2 * (bits.Len(uint(ns[0])) - bits.Len(uint(ns[len(ns)-1]-ns[0])))
	if len(ns) < 4 || small < 4 || f.Bits()/small > 24+f.words {
		return f.Ints(ns).Log()
	}
	x := f.Ints(indices(len(ns), func(i int) int { return 2 * (ns[i] - v) })).Ratio(1, indices(len(ns), func(i int) int { return ns[i] + v })...)
	z := x.Mul(x).Scale(0.25).powerSeries(small, func(j int) int { return 2*j + 1 })
	z.SetMulAdd(z, x, f.Int(v).Log())
	return z
}

// logsInTurn takes the number before for v. A step of the series is then a ratio of whole numbers.
func (f *Format) logsInTurn(ns []int) Vector {
	logs, inverses := f.Zeros(len(ns)), []Vector{}
	for i, n := range ns {
		v := ns[max(i-1, 0)]
		if n <= v || n > 2*v || n > 1<<25 {
			logs.Put(i, f.Int(n).Log())
			continue
		}
		common := 2 - (n+v)%2
		above, below := (n-v)/common, (n+v)/common
		terms := int(float64(f.Bits())/(2*math.Log2(float64(below)/float64(above)))) + 1 //nolint:forbidigo // picks parameters only
		for len(inverses) < terms {
			inverses = append(inverses, f.One().Ratio(1, 2*len(inverses)+1))
		}
		sum := f.One().Bound().Scale(2) // the rest of the series, over x^(2·terms), as x ≤ 1/3
		for j := terms - 1; j >= 0; j-- {
			sum.SetRatio(sum, above*above, below*below)
			sum.SetAdd(sum, inverses[j])
		}
		logs.Put(i, sum.Ratio(2*above, below).Add(logs.At(i-1)))
	}
	return logs
}
