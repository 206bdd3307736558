package refine

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/pagetest"
	"github.com/grh/grh/numerics/internal/envelope"
)

// pageSize is (1): the logarithm of B, and α.
func pageSize(f *windowDesign, tau, height float64) (float64, float64) {
	x, c := (0.5+float64(f.parity)+tau)/2, math.Sqrt(2*math.Pi)
	if f.modulus == 1 && f.shift > 0 {
		x, c = x+2, 4*c
	}
	if x < 0.5 {
		c *= math.Sqrt2
	}
	p, square := max(x-0.5, 0), x*x+height*height/4
	return math.Log(c) + 1/(6*x) + tau/2*math.Log(float64(f.modulus)/math.Pi) + p/2*math.Log(square), p / (8 * square)
}

// pageMass is the logarithm of (2).
func pageMass(f *windowDesign, tau float64) float64 {
	height, h := f.peakHeight(tau), f.width
	b, alpha := pageSize(f, tau, height)
	beta := 1 - 2*alpha*h*h
	return b + tau*tau/(2*h*h) + math.Log(h*math.Sqrt(2*math.Pi/beta)) + alpha*(f.hi*f.hi/beta-height*height)
}

func TestWindowBoundFollowsThePage(t *testing.T) {
	factored := false
	for _, task := range []task{
		{1, 0, 1, 14, 300, 70, workspace}, {1, 0, 1, 3000, 9000, 100, workspace},
		{101, 0, 9, 0, 100, 100, workspace}, {7, 1, 2, 0, 100, 50, workspace}, {7, 1, 2, 1e4, 2e4, 130, workspace},
	} {
		d := windowFor(task)
		if d == nil || (d.shift == 0) != (task.lo > 100) {
			t.Fatalf("%+v has the design %+v", task, d)
		}
		f, ln := d, math.Log
		h, sigma, tau, m, omega, delta := f.width, f.shift, f.down, float64(f.terms), f.cutoff, f.delta()
		period, r, bulge := 2*math.Pi/delta, math.Ldexp(1, f.radius), sigma*sigma/(2*h*h)

		sum := 2 * math.Sqrt(m)
		if f.factored {
			sum, factored = 15*sum, true
		}
		var want []float64
		aliasing := pageMass(f, 0) + ln(2*sum*omega/math.Pi) - sigma*period
		if sigma == 0 {
			up, gap := envelope.LeftShift(f.parity, f.poles), period-omega
			aliasing = f.envelope().LogLeft(f.parity, f.poles, h, f.lo).Mid + (up+0.5)*ln(m+1) - up*gap - ln(math.Pi*up*(up+0.5))
			for _, j := range []int{0, f.poles - 1} {
				y := 0.5 + float64(f.parity+2*j)
				want = append(want, ln(8*float64(f.poles))-y/2*ln(float64(f.modulus)/math.Pi)+(y*y-f.lo*f.lo)/(2*h*h)+(y+0.5)*ln(m)-y*gap)
			}
			if f.modulus == 1 {
				want = append(want, ln(4*math.Pow(math.Pi, 0.25))+(0.25-f.lo*f.lo)/(2*h*h))
			}
		}
		v := float64(f.reach+1) * delta
		b, alpha := pageSize(f, sigma, f.hi+v)
		want = append(want,
			pageMass(f, tau)+(0.5-tau)*ln(m)-ln(math.Pi*tau*(tau-0.5)),
			pageMass(f, tau)+ln(3*(1+1/(tau-0.5))/(math.Pi*tau))-tau*omega,
			aliasing,
			b+ln(2*sum*delta*omega/math.Pi)+bulge-v*v/(2*h*h)-ln(1-math.Exp(delta*(2*alpha*(f.hi+v)-v/(h*h)))))
		got, total := f.logErrors(), 0.0
		if len(got) != len(want) {
			t.Fatalf("%d terms, not %d", len(got), len(want))
		}
		for i := range want {
			pagetest.Agree(t, "the logarithm of a term", got[i].Mid, want[i])
			total += 3 * math.Exp(want[i]-d.logScale)
		}

		count, rho := float64(f.count), r*omega
		taylor := omega * math.Exp(bulge-sigma*omega) * math.Pow(math.E*rho/count, count) / (1 - rho/count) * (delta + h*math.Sqrt(2*math.Pi)) / math.Pi
		pagetest.Agree(t, "(13) without the samples", f.fixedError(), math.Ldexp(total+1.5*math.Ldexp(taylor, d.sampleTop), -d.exp))
		pagetest.Agree(t, "the weight of the samples in (13)", f.sampleWeight(d.exp+3), 8*4.5*math.Exp(bulge)/math.Pi*(omega*(2*r+5*delta)+4*ln(float64(f.reach+1))))
	}
	if !factored {
		t.Error("no design has two factors")
	}
}

