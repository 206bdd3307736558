package lfunction

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/vecball"
	"github.com/grh/grh/numerics/internal/dirichlet"
	"github.com/grh/grh/numerics/internal/parallel/paralleltest"
)

type place struct{ label, point, more int }

// A recorder keeps every value that is narrow enough. It declines the first so many offers too.
type recorder struct {
	sync.Mutex
	bits, declines, calls int
	values, zs            map[place]bigball.Complex
}

func (r *recorder) Put(rows []Row, more int, values, z vecball.Vector) (wide []int) {
	r.Lock()
	defer r.Unlock()
	r.calls++
	for i, row := range rows {
		at, value := place{int(row.Label), int(row.Point), more}, values.Big(i)
		if row.Real {
			value.Im = bigball.Real{}
		}
		if row.Zero {
			value = bigball.Complex{}
		}
		if r.values[at] = value; z.Len() > 0 {
			r.zs[at] = z.Big(i)
		}
		if r.declines--; !value.Within(r.bits) || !r.zs[at].Within(r.bits) || r.declines >= 0 {
			wide = append(wide, i)
			delete(r.values, at)
		}
	}
	return wide
}

func newRecorder(r Request) *recorder {
	return &recorder{bits: int(r.Bits), values: map[place]bigball.Complex{}, zs: map[place]bigball.Complex{}}
}

func record(ctx context.Context, r Request) *recorder {
	out := newRecorder(r)
	return must(out, Evaluate(ctx, r, out))
}

func line(sigma, t, step string, count int) []Progression {
	return []Progression{{point(sigma, t), point("0", step), count}}
}

// wanted takes what a request asks for from the oracle.
func wanted(r Request, chi dirichlet.Character, s Point, more int) bigball.Complex {
	order := r.Order + more
	if s.IsOne() { // the oracle stands 10^-60 away
		s = point("1.000000000000000000000000000000000000000000000000000000000001", "0")
	}
	l := oracle(chi, s, order+1, r.Bits+60)
	prec := l[0].Re.Prec()
	inverse := bigball.Complex{Re: bigball.FromRat(s.Sigma, prec), Im: bigball.FromRat(s.T, prec)}.Shift(-1).Inv()
	for k, pole := 0, inverse; r.Deflate && chi.Modulus() == 1 && k <= order; k, pole = k+1, pole.Mul(inverse).Neg() {
		l[k] = l[k].Sub(pole)
	}
	if r.Log { // k·l_k = Σ j·log_j·l_{k−j}
		log := make(taylor, len(l))
		for k := 1; k <= order; k++ {
			sum := l[k]
			for j := 1; j < k; j++ {
				sum = sum.Sub(log[j].Mul(l[k-j]).Scale(whole(j, prec).Div(whole(k, 0))))
			}
			log[k] = sum.Div(l[0])
		}
		l = log
	}
	for k := 2; k <= order; k++ {
		l[order] = l[order].Scale(whole(k, 0))
	}
	return l[order].Widen(1e-50)
}

func checkRequest(t *testing.T, r Request, out *recorder) {
	t.Helper()
	labels := []uint32{uint32(r.Label)}
	if r.Label == 0 {
		labels = family{conductor: r.Modulus}.members()
	}
	if r.Label == 0 && r.Imprimitive {
		labels = dirichlet.Units(r.Modulus)
	}
	random, p := rand.New(rand.NewPCG(24, 6)), r.Points[0]
	if want := len(labels) * p.Count * (r.More + 1); len(out.values) != want {
		t.Fatalf("%+v: %d values came, want %d", r, len(out.values), want)
	}
	for range min(len(out.values), 3) {
		at := place{int(labels[random.IntN(len(labels))]), random.IntN(p.Count), random.IntN(r.More + 1)}
		chi := character(r.Modulus, uint64(at.label))
		if want := wanted(r, chi, p.At(at.point), at.more); !out.values[at].Overlaps(want) {
			t.Errorf("%+v, %v: got %v, want %v", r, at, out.values[at].Ball(), want.Ball())
		}
		if r.Z {
			if _, z, _ := New(chi, 0).Value(t.Context(), p.At(at.point).T, r.Bits+20); !out.zs[at].Re.Overlaps(z) {
				t.Errorf("%+v, %v: Z is %v, want %v", r, at, out.zs[at].Ball(), z.Ball())
			}
		}
	}
}

