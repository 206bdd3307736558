package upsample

import (
	"math"
	"math/bits"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
)

// A segment is up to 64 cells, with bit i of each mask for cell first+i.
type segment struct {
	kernel.Masks
	first   int64
	at      int // the offset of the first cell in the chunk
	samples *kernel.ScanSamples
}

// scanSegment scans the cells from first on, which start at offset at in the
// chunk. It fails if the guard does.
func (s *Scanner) scanSegment(radii *radii, first int64, at, cells int) bool {
	guard, peak := s.guardAndPeak(at, cells)
	if !radii.passGuard(guard, peak) {
		return false
	}
	// Rounding keeps order, so a number in single precision above a rounded radius is above the radius.
	s.sampleRadius, s.valueRadius = float32(radii.sample.at(peak)), radii.value.at(peak)
	s.midpointRadius = float32(radii.midpoint.at(peak))
	v := &s.segment
	v.first, v.at, v.samples = first, at, (*kernel.ScanSamples)(s.singles[at+Margin:])
	kernel.Scan(&v.Masks, v.samples, (*kernel.ScanMidpoints)(s.midpoints[at:]), s.sampleRadius, s.midpointRadius, suspicionWeight)
	s.cell = noCell
	s.takeSign(Place{first, -1}, s.signAt(0))
	if first == s.span.First {
		s.needSignAt(Place{first, -1})
	}

	// The rule of suspicion needs signs, so look on both sides of one that is hidden.
	suspects := v.Suspect | v.HiddenY | v.HiddenY>>1
	if s.signAt(cells) == 0 {
		suspects |= 1 << (cells - 1)
	}
	if s.Effort > Routine {
		suspects = math.MaxUint64
	}
	for i := 0; i < cells; i++ {
		upto := min(cells, i+bits.TrailingZeros64(suspects>>i))
		if len(s.endpoints) > 0 {
			upto = int(min(s.endpoints[0].Cell-first, int64(upto)))
		}
		if i < upto {
			s.countByMasks(v, i, upto)
		}
		if i = upto; i < cells {
			s.cell, s.offset, s.expanded = first+int64(i), at+i, false
			s.walkCell(suspects>>i&1 != 0, signOf(s.midpoints[at+i+1], s.midpointRadius), s.signAt(i+1))
		}
	}
	if len(s.brackets) > 0 {
		s.narrow(segmentBounds{s.valueRadius, radii.derivative.at(peak), ball.MulUp(s.Filter.derivative.bend, peak)})
	}
	return true
}

// guardAndPeak returns the guard's sum over the segment at an offset, with so many cells left, and its peak.
func (s *Scanner) guardAndPeak(at, cells int) (guard, peak float64) {
	weights := s.Filter.guard(cells)
	return kernel.DotAndPeak(s.samples[at:][:len(weights)], weights)
}

// signAt returns the certain sign of a sample of the segment, or 0.
func (s *Scanner) signAt(i int) int { return signOf(s.segment.samples[i], s.sampleRadius) }

// countByMasks counts the cells from lo to hi at once. They must hold no endpoint, and
// their samples and midpoints must have certain signs.
func (s *Scanner) countByMasks(v *segment, lo, hi int) {
	plain, last := between(lo, hi), s.signAt(hi)
	next := v.NegY>>1&^(1<<(hi-1)) | uint64(last)>>63<<(hi-1)
	left, right := (v.NegY^v.NegM)&plain, (v.NegM^next)&plain
	rights := int64(bits.OnesCount64(right))
	changes := int64(bits.OnesCount64(left)) + rights
	sum := 2*(indexSum(left, right)+changes*(v.first-s.span.First)) + rights
	s.record(int32(changes), sum, sum+changes)
	if s.Locate && s.counting {
		s.addHalfCells(v, left, right)
	}
	s.place, s.sign = Place{v.first + int64(hi), -1}, last
}

// between sets the bits from lo to hi, where lo < hi ≤ 64.
func between(lo, hi int) uint64 { return math.MaxUint64 >> (segmentCells - (hi - lo)) << lo }

// indexSum adds up the positions of the bits set in x and in y, one binary digit at a time.
func indexSum(x, y uint64) int64 {
	digit := func(has uint64, weight int) int { return weight * bits.OnesCount64(x&has|y&has>>weight) }
	return int64(digit(0xaaaaaaaaaaaaaaaa, 1) + digit(0xcccccccccccccccc, 2) + digit(0xf0f0f0f0f0f0f0f0, 4) +
		digit(0xff00ff00ff00ff00, 8) + digit(0xffff0000ffff0000, 16) + digit(0xffffffff00000000, 32))
}
