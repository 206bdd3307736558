package heuristic

import (
	"math"
	"slices"
)

const (
	// fourierSamples is the shortest block of that algorithm, unless it is asked for.
	fourierSamples = 4096

	// negligible is a time in nanoseconds that would not repay the search for a run.
	negligible = 1e7

	// fourierBins is where it stops being worth a quote: each bin takes a transform.
	fourierBins = 1024

	// A longer block must save this share of the time, since short ones keep
	// checkpoints and workers in step.
	worthwhile = 0.02
)

// fourierRuns returns the runs, ascending and up to End, that the fourier
// algorithm should take, and the spec of what they leave. The best length grows
// with the height, so a run spans about a factor of three.
func (s Spec) fourierRuns() (runs []run, below Spec) {
	bottom := s.First
	switch {
	case s.Algorithm == Fourier:
		bottom = s.windowStart()
	case s.Algorithm != Auto || s.Length > 0 || s.Shape.Bins > fourierBins:
		return nil, s
	}
	for s.End > bottom {
		first := bottom + (s.End/3-bottom)/blockUnit*blockUnit
		if first-bottom < max((s.End-first)/4, blockUnit) {
			first = bottom
		}
		rival := math.Inf(1)
		if s.Algorithm == Auto {
			direct := s.priceDirectSums(first)
			if s.End-first < fourierSamples || direct.Nanos < negligible {
				break
			}
			rival = s.totalNanos(direct)
		}
		r, cost := s.fourierRun(first)
		if r.length == 0 || s.totalNanos(cost) >= rival {
			break
		}
		runs, s.End = append(runs, r), first
		s.above.makeRoom(cost)
	}
	slices.Reverse(runs)
	return runs, s
}

// fourierRun cuts the samples from first on into the even blocks of the least
// total time. The length is 0 if there are none.
func (s Spec) fourierRun(first int64) (best run, cost Layout) {
	for limit, span := int64(fourierSamples), s.End-first; ; limit += limit / 4 {
		blocks := (span + limit - 1) / limit
		r := run{algorithm: Fourier, first: first, end: s.End, length: roundUp((span+blocks-1)/blocks, blockUnit)}
		price, ok := s.quote(Fourier, max(s.End-r.length, first), r.length)
		if forced := s.Algorithm == Fourier && best.length == 0; !ok || (!forced && !s.fits(s.emptyLayout(Fourier, r.length, price))) {
			return best, cost
		}
		price.Nanos *= float64(blocks)
		if l := s.emptyLayout(Fourier, r.length, price); best.length == 0 || s.totalNanos(l) < (1-worthwhile)*s.totalNanos(cost) {
			if _, ok := s.quote(Fourier, first, r.length); !ok {
				return best, cost
			}
			best, cost = r, l
		}
		if blocks == 1 || limit > 3*best.length {
			return best, cost
		}
	}
}

// priceDirectSums prices the samples from first on by the cheaper algorithm that sums
// directly, as if all were at the top.
func (s Spec) priceDirectSums(first int64) (best Layout) {
	s.First, best.Nanos = first, math.Inf(1)
	for _, a := range []Algorithm{Window, Hurwitz} {
		if a == Hurwitz && !s.Shape.Whole {
			continue
		}
		length := min(s.length(a, s.End), s.End-first)
		price, ok := s.quote(a, s.End-length, length)
		price.Nanos *= float64(s.End-first) / float64(length)
		if l := s.emptyLayout(a, length, price); ok && s.totalNanos(l) < s.totalNanos(best) {
			best = l
		}
	}
	return best
}
