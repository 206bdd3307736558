package plane

import (
	"context"
	"math"
	"slices"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/dft"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/dirichlet"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/precise"
)

// gatherLength is how many bins one chain of additions takes.
const gatherLength = 256

// classSums turns sums over residue classes into those of characters, in doubles.
type classSums struct {
	rows []classRow // the even characters first
	bin  []int32    // by residue, or −1
	bins int

	values []complex128 // of the character, by bin, if there is one

	whole   *family.Family // if there are several
	scratch []kernel.Vec
}

type classRow struct {
	member
	slot int32        // where transform leaves the sum
	root ball.Complex // the ε with a positive real part, for Z
}

func newClassSums(ctx context.Context, r Request) (*classSums, error) {
	if r.Label == 0 {
		return wholeClassSums(r.Modulus)
	}
	chi, err := dirichlet.NewCharacter(r.Modulus, r.Label)
	if err != nil {
		return nil, err
	}
	c := &classSums{rows: []classRow{{member: member{r.Label, chi.Parity()}}}, bin: chi.Exponents(int(r.Modulus) - 1)}
	for residue, k := range c.bin {
		if k >= 0 {
			c.bin[residue], c.bins = int32(c.bins), c.bins+1
			c.values = append(c.values, dft.Root(uint64(k), chi.Order()))
		}
	}
	if r.Z {
		c.rows[0].root, err = precise.RootFactor(ctx, chi)
	}
	return c, err
}

func wholeClassSums(modulus uint64) (*classSums, error) {
	f, err := family.Whole(modulus, 0)
	if err != nil {
		return nil, err
	}
	c := &classSums{bin: slices.Repeat([]int32{-1}, int(modulus)), bins: f.Bins, whole: f, scratch: kernel.AllocVecs(f.ScratchLen)}
	for term := range f.Terms(int(modulus)) {
		c.bin[term.N] = int32(term.Bin)
	}
	c.rows = make([]classRow, len(f.Labels))
	for i, label := range f.Labels {
		root := disc(f.Roots[i], f.RootError)
		switch root.Re.Sign() {
		case 0:
			root = root.Widen(math.Inf(1))
		case -1:
			root = root.Neg()
		}
		c.rows[i] = classRow{member{uint64(label), f.Parity(i)}, f.Slots[i], root}
	}
	return c, nil
}

// transform turns bins into the sum for each row, at its slot. Given a bound on
// the sum of the bins' moduli in each lane, it bounds the rounding there.
func (c *classSums) transform(bins []kernel.Vec, sizes [kernel.Lanes]float64) (errs [kernel.Lanes]float64) {
	if c.whole != nil {
		for lane, norm := range norms(bins) {
			errs[lane] = c.whole.TransformError(norm)
		}
		c.whole.Transform(bins, c.scratch)
		return errs
	}
	kernel.Rotate(bins, c.values, 1)
	var totals [2]kernel.Vec
	for first := 0; first < len(bins); first += gatherLength {
		totals[1] = kernel.Vec{}
		kernel.SumInto(&totals[1], bins[first:min(first+gatherLength, len(bins))])
		kernel.SumInto(&totals[0], totals[1:])
	}
	bins[0] = totals[0]
	rounding := ball.Compound(dft.RootError, kernel.MulError, ball.RoundingError(min(len(bins), gatherLength)+len(bins)/gatherLength+1))
	for lane, size := range sizes {
		errs[lane] = ball.AddUp(ball.MulUp(size, rounding), underflow)
	}
	return errs
}

// norms bounds the 2-norm of each lane.
func norms(bins []kernel.Vec) (squares [kernel.Lanes]float64) {
	for i := range bins {
		for lane := range squares {
			squares[lane] += bins[i].Re[lane]*bins[i].Re[lane] + bins[i].Im[lane]*bins[i].Im[lane]
		}
	}
	gain := ball.AddUp(1, ball.RoundingError(2*len(bins)+4))
	for lane, square := range squares {
		squares[lane] = ball.Exact(ball.AddUp(ball.MulUp(square, gain), underflow)).Sqrt().Upper()
	}
	return squares
}
