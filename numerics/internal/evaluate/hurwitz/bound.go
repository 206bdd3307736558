package hurwitz

import (
	"math"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/sample"
)

// classBounds describe the H_r = Σ (r+kq)^{-s}, over all units r.
// docs/proof/hurwitz.md derives them.
type classBounds struct {
	err  float64 // Σ |computed − exact| over the transform's inputs, for each unit of a strip's gain
	sum  float64 // Σ |H_r|
	norm float64 // their 2-norm
}

// meetsHypotheses checks the hypotheses on a design.
func (d design) meetsHypotheses(modulus uint64, hi float64) bool {
	exact := float64(modulus)*float64(d.summed+1) < 0x1p53 // every n is a double
	if !exact || d.terms < 1 || d.terms > maxTerms || (d.terms > 1 && hi > maxTaylorT) {
		return false
	}
	if d.widest == 0 {
		return d.narrowest == 0
	}
	q, isPower := int(modulus), func(n int) bool { return n > 0 && n&(n-1) == 0 }
	return isPower(d.widest) && isPower(d.narrowest) && d.narrowest <= d.widest && 4*d.widest <= q &&
		d.slowness >= 2 && d.slowness <= d.summed*q/d.widest
}

// mostDirect bounds the direct terms that are added to one input: those of its class and of the mirror image.
func (d design) mostDirect(q int) int {
	if d.widest == 0 {
		return 0
	}
	return 2 * (d.narrowest*d.slowness/q + 1)
}

// bound covers lo ≤ |t| ≤ hi.
func (d design) bound(modulus uint64, units int, lo, hi float64) classBounds {
	if !d.meetsHypotheses(modulus, hi) {
		return classBounds{math.Inf(1), math.Inf(1), math.Inf(1)}
	}
	var ratio ball.Real // of a node's reach to any term that it expands, at most
	if d.widest > 0 {
		ratio = ball.Ratio(1, int64(d.slowness))
	}
	// Every coefficient is rounded as a wave is stored, in the fold, on its way down the tree, in the leaf
	// with its cut, and as the direct terms are added.
	chunks, added := d.summed/d.chunk()+1, d.mostDirect(int(modulus))
	wave := ball.Compound(sample.WaveError(hi), kernel.MulError) // with one product
	shared := ball.Compound(wave, ball.RoundingError(1+13+2*d.levels()+3+added))
	sumRounding := ball.Compound(shared, ball.RoundingError(chunks+d.chunk()))
	if added > 0 { // the halves of a strip are less than 2·hi apart
		sumRounding = max(sumRounding, ball.Compound(wave, sample.WaveError(2*hi), ball.RoundingError(5+added)))
	}
	seriesRounding := ball.Compound(shared, bernoulliError(), kernel.MulError, kernel.MulError, ball.RoundingError(chunks+11*seriesLen))

	// The errors of one summed term, and of all the others of a class, each relative to its first term.
	var near, far, farSize ball.Real
	taylor := ball.Exact(1) // |binomial(−s,j)|·ratio^j
	for j := range d.terms {
		sigma := float64(j) + 0.5
		series, remainder := eulerMaclaurin(sigma, d.summed, lo, hi)
		if j == 0 {
			farSize = series.Add(remainder)
		}
		own := ball.RoundingError(7 * j) // 2j in the power, 4j in the binomial, j in the shifts and Horner's rule
		near = near.Add(taylor.Scale(ball.Compound(sumRounding, own)))
		far = far.Add(taylor.Mul(series.Scale(ball.Compound(seriesRounding, own)).Add(remainder)))
		taylor = taylor.Mul(modulusOf(sigma, hi)).Mul(ratio).Div(ball.Int(int64(j + 1)))
	}
	q, n, count := ball.Int(int64(modulus)), ball.Int(int64(d.summed)), ball.Int(int64(units))
	tail := d.taylorTail(taylor, ratio, hi)
	near = near.Shift(tail).Mul(ratio.Shift(1).Sqrt())
	far = far.Add(n.Div(ball.Exact(float64(d.terms) - 0.5)).Shift(1).Scale(tail))

	later, farTerm := n.Div(q).Sqrt().Scale(2), n.Mul(q).Sqrt().Inv() // a class's summed terms but its first; the next one
	summed := q.Sqrt().Scale(2).Add(count.Mul(later))
	farSize = farSize.Mul(farTerm)
	return classBounds{
		err:  summed.Mul(near).Add(count.Mul(farTerm).Mul(far)).Upper(),
		sum:  summed.Add(count.Mul(farSize)).Upper(),
		norm: q.Log().Shift(1).Sqrt().Add(count.Sqrt().Mul(later.Add(farSize))).Upper(),
	}
}

// taylorTail bounds the Taylor terms from number d.terms on, given the size of that one.
func (d design) taylorTail(first, ratio ball.Real, hi float64) float64 {
	k := float64(d.terms)
	growth := max(1, modulusOf(k+0.5, hi).Div(ball.Exact(k+1)).Upper())
	slack := ratio.Scale(-growth).Shift(1)
	if slack.Sign() <= 0 {
		return math.Inf(1)
	}
	return first.Div(slack).Mag()
}

// eulerMaclaurin bounds, relative to n^{−σ}, the sum of the moduli of the
// series' terms and its remainder, for summed ≤ n/q ≤ summed+1.
func eulerMaclaurin(sigma float64, summed int, lo, hi float64) (series, remainder ball.Real) {
	y := ball.Int(int64(summed)).Inv()
	series = ball.Int(int64(summed + 1)).Div(modulusOf(sigma-1, lo)).Shift(0.5)
	// |B_2p|/(2p)! ≤ (π²/3)/(2π)^2p, and no factor |z+i| exceeds the last.
	factor := modulusOf(sigma+2*bernoulliTerms, hi).Mul(y)
	term, ratio := factor.Div(ball.Exact(12)), factor.Div(ball.Pi().Scale(2)).Sqr()
	for range bernoulliTerms {
		series, term = series.Add(term), term.Mul(ratio)
	}
	// The geometric mean of the |z+i|² is at most their arithmetic mean.
	middle, variance := ball.Exact(sigma+bernoulliTerms-0.5), ball.Ratio(bernoulliTerms*bernoulliTerms, 3)
	rising := middle.Sqr().Add(variance).Add(ball.Exact(hi).Sqr()).Mul(y.Sqr()).PowInt(bernoulliTerms)
	last := ball.BernoulliRatio(bernoulliTerms).Abs()
	return series, last.Mul(rising).Div(y).Div(ball.Exact(sigma + 2*bernoulliTerms - 1))
}

// bernoulliError bounds the relative error of the Bernoulli ratios' midpoints.
func bernoulliError() float64 {
	worst := 0.0
	for p := 1; p <= bernoulliTerms; p++ {
		b := ball.BernoulliRatio(p)
		worst = max(worst, b.Rad/b.Mig())
	}
	return sample.Inflate(worst, ball.RoundingError(1))
}

func modulusOf(re, im float64) ball.Real {
	return ball.Exact(re).Sqr().Add(ball.Exact(im).Sqr()).Sqrt()
}
