package turing

import (
	"math"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/pagetest"
)

// θ is far closer to its main term than 1.28/t, so a comparison with it lets the two terms cover for each other.
func TestTheRadiusHoldsBothTermsInFull(t *testing.T) {
	for _, c := range []struct {
		modulus uint64
		t0, t1  float64
	}{{3, 51, 53}, {5, 60, 80}, {399989, 294, 303}, {1, 600, 640}, {7, 1e6, 1e6 + 20}} {
		integral := 1.8397 + 0.1242*math.Log(float64(c.modulus)*c.t1/(2*math.Pi))
		if c.modulus == 1 {
			integral = 2.067 + 0.059*math.Log(c.t1)
		}
		_, got := Mean(c.modulus, 0, 0.5, int64(2*c.t0), int64(2*c.t1))
		if want := integral/(c.t1-c.t0) + 1.28/(math.Pi*c.t0); got.Rad < want*(1-1e-14) {
			t.Errorf("%+v: the radius is %v, below %v", c, got.Rad, want)
		}
	}
}

func TestTheRadiusFollowsThePage(t *testing.T) {
	const t0, t1 = 600, 600.5
	for modulus, integral := range map[uint64]float64{1: 2.067 + 0.059*math.Log(t1), 7: 1.8397 + 0.1242*math.Log(7*t1/(2*math.Pi))} {
		_, got := Mean(modulus, 0, 0.5, 2*t0, 2*t1)
		pagetest.Agree(t, "the radius", got.Rad, integral/(t1-t0)+1.28/(math.Pi*t0)+0.25/(96*math.Pi)*(1/float64(t0)-1/t1))
	}
}

func TestNoMeanOfAnImproperStretch(t *testing.T) {
	for name, c := range map[string]struct {
		step       float64
		first, end int64
	}{"a negative step": {-1, -200, -100}, "reversed": {1, 200, 100}, "cells that are no doubles": {0x1p-10, 1 << 52, 1<<52 + 1<<20}} {
		if _, rest := Mean(5, 0, c.step, c.first, c.end); rest.IsFinite() {
			t.Errorf("%s: %v", name, rest)
		}
	}
}
