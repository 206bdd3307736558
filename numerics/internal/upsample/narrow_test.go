package upsample

import (
	"math"
	"slices"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/pagetest"
)

// The polynomials take every sign of v, d and s in (6) of docs/proof/derivative.md.
func TestEnclosureFollowsThePage(t *testing.T) {
	for signs := range 8 {
		sign := func(bit int) float64 { return float64(1 - 2*(signs>>bit&1)) }
		for _, size := range []float64{1e-5, 0x1p-60} {
			m, p := segmentBounds{value: 3 * size, derivative: 5 * size, bend: 700}, polynomial{2 * size * sign(0), 4 * sign(1), 1.5 * sign(2)}
			root, b := Root{Lo: Place{7, -1}, Hi: Place{8, -1}}, bracket{lo: -1, hi: 1, above: sign(1)}
			if m.enclose(&root, &b, &p, size) || !m.enclose(&root, &b, &p, 2*size) || root.Hi.Cell != 7 || root.Derivative.Mid != p[1] {
				t.Fatalf("%v gives %+v", p, root)
			}
			g := 65.0/64*5*size/4 + 0x1p-47
			pagetest.Agree(t, "the lower end", root.Lo.Z, -(g - 0x1p-48))
			pagetest.Agree(t, "the upper end", root.Hi.Z, g-0x1p-48)
			pagetest.Agree(t, "D", root.Derivative.Rad, 5*size+g*(3+2*g*700))
		}
	}
}

func TestAnEnclosureStaysInItsBracket(t *testing.T) {
	for _, z := range []float64{-0.5, 0.5} {
		m, p := segmentBounds{value: 1e-3}, polynomial{-z, 1}
		for _, c := range []struct {
			lo, hi float64
			holds  bool
		}{{-1e-4, 1e-4, true}, {-0.1, 0.1, true}, {1e-4, 0.1, false}, {-0.1, -1e-4, false}} {
			root, b := Root{Lo: Place{7, z + c.lo}, Hi: Place{7, z + c.hi}}, bracket{lo: z + c.lo, hi: z + c.hi, above: 1, z: z}
			if m.enclose(&root, &b, &p, 1) != c.holds || c.holds && (root.Lo.Z < max(b.lo, z-2e-3) || root.Hi.Z > min(b.hi, z+2e-3)) {
				t.Errorf("around %v, %+v: %+v", z, c, root)
			}
		}
	}
	for derivative, holds := range map[float64]bool{1.0 / 129: true, 1.0 / 127: false} {
		if (segmentBounds{derivative: derivative}).enclose(new(Root), &bracket{lo: -1, hi: 1, above: 1}, &polynomial{0, 1}, 1) != holds {
			t.Errorf("D = %g·|d|: want %t", derivative, holds)
		}
	}
}

func TestOnlyAChangeWithinOneCellIsNarrowed(t *testing.T) {
	for _, c := range []struct {
		lo, hi Place
		end    float64 // or 0 for no bracket
	}{
		{Place{7, -0.75}, Place{7, -0.5}, -0.5}, {Place{7, 0.25}, Place{7, 0.5}, 0.5}, {Place{7, 0.875}, Place{8, -1}, 1},
		{Place{7, 0.875}, Place{8, -0.875}, 0}, {Place{6, 0.875}, Place{7, -0.875}, 0}, {Place{7, 0.5}, Place{7, 0.5}, 0}, {Place{7, -0.5}, Place{7, -0.5}, 0},
	} {
		var s Scanner
		s.cell = 7
		s.addRoot(c.lo, c.hi, -1)
		if r := s.Roots[0]; r.Lo != c.lo || r.Hi != c.hi || r.Derivative.IsFinite() || (len(s.brackets) == 0) != (c.end == 0) ||
			c.end != 0 && (s.brackets[0].lo != c.lo.Z || s.brackets[0].hi != c.end || s.brackets[0].above != -1) {
			t.Errorf("%+v gives %+v and %+v", c, s.Roots, s.brackets)
		}
	}
}

func cellNumber(p Place) float64 { return float64(p.Cell) + (p.Z+1)/2 }

// Roots come from the masks or from a walk. Each gets (6), with the radii and the peak of its segment.
func TestRootsFollowThePage(t *testing.T) {
	const size, rate = 3, math.Pi / 4.1
	for _, effort := range []Effort{Routine, Dense} {
		s, span := madeUp(func(x float64) float64 { return size * math.Sin(rate*x+0.1) })
		s.Locate, s.Effort = true, effort
		if _, err := s.Scan(span, 0, 0); err != nil || len(s.Roots) != 32 {
			t.Fatalf("%d roots, %v", len(s.Roots), err)
		}
		for _, root := range s.Roots {
			z, g := (root.Lo.Z+root.Hi.Z)/2, (root.Hi.Z-root.Lo.Z)/2+0x1p-48
			segment := s.current.Values[(root.Lo.Cell-span.First)/segmentCells*segmentCells:][:segmentCells+2*Margin]
			peak := max(slices.Max(segment), -slices.Min(segment))
			s.Value(0, root.Lo)
			value, first, second := jet(&s.polynomial, z)
			pagetest.Agree(t, "g", g, 65.0/64*(math.Abs(value)+span.radii[0].value.at(peak))/math.Abs(first)+0x1p-47)
			pagetest.Agree(t, "D", root.Derivative.Rad, span.radii[0].derivative.at(peak)+g*(math.Abs(second)+2*g*peak*s.Filter.derivative.bend))
			if x := cellNumber(root.Lo); !root.Derivative.Overlaps(ball.Exact(size * rate / 2 * math.Cos(rate*x+0.1))) {
				t.Errorf("the derivative at %v is not in %v", x, root.Derivative)
			}
		}
	}
}

func TestARootThatCannotBeNarrowedKeepsItsHalfCell(t *testing.T) {
	s, span := madeUp(func(x float64) float64 { return math.Sin((x - 0.25) * math.Pi / 4.5) })
	s.Locate, span.radii[0].derivative.base = true, 1
	if _, err := s.Scan(span, 0, 0); err != nil || len(s.Roots) != 29 {
		t.Fatalf("%d roots, %v", len(s.Roots), err)
	}
	for i, root := range s.Roots {
		if lo := 4.5 * float64(185+i); cellNumber(root.Lo) != lo || cellNumber(root.Hi) != lo+0.5 || root.Derivative.IsFinite() {
			t.Errorf("the root above %v is %+v", lo, root)
		}
	}
}

func TestPlacesAreOrdered(t *testing.T) {
	rising := []Place{{3, 0.5}, {4, -0.5}, {4, -0.25}, {4, 0.25}, {4, 0.5}, {5, -1}}
	for i, p := range rising {
		for j, q := range rising {
			if p.Before(q) != (i < j) {
				t.Errorf("%v and %v", p, q)
			}
		}
	}
}
