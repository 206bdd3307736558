package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/coverage"
)

const (
	paperModulus = 400_000

	// columnRatio is the most by which moduli in one column of the map differ.
	// The size of the picture so depends on the logarithm of their number.
	columnRatio = 1.04
	maxDots     = 200
	lowestShown = 1e-3
)

// A column is the moduli from first up to, but not including, end.
type column struct {
	first, end uint64
	all, some  float64 // the heights to which all of them, and at least one, are proved
}

// columns groups ascending moduli. Those that are 2 mod 4 have no primitive
// character, and so no say in the height of a column.
func columns(moduli []coverage.Reach) []column {
	var result []column
	for first := uint64(1); len(moduli) > 0; {
		c := column{first: first, end: max(first+1, uint64(float64(first)*columnRatio)), all: math.Inf(1)}
		if c.end%4 == 2 {
			c.end++
		}
		missing := (c.end - c.first) - ((c.end+1)/4 - (c.first+1)/4)
		for ; len(moduli) > 0 && moduli[0].Modulus < c.end; moduli = moduli[1:] {
			height := moduli[0].Height.Float64()
			c.all, c.some = min(c.all, height), max(c.some, height)
			missing--
		}
		if missing > 0 {
			c.all = 0
		}
		result, first = append(result, c), c.end
	}
	return result
}

// Region maps the proved part of the (q, T) plane against that of the paper.
func Region(moduli, labels []coverage.Reach) Figure {
	f := newFigure("", "modulus q", "height T")
	bars := columns(moduli)
	floor, top, right := 1.0, 1e8, 1e6
	include := func(modulus uint64, height float64) {
		if height > 0 {
			floor = max(min(floor, height/2), lowestShown)
			top, right = max(top, 2*height), max(right, 1.5*float64(modulus))
		}
	}
	for _, c := range bars {
		include(c.end, c.some)
	}
	var singles plotter.XYs
	for i := 0; i < len(labels); i += 1 + len(labels)/maxDots {
		height := max(labels[i].Height.Float64(), lowestShown)
		include(labels[i].Modulus, height)
		singles = append(singles, plotter.XY{X: float64(labels[i].Modulus), Y: height})
	}

	some := area(bars, floor, paleBlue, func(c column) float64 { return c.some })
	all := area(bars, floor, blue, func(c column) float64 { return c.all })
	odd, even := paperLine(3, floor), paperLine(4, floor)
	even.Dashes = []vg.Length{4, 3}
	f.plot.Add(some, all, odd, even)
	f.plot.Legend.Add("proved for every modulus", all)
	f.plot.Legend.Add("proved for some moduli", some)
	if len(singles) > 0 {
		marks := dots(singles, color.Black, 2)
		f.plot.Add(marks)
		f.plot.Legend.Add("single characters", marks)
	}
	f.plot.Legend.Add("Platt, odd q", odd)
	f.plot.Legend.Add("Platt, even q", even)

	for _, axis := range []*plot.Axis{&f.plot.X, &f.plot.Y} {
		axis.Scale, axis.Tick.Marker = plot.LogScale{}, decadeTicks{}
	}
	f.plot.X.Min, f.plot.X.Max, f.plot.Y.Min, f.plot.Y.Max = 1, right, floor, top
	return f
}

func area(bars []column, floor float64, ink color.Color, height func(column) float64) *plotter.Polygon {
	outline := plotter.XYs{{X: 1, Y: floor}}
	for _, c := range bars {
		y := max(height(c), floor)
		outline = append(outline, plotter.XY{X: float64(c.first), Y: y}, plotter.XY{X: float64(c.end), Y: y})
	}
	outline = append(outline, plotter.XY{X: outline[len(outline)-1].X, Y: floor})
	return &plotter.Polygon{XYs: []plotter.XYs{outline}, Color: ink}
}

// paperLine follows the paper's heights for moduli with the parity of first.
func paperLine(first uint64, floor float64) *plotter.Line {
	var points plotter.XYs
	add := func(q uint64) {
		points = append(points, plotter.XY{X: float64(q), Y: numerics.PaperHeight(q).Float64()})
	}
	last := paperModulus - first%2
	for q := first; q < last; q += 2 * (1 + q/20) {
		add(q)
	}
	add(last)
	return line(append(points, plotter.XY{X: float64(last), Y: floor}), orange, 1.2)
}
