package upsample

import (
	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
)

// eighths is the number of parts into which subdivide cuts a cell.
const eighths = 8

func (f *Filter) setEighths() {
	for place := range eighths - 1 {
		f.eighthsErr = max(f.eighthsErr, f.setPlace(&f.eighths, place, 2*float64(place+1)/eighths-1))
	}
}

// setPlace evaluates each weight's polynomial at z, for one place inside a cell. It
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
	err = truncateWeights(inner[:], &weights, kernel.PlaceRoundings)
	for k, w := range inner {
		dst[k][place] = w
	}
	return err
}

// A suspectCell is a cell of one run: 16 times the cell, plus the lane.
type suspectCell = int32

func cellAndLane(d suspectCell) (cell, lane int) {
	return int(d) >> 4 & (laneRunCells - 1), int(d) & (lanes - 1)
}

// A subdivision holds suspect cells, each in a lane of its own and cut into eighths. To the kernel
// such a cell is four, whose midpoints are the odd eighths.
type subdivision struct {
	inside            [lanes]kernel.Places
	quarters, eighths []kernel.Float32x16
	radii             kernel.LaneRadii
	changes           kernel.LaneChanges
}

// interpolate returns the values at some places of up to 16 cells.
func (s *Scanner) interpolate(cells []suspectCell, weights *kernel.PlaceFilter) *[lanes]kernel.Places {
	inside := &s.lanewise.subdivision.inside
	kernel.Interpolate(inside[:], s.lanewise.samples[Margin+1-kernel.PlaceTaps/2:], cells, weights)
	return inside
}

// subdivide finds seven values in each of up to 16 cells, in single precision, which is much
// cheaper than their polynomials. It returns a bit for each cell in which one of those
// signs is hidden, or an eighth is still suspicious.
func (s *Scanner) subdivide(suspects []suspectCell) (failed uint16) {
	b, g := s.lanewise, &s.lanewise.subdivision
	inside := s.interpolate(suspects, &s.Filter.eighths)
	samples, y, m := (*[laneRunCells + 1]kernel.Float32x16)(b.samples[Margin:]), (*[5]kernel.Float32x16)(g.quarters), (*[6]kernel.Float32x16)(g.eighths)
	for i, d := range suspects[:min(len(suspects), lanes)] {
		cell, lane := cellAndLane(d)
		f, start, end := &inside[i], samples[cell][lane], samples[cell+1][lane]
		y[0][i], y[1][i], y[2][i], y[3][i], y[4][i] = start, f[1], f[3], f[5], end
		m[1][i], m[2][i], m[3][i], m[4][i] = f[0], f[2], f[4], f[6]
		m[0][i], m[5][i] = 4*(start+f[1])-6*f[0]-f[2], 4*(end+f[5])-6*f[6]-f[4] // these only steer, so cubics may guess them
		g.radii.Sample[i], g.radii.Midpoint[i] = b.interiorRadii[lane], b.interiorRadii[lane]
	}
	var flags [eighths / 2]uint16
	kernel.ScanLanewise(&g.changes, flags[:], g.quarters, g.eighths, &g.radii, suspicionWeight, &b.prefetch)
	return flags[0] | flags[1] | flags[2] | flags[3]
}

// recountSuspects counts the changes in up to 16 suspect cells, in place of what the kernel counted there.
func (s *Scanner) recountSuspects(suspects []suspectCell) {
	const perHalf = eighths / 2
	b, failed := s.lanewise, s.subdivide(suspects)
	y, m, seen := (*[laneRunCells + 1]kernel.Float32x16)(b.samples[Margin:]), (*[laneRunCells]kernel.Float32x16)(b.midpoints[1:]), &b.subdivision.changes
	for i, d := range suspects[:min(len(suspects), lanes)] {
		cell, l := cellAndLane(d)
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
	b, t := s.lanewise, &s.lanewise.runs[lane]
	s.begin(&Span{First: t.first}, t.row)
	s.loadCell(t.row, t.first+int64(cell))
	s.place, s.sign = Place{s.cell, -1}, signOf(b.samples[Margin+cell][lane], 0)
	s.valueRadius = b.part.radii[t.parity].value.at(b.peaks[lane])
	s.walkCell(true, 0, signOf(b.samples[Margin+cell+1][lane], 0))
	b.found[lane].add(s.count.Changes, int32(s.count.Left), int32(s.count.Right))
}
