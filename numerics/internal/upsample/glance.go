package upsample

import (
	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
)

// eighths is the number of parts into which a glance cuts a cell.
const eighths = 8

func (f *Filter) setEighths() {
	for place := range eighths - 1 {
		f.eighthsErr = max(f.eighthsErr, f.setPlace(&f.eighths, place, 2*float64(place+1)/eighths-1))
	}
}

// setPlace evaluates each weight's polynomial at z, for one place of a glance. It
// bounds the error against the polynomials, for each unit of the largest sample.
func (f *Filter) setPlace(dst *kernel.PlaceFilter, place int, z float64) (err float64) {
	var (
		weights [taps]ball.Real
		inner   [kernel.PlaceTaps]float32
	)
	for k := range weights {
		for n := degree; n >= 0; n-- {
			weights[k] = weights[k].Scale(z).Shift(kernel.Floats(f.coefficients[k:])[n])
		}
	}
	err = shorten(inner[:], &weights, kernel.PlaceRoundings)
	for k, w := range inner {
		dst[k][place] = w
	}
	return err
}

// A doubt is a cell of one track: 16 times the cell, plus the lane.
type doubt = int32

func splitDoubt(d doubt) (cell, lane int) {
	return int(d) >> 4 & (trackCells - 1), int(d) & (lanes - 1)
}

// glances are doubtful cells, each in a lane of its own and cut into eighths. To the kernel
// such a cell is four, whose midpoints are the odd eighths.
type glances struct {
	inside            [lanes]kernel.Places
	quarters, eighths []kernel.Band
	radii             kernel.BandRadii
	changes           kernel.BandChanges
}

// interpolate returns the values at some places of up to 16 cells.
func (s *Scanner) interpolate(cells []doubt, weights *kernel.PlaceFilter) *[lanes]kernel.Places {
	inside := &s.bands.glances.inside
	kernel.Interpolate(inside[:], s.bands.samples[Margin+1-kernel.PlaceTaps/2:], cells, weights)
	return inside
}

// glance finds seven values in each of up to 16 cells, in single precision, which is much
// cheaper than their polynomials. It returns a bit for each cell in which one of those
// signs is hidden, or an eighth is still suspicious.
func (s *Scanner) glance(doubts []doubt) (failed uint16) {
	b, g := s.bands, &s.bands.glances
	inside := s.interpolate(doubts, &s.Filter.eighths)
	samples, y, m := (*[trackCells + 1]kernel.Band)(b.samples[Margin:]), (*[5]kernel.Band)(g.quarters), (*[6]kernel.Band)(g.eighths)
	for i, d := range doubts[:min(len(doubts), lanes)] {
		cell, lane := splitDoubt(d)
		f, start, end := &inside[i], samples[cell][lane], samples[cell+1][lane]
		y[0][i], y[1][i], y[2][i], y[3][i], y[4][i] = start, f[1], f[3], f[5], end
		m[1][i], m[2][i], m[3][i], m[4][i] = f[0], f[2], f[4], f[6]
		m[0][i], m[5][i] = 4*(start+f[1])-6*f[0]-f[2], 4*(end+f[5])-6*f[6]-f[4] // these only steer, so cubics may guess them
		g.radii.Sample[i], g.radii.Midpoint[i] = b.glanceRadii[lane], b.glanceRadii[lane]
	}
	var flags [eighths / 2]uint16
	kernel.ScanBand(&g.changes, flags[:], g.quarters, g.eighths, &g.radii, boldness, &b.ahead)
	return flags[0] | flags[1] | flags[2] | flags[3]
}

// resolve counts the changes in up to 16 doubtful cells, in place of what the kernel counted there.
func (s *Scanner) resolve(doubts []doubt) {
	const perHalf = eighths / 2
	b, failed := s.bands, s.glance(doubts)
	y, m, seen := (*[trackCells + 1]kernel.Band)(b.samples[Margin:]), (*[trackCells]kernel.Band)(b.midpoints[1:]), &b.glances.changes
	for i, d := range doubts[:min(len(doubts), lanes)] {
		cell, l := splitDoubt(d)
		found, start := &b.found[l], 2*int32(cell)
		second := differ(m[cell][l], y[cell+1][l])
		count := differ(y[cell][l], m[cell][l]) + second
		found.add(-count, -start*count-second, -start*count-second-count)
		switch count, lower := seen.Count[i], seen.HalfCells[i]; {
		case signOf(y[cell+1][l], b.radii.Sample[l]) == 0:
			b.hidden |= 1 << l
		case failed>>i&1 == 0:
			found.add(count, start*count+lower/perHalf, start*count+(lower+count+perHalf-1)/perHalf)
		case b.hidden>>l&1 == 0:
			s.walkAlone(cell, l)
		}
	}
}

// walkAlone walks a cell whose ends have certain signs.
func (s *Scanner) walkAlone(cell, lane int) {
	b, t := s.bands, &s.bands.tracks[lane]
	s.begin(&Span{First: t.first}, t.row)
	s.loadCell(t.row, t.first+int64(cell))
	s.place, s.sign = Place{s.cell, -1}, signOf(b.samples[Margin+cell][lane], 0)
	s.valueRadius = b.part.radii[t.parity].value.at(b.peaks[lane])
	s.walkCell(true, 0, signOf(b.samples[Margin+cell+1][lane], 0))
	b.found[lane].add(s.count.Changes, int32(s.count.Left), int32(s.count.Right))
}
