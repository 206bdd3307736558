package locate

import (
	"math"
	"slices"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/upsample"
)

// This file sums over zeros in plain floating point. docs/proof/sums.md derives the bounds.

const (
	// batchZeros is the most that share one bound.
	batchZeros = 256

	// termRoundings is the most that a term meets before it is added.
	termRoundings = 64

	// A term is used only if its relative errors sum to at most worstError. They then
	// compound, with the roundings of their own sum, to at most compounding times that.
	worstError  = 1.0 / 128
	compounding = 1 + 1.0/64
)

// An estimate is a zero in doubles.
type estimate struct {
	whole, offset, err float64 // the ordinate is within err of whole + offset

	size, sizeErr float64 // for residues: |L′(ρ)|, and its relative error
}

// termError is (2): the relative error of each term in a sum of residues.
func (x *estimate) termError() float64 { return x.sizeErr + 2*x.err }

// ordinateRelErr bounds the relative error that the ordinate gives to |ρ| or to the gamma factor, given 1/γ.
func (x *estimate) ordinateRelErr(inverse float64) float64 {
	if inverse < 1 {
		return x.err * inverse
	}
	return x.err
}

// estimate sets those of a batch of roots.
func (f *Finder) estimate(l Locator, roots []upsample.Root) []estimate {
	estimates, grid := slices.Grow(f.estimates[:0], len(roots))[:len(roots)], &l.Options.Grid
	for i := range roots {
		estimates[i].place(ends(grid, &roots[i]))
	}
	if f.estimates = estimates; !f.Derivative {
		return estimates
	}
	sizes := slices.Grow(f.sizes[:0], len(roots))[:len(roots)]
	for i := range estimates {
		sizes[i] = estimates[i].whole + estimates[i].offset
	}
	shared, unit := l.factor().Sizes(sizes)+0x1p-49, l.unit()
	for i := range estimates { // (1)
		x, derivative := &estimates[i], math.Abs(roots[i].Derivative.Mid)
		x.size, x.sizeErr = derivative/(unit*sizes[i]), roots[i].Derivative.Rad/derivative+x.ordinateRelErr(1/(x.whole+x.offset))+shared
	}
	f.sizes = sizes
	return estimates
}

// sumInDoubles adds the zeros in some roots, except those that it must defer.
func (f *Finder) sumInDoubles(l Locator, roots []upsample.Root, into *Sums) {
	for batch := range slices.Chunk(roots, batchZeros) {
		estimates, sure := f.estimate(l, batch), 0
		for i := range estimates {
			if x := &estimates[i]; !f.isSharp(x) {
				more := into.mutableResidues()
				more.deferred = append(more.deferred, deferredZero{*x, batch[i], l.Options})
			} else if sure++; sure <= i {
				estimates[sure-1] = *x
			}
		}
		into.addBatch(estimates[:sure], f.Weight)
	}
}

// addBatch adds at most batchZeros ascending zeros, each with errors of at most
// worstError. It adds their residues too, unless the weight is nil.
func (s *Sums) addBatch(estimates []estimate, weight *Weight) {
	if len(estimates) == 0 {
		return
	}
	var invGamma, invRho, invRho2, errGamma, errRho, errRho2 float64
	var roots [batchZeros]float64
	for i := range estimates {
		x := &estimates[i]
		t := x.whole + x.offset
		inverse, square := 1/t, 1/(t*t+0.25)
		root, ordinateRelErr := math.Sqrt(square), x.ordinateRelErr(inverse)
		invGamma, invRho, invRho2 = invGamma+inverse, invRho+root, invRho2+square
		errGamma, errRho, errRho2 = errGamma+x.err*inverse*inverse, errRho+ordinateRelErr*root, errRho2+ordinateRelErr*square
		roots[i] = root
	}
	rounding := ball.RoundingError(termRoundings + len(estimates))
	add := func(which Field, sum, err float64) { // (3)
		s.total(which).add(ball.Real{Mid: sum, Rad: (err + rounding*sum) * compounding})
	}
	add(InvGamma, invGamma, errGamma)
	add(InvRho, invRho, errRho)
	add(InvRho2, invRho2, 2*errRho2)
	s.lowest.takeMin(estimates[0].ordinateInterval())
	if weight != nil {
		var weights [batchZeros]float64 // in a loop of their own, where no sum is saved around each call
		for i := range estimates {
			weights[i] = weight.at(estimates[i].whole, estimates[i].offset)
		}
		var invSize, invRhoSize, cothSize, errSize, errRhoSize, errCothSize float64
		for i := range estimates {
			term, err := 1/estimates[i].size, estimates[i].termError()
			overRho, weighted := term*roots[i], term*weights[i]
			invSize, invRhoSize, cothSize = invSize+term, invRhoSize+overRho, cothSize+weighted
			errSize, errRhoSize, errCothSize = errSize+err*term, errRhoSize+err*overRho, errCothSize+err*weighted
		}
		add(InvDeriv, invSize, errSize)
		add(InvRhoDeriv, invRhoSize, errRhoSize)
		add(CothDeriv, cothSize, errCothSize)
		s.addExtremes(estimates)
	}
}

// sizeBounds bounds |L′(ρ)|. sizeErr has room for their roundings.
func (x *estimate) sizeBounds() (lo, hi float64) {
	radius := x.size * x.sizeErr * compounding
	return x.size - radius, x.size + radius
}

// addExtremes first finds which few zeros can be the least or the greatest.
func (s *Sums) addExtremes(estimates []estimate) {
	least, greatest := math.Inf(1), 0.0
	for i := range estimates {
		lo, hi := estimates[i].sizeBounds()
		if hi < least {
			least = hi
		}
		if lo > greatest {
			greatest = lo
		}
	}
	for i := range estimates {
		lo, hi := estimates[i].sizeBounds()
		if lo <= least {
			s.mutableResidues().least.takeMin(extreme{lo, hi, estimates[i].ordinateInterval()})
		}
		if hi >= greatest {
			s.mutableResidues().greatest.takeMin(extreme{-hi, -lo, estimates[i].ordinateInterval()})
		}
	}
}
