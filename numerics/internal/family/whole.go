package family

import (
	"errors"
	"iter"
	"math"
	"slices"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/dft"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/dirichlet"
)

// ErrGaussSum reports a Gauss sum whose modulus is provably not √q.
var ErrGaussSum = errors.New("a Gauss sum has the wrong modulus")

// classes sums by residue class, then takes one DFT over the group of units.
type classes struct {
	units []unit // from 1 to q
	q     uint64
	plan  *dft.Split
}

type unit struct {
	n   uint32
	bin int32
}

// WholeShape returns the shape of [Whole].
func WholeShape(modulus uint64) Shape {
	group := dirichlet.NewGroup(modulus)
	s := Shape{Modulus: modulus, Whole: true, Rows: group.Primitives(), Bins: group.Order(), Units: group.Order()}
	s.TransformNanos, s.ScratchLen, s.Bytes, s.Slabs = dft.EstimateSplit(group.Orders())
	// Without its positions, the transform has the tables of one slab.
	s.Bytes += 8*int64(s.Bins) + 28*int64(s.Rows) - 24*int64(s.Bins-s.Bins/s.Slabs)
	return s
}

// Whole returns the primitive characters of a modulus. With a label, it keeps
// only that character and its conjugate.
func Whole(modulus, label uint64) (*Family, error) {
	group := dirichlet.NewGroup(modulus)
	sum := &classes{q: modulus, plan: dft.NewSplit(group.Orders()), units: kernel.Make[unit](group.Order())[:0]}
	for n, bin := range group.Positions(sum.plan.In()) {
		if bin >= 0 && n > 0 {
			sum.units = append(sum.units, unit{uint32(n), bin})
		}
	}
	f := &Family{Shape: WholeShape(modulus), Summation: sum, Split: sum.plan}
	f.ScratchLen = sum.plan.ScratchLen()
	f.listRows(group, group.Positions(sum.plan.Out()), label)
	sum.plan.FreeInAndOut()
	return f, f.findRoots(sum)
}

// listRows orders the rows of each parity by column and then by slab, which
// is the order in which a split transform finishes them.
func (f *Family) listRows(group *dirichlet.Group, slots []int32, only uint64) {
	kinds, inverses := group.Kinds(), group.Inverses()
	labelAt := make([]uint32, f.Bins)
	for label, kind := range kinds {
		if kind != dirichlet.Imprimitive && (only == 0 || only == uint64(label) || only == uint64(inverses[label])) {
			labelAt[slots[label]] = uint32(label)
		}
	}
	rowAt := make([]int32, f.Bins)
	f.Labels, f.Slots = slices.Grow(f.Labels, f.Rows), slices.Grow(f.Slots, f.Rows)
	for _, kind := range []dirichlet.Kind{dirichlet.Even, dirichlet.Odd} {
		f.Evens = len(f.Labels)
		for column := range f.Split.SlabLen {
			for slot := column; slot < f.Bins; slot += f.Split.SlabLen {
				if label := labelAt[slot]; label != 0 && kinds[label] == kind {
					rowAt[slot] = int32(len(f.Labels))
					f.Labels, f.Slots = append(f.Labels, label), append(f.Slots, int32(slot))
				}
			}
		}
	}
	f.Rows = len(f.Labels)
	f.Conjugates = make([]int32, f.Rows)
	if f.Modulus > 1 {
		for row, label := range f.Labels {
			f.Conjugates[row] = rowAt[slots[inverses[label]]]
		}
	}
}

// findRoots gets every Gauss sum τ from one transform, and ε as a square root
// of w = conj(τ)·i^a/√q.
func (f *Family) findRoots(sum *classes) error {
	circle := kernel.Make[complex128](int(f.Modulus))
	dft.Roots(circle, len(circle))
	bins := kernel.Make[complex128](f.Bins)
	for _, u := range sum.units {
		bins[u.bin] = circle[uint64(u.n)%f.Modulus]
	}
	sum.plan.TransformOne(bins)

	count, rootQ := ball.Int(int64(f.Bins)), ball.Int(int64(f.Modulus)).Sqrt()
	norm := count.Sqrt().Mul(ball.Exact(dft.RootError).Shift(1)).Upper()
	tauErr := count.Scale(dft.RootError).Shift(sum.TransformError(norm)).Div(rootQ)
	wErr := tauErr.Add(tauErr.Shift(1).Scale(ball.RoundingError(2))).Upper()
	if !(wErr < 0.01) {
		return ErrGaussSum
	}
	// |1 ± w| ≥ 1.4, adding 1 costs at most u₃, and normalising doubles a
	// relative error and then rounds.
	f.RootError = ball.Exact(wErr).Shift(ball.RoundingError(3)).Mul(ball.Ratio(10, 7)).Shift(ball.RoundingError(5)).Upper()
	squareErr := ball.AddUp(ball.MulUp(3, wErr), ball.RoundingError(4))

	f.Roots = kernel.Make[complex128](f.Rows)
	scale := math.Sqrt(float64(f.Modulus))
	for row, slot := range f.Slots {
		re, im := real(bins[slot])/scale, -imag(bins[slot])/scale
		if row >= f.Evens {
			re, im = -im, re
		}
		if !(math.Abs(float64(re*re+im*im)-1) <= squareErr) {
			return ErrGaussSum
		}
		// Both 1+w and i(1−w) point along a root of w; take the longer.
		if re >= 0 {
			re++
		} else {
			re, im = im, 1-re
		}
		length := math.Sqrt(re*re + im*im)
		f.Roots[row] = complex(re/length, im/length)
	}
	return nil
}

func (c *classes) Terms(limit int) iter.Seq[Term] {
	return func(yield func(Term) bool) {
		for base := uint64(0); ; base += c.q {
			for _, u := range c.units {
				if n := base + uint64(u.n); n > uint64(limit) || !yield(Term{N: n, Bin: int(u.bin), Weight: 1}) {
					return
				}
			}
		}
	}
}

func (*classes) Weights() (sum, err float64)            { return 1, 0 }
func (c *classes) Transform(bins, scratch []kernel.Vec) { c.plan.Transform(bins, scratch) }
func (c *classes) TransformError(norm float64) float64  { return c.plan.Error(norm) }
