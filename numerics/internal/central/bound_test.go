package central

import (
	"math"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/dft"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/arith/pagetest"
	"github.com/grh/grh/numerics/internal/dirichlet"
)

// The functions here evaluate docs/proof/central.md in plain floating point,
// and cite its equations.

// pagePiece is (4).
func pagePiece(taylor []ball.Real, centre, circle float64) float64 {
	const h = (0.5 + 0x1p-30) / 32
	total := circle * math.Pow(h, float64(len(taylor))) / (1 - h)
	for k, c := range taylor {
		size := math.Abs(c.Mid)
		total += math.Pow(h, float64(k)) * (c.Rad + pagetest.Roundings(2*k+1)*size + pagetest.Roundings(4)*(centre+h)*float64(k)*size/h)
	}
	return total
}

func TestPiecesFollowThePage(t *testing.T) {
	scales := gammaScales()
	for _, count := range []int{3, coefficients} {
		for _, p := range newPieces(count, scales) {
			var errF, errG float64
			for a, g := range gaussianTaylor(p.centre, count) {
				circle, sigma := math.Exp(math.Pi)*math.Pow(p.centre+1, float64(a)), 0.25+float64(a)/2
				errG = max(errG, pagePiece(g, p.centre, circle))
				circle *= 4 * math.Pow(math.Pi, sigma) / math.Gamma(sigma) / float64(2*a+1)
				errF = max(errF, pagePiece(incompleteTaylor(p.centre, a, scales[a], g), p.centre, circle))
			}
			pagetest.Agree(t, "the error of F", p.errF, errF)
			pagetest.Agree(t, "the error of G", p.errG, errG)
		}
	}
}

// pageWeights returns the sums of the weights' sizes, and (5).
func pageWeights(s *series) (norm, err pair) {
	q := float64(s.modulus)
	for a := range 2 {
		var total pair
		for _, w := range s.weights {
			total = pair{total.sum + math.Abs(w[a].sum), total.theta + math.Abs(w[a].theta)}
		}
		norm = pair{max(norm.sum, total.sum), max(norm.theta, total.theta)}
	}
	for _, n := range s.units {
		p := &pieces()[int(32*float64(n)/math.Sqrt(q))]
		err = pair{err.sum + math.Pow(q, -0.25)*p.errF + pagetest.Roundings(7)/math.Sqrt(float64(n)), err.theta + p.errG}
	}
	return norm, err
}

// pageErrors is (7).
func pageErrors(s *series, cut, relative float64) pair {
	q := float64(s.modulus)
	norm, err := pageWeights(s)
	limit := math.Floor(cut * math.Sqrt(q))
	tail := math.Sqrt(q) * math.Exp(-math.Pi*limit*limit/q) / (2 * math.Pi)
	return pair{tail/math.Sqrt(limit) + err.sum + relative*norm.sum, tail + err.theta + relative*norm.theta}
}

var pageValue = pagetest.Compound(dft.RootError, dft.RootError, kernel.MulError)

func TestDirectErrorsFollowThePage(t *testing.T) {
	for _, q := range []uint64{3, 61, 30030 * 2, 1_000_003} {
		s := newSeries(dirichlet.NewGroup(q), directCut)
		want := pageErrors(s, 3.25, pagetest.Compound(pageValue, pagetest.Roundings(16)))
		norm, _ := pageWeights(s)
		if room := 1 + pagetest.Roundings(len(s.units)); s.norm.sum < room*norm.sum || s.norm.theta < room*norm.theta {
			t.Errorf("modulus %d: %v leaves too little above %v", q, s.norm, norm)
		}
		clear(s.weights) // so that adding in balls widens nothing
		sum, theta := s.sums(make([]uint64, len(s.components)))
		pagetest.Agree(t, "the error of S", sum.Re.Rad, want.sum)
		pagetest.Agree(t, "the error of θ", theta.Im.Rad, want.theta)
	}
}

// pageGrid is (12), given the relative rounding (11).
func pageGrid(length int, rounding float64) float64 {
	r, mass := math.Exp(-2*math.Pi*math.Pi), 1+math.Sqrt(6*math.Pi)
	truncation := (math.Exp(-12.5*12.5/6) + math.Exp(-16.5*16.5/6)) / (1 - math.Exp(-25.0/6))
	xi := float64(length/3) / float64(length)
	gain := math.Exp(6*math.Pi*math.Pi*xi*xi) / math.Sqrt(6*math.Pi)
	return r/(1-r) + r*r*r/(1-r*r*r) + gain*(truncation+mass*rounding+dft.NewOrdered(length).Peak*mass*(1+rounding))
}

