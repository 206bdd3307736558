package locate

import (
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/pagetest"
	"github.com/grh/grh/numerics/internal/decimal"
	"github.com/grh/grh/numerics/internal/envelope"
	"github.com/grh/grh/numerics/internal/evaluate"
	"github.com/grh/grh/numerics/internal/evaluate/sampletest"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/gamma"
	"github.com/grh/grh/numerics/internal/sample"
	"github.com/grh/grh/numerics/internal/upsample"
)

// The tests here evaluate docs/proof/sums.md and docs/proof/derivative.md apart from the code.

func pageWeight(t, height float64) float64 {
	delta := math.Pi / (2 * height)
	return delta * cmplx.Abs(1/cmplx.Tanh(complex(delta/2, delta*t)))
}

// Each sum has several terms. Their errors decide in one case, and the rounding in the other.
func TestABatchFollowsThePage(t *testing.T) {
	for _, scale := range []float64{1e-3, 0} {
		estimates := []estimate{
			{offset: 0.4, err: scale, size: 3, sizeErr: 2 * scale}, {whole: 2, offset: 0.3, err: 3 * scale, size: 0.7, sizeErr: scale},
			{whole: 6, offset: 0.9, err: 2 * scale, size: 5, sizeErr: 3 * scale},
		}
		var (
			s          Sums
			sums, errs [sumKinds]float64
		)
		s.addBatch(estimates, NewWeight(big.NewRat(73, 10)))
		for _, x := range estimates {
			at := x.whole + x.offset
			rho, m, residue := math.Hypot(0.5, at), x.err*min(1, 1/at), x.sizeErr+2*x.err
			for i, term := range [sumKinds][2]float64{
				{1 / at, x.err / at}, {1 / rho, m}, {1 / (rho * rho), 2 * m}, {1 / x.size, residue}, {1 / (rho * x.size), residue}, {pageWeight(at, 7.3) / x.size, residue},
			} {
				sums[i], errs[i] = sums[i]+term[0], errs[i]+term[0]*term[1]
			}
		}
		var twice Sums
		twice.Add(&s)
		twice.Add(&s)
		for i, total := range s.totals() {
			pagetest.Agree(t, "a sum", total.head, sums[i])
			pagetest.Agree(t, "(3)", total.rest.Rad, 65.0/64*(errs[i]+pagetest.Roundings(64+3)*sums[i]))
			pagetest.Agree(t, "the radius of two batches", twice.totals()[i].rest.Rad, 2*total.rest.Rad)
		}
	}
}

func TestTheWeightIsAccurate(t *testing.T) {
	for _, height := range []*big.Rat{big.NewRat(73, 10), big.NewRat(1, 50), big.NewRat(1, 150)} {
		top, _ := height.Float64()
		for share := 0.01; share < 1; share += 0.07 {
			whole, offset := math.Modf(share * top)
			want := terms(high(whole).Shift(offset), high(1), height)[CothDeriv-InvGamma]
			if err := high(NewWeight(height).at(whole, offset)).Div(want).Shift(-1).Mag(); err > 50*pagetest.U {
				t.Errorf("at %v of %v the weight is off by %g", share, height, err)
			}
		}
	}
	for x := 0.05; x < 0.8; x += 0.05 {
		if sine, _ := high(x).SinCos(); high(sineSquared(x)).Div(sine.Sqr()).Shift(-1).Mag() > 13*pagetest.U {
			t.Errorf("the square of the sine of %v is not %v", x, sineSquared(x))
		}
	}
}

func madeUpLocator() Locator {
	grid := sample.Grid{Envelope: envelope.Envelope{Modulus: 3, Scale: [2]float64{4, 0.5}}, Step: 0.375}
	f := &family.Family{Roots: []complex128{0.6 + 0.8i}}
	return Locator{Options: &upsample.Options{Grid: grid}, Functions: &evaluate.Functions{Family: f}}
}

