package job

import (
	"context"
	"errors"
	"math/big"
	"testing"

	"github.com/grh/grh/numerics/internal/decimal"
	"github.com/grh/grh/numerics/internal/evaluate"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/locate"
	"github.com/grh/grh/numerics/internal/sample"
)

func sumsOf(c *Counter) (all []locate.Written) {
	for place := range c.job.rows {
		_, sums := c.Sums(place)
		all = append(all, sums)
	}
	return all
}

func written(t *testing.T, r Request, source evaluate.Source) []locate.Written {
	t.Helper()
	counter, _, err := drive(t, newJob(t, r, source))
	if err != nil {
		t.Fatal(err)
	}
	return sumsOf(counter)
}

func widened(radius float64) altered {
	return altered{samples: func(_ *family.Family, _ sample.Grid, b *sample.Block) { b.Spill += radius }}
}

func relativeWidth(x decimal.Interval) float64 {
	return float(new(big.Rat).Quo(new(big.Rat).Sub(rat(x.Upper), rat(x.Lower)), rat(x.Lower)))
}

// The radii leave some zeros deferred, then most, and then too vague to have a derivative.
func TestSumsMeetTheirToleranceWithAnyRadii(t *testing.T) {
	r := Request{Modulus: 5, From: rat("40"), Height: rat("70"), CothHeight: rat("70"), Task: Sums, Derivative: true, Digits: 15}
	want := written(t, r, evaluate.LFunctions{})
	r.Digits = 0
	for _, radius := range []float64{0, 5e-10, 2e-9, 1e-6, 3e-4} {
		for i, got := range written(t, r, widened(radius)) {
			for k, total := range got[locate.InvGamma:locate.MinDeriv] {
				if !total.Overlaps(want[i][locate.InvGamma+locate.Field(k)]) || relativeWidth(total) > 1e-7 {
					t.Errorf("with radius %g, sum %d of character %d is %v, not %v", radius, k, i, total, want[i][locate.InvGamma+locate.Field(k)])
				}
			}
			if w := want[i]; !got[locate.Lowest].Overlaps(w[locate.Lowest]) || !got[locate.MinDeriv].Overlaps(w[locate.MinDeriv]) || !got[locate.MinDerivAt].Overlaps(w[locate.MinDerivAt]) ||
				!got[locate.MaxDeriv].Overlaps(w[locate.MaxDeriv]) || !got[locate.MaxDerivAt].Overlaps(w[locate.MaxDerivAt]) || relativeWidth(got[locate.MinDeriv]) > 1e-5 {
				t.Errorf("with radius %g, character %d has %+v, not %+v", radius, i, got, w)
			}
		}
	}
}

func TestPlainSumsRefineAVagueOrdinate(t *testing.T) {
	r := Request{Modulus: 59, From: rat("14"), Height: rat("16"), Task: Sums}
	if got := written(t, r, withoutHighPrecision{vague})[7][locate.Lowest]; !encloses(got, decimal.Interval{Lower: "14.6368693622", Upper: "14.6368693624"}, 8) {
		t.Errorf("the lowest zero of 59.9 is in %v", got)
	}
}

// A counter that is stopped while it refines has claimed nothing of that stretch, and can go on.
func TestSumsNeverLagBehindTheClaim(t *testing.T) {
	r := Request{Modulus: 3, Height: rat("60"), CothHeight: rat("60"), Task: Sums, Derivative: true}
	j := newJob(t, r, widened(1e-6))
	stopped, stop := context.WithCancel(t.Context())
	stop()
	c, failures := j.NewCounter(), 0
	var previous *Block
	for index := range j.Blocks() {
		current, err := j.Evaluate(t.Context(), index)
		if err != nil {
			t.Fatal(err)
		}
		tally, err := j.Upsample(t.Context(), previous, current)
		if err != nil {
			t.Fatal(err)
		}
		if _, err = c.Add(stopped, tally); errors.Is(err, context.Canceled) {
			if failures++; c.Progress().zeros() != 0 {
				t.Errorf("%+v is claimed with the sums %+v", c.Progress(), sumsOf(c))
			}
			_, err = c.Add(t.Context(), tally)
		}
		if previous = current; err != nil {
			t.Fatal(err)
		}
	}
	if got, want := sumsOf(c)[0], written(t, r, widened(1e-6))[0]; failures == 0 || got != want {
		t.Errorf("after %d failures: %+v, not %+v", failures, got, want)
	}
}

// The odd characters share cells so wide that their coefficients overflow the usual headroom of a slope.
func TestDeferredZerosInWideCellsNeedNoSingleValues(t *testing.T) {
	r := Request{Modulus: 3001, Height: rat("150"), CothHeight: rat("150"), Task: Sums, Derivative: true}
	for i, got := range written(t, r, withoutHighPrecision{widened(0)}) {
		for k, total := range got[locate.InvGamma:locate.MinDeriv] {
			if relativeWidth(total) > 1e-7 {
				t.Errorf("sum %d of character %d is %v", k, i, total)
			}
		}
	}
}

// Plain sums take a wider grid there than those with residues.
func TestFarSumsAgreeAcrossGrids(t *testing.T) {
	r := Request{Modulus: 1, From: rat("100000000"), Height: rat("100001000"), Task: Sums}
	got := written(t, r, evaluate.LFunctions{})[0]
	r.Derivative, r.CothHeight = true, r.Height
	want := written(t, r, evaluate.LFunctions{})[0]
	for k, total := range got[locate.InvGamma:locate.InvDeriv] {
		if !total.Overlaps(want[locate.InvGamma+locate.Field(k)]) || relativeWidth(total) > 1e-12 {
			t.Errorf("sum %d is %v, not %v", k, total, want[locate.InvGamma+locate.Field(k)])
		}
	}
	if !encloses(got[locate.Lowest], want[locate.Lowest], 8) {
		t.Errorf("the lowest zero is in %v, not %v", got[locate.Lowest], want[locate.Lowest])
	}
}
