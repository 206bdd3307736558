package upsample

import (
	"math"

	"github.com/grh/grh/numerics/internal/arith/kernel"
)

// An endpointFilter interpolates at the one endpoint of a part.
type endpointFilter struct {
	weights kernel.PlaceFilter // its first place is the endpoint
	radii   [2]radius
}

func (f *Filter) newEndpointFilter(m Endpoint, radii *[2]radii) *endpointFilter {
	g := new(endpointFilter)
	err := f.setPlace(&g.weights, 0, m.z)
	for parity := range radii {
		g.radii[parity] = radii[parity].interior.through(1, 0, err)
	}
	return g
}

// splitAtEndpoint sets how many changes each run has up to the endpoint of its part, if it has no suspect cell.
// It returns a bit for each that has one, or whose sign at the endpoint is hidden or shows two more changes.
func (s *Scanner) splitAtEndpoint() (failed int) {
	b, m := s.lanewise, s.lanewise.part.endpoints[0]
	for _, flags := range b.flags[:b.cells] {
		failed |= int(flags)
	}
	// The endpoint lies in a half-cell, from point number half to the next.
	cell := int(m.Cell - b.part.First)
	half := 2 * cell
	if m.below >= 0 {
		half++
	}
	point := func(i int) *kernel.Float32x16 {
		if i%2 == 0 {
			return &b.samples[Margin+i/2]
		}
		return &b.midpoints[i/2+1]
	}
	var cells [lanes]suspectCell
	for l := range cells {
		cells[l], b.below[l] = suspectCell(cell*lanes+l), 0
	}
	for i := range half {
		from, to := point(i), point(i+1)
		for l := range b.below {
			b.below[l] += differ(from[l], to[l])
		}
	}
	values := s.interpolate(cells[:], &b.part.endpointFilter.weights)
	for l, t := range b.runs {
		value := values[l][0]
		before, after := differ(point(half)[l], value), differ(value, point(half + 1)[l])
		if b.below[l] += before; before+after == 2 || signOf(float64(value), b.part.endpointFilter.radii[t.parity].at(b.peaks[l])) == 0 {
			failed |= 1 << l
		}
	}
	return failed
}

// differ is 1 if two sign bits do, and else 0.
func differ(x, y float32) int32 { return int32((math.Float32bits(x) ^ math.Float32bits(y)) >> 31) }