func TestRequestsHoldTheOracle(t *testing.T) {
	for _, r := range []Request{
		{Modulus: 1, Label: 1, Z: true, Points: line("1/2", "-30", "0.3", 210)},
		{Modulus: 1, Label: 1, Deflate: true, More: 3, Points: line("1", "0", "1", 1)},
		{Modulus: 1, Label: 1, Deflate: true, Order: 1, More: 1, Points: line("1", "-1", "0.05", 41)},
		{Modulus: 1, Label: 1, Deflate: true, Log: true, Order: 2, Points: line("0.999", "0.001", "1", 1)},
		{Modulus: 1, Label: 1, Log: true, Order: 1, More: 2, Points: line("1/2", "14.134725", "1", 1)},
		{Modulus: 1, Label: 1, Deflate: true, Order: 9, Points: line("1", "-0.2", "0.01", 41)},
		{Modulus: 4, Label: 3, Log: true, Order: 1, Points: line("-40.5", "3", "1", 1)},
		{Modulus: 5, Order: 1, More: 2, Points: line("1", "-1", "1", 3)},
		{Modulus: 8, Points: []Progression{{point("-3", "0"), point("1", "0"), 4}}},
		{Modulus: 6, Label: 5, Imprimitive: true, Order: 2, Points: line("-2.5", "1", "0.1", 30)},
		{Modulus: 10, Label: 1, Imprimitive: true, Deflate: true, Points: line("0.3", "1", "1", 1)},
		{Modulus: 24, Imprimitive: true, Log: true, Order: 2, Points: line("0.7", "2", "1", 1)},
	} {
		for _, r.Bits = range []uint{30, 120} {
			t.Run(fmt.Sprint(r.Modulus), func(t *testing.T) { checkRequest(t, r, record(t.Context(), r)) })
		}
	}
}

// A part is printed as exactly 0 only if the ball that was computed allows it.
type flagChecker struct {
	*testing.T
	zeros atomic.Int64
}

func (c *flagChecker) Put(rows []Row, more int, values, _ vecball.Vector) []int {
	for i, row := range rows {
		if value := values.Ball(i); row.Zero && value.Re.Sign() != 0 || (row.Zero || row.Real) && value.Im.Sign() != 0 {
			c.Errorf("%+v, derivative %d after the first: the value is %v", row, more, value)
		} else if row.Zero {
			c.zeros.Add(1)
		}
	}
	return nil
}

func TestOnlyWhatVanishesIsExactlyZero(t *testing.T) {
	for _, c := range []struct {
		Request
		zeros int64
	}{
		{Request{Modulus: 5, More: 2}, 6}, {Request{Modulus: 5, Order: 1}, 0}, {Request{Modulus: 1009, More: 1}, 2 * 1007}, {Request{Modulus: 1, Label: 1, More: 1}, 1},
		{Request{Modulus: 1, Label: 1, Deflate: true}, 0}, {Request{Modulus: 15, Imprimitive: true, Deflate: true, More: 1}, 15},
	} {
		c.Bits, c.Points = 30, []Progression{{point("-3", "0"), point("1/2", "0"), 7}, {point("-1/2", "-1"), point("0", "1"), 3}, only(point("-2", "1"))}
		out := &flagChecker{T: t}
		if err := Evaluate(t.Context(), c.Request, out); err != nil || out.zeros.Load() != c.zeros {
			t.Errorf("%+v has %d exact zeros (%v)", c, out.zeros.Load(), err)
		}
	}
}

// transformed evaluates every point of a request through the transform, whatever that costs.
func transformed(t *testing.T, r Request, out *recorder) {
	t.Helper()
	for _, f := range r.families() {
		m := evaluation{r, out}.newFamily(f)
		evaluate := m.together
		if f.label != 0 {
			evaluate = m.apart
		}
		if err := evaluate(t.Context(), part{Progression: r.Points[0], cluster: 1}, 0); err != nil {
			t.Fatal(err)
		}
	}
}

