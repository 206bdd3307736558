package locate

import (
	"cmp"
	"math"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/wide"
	"github.com/grh/grh/numerics/internal/decimal"
)

// The sums, in the order of [Written.Totals].
const (
	sumInvGamma = iota
	sumInvRho
	sumInvRho2
	sumInvDerivative
	sumInvRhoDerivative
	sumCothDerivative
	sumKinds
)

// plainKinds is the number of sums without residues.
const plainKinds = sumInvDerivative

// The size of [Sums], and what residues or deferred zeros add to it.
const (
	SumsBytes    = 128
	ResidueBytes = 192
)

// Sums holds sums over some zeros of one character. The zero value is for none.
type Sums struct {
	lowest  ordinateInterval
	plain   [plainKinds]total
	more    *residues    // nil until needed, as a job holds several Sums for each character
	precise *preciseSums // in place of all those, if the goal has digits
}

type residues struct {
	totals          [sumKinds - plainKinds]total
	least, greatest extreme        // of |L′| and of −|L′|
	deferred        []deferredZero // ascending; in no sum until [Finder.Resolve]
}

// residues returns a copy, to read.
func (s *Sums) residues() residues {
	if s.more == nil {
		return residues{}
	}
	return *s.more
}

// mutableResidues returns residues that may be changed.
func (s *Sums) mutableResidues() *residues {
	if s.more == nil {
		s.more = new(residues)
	}
	return s.more
}

func (s *Sums) totals() (all [sumKinds]total) {
	if copy(all[:], s.plain[:]); s.more != nil {
		copy(all[plainKinds:], s.more.totals[:])
	}
	return all
}

func (s *Sums) total(kind int) *total {
	if kind < plainKinds {
		return &s.plain[kind]
	}
	return &s.mutableResidues().totals[kind-plainKinds]
}

// withoutDeferred returns a copy that can be changed.
func (s *Sums) withoutDeferred() *Sums {
	sums := *s
	if s.more != nil {
		more := *s.more
		sums.more, more.deferred = &more, nil
	}
	return &sums
}

// Add extends the sums by those over the zeros above, or by none for nil.
func (s *Sums) Add(next *Sums) {
	if next == nil {
		return
	}
	s.precise = s.precise.plus(next.precise)
	s.lowest.takeMin(next.lowest)
	if next.more != nil {
		more := s.mutableResidues()
		more.deferred = append(more.deferred, next.more.deferred...)
		more.least.takeMin(next.more.least)
		more.greatest.takeMin(next.more.greatest)
	}
	for kind, t := range next.totals() {
		if t.head != 0 {
			sum := s.total(kind)
			sum.add(ball.Real{Mid: t.head})
			sum.rest = sum.rest.Add(t.rest)
		}
	}
}

// A total keeps the roundings of its head in its rest, so that a run of any length loses nothing to them.
type total struct {
	head float64
	rest ball.Real
}

func (t *total) add(x ball.Real) {
	var lost float64
	t.head, lost = wide.Sum(t.head, x.Mid)
	t.rest = t.rest.Add(ball.Real{Mid: lost, Rad: x.Rad})
}

// A point is an ordinate, as a whole part and a fraction in [0, 1).
type point [2]float64

// newPoint is exact, except that it moves a point below whole up to it.
func newPoint(whole, offset float64) point {
	offset = max(offset, 0)
	more := math.Floor(offset)
	return point{whole + more, offset - more}
}

func (p point) before(q point) bool {
	return cmp.Or(cmp.Compare(p[0], q[0]), cmp.Compare(p[1], q[1])) < 0
}

// An ordinateInterval encloses an ordinate. The zero value is for none.
type ordinateInterval struct{ lo, hi point }

// ordinateInterval uses the room in the error for its roundings. The zero does not lie below whole.
func (x *estimate) ordinateInterval() ordinateInterval {
	return ordinateInterval{newPoint(x.whole, x.offset-x.err), newPoint(x.whole, x.offset+x.err)}
}

// takeMin makes s enclose the lesser of two ordinates.
func (s *ordinateInterval) takeMin(other ordinateInterval) {
	switch {
	case other == ordinateInterval{}:
	case *s == ordinateInterval{}:
		*s = other
	default:
		if other.lo.before(s.lo) {
			s.lo = other.lo
		}
		if other.hi.before(s.hi) {
			s.hi = other.hi
		}
	}
}

// An extreme encloses the least of some numbers, and the ordinate that has it. The zero value is for none.
type extreme struct {
	lo, hi float64
	at     ordinateInterval
}

// takeMin takes in more numbers. If either may be the least, the interval holds both ordinates.
func (e *extreme) takeMin(other extreme) {
	switch {
	case other.hi == 0 || e.hi != 0 && e.hi < other.lo:
	case e.hi == 0 || other.hi < e.lo:
		*e = other
	default:
		e.lo, e.hi = min(e.lo, other.lo), min(e.hi, other.hi)
		if other.at.lo.before(e.at.lo) {
			e.at.lo = other.at.lo
		}
		if e.at.hi.before(other.at.hi) {
			e.at.hi = other.at.hi
		}
	}
}

// Written is [Sums] in plain decimals, with more places than a goal needs.
type Written struct {
	Lowest                               decimal.Interval
	Totals                               [sumKinds]decimal.Interval // of 1/γ, 1/|ρ|, 1/|ρ|², 1/|L′|, 1/|ρL′| and δ|coth δρ|/|L′|
	Least, LeastAt, Greatest, GreatestAt decimal.Interval
}

// Write needs every deferred zero resolved. Without a zero, only the totals are set.
func (s *Sums) Write(digits int) (w Written) {
	if s.precise != nil {
		return s.precise.write(digits)
	}
	for i, t := range s.totals() {
		var sum ball.Real
		if t.head != 0 {
			sum = t.rest.Shift(t.head)
		}
		w.Totals[i] = decimal.OfDoubles(math.Abs(max(sum.Lower(), 0)), sum.Upper())
	}
	if s.lowest != (ordinateInterval{}) {
		w.Lowest = decimal.OfParts(s.lowest.lo, s.lowest.hi)
	}
	if r := s.residues(); r.least != (extreme{}) {
		w.Least, w.LeastAt = decimal.OfDoubles(r.least.lo, r.least.hi), decimal.OfParts(r.least.at.lo, r.least.at.hi)
		w.Greatest, w.GreatestAt = decimal.OfDoubles(-r.greatest.hi, -r.greatest.lo), decimal.OfParts(r.greatest.at.lo, r.greatest.at.hi)
	}
	return w
}
