package bigball

import (
	"math/big"
	"sync"
	"sync/atomic"

	"github.com/grh/grh/numerics/internal/arith/ball"
)

// A constant keeps its most precise value so far. That is always much more
// precise than what is handed out, so earlier requests leave no trace in a radius.
type constant struct {
	best    atomic.Pointer[Real]
	compute func(prec uint) Real
}

func (c *constant) at(prec uint) Real {
	prec = max(prec, minPrecision)
	best := c.best.Load()
	if best == nil || best.prec < prec+128 {
		value := c.compute(prec + min(prec, 1024) + 128)
		best = &value
		c.best.Store(best)
	}
	return best.WithPrec(prec)
}

var (
	pi = constant{compute: func(prec uint) Real { // Machin's formula
		return inverseSeries(5, -1, prec).Scale(16).Sub(inverseSeries(239, -1, prec).Scale(4))
	}}
	logTwo = constant{compute: func(prec uint) Real { return inverseSeries(3, 1, prec).Scale(2) }}
)

// inverseSeries is oddSeries at 1/m, for m ≥ 2, in fixed point. Truncating a quotient twice is
// truncating it once, so each term is off by less than 1. So is the first one left out, and the rest add up to less.
func inverseSeries(m, sign int64, prec uint) Real {
	var sum, term, small big.Int
	power, square, terms := new(big.Int).Lsh(big.NewInt(1), prec+guard), big.NewInt(sign*m*m), int64(0)
	for power.Quo(power, big.NewInt(m)); power.Sign() != 0; power.Quo(power, square) {
		sum.Add(&sum, term.Quo(power, small.SetInt64(2*terms+1)))
		terms++
	}
	return FromFixed(&sum, float64(terms+2), int(prec+guard), prec)
}

// LogTwo returns a ball that holds log 2.
func LogTwo(prec uint) Real { return logTwo.at(prec) }

// Pi returns a ball that holds π.
func Pi(prec uint) Real { return pi.at(prec) }

var bernoulli struct {
	sync.Mutex
	ratios []*big.Rat
}

// BernoulliRatio returns B_{2k}/(2k)! for k ≥ 1.
func BernoulliRatio(k int, prec uint) Real {
	bernoulli.Lock()
	if k > len(bernoulli.ratios) {
		bernoulli.ratios = ball.ExactBernoulliRatios(max(k, len(bernoulli.ratios)*3/2) + 24)
	}
	ratios := bernoulli.ratios
	bernoulli.Unlock()
	return FromRat(ratios[k-1], prec)
}
