package central

import "github.com/grh/grh/numerics/internal/dirichlet"

// EstimateLeast predicts the time of [Least], and bounds the memory it takes.
func EstimateLeast(q uint64) (nanos float64, bytes int64) {
	nanos, bytes = EstimateOne(q)
	if q == 1 {
		return nanos, bytes
	}
	group := dirichlet.NewGroup(q)
	r, terms := newRows(group.Components()), termLimit(q, sweepCut)*group.Order()/int(q)
	l := chooseLayout(&r, terms)
	return nanos + l.nanos + 100*float64(terms), bytes + 700*int64(termLimit(q, sweepCut)) + 300*int64(gridLengths[l.grid])
}

// EstimateOne does the same for [One].
func EstimateOne(q uint64) (nanos float64, bytes int64) {
	limit := termLimit(q, reach)
	return 20_000 + 60*float64(limit), 1<<20 + 200*int64(limit)
}
