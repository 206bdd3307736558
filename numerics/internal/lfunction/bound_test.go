package lfunction

import (
	"math"
	"math/cmplx"
	"strconv"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/pagetest"
	"github.com/grh/grh/numerics/internal/arith/vecball"
)

// The formulas here are those of docs/proof/values.md, where ζ(2) is rounded up.
const zetaTwo = 1.65

func (p problem) with(m method) calculation {
	f := vecball.New(170)
	return calculation{p.query, design{method: m, format: f, phase: f, depth: 110, gammaBits: 160, rootBits: 150}, true}
}

func radiusOf(x vecball.Vector, i int) float64 {
	return x.Big(i).Re.Sub(x.Big(i).Re.Centre()).Mag()
}

// Each of these makes one error the greatest. The ball must still hold the value, and say something.
func TestPoorParametersGiveWideBalls(t *testing.T) {
	low, high := newProblem(5, 2, "0.3", "6", 1).along("0", "0.5", 3), newProblem(3, 2, "0.7", "-900", 1).along("0", "0.5", 3)
	for name, c := range map[string]struct {
		problem
		method
	}{
		"the series":                {newProblem(1, 1, "2.5", "0", 3), series{direct, 10}},
		"the series, reflected":     {newProblem(5, 2, "-2.5", "1", 0), series{dual, 10}},
		"the corrections":           {newProblem(5, 2, "-2.5", "9", 2), maclaurin{direct, 3, 4}},
		"the corrections, at ζ(−3)": {newProblem(1, 1, "-3", "0", 1), maclaurin{dual, 3, 2}},
		"the terms of θ":            {low, trapezoid{0.5, 0.0625, 1.5, 12}},
		"the upper alias":           {low, trapezoid{1.2, 0.125, 1.5, 90}},
		"the lower alias":           {low, trapezoid{-1.2, 0.125, 1.5, 90}},
		"the aliases of ζ":          {newProblem(1, 1, "2", "9", 0), trapezoid{0, 0.5, 1.5, 90}},
		"the upright paths":         {high, cutoff{13, 33, 0.002, 60, 60}},
		"the level paths":           {high, cutoff{4, 107, 0.002, 60, 200}},
	} {
		got, want := c.by(t.Context(), c.with(c.method).design), oracle(c.chi, c.First, c.length, 100)
		for k := range got {
			if !got[k].Big(0).Overlaps(want[k]) || !(radiusOf(got[k], 0) < 1e3) || radiusOf(got[k], 0) < 1e-20 {
				t.Errorf("%s, coefficient %d: got %v, want %v", name, k, got[k].Ball(0), want[k].Ball())
			}
		}
	}
}

func TestStirlingFollowsThePage(t *testing.T) {
	f := vecball.New(200)
	for _, c := range []struct {
		length, bits, terms int // the last is the first that is left out
		nearest             float64
	}{{1, 20, 4, 5}, {3, 15, 3, 4}} {
		z, n := f.Number(3-4i), float64(c.terms)
		got := stirling(z, z.Ball(0), c.length, c.bits)
		for k := range got {
			pagetest.Agree(t, "(2)", radiusOf(got[k], 0), math.Pow(2, n)*3.3*math.Gamma(2*n-1)/math.Pow(2*math.Pi, 2*n)/math.Pow(c.nearest, 2*n-1))
		}
		if !got[0].Big(0).Overlaps(bigball.LogGamma(z.Big(0))) {
			t.Errorf("log Γ is %v", got[0].Ball(0))
		}
	}
	for length, z := range map[int]complex128{1: -0.1 + 30i, 2: 0.9 + 30i} {
		if stirling(f.Number(z), ball.ExactComplex(z), length, 20)[0].RadiusExponent() < vecball.Unknown {
			t.Errorf("the remainder was bounded at %v, on a disc that leaves the right half-plane", z)
		}
	}
}

