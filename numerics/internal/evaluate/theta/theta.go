// Package theta evaluates L-functions from height 0 by Booker's method. The
// Fourier transform of Y(t)·e^{−κt} is a theta series, and one DFT of its
// samples gives every ordinate at once.
package theta

import (
	"context"
	"math"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/dft"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/sample"
)

// An Evaluator serves any family, in blocks that [Quote] accepts.
type Evaluator struct {
	family *family.Family
	grid   sample.Grid
}

// New returns an evaluator.
func New(f *family.Family, grid sample.Grid) *Evaluator { return &Evaluator{f, grid} }

// Fill implements [sample.Evaluator].
func (e *Evaluator) Fill(ctx context.Context, block *sample.Block, scratch *sample.Scratch) error {
	_, hi := e.grid.Range(block.First, block.Last())
	return e.fill(ctx, block, scratch, choose(e.family.Shape, e.grid, hi))
}

func (e *Evaluator) fill(ctx context.Context, block *sample.Block, scratch *sample.Scratch, d design) error {
	f := e.family
	scratch.Begin(e)
	spectrumGrid, err := newSpectrumGrid(ctx, d, e.grid)
	if err != nil {
		return err
	}
	inverse := newInverse(spectrumGrid, e.grid, block, scratch)
	batch := d.batch(max(f.Evens, f.Rows-f.Evens))
	spectra, spare := scratch.Vecs(batch*d.vectors), scratch.Vecs(f.ScratchLen)

	var damped, aliasing float64 // errors before and after the damping is undone
	lo, hi := e.grid.Range(block.First, block.Last())
	for parity := range f.Parities {
		s := spectrumGrid.newSeries(f, parity, scratch)
		seriesErr, weightErr := s.weigh(e.grid)
		turn, norm := sample.Invert(ball.Compound(f.RootError, weightErr, kernel.MulError, kernel.MulError)), 0.0
		for first, end := f.Range(parity); first < end; first += batch {
			last := min(first+batch, end)
			for v := range d.vectors {
				bins := s.sum(v)
				f.Transform(bins, spare)
				kernel.GatherMul(spectra[v:], d.vectors, bins, f.Slots[first:last], f.Roots[first:last], &s.weights[v])
				if err := ctx.Err(); err != nil {
					return err
				}
			}
			for row := first; row < last; row++ {
				spectrum := spectra[(row-first)*d.vectors:][:d.vectors]
				// A wrong ε would give a smooth, plausible Y. But Φ(0) is real; for ζ, only with its pole's part.
				re, im := math.Abs(spectrum[0].Re[0]), math.Abs(spectrum[0].Im[0])
				if f.Modulus > 1 && im > ball.AddUp(seriesErr, ball.MulUp(turn, ball.AddUp(re, im)), sample.Underflow) {
					return sample.ErrNotReal
				}
				norm = max(norm, inverse.run(block.Values[row*block.Len:][:block.Len], spectrum))
			}
		}
		damped = max(damped, ball.AddUp(seriesErr, inverse.bound(norm, turn)))
		aliasing = max(aliasing, d.aliasing(e.grid, parity, lo, hi))
	}
	for strip := range block.Radius {
		growth := sample.Inflate(inverse.growth[(strip+1)*sample.Strip-1], inverse.growthErr)
		block.Radius[strip] = ball.AddUp(ball.MulUp(growth, ball.AddUp(damped, inverse.polarErr)), aliasing, sample.Underflow)
	}
	block.Spill = ball.Compound(inverse.growthErr, ball.RoundingError(2))
	return nil
}

// An inverse turns a sampled spectrum Φ into Re Σ Φ_m·exp(i·x_m·t)·e^{κt} on the
// block's ordinates. Lane l of its DFT gives the ordinates that are l mod 8.
type inverse struct {
	*spectrumGrid
	plan        *dft.Plan
	first       int // the block's first vector, mod period
	data, spare []kernel.Vec
	lanes       []kernel.Vec

	growth, polar       []float64 // e^{κt}, and for ζ the part of its pole
	growthErr, polarErr float64   // relative to growth; absolute
}

const foldTile = 64

