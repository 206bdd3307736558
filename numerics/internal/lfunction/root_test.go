package lfunction

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/vecball"
	"github.com/grh/grh/numerics/internal/dirichlet"
)

// gaussRoot returns τ(χ)/(i^a·√q) from the Gauss sum itself.
func gaussRoot(chi dirichlet.Character) (sum bigball.Complex) {
	q := int(chi.Modulus())
	for n := 1; n <= q; n++ {
		turns := whole(n, 200).Div(whole(q, 0)).Shift(-0.25 * float64(chi.Parity()))
		sum = sum.Add(valueOf(chi, n, 200).Mul(bigball.Turn(turns)))
	}
	return sum.Scale(whole(q, 200).Sqrt().Inv())
}

func TestRootFactorMatchesGaussSums(t *testing.T) {
	random := rand.New(rand.NewPCG(24, 5))
	characters := []dirichlet.Character{character(300, 71)} // θ(1) = 0
	for range 20 {
		characters = append(characters, randomCharacter(random, 150))
	}
	for i, chi := range characters {
		bits := uint(60 + 70*(1-i%2))
		root := must(New(chi, 0).Root(t.Context(), bits))
		if !root.Mul(root).Overlaps(gaussRoot(chi).Conj()) || !root.Within(int(bits)) || root.Re.Sign() <= 0 || !must(RootFactor(t.Context(), chi)).Overlaps(root.Ball()) {
			t.Errorf("%v has the root factor %v", chi, root.Ball())
		}
	}
	if must(function(300, 71).rootAt(t.Context(), vecball.New(200), 1)).Big(0).Re.IsFinite() {
		t.Error("θ(1) does not vanish")
	}
}

// With d = 1/8 and N = 9, the page's e^{−dN²}/2d is 4·e^{−81/8}.
func TestThetaTail(t *testing.T) {
	if got := logThetaTail(ball.Exact(0.125), 9); math.Abs(got.Mid-(math.Log(4)-81.0/8)) > 1e-12 {
		t.Errorf("got %v", got)
	}
	if logThetaTail(ball.Exact(0.125), 1).IsFinite() {
		t.Error("terms that still rise were bounded")
	}
	odd := function(1009, 11)
	if w := must(odd.rootFrom(t.Context(), vecball.New(0), 4, 150)); !w.Big(0).Overlaps(gaussRoot(odd.chi)) || w.RadiusExponent() > -4 {
		t.Errorf("a short series at y = 4 gives %v", w.Ball(0))
	}
	f := function(1009, 11)
	if w := must(f.rootFrom(t.Context(), vecball.New(0), 1, 70)); !w.Big(0).Overlaps(gaussRoot(f.chi)) || w.RadiusExponent() > -4 {
		t.Errorf("a short series gives %v", w.Ball(0))
	}
}

func TestTheHintChoosesTheSign(t *testing.T) {
	for _, f := range []*Function{function(5, 2), function(5, 4)} {
		root := must(RootFactor(t.Context(), f.chi)).Mid()
		z, _, err := f.Z(t.Context(), number("3"))
		if flipped, _, _ := New(f.chi, -root*(1+0.5i)).Z(t.Context(), number("3")); err != nil || z.Sign() == 0 || !flipped.Overlaps(z.Neg()) {
			t.Errorf("%s: %v and %v (%v)", f.label(), z, flipped, err)
		}
	}
	if _, _, err := New(function(5, 4).chi, 1i).Z(t.Context(), number("3")); err == nil {
		t.Error("a hint as near to ε as to −ε is accepted")
	}
}

func TestAWrongRootNumberIsNoticed(t *testing.T) {
	f := function(5, 2)
	if _, _, err := f.Value(t.Context(), number("3"), 60); err != nil {
		t.Fatal(err)
	}
	for format, w := range f.roots {
		f.roots[format] = w.Conj()
	}
	if _, _, err := f.Value(t.Context(), number("3"), 60); !errors.Is(err, ErrInconsistent) {
		t.Errorf("got %v", err)
	}
}

func TestPrincipalRoots(t *testing.T) {
	f := vecball.New(0)
	for _, turn := range []float64{0, 0.1, -0.3, 0.4999999, -0.4999999} {
		got := principalRoots(f.Big(bigball.Turn(bigball.FromFloat(turn, 120)))).Ball(0)
		if !got.Overlaps(ball.Turn(ball.Exact(-turn/2))) || got.Radius() > 1e-14 {
			t.Errorf("at %g turns: got %v", turn, got)
		}
	}
	if got := principalRoots(f.Int(-1)).Ball(0); got.Im.Sign() != 0 {
		t.Errorf("the side of the cut was guessed: %v", got)
	}
}
