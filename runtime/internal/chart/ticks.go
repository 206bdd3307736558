package chart

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
)

// roundTicks labels multiples of 1, 2 or 5 times a power of ten. The library's
// own choice has as few as three labels, and steps such as 0.3.
type roundTicks struct{}

func (roundTicks) Ticks(lo, hi float64) []plot.Tick {
	const most = 10
	exponent := math.Floor(math.Log10((hi - lo) / most))
	var step float64
	for _, factor := range []float64{1, 2, 5, 10} {
		if step = factor * math.Pow(10, exponent); step*most >= hi-lo {
			break
		}
	}
	places := max(0, -int(math.Floor(math.Log10(step)+0.01)))
	var ticks []plot.Tick
	for i := range most + 1 {
		value := (math.Ceil(lo/step) + float64(i)) * step
		if value <= hi+step*1e-9 {
			ticks = append(ticks, plot.Tick{Value: min(value, hi), Label: strings.Replace(strconv.FormatFloat(value, 'f', places, 64), "-", "−", 1)})
		}
	}
	return ticks
}

// decadeTicks labels the powers of ten on a logarithmic axis.
type decadeTicks struct{}

var superscript = strings.NewReplacer("0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴", "5", "⁵", "6", "⁶", "7", "⁷", "8", "⁸", "9", "⁹")

func (decadeTicks) Ticks(lo, hi float64) []plot.Tick {
	var ticks []plot.Tick
	for e := int(math.Floor(math.Log10(lo))); math.Pow10(e) <= hi; e++ {
		label := "10" + superscript.Replace(strconv.Itoa(e))
		if e >= -3 && e <= 2 {
			label = strconv.FormatFloat(math.Pow10(e), 'f', -1, 64)
		}
		ticks = append(ticks, plot.Tick{Value: math.Pow10(e), Label: label})
	}
	return ticks
}