func TestAnEstimateFollowsThePage(t *testing.T) {
	l := madeUpLocator()
	for _, c := range []struct {
		root          upsample.Root
		whole, lo, hi float64
	}{
		{upsample.Root{Lo: upsample.Place{Cell: 99, Z: 0.5}, Hi: upsample.Place{Cell: 99, Z: 0.5}, Derivative: ball.Real{Mid: -0.7}}, 37, 0.40625, 0.40625},
		{upsample.Root{Lo: upsample.Place{Cell: 9, Z: 0.5}, Hi: upsample.Place{Cell: 10, Z: -0.5}, Derivative: ball.Real{Mid: 0.7, Rad: 0.01}}, 3, 0.65625, 0.84375},
		{upsample.Root{Lo: upsample.Place{Cell: 1, Z: 0}, Hi: upsample.Place{Cell: 1, Z: 0.5}, Derivative: ball.Real{Mid: -0.7, Rad: 0.01}}, 0, 0.5625, 0.65625},
	} {
		x, at := (&Finder{Goal: Goal{Derivative: true}}).estimate(l, []upsample.Root{c.root})[0], c.whole+(c.lo+c.hi)/2
		err, factor := (c.hi-c.lo)/2+16*pagetest.U*c.hi, []float64{at}
		sizeErr := c.root.Derivative.Rad/0.7 + err*min(1, 1/at) + gamma.Factor{Modulus: 3, Parity: 1}.Sizes(factor) + 16*pagetest.U
		pagetest.Agree(t, "the ordinate", x.whole+x.offset, at)
		pagetest.Agree(t, "e", x.err, err)
		pagetest.Agree(t, "|L′|", x.size, 2/0.375*0.7/(0.5*factor[0]))
		pagetest.Agree(t, "(1)", x.sizeErr, sizeErr)
		pagetest.Agree(t, "the radius of its bracket", l.bracket(c.root).Offset.Rad, err)
		pagetest.Agree(t, "the middle of its hull", l.hull(c.root).Mid, at)
	}
	lo, hi := (&estimate{size: 3, sizeErr: 0.005}).sizeBounds()
	pagetest.Agree(t, "the least |L′|", lo, 3*(1-0.005*65/64))
	pagetest.Agree(t, "the greatest", hi, 3*(1+0.005*65/64))
	if got := (&estimate{whole: 7, offset: 1, err: 0.25}).ordinateInterval(); got != (ordinateInterval{point{7, 0.75}, point{8, 0.25}}) {
		t.Errorf("8 ± 1/4 is %v", got)
	}
	if got := (&estimate{whole: 7, offset: 0.125, err: 0.25}).ordinateInterval(); got != (ordinateInterval{point{7, 0}, point{7, 0.375}}) {
		t.Errorf("a zero above 7, within 1/4 of 7.125, is in %v", got)
	}
}

// This is (7), with ε, and then dY/dz, at each end of its enclosure.
func TestADerivativeHoldsItsWorstCase(t *testing.T) {
	for _, errs := range [][2]float64{{1e-6, 0}, {0, 1e-6}} {
		l, place := madeUpLocator(), upsample.Place{Cell: 99, Z: 0.5}
		l.Functions.Family.RootError = errs[0]
		got := l.derivative(upsample.Root{Lo: place, Hi: place, Derivative: ball.Real{Mid: 0.7, Rad: errs[1]}})
		for _, side := range []float64{-1, 1} {
			factor := gamma.Factor{Modulus: 3, Parity: 1}.Log(high(37.40625)).Exp().Ball().Mid()
			want := -1i * complex(2/0.375*(0.7+side*errs[1])/0.5, 0) / (complex(0.6+side*errs[0], 0.8) * factor)
			if !got.Overlaps(ball.ExactComplex(want)) || got.Radius() > 1e-4 {
				t.Errorf("%v lacks %v", got, want)
			}
		}
	}
}

func TestSecondDerivativeFollowsThePage(t *testing.T) {
	for _, c := range [][2]float64{{1, 0.5}, {5, 0.01}, {1000, 1e6}} {
		if bits, want := bendBits(uint64(c[0]), c[1]), math.Log2(256*c[0]*(c[1]+1)); float64(bits) < want || float64(bits) > want+2 {
			t.Errorf("%v: (8) has %v bits, not %d", c, want, bits)
		}
	}
}

