package central

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/dirichlet"
)

// One term at a time, so nothing cancels. The worst positions are just short of
// the end of a bucket, where aliasing and truncation add up.
func TestGrid(t *testing.T) {
	const parts = 1 << 10 // of a cell
	for i, length := range gridLengths {
		g, period := grids[i](), uint64(length*parts)
		points, scratch := kernel.AllocVecs(length), kernel.AllocVecs(g.plan.ScratchLen())
		term := []kernel.Vec{{Re: [kernel.Lanes]float64{1}}}
		for _, phase := range []uint64{0, 7*parts/2 - 1, 7 * parts / 2, 15*parts/2 - 1, period/2 + 77, period - 9*parts/2, period - 1} {
			s := newSpreader(length, []uint64{phase}, period, make([]float64, footprintLen))
			s.apply(points, term)
			g.plan.Transform(points, scratch)
			bound := g.relativeError(s.rounding)
			for _, o := range g.outputs {
				turns := float64(int64(o.frequency)*int64(phase)%int64(period)) / float64(period)
				got := complex(points[o.at].Re[0], points[o.at].Im[0]) * complex(g.gain(o).Mid, 0)
				if d := cmplx.Abs(got - cmplx.Rect(1, 2*math.Pi*turns)); d > bound || bound > 1e-8 {
					t.Fatalf("length %d, phase %d, frequency %d: error %g, bound %g", length, phase, o.frequency, d, bound)
				}
			}
		}
		if len(g.outputs) != frequenciesPerBlock(length) {
			t.Errorf("length %d has %d outputs", length, len(g.outputs))
		}
	}
}

func TestFootprintRounding(t *testing.T) {
	const length, period = 64, 1009
	for phase := int64(0); phase < period; phase += 37 {
		s := newSpreader(length, []uint64{uint64(phase)}, period, make([]float64, footprintLen))
		centre := tileLen * int64((float64(length*phase)/period+4.5)/tileLen)
		for point := centre - footprintLen/2; point < centre+footprintLen/2; point++ {
			want := exactRatio(point*period-length*phase, period).Sqr().Div(exact(-spread)).Exp()
			if got := s.matrix[point&(footprintLen-1)]; !want.WidenBy(want.Scale(s.rounding)).Overlaps(exact(got)) {
				t.Fatalf("phase %d, point %d: got %g, want %v", phase, point, got, want.Ball())
			}
		}
	}
}

// checkSweep compares one output in every so many with the direct sums, and
// demands that every conjugate pair is reached.
func checkSweep(t *testing.T, s *series, every int) {
	t.Helper()
	q, w := s.modulus, newSweep(s)
	group, seen, count := dirichlet.NewGroup(q), make([]bool, q), 0
	err := w.run(t.Context(), func(b *block) {
		for _, o := range w.grid.outputs {
			for l := range together {
				exponents := w.rows.at(b.row[l], b.centre[l]+int(o.frequency))
				seen[group.Unit(exponents)] = true
				if count++; count%every != 0 {
					continue
				}
				sum, theta := w.sums(o, l)
				if wantSum, wantTheta := s.sums(exponents); !sum.Overlaps(wantSum) || !theta.Overlaps(wantTheta) {
					t.Fatalf("modulus %d, %v: got %v and %v, want %v and %v", q, exponents, sum, theta, wantSum, wantTheta)
				}
			}
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	inverses := group.Inverses()
	for label, kind := range group.Kinds() {
		if kind != dirichlet.Imprimitive && !seen[label] && !seen[inverses[label]] {
			t.Fatalf("the pair of %d.%d is left out", q, label)
		}
	}
}

func TestSweepCoversEveryPair(t *testing.T) {
	for q := uint64(3); q < 1000; q++ {
		if q%4 != 2 {
			checkSweep(t, newSeries(dirichlet.NewGroup(q), directCut), 13)
		}
	}
	for _, q := range []uint64{65520, 1 << 16, 59049, 101 * 101, 40487 * 3, 211 * 421, 300_007} {
		checkSweep(t, newSeries(dirichlet.NewGroup(q), directCut), 101)
	}
}

func TestSweepError(t *testing.T) { checkSweep(t, heavySeries(1009), 1) }

// The true S and θ lie anywhere within their errors, and are at right angles
// but for an |L(1/2)| of least at most. No such character may be dropped.
func TestBar(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	point := func(radius float64) complex128 { return cmplx.Rect(radius, 2*math.Pi*random.Float64()) }
	for name, c := range map[string]struct {
		least float64
		err   pair
	}{"least": {least: 1e-3}, "sum": {err: pair{sum: 1e-3}}, "theta": {err: pair{theta: 1e-3}}, "rounding": {}} {
		for range 1000 {
			theta := point(1)
			sum := theta * complex(0.49*c.least, 1)
			sum, theta = sum+point(0.99*c.err.sum), theta+point(0.99*c.err.theta)
			if name == "rounding" {
				// Exactly at right angles. Only a fused product can differ from 0.
				sum = complex(-imag(theta), real(theta))
			}
			var v kernel.Vec
			v.Re[0], v.Im[0], v.Re[together], v.Im[together] = real(sum), imag(sum), real(theta), imag(theta)
			if threshold := thresholdFor(c.least, pair{cmplx.Abs(sum), cmplx.Abs(theta)}, c.err); isClear(&v, 0, 1, threshold*threshold) {
				t.Fatalf("%s: S = %v and θ = %v are dropped", name, sum, theta)
			}
		}
	}
}