func TestPlainSumsFollowThePage(t *testing.T) {
	tail := series{dual, 10}.tail(newProblem(1, 1, "-3", "7", 2).along("0.25", "0", 3).with(nil))
	for k, gain := range []float64{1, 2, 4} {
		pagetest.Agree(t, "(3)", radiusOf(tail[k], 0), gain*math.Pow(10, -2)/2)
	}
	if (series{direct, 10}).tail(newProblem(1, 1, "1.4", "0", 1).with(nil))[0].RadiusExponent() < vecball.Unknown {
		t.Error("the series was bounded on a disc where it diverges")
	}

	for side, p := range []problem{newProblem(1, 1, "2", "0", 1).along("1", "0", 2), newProblem(1, 1, "0", "0", 0)} {
		if got := p.by(t.Context(), p.with(maclaurin{side, 20, 15}).design); got[0].RadiusExponent() < vecball.Unknown {
			t.Errorf("%v was bounded by Euler–Maclaurin summation on side %d: %v", p, side, got[0].Ball(0))
		}
	}

	s, want := -2.5+9i, 3.3*math.Pow(5*3, 1+0.5+2.5)/(-2.5-0.5+7)
	for j := range 8 {
		want *= (math.Hypot(cmplx.Abs(s+complex(float64(j), 0)), 1) + 0.5) / (2 * math.Pi * 3)
	}
	pagetest.Agree(t, "(4)", maclaurin{direct, 3, 4}.logRemainder(5, ball.ExactComplex(s), 0.5).Exp().Mid, want)
	for d, s := range map[maclaurin]complex128{{direct, 3, 4}: -7, {direct, 3, 0}: 2, {direct, 0, 4}: 2, {direct, maxTerms, 4}: 2} {
		if d.logRemainder(1, ball.ExactComplex(s), 0).IsFinite() {
			t.Errorf("%v was bounded at %v", d, s)
		}
	}
}

func TestTrapezoidFollowsThePage(t *testing.T) {
	for _, c := range []struct {
		problem
		trapezoid
		x, tauLow, tauHigh float64
	}{
		{newProblem(5, 2, "0.3", "6", 1).along("0", "0.5", 3), trapezoid{0.5, 0.0625, 1.5, 12}, 1.1, 2.75, 3.75},
		{newProblem(5, 2, "4", "6", 1).along("0", "0.5", 3), trapezoid{1.2, 0.5, 1.5, 90}, 2.75, 2.75, 3.75},
		{newProblem(1, 1, "0.5", "-3", 0), trapezoid{-0.1, 1.5, 0.2, 90}, 0.25, -1.5, -1.5},
		{newProblem(101, 2, "0.5", "3", 0), trapezoid{-1, 0.25, 1.3, 20}, 0.75, 1.5, 1.5},
	} {
		decay := func(angle float64) float64 { return math.Pi / float64(c.modulus) * math.Cos(angle) }
		least := 1 + float64(c.parity)/2
		mass := 1 + 2*zetaTwo*math.Gamma(max(c.x, least))*math.Pow(decay(c.edge), -max(c.x, least))
		want := 4 * zetaTwo * math.Exp(-c.depth) * math.Pow(c.depth/decay(c.angle), max(c.x+0.5, least))
		want += mass * math.Exp(-(c.edge-c.angle)*c.tauLow) / math.Expm1(2*math.Pi*(c.edge-c.angle)/c.step)
		want += mass * math.Exp((c.edge+c.angle)*c.tauHigh) / math.Expm1(2*math.Pi*(c.edge+c.angle)/c.step)
		pagetest.Agree(t, "(6)", c.logError(c.query).Exp().Upper(), want)
		pagetest.Agree(t, "(6) in the jet", radiusOf(c.rest(c.with(nil))[0], 0), want/c.step)
	}
	for name, d := range map[string]trapezoid{
		"the rays are in order": {-1.3, 0.125, 1.2, 30}, "they differ": {1.2, 0.125, 1.2, 30}, "they are in the half-plane": {1, 0.125, 1.5 + 2*math.Pi, 30}, "D ≥ p": {1, 0.125, 1.5, 1.2},
		"the aliases are clear of 0": {1, 1.75, 1.5, 30}, "the step is positive": {1, 0, 1.5, 30}, "it is short": {1, 0.1, 1.5, 30}, "the sum is short": {1, 0.125, 1.5, 1e17},
		"the samples are few": {1, 0x1p-30, 1.5, 30},
	} {
		if d.logError(newProblem(5, 2, "0.3", "6", 0).query).IsFinite() {
			t.Errorf("it is not checked that %s", name)
		}
	}
}

// Every term below the depth must be taken.
func TestTheTrapezoidTakesItsTerms(t *testing.T) {
	d, p := trapezoid{0.5, 0.0625, 1.5, 12}, newProblem(100003, 2, "0.3", "6", 0)
	g, taken := d.gaussians(p.with(d)), map[int]int{}
	for step := range g.steps() {
		g.walk(step, func(n int, terms vecball.Vector) { taken[n] = terms.Len() })
	}
	for n := 1; n < 1000; n++ {
		if next := math.Pi / 100003 * math.Cos(0.5) * float64(n*n) * math.Exp((float64(taken[n])+0.5)*0.0625); next < 12 || next > 30 && n < 600 {
			t.Fatalf("n = %d stops after %d samples, at the depth %g", n, taken[n], next)
		}
	}
}

