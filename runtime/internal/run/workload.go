package run

import (
	"context"
	"errors"
	"iter"
	"math"
	"math/rand/v2"
	"sort"
	"sync/atomic"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

const (
	// The limits bind at the ends of a range. The upper end is wide enough to
	// hold a few dozen primes, which need the most memory.
	lowerEdge = 8
	upperEdge = 500
)

// A workload sizes up a list of orders without estimating each of a million. It
// cuts the list into strata and estimates one order of each.
type workload struct {
	total  int
	strata []stratum
	fitted map[numerics.Request]messages.Order // the samples that name all their work in a request

	job      int64 // bytes of the largest job seen
	tooLarge error // set if that does not fit
}

type stratum struct {
	sample     messages.Order
	first, end int     // the places of its orders in the list
	scale      float64 // the stratum costs about this many times its sample
	after      float64 // the seconds of the later strata
}

// An Outline is a list of orders in brief: each stands for so many consecutive ones like it.
type Outline = iter.Seq2[messages.Order, int]

// inFull returns the outline in which each order stands for itself.
func inFull(orders iter.Seq[messages.Order]) Outline {
	return func(yield func(messages.Order, int) bool) {
		for order := range orders {
			if !yield(order, 1) {
				return
			}
		}
	}
}

// A sampler says how to estimate a workload.
type sampler struct {
	strata int // at most; a list no longer than this is estimated exactly

	// weight is a cheap guess at the relative cost of so many like orders. Samples are drawn in proportion to it.
	weight func(messages.Order, int) float64

	// fit estimates a sample or an order at an edge. Its error ends the sampling,
	// unless memory is short: the remedy must suffice for the largest job.
	fit func(messages.Order) (messages.Order, error)

	// need gives the bytes of a fitted order.
	need func(messages.Order) int64

	workers int // that may call fit at once
}

func (by sampler) workload(ctx context.Context, outline Outline) (workload, error) {
	s, probes := by.draw(outline)
	errs := make([]error, len(probes))
	var refused atomic.Bool
	inParallel(len(probes), by.workers, func(i int) {
		if errs[i] = context.Cause(ctx); errs[i] == nil && !refused.Load() {
			*probes[i], errs[i] = by.fit(*probes[i])
		}
		if _, tooLarge := errors.AsType[tooLargeError](errs[i]); errs[i] != nil && !tooLarge {
			refused.Store(true)
		}
	})
	for i, order := range probes {
		if _, tooLarge := errors.AsType[tooLargeError](errs[i]); errs[i] != nil && !tooLarge {
			return workload{}, errs[i]
		}
		if need := by.need(*order); need > s.job {
			s.job, s.tooLarge = need, errs[i]
		}
		if key := order.Request; errs[i] == nil && order.Values == nil {
			key.Memory = 0
			s.fitted[key] = *order
		}
	}
	for i := len(s.strata) - 1; i > 0; i-- {
		s.strata[i-1].after = s.strata[i].after + s.strata[i].seconds()
	}
	return s, nil
}

// draw returns the strata, and the orders to estimate: their samples, and those at the edges.
func (by sampler) draw(outline Outline) (s workload, probes []*messages.Order) {
	entries, edge := findEdges(outline)
	stride := max((entries+by.strata-1)/by.strata, 1)
	s = workload{strata: make([]stratum, 0, entries/stride+1), fitted: map[numerics.Request]messages.Order{}}
	random := rand.New(rand.NewPCG(1, 1))
	var sample messages.Order
	var position, first int
	var weights, sampleWeight float64
	for order, count := range outline {
		if stride > 1 && edge.holds(order) {
			probes = append(probes, new(order))
		}
		weight := by.weight(order, count)
		if weights += weight; weights == 0 || random.Float64()*weights < weight {
			sample, sampleWeight = order, weight/float64(count)
		}
		if position, s.total = position+1, s.total+count; position%stride == 0 || position == entries {
			s.strata = append(s.strata, stratum{sample: sample, first: first, end: s.total, scale: weights / max(sampleWeight, 1)})
			probes, weights, first = append(probes, &s.strata[len(s.strata)-1].sample), 0, s.total
		}
	}
	return s, probes
}

// refit spares an order that was a sample a second estimate.
func (s workload) refit(order messages.Order, fit func(messages.Order) (messages.Order, error)) (messages.Order, error) {
	known, ok := s.fitted[order.Request]
	if !ok || known.Central != order.Central {
		return fit(order)
	}
	order.Request, order.Cost = known.Request, known.Cost
	return order, nil
}

// unit names what the progress of the orders counts.
func (s workload) unit() string {
	if len(s.strata) == 0 {
		return messages.Order{}.Kind().Unit
	}
	return s.strata[0].sample.Kind().Unit
}

func (s stratum) seconds() float64 { return s.scale * s.sample.Cost.Seconds }

// secondsUnread returns the seconds of the orders after the first read.
func (s workload) secondsUnread(read int) float64 {
	if read >= s.total {
		return 0
	}
	here := s.strata[sort.Search(len(s.strata), func(i int) bool { return s.strata[i].end > read })]
	return here.after + here.seconds()*float64(here.end-read)/float64(here.end-here.first)
}

// edges finds the orders that are likeliest to be refused.
type edges struct {
	least, greatest uint64 // whole moduli
	label           uint64 // the greatest modulus of a label, until holds has seen it
}

func findEdges(outline Outline) (entries int, e edges) {
	e.least = math.MaxUint64
	for order := range outline {
		entries++
		if q := order.Request.Modulus; order.Request.Label != 0 {
			e.label = max(e.label, q)
		} else {
			e.least, e.greatest = min(e.least, q), max(e.greatest, q)
		}
	}
	return entries, e
}

func (e *edges) holds(order messages.Order) bool {
	q := order.Request.Modulus
	if order.Request.Label == 0 {
		return q-e.least < lowerEdge || e.greatest-q < upperEdge
	}
	if q != e.label {
		return false
	}
	e.label = 0
	return true
}
