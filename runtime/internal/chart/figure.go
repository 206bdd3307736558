// Package chart draws grh's pictures with gonum/plot.
package chart

import (
	"bytes"
	"fmt"
	"image/color"
	"io"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// A Format is a kind of image file.
type Format string

// The formats.
const (
	SVG Format = ".svg"
	PNG Format = ".png"
)

// FormatOf returns the format that the extension of path asks for.
func FormatOf(path string) (Format, bool) {
	format := Format(strings.ToLower(filepath.Ext(path)))
	return format, format == SVG || format == PNG
}

const (
	width  vg.Length = 640
	height vg.Length = 360
	margin vg.Length = 12
	pngDPI           = 180
)

// Blue and orange stay apart for colour-blind readers and in grey.
var (
	blue      = color.RGBA{0x1f, 0x5f, 0xa8, 0xff}
	paleBlue  = color.RGBA{0xb5, 0xd0, 0xec, 0xff}
	orange    = color.RGBA{0xd5, 0x5e, 0x00, 0xff}
	grey      = color.Gray{0x70}
	faintGrey = color.Gray{0xe8}
)

// A Figure is a picture that is ready to encode.
type Figure struct {
	plot *plot.Plot
}

func sans(size font.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func newFigure(title, xLabel, yLabel string) Figure {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, xLabel, yLabel
	p.Title.TextStyle.Font, p.Title.Padding = sans(13), 10
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Label.Padding = sans(11), 6
		axis.Tick.Label.Font, axis.Tick.Length = sans(10), 5
		axis.Tick.Marker = roundTicks{}
		axis.Color, axis.Tick.Color, axis.Padding = grey, grey, 0
	}
	p.Legend.TextStyle.Font, p.Legend.Top, p.Legend.Padding = sans(10), true, 4
	p.Legend.XOffs, p.Legend.YOffs = -6, -6
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = faintGrey, faintGrey
	p.Add(grid)
	return Figure{p}
}

func line(points plotter.XYs, ink color.Color, thickness vg.Length) *plotter.Line {
	return &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: ink, Width: thickness}}
}

func dots(points plotter.XYs, ink color.Color, radius vg.Length) *plotter.Scatter {
	return &plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: ink, Radius: radius, Shape: draw.CircleGlyph{}}}
}

// Encode returns the content of an image file.
func (f Figure) Encode(format Format) ([]byte, error) {
	var canvas interface {
		vg.CanvasSizer
		io.WriterTo
	}
	if format == PNG {
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(pngDPI))}
	} else {
		canvas = vgsvg.New(width, height)
	}
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Path())
	f.plot.Draw(draw.Crop(page, margin, -margin, margin, -margin))

	var file bytes.Buffer
	if _, err := canvas.WriteTo(&file); err != nil {
		return nil, fmt.Errorf("encoding the picture: %w", err)
	}
	if format == PNG {
		return file.Bytes(), nil
	}
	// The text was laid out in Liberation Sans. Where that is missing, these have its widths.
	return bytes.ReplaceAll(file.Bytes(), []byte("font-family:Liberation Sans"), []byte("font-family:Liberation Sans,Arial,Helvetica,sans-serif")), nil
}
