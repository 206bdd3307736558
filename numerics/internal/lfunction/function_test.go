package lfunction

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/bigball"
)

func function(q, n uint64) *Function { return New(character(q, n), 0) }

// Euler–Maclaurin summation does not use the functional equation, so its Z is real only if ε and ϑ are right.
func TestZHasTheModulusOfL(t *testing.T) {
	random := rand.New(rand.NewPCG(24, 4))
	for range 12 {
		chi, at := randomCharacter(random, 30), big.NewRat(random.Int64N(40000)-20000, 1000)
		l, z, err := New(chi, 0).Value(t.Context(), at, 80)
		if want := oracle(chi, Point{big.NewRat(1, 2), at}, 1, 90)[0]; err != nil || !l.Overlaps(want) || !z.Abs().Overlaps(want.Abs()) || !z.Within(80) {
			t.Errorf("%v at %v: got %v and %v (%v), want %v", chi, at, l.Ball(), z.Ball(), err, want.Ball())
		}
	}
}

// The first zero of ζ, from PARI/GP's lfunzeros, cut after 100 places.
const firstZero = "14.1347251417346937904572519835624702707842571156992431756855674601499634298092567649490103931715610127"

func TestEachPrecisionDecidesWhatTheLastCannot(t *testing.T) {
	for places, want := range map[int]uint{8: 53, 30: 128, 65: 256, 98: 512} {
		below := number(firstZero[:3+places])
		above := new(big.Rat).Add(below, number("0."+strings.Repeat("0", places-1)+"1"))
		for sign, at := range map[int]*big.Rat{-1: below, 1: above} {
			if z, bits, err := function(1, 1).Z(t.Context(), at); err != nil || bits != want || z.Sign() != sign {
				t.Errorf("%d places: %v at %d bits (%v), want the sign %d at %d bits", places, z, bits, err, sign, want)
			}
		}
	}
}

func TestASignMayStayUndecided(t *testing.T) {
	f := function(1, 1)
	lo, _, err := f.Narrow(t.Context(), number("14"), number("15"), number("1e-200"))
	if err != nil {
		t.Fatal(err)
	}
	if z, bits, err := f.Z(t.Context(), lo); err != nil || bits != 512 || z.Sign() != 0 || !(z.Rad < 1e-150) {
		t.Errorf("got %v at %d bits (%v)", z, bits, err)
	}
}

func TestNarrowKeepsTheZero(t *testing.T) {
	f, zero := function(1, 1), number(firstZero)
	for _, width := range []string{"20", "0.3", "1e-9", "1e-50"} {
		lo, hi, err := f.Narrow(t.Context(), number("1"), number("20"), number(width))
		if err != nil || lo.Cmp(zero) > 0 || hi.Cmp(zero) < 0 || difference(hi, lo).Cmp(number(width)) > 0 {
			t.Errorf("width %s: [%v, %v] (%v)", width, lo, hi, err)
		}
	}
	if _, _, err := f.Narrow(t.Context(), number("1"), number("14"), number("0.1")); !errors.Is(err, ErrInconsistent) {
		t.Errorf("an interval without a zero gives %v", err)
	}
	for _, c := range [][3]string{{"14", "14", "0"}, {"15", "14", "0.1"}} {
		if _, _, err := f.Narrow(t.Context(), number(c[0]), number(c[1]), number(c[2])); err == nil {
			t.Errorf("the ends and the width %v are accepted", c)
		}
	}
	vague := func(*big.Rat, uint) (bigball.Real, error) { return bigball.Real{}.Widen(1), nil }
	if _, _, err := narrow(number("0"), number("1"), number("0.1"), 9, vague); err == nil || !strings.Contains(err.Error(), "undecided") {
		t.Errorf("a hidden sign gives %v", err)
	}
}

// A zero of order nine defeats interpolation, so bisection has to finish.
func TestNarrowSurvivesPoorPredictions(t *testing.T) {
	zero, calls := big.NewRat(1, 3), 0
	lo, hi, err := narrow(number("0"), number("1"), number("1e-9"), 30, func(at *big.Rat, _ uint) (bigball.Real, error) {
		calls++
		x := bigball.FromRat(difference(at, zero), 64)
		return x.Sqr().Sqr().Sqr().Mul(x), nil
	})
	if err != nil || lo.Cmp(zero) > 0 || hi.Cmp(zero) < 0 || difference(hi, lo).Cmp(number("1e-9")) > 0 || calls > 150 {
		t.Errorf("[%v, %v] after %d values (%v)", lo, hi, calls, err)
	}
}

func TestStraddleNeedsFewValues(t *testing.T) {
	// A zero at the very end, or outside, is left to narrow.
	for place, want := range map[string]struct {
		calls int
		found bool
	}{"0.5004": {2, true}, "0.3": {4, true}, "0.0001": {2, false}, "1.2": {2, false}} {
		zero, calls := number(place), 0
		lo, hi, err := straddle(number("0"), number("1"), number("0.001"), 10, func(at *big.Rat, _ uint) (bigball.Real, error) {
			calls++
			return bigball.FromRat(difference(at, zero), 64), nil
		})
		if err != nil || calls != want.calls || (lo != nil) != want.found || want.found && (lo.Cmp(zero) > 0 || hi.Cmp(zero) < 0) {
			t.Errorf("zero at %s: [%v, %v] after %d values (%v)", place, lo, hi, calls, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	for _, c := range []struct {
		ctx  context.Context
		f    *Function
		at   string
		want error
	}{
		{t.Context(), function(1, 1), "1e17", ErrTooCostly},
		{t.Context(), function(999999937, 2), "1e11", ErrTooCostly},
		{stopped, function(5, 4), "10", context.Canceled},
		{stopped, function(399989, 2), "250", context.Canceled},
	} {
		_, _, valueErr := c.f.Value(c.ctx, number(c.at), 100)
		if z, _, err := c.f.Z(c.ctx, number(c.at)); !errors.Is(err, c.want) || !errors.Is(valueErr, c.want) || z.IsFinite() {
			t.Errorf("%s at %s gives %v and %v", c.f.label(), c.at, err, valueErr)
		}
	}
	if _, err := Value(t.Context(), character(1, 1), point("1", "0"), 2, 40); !errors.Is(err, ErrPole) {
		t.Errorf("ζ(1) gives %v", err)
	}
	imprimitive := function(6, 5)
	_, _, err := imprimitive.Z(t.Context(), number("1"))
	if _, rootErr := RootFactor(t.Context(), imprimitive.chi); err == nil || rootErr == nil {
		t.Error("an imprimitive character is accepted")
	}
}

func TestConcurrentUse(t *testing.T) {
	shared := function(1009, 11)
	var group sync.WaitGroup
	for _, at := range []string{"0", "30", "-500", "2000"} {
		group.Go(func() {
			got, _, err := shared.Z(t.Context(), number(at))
			if want, _, _ := function(1009, 11).Z(t.Context(), number(at)); err != nil || got != want {
				t.Errorf("at %s: got %v, want %v (%v)", at, got, want, err)
			}
		})
	}
	group.Wait()
}
