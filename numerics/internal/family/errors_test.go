package family_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/evaluate/sampletest"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/lfunction"
)

const prec = 128

func exact(re, im float64) bigball.Complex {
	return bigball.Complex{Re: bigball.FromFloat(re, prec), Im: bigball.FromFloat(im, prec)}
}

// distance bounds |x − y| from below.
func distance(x, y bigball.Complex) float64 {
	return math.Hypot(x.Re.Sub(y.Re).Ball().Mig(), x.Im.Sub(y.Im).Ball().Mig())
}

// value returns χ(n) of a row, for a unit n.
func value(f *family.Family, row int, n uint64) bigball.Complex {
	chi := f.Character(row)
	turns := bigball.Int(int64(chi.Exponents(int(n))[n]), prec).Div(bigball.Int(int64(chi.Order()), prec))
	sin, cos := turns.Mul(bigball.Pi(prec).Ldexp(1)).SinCos()
	return bigball.Complex{Re: cos, Im: sin}
}

// Each error that a family states, against high precision.
func TestStatedErrors(t *testing.T) {
	const modulus = 11
	random := rand.New(rand.NewPCG(11, 2))
	for _, label := range []uint64{0, 2, 3, 10} {
		f := sampletest.Family(t, modulus, label)
		for row, root := range f.Roots {
			want, err := lfunction.New(f.Character(row), root).Root(t.Context(), prec)
			if gap := distance(exact(real(root), imag(root)), want); err != nil || gap > f.RootError {
				t.Errorf("label %d, row %d: ε is off by %.3g, not %.3g (%v)", label, row, gap, f.RootError, err)
			}
		}

		var weights [modulus][2]float64 // real and imaginary
		for term := range f.Terms(modulus - 1) {
			if f.Whole {
				break
			}
			weights[term.N][term.Bin] = term.Weight
			sum, err := f.Weights()
			if w := weights[term.N]; term.Bin == f.Bins-1 && (math.Abs(w[0])+math.Abs(w[1]) > sum || distance(exact(w[0], w[1]), value(f, 0, term.N)) > err+1e-30) {
				t.Errorf("label %d: the weights of %d are %v, beyond the sum %v or the error %.3g", label, term.N, w, sum, err)
			}
		}

		bins, norm := make([]kernel.Vec, f.Bins), 0.0
		for i := range bins {
			bins[i].Re[0], bins[i].Im[0] = random.NormFloat64(), random.NormFloat64()
			norm = math.Hypot(norm, math.Hypot(bins[i].Re[0], bins[i].Im[0]))
		}
		want := exactSum(f, bins)
		f.Transform(bins, make([]kernel.Vec, f.ScratchLen))
		got := bins[f.Slots[0]]
		if gap := distance(exact(got.Re[0], got.Im[0]), want); gap > f.TransformError(norm) {
			t.Errorf("label %d: a sum is off by %.3g, not %.3g", label, gap, f.TransformError(norm))
		}
	}
}

// exactSum returns what Transform should leave for row 0, in lane 0.
func exactSum(f *family.Family, bins []kernel.Vec) (sum bigball.Complex) {
	add := func(bin int, factor bigball.Complex) {
		sum = sum.Add(exact(bins[bin].Re[0], bins[bin].Im[0]).Mul(factor))
	}
	if f.Whole {
		for term := range f.Terms(int(f.Modulus)) {
			add(term.Bin, value(f, 0, term.N))
		}
		return sum
	}
	for bin := range bins {
		add(bin, exact(float64(1-bin), float64(bin)))
	}
	return sum
}
