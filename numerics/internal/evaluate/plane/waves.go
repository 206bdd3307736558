package plane

import (
	"math"
	"math/big"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/arith/wide"
)

// underflow covers every underflow in a sum of doubles here, which no later step magnifies.
const underflow = 0x1p-900

// A ladder is the points σ + i(first + k·step)/scale for k < count, where those
// numerators and the scale are whole and exact as doubles.
type ladder struct {
	sigma              *big.Rat
	first, step, scale float64
	count              int
}

// newLadder fails unless the points of p are of that kind.
func newLadder(p Progression) (l ladder, ok bool) {
	if p.Count > 1 && p.Step.Sigma.Sign() != 0 {
		return l, false
	}
	scale := new(big.Int).Set(p.First.T.Denom())
	if p.Count > 1 {
		scale.Mul(scale, new(big.Rat).Mul(p.Step.T, new(big.Rat).SetInt(scale)).Denom())
	}
	ok = scale.BitLen() <= 52
	numerator := func(s Point) float64 {
		n := new(big.Rat).Mul(s.T, new(big.Rat).SetInt(scale)).Num()
		ok = ok && n.BitLen() <= 52
		return float64(n.Int64())
	}
	l = ladder{sigma: p.First.Sigma, first: numerator(p.First), scale: float64(scale.Int64()), count: p.Count}
	if numerator(p.At(p.Count - 1)); p.Count > 1 {
		l.step = numerator(p.Step)
	}
	return l, ok
}

func (l ladder) numerator(k int) float64 { return l.first + float64(k)*l.step }

// A waveTable does Euler–Maclaurin summation in doubles, for eight points of a
// ladder at once. It leaves the sum over each residue class in a bin.
//
// The tail of the class of n is n^−it times a product of two matrices. The
// columns of one are n^−σ·(−log n)^j/j!·φ(n), where φ(n) is n/q, 1, or an odd
// power of cut/n. The other holds coefficient K−j of what maclaurin has for φ.
type waveTable struct {
	maclaurin
	ladder
	sigmaBall      ball.Real
	modulus, order int
	classes        int
	groups         int // the head is summed in so many parts, which shortens the chains of roundings

	head, tail []kernel.Wave
	headSize   tally
	basis      []float64 // a row for each class
	columns    []tally

	bins, phases, weights, coefficients []kernel.Vec
}

// A tally adds up the moduli of the centres of some balls, and their radii.
type tally struct {
	size, err float64
	count     int
}

func (t *tally) add(x ball.Real) float64 {
	t.size, t.err, t.count = t.size+math.Abs(x.Mid), t.err+x.Rad, t.count+1
	return x.Mid
}

// roundUp makes both sums upper bounds.
func (t *tally) roundUp() {
	gain := ball.AddUp(1, ball.RoundingError(2*t.count))
	t.size, t.err = ball.MulUp(t.size, gain), ball.MulUp(t.err, gain)
}

// newWaveTable takes the bin of each residue, or −1 for one that is no unit.
func newWaveTable(d maclaurin, l ladder, order int, bin []int32, classes int) *waveTable {
	q := len(bin)
	t := &waveTable{maclaurin: d, ladder: l, sigmaBall: ball.FromRat(l.sigma), modulus: q, order: order, classes: classes, groups: d.groups()}
	t.head, t.tail = make([]kernel.Wave, 0, classes*d.periods), make([]kernel.Wave, 0, classes)
	t.columns = make([]tally, (d.corrections+2)*(order+1)+1)
	t.basis = make([]float64, classes*len(t.columns))
	for period := range d.periods + 1 {
		for r := 1; r <= q; r++ {
			n, class := period*q+r, int(bin[r%q])
			if class < 0 {
				continue
			}
			wave, minusLog := l.wave(n)
			size := t.size(n, minusLog)
			if period < d.periods {
				wave.Amp, wave.Index = t.headSize.add(size.Mul(minusLog.PowInt(order))), int64(class+classes*(period%t.groups))
				t.head = append(t.head, wave)
				continue
			}
			wave.Amp, wave.Index = 1, int64(class)
			t.tail = append(t.tail, wave)
			t.fillRow(t.basis[class*len(t.columns):], n, size, minusLog)
		}
	}
	t.headSize.roundUp()
	for j := range t.columns {
		t.columns[j].roundUp()
	}
	t.bins, t.phases, t.weights = kernel.AllocVecs(classes*t.groups), kernel.AllocVecs(classes), kernel.AllocVecs(classes)
	t.coefficients = kernel.AllocVecs(len(t.columns))
	return t
}

// wave returns the frequency log(n)/2π of n, for each unit of a numerator, and −log n.
func (l ladder) wave(n int) (w kernel.Wave, minusLog ball.Real) {
	hi, lo := wide.LogTurns(uint64(n))
	quotient := hi / l.scale
	w.Hi, w.Lo = wide.Sum(quotient, (math.FMA(-quotient, l.scale, hi)+lo)/l.scale)
	return w, ball.Real{Mid: hi, Rad: wide.LogTurnsError}.Shift(lo).Mul(ball.Pi()).Scale(-2)
}

// size returns n^−σ. The two commonest σ need no exponential.
func (t *waveTable) size(n int, minusLog ball.Real) ball.Real {
	switch t.sigmaBall {
	case ball.Exact(0.5):
		return ball.Int(int64(n)).Sqrt().Inv()
	case ball.Exact(1):
		return ball.Int(int64(n)).Inv()
	}
	return minusLog.Mul(t.sigmaBall).Exp()
}

