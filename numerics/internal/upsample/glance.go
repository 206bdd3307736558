package upsample

import (
	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
)

// eighths is the number of parts into which a glance cuts a cell.
const eighths = 8

// setEighths evaluates each weight's polynomial at the cuts of a glance.
func (f *Filter) setEighths() {
	for place := range eighths - 1 {
		var (
			weights [taps]ball.Real
			inner   [kernel.PlaceTaps]float32
		)
		for k := range weights {
			for n := degree; n >= 0; n-- {
				weights[k] = weights[k].Scale(2*float64(place+1)/eighths - 1).Shift(kernel.Floats(f.coefficients[k:])[n])
			}
		}
		f.eighthsErr = max(f.eighthsErr, shorten(inner[:], &weights, kernel.PlaceRoundings))
		for k, w := range inner {
			f.eighths[k][place] = w
		}
	}
}

// A doubt is a cell of one track.
type doubt struct{ lane, cell int }

// glances are doubtful cells, each in a lane of its own and cut into eighths. To the kernel
// such a cell is four, whose midpoints are the odd eighths.
type glances struct {
	cells [lanes]doubt
	count int

	quarters, eighths []kernel.Band
	radii             kernel.BandRadii
	changes           kernel.BandChanges
}

// glance finds seven values of a cell in single precision, which is much cheaper than its polynomial.
func (s *Scanner) glance(d doubt) {
	const taps = kernel.PlaceTaps
	b, g := s.bands, &s.bands.glances
	var f kernel.Places
	samples := (*[taps]kernel.Band)(b.samples[d.cell+Margin+1-taps/2:])
	kernel.Interpolate(&f, samples, d.lane, &s.Filter.eighths)

	l, start, end := g.count%lanes, samples[taps/2-1][d.lane], samples[taps/2][d.lane]
	y, m := (*[5]kernel.Band)(g.quarters), (*[6]kernel.Band)(g.eighths)
	y[0][l], y[1][l], y[2][l], y[3][l], y[4][l] = start, f[1], f[3], f[5], end
	m[1][l], m[2][l], m[3][l], m[4][l] = f[0], f[2], f[4], f[6]
	m[0][l], m[5][l] = 4*(start+f[1])-6*f[0]-f[2], 4*(end+f[5])-6*f[6]-f[4] // these only steer, so cubics may guess them
	g.radii.Sample[l], g.radii.Midpoint[l] = b.glanceRadii[d.lane], b.glanceRadii[d.lane]
	if g.cells[l], g.count = d, g.count+1; g.count == lanes {
		s.countGlances()
	}
}

// countGlances counts the changes in the cells that have had a glance. It walks those in
// which a sign is hidden, or an eighth is still suspicious.
func (s *Scanner) countGlances() {
	b, g := s.bands, &s.bands.glances
	var doubts [eighths / 2]uint16
	kernel.ScanBand(&g.changes, doubts[:], g.quarters, g.eighths, &g.radii, boldness, &b.ahead)
	failed := doubts[0] | doubts[1] | doubts[2] | doubts[3]
	for l, d := range g.cells[:g.count] {
		if failed>>l&1 != 0 {
			s.walkAlone(d)
			continue
		}
		const perHalf = eighths / 2
		changes, lower := g.changes.Count[l], g.changes.HalfCells[l]
		start := 2 * int32(d.cell) * changes
		b.found[d.lane].add(changes, start+lower/perHalf, start+(lower+changes+perHalf-1)/perHalf)
	}
	g.count = 0
}

// walkAlone walks a cell whose ends have certain signs.
func (s *Scanner) walkAlone(d doubt) {
	b, t := s.bands, &s.bands.tracks[d.lane]
	s.begin(&Span{First: t.first}, t.row)
	s.loadCell(t.row, t.first+int64(d.cell))
	s.place, s.sign = Place{s.cell, -1}, signOf(b.samples[Margin+d.cell][d.lane], 0)
	s.valueRadius = b.part.radii[t.parity].value.at(b.peaks[d.lane])
	s.walkCell(true, 0, signOf(b.samples[Margin+d.cell+1][d.lane], 0))
	b.found[d.lane].add(s.count.Changes, int32(s.count.Left), int32(s.count.Right))
}
