package central

import (
	"math"

	"github.com/grh/grh/numerics/internal/dirichlet"
)

// sharedBytes covers the tables that all moduli share.
const sharedBytes = 2 << 20

// EstimateLeast predicts the time of [Least], and bounds the memory it takes.
func EstimateLeast(q uint64) (nanos float64, bytes int64) {
	nanos, bytes = EstimateOne(q)
	if q == 1 {
		return nanos, bytes
	}
	group := dirichlet.NewGroup(q)
	r, limit := newRows(group.Components()), termLimit(q, sweepCut)
	terms := float64(limit) * float64(group.Order()) / float64(q)
	l := chooseLayout(&r, int(terms))
	// The number of candidates grows like q^1.25, and each is summed again.
	candidates := 2 + float64(group.Primitives())*math.Sqrt(math.Sqrt(float64(q)))/6e6
	nanos += 25_000 + l.nanos + terms*(260+8*candidates)
	return nanos, bytes + 700*int64(limit) + 300*int64(gridLengths[l.grid])
}

// EstimateOne does the same for [One].
func EstimateOne(q uint64) (nanos float64, bytes int64) {
	limit := float64(termLimit(q, directCut))
	nanos = 4000 + 50*limit*float64(dirichlet.Phi(q))/float64(q)
	for _, f := range dirichlet.Factor(q) {
		nanos += 80 * math.Sqrt(float64(f.Value())) // the logarithms
	}
	return nanos, sharedBytes + 200*int64(limit)
}