func TestEachNumberIsOneProduct(t *testing.T) {
	const last = 2000
	var ways [last + 1]int
	var sum float64
	for m := 1; m <= last; m++ {
		if !isSmooth(m) {
			continue
		}
		sum += 1 / math.Sqrt(float64(m))
		for k := 1; k*m <= last; k++ {
			if isRough(k) {
				ways[k*m]++
			}
		}
	}
	if n := slices.IndexFunc(ways[1:], func(count int) bool { return count != 1 }); n >= 0 {
		t.Errorf("%d is %d products", n+1, ways[n+1])
	}
	if whole := 1 / ((1 - 1/math.Sqrt(2)) * (1 - 1/math.Sqrt(3)) * (1 - 1/math.Sqrt(5))); !(sum < whole && whole < smoothSum) {
		t.Errorf("the smooth terms add up to %g, and Euler's product is %g", sum, whole)
	}
}

func TestFailedHypothesisGivesNoBound(t *testing.T) {
	for name, spoil := range map[string]func(*windowDesign){
		"width":  func(f *windowDesign) { f.width = -f.width },
		"period": func(f *windowDesign) { f.cutoff = f.period().Upper(); f.radius = -3 },
		"folded": func(f *windowDesign) { f.down = f.shift + 1 },
		"shift":  func(f *windowDesign) { f.shift = 0.25 },
		"ticks":  func(f *windowDesign) { f.shift += tick / 2 },
		"pitch":  func(f *windowDesign) { f.pitch++ },
		"phase":  func(f *windowDesign) { f.radius = 4 },
		"degree": func(f *windowDesign) { f.count = int(f.shift*f.cutoff) - 1; f.radius = -3 },
		"height": func(f *windowDesign) { f.lo = -1 },
	} {
		d := windowFor(task{5, 0, 1, 0, 100, 70, workspace})
		if spoil(d); d.fixedError() <= math.MaxFloat64 {
			t.Errorf("a bound holds in spite of its %s", name)
		}
	}
	d := windowFor(task{5, 0, 1, 5000, 5100, 70, workspace})
	if d.factored = true; d.shift != 0 || d.fixedError() <= math.MaxFloat64 {
		t.Errorf("a bound holds for two factors with the shift %g", d.shift)
	}
}

// exactG returns G(w−iτ) from package bigball.
func exactG(f *windowDesign, w, tau float64, prec uint) bigball.Complex {
	s := bigball.Complex{Re: bigball.FromFloat(tau, prec).Shift(0.5), Im: bigball.FromFloat(w, prec)}
	half, pi := bigball.FromFloat(0.5, 0), bigball.Pi(prec)
	rate := bigball.Complex{Re: bigball.Int(int64(f.modulus), prec).Div(pi).Log(), Im: pi.Scale(-0.5)}
	g := s.Shift(-0.5).Scale(half).Mul(rate).Add(bigball.LogGamma(s.Shift(float64(f.parity)).Scale(half))).Exp()
	if f.clearsPole() {
		return g.Mul(s).Mul(s.Shift(-1))
	}
	return g
}

func randomFormula(random *rand.Rand) *windowDesign {
	f := new(windowDesign)
	f.modulus, f.shift = []uint64{1, 3, 999983}[random.IntN(3)], float64(random.IntN(2))
	if f.modulus > 1 {
		f.parity = random.IntN(2)
	}
	return f
}

func TestGammaSize(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 14))
	for range 300 {
		f, tau := randomFormula(random), float64(random.IntN(3)*random.IntN(60))
		height := random.ExpFloat64() * float64(random.IntN(100))
		w := height + float64(random.IntN(2))*random.NormFloat64()*30
		logPeak, alpha := f.gammaSize(tau, height)
		if got, bound := exactG(f, w, tau, 64).Abs().Log().Lower(), logPeak.Add(alpha.Scale(w*w-height*height)); !bound.IsFinite() || got > bound.Upper() {
			t.Fatalf("%+v: log |G(%g − %gi)| = %g is above %v", *f, w, tau, got, bound)
		}
	}
}
