package locate

import (
	"cmp"
	"math"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/wide"
	"github.com/grh/grh/numerics/internal/decimal"
)

// The numbers of totals in [Table], which has them from InvGamma on: all, and those without residues.
const (
	sumKinds   = int(CothDeriv - InvGamma + 1)
	plainKinds = int(InvDeriv - InvGamma)
)

// The size of [Sums], and what residues, spacings or deferred zeros add to it.
const (
	SumsBytes    = 128
	ResidueBytes = 208
	SpacingBytes = 224
)

// Sums holds sums over some zeros of one character. The zero value is for none.
type Sums struct {
	lowest  ordinateInterval
	plain   [plainKinds]total
	more    *residues    // nil until needed, as a job holds several Sums for each character
	precise *preciseSums // in place of all those, if the goal has digits
}

type residues struct {
	totals   [sumKinds - plainKinds]total
	extremes                // of |L′|
	spacings *spacings      // nil unless the goal has them
	deferred []deferredZero // ascending; in no sum until [Finder.Resolve]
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

func (s *Sums) total(field Field) *total {
	kind := int(field - InvGamma)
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
		more.add(next.more.extremes)
		more.spacings = more.spacings.plus(next.more.spacings)
	}
	for kind, t := range next.totals() {
		if t.head != 0 {
			sum := s.total(InvGamma + Field(kind))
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

// extremes are the least of some numbers, and the least of their negatives.
type extremes struct{ least, greatest extreme }

func (e *extremes) add(other extremes) {
	e.least.takeMin(other.least)
	e.greatest.takeMin(other.greatest)
}

// write sets the four fields from least on, if there is a number. Those are not negative.
func (e extremes) write(w *Written, least Field) {
	if e.least != (extreme{}) {
		w[least], w[least+1] = decimal.OfDoubles(max(e.least.lo, 0), e.least.hi), e.least.at.write()
		w[least+2], w[least+3] = decimal.OfDoubles(max(-e.greatest.hi, 0), -e.greatest.lo), e.greatest.at.write()
	}
}

func (s ordinateInterval) write() decimal.Interval { return decimal.OfParts(s.lo, s.hi) }

// Write needs every deferred zero resolved. Without a zero, only the totals are set.
func (s *Sums) Write(g Goal) (w Written) {
	if s.precise != nil {
		return s.precise.write(g.Digits)
	}
	for i, t := range s.totals() {
		var sum ball.Real
		if t.head != 0 {
			sum = t.rest.Shift(t.head)
		}
		if i < plainKinds || g.Derivative {
			w[InvGamma+Field(i)] = decimal.OfDoubles(math.Abs(max(sum.Lower(), 0)), sum.Upper())
		}
	}
	if s.lowest != (ordinateInterval{}) {
		w[Lowest] = s.lowest.write()
	}
	more := s.residues()
	if more.write(&w, MinDeriv); more.spacings != nil && more.spacings.last != nil {
		more.spacings.write(&w, MinGap)
		w[NextGapAt] = more.spacings.last.ordinateInterval().write()
	}
	return w
}
