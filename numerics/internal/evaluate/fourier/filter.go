package fourier

import (
	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/dft"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/evaluate/window"
	"github.com/grh/grh/numerics/internal/sample"
)

// A filter turns a tile of g into samples of Y. There are Stride of those to a
// step of g, and each of these phases is one cyclic convolution.
type filter struct {
	design
	dft     dft.Ordered
	spectra [][]complex128 // of each phase's taps, divided by the tile's length
	product []kernel.Vec
	samples []float64 // of one tile, each with all its lanes

	gain float64 // the rounding, for a tile of 2-norm 1
}

func newFilter(d design, taps window.Taps, scratch *sample.Scratch) *filter {
	f := &filter{design: d, dft: dft.NewOrdered(d.tile), spectra: make([][]complex128, d.Stride), product: scratch.Vecs(d.tile)}
	f.samples = scratch.Floats(d.tile * d.Stride * kernel.Lanes)
	// Each phase takes a lane, and the tap of sample j goes to −j.
	lanes, norm := f.product, 0.0
	clear(lanes)
	for phase := range f.spectra {
		var square ball.Real
		for j := min(phase, 1); j <= 2*d.Reach; j++ {
			w, v := taps.Weights[phase+d.Stride*(2*d.Reach-j)], &lanes[-j&(d.tile-1)]
			v.Re[phase], v.Im[phase] = real(w)/float64(d.tile), imag(w)/float64(d.tile)
			square = square.Add(ball.Exact(real(w)).Sqr()).Add(ball.Exact(imag(w)).Sqr())
		}
		norm = max(norm, square.Sqrt().Upper())
	}
	f.dft.Transform(lanes, nil)
	for phase := range f.spectra {
		f.spectra[phase] = make([]complex128, d.tile)
		for frequency, at := range f.dft.Out()[0] {
			f.spectra[phase][frequency] = complex(lanes[at].Re[phase], lanes[at].Im[phase])
		}
	}
	f.gain = ball.MulUp(norm, ball.Compound(f.dft.Norm, f.dft.Norm, kernel.MulError, f.dft.Peak))
	return f
}

// apply stores in a row what the tile of g from sample start on completes, and
// returns the rounding of that. It overwrites g.
func (f *filter) apply(row []float64, g []kernel.Vec, start int) (rounding float64) {
	rounding = ball.MulUp(f.gain, sample.Norm(g))
	f.dft.Transform(g, nil)
	out, count := f.dft.Out()[0], min(f.stepsPerTile(), f.run-start)
	for phase, spectrum := range f.spectra {
		kernel.GatherMul(f.product, 1, g, out, spectrum, nil)
		f.dft.Transform(f.product, nil)
		for i := range count { // the second DFT has left result i at frequency −i
			*(*[kernel.Lanes]float64)(f.samples[(i*f.Stride+phase)*kernel.Lanes:]) = f.product[out[-i&(f.tile-1)]].Re
		}
	}
	store(row[min(start*f.Stride, len(row)):], f.samples[:count*f.Stride*kernel.Lanes], f.run*f.Stride)
	return rounding
}

// store puts the lanes of the samples into a row, so far apart, as far as it goes.
func store(row, samples []float64, apart int) {
	const batch = 256 // stays in the first-level cache for all its lanes
	for start, count := 0, len(samples)/kernel.Lanes; start < count; start += batch {
		for l := 0; l < kernel.Lanes && l*apart+start < len(row); l++ {
			dst, src := row[l*apart+start:min(l*apart+min(start+batch, count), len(row))], samples[start*kernel.Lanes+l:]
			for i := range dst {
				dst[i] = src[i*kernel.Lanes]
			}
		}
	}
}