// Only a zero with errors of at most 1/128 may enter a batch.
func TestWhichZerosAreAddedFollowsThePage(t *testing.T) {
	plain, residues := &Goal{}, &Goal{Derivative: true}
	for _, c := range []struct {
		accepts func(*estimate) bool
		at      func(share float64) estimate
	}{
		{plain.isSharp, func(share float64) estimate { return estimate{whole: 5, offset: 0.5, err: share * 1e-7} }},
		{plain.isSharp, func(share float64) estimate { return estimate{offset: 0.01, err: share * 1e-8} }},
		{plain.isSharp, func(share float64) estimate { return estimate{whole: 1e9, err: share * 1e-5} }},
		{residues.isSharp, func(share float64) estimate { return estimate{whole: 5, sizeErr: share * 4.6e-8} }},
		{residues.isUsable, func(share float64) estimate { return estimate{whole: 5, err: share / 512, sizeErr: share / 256} }},
		{residues.isUsable, func(share float64) estimate { return estimate{offset: 0.25, err: share / 512} }},
	} {
		if below, above := c.at(0.97), c.at(1.03); !c.accepts(&below) || c.accepts(&above) {
			t.Errorf("the limit is not at %+v", c.at(1))
		}
	}
}

func TestRoomFollowsThePage(t *testing.T) {
	sums := func(head, radius float64) *Sums {
		return &Sums{plain: [plainKinds]total{1: {head, ball.Real{Rad: radius}}}}
	}
	if !sums(1, 9e-8).hasRoomFor(sums(3, 9e-8)) || sums(1, 9.5e-8).hasRoomFor(sums(3, 9.5e-8)) {
		t.Error("a sum of 4 does not have room for 4 × 4.7e-8")
	}
	least := extreme{lo: 1, hi: 2}
	for x, blurs := range map[estimate]bool{{size: 1.5, sizeErr: 5e-6}: true, {size: 1.5, sizeErr: 3e-6}: false, {size: 3, sizeErr: 5e-6}: false} {
		if x.blursMinimum(least) != blurs {
			t.Errorf("%+v", x)
		}
	}
}

func TestARefinedZeroFollowsThePage(t *testing.T) {
	f := &Finder{Goal: Goal{Derivative: true, Weight: NewWeight(big.NewRat(100, 1))}}
	for _, radius := range []float64{0, 1e-9} {
		var got, want Sums
		derivative := bigball.Complex{Re: high(-4).Widen(3 * radius)}
		if !f.addRounded(Locator{}, &got, 7, high(7.75).Widen(radius), derivative) {
			t.Fatal("it is not added")
		}
		want.addBatch([]estimate{{whole: 7, offset: 0.75, err: radius + 8*pagetest.U*0.75, size: 4, sizeErr: derivative.Abs().Ball().Rad/4 + 16*pagetest.U}}, f.Weight)
		for i, total := range got.totals() {
			pagetest.Agree(t, "the radius of a sum", total.rest.Rad, want.totals()[i].rest.Rad)
		}
	}
	if f.addRounded(Locator{}, new(Sums), 7, high(7.75).Widen(1e-3), bigball.Complex{Re: high(4)}) {
		t.Error("a vague zero is added")
	}
}

// The least of several lies between the least lower and the least upper end, in any order.
func TestExtremesFollowThePage(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 5))
	for range 200 {
		estimates := make([]estimate, 5)
		for i := range estimates {
			estimates[i] = estimate{whole: float64(10 + i), size: 1 + random.Float64()/50, sizeErr: random.Float64() / 128}
		}
		var whole, parts Sums
		whole.addExtremes(estimates)
		least, greatest := extreme{lo: 9, hi: 9}, extreme{}
		for i := range estimates {
			lo, hi := estimates[i].sizeBounds()
			least.lo, least.hi, greatest.lo, greatest.hi = min(least.lo, lo), min(least.hi, hi), min(greatest.lo, -hi), min(greatest.hi, -lo)
			var one Sums
			one.addExtremes(estimates[i : i+1])
			parts.Add(&one)
		}
		for _, s := range []*Sums{&whole, &parts} {
			for _, c := range [][2]extreme{{s.more.least, least}, {s.more.greatest, greatest}} {
				if c[0].lo != c[1].lo || c[0].hi != c[1].hi {
					t.Fatalf("%+v: got %+v, want %+v", estimates, c[0], c[1])
				}
			}
			for _, x := range estimates {
				lo, hi := x.sizeBounds()
				holds := func(e extreme) bool { return e.at.lo[0] <= x.whole && x.whole <= e.at.hi[0] }
				if lo <= least.hi && !holds(s.more.least) || -hi <= greatest.hi && !holds(s.more.greatest) {
					t.Fatalf("%+v: %+v leaves out a candidate", estimates, s.more)
				}
			}
		}
	}
}

