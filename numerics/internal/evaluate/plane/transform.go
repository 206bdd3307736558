package plane

import (
	"context"
	"slices"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/dft"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/dirichlet"
	"github.com/grh/grh/numerics/internal/family"
)

// gauss follows the two sides as the third sum of a character: Σ χ(n)·exp(2πin/q).
const gauss = sides

// A transform forms three sums for every character, in doubles. It halves the
// greatest component, of order m: where a character's exponent there is 2j + h and
// that of n is x, exp(2πi(2j+h)x/m) = exp(2πihx/m)·exp(2πij·x/(m/2)). So sum k
// is in lane 2k + h of one DFT of half the length.
type transform struct {
	modulus int
	plan    *dft.Plan
	order   int     // m
	bin     []int32 // by residue, or −1
	twist   []int32 // x, by residue
	slot    []int32 // by label: twice the place of its sums, plus h

	bins, scratch []kernel.Vec
	errs          [gauss + 1]float64

	batch      [256][gauss + 1]complex128
	batchStart int
}

// halved returns the orders of a transform, and which one is halved.
func halved(group *dirichlet.Group) (orders []int, axis int) {
	orders = slices.Clone(group.Orders())
	axis = slices.Index(orders, slices.Max(orders))
	orders[axis] /= 2
	return orders, axis
}

func newTransform(modulus uint64) *transform {
	group := dirichlet.NewGroup(modulus)
	orders, axis := halved(group)
	t := &transform{modulus: int(modulus), plan: dft.NewPlan(orders), order: 2 * orders[axis]}
	positions := func(at func(i, x int) int32) []int32 {
		axes := make([][]int32, len(orders))
		for i, order := range group.Orders() {
			axes[i] = make([]int32, order)
			for x := range order {
				axes[i][x] = at(i, x)
			}
		}
		return group.Positions(axes)
	}
	in, out := t.plan.In(), t.plan.Out()
	t.bin = positions(func(i, x int) int32 { return in[i][x%orders[i]] })
	t.twist = positions(func(i, x int) int32 {
		if i == axis {
			return int32(x)
		}
		return 0
	})
	t.slot = positions(func(i, e int) int32 {
		if i == axis {
			return 2*out[i][e/2] + int32(e%2)
		}
		return 2 * out[i][e]
	})
	t.bins, t.scratch = kernel.AllocVecs(t.plan.Len()), kernel.AllocVecs(t.plan.ScratchLen())
	return t
}

// add puts a term into both lanes of a sum, given exp(2πix/m).
func (t *transform) add(sum, residue int, term, twist complex128) {
	bin, turned := &t.bins[t.bin[residue]], kernel.Product(term, twist)
	bin.Re[2*sum] += real(term)
	bin.Im[2*sum] += imag(term)
	bin.Re[2*sum+1] += real(turned)
	bin.Im[2*sum+1] += imag(turned)
}

// run leaves the three sums in the bins, and their errors in errs.
func (t *transform) run(weights foldedWeights) {
	if t.errs[gauss] != 0 {
		clear(t.bins)
	}
	var terms [gauss + 1]tally
	for side := range sides {
		for each := range weights.terms(side) {
			value, twist := each.value.Ball(), dft.Root(uint64(t.twist[each.residue]), uint64(t.order))
			t.add(side, each.residue, complex(terms[side].add(value.Re), terms[side].add(value.Im)), twist)
		}
		terms[side].roundUp()
	}
	circle, twists := kernel.Make[complex128](t.modulus), kernel.Make[complex128](t.order)
	dft.Roots(circle, len(circle))
	dft.Roots(twists, len(twists))
	for residue, x := range t.twist {
		if x >= 0 {
			t.add(gauss, residue, circle[residue], twists[x])
		}
	}
	units := float64(2 * len(t.bins))
	terms[gauss].err = ball.MulUp(units, dft.RootError)
	terms[gauss].size = ball.AddUp(units, terms[gauss].err)

	// Two residues share a bin, so it gets at most eight terms.
	rounding, norm := ball.Compound(dft.RootError, kernel.MulError, ball.RoundingError(7)), norms(t.bins)
	for sum, each := range terms {
		t.errs[sum] = ball.AddUp(each.err, ball.MulUp(each.size, rounding), t.plan.Error(max(norm[2*sum], norm[2*sum+1])), underflow)
	}
	t.errs[direct] = ball.AddUp(t.errs[direct], weights.err().Mag())
	t.plan.Transform(t.bins, t.scratch)
	t.batchStart = -1
}

// sums returns those of a character. It fetches a batch of labels in one tight
// loop, so that their cache misses overlap.
func (t *transform) sums(label int) (sums [gauss + 1]ball.Complex) {
	if first := label &^ (len(t.batch) - 1); first != t.batchStart {
		t.batchStart = first
		for i, slot := range t.slot[first:min(first+len(t.batch), len(t.slot))] {
			bin, half := &t.bins[max(slot, 0)>>1], int(slot&1)
			for k := range t.batch[i] {
				t.batch[i][k] = complex(bin.Re[2*k+half], bin.Im[2*k+half])
			}
		}
	}
	for k, sum := range t.batch[label-t.batchStart] {
		sums[k] = disc(sum, t.errs[k])
	}
	return sums
}

// disc returns the rectangle that holds every number within err of z.
func disc(z complex128, err float64) ball.Complex {
	return ball.Complex{Re: ball.Real{Mid: real(z), Rad: err}, Im: ball.Real{Mid: imag(z), Rad: err}}
}

// principalRoot returns the square root of a w of modulus 1 whose real part is
// positive. Both 1 + w and ±i(1 − w) point along it, and the longer is the more accurate.
func principalRoot(w ball.Complex) ball.Complex {
	root := ball.Complex{Re: w.Re.Shift(1), Im: w.Im}
	if side := w.Im.Sign(); w.Re.Mid < 0 && side != 0 {
		root = ball.Complex{Re: w.Im, Im: w.Re.Neg().Shift(1)}.Scale(ball.Int(int64(side)))
	}
	return root.Scale(root.Abs().Inv())
}

// byTransform sums weights of high precision for all characters, in doubles.
func (e *evaluation) byTransform(ctx context.Context, s Point, at *site) error {
	weights, err := e.weigh(ctx, s, min(e.Bits+2, doubleBits), true)
	if err != nil {
		return err
	}
	if e.transform == nil {
		e.transform = newTransform(e.Modulus)
	}
	e.transform.run(weights)
	for parity := range at.rotation {
		if e.Z {
			at.rotation[parity] = preciseRotation(e.Modulus, parity, s, 64).Ball()
		}
	}
	scale := ball.Int(int64(e.Modulus)).Sqrt().Inv()
	var missed []member
	for chi := range e.members {
		if chi.label%(1<<16) == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		sums := e.transform.sums(int(chi.label))
		w := sums[gauss].Scale(scale)
		if chi.parity == 1 {
			w = ball.Complex{Re: w.Im, Im: w.Re.Neg()}
		}
		if w.Re.Mul(w.Re).Add(w.Im.Mul(w.Im)).Shift(-1).Sign() != 0 {
			return family.ErrGaussSum
		}
		var root ball.Complex
		if e.Z {
			root = principalRoot(w.Conj())
		}
		if taken, err := e.offer(chi, at, sums[direct].Add(w.Mul(sums[dual].Conj())), root); err != nil {
			return err
		} else if !taken {
			missed = append(missed, chi)
		}
	}
	return e.settle(ctx, s, at, missed)
}
