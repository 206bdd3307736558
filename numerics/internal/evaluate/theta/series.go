package theta

import (
	"context"
	"math"
	"math/bits"
	"sort"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/sample"
)

// A point holds the constants of eight consecutive x. At each, term n of the
// series is n^a·χ(n)·exp(−n²·decay)·exp(−2πi·n²·(hi+lo)).
type point struct {
	hi, lo, decay [kernel.Lanes]float64
	length        int // terms n ≤ length are summed
}

// A spectrumGrid is the grid x = 0, Δx, 2Δx, … on which the spectrum is sampled.
type spectrumGrid struct {
	design
	points  []point
	spacing ball.Real
	first   ball.Real // the exact decay at x = 0

	// err bounds the error that the constants put into a term with exponent E,
	// in units of exp(−E/2).
	err float64
}

func newSpectrumGrid(ctx context.Context, d design, grid sample.Grid) (*spectrumGrid, error) {
	const prec = 192 // the phases need double-double, after millions of products
	spacing := bigball.Pi(prec).Div(bigball.FromFloat(grid.At(int64(kernel.Lanes*d.period))/2, prec))
	sin, cos := bigball.FromFloat(2*d.damping, prec).SinCos()
	turns, ratio := cos.Div(bigball.Int(2*int64(grid.Modulus), prec)), spacing.Add(spacing).Exp()
	tangent := sin.Div(cos).Ball()
	slope := tangent.Mul(ball.Pi()).Scale(2)

	a := &spectrumGrid{design: d, points: make([]point, d.vectors), spacing: spacing.Ball(), first: turns.Ball().Mul(slope)}
	worst := 0.0
	for v := range a.points {
		p := &a.points[v]
		for l := range kernel.Lanes {
			hi, lo, err := turns.Split()
			p.hi[l], p.lo[l], p.decay[l] = hi, lo, hi*slope.Mid
			worst, turns = max(worst, err/hi), turns.Mul(ratio)
		}
		p.length = int(math.Sqrt(d.cutoff / p.decay[0]))
		// n² must be exact, and the phase within what the kernel reduces.
		if p.length > 1<<26 || !(float64(p.length)*float64(p.length)*p.hi[kernel.Lanes-1] < 0x1p44) {
			worst = math.Inf(1)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	worst = sample.Invert(sample.Inflate(worst, ball.RoundingError(3)))
	decayErr := ball.Compound(worst, sample.Inflate(slope.Rad/slope.Mig(), ball.RoundingError(1)), ball.RoundingError(3))
	if !(decayErr < 0x1p-20) || slope.Sign() <= 0 {
		decayErr = math.Inf(1)
	}
	// The kernel sees an exponent that is too small by decayErr at most, and cuts
	// off by 1400: that raises exp(−E/2) by less than 2^-10.
	a.err = ball.AddUp(decayErr, ball.Exact(worst).Div(tangent).Upper(), sample.Inflate(kernel.GaussianError, 0x1p-9))
	return a, nil
}

// A series is the theta series of one parity, with the weights that make it
// the spectrum of the damped Y.
type series struct {
	*spectrumGrid
	family  *family.Family
	parity  int
	terms   []kernel.Gaussian
	weights []kernel.Vec
	stack   []kernel.Vec // partial sums, Bins for each level
}

func (a *spectrumGrid) newSeries(f *family.Family, parity int, scratch *sample.Scratch) *series {
	s := &series{spectrumGrid: a, family: f, parity: parity, weights: scratch.Vecs(a.vectors)}
	for term := range f.Terms(a.points[0].length) {
		n := float64(term.N)
		s.terms = append(s.terms, kernel.Gaussian{Square: n * n, Amp: term.Weight * [2]float64{1, n}[parity], Index: int64(term.Bin)})
	}
	s.stack = scratch.Vecs((s.levels() + 1) * f.Bins)
	return s
}

func (s *series) levels() int { return bits.Len(uint(len(s.terms) / (leaf * s.family.Bins))) }

// sum returns the bins at one vector of points.
func (s *series) sum(v int) []kernel.Vec {
	p := &s.points[v]
	limit := float64(p.length) * float64(p.length)
	count := sort.Search(len(s.terms), func(i int) bool { return s.terms[i].Square > limit })
	s.add(s.stack, s.terms[:count], p)
	return s.stack[:s.family.Bins]
}

func (s *series) add(stack []kernel.Vec, terms []kernel.Gaussian, p *point) {
	bins := s.family.Bins
	leaves := (len(terms) + leaf*bins - 1) / (leaf * bins)
	if leaves <= 1 {
		clear(stack[:bins])
		kernel.AddGaussians(stack[:bins], terms, &p.hi, &p.lo, &p.decay)
		return
	}
	half := leaves / 2 * leaf * bins
	s.add(stack, terms[:half], p)
	s.add(stack[bins:], terms[half:], p)
	for i := range bins {
		sample.Add(&stack[i], &stack[bins+i])
	}
}
