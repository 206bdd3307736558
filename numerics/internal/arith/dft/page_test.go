package dft

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/arith/pagetest"
)

// The functions here evaluate the tables of docs/proof/dft.md apart from the code.

const pageRootError = 6.6 * pagetest.U

func pageCompose(a, b rounding) rounding {
	return rounding{pagetest.Compound(a.peak, b.peak), pagetest.Compound(a.norm, b.norm)}
}

func pageButterfly(radix int) rounding {
	for _, factors := range [][2]int{{2, 2}, {2, 3}, {2, 4}, {3, 3}, {2, 5}, {3, 4}, {2, 7}, {3, 5}, {4, 4}} {
		if factors[0]*factors[1] == radix {
			r := pageCompose(pageButterfly(factors[0]), pageButterfly(factors[1]))
			if radix == 8 || radix == 9 || radix == 16 {
				r = pageCompose(r, rounding{pagetest.Roundings(3), pagetest.Roundings(3)})
			}
			return r
		}
	}
	rootErr := pagetest.U
	switch {
	case radix == 2:
		return rounding{pagetest.U, pagetest.U}
	case radix > 13:
		rootErr = pageRootError
	}
	peak := math.Sqrt2 * pagetest.Compound(pagetest.Roundings((radix+3)/2), rootErr)
	return rounding{peak, math.Sqrt(float64(radix)) * peak}
}

// pageStages takes from the code only which stages there are.
func pageStages(stages cascade) (total rounding) {
	for _, s := range stages {
		r := pageButterfly(s.Radix)
		if s.rader != nil {
			inner := pageStages(s.rader.stages)
			r.peak = pagetest.Compound(2.25*pagetest.U, inner.norm, pagetest.U, inner.norm, kernel.MulError, inner.peak,
				pagetest.Roundings(s.rader.stages[len(s.rader.stages)-1].Radix+2))
			if s.rader.padded {
				r.peak *= math.Sqrt2
			}
		}
		if total = pageCompose(total, r); s.twiddles != nil {
			twiddle := pagetest.Compound(pageRootError, kernel.MulError)
			total = pageCompose(total, rounding{twiddle, twiddle})
		}
	}
	return total
}

func TestErrorFollowsThePage(t *testing.T) {
	for _, n := range []int{2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 19, 23, 47, 107, 256, 257, 289, 360, 719} {
		p := NewPlan([]int{n})
		pagetest.Agree(t, fmt.Sprint("the error of length ", n), p.Error(3), pageStages(p.stages).peak*math.Sqrt(float64(n))*3)
	}
	for _, n := range []int{2, 96, 640} {
		p := NewOrdered(n)
		want := pageStages(p.stages)
		pagetest.Agree(t, "peak", p.Peak, want.peak)
		pagetest.Agree(t, "norm", p.Norm, want.norm)
		pagetest.Agree(t, "the error", p.Error(3), want.peak*math.Sqrt(float64(n))*3)
	}
	p := NewPlan([]int{4})
	pagetest.Agree(t, "the term for underflow", p.Error(0), 0x1p-900)
	if math.IsInf(p.Error(0x1p900), 1) || !math.IsInf(p.Error(0x1.01p900), 1) || !math.IsInf(p.Error(-1), 1) {
		t.Error("the norms with a bound are not those from 0 to 2^900")
	}
}

func TestImproperSizesAreRefused(t *testing.T) {
	p := NewPlan([]int{257})
	for name, call := range map[string]func(){
		"an order of 0":      func() { checkOrders([]int{4, 0}) },
		"a negative order":   func() { checkOrders([]int{-4}) },
		"too great a length": func() { checkOrders([]int{1 << 20, 1 << 11}) },
		"short data":         func() { p.Transform(kernel.AllocVecs(300)[:256], kernel.AllocVecs(p.ScratchLen())) },
		"short scratch":      func() { p.Transform(kernel.AllocVecs(257), kernel.AllocVecs(p.ScratchLen())[:p.ScratchLen()-1]) },
		"no ordered length":  func() { NewOrdered(34) },
		"a root of order 0":  func() { Root(0, 0) },
		"an inexact order":   func() { Root(1, 1<<53+1) },
		"roots of order 0":   func() { Roots(nil, 0) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if refusal := fmt.Sprint(recover()); !strings.HasPrefix(refusal, "dft: ") {
					t.Errorf("got %s", refusal)
				}
			}()
			call()
		})
	}
}

func TestEveryRadixOfAnOrderedTransformIsUnrolled(t *testing.T) {
	defer func() {
		if refusal := fmt.Sprint(recover()); !strings.HasPrefix(refusal, "dft: ") {
			t.Errorf("got %s", refusal)
		}
	}()
	NewOrdered(8 * 17)
}
