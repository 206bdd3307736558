package refine

import (
	"math"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/fixed"
	"github.com/grh/grh/numerics/internal/arith/pagetest"
	"github.com/grh/grh/numerics/internal/dirichlet"
)

// In each case one hypothesis of docs/proof/refine.md fails, and no other.
func TestEachHypothesisOfTheWindow(t *testing.T) {
	for name, spoil := range map[string]func(*windowDesign){
		"":               func(*windowDesign) {},
		"h > 0":          func(d *windowDesign) { d.width = 0 },
		"M ≥ 1":          func(d *windowDesign) { d.terms = 0 },
		"Ω ≥ 1":          func(d *windowDesign) { d.cutoff = 0.9 },
		"Δ > 0":          func(d *windowDesign) { d.step = 0 },
		"Δ divides":      func(d *windowDesign) { d.pitch++ },
		"K ≥ 1":          func(d *windowDesign) { d.reach = 0 },
		"τ ≥ 1":          func(d *windowDesign) { d.shift, d.down = 0, 0.9 },
		"σ > 0 to split": func(d *windowDesign) { d.shift, d.factored = 0, true },
		"lo ≥ 0":         func(d *windowDesign) { d.lo = -1 },
		"lo ≤ hi":        func(d *windowDesign) { d.lo = d.hi + 1 },
		"σ ≥ 1":          func(d *windowDesign) { d.shift = 0.5 },
		"σ is exact":     func(d *windowDesign) { d.shift += tick / 2 },
		"r ≤ 16":         func(d *windowDesign) { d.radius, d.cutoff = 5, 1 },
		"ρ ≤ 32":         func(d *windowDesign) { d.radius = 4 },
		"(τ−σ)P ≥ τΩ":    func(d *windowDesign) { d.down = 2.25 },
	} {
		d := new(windowDesign)
		d.width, d.terms, d.cutoff, d.step, d.pitch, d.reach, d.shift, d.down, d.hi = 2, 9, 3, 1<<tickBits/4, 1<<tickBits, 5, 2, 2.3, 10
		if spoil(d); d.meetsHypotheses() != (name == "") {
			t.Errorf("without %q: %t", name, d.meetsHypotheses())
		}
	}
}

func TestEachHypothesisOfTheThetaSeries(t *testing.T) {
	sound := thetaFor(task{5, 0, 1, 0, 30, 70, workspace})
	omitted := func(d *thetaDesign) bool { return d.omitted().IsFinite() }
	aliasing := func(d *thetaDesign) bool { above, below := d.aliasing(); return above.IsFinite() || below.IsFinite() }
	whole := func(d *thetaDesign) bool { return d.fixedError() <= math.MaxFloat64 }
	for name, c := range map[string]struct {
		spoil func(*thetaDesign)
		holds func(*thetaDesign) bool
	}{
		"κ > 0":         {func(d *thetaDesign) { d.tilt = -2 }, omitted},
		"κ < π/4":       {func(d *thetaDesign) { d.tilt = 0.79 }, omitted},
		"Δx > 0":        {func(d *thetaDesign) { d.spacing = 0 }, omitted},
		"E ≥ p":         {func(d *thetaDesign) { d.cut = 0.7 }, omitted},
		"a series":      {func(d *thetaDesign) { d.lengths = nil }, omitted},
		"a whole one":   {func(d *thetaDesign) { d.lengths = []int{maxTerms} }, omitted},
		"κ₁ > 0":        {func(d *thetaDesign) { d.slack = -2 }, aliasing},
		"κ₁ < κ":        {func(d *thetaDesign) { d.slack = 1.01 * d.tilt }, aliasing},
		"r ≤ 16":        {func(d *thetaDesign) { d.radius = 5 }, aliasing},
		"all the waves": {func(d *thetaDesign) { d.lengths, d.radius = make([]int, 2*maxPoints), -30 }, whole},
	} {
		d := *sound
		if c.spoil(&d); !c.holds(sound) || c.holds(&d) {
			t.Errorf("without %q there is a bound", name)
		}
	}
}

