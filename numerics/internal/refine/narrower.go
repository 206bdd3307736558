package refine

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/fixed"
	"github.com/grh/grh/numerics/internal/gamma"
	"github.com/grh/grh/numerics/internal/lfunction"
	"github.com/grh/grh/numerics/internal/parallel"
)

const (
	tickBits = 14 // every centre, and every sample, is a whole number of ticks
	tick     = 1.0 / (1 << tickBits)

	// A polynomial serves complex arguments too, within 2^-nearBits radii of the real axis.
	nearBits = 6

	maxRadius = 16
	maxPhase  = 32 // the radius times the highest frequency
)

// Cells are the intervals of t on which polynomials stand for f = ε·G·L times a positive weight.
type cells struct {
	modulus uint64
	parity  int
	lo, hi  float64 // the centres lie between these
	radius  int     // log₂ r
	count   int     // d, the coefficients of a polynomial
}

// A source computes the polynomials, in the variable ξ = (t − centre)/r.
type source interface {
	// start begins a run of that many cells, from a centre in ticks.
	start(ctx context.Context, centre int64, cells int) error

	// sum does the work that some characters share, for the run.
	sum(ctx context.Context, characters *batch) error

	// load turns to one of them.
	load(character int, root *fixed.Ball)

	// polynomials sets the rows of a product to those of consecutive cells of the run.
	// Each call must start at or after the end of the last. It returns the column of each coefficient,
	// and how far the polynomials would be from f if the product were exact, in units of 2^layout.exp.
	polynomials(ctx context.Context, product *fixed.Product, first, cells int) (columns []int, radius float64, err error)

	// logWeight sets z, in the format of the factor, to the logarithm of the weight at centre + y.
	logWeight(z *fixed.Ball, centre int64, y *fixed.Ball)

	factor() *gamma.Fixed
}

// A narrower carries out steps of one design.
type narrower struct {
	tiling
	source  source
	space   *Refiner
	started run // the one that the source is ready for

	narrow *fixed.Arith // for the values of characters
	place  *fixed.Arith // for zeros
	batch  batch
	roots  rootFactors
	root   *fixed.Ball // ε of the character at hand
	zero   Zero
}

// A tiling numbers the cells of a design from the one centred at origin.
type tiling struct {
	layout
	origin int64 // in ticks
	single bool  // one cell serves every bracket
}

func newTiling(t task, d design) tiling {
	b := tiling{layout: d.laidOut()}
	b.single = t.fitsOneCell(b.radius)
	if b.origin = int64(t.lo/tick) + b.pitch/2; b.single {
		b.origin = int64((t.lo + t.hi) / 2 / tick)
	}
	return b
}

func (r *Refiner) newNarrower(t task, d design) *narrower {
	b := &narrower{tiling: newTiling(t, d), space: r}
	b.source, b.narrow = d.newSource(r)
	b.batch.arith, b.roots = b.narrow, newRootFactors(&b.layout, r)
	b.place = fixed.New(max(6, 2-b.radius), b.bits+16)
	b.zero = Zero{narrower: b, xi: b.place.Ball(), offset: b.place.Ball()}
	return b
}

// cellOf returns the cell whose centre is nearest to a bracket.
func (b *tiling) cellOf(x Bracket) int64 {
	if b.single {
		return 0
	}
	return max(x.Whole<<tickBits+int64(x.Offset.Mid/tick)-b.origin+b.pitch/2, 0) / b.pitch
}

func (b *tiling) centre(cell int64) int64 { return b.origin + cell*b.pitch }

// A run is the cells from first to end.
type run struct{ first, end int64 }

// A step is the brackets that a batch of characters has in a run.
type step struct {
	run
	lists []list
}

// steps uses up the brackets of some lists.
func (b *tiling) steps(rest []list) (steps []step) {
	for {
		first, last := int64(math.MaxInt64), int64(-1)
		for _, l := range rest {
			if len(l.brackets) > 0 {
				first, last = min(first, b.cellOf(l.brackets[0])), max(last, b.cellOf(l.brackets[len(l.brackets)-1]))
			}
		}
		if last < 0 {
			return steps
		}
		cells := run{first, min(max(last, first)+1, first+int64(b.runCells))}
		for some := range slices.Chunk(cutAll(rest, func(x Bracket) bool { return b.cellOf(x) >= cells.end }), b.batchRows) {
			steps = append(steps, step{cells, some})
		}
	}
}

// narrowTogether carries out a design.
func (r *Refiner) narrowTogether(ctx context.Context, t task, d design, lists []list, begin func() Visitor) error {
	cells, order := newTiling(t, d), commonOrder(lists)
	steps := cells.steps(lists)
	loop := parallel.Loop{Steps: len(steps), Bytes: int64(cells.bytes), Seconds: (cells.nanos - cells.termNanos) / 1e9}
	return r.share(ctx, loop, func(space *Refiner) func(int) error {
		b := space.newNarrower(t, d)
		b.batch.tabulate(order, b.batchRows*max(b.terms, b.roots.terms()))
		return func(i int) error { return b.narrowStep(ctx, steps[i], begin()) }
	})
}