func TestWrittenSumsHoldTheirEnclosures(t *testing.T) {
	at := func(whole float64) ordinateInterval { return ordinateInterval{point{whole, 0.25}, point{whole, 0.5}} }
	s := Sums{lowest: at(3), more: &residues{extremes: extremes{extreme{1, 2, at(4)}, extreme{-6, -5, at(7)}}}}
	s.plain[0], s.plain[1] = total{8, ball.Real{Mid: 1, Rad: 0.5}}, total{1, ball.Real{Rad: 2}}
	w := s.Write(Goal{Derivative: true})
	for got, want := range map[decimal.Interval][2]float64{
		w[Lowest]: {3.25, 3.5}, w[InvGamma]: {8.5, 9.5}, w[InvRho]: {0, 3}, w[MinDeriv]: {1, 2}, w[MinDerivAt]: {4.25, 4.5}, w[MaxDeriv]: {5, 6}, w[MaxDerivAt]: {7.25, 7.5},
	} {
		lo, _ := strconv.ParseFloat(got.Lower, 64)
		if hi, _ := strconv.ParseFloat(got.Upper, 64); lo > want[0] || lo < want[0]-1e-9 || hi < want[1] || hi > want[1]+1e-9 {
			t.Errorf("%v is written as %v", want, got)
		}
	}
}

// Each root starts or ends at a whole unit of the last place, but for the roundings that an end may have.
func TestAListedZeroIsRoundedOutward(t *testing.T) {
	f, l := &Finder{Goal: Goal{Digits: 1}}, madeUpLocator()
	l.Options.Grid.Step = 0.25
	var e roundedZero
	if !f.round(l, upsample.Root{Lo: upsample.Place{Cell: 9, Z: 0}, Hi: upsample.Place{Cell: 9, Z: 0.2}}, &e) || e.whole != 2 || e.units != 374 || e.width != 27 {
		t.Errorf("2.375 to 2.4 is listed as %+v", e)
	}
	if f.round(l, upsample.Root{Lo: upsample.Place{Cell: 9, Z: 0}, Hi: upsample.Place{Cell: 9, Z: 0.81}}, &e) {
		t.Errorf("a wide root is listed as %+v", e)
	}
}

// The first two zeros of 5.4 are 6.6484533… and 9.8314444….
func firstZeros(t *testing.T) (Locator, []upsample.Root) {
	t.Helper()
	f := sampletest.Family(t, 5, 4)
	grid := sampletest.Grid(f, 10, 0.25, 1e-9)
	options := &upsample.Options{Grid: grid, From: upsample.NewEndpoint(grid, new(big.Rat)), Upto: upsample.NewEndpoint(grid, big.NewRat(99, 1))}
	return Locator{Options: options, Functions: &evaluate.Functions{Source: evaluate.LFunctions{}, Family: f}}, []upsample.Root{
		{Lo: upsample.Place{Cell: 26, Z: 0.125}, Hi: upsample.Place{Cell: 26, Z: 0.25}}, {Lo: upsample.Place{Cell: 39, Z: -0.5}, Hi: upsample.Place{Cell: 39, Z: -0.25}},
	}
}

// L′ is taken at one end, and moves by at most (8) times the width.
func TestAZeroFromSingleValuesFollowsThePage(t *testing.T) {
	l, roots := firstZeros(t)
	for bits := 10; bits < 18; bits++ {
		p, err := l.enclosePrecisely(t.Context(), roots[0], bits, true)
		if err != nil {
			t.Fatal(err)
		}
		width, _ := new(big.Rat).Sub(p.hi, p.lo).Float64()
		if radius := p.derivative.Re.Ball().Rad; radius < max(width*256*5*7.64, math.Ldexp(1, -bits-1)) || radius > math.Ldexp(1, -bits) {
			t.Errorf("%d bits: the width is %g, and the radius of L′ %g", bits, width, radius)
		}
	}
}