func TestTheTransformHoldsTheOracle(t *testing.T) {
	for _, r := range []Request{
		{Modulus: 13, Z: true, Points: line("1/2", "0", "7.7", 2)},
		{Modulus: 5, Order: 1, More: 1, Points: line("0.3", "-500", "1", 1)}, // the cutoff
		{Modulus: 16, Order: 2, Points: line("30", "2", "1", 1)},             // the series
		{Modulus: 9, Order: 1, Points: line("-30", "2", "1", 1)},             // and its reflection
		{Modulus: 5, Points: line("-2", "0", "1", 1)},
		{Modulus: 7, More: 1, Points: line("1", "0", "1", 1)},
		{Modulus: 35, Imprimitive: true, Order: 1, Points: line("-1.5", "3", "1", 1)},
		{Modulus: 11, Log: true, Order: 1, More: 1, Points: line("0.6", "5", "1", 1)},
	} {
		for _, r.Bits = range []uint{40, 110} {
			out := newRecorder(r)
			transformed(t, r, out)
			if checkRequest(t, r, out); !r.Imprimitive && out.calls != r.Points[0].Count*(r.More+1) {
				t.Errorf("%+v: the values came in %d calls", r, out.calls)
			}
		}
	}
}

// The weights of every method are compared with its sums, which the oracle has checked.
func TestWeightsAddUpToTheSums(t *testing.T) {
	for _, p := range []problem{newProblem(5, 2, "0.3", "400", 2), newProblem(7, 2, "1", "0", 1), newProblem(5, 2, "-12.5", "3", 1), newProblem(5, 4, "12", "3", 1)} {
		for _, d := range p.sketch(40).designs() {
			if d.nanos > 2e7 {
				continue
			}
			c, chi, f := calculation{p.query, d, true}, New(p.chi, 0), d.format
			sums := [sides]jet{polynomial(p.length, f.Zeros(1)), polynomial(p.length, f.Zeros(1))}
			rest := must(d.method.weigh(t.Context(), c, func(side, k int, ns []int, weights vecball.Vector) {
				sums[side][k] = sums[side][k].Add(weights.Mul(chi.twist(f, p.modulus).at(ns)).Sum())
			}))
			got, want := must(c.jet(t.Context(), func(context.Context, *Function) ([sides]jet, error) { return sums, nil }, chi)).add(rest), p.by(t.Context(), d)
			for k := range got {
				if !got[k].Big(0).Overlaps(want[k].Big(0)) || lacking(got, 40) > 8 {
					t.Errorf("%v by %T: coefficient %d is %v, want %v", p, d.method, k, got[k].Ball(0), want[k].Ball(0))
				}
			}
		}
	}
}

// The errors of each method's weights must reach the values.
func TestTheWeightsKeepTheirErrors(t *testing.T) {
	for _, s := range []Point{point("0.3", "5"), point("0.3", "900"), point("9", "1"), point("-9.5", "1")} {
		r := Request{Modulus: 7, Order: 1, Bits: 30, Points: []Progression{only(s)}}
		out := newRecorder(r)
		out.bits = -100
		m := evaluation{r, out}.newFamily(family{conductor: 7})
		if _, _, err := m.atOnce(t.Context(), only(s), 0, -25); err != nil {
			t.Fatal(err)
		}
		checkRequest(t, r, out)
	}
}

// A refuser declines several rows at once, and always the row of 5.3.
type refuser struct{}

func (refuser) Put(rows []Row, _ int, _, _ vecball.Vector) []int {
	if len(rows) > 1 || rows[0].Label == 3 {
		return run(0, 1, len(rows))
	}
	return nil
}

func TestARootNumberThatIsNeverTakenIsAnError(t *testing.T) {
	if err := Evaluate(t.Context(), Request{Modulus: 5, Root: true, Bits: 40}, refuser{}); !errors.Is(err, ErrUnresolved) {
		t.Errorf("got %v", err)
	}
}

func TestDeclinedValuesComeAgain(t *testing.T) {
	for _, declines := range []int{3, 40} {
		for _, r := range []Request{{Modulus: 61, Points: line("0.4", "1", "1", 1)}, {Modulus: 5, Label: 2, Points: line("0.4", "1", "0.01", 50)}} {
			r.Bits = 40
			out := newRecorder(r)
			out.declines = declines
			checkRequest(t, r, must(out, Evaluate(t.Context(), r, out)))
		}
	}
	r := Request{Modulus: 5, Label: 2, Bits: 40, Points: line("0.4", "1", "1", 1)}
	out := newRecorder(r)
	if out.declines = 100; !errors.Is(Evaluate(t.Context(), r, out), ErrUnresolved) {
		t.Error("a value that was never taken gave no error")
	}
}

