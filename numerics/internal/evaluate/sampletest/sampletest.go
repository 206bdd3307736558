// Package sampletest compares samples with values at high precision, for the
// tests of the evaluators and the upsampler.
package sampletest

import (
	"math"
	"math/big"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/dirichlet"
	"github.com/grh/grh/numerics/internal/envelope"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/lfunction"
	"github.com/grh/grh/numerics/internal/sample"
)

// Family returns a conjugate pair, or for label 0 a whole modulus.
func Family(tb testing.TB, modulus, label uint64) *family.Family {
	tb.Helper()
	if label == 0 {
		f, err := family.Whole(modulus, 0)
		if err != nil {
			tb.Fatal(err)
		}
		return f
	}
	chi, err := dirichlet.NewCharacter(modulus, label)
	if err != nil {
		tb.Fatal(err)
	}
	f, err := family.Pair(tb.Context(), chi)
	if err != nil {
		tb.Fatal(err)
	}
	return f
}

// Grid returns a grid on which Y is about as large as Z near a height.
func Grid(f *family.Family, height, step, tolerance float64) sample.Grid {
	return sample.Grid{Envelope: envelope.New(f.Modulus, height), Step: step, Tolerance: tolerance}
}

// Block returns an empty block that starts at or just below a height.
func Block(f *family.Family, grid sample.Grid, height float64, length int) *sample.Block {
	return &sample.Block{
		Rows:  f.Rows,
		First: sample.Strip * int64(math.Floor(height/grid.At(sample.Strip))), Len: length,
		Values: kernel.Alloc(f.Rows * length), Radius: make([]float64, length/sample.Strip),
	}
}

// Y encloses the sampled function of one row, to the last bit of a double.
func Y(tb testing.TB, f *family.Family, grid sample.Grid, row int, t float64) ball.Real {
	tb.Helper()
	const prec = 160
	_, z, err := lfunction.New(f.Character(row), f.Roots[row]).Value(tb.Context(), new(big.Rat).SetFloat64(t), 70)
	if err != nil {
		tb.Fatal(err)
	}
	argument := bigball.Complex{Re: bigball.FromFloat(0.25+float64(f.Parity(row))/2, prec), Im: bigball.FromFloat(t/2, prec)}
	logSize := bigball.LogGamma(argument).Re.Add(bigball.Pi(prec).Mul(bigball.FromFloat(t/4, prec)))
	return z.Mul(logSize.Exp()).Mul(bigball.FromFloat(grid.Scale[f.Parity(row)], prec)).Ball()
}

// Value returns the place of one sample.
func Value(block *sample.Block, row, j int) *float64 {
	if block.ByStrip {
		return &block.Values[(j/sample.Strip*(len(block.Values)/block.Len)+row)*sample.Strip+j%sample.Strip]
	}
	return &block.Values[row*block.Len+j]
}

// Radius returns the radius that a block claims for one sample.
func Radius(block *sample.Block, row, j int) float64 {
	strip, peak := j/sample.Strip, 0.0
	for i := range sample.Strip {
		peak = max(peak, math.Abs(*Value(block, row, strip*sample.Strip+i)))
	}
	return block.Radius[strip] + block.Spill*peak
}

// Check fails the test unless some samples, spread over the rows and the
// ordinates, enclose their values. It returns the worst error and radius met.
func Check(tb testing.TB, f *family.Family, grid sample.Grid, block *sample.Block, samples int) (worstErr, worstRadius float64) {
	tb.Helper()
	for i := range samples {
		row, j := i*7%f.Rows, i*(block.Len-1)/(samples-1)
		t, radius := grid.At(block.First+int64(j)), Radius(block, row, j)
		err := Y(tb, f, grid, row, t).Shift(-*Value(block, row, j)).Mig()
		if !(err <= radius) {
			tb.Errorf("%d.%d at t = %v: the error %.3g is above the radius %.3g", f.Modulus, f.Labels[row], t, err, radius)
		}
		worstErr, worstRadius = max(worstErr, err), max(worstRadius, radius)
	}
	tb.Logf("error %.3g, radius %.3g", worstErr, worstRadius)
	return worstErr, worstRadius
}
