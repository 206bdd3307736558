package upsample

import (
	"math"

	"github.com/grh/grh/numerics/internal/arith/kernel"
)

// A markGlance is a glance at the one mark of a part.
type markGlance struct {
	weights kernel.PlaceFilter // its first place is the mark
	radii   [2]radius
}

func (f *Filter) newMarkGlance(m Mark, radii *[2]radii) *markGlance {
	g := new(markGlance)
	err := f.setPlace(&g.weights, 0, m.z)
	for parity := range radii {
		g.radii[parity] = radii[parity].glance.through(1, 0, err)
	}
	return g
}

// splitAtMark sets how many changes each track has up to the mark of its part, if it has no doubt.
// It returns a bit for each that has one, or whose sign at the mark is hidden or shows two more changes.
func (s *Scanner) splitAtMark() (failed int) {
	b, m := s.bands, s.bands.part.marks[0]
	for _, flags := range b.flags[:b.cells] {
		failed |= int(flags)
	}
	// The mark lies in a half-cell, from point number half to the next.
	cell := int(m.Cell - b.part.First)
	half := 2 * cell
	if m.below >= 0 {
		half++
	}
	point := func(i int) *kernel.Band {
		if i%2 == 0 {
			return &b.samples[Margin+i/2]
		}
		return &b.midpoints[i/2+1]
	}
	var cells [lanes]doubt
	for l := range cells {
		cells[l], b.below[l] = doubt(cell*lanes+l), 0
	}
	for i := range half {
		from, to := point(i), point(i+1)
		for l := range b.below {
			b.below[l] += differ(from[l], to[l])
		}
	}
	values := s.interpolate(cells[:], &b.part.glance.weights)
	for l, t := range b.tracks {
		value := values[l][0]
		before, after := differ(point(half)[l], value), differ(value, point(half + 1)[l])
		if b.below[l] += before; before+after == 2 || signOf(float64(value), b.part.glance.radii[t.parity].at(b.peaks[l])) == 0 {
			failed |= 1 << l
		}
	}
	return failed
}

// differ is 1 if two sign bits do, and else 0.
func differ(x, y float32) int32 { return int32((math.Float32bits(x) ^ math.Float32bits(y)) >> 31) }