func TestEachRootOfABatchIsPlaced(t *testing.T) {
	l, roots := firstZeros(t)
	if x := new(Finder).estimate(l, roots)[1]; x.whole+x.offset != 9.828125 {
		t.Errorf("the second root is at %+v", x)
	}
	sharp := []upsample.Root{{Lo: roots[0].Lo, Hi: roots[0].Lo}, {Lo: roots[1].Lo, Hi: roots[1].Lo}}
	if zeros, _, err := new(Finder).separate(t.Context(), l, sharp); err != nil || zeros[0].distanceTo(&zeros[1]) != 9.8125-6.640625 {
		t.Errorf("sharp roots are at %+v, %v", zeros, err)
	}
	zeros, _, err := new(Finder).separate(t.Context(), l, roots)
	for i, want := range []float64{6.6484533, 9.8314444} {
		if x := zeros[i]; err != nil || math.Abs(x.whole+x.offset-want) > 1e-7 || x.err > 1e-12 {
			t.Errorf("%v is narrowed to %+v, %v", want, x, err)
		}
	}
}

// The gap across a join is (4), in balls and in decimals.
func TestAGapAcrossAJoin(t *testing.T) {
	density := math.Log(7*10/(2*math.Pi)) / (2 * math.Pi)
	both := (&preciseSums{last: &preciseExtreme{high(density), high(10)}}).plus(&preciseSums{lowest: high(13)})
	pagetest.Agree(t, "the gap", both.gaps.least.value.Upper(), 3*density)
	pagetest.Agree(t, "its ordinate", both.gaps.least.at.Upper(), 10)

	var below, above Written
	below[Lowest], below[NextGapAt], above[Lowest] = decimal.OfDoubles(10, 10), decimal.OfDoubles(10, 10), decimal.OfDoubles(13, 13)
	written, _ := strconv.ParseFloat(below.Join(above, 7)[MaxGap].Upper, 64)
	pagetest.Agree(t, "the written gap", written, 3*density)

	tie := preciseExtreme{high(1), high(20)}.lesser(preciseExtreme{high(1), high(21)})
	pagetest.Agree(t, "the radius of the ordinate of a tie", tie.at.Ball().Rad, 1)
}

func TestNoSizeIsWrittenBelowZero(t *testing.T) {
	var w Written
	if (extremes{extreme{lo: -1, hi: 2}, extreme{lo: -2, hi: 1}}).write(&w, MinGap); w[MinGap].Lower != "0" || w[MaxGap].Lower != "0" {
		t.Error(w[MinGap], w[MaxGap])
	}
}

// The density is far below 1 in one case and above it in the other. The extremes come last.
func TestAGapIsPassedOverByItsDensity(t *testing.T) {
	for _, modulus := range []uint64{1, 1e9} {
		for _, last := range []float64{0.5, 4} {
			zeros := []estimate{{whole: 20, offset: 0.5}, {whole: 21, offset: 0.4}, {whole: 24, offset: 0.4}, {whole: 24, offset: 0.4 + last}}
			all, each := spacings{modulus: modulus}, spacings{modulus: modulus}
			all.takeAll(zeros)
			for i := range 3 {
				each.take(&zeros[i], &zeros[i+1])
			}
			if all.extremes != each.extremes {
				t.Errorf("modulus %d: %+v, but all the gaps give %+v", modulus, all.extremes, each.extremes)
			}
		}
	}
	pagetest.Agree(t, "a distance", (&estimate{whole: 20, offset: 0.5}).distanceTo(&estimate{whole: 23, offset: 0.25}), 2.75)
}

func TestTheLowestZeroLiesBetweenTheLeastEnds(t *testing.T) {
	lowest := ordinateInterval{point{5}, point{8}}
	if lowest.takeMin(ordinateInterval{point{4}, point{7}}); lowest != (ordinateInterval{point{4}, point{7}}) {
		t.Error(lowest)
	}
}
