package refine

import (
	"context"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/fixed"
	"github.com/grh/grh/numerics/internal/gamma"
)

// A window is the source for any height: it filters samples of ε·G times a short Dirichlet sum.
type window struct {
	design          *windowDesign
	space           *Refiner
	wide, narrow    *fixed.Arith
	gamma           *gamma.Fixed
	dirichletSummer *dirichletSummer
	filter          *filter
	columns         []int

	first  int64        // the first sample of the run, in ticks
	gammas []fixed.Ball // G/e^logScale at its samples

	fixedError, sampleError float64 // of a polynomial
}

func (d *windowDesign) newSource(space *Refiner) (source, *fixed.Arith) {
	wide, narrow, weights := d.formats()
	return &window{
		design: d, space: space, wide: wide, narrow: narrow, fixedError: d.fixedError(), columns: d.columns(),
		gamma: d.newFactor(wide, d.clearsPole()), dirichletSummer: newDirichletSummer(d, wide, narrow, space), filter: newFilter(d, weights, &space.weights),
	}, narrow
}

func (w *window) start(ctx context.Context, centre int64, cells int) error {
	d, samples := w.design, w.design.samples(cells)
	if cap(w.gammas) < samples {
		w.gammas = w.narrow.Balls(samples)
	}
	w.first, w.gammas = centre-int64(d.reach)*d.step, w.gammas[:samples]
	logScale := w.wide.Ball()
	w.wide.Set(logScale, complex(d.logScale, 0))
	pollEvery := max(1<<26/(d.termBits*d.termBits), 1)
	for first := 0; first < samples && ctx.Err() == nil; first += pollEvery {
		x, y := int64((0.5+float64(d.parity)+d.shift)/tick), w.first+int64(first)*d.step
		w.gamma.Along(x, y, d.step, -tickBits-1, min(pollEvery, samples-first), func(k int, value *fixed.Ball) {
			w.wide.Sub(value, value, logScale)
			w.narrow.Exp(&w.gammas[first+k], w.wide, value)
		})
	}
	return ctx.Err()
}

func (w *window) sum(ctx context.Context, characters *batch) error {
	return w.dirichletSummer.sum(ctx, characters, w.first, len(w.gammas))
}

// load multiplies the sums of a character by ε·G.
func (w *window) load(character int, root *fixed.Ball) {
	d, matrix := w.design, &w.space.samples
	matrix.Reset(2*len(w.gammas), d.filterLimbs, d.sampleTop)
	w.dirichletSummer.each(character, func(sample int, g *fixed.Ball) {
		if sample < len(w.gammas) {
			w.narrow.Mul(g, g, &w.gammas[sample])
			w.narrow.Mul(g, g, root)
			matrix.Put(2*sample, 2*sample+1, w.narrow, g)
		}
	})
	w.sampleError = ball.MulUp(matrix.AssumeExact(), d.sampleWeight(matrix.Exponent()))
}

func (w *window) polynomials(ctx context.Context, product *fixed.Product, first, cells int) (columns []int, radius float64, err error) {
	return w.columns, ball.AddUp(w.fixedError, w.sampleError), w.filter.apply(ctx, product, &w.space.samples, first*w.design.steps(), cells)
}

func (w *window) factor() *gamma.Fixed { return w.gamma }

// logWeight sets z to −y²/2h² − logScale.
func (w *window) logWeight(z *fixed.Ball, _ int64, y *fixed.Ball) {
	a, term := w.wide, w.wide.Ball()
	a.Convert(term, w.filter.Arith, w.filter.root)
	a.Mul(term, term, y)
	a.Mul(term, term, term)
	a.Set(z, complex(-w.design.logScale, 0))
	a.Sub(z, z, term)
}