func TestUnitsNeverUnderflow(t *testing.T) {
	pagetest.Agree(t, "a number in units", inUnits(ball.Exact(3), -2), 4*math.Exp(3))
	pagetest.Agree(t, "a tiny one", inUnits(ball.Exact(-5000), 0), math.Exp(-600))
}

// The function is ξ − root. A bracket is used only within the cell, and a cell only within the design.
func TestABracketMustLieWithinItsDesign(t *testing.T) {
	for name, c := range map[string]struct {
		centre, lo, root float64
		serves           bool
	}{
		"inside": {20, 10, 0.97, true}, "near the end of the cell": {20, 10, 0.98, false}, "near its start": {20, 10, -0.98, false},
		"a low cell": {9, 10, 0, false}, "a high cell": {31, 10, 0, false}, "a cell below 0": {-1, 0, 0, false}, "a cell at 0": {0, 0, 0.5, true},
	} {
		b := &narrower{space: new(Refiner), place: fixed.New(6, 80)}
		b.lo, b.hi, b.radius, b.bits = c.lo, 30, 1, 30
		b.zero = Zero{narrower: b, xi: b.place.Ball(), offset: b.place.Ball()}
		var (
			left, right fixed.Matrix
			product     fixed.Product
		)
		x := b.place.Ball()
		left.Reset(2, 3, 1)
		b.place.Set(x, 1)
		left.Put(0, 1, b.place, x)
		right.Reset(fixed.Panel, 3, 1)
		right.Clear()
		b.place.Set(x, complex(-c.root, 1))
		right.Put(0, 1, b.place, x)
		product.Reset(1, 1, 3, 2)
		product.Add(&left, 0, 1, &right, 1)
		b.space.polynomial.Load(&product, 0, []int{0, 1}, -60, 4, 0)
		bracket := Bracket{Whole: int64(c.centre) - 3, Offset: ball.Real{Mid: 3 + 2*c.root + 9e-4, Rad: 1e-3}}
		zero, err := b.narrowOne(bracket, int64(c.centre)<<tickBits)
		if err != nil || (zero != nil) != c.serves || c.serves && !zero.Ordinate().Overlaps(bigball.FromFloat(c.centre, 128).Shift(2*c.root)) {
			t.Errorf("%s: %v, %v", name, zero, err)
		}
	}
}

func TestEveryRowMustBeInOrder(t *testing.T) {
	chi := must(dirichlet.NewCharacter(5, 4))
	for _, brackets := range [][]Bracket{{{Whole: 9}, {Whole: 6}}, {{Offset: ball.Real{Mid: math.NaN()}}, {Whole: 6}}} {
		rows := []Row{{Character: chi}, {Character: chi, Brackets: brackets}}
		if err := zerosWith(t.Context(), &Refiner{Idle: true}, rows, 70, func(int, int, *Zero) error { return nil }); err == nil {
			t.Errorf("%v is accepted", brackets)
		}
	}
}

// What the errors of the samples add to (13) or (17) is a length, so it does not depend on the unit.
func TestTheErrorOfTheSamplesIsWeighed(t *testing.T) {
	row := rowNear(t.Context(), 5, 2, 20, 1)
	for formula := range 2 {
		var added [2]float64
		for i := range added {
			designer := designers(20, func(l *layout) { l.exp -= 8 * i; l.sumLimbs-- })[formula]
			err := narrowWith(t.Context(), []Row{row}, 100, 40, designer, func(_, _ int, zero *Zero) (err error) {
				switch b := zero.narrower; source := b.source.(type) {
				case *window:
					added[i] = math.Ldexp(source.sampleError, b.exp)
				case *theta:
					source.err = 0
					_, added[i], err = source.polynomials(t.Context(), new(fixed.Product), 0, 1)
					added[i] = math.Ldexp(added[i], b.exp)
				}
				return err
			})
			if err != nil {
				t.Fatal(err)
			}
		}
		pagetest.Agree(t, "the error in a finer unit", added[1], added[0])
	}
}