func TestCutoffFollowsThePage(t *testing.T) {
	high := newProblem(3, 2, "0.7", "-900", 1).along("0.25", "0.5", 3)
	for _, c := range []struct {
		problem
		cutoff
		side           int
		centre, extent complex128
	}{
		{high, cutoff{13, 33, 0.002, 60, 60}, direct, 0.95 - 899.5i, 0.75 + 1i},
		{high, cutoff{4, 107, 0.002, 60, 200}, dual, 0.05 - 899.5i, 0.75 + 1i},
		{high, cutoff{15, 28, 0.02, 2, 7}, direct, 0.95 - 899.5i, 0.75 + 1i},
		{newProblem(1, 1, "-0.5", "30", 0), cutoff{1, 5, 0.1, 5, 3.5}, direct, -0.5 + 30i, 0},
	} {
		q, sigma, height := float64(c.modulus), real(c.centre), math.Abs(imag(c.centre))
		z, step := (c.centre+complex(float64(c.parity), 0))/2, 1e-20
		logGamma := func(shift float64) bigball.Complex {
			return bigball.LogGamma(bigball.Complex{Re: bigball.FromFloat(real(z), 200).Shift(shift), Im: bigball.FromFloat(imag(z), 200)})
		}
		slope := logGamma(step).Sub(logGamma(0)).Ball().Mid()/complex(2*step, 0) + complex(math.Log(q/math.Pi)/2, -math.Copysign(math.Pi/4, imag(z)))
		size := math.Exp(-math.Pi*height/4 - logGamma(0).Ball().Re.Mid)

		line, n := max(2-sigma, real(c.extent)+1), math.Sqrt(float64(c.low*c.high))
		alpha := math.Log(float64(c.high) / n)
		top := math.Pi * float64(c.nodes) / alpha
		v := (height - top) / 2
		mu0 := (1/v + 2.5/(v*v)) / 8
		rise, fall, z1 := c.lambda+1.25*mu0, c.lambda-1.25*mu0, z+complex(line/2, 0)
		s := math.Pow(float64(c.high), line) * math.Exp(math.Pow(cmplx.Abs(slope-complex(math.Log(n), 0)), 2)/mu0+alpha/2)
		b, g1 := (real(z1)-0.5)/(2*cmplx.Abs(z1)), 3*size*math.Pow(q/math.Pi, line/2)*math.Exp(c.lambda*line*line)*math.Pow(cmplx.Abs(z1), real(z1)-0.5)
		want := s * 8 * top * math.Exp(rise*c.reach*c.reach-alpha*c.reach) / (c.reach - real(c.extent))
		want += s*4*c.reach*math.Exp(-fall*top*top)/(top-imag(c.extent)) + 2*g1*math.Exp(b*top-c.lambda*top*top)/(2*c.lambda*top-b)
		if want *= zetaTwo / (2 * math.Pi); q == 1 {
			want += 2 * size * math.Pow(math.Pi, sigma/2) * math.Exp(c.lambda*(math.Pow(math.Abs(sigma)+1, 2)-height*height))
		}
		got := c.transition(c.with(nil), c.side)
		pagetest.Agree(t, "(7)", radiusOf(got.err[0], 0), want)
		pagetest.Agree(t, "the distance of the nodes", got.nodes.step.Ball(0).Im.Mid, math.Pi/alpha)
	}

	// The bound on the poles of ζ is below that on the ends unless Y is all but |t|, where the others are greater.
	pagetest.Agree(t, "the poles", cutoff{lambda: 0.1}.logPoles(ball.ExactComplex(-0.5-9i), ball.Exact(2)).Exp().Mid, 2*math.Exp(2)*math.Pow(math.Pi, -0.25)*math.Exp(0.1*(2.25-81)))

	for name, d := range map[string]cutoff{
		"λ > μ": {13, 33, 0.0003, 60, 60}, "c₀ < c": {4, 107, 0.002, 60, 1.7}, "(λ+μ)c < α": {13, 33, 0.002, 60, 200},
		"α(c − 1/4) > 1/2": {19, 23, 0.002, 10, 5.4}, "Y < |t|": {13, 33, 0.002, 150, 60}, "e₂ + 1 < Y": {1, 430, 0.002, 1, 60},
	} {
		if d.logError(high.query, direct, ball.ExactComplex(3), ball.Real{}).IsFinite() {
			t.Errorf("it is not checked that %s", name)
		}
	}
	if (cutoff{1, 430, 0.001, 3, 400}).logError(newProblem(3, 2, "300", "900", 0).query, direct, ball.ExactComplex(3), ball.Real{}).IsFinite() {
		t.Error("it is not checked that 2λY > b")
	}
}

