package central

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/dirichlet"
)

// vanishing returns a series with S = 2^40·(1 + 2χ(2)) and θ = 2^40. Its
// "L(1/2)" is exactly 0, though S is not, where χ(2) has order 3. Those labels
// come with it.
func vanishing(t *testing.T, q uint64) (s *series, zeros []uint64) {
	t.Helper()
	const heavy = 1 << 40
	s = newSeries(dirichlet.NewGroup(q), directCut)
	clear(s.weights)
	s.weights[0], s.weights[1], s.norm = [2]pair{{heavy, heavy}, {heavy, heavy}}, [2]pair{{sum: 2 * heavy}, {sum: 2 * heavy}}, pair{3 * heavy, heavy}
	for label, kind := range dirichlet.NewGroup(q).Kinds() {
		if chi, err := dirichlet.NewCharacter(q, uint64(label)); err == nil && kind != dirichlet.Imprimitive {
			if k := uint64(chi.Exponents(2)[2]); k != 0 && 3*k%chi.Order() == 0 {
				zeros = append(zeros, uint64(label))
			}
		}
	}
	if len(zeros) < 2 {
		t.Fatalf("nothing vanishes mod %d", q)
	}
	return s, zeros
}

func TestTrueZerosAreUnresolved(t *testing.T) {
	for _, q := range []uint64{13, 73, 7 * 31, 1009} {
		s, zeros := vanishing(t, q)
		got, err := least(t.Context(), dirichlet.NewGroup(q), s, func(_ context.Context, _, label uint64, bits uint) (bigball.Real, error) {
			if !slices.Contains(zeros, label) {
				t.Errorf("%d.%d is far from 0, and was kept", q, label)
			}
			return exact(0).WidenBy(exact(1).Ldexp(-int(bits))), nil
		})
		if err != nil || !slices.Equal(got.Unresolved, zeros) || got.Size.Sign() != 0 {
			t.Errorf("modulus %d: %v are 0, but got %+v, %v", q, zeros, got, err)
		}
	}
}

// The first zero lowers the threshold only to its own error, which would shelter the
// others from a sieve that forgot theirs. Here the threshold is at 0 from the start.
func TestSieveKeepsTrueZeros(t *testing.T) {
	const q = 4681
	s, zeros := vanishing(t, q)
	sieve, group := newSieve(newSweep(s)), dirichlet.NewGroup(q)
	sieve.lower(0)
	if err := sieve.run(t.Context(), sieve.visit); err != nil {
		t.Fatal(err)
	}
	var kept []uint64
	for _, x := range sieve.candidates {
		kept = append(kept, group.Unit(x.exponents))
	}
	if kept = withConjugates(kept, q); !slices.Equal(kept, zeros) {
		t.Errorf("%d characters are 0, and %d were kept", len(zeros), len(kept))
	}
}

// One result at a time is as large as it can be, and nearly as far from a true
// value of |L(1/2)| = least as its error allows.
func TestSieveAtItsLimits(t *testing.T) {
	for name, c := range map[string]struct {
		least float64
		err   pair
	}{"least": {least: 1e-3}, "sum": {err: pair{sum: 1e-3}}, "theta": {err: pair{theta: 1e-3}}} {
		w := newSweep(newSeries(dirichlet.NewGroup(1009), directCut))
		w.series.norm, w.err = pair{3, 5}, c.err
		for i, o := range w.grid.outputs {
			// Every other result is clear of any threshold.
			for at := range w.points {
				w.points[at].Re = [8]float64{1e3, 1e3, 1e3, 1e3, 1e3, 1e3, 1e3, 1e3}
			}
			turn := cmplx.Rect(1/w.grid.gain(o).Mid, float64(i%4)*math.Pi/2+float64(i/16%2)*math.Pi/4)
			sum, theta := turn*complex(0.99*(c.least/2+c.err.sum), 3), turn*complex(5, 0.99*c.err.theta)
			v, l := &w.points[o.at], i/4%together
			v.Re[l], v.Im[l], v.Re[together+l], v.Im[together+l] = real(sum), imag(sum), real(theta), imag(theta)

			sieve, last, centre := newSieve(w), w.rows.count()-1, w.grid.length // an odd row, so primitive
			sieve.lower(c.least)
			sieve.visit(&block{row: [together]int{last, last, last, last}, centre: [together]int{centre, centre, centre, centre}})
			if len(sieve.candidates) != 1 {
				t.Fatalf("%s: %d candidates at frequency %d", name, len(sieve.candidates), o.frequency)
			}
		}
	}
}

// A candidate goes only when all of its ball is above the least upper bound.
func TestSieveComparesWholeBalls(t *testing.T) {
	w := newSweep(newSeries(dirichlet.NewGroup(1009), directCut))
	w.err = pair{sum: 1e-3}
	sieve, o := newSieve(w), w.grid.outputs[0]
	sieve.candidates = []candidate{{size: ball.Hull(1.001, 9)}, {size: ball.Hull(1.01, 9)}}
	v := &w.points[o.at]
	v.Re[0], v.Im[0], v.Re[together], v.Im[together] = 0.5/w.grid.gain(o).Mid, 0, 1, 0 // |L(1/2)| = 1 ± 0.002
	sieve.examine(&block{row: [together]int{w.rows.count() - 1}, centre: [together]int{w.grid.length}}, o, 0)
	if len(sieve.candidates) != 2 || sieve.least < 1.002 {
		t.Errorf("%d candidates are left under %v", len(sieve.candidates), sieve.least)
	}
}

func TestFaultsInTheSweepAreNoticed(t *testing.T) {
	for name, spoil := range map[string]func(*sweep){
		"a weight of S": func(w *sweep) { w.weights[3][0].sum++; w.weights[3][1].sum++ },
		"a weight of θ": func(w *sweep) { w.weights[3][0].theta++; w.weights[3][1].theta++ },
		"a footprint":   func(w *sweep) { w.spreader.matrix[0] += 1e-3 },
		"the advance":   func(w *sweep) { w.advance[0] *= complex(1, 1e-3) },
	} {
		w := newSweep(newSeries(dirichlet.NewGroup(100_003), directCut))
		w.layout.blocks = max(w.layout.blocks, 2)
		if spoil(w); !errors.Is(w.run(t.Context(), func(*block) {}), ErrInconsistent) {
			t.Errorf("a fault in %s went unnoticed", name)
		}
	}
}

// A fault in one long line must show, though the later batches are sound.
func TestEveryLongLineIsChecked(t *testing.T) {
	for l := range together {
		w, first := newSweep(newSeries(dirichlet.NewGroup(211*421), directCut)), true
		w.layout.blocks = together * blocksPerCheck
		err := w.run(t.Context(), func(*block) {
			if first {
				w.terms[0].Re[l]++
			}
			first = false
		})
		if !errors.Is(err, ErrInconsistent) {
			t.Errorf("line %d: got %v", l, err)
		}
	}
}
