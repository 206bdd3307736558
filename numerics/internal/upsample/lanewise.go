package upsample

import (
	"math/bits"
	"slices"

	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/sample"
)

// A lanewiseScan holds runs of one length and one part, each in a lane.
type lanewiseScan struct {
	part  *Span
	cells int
	runs  []laneRun

	strips, samples []kernel.Float32x16 // before and after they are transposed
	midpoints       []kernel.Float32x16 // from that of the cell before the first

	peaks         [lanes]float64
	radii         kernel.LaneRadii
	interiorRadii kernel.Float32x16
	flags         [laneRunCells]uint16 // of the lanes that are suspect
	suspects      [laneRunCells*lanes + 2]suspectCell
	subdivision   subdivision
	prefetch      kernel.PrefetchList

	found [lanes]changes
	below [lanes]int32 // of those changes, up to the part's endpoint

	// These have a bit for each lane in which the sign of a sample is hidden, or the endpoint needs a scan.
	hidden, failed int
}

// changes are those of a run, with the sums of their ends as in a theorem.Count.
type changes struct{ changes, left, right int32 }

func (c *changes) add(changes, left, right int32) {
	c.changes, c.left, c.right = c.changes+changes, c.left+left, c.right+right
}

func newLanewiseScan() *lanewiseScan {
	b := &lanewiseScan{
		strips: kernel.AllocFloat32x16(laneRunCells + 2*Margin), samples: kernel.AllocFloat32x16(laneRunCells + 2*Margin),
		midpoints:   kernel.AllocFloat32x16(laneRunCells + kernel.LanewiseTile),
		subdivision: subdivision{quarters: kernel.AllocFloat32x16(eighths/2 + 1), eighths: kernel.AllocFloat32x16(eighths/2 + 2)},
	}
	b.prefetch.Set(0, b.strips, 0, len(b.prefetch)/2) // to fetch from no page at all is slow
	return b
}

// scanLanewise finds the changes of every run. It returns one that fails the guard, if any does.
func (s *Scanner) scanLanewise() *laneRun {
	b := s.lanewise
	if t := s.loadLanes(); t != nil {
		return t
	}
	var plain kernel.LaneChanges
	y := b.samples[Margin:]
	kernel.ConvolveLanewise(b.midpoints[:b.cells+kernel.LanewiseTile], b.samples[Margin-kernel.ShortTaps/2:], s.short)
	kernel.ScanLanewise(&plain, b.flags[:b.cells], y, b.midpoints, &b.radii, suspicionWeight, &b.prefetch)
	b.hidden = 0
	for l := range b.runs {
		b.found[l] = changes{plain.Count[l], plain.HalfCells[l], plain.HalfCells[l] + plain.Count[l]}
		if signOf(y[0][l], b.radii.Sample[l]) == 0 {
			b.hidden |= 1 << l
		}
	}

	if b.failed = 0; b.part.endpointFilter != nil {
		b.failed = s.splitAtEndpoint()
		return nil
	}
	for suspects := range slices.Chunk(b.listSuspects(), lanes) {
		s.recountSuspects(suspects)
	}
	return nil
}

// listSuspects returns them by rising cell. Four cells seldom have more than two, so two are
// always written: a branch for each would mostly be mispredicted.
func (b *lanewiseScan) listSuspects() []suspectCell {
	count, used := 0, uint64(1<<len(b.runs)-1)*0x0001000100010001
	for cell := 0; cell < b.cells; cell += 4 {
		flags := (*[4]uint16)(b.flags[cell:])
		rest := (uint64(flags[0]) | uint64(flags[1])<<16 | uint64(flags[2])<<32 | uint64(flags[3])<<48) & used
		for more := true; more; more = rest != 0 {
			next, two := rest&(rest-1), (*[2]suspectCell)(b.suspects[count:])
			two[0], two[1] = suspectCell(cell*lanes+bits.TrailingZeros64(rest)), suspectCell(cell*lanes+bits.TrailingZeros64(next))
			count += int((rest|-rest)>>63 + (next|-next)>>63)
			rest = next & (next - 1)
		}
	}
	return b.suspects[:count]
}

// loadLanes sets the samples, their peaks and the radii. The lanes without a run get any.
// It returns a run that fails the guard, if any does.
func (s *Scanner) loadLanes() *laneRun {
	b, t := s.lanewise, &s.lanewise.runs[0]
	var guards [laneRunCells / segmentCells][lanes]float64
	// Consecutive rows in single precision already lie as kernel.Transpose wants them.
	if len(b.runs) == lanes && b.runs[lanes-1].first == t.first && s.current.Single && (t.first-Margin >= s.current.First || s.previous.Single) {
		s.loadRows(&guards)
	} else {
		s.loadEach(&guards)
	}
	for l := range b.runs {
		radii, peak := &b.part.radii[b.runs[l].parity], b.peaks[l]
		if !radii.passGuard(guards[0][l], peak) || !radii.passGuard(guards[1][l], peak) {
			return &b.runs[l]
		}
		// Rounding keeps order, so a number in single precision above a rounded radius is above the radius.
		b.radii.Sample[l], b.radii.Midpoint[l] = float32(radii.sample.at(peak)), float32(radii.midpoint.at(peak))
		b.interiorRadii[l] = float32(radii.interior.at(peak))
	}
	return nil
}

func (s *Scanner) loadRows(guards *[laneRunCells / segmentCells][lanes]float64) {
	b, t := s.lanewise, &s.lanewise.runs[0]
	s.eachBlock(t.first-Margin, b.cells+2*Margin, func(block *sample.Block, first, done, n int) {
		strips := block.Singles(t.row, first)
		kernel.Transpose(b.samples[done:][:n], strips, block.Rows)
		b.prefetch.Set(done/sample.Strip, strips[lanes:], block.Rows, n/sample.Strip)
	})
	var peaks kernel.Float32x16
	for at := 0; at < b.cells; at += segmentCells {
		weights := s.Filter.guard(b.cells - at)
		kernel.DotAndPeakLanewise(&guards[at/segmentCells], &peaks, b.samples[at:][:len(weights)], weights)
	}
	for l, peak := range peaks {
		b.peaks[l] = float64(peak)
	}
}

// loadEach takes the guard and the peak of the samples before they are rounded.
func (s *Scanner) loadEach(guards *[laneRunCells / segmentCells][lanes]float64) {
	b, n := s.lanewise, s.lanewise.cells+2*Margin
	singles := kernel.AsFloat32x16(s.singles[:n])
	for l, t := range b.runs {
		s.load(t.row, t.first-Margin, n)
		b.peaks[l] = 0
		for at := 0; at < b.cells; at += segmentCells {
			guard, peak := s.guardAndPeak(at, b.cells-at)
			guards[at/segmentCells][l], b.peaks[l] = guard, max(b.peaks[l], peak)
		}
		for i := range singles {
			b.strips[i*lanes+l] = singles[i]
		}
	}
	kernel.Transpose(b.samples[:n], b.strips, lanes)
}
