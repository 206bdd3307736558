package upsample

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/evaluate/sampletest"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/sample"
	"github.com/grh/grh/numerics/internal/theorem"
)

var widthFour = filters[4*16]

// A fixture is one strip of cells of a real character, with samples right to the last bit.
type fixture struct {
	family *family.Family
	block  *sample.Block
	*Scanner
}

func newFixture(t *testing.T, filter *Filter, modulus uint64, height, step float64) fixture {
	t.Helper()
	f := sampletest.Family(t, modulus, 0)
	grid := sampletest.Grid(f, height, step, 1)
	block := sampletest.Block(f, grid, height-grid.At(Margin), 2*Margin+sample.Strip)
	for j := range block.Values {
		y := sampletest.Y(t, f, grid, 0, grid.At(block.First+int64(j)))
		block.Values[j], block.Radius[j/sample.Strip] = y.Mid, max(block.Radius[j/sample.Strip], y.Rad)
	}
	options := Options{Filter: filter, Grid: grid, From: Endpoint{Cell: -1}, Upto: Endpoint{Cell: math.MaxInt64}}
	return fixture{f, block, NewScanner(options, nil, block)}
}

func mustSpan(s *Scanner, first, end int64) *Span {
	span, err := s.Span(first, end)
	if err != nil {
		panic(err)
	}
	return span
}

func (x fixture) span() *Span {
	first := x.block.First + Margin
	return mustSpan(x.Scanner, first, first+sample.Strip)
}

// check compares interpolated values with high precision, and returns the worst error.
func (x fixture) check(t *testing.T) float64 {
	t.Helper()
	span, worst := x.span(), 0.0
	_, peak := kernel.DotAndPeak(x.block.Values, x.block.Values)
	radius := span.radii[x.family.Parity(0)].value.at(peak)
	for i := range int64(sample.Strip) {
		place := Place{span.First + i, float64(i*5%16-8) / 8}
		at, _ := Ordinate(x.Grid, place.Cell, place.Z).Float64()
		worst = max(worst, sampletest.Y(t, x.family, x.Grid, 0, at).Shift(-x.Value(0, place)).Mig())
	}
	if t.Logf("error %.3g, radius %.3g", worst, radius); !(worst <= radius) || math.IsInf(radius, 0) {
		t.Errorf("the error %.3g is not within the radius %.3g", worst, radius)
	}
	return worst
}

func (x fixture) dominates(t *testing.T, least float64) {
	t.Helper()
	if err := x.check(t); err < least {
		t.Errorf("the term should dominate, but the error is only %.3g", err)
	}
}

func TestAliasing(t *testing.T) { newFixture(t, newFilter(4), 3, 500, 0.875).dominates(t, 1e-6) }
func TestPole(t *testing.T)     { newFixture(t, newFilter(4), 1, 0, 0.25).dominates(t, 1e-5) }

func TestTruncation(t *testing.T) {
	newFixture(t, newFilter(8), 3, 100, 0.25).dominates(t, 1e-7)
}

func TestRounding(t *testing.T) {
	x := newFixture(t, newFilter(3), 3, 100, 1.0/32)
	clear(x.block.Radius) // half a unit in the last place, which the rounding term hides
	x.dominates(t, 1e-16)
}

// The errors follow the signs of one midpoint's weights, so they add up in full.
func TestSampleRadius(t *testing.T) {
	const noise = 1e-5
	for _, spilled := range []bool{false, true} {
		x := newFixture(t, newFilter(4), 3, 100, 0.25)
		for k := range taps {
			x.block.Values[Margin+8-reach+1+k] += math.Copysign(noise, x.Filter.coefficients[k].Re[0])
		}
		if _, peak := kernel.DotAndPeak(x.block.Values, x.block.Values); spilled {
			x.block.Spill = 1.001 * noise / peak
		} else {
			x.block.Radius[2] = 1.001 * noise
		}
		x.dominates(t, 1.5*noise)
	}
}

func TestStepsMeetTheTolerance(t *testing.T) {
	for _, tolerance := range []Tolerance{Single, Coarse, Medium, Fine} {
		for _, c := range [][2]float64{{1, 1e10}, {3, 50}, {3, 3e7}, {1009, 60}, {399989, 294}, {1e9, 1e5}} {
			filter, grid := tolerance.Design(uint64(c[0]), c[1])
			for parity := range 2 {
				if r := filter.residual(grid, parity, c[1], c[1]+10); r.value > 5*float64(tolerance) {
					t.Errorf("width %v, %v: %+v", filter.width, c, r)
				}
			}
		}
	}
}

func TestWeights(t *testing.T) {
	checkWeights(t, newFilter(4), 1e-13)
	checkWeights(t, newFilter(0.75), 1e-9) // here the Chebyshev terms dominate
}

