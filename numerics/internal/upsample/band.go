package upsample

import (
	"math"
	"math/bits"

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
	doubts      [trackCells]uint16
	glances     glances
	ahead       kernel.Ahead

	found  [lanes]changes
	hidden int // has a bit for each lane in which the sign of a sample is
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
	y, doubts := b.samples[Margin:], b.doubts[:b.cells]
	kernel.ConvolveBand(b.midpoints[:b.cells+kernel.BandTile], b.samples[Margin-kernel.ShortTaps/2:], s.short)
	kernel.ScanBand(&plain, doubts, y, b.midpoints, &b.radii, boldness, &b.ahead)
	b.hidden = 0
	for l := range b.tracks {
		b.found[l] = changes{plain.Count[l], plain.HalfCells[l], plain.HalfCells[l] + plain.Count[l]}
		if signOf(y[0][l], b.radii.Sample[l]) == 0 {
			b.hidden |= 1 << l
		}
	}

	// Few cells have a doubt. Listing them first spares a mispredicted branch for each.
	var listed [trackCells]uint8
	count, used := 0, uint16(1<<len(b.tracks)-1)
	for cell, doubtful := range doubts {
		listed[count%trackCells] = uint8(cell)
		count += (int(doubtful&used) + math.MaxUint16) >> 16
	}
	for _, cell := range listed[:count] {
		for rest := doubts[cell] & used; rest != 0; rest &= rest - 1 {
			s.resolve(doubt{bits.TrailingZeros16(rest), int(cell)})
		}
	}
	if b.glances.count > 0 {
		s.countGlances()
	}
	return nil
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

// resolve takes back what the kernel counted in a doubtful cell, and has a glance at it.
func (s *Scanner) resolve(d doubt) {
	b, l := s.bands, d.lane%lanes
	start, middle, end := b.samples[Margin+d.cell][l], b.midpoints[d.cell+1][l], b.samples[Margin+d.cell+1][l]
	if signOf(end, b.radii.Sample[l]) == 0 {
		b.hidden |= 1 << l
	}
	if b.hidden>>l&1 != 0 {
		return
	}
	differ := func(x, y float32) int32 { return int32((math.Float32bits(x) ^ math.Float32bits(y)) >> 31) }
	count := differ(start, middle) + differ(middle, end)
	lower := 2*int32(d.cell)*count + differ(middle, end)
	b.found[l].add(-count, -lower, -lower-count)
	s.glance(d)
}
