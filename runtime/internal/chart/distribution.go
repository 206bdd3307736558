package chart

import (
	"image/color"

	"github.com/dustin/go-humanize"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/grh/grh/runtime/internal/spectrum"
)

// Spacings draws unfolded gaps against the GUE law.
func Spacings(title string, gaps *spectrum.Histogram) Figure {
	f := newFigure(title, "gap to the next zero, in mean gaps at its height", "density")
	f.compare(gaps, "gaps", spectrum.GapDensity, "GUE law")
	return f
}

// Lowest draws unfolded lowest zeros against the law of a unitary family.
func Lowest(title string, lowest *spectrum.Histogram) Figure {
	f := newFigure(title, "lowest positive ordinate, in mean gaps", "density")
	f.compare(lowest, "characters", spectrum.LowestDensity, "unitary law (Katz–Sarnak)")
	return f
}

func (f Figure) compare(h *spectrum.Histogram, counted string, law func(float64) float64, lawName string) {
	densities := h.Densities()
	step := spectrum.Reach / float64(len(densities))
	bars := &plotter.Histogram{Width: step, FillColor: paleBlue, LineStyle: draw.LineStyle{Color: color.White, Width: 0.5}}
	for i, density := range densities {
		bars.Bins = append(bars.Bins, plotter.HistogramBin{Min: float64(i) * step, Max: float64(i+1) * step, Weight: density})
	}
	points := make(plotter.XYs, 161)
	for i := range points {
		s := spectrum.Reach * float64(i) / float64(len(points)-1)
		points[i] = plotter.XY{X: s, Y: max(law(s), 0)}
	}
	curve := line(points, orange, 1.5)
	f.plot.Add(bars, curve)
	f.plot.Legend.Add(counted+": "+humanize.Comma(h.Total()), bars)
	f.plot.Legend.Add(lawName, curve)
	f.plot.Y.Min, f.plot.Y.Max = 0, 1.08*f.plot.Y.Max
}
