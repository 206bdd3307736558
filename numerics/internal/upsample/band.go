package upsample

import (
	"math/bits"
	"slices"

	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/sample"
)

// bands hold tracks of one length and one part, each in a lane.
type bands struct {
	part   *Span
	cells  int
	tracks []track

	strips, samples []kernel.Band // before and after they are transposed
	midpoints       []kernel.Band // from that of the cell before the first

	peaks       [lanes]float64
	radii       kernel.BandRadii
	glanceRadii kernel.Band
	flags       [trackCells]uint16 // of the lanes in doubt
	doubts      [trackCells*lanes + 2]doubt
	glances     glances
	ahead       kernel.Ahead

	found [lanes]changes
	below [lanes]int32 // of those changes, up to the part's mark

	// These have a bit for each lane in which the sign of a sample is hidden, or the mark needs a scan.
	hidden, failed int
}

// changes are those of a track, with the sums of their ends as in a theorem.Count.
type changes struct{ changes, left, right int32 }

func (c *changes) add(changes, left, right int32) {
	c.changes, c.left, c.right = c.changes+changes, c.left+left, c.right+right
}

func newBands() *bands {
	b := &bands{
		strips: kernel.AllocBands(trackCells + 2*Margin), samples: kernel.AllocBands(trackCells + 2*Margin),
		midpoints: kernel.AllocBands(trackCells + kernel.BandTile),
		glances:   glances{quarters: kernel.AllocBands(eighths/2 + 1), eighths: kernel.AllocBands(eighths/2 + 2)},
	}
	b.ahead.Set(0, b.strips, 0, len(b.ahead)/2) // to fetch from no page at all is slow
	return b
}

// scanBand finds the changes of every track. It returns one that fails the guard, if any does.
func (s *Scanner) scanBand() *track {
	b := s.bands
	if t := s.loadBand(); t != nil {
		return t
	}
	var plain kernel.BandChanges
	y := b.samples[Margin:]
	kernel.ConvolveBand(b.midpoints[:b.cells+kernel.BandTile], b.samples[Margin-kernel.ShortTaps/2:], s.short)
	kernel.ScanBand(&plain, b.flags[:b.cells], y, b.midpoints, &b.radii, boldness, &b.ahead)
	b.hidden = 0
	for l := range b.tracks {
		b.found[l] = changes{plain.Count[l], plain.HalfCells[l], plain.HalfCells[l] + plain.Count[l]}
		if signOf(y[0][l], b.radii.Sample[l]) == 0 {
			b.hidden |= 1 << l
		}
	}

	if b.failed = 0; b.part.glance != nil {
		b.failed = s.splitAtMark()
		return nil
	}
	for doubts := range slices.Chunk(b.listDoubts(), lanes) {
		s.resolve(doubts)
	}
	return nil
}

// listDoubts returns them by rising cell. Four cells seldom have more than two, so two are
// always written: a branch for each would mostly be mispredicted.
func (b *bands) listDoubts() []doubt {
	count, used := 0, uint64(1<<len(b.tracks)-1)*0x0001000100010001
	for cell := 0; cell < b.cells; cell += 4 {
		flags := (*[4]uint16)(b.flags[cell:])
		rest := (uint64(flags[0]) | uint64(flags[1])<<16 | uint64(flags[2])<<32 | uint64(flags[3])<<48) & used
		for more := true; more; more = rest != 0 {
			next, two := rest&(rest-1), (*[2]doubt)(b.doubts[count:])
			two[0], two[1] = doubt(cell*lanes+bits.TrailingZeros64(rest)), doubt(cell*lanes+bits.TrailingZeros64(next))
			count += int((rest|-rest)>>63 + (next|-next)>>63)
			rest = next & (next - 1)
		}
	}
	return b.doubts[:count]
}

// loadBand sets the samples, their peaks and the radii. The lanes without a track get any.
// It returns a track that fails the guard, if any does.
func (s *Scanner) loadBand() *track {
	b, t := s.bands, &s.bands.tracks[0]
	var guards [trackCells / word][lanes]float64
	// Consecutive rows in single precision already lie as kernel.Transpose wants them.
	if len(b.tracks) == lanes && b.tracks[lanes-1].first == t.first && s.current.Single && (t.first-Margin >= s.current.First || s.previous.Single) {
		s.loadRows(&guards)
	} else {
		s.loadEach(&guards)
	}
	for l := range b.tracks {
		radii, peak := &b.part.radii[b.tracks[l].parity], b.peaks[l]
		if !radii.admit(guards[0][l], peak) || !radii.admit(guards[1][l], peak) {
			return &b.tracks[l]
		}
		// Rounding keeps order, so a number in single precision above a rounded radius is above the radius.
		b.radii.Sample[l], b.radii.Midpoint[l] = float32(radii.sample.at(peak)), float32(radii.midpoint.at(peak))
		b.glanceRadii[l] = float32(radii.glance.at(peak))
	}
	return nil
}

func (s *Scanner) loadRows(guards *[trackCells / word][lanes]float64) {
	b, t := s.bands, &s.bands.tracks[0]
	s.eachBlock(t.first-Margin, b.cells+2*Margin, func(block *sample.Block, first, done, n int) {
		strips := block.Singles(t.row, first)
		kernel.Transpose(b.samples[done:][:n], strips, block.Rows)
		b.ahead.Set(done/sample.Strip, strips[lanes:], block.Rows, n/sample.Strip)
	})
	var peaks kernel.Band
	for at := 0; at < b.cells; at += word {
		weights := s.Filter.guard(b.cells - at)
		kernel.ProbeBand(&guards[at/word], &peaks, b.samples[at:][:len(weights)], weights)
	}
	for l, peak := range peaks {
		b.peaks[l] = float64(peak)
	}
}

// loadEach probes the samples before they are rounded.
func (s *Scanner) loadEach(guards *[trackCells / word][lanes]float64) {
	b, n := s.bands, s.bands.cells+2*Margin
	rough := kernel.Bands(s.rough[:n])
	for l, t := range b.tracks {
		s.load(t.row, t.first-Margin, n)
		b.peaks[l] = 0
		for at := 0; at < b.cells; at += word {
			guard, peak := s.probe(at, b.cells-at)
			guards[at/word][l], b.peaks[l] = guard, max(b.peaks[l], peak)
		}
		for i := range rough {
			b.strips[i*lanes+l] = rough[i]
		}
	}
	kernel.Transpose(b.samples[:n], b.strips, lanes)
}