func TestSweepErrorsFollowThePage(t *testing.T) {
	for _, q := range []uint64{5, 1009, 65520, 10_000_019} {
		s := newSeries(dirichlet.NewGroup(q), directCut)
		w := newSweep(s)
		drift := float64(w.layout.blocks) * pagetest.Compound(pageValue, kernel.MulError)
		want := pageErrors(s, 2.5, pagetest.Compound(drift/(1-drift), pageGrid(w.grid.length, w.spreader.rounding)))
		pagetest.Agree(t, "the error of S", w.err.sum, want.sum)
		pagetest.Agree(t, "the error of θ", w.err.theta, want.theta)
		pagetest.Agree(t, "the error of a crude grid", w.grid.relativeError(1e9), pageGrid(w.grid.length, 1e9))
		for _, o := range w.grid.outputs {
			if gain := w.grid.gain(o); o.gainSquare > gain.Sqr().Lower() {
				t.Fatalf("%v is not below the square of %v", o.gainSquare, gain)
			}
		}
	}
}

func TestFootprintErrorFollowsThePage(t *testing.T) {
	const length, period = 64, 1009
	var phases []uint64
	var radius float64
	for phase := int64(0); phase < period; phase += 7 {
		phases = append(phases, uint64(phase))
		x := ball.Ratio(phase*length-8*period*int64((float64(phase*length)/period+4.5)/8), period)
		for _, factor := range []ball.Real{gaussian.At(x), x.Div(ball.Exact(3)).Exp(), gaussian.At(ball.Int(phase % 17))} {
			radius = max(radius, factor.Rad/factor.Mid)
		}
	}
	entry := 36 * pagetest.Compound(radius, pagetest.Roundings(3))
	got := newSpreader(length, phases, period, make([]float64, footprintLen*len(phases))).rounding
	pagetest.Agree(t, "the rounding", got, pagetest.Compound(entry/(1-entry), pagetest.Roundings(len(phases)+2)))
}

func TestBarFollowsThePage(t *testing.T) {
	pagetest.Agree(t, "the threshold", thresholdFor(2, pair{3, 5}, pair{7, 11}), 2*16/2+7*16+11*10)
	if got, want := thresholdFor(0, pair{1, 1}, pair{}), 4*pagetest.U*(1+32*pagetest.U); got != want {
		t.Errorf("the threshold for rounding alone is %g, not %g", got, want)
	}
}

// The table is made up, so that each parity in turn has the greater sums, with weights of either sign.
func TestSumsOfWeightsFollowThePage(t *testing.T) {
	s := newSeries(dirichlet.NewGroup(1009), directCut)
	for _, constants := range [][4]float64{{9, 1, -7, 2}, {1, 9, 2, -7}} {
		table := make([]piece, len(pieces()))
		for i := range table {
			table[i].coef[0] = constants
		}
		s.weigh(table)
		norm, _ := pageWeights(s)
		pagetest.Agree(t, "A_S", s.norm.sum, norm.sum)
		pagetest.Agree(t, "A_θ", s.norm.theta, norm.theta)
	}
}

func TestSmallTermsFollowThePage(t *testing.T) {
	pagetest.Agree(t, "(10)", truncation(), (math.Exp(-12.5*12.5/6)+math.Exp(-16.5*16.5/6))/(1-math.Exp(-25.0/6)))
	pagetest.Agree(t, "the rounding in (14)", thresholdFor(0, pair{3, 5}, pair{}), 4*pagetest.U*3*5)
	pagetest.Agree(t, "ne/(1 − ne)", compoundedError(0.125, 2), 1.0/3)
	if bound := compoundedError(0.75, 2); !math.IsInf(bound, 1) {
		t.Errorf("ne above 1 gives %g", bound)
	}
	g := gaussians()
	for _, y := range []ball.Real{{Mid: 0.01, Rad: 1e-9}, {Mid: 4, Rad: 1e-9}} { // the ratio decides, or the peak
		peak, ratio := gaussian.At(y), y.Div(ball.Exact(3)).Exp()
		pagetest.Agree(t, "e_g", fillFootprint(new([footprintLen]float64), 0, y, &g), max(peak.Rad/peak.Mid, ratio.Rad/ratio.Mid))
	}
	tie := resultOf([]finalist{{2, exact(3)}, {5, exact(3.25)}})
	pagetest.Agree(t, "the radius of a tie", tie.Size.Ball().Rad, 0.25)
}