func TestExpansionFollowsThePage(t *testing.T) {
	for _, sigma := range []string{"-2", "30"} {
		p := newProblem(5, 2, sigma, "6", 1).along("0.3", "0.4", 3)
		centre, share := complex(must(strconv.ParseFloat(sigma, 64))+0.3, 6.4), 1.0/9
		excess := max(9-real(centre), 0)
		periods := math.Ceil((cmplx.Abs(centre) + 9 + excess + 4) / math.Pi)
		want := 5 * math.Pow(5*(periods+1), 1+excess) * math.Pow(share, 20) / (1 - share)
		pagetest.Agree(t, "(10)", expansion{length: 20, radius: 9}.logRemainder(p.query).Exp().Upper(), want)
	}
	p := newProblem(1, 1, "1", "3", 0).along("0", "1", 5)
	for _, radius := range []float64{1.9, 4.05, 5.9} {
		if (expansion{length: 20, radius: radius}).logRemainder(p.query).IsFinite() {
			t.Errorf("a circle of radius %g was used", radius)
		}
	}
	inner := newProblem(1, 1, "1", "5", 24).with(maclaurin{direct, 60, 40}).design
	got := p.by(t.Context(), p.with(expansion{&inner, 25, 8}).design)[0]
	if want := oracle(p.chi, p.First, 1, 100)[0]; !got.Big(0).Overlaps(want) || !(radiusOf(got, 0) < 1e-3) {
		t.Errorf("a short series gives %v, want %v", got.Ball(0), want.Ball())
	}
}

func TestTheBoxHoldsBothEnds(t *testing.T) {
	for _, p := range []Progression{{point("1", "5"), point("1", "-2"), 3}, {point("3", "1"), point("-1", "2"), 3}} {
		if box := p.box(0.5); box.Re.Lower() > 0.5 || box.Re.Upper() < 3.5 || box.Im.Lower() > 0.5 || box.Im.Upper() < 5.5 {
			t.Errorf("%v has the box %v", p, box)
		}
	}
}

func TestReachIsTheGreaterEnd(t *testing.T) {
	f := vecball.New(0)
	for _, w := range []shifts{{f.Number(3 + 4i), f.Number(-1 - 1i), 4}, {f.Number(1i), f.Number(1 + 1i), 4}} {
		pagetest.Agree(t, "w₁", w.reach(), 5)
	}
}

func TestJetsMayMixOneElementWithMany(t *testing.T) {
	f := vecball.New(0)
	product := jet{f.Int(2), f.Ints([]int{3, 4})}.mul(jet{f.Int(5), f.Int(7)})
	if !product[1].Sub(f.Ints([]int{29, 34})).HoldsZeros() {
		t.Errorf("got %v and %v", product[1].Ball(0), product[1].Ball(1))
	}
}

func TestLogOfSum(t *testing.T) {
	pagetest.Agree(t, "a sum", logOfSum(ball.Exact(-2000), ball.Exact(900), ball.Exact(899)).Upper(), 900+math.Log1p(1/math.E))
}

// ζ has one term in a bin here, so each mass is a term.
func TestBinsFollowThePage(t *testing.T) {
	p := newProblem(1, 1, "0.3", "5", 1)
	c, b := p.with(nil), bins{width: 0.0625, first: 5, count: 8, moments: 4}
	table, w := must(c.newPowers(t.Context(), nil, 5, true, direct)), 1-2i
	sum := powerSum{direct, 1, 5, shifts{c.format.Number(w), c.format.Zeros(1), 2}, 0.5, 2}
	got := must(table.sumByBins(t.Context(), sum, b))
	for k := range got {
		want, exact := 0.0, 0i
		for n := 2.0; n <= 5; n++ {
			centre := (2*math.Floor(math.Log(n)/0.125) + 1) * 0.0625
			want += math.Exp(-real(w)*(centre-0.5)) * math.Pow(cmplx.Abs(w)*0.0625*1.125, 4) / 24 * math.Exp(1.125*cmplx.Abs(w)*0.0625) * math.Pow(centre+1.125*0.0625, float64(k)) * math.Pow(n, -0.3)
			exact += cmplx.Pow(complex(n, 0), -0.3-5i-w) * cmplx.Exp(w/2) * complex(math.Pow(-math.Log(n), float64(k)), 0)
		}
		if pagetest.Agree(t, "(8)", radiusOf(got[k], 0), want); !got[k].Ball(0).Overlaps(ball.ExactComplex(exact)) {
			t.Errorf("coefficient %d is %v, want %v", k, got[k].Ball(0), exact)
		}
	}
	for _, b := range []bins{{width: 0.0625, first: 5, count: 7, moments: 4}, {width: 0.07, first: 4, count: 9, moments: 4}} {
		if must(table.sumByBins(t.Context(), sum, b))[0].RadiusExponent() < vecball.Unknown {
			t.Errorf("%+v leaves a term outside its bin, or has centres that are no doubles, but was bounded", b)
		}
	}
}