func (b *narrower) narrowStep(ctx context.Context, s step, visit Visitor) error {
	if b.started != s.run {
		if err := b.source.start(ctx, b.centre(s.first), int(s.end-s.first)); err != nil {
			return err
		}
		b.started = s.run
	}
	b.batch.reset(s.lists, max(b.terms, b.roots.terms()))
	roots, err := b.roots.find(ctx, &b.batch, s.lists)
	if err == nil {
		err = b.source.sum(ctx, &b.batch)
	}
	if err != nil {
		return err
	}
	for i, l := range s.lists {
		b.root = &roots[i]
		b.source.load(i, b.root)
		if err := b.narrowList(ctx, l, s.run, visit); err != nil {
			return fmt.Errorf("character %d.%d: %w", b.modulus, l.Character.Label(), err)
		}
	}
	return nil
}

// narrowList visits every bracket of a list. One that rounding puts in a cell
// outside the run is tried in the nearest, where [narrower.narrowOne] checks it.
func (b *narrower) narrowList(ctx context.Context, l list, cells run, visit Visitor) error {
	first, end := cells.first, cells.end
	cellOf := func(x Bracket) int64 { return min(b.cellOf(x), end-1) }
	product, polynomial := &b.space.coefficients, &b.space.polynomial
	for next := first; len(l.brackets) > 0; {
		from, count := max(cellOf(l.brackets[0]), next), 1
		for next = from + 1; count < len(l.brackets); count++ {
			cell := cellOf(l.brackets[count])
			if cell >= from+int64(b.tileCells) {
				break
			}
			next = max(next, cell+1)
		}
		columns, radius, err := b.source.polynomials(ctx, product, int(from-first), int(next-from))
		if err != nil {
			return err
		}
		loaded := int64(-1)
		for i, bracket := range l.brackets[:count] {
			cell := max(cellOf(bracket), from)
			if cell != loaded {
				loaded = cell
				polynomial.Load(product, int(cell-from), columns, b.exp, b.top, radius)
			}
			zero, err := b.narrowOne(bracket, b.centre(cell))
			if zero == nil && err == nil { // f may be too large here for the usual format
				polynomial.Load(product, int(cell-from), columns, b.exp, b.top+128, radius)
				zero, err = b.narrowOne(bracket, b.centre(cell))
			}
			if err == nil {
				err = visit(l.number, l.first+i, zero)
			}
			if err != nil {
				return err
			}
		}
		l.cut(count)
	}
	return nil
}

// narrowOne returns the zero in a bracket from the polynomial at hand, or nil.
func (b *narrower) narrowOne(x Bracket, centre int64) (*Zero, error) {
	z, height := &b.zero, ball.Int(centre).Scale(tick)
	xi := x.Offset.Sub(ball.Int(centre - x.Whole<<tickBits).Scale(tick)).Scale(math.Ldexp(1, -b.radius))
	if !(xi.Mag() <= 1-1.5/(1<<nearBits) && centre >= 0 && b.lo <= max(height.Lower(), 0) && height.Upper() <= b.hi) {
		return nil, nil
	}
	ok, err := b.space.polynomial.Root(b.place, z.xi, xi.Mid, xi.Rad, b.bits+b.radius)
	if err != nil {
		return nil, fmt.Errorf("%w: near t = %.9f, %w", lfunction.ErrInconsistent, x.approx(), err)
	}
	if !ok {
		return nil, nil
	}
	z.whole, z.centre = centre>>tickBits, centre
	b.place.SetInt(z.offset, centre&(1<<tickBits-1), 0, -tickBits-b.radius)
	b.place.Add(z.offset, z.offset, z.xi)
	b.place.Scale(z.offset, z.offset, 1, b.radius)
	return z, nil
}

func log(x float64) ball.Real { return ball.Exact(x).Log() }

func logPi() ball.Real { return ball.Pi().Log() }

// inUnits returns at least exp(logarithm)/2^exp. At many digits an error is too small for a double, but its logarithm is not.
func inUnits(logarithm ball.Real, exp int) float64 {
	return ball.Exact(max(logarithm.Sub(log(2).Scale(float64(exp))).Upper(), -600)).Exp().Upper()
}

// logExpTail bounds the logarithm of Σ ρ^j/j! from that degree on, by ρ^d/d! ≤ (eρ/d)^d and a geometric series.
func logExpTail(rho float64, degree int) ball.Real {
	d := ball.Int(int64(degree))
	return log(rho).Sub(d.Log()).Shift(1).Mul(d).Sub(ball.Exact(-rho).Div(d).Shift(1).Log())
}
