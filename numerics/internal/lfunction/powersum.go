package lfunction

import (
	"context"
	"math"
	"slices"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/vecball"
	"github.com/grh/grh/numerics/internal/parallel"
)

// A powerSum is the jet, with an element for each shift w, of
//
//	Σ χ(n)·n^{−s−η}·exp(−w·(log n − origin))   over lo < n ≤ hi,
//
// where s is the centre of a side.
type powerSum struct {
	side, lo, hi int
	shifts
	origin float64
	length int
}

// sum takes a few shifts in turn, and many from the moments of bins.
func (p *powers) sum(ctx context.Context, s powerSum) (jet, error) {
	s.shifts = s.in(p.format)
	b := p.prices().bestBins(float64(s.lo), float64(s.hi), s.count, s.length, s.reach())
	if b.moments > 0 {
		return p.sumByBins(ctx, s, b)
	}
	totals := make([]vecball.Vector, p.steps(s.lo, s.hi))
	err := p.each(ctx, s.lo, s.hi, p.small, b.nanos, func(step int, part chunk) {
		terms, sums := p.termsOf(s.side, part), p.format.Zeros(s.count*s.length)
		f := terms.Format()
		logs, ratio := p.logsOf(part, f), vecball.Vector{}
		if s.count > 1 {
			x := f.Number(complex(s.origin, 0)).Sub(logs)
			terms, ratio = terms.Mul(x.Mul(f.Convert(s.first)).Exp()), x.Mul(f.Convert(s.step)).Exp()
		}
		for k := range s.count {
			if k > 0 {
				terms.SetMul(terms, ratio)
			}
			part.moments(terms, logs, s.length, func(j int, sum vecball.Vector) { sums.Put(j*s.count+k, p.format.Convert(sum)) })
		}
		accumulate(&totals[step], sums)
	})
	all := total(p.format.Zeros(s.count*s.length), totals)
	return inLogs(newJet(s.length, func(j int) vecball.Vector { return all.Gather(run(j*s.count, 1, s.count)) })), err
}

// moments visits Σ terms·x^j for j < count. It overwrites the chunk's spare room.
func (part chunk) moments(terms, x vecball.Vector, count int, visit func(j int, sum vecball.Vector)) {
	for j := range count {
		if j > 0 {
			next := terms.Format().Reuse(&part.room.spare, terms.Len())
			next.SetMul(terms, x)
			terms = next
		}
		visit(j, terms.Sum())
	}
}

// inLogs turns the moments of log n into the coefficients of n^−η.
func inLogs(a jet) jet {
	f := a[0].Format()
	factors := growth(f.One(), f.Int(-1), len(a))
	return append(a[:1:1], newJet(len(a)-1, func(k int) vecball.Vector { return a[k+1].Mul(factors[k+1]) })...)
}

// accumulate adds x to a sum that may still be empty, and then takes x itself.
func accumulate(sum *vecball.Vector, x vecball.Vector) {
	if sum.Len() == 0 {
		*sum = x
	} else {
		sum.SetAdd(*sum, x)
	}
}

// total adds to sum, in order, those parts that are not empty.
func total(sum vecball.Vector, parts []vecball.Vector) vecball.Vector {
	for _, part := range parts {
		if part.Len() > 0 {
			start := sum.AtLeast(part.Len())
			start.SetAdd(start, part)
		}
	}
	return sum
}

// run returns first + i·step for i < count.
func run(first, step, count int) []int {
	list := make([]int, count)
	for i := range list {
		list[i] = first + i*step
	}
	return list
}

// bins cut the line of log n into pieces with the centres (2b+1)·width, for first ≤ b < first + count.
// In one, log n = centre + width·x, and exp(−w·width·x) is taken to so many terms.
type bins struct {
	width        float64 // a power of two
	first, count int
	moments      int // 0 if the shifts are better taken in turn
	nanos        float64
}

// binReach bounds |x|, which is checked.
const binReach = 1.125

