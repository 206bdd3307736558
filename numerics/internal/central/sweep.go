package central

import (
	"context"
	"slices"
	"sync"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
)

// sweepCut·√q terms are enough for the accuracy of the grid.
const sweepCut = 2.5

// A sweep computes S and θ along all rows. Lane l of a Vec holds S of one line,
// and lane together+l holds its θ.
type sweep struct {
	series   *series
	rows     rows
	layout   layout
	grid     *grid
	spreader spreader
	chars    characters // on the sweep's terms, in the spreader's order
	weights  [][2]pair  // in that order too

	values, advance        []complex128
	terms, points, scratch []kernel.Vec
	slab                   *[]kernel.Vec

	err pair // of a result times its gain
}

// A block is one transform: at frequency k, lane l has character centre[l]+k of row[l].
type block struct{ row, centre [together]int }

// slabs saves the page faults of one modulus after another.
var slabs = sync.Pool{New: func() any { return new([]kernel.Vec) }}

func newSweep(s *series) *sweep {
	limit := min(termLimit(s.modulus, sweepCut), s.limit)
	count, _ := slices.BinarySearch(s.units, uint32(limit+1))
	w := &sweep{series: s, rows: newRows(s.components)}
	w.layout = chooseLayout(&w.rows, count)
	w.grid = grids[w.layout.grid]()

	phases := make([]uint64, count)
	s.phases(phases, 0, w.rows.step)
	for j, k := range phases {
		phases[j] = min(k, k-s.period) // the difference wraps if k is reduced already
	}
	w.spreader = newSpreader(w.grid.length, phases, s.period, w.allocate(count))
	w.chars, w.weights = s.characters, permuted(s.weights, w.spreader.order)
	w.chars.logs = nil
	for _, logs := range s.logs {
		w.chars.logs = append(w.chars.logs, permuted(logs, w.spreader.order))
	}
	w.values, w.advance = s.buffer[:count], make([]complex128, count)
	w.chars.values(w.advance, w.rows.power(frequenciesPerBlock(w.grid.length)))

	drift := compoundedError(ball.Compound(valueError, kernel.MulError), w.layout.blocks)
	w.err = s.errors(limit, ball.Compound(drift, w.grid.relativeError(w.spreader.rounding)))
	return w
}

func permuted[T any](list []T, order []int32) []T {
	result := make([]T, len(order))
	for i, j := range order {
		result[i] = list[j]
	}
	return result
}

// allocate cuts the vectors from one slab, and returns room for the matrix.
func (w *sweep) allocate(count int) []float64 {
	const matrixVecs = footprintLen / (2 * kernel.Lanes)
	length, scratch := w.grid.length, w.grid.plan.ScratchLen()
	w.slab = slabs.Get().(*[]kernel.Vec)
	if need := length + scratch + (1+matrixVecs)*count; len(*w.slab) < need {
		*w.slab = kernel.AllocVecs(need + need/4)
	}
	rest := *w.slab
	w.points, rest = rest[:length], rest[length:]
	w.scratch, rest = rest[:scratch], rest[scratch:]
	w.terms, rest = rest[:count], rest[count:]
	return kernel.Floats(rest[:matrixVecs*count])
}

// run calls visit with each block in w.points. It can be called once.
func (w *sweep) run(ctx context.Context, visit func(*block)) error {
	defer slabs.Put(w.slab)
	width, cuts := frequenciesPerBlock(w.grid.length), w.layout.cuts
	lines := w.rows.count() * cuts
	var b block
	checks := spotChecks{sweep: w}
	for first := 0; first < lines; first += together {
		for l := range together {
			line := min(first+l, lines-1) // spare lanes repeat the last line
			b.row[l], b.centre[l] = line/cuts, line%cuts*w.layout.blocks*width+width/2
			w.load(l, w.rows.at(b.row[l], b.centre[l]))
		}
		for i := range w.layout.blocks {
			if err := ctx.Err(); err != nil {
				return err
			}
			if i > 0 {
				kernel.Rotate(w.terms, w.advance, 1)
				for l := range together {
					b.centre[l] += width
				}
			}
			w.spreader.apply(w.points, w.terms)
			w.grid.plan.Transform(w.points, w.scratch)
			visit(&b)
		}
		if err := checks.after(&b, first+together >= lines); err != nil {
			return err
		}
	}
	return nil
}

// load puts the terms of one character in the lanes of line l.
func (w *sweep) load(l int, exponents []uint64) {
	w.chars.values(w.values, exponents)
	parity := w.chars.parity(exponents) & 1
	terms, weights := w.terms[:len(w.values)], w.weights[:len(w.values)]
	l &= together - 1
	for j, z := range w.values {
		term, weight := &terms[j], weights[j][parity]
		term.Re[l], term.Im[l] = weight.sum*real(z), weight.sum*imag(z)
		term.Re[together+l], term.Im[together+l] = weight.theta*real(z), weight.theta*imag(z)
	}
}

// sums encloses S and θ at one output of line l.
func (w *sweep) sums(o output, l int) (sum, theta ball.Complex) {
	v, gain := &w.points[o.at], w.grid.gain(o)
	sum = ball.ExactComplex(complex(v.Re[l], v.Im[l])).Scale(gain)
	theta = ball.ExactComplex(complex(v.Re[together+l], v.Im[together+l])).Scale(gain)
	return sum.Widen(w.err.sum), theta.Widen(w.err.theta)
}
