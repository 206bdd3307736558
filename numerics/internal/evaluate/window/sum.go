package window

import (
	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/sample"
)

// A Sum describes the terms of Σ_{n≤length} χ(n)·n^{−1/2−iu}, by bin.
type Sum struct {
	family *family.Family
	length int

	total float64 // Σ |Amp|
	norm  float64 // the 2-norm, over the bins, of Σ |Amp|
	crowd int     // the most terms in a bin
}

// Walk shows the terms to a visitor in order of n, up to perBin for each bin at
// a time. A wave's Index is its bin, and every visit meets the bins in the same cycle.
func Walk(f *family.Family, length, perBin int, scratch *sample.Scratch, visit func([]kernel.Wave) error) (Sum, error) {
	waves, sizes, count := scratch.Cache.Waves[:0], scratch.Floats(f.Bins), 0
	if room := min(int(float64(length)*f.Density()*1.02)+64, perBin*f.Bins); cap(waves) < room {
		waves = make([]kernel.Wave, 0, room+room/8)
	}
	clear(sizes)
	for term := range f.Terms(length) {
		if len(waves) == perBin*f.Bins {
			if err := visit(waves); err != nil {
				return Sum{}, err
			}
			waves = waves[:0]
		}
		wave := sample.Wave(term.N, term.Weight, term.Bin)
		waves, count = append(waves, wave), count+1
		sizes[term.Bin] += max(wave.Amp, -wave.Amp)
	}
	scratch.Cache.Waves = waves
	var total, square float64
	for _, size := range sizes {
		total, square = total+size, square+size*size
	}
	crowd := (count + f.Bins - 1) / f.Bins
	slack := ball.RoundingError(2*crowd + f.Bins + 4) // the sums above, and the rounding of Amp
	return Sum{f, length, sample.Inflate(total, slack), sample.Root(sample.Inflate(square, ball.MulUp(2, slack))), crowd}, visit(waves)
}

// Error bounds that of each character's sum after the family's transform, given
// that of each bin relative to its Σ |Amp|.
func (s Sum) Error(relErr float64) float64 {
	_, weightErr := s.family.Weights()
	return ball.AddUp(
		ball.MulUp(relErr, s.total),
		ball.MulUp(weightErr, 2, sample.Root(float64(s.length))),
		s.family.TransformError(sample.Inflate(s.norm, relErr)),
	)
}