// fillRow orders the columns by j, then by φ. The last one has j = K+1 and φ = n/q, for s = 1.
func (t *waveTable) fillRow(row []float64, n int, size, minusLog ball.Real) {
	length, ratio := ball.Ratio(int64(n), int64(t.modulus)), ball.Ratio(int64(t.modulus*t.periods), int64(n))
	square, column := ratio.Sqr(), 0
	put := func(x ball.Real) {
		row[column] = t.columns[column].add(x)
		column++
	}
	for j := range t.order + 1 {
		put(size.Mul(length))
		put(size)
		for m, power := 0, size.Mul(ratio); m < t.corrections; m, power = m+1, power.Mul(square) {
			put(power)
		}
		size = size.Mul(minusLog).Div(ball.Int(int64(j + 1)))
	}
	put(size.Mul(length))
}

// sum fills the bins for the points from that one on. For each lane it returns
// a bound on the sum of the bins' errors, and one on the sum of their moduli.
func (t *waveTable) sum(first int) (errs, sizes [kernel.Lanes]float64) {
	var numerators [kernel.Lanes]float64
	for lane := range min(kernel.Lanes, t.count-first) {
		numerators[lane] = t.numerator(first + lane)
		errs[lane], sizes[lane] = t.prepare(lane, numerators[lane])
	}
	clear(t.bins)
	kernel.AddWaves(t.bins, t.head, &numerators)
	clear(t.phases)
	kernel.AddWaves(t.phases, t.tail, &numerators)
	kernel.MatMul(kernel.Floats(t.weights), 2*kernel.Lanes, t.basis, len(t.columns), 1, t.coefficients, t.classes)
	kernel.Mul(t.weights, t.weights, t.phases)

	total := kernel.Floats(t.bins[:t.classes])
	for group := 1; group < t.groups; group++ {
		addFloats(total, kernel.Floats(t.bins[group*t.classes:]))
	}
	addFloats(total, kernel.Floats(t.weights))
	return errs, sizes
}

func addFloats(total, more []float64) {
	for i, x := range more[:len(total)] {
		total[i] += x
	}
}

// prepare sets the coefficients of a lane, and returns its two bounds.
func (t *waveTable) prepare(lane int, numerator float64) (err, size float64) {
	s := ball.Complex{Re: t.sigmaBall, Im: ball.Exact(numerator).Div(ball.Exact(t.scale))}
	var tailSize, tailError ball.Real
	t.eachCoefficient(s, numerator == 0 && t.sigmaBall == ball.Exact(1), func(column int, c ball.Complex) {
		t.coefficients[column].Re[lane], t.coefficients[column].Im[lane] = c.Re.Mid, c.Im.Mid
		centre, radius := ball.Exact(math.Abs(c.Re.Mid)).Shift(math.Abs(c.Im.Mid)), ball.Exact(c.Re.Rad).Shift(c.Im.Rad)
		basis := t.columns[column]
		tailSize = tailSize.Add(centre.Scale(basis.size))
		tailError = tailError.Add(radius.Scale(basis.size)).Add(centre.Add(radius).Scale(basis.err))
	})

	// log(n)/2π < 4, and its quotient by the scale adds under 2^-101 to its error.
	wave := ball.AddUp(kernel.WaveError, ball.MulUp(7, s.Im.Mag(), wide.LogTurnsError+0x1p-101))
	if !(s.Im.Mag() <= 1<<42) || t.modulus*(t.periods+1) > 1<<36 {
		wave = math.Inf(1)
	}
	headRounding := ball.Compound(wave, ball.RoundingError((t.periods-1)/t.groups+1+t.groups))
	tailRounding := ball.Compound(wave, ball.RoundingError(len(t.columns)+2), kernel.MulError)
	remainder := t.logRemainder(t.modulus, s, t.order).Exp().Upper()
	size = ball.AddUp(t.headSize.size, tailSize.Upper())
	err = ball.AddUp(ball.MulUp(t.headSize.size, headRounding), ball.MulUp(tailSize.Upper(), tailRounding), underflow)
	return ball.AddUp(err, t.headSize.err, tailError.Upper(), remainder), ball.AddUp(size, err)
}

// eachCoefficient visits every column.
func (t *waveTable) eachCoefficient(s ball.Complex, atOne bool, visit func(column int, c ball.Complex)) {
	scale := ball.ExactComplex(1)
	for k := 2; k <= t.order; k++ {
		scale.Re = scale.Re.Scale(float64(k))
	}
	var zero, pole, inverse ball.Complex
	if atOne {
		visit(len(t.columns)-1, scale)
	} else {
		visit(len(t.columns)-1, zero)
		inverse = ball.ExactComplex(1).Div(ball.Complex{Re: s.Re.Shift(-1), Im: s.Im})
		pole = scale.Mul(inverse)
	}
	column := func(k int) int { return (t.order - k) * (t.corrections + 2) }
	for k, half := 0, scale.Scale(ball.Exact(0.5)); k <= t.order; k, half = k+1, zero {
		visit(column(k), pole)
		visit(column(k)+1, half)
		pole = pole.Mul(inverse).Neg()
	}

	rising, step := make([]ball.Complex, t.order+1), ball.Int(int64(t.periods)).Inv()
	rising[0] = scale
	raise := func(j int) { // by (s+j+e)/periods
		factor := ball.Complex{Re: s.Re.Shift(float64(j)), Im: s.Im}.Scale(step)
		for k := t.order; k > 0; k-- {
			rising[k] = rising[k].Mul(factor).Add(rising[k-1].Scale(step))
		}
		rising[0] = rising[0].Mul(factor)
	}
	for m := 1; m <= t.corrections; m++ {
		if m > 1 {
			raise(2*m - 3)
		}
		raise(2*m - 2)
		for k, c := range rising {
			visit(column(k)+1+m, c.Scale(ball.BernoulliRatio(m)))
		}
	}
}
