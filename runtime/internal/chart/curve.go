package chart

import (
	"fmt"
	"math"
	"sort"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// Curve draws the samples z at the ascending ordinates t, and marks the zeros.
func Curve(title string, t, z, zeros []float64) (Figure, error) {
	first, last := t[0], t[len(t)-1]
	// Far up the line, ticks would differ only in the last of many digits.
	origin, xLabel := 0.0, "t"
	if first >= 1e5 && first > 100*(last-first) {
		origin = math.Floor(first)
		xLabel = "t − " + strconv.FormatFloat(origin, 'f', 0, 64)
	}
	points := make(plotter.XYs, len(t))
	var lo, hi float64
	for i := range t {
		if err := plotter.CheckFloats(t[i], z[i]); err != nil {
			return Figure{}, fmt.Errorf("cannot draw Z(%v): %w", t[i], err)
		}
		points[i] = plotter.XY{X: t[i] - origin, Y: z[i]}
		lo, hi = min(lo, z[i]), max(hi, z[i])
	}
	marks := make(plotter.XYs, len(zeros))
	for i, zero := range zeros {
		marks[i].X = zero - origin
	}

	f := newFigure(title, xLabel, "Z(t)")
	radius := vg.Length(min(3, max(1, 200/float64(len(zeros)+1))))
	curve, roots := line(points, blue, radius/2), dots(marks, orange, radius)
	f.plot.Add(line(plotter.XYs{{X: first - origin}, {X: last - origin}}, grey, 0.5), curve, roots)
	f.plot.Add(closePairs(marks, points)...)
	f.plot.Legend.Add("Z(t)", curve)
	f.plot.Legend.Add("proved zeros: "+strconv.Itoa(len(zeros)), roots)
	f.plot.Y.Min, f.plot.Y.Max = lo-0.06*(hi-lo), hi+0.2*(hi-lo) // room for the legend
	return f, nil
}

// closePairs names the neighbours whose marks would be taken for one, where
// the picture has room for words: on the side that the curve stays away from.
func closePairs(marks, curve plotter.XYs) []plot.Plotter {
	const roomFor = 30
	span := curve[len(curve)-1].X - curve[0].X
	style := text.Style{Color: orange, Font: sans(9), XAlign: text.XCenter, Handler: plot.DefaultTextHandler}
	var names []plot.Plotter
	for i := 1; i < len(marks) && len(marks) <= roomFor; i++ {
		gap := marks[i].X - marks[i-1].X
		if gap >= span/200 {
			continue
		}
		after := sort.Search(len(curve)-1, func(j int) bool { return curve[j].X > marks[i].X })
		offset := vg.Point{Y: -10}
		if style.YAlign = text.YTop; curve[after].Y < 0 {
			offset.Y, style.YAlign = 10, text.YBottom
		}
		names = append(names, &plotter.Labels{
			XYs: marks[i : i+1], Labels: []string{fmt.Sprintf("two zeros,\n%.2g apart", gap)},
			TextStyle: []text.Style{style}, Offset: offset,
		})
	}
	return names
}