// binMoments returns, for each j < count, Σ χ(n)·n^−s·x^j over each bin, and then discs that hold Σ |n^−s|.
func (p *powers) binMoments(ctx context.Context, s powerSum, b bins, count int) (jet, error) {
	type share struct {
		bin  int
		sums vecball.Vector
	}
	shares, stride := make([][]share, p.steps(s.lo, s.hi)), (count/vecball.Align+1)*vecball.Align
	err := p.each(ctx, s.lo, s.hi, p.small, b.nanos, func(step int, rest chunk) {
		for len(rest.ns) > 0 {
			bin, end := b.find(rest.ns[0])
			length, _ := slices.BinarySearch(rest.ns, max(end, rest.ns[0])+1)
			part := rest.slice(0, length)
			rest = rest.slice(length, len(rest.ns))
			terms, sums := p.termsOf(s.side, part), p.format.Zeros(stride)
			f := terms.Format()
			x := p.logsOf(part, f)
			x.SetMulAdd(x, f.Number(complex(1/b.width, 0)), f.Int(-2*(b.first+bin)-1))
			part.moments(terms, x, count, func(j int, sum vecball.Vector) { sums.Put(j, p.format.Convert(sum)) })
			mass := terms.Bound().Ratio(length, 1)
			if frac, _ := math.Frexp(b.width); frac != 0.5 || !(x.Bound().Ball(0).Re.Mag() <= binReach) {
				mass = f.Disc(ball.Unknown())
			}
			sums.Put(count, p.format.Convert(mass))
			if n := len(shares[step]); n == 0 || shares[step][n-1].bin != bin {
				shares[step] = append(shares[step], share{bin: bin})
			}
			accumulate(&shares[step][len(shares[step])-1].sums, sums)
		}
	})
	all := p.format.Zeros(b.count * stride)
	for _, share := range slices.Concat(shares...) {
		row := all.Slice(share.bin*stride, (share.bin+1)*stride)
		row.SetAdd(row, share.sums)
	}
	return newJet(count+1, func(j int) vecball.Vector { return all.Gather(run(j, stride, b.count)) }), err
}

func (p *powers) sumByBins(ctx context.Context, s powerSum, b bins) (jet, error) {
	f, width, reach := p.format, complex(b.width, 0), s.reach()
	columns, err := p.binMoments(ctx, s, b, b.moments+s.length-1)
	if err != nil {
		return nil, err
	}
	// The rest of the series is its next term for a moment of at most binReach^moments·exp(reach·width·binReach)·mass.
	rest := columns[len(columns)-1].Mul(f.Disc(logOf(binReach).Scale(float64(b.moments)).Add(ball.Exact(reach).Scale(b.width * binReach))))
	columns, centres := columns[:len(columns)-1], f.Count(float64(2*b.first+1)*b.width, 2*b.width, b.count)

	w := s.vector()
	rate := w.Scale(-width)
	ratio, lowest := rate.Add(rate).Exp(), w.Mul(f.Number(complex(s.origin, 0)).Sub(centres.At(0))).Exp()
	sums, values := make(jet, s.length), make(jet, b.moments+1)
	for k := range sums {
		needed := slices.Concat(columns[:b.moments], jet{rest})
		if err := parallel.Each(ctx, p.loop(len(values), 0), func(j int) error {
			values[j] = ratio.Horner(needed[j])
			return nil
		}); err != nil {
			return nil, err
		}
		sum := values[b.moments]
		for j := b.moments - 1; j >= 0; j-- {
			sum.SetMulAdd(sum.Ratio(1, j+1), rate, values[j])
		}
		sums[k] = sum.Mul(lowest)
		// One more factor log n = centre + width·x.
		columns = newJet(len(columns)-1, func(j int) vecball.Vector { return columns[j].MulAdd(centres, columns[j+1].Scale(width)) })
		rest = rest.Mul(centres.Shift(width * binReach))
	}
	return inLogs(sums), nil
}

// weigh hands out the weights of lo < n ≤ hi on a side: those of front·n^{−s−η}, plus n^−s times what more
// returns for a coefficient, if that is not nil.
func (p *powers) weigh(ctx context.Context, side, lo, hi int, front jet, add sink, more func(ns []int, logs vecball.Vector) jet) error {
	return p.handOut(ctx, p.steps(lo, hi), p.prices().weighing(float64(hi-lo), p.query), add, func(step int) (batches []batch) {
		p.chunks(lo, hi, p.small, step, func(_ int, part chunk) {
			terms, b := p.format.Convert(p.termsOf(min(side, p.distinctSides()-1), part)), batch{ns: slices.Clone(part.ns)}
			logs, extra := p.logsOf(part, p.format), jet(nil)
			if more != nil {
				extra = more(part.ns, logs)
			}
			b.weights[side] = make(jet, p.length)
			for k := p.from; k < p.length; k++ {
				factor := front.weighted(logs.Neg(), k)
				if more != nil {
					factor = factor.Add(extra[k])
				}
				b.weights[side][k] = terms.Mul(factor)
			}
			batches = append(batches, b)
		})
		return batches
	})
}