func newInverse(a *spectrumGrid, grid sample.Grid, block *sample.Block, scratch *sample.Scratch) *inverse {
	plan, period := dft.NewPlan([]int{a.period}), int64(a.period)
	inv := &inverse{
		spectrumGrid: a, plan: plan, first: int((block.First/kernel.Lanes%period + period) % period),
		data: scratch.Vecs(a.period), spare: scratch.Vecs(plan.ScratchLen()), lanes: scratch.Vecs(2 * foldTile),
		growth: scratch.Floats(block.Len), polar: scratch.Floats(block.Len),
	}
	clear(inv.polar)
	for j := range block.Len {
		t := grid.At(block.First + int64(j))
		growth := ball.Exact(a.damping).Scale(t).Exp()
		inv.growth[j], inv.growthErr = growth.Mid, max(inv.growthErr, growth.Rad/growth.Mid)
		if grid.Modulus == 1 {
			polar := a.polarPart(t).Scale(grid.Scale[0])
			inv.polar[j], inv.polarErr = polar.Mid, max(inv.polarErr, polar.Rad)
		}
	}
	inv.growthErr = sample.Inflate(inv.growthErr, ball.RoundingError(1))
	return inv
}

// polarPart sums the term −π^{1/4}·exp(−(x+iφ)/2) of ζ's spectrum, which is a
// geometric series in z = exp(Δx·(it − 1/2)).
func (a *spectrumGrid) polarPart(t float64) ball.Real {
	one := ball.ExactComplex(1)
	z := ball.ExactComplex(complex(-0.5, t)).Scale(a.spacing).Exp()
	sum := one.Add(z).Div(one.Sub(z)).Mul(ball.Complex{Im: a.rotation().Scale(-0.5)}.Exp())
	return sum.Re.Mul(a.spacing).Mul(ball.Pi().Sqrt().Sqrt()).Neg()
}

// run fills one row, and bounds the 2-norm of Φ.
func (inv *inverse) run(row []float64, spectrum []kernel.Vec) float64 {
	var (
		waves  [foldTile]kernel.Wave
		values [foldTile]complex128
		order  [foldTile]int32
	)
	offsets := [kernel.Lanes]float64{0, 1, 2, 3, 4, 5, 6, 7}
	in, out := inv.plan.In()[0], inv.plan.Out()[0]
	phases, products := inv.lanes[:foldTile], inv.lanes[foldTile:]
	clear(inv.data)
	for start, count, at := 0, len(spectrum)*kernel.Lanes, 0; start < count; start += foldTile {
		n := min(foldTile, count-start)
		for i := range n {
			m := start + i
			waves[i] = kernel.Wave{Hi: -float64(m) / float64(kernel.Lanes*inv.period), Amp: 1, Index: int64(i)}
			values[i], order[i] = complex(spectrum[m/kernel.Lanes].Re[m%kernel.Lanes], spectrum[m/kernel.Lanes].Im[m%kernel.Lanes]), int32(i)
		}
		clear(phases)
		kernel.AddWaves(phases, waves[:n], &offsets)
		kernel.GatherMul(products, 1, phases, order[:n], values[:n], nil)
		for i := range n {
			sample.Add(&inv.data[in[at]], &products[i])
			if at++; at == inv.period {
				at = 0
			}
		}
	}
	inv.plan.Transform(inv.data, inv.spare)
	for v := range len(row) / kernel.Lanes {
		for l, value := range inv.data[out[(inv.first+v)%inv.period]].Re {
			j := v*kernel.Lanes + l
			row[j] = float64(value+inv.polar[j]) * inv.growth[j]
		}
	}
	return sample.Norm(spectrum)
}

// bound returns the error of the DFT's output, given the greatest result of
// run and the error of each Φ_m relative to itself.
func (inv *inverse) bound(norm, relErr float64) float64 {
	count := inv.vectors * kernel.Lanes
	folds := (count + inv.period - 1) / inv.period
	// Rounding m/N turns a lane by at most 2π·7·u·m/N, and m/N ≤ folds/8.
	phase := ball.Pi().Scale(2 * float64(folds)).Scale(ball.RoundingError(1)).Upper()
	folding := ball.Compound(kernel.WaveError, phase, kernel.MulError, ball.RoundingError(folds))
	inputErr := ball.MulUp(ball.AddUp(relErr, folding), sample.Root(float64(count)), norm)
	return ball.AddUp(inputErr, inv.plan.Error(ball.MulUp(sample.Inflate(norm, folding), sample.Root(float64(folds)))))
}
