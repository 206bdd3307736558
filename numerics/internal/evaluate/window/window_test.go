package window

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/evaluate/sampletest"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/sample"
)

func TestChosenDesignsMeetTheirTolerance(t *testing.T) {
	for _, c := range []struct {
		modulus, label uint64
		height         float64
		length         int
	}{{1, 0, 5000, 1040}, {3, 0, 200, 64}, {5, 0, 3000, 2064}, {5, 2, 1e5, 80}, {5, 2, 2e8, 16}, {101, 0, 150, 144}, {1009, 11, 90, 16}} {
		f := sampletest.Family(t, c.modulus, c.label)
		grid := sampletest.Grid(f, c.height, 0.25, 1e-9)
		block := sampletest.Block(f, grid, c.height, c.length)
		if err := New(f, grid).Fill(t.Context(), block, new(sample.Scratch)); err != nil {
			t.Fatal(err)
		}
		if _, radius := sampletest.Check(t, f, grid, block, 5); radius > 4*grid.Tolerance {
			t.Errorf("%+v: the radius is %.3g", c, radius)
		}
	}
}

func measure(t *testing.T, f *family.Family, height float64, d Formula) (err, radius float64) {
	t.Helper()
	grid := sampletest.Grid(f, height, 0.125, 1e-9)
	block := sampletest.Block(f, grid, height, 2*sample.Strip)
	if err := New(f, grid).fill(t.Context(), block, new(sample.Scratch), d); err != nil {
		t.Fatal(err)
	}
	return sampletest.Check(t, f, grid, block, 8)
}

// At 5.2 and t = 1000, the n-th term has frequency log(28.2/n). In this design
// every term of the formula's error is below 1e-20.
var ample = Formula{Stride: 2, Reach: 176, Length: 400, Width: 4, Cutoff: 6, Shift: 42}

func TestEachTerm(t *testing.T) {
	f := sampletest.Family(t, 5, 2)
	for name, spoil := range map[string]func(*Formula){
		"omitted terms":    func(d *Formula) { d.Length = 75; d.Shift = 30 },
		"high frequencies": func(d *Formula) { d.Cutoff = 4.3; d.Shift = 26 },
		"aliasing":         func(d *Formula) { d.Stride, d.Reach, d.Cutoff = 4, 88, 9.1 },
		"truncation":       func(d *Formula) { d.Reach = 64 },
	} {
		t.Run(name, func(t *testing.T) {
			d := ample
			spoil(&d)
			if err, radius := measure(t, f, 1000, d); err < 1e-10 || math.IsInf(radius, 0) {
				t.Errorf("this term should dominate: error %.3g, radius %.3g", err, radius)
			}
		})
	}
}

func TestRounding(t *testing.T) {
	for _, length := range []int{400, 150} { // as a matrix product, and directly
		d := ample
		if d.Length = length; length < 400 {
			d.Width, d.Reach, d.Shift = 7, 300, 80
		}
		f := sampletest.Family(t, 5, 0)
		if err, radius := measure(t, f, 1000, d); err == 0 || radius > 1e-10 || d.asProduct(f.Shape) != (length == 400) {
			t.Errorf("rounding should dominate: error %.3g, radius %.3g", err, radius)
		}
	}
}

func TestErrorInTheRootNumber(t *testing.T) {
	f := sampletest.Family(t, 5, 4)
	f.Roots[0], f.RootError = complex(1, 1e-7), 1e-7
	if err, _ := measure(t, f, 1000, ample); err < 1e-8 {
		t.Errorf("the error in ε should dominate, but the error is %.3g", err)
	}
}

func TestFailedHypothesisGivesNoBound(t *testing.T) {
	grid := sampletest.Grid(sampletest.Family(t, 5, 2), 1000, 0.125, 1e-9)
	for name, spoil := range map[string]func(*Formula){
		"Ω above 2π/Δ": func(d *Formula) { d.Cutoff = 26 },
		"Ω below 0":    func(d *Formula) { d.Cutoff = -1 },
		"σ = 1/2":      func(d *Formula) { d.Shift = 0.5 },
		"no terms":     func(d *Formula) { d.Length = 0 },
		"no reach":     func(d *Formula) { d.Reach = 0 },
		"h below 0":    func(d *Formula) { d.Width = -4 },
	} {
		d := ample
		if spoil(&d); !math.IsInf(d.formulaError(grid, 1, 1000, 1001), 1) {
			t.Errorf("%s: got a bound", name)
		}
	}
	if inexact := (sample.Grid{Envelope: grid.Envelope, Step: 0.1}); !math.IsInf(ample.formulaError(inexact, 1, 1000, 1001), 1) {
		t.Error("offsets that are no doubles have a bound")
	}
	for _, r := range [][2]float64{{30, 31}, {-1000, -999}, {1001, 1000}} {
		if bound := ample.formulaError(grid, 1, r[0], r[1]); !math.IsInf(bound, 1) {
			t.Errorf("from %g to %g: got the bound %v", r[0], r[1], bound)
		}
	}
}

func TestWrongRootNumberIsRefused(t *testing.T) {
	f := sampletest.Family(t, 7, 0)
	f.Roots[f.Rows-1] *= complex(0.6, 0.8)
	grid := sampletest.Grid(f, 300, 0.25, 1e-9)
	if err := New(f, grid).Fill(t.Context(), sampletest.Block(f, grid, 300, 64), new(sample.Scratch)); !errors.Is(err, sample.ErrNotReal) {
		t.Errorf("got %v", err)
	}
}

func TestNoBlockTooNearTheAxis(t *testing.T) {
	f := sampletest.Family(t, 5, 2)
	grid := sampletest.Grid(f, 1, 0.125, 1e-9)
	if err := New(f, grid).Fill(t.Context(), sampletest.Block(f, grid, 0, 64), new(sample.Scratch)); err == nil || !strings.Contains(err.Error(), "cannot serve") {
		t.Errorf("got %v", err)
	}
}

// Such a bin would keep what its memory held before.
func TestEveryBinOfAProductNeedsATerm(t *testing.T) {
	defer func() {
		if refusal := fmt.Sprint(recover()); !strings.HasPrefix(refusal, "window: ") {
			t.Errorf("got %s", refusal)
		}
	}()
	_ = newProduct(kernel.AllocVecs(2*productVectors), 2, sample.Grid{Step: 1}, 0, 1, new(sample.Scratch)).add(t.Context(), []kernel.Wave{{}})
}