func TestTheLogarithmAtAZeroIsRefused(t *testing.T) {
	r := Request{Modulus: 4, Label: 3, Log: true, Order: 1, Bits: 30, Points: line("-1", "0", "1", 1)}
	if err := Evaluate(t.Context(), r, newRecorder(r)); !errors.Is(err, ErrVanishes) {
		t.Errorf("got %v", err)
	}
}

func TestExactZero(t *testing.T) {
	for _, c := range []struct {
		modulus, label uint64
		at             string
		want           bool
	}{
		{1, 1, "0", false}, {1, 1, "-2", true}, {1, 0, "-1", false}, {4, 3, "-1", true}, {4, 0, "0", false}, {5, 0, "0", true}, {101, 0, "-7", true},
		{5, 4, "2", false}, {5, 4, "-1.5", false}, {6, 1, "0", true}, {6, 5, "0", false}, {21, 8, "0", true},
	} {
		if _, got := ExactZero(c.modulus, c.label, c.label != 0, only(point(c.at, "0"))); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestHolds(t *testing.T) {
	for p, want := range map[Progression]bool{
		{point("1", "0"), point("0", "0"), 1}:       true,
		{point("0", "0"), point("1/4", "0"), 5}:     true,
		{point("0", "0"), point("1/4", "0"), 4}:     false,
		{point("0", "0"), point("0.3", "0"), 9}:     false,
		{point("1", "-2"), point("0", "1/2"), 9}:    true,
		{point("1", "1"), point("0", "1/2"), 9}:     false,
		{point("0.5", "-2"), point("0", "1/2"), 9}:  false,
		{point("0", "-2"), point("1/4", "1/2"), 99}: true,
	} {
		if p.Holds(1) != want {
			t.Errorf("%v: want %v", p, want)
		}
	}
}

func TestRootNumbersOfAModulus(t *testing.T) {
	for _, r := range []Request{{Modulus: 1009, Bits: 50}, {Modulus: 720, Imprimitive: true, Bits: 130}} {
		r.Root = true
		out := newRecorder(r)
		if !r.Imprimitive {
			out.declines = 2
		}
		must(out, Evaluate(t.Context(), r, out))
		for _, label := range []int{7, 11, 103, 719} {
			if got, want := out.values[place{label: label}], gaussRoot(character(r.Modulus, uint64(label)).Primitive()); !got.Overlaps(want) {
				t.Errorf("%d.%d: got %v, want %v", r.Modulus, label, got.Ball(), want.Ball())
			}
		}
	}
}

func TestAWrongGaussSumIsNoticed(t *testing.T) {
	r := Request{Modulus: 101, Root: true, Bits: 50}
	m := evaluation{r, newRecorder(r)}.newFamily(family{conductor: 101})
	must(0, m.rootNumbers(t.Context()))
	if m.gauss = m.gauss.Scale(1 + 1e-15); !errors.Is(m.rootNumbers(t.Context()), ErrInconsistent) {
		t.Error("it was not")
	}
}

func TestHelpersChangeNothing(t *testing.T) {
	for _, r := range []Request{
		{Modulus: 1, Label: 1, Points: line("0.7", "1e10", "0.01", 40)}, {Modulus: 10007, Points: line("1", "3", "1", 1)},
		{Modulus: 1000003, Label: 2, Z: true, Points: line("1/2", "3", "1", 1)}, {Modulus: 3, Label: 2, Points: line("0", "0", "1", 500)},
	} {
		r.Bits = 40
		balls := func(out *recorder) map[place]ball.Complex {
			all := map[place]ball.Complex{}
			for at, value := range out.values {
				all[at] = value.Sub(value.Centre().WithPrec(0).Centre()).Ball()
			}
			return all
		}
		if !reflect.DeepEqual(balls(record(t.Context(), r)), balls(record(paralleltest.WithHelpers(t.Context(), 3), r))) {
			t.Errorf("%+v depends on the workers", r)
		}
	}
}