func checkWeights(t *testing.T, f *Filter, most float64) {
	t.Helper()
	const prec = 128
	for k := 1 - reach; k <= reach; k++ {
		polynomial, err, _ := f.weight(k)
		for _, z := range []float64{-0.999, -0.5, 0, 0.3, 0.9375} {
			distance := bigball.FromFloat(z, prec).Add(bigball.Int(int64(1-2*k), prec)).Mul(bigball.FromFloat(0.5, prec))
			angle := distance.Mul(bigball.Pi(prec))
			sin, _ := angle.SinCos()
			gap := distance.Div(bigball.FromFloat(f.width, prec)).Sqr().Mul(bigball.FromFloat(-0.5, prec)).Exp().Mul(sin).Div(angle)
			room, power := err, bigball.Int(1, prec)
			for _, c := range polynomial {
				gap, room = gap.Sub(power.Mul(bigball.FromFloat(c.Mid, prec))), room+c.Rad
				power = power.Mul(bigball.FromFloat(z, prec))
			}
			if got := gap.Ball().Mig(); got > room || room > most {
				t.Errorf("weight %d at %v: error %.3g, bound %.3g", k, z, got, room)
			}
		}
	}
}

func TestGuard(t *testing.T) {
	x := newFixture(t, newFilter(4.75), 3, 100, 0.5)
	if _, err := x.Scan(x.span(), 0, 1); err != nil {
		t.Fatal(err)
	}
	for j := Margin; j <= Margin+sample.Strip; j++ {
		saved := x.block.Values[j]
		x.block.Values[j] += 1e-5
		if _, err := x.Scan(x.span(), 0, 1); !errors.Is(err, ErrNotSmooth) {
			t.Errorf("with sample %d moved: %v", j, err)
		}
		x.block.Values[j] = saved
	}
}

// A sum of two waves has known zeros. Both ways through a segment must bracket
// each of them, and split them at the endpoints.
func TestScanCountsKnownZeros(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	f := &family.Family{Shape: family.Shape{Modulus: 1000003, Rows: 1}}
	grid := sampletest.Grid(f, 1000, 0.125, 1)
	for range 200 {
		var waves [2]struct{ rate, phase float64 }
		for i := range waves {
			waves[i].rate, waves[i].phase = 0.4+random.Float64(), random.Float64()
		}
		y := func(t float64) float64 {
			return math.Sin(math.Pi*(waves[0].rate*t+waves[0].phase)) * math.Sin(math.Pi*(waves[1].rate*t+waves[1].phase))
		}
		cells := sample.Strip * (1 + random.IntN(50))
		block := sampletest.Block(f, grid, 100, cells+2*Margin)
		for j := range block.Values {
			block.Values[j], block.Radius[j/sample.Strip] = y(grid.At(block.First+int64(j))), 1e-12
		}
		first := block.First + Margin
		lo, hi := grid.At(first), grid.At(first+int64(cells))
		from, upto := lo+(hi-lo)*random.Float64()/2, hi-(hi-lo)*random.Float64()/2

		var want theorem.Count
		for _, w := range waves {
			for n := math.Ceil(w.rate*lo + w.phase); (n-w.phase)/w.rate < hi; n++ {
				zero := (n - w.phase) / w.rate
				place := int64((zero - lo) / grid.Step * 2)
				want.Changes, want.Left, want.Right = want.Changes+1, want.Left+place, want.Right+place+1
				if zero <= from {
					want.Before++
				} else if zero <= upto {
					want.Counted++
				}
			}
		}
		for _, locate := range []bool{false, true} {
			s := NewScanner(Options{
				Filter: widthFour(), Grid: grid, Locate: locate,
				From: NewEndpoint(grid, new(big.Rat).SetFloat64(from)), Upto: NewEndpoint(grid, new(big.Rat).SetFloat64(upto)),
				Oracle: func(int, *big.Rat) (ball.Real, error) { return ball.Real{}, errors.New("no sign is hidden") },
			}, nil, block)
			if got, err := s.Scan(mustSpan(s, first, first+int64(cells)), 0, 0); err != nil || got != want || (locate && len(s.Roots) != int(want.Counted)) {
				t.Fatalf("%+v: %+v with %d roots, %v; want %+v", waves, got, len(s.Roots), err, want)
			}
			for _, root := range s.Roots {
				below, _ := Ordinate(grid, root.Lo.Cell, root.Lo.Z).Float64()
				above, _ := Ordinate(grid, root.Hi.Cell, root.Hi.Z).Float64()
				if y(below)*y(above) >= 0 || above-below > 1e-5 {
					t.Fatalf("%+v: no sign change within [%v, %v]", waves, below, above)
				}
			}
		}
	}
}
