package job

import (
	"context"
	"math/big"
	"slices"
	"testing"

	"github.com/grh/grh/numerics/internal/decimal"
	"github.com/grh/grh/numerics/internal/evaluate"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/locate"
	"github.com/grh/grh/numerics/internal/sample"
)

// summed returns the lowest zero and the three sums of each character in turn.
func summed(t *testing.T, r Request, source evaluate.Source) (fields []decimal.Interval) {
	t.Helper()
	r.Task = Sums
	counter, _, err := drive(t, newJob(t, r, source))
	if err != nil || counter.Gaps() != nil {
		t.Fatalf("gaps %v, %v", counter.Gaps(), err)
	}
	for _, sums := range sumsOf(counter) {
		fields = append(append(fields, sums[locate.Lowest]), sums[locate.InvGamma:locate.InvDeriv]...)
	}
	return fields
}

func allEnclose(got, want []decimal.Interval, digits int) bool {
	return len(want) > 0 && slices.EqualFunc(got, want, func(got, want decimal.Interval) bool { return encloses(got, want, digits) })
}

// blind hides every sign from the job's own pass, so that all results come from retakes.
var blind = altered{samples: func(f *family.Family, _ sample.Grid, b *sample.Block) {
	for strip := 0; f.Whole && strip < len(b.Radius); strip++ {
		b.Radius[strip] = 1
	}
}}

func TestEveryRetakeMethodHandsOverAllThatItFound(t *testing.T) {
	list := Request{Modulus: 5, From: rat("7"), Height: rat("70"), Task: Zeros, Digits: 4}
	pick, sums := byIndex(5, 0, 3, 20), Request{Modulus: 5, From: list.From, Height: list.Height}
	plain := evaluate.LFunctions{}
	wantList, wantPick, wantSums := listed(t, list, plain, 3), listed(t, pick, plain, 3), summed(t, sums, plain)

	methods := retakeMethods
	defer func() { retakeMethods = methods }()
	for _, retakeMethods[0] = range methods {
		if got := listed(t, list, blind, 3); !allEnclose(got, wantList, 4) {
			t.Errorf("%+v: listed %v, want %v", retakeMethods[0], got, wantList)
		}
		if got := listed(t, pick, blind, 3); !allEnclose(got, wantPick, 4) {
			t.Errorf("%+v: picked %v, want %v", retakeMethods[0], got, wantPick)
		}
		if got := summed(t, sums, blind); !allEnclose(got, wantSums, 4) {
			t.Errorf("%+v: the sums are %v, want %v", retakeMethods[0], got, wantSums)
		}
	}
}

// A useless bound on the size of one parity must leave its rows open, and no others.
func TestEachRowIsScannedWithItsOwnParity(t *testing.T) {
	for i := range 4 {
		parity, request := i%2, Request{Modulus: 7, Height: rat("10")}
		if i >= 2 { // roots take another way through the scanner
			request.Task, request.Digits = Zeros, 6
		}
		j := newJob(t, request, evaluate.LFunctions{})
		j.pass.options.Grid.Scale[parity] *= 0x1p60
		pieces, err := j.pass.collect(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for row, count := range pieces[0].Counts {
			if count.Open != (j.pass.Family.Parity(row) == parity) {
				t.Errorf("without a bound for parity %d, row %d has %+v", parity, row, count)
			}
		}
	}
}

// Both ends of each range round to one double, and only high precision has their signs.
func TestARangeThatHoldsOneZeroOfOneRow(t *testing.T) {
	for label := uint64(2); label <= 6; label++ {
		zero := listed(t, Request{Modulus: 7, Label: label, Height: rat("7"), Task: Zeros, Digits: 22}, evaluate.LFunctions{}, label)[0]
		p, _, err := runAltered(t, Request{Modulus: 7, From: rat(zero.Lower), Height: rat(zero.Upper)}, evaluate.LFunctions{})
		if err != nil || p.Gaps != nil || p.zeros() != 1 || p.Counts[label-2] != 1 {
			t.Errorf("7.%d in %v: %+v, %v", label, zero, p, err)
		}
	}
}

// 5.2 gets a pair off the line at 10. Only the old gap of 5.3 both shares a label with a new one and touches it.
func TestAGapIsJoinedOnlyToItsOwn(t *testing.T) {
	resume := &Progress{Height: rat("5"), Counts: make([]int64, 3), Gaps: []Gap{{4, rat("1"), rat("5")}, {2, rat("2"), rat("4")}, {3, rat("3"), rat("5")}}}
	function := moved(2, "10", "0.01", "8.4572291744232307216", "12.674946417011355780")
	p, _, err := runAltered(t, Request{Modulus: 5, Height: rat("11"), Resume: resume}, function)
	want := []Gap{resume.Gaps[0], resume.Gaps[1], {3, rat("3"), rat("11")}, {2, rat("5"), rat("11")}}
	same := func(a, b Gap) bool { return a.Label == b.Label && a.From.Cmp(b.From) == 0 && a.To.Cmp(b.To) == 0 }
	if err != nil || !slices.EqualFunc(p.Gaps, want, same) || resume.Gaps[2].To.Cmp(resume.Height) != 0 {
		t.Errorf("%v, %v; want %v", p.Gaps, err, want)
	}
}

// lopsided narrows to intervals of the full width allowed, with its one zero at an end.
type lopsided struct {
	altered
	zero  *big.Rat
	atTop bool
	calls *int
}

type lopsidedFunction struct {
	evaluate.Function
	source lopsided
}

func (l lopsided) Function(f *family.Family, row int) evaluate.Function {
	return lopsidedFunction{l.altered.Function(f, row), l}
}

func (f lopsidedFunction) Narrow(_ context.Context, _, _, width *big.Rat) (lo, hi *big.Rat, err error) {
	*f.source.calls++
	if lo = new(big.Rat).Set(f.source.zero); f.source.atTop {
		lo.Sub(lo, width)
	}
	return lo, new(big.Rat).Add(lo, width), nil
}

// The refiner leaves a wide bracket to be narrowed alone. Its zero is moved to
// just beside 19.2, where rounding outward hides nothing.
func TestAZeroNarrowedAloneMayLieAtEitherEnd(t *testing.T) {
	const digits = 14
	for atTop, tail := range map[bool][2]string{true: {"30000000000000000000001", "20000000000000000000001"}, false: {"29999999999999999999999", "19999999999999999999999"}} {
		zero := "19." + tail[1]
		source := lopsided{moved(2, "19."+tail[0], "-0.01", "18.26199749569312756892441409359487", "20.45577080774249285344502583131310"), rat(zero), atTop, new(int)}
		move := source.samples
		source.samples = func(f *family.Family, grid sample.Grid, b *sample.Block) {
			move(f, grid, b)
			for strip := range b.Radius {
				b.Radius[strip] += 1e-4
			}
		}
		r := Request{Modulus: 3, From: rat("19"), Height: rat("19.3"), Task: Zeros, Digits: digits}
		got, want := append(listed(t, r, source, 2), summed(t, r, source)[0]), decimal.Interval{Lower: zero, Upper: zero}
		if !allEnclose(got, []decimal.Interval{want, want}, digits) || *source.calls < 2 {
			t.Errorf("%s is listed and summed as %v, after %d calls", zero, got, *source.calls)
		}
	}
}
