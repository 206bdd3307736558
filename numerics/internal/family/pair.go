package family

import (
	"context"
	"iter"
	"sync"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/dft"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/dirichlet"
	"github.com/grh/grh/numerics/internal/lfunction"
)

// parts sums Re χ(n)·f(n) and Im χ(n)·f(n), which serve χ and its conjugate
// alike. A real character needs only the first.
type parts struct {
	chi dirichlet.Character

	mutex     sync.Mutex
	exponents []int32 // of χ(n), as far as any caller has needed them
}

// PairShape returns the shape of [Pair].
func PairShape(chi dirichlet.Character) Shape {
	rows := 2
	if chi.IsReal() {
		rows = 1
	}
	return Shape{Modulus: chi.Modulus(), Rows: rows, Bins: rows, Units: dirichlet.Phi(chi.Modulus()), TransformNanos: 10}
}

// Pair returns a primitive character, in row 0, and its conjugate. It builds
// no table of the size of the modulus.
func Pair(ctx context.Context, chi dirichlet.Character) (*Family, error) {
	root, err := lfunction.RootFactor(ctx, chi)
	if err != nil {
		return nil, err
	}
	f := &Family{
		Shape: PairShape(chi), Summation: &parts{chi: chi}, RootError: root.Radius(),
		Labels: []uint32{uint32(chi.Label())}, Conjugates: []int32{0}, Slots: []int32{0}, Roots: []complex128{root.Mid()},
	}
	if f.Rows == 2 {
		f.Labels = append(f.Labels, uint32(chi.Conjugate().Label()))
		f.Roots = append(f.Roots, root.Conj().Mid())
		f.Conjugates, f.Slots = []int32{1, 0}, []int32{0, 1}
	}
	if chi.Parity() == 0 {
		f.Evens = f.Rows
	}
	return f, nil
}

// table serves every n up to limit, or a whole period.
func (p *parts) table(limit int) []int32 {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if q := int(p.chi.Modulus()); len(p.exponents) <= min(limit, q) {
		p.exponents = p.chi.Exponents(min(limit+limit/4, q))
	}
	return p.exponents
}

func (p *parts) Terms(limit int) iter.Seq[Term] {
	return func(yield func(Term) bool) {
		q, order, isReal, table := p.chi.Modulus(), p.chi.Order(), p.chi.IsReal(), p.table(limit)
		for n, residue := uint64(1), uint64(1); n <= uint64(limit); n, residue = n+1, residue+1 {
			if residue > q {
				residue = 1
			}
			switch k := table[residue]; {
			case k < 0:
			case isReal:
				if !yield(Term{N: n, Weight: float64(1 - 2*k)}) {
					return
				}
			default:
				z := dft.Root(uint64(k), order)
				if !yield(Term{N: n, Weight: real(z)}) || !yield(Term{N: n, Bin: 1, Weight: imag(z)}) {
					return
				}
			}
		}
	}
}

func (p *parts) Weights() (sum, err float64) {
	if p.chi.IsReal() {
		return 1, 0
	}
	return ball.Exact(2).Sqrt().Mul(ball.Exact(dft.RootError).Shift(1)).Upper(), dft.RootError
}

func (*parts) Transform(bins, _ []kernel.Vec) {
	if len(bins) == 1 {
		return
	}
	c, s := &bins[0], &bins[1]
	for l := range kernel.Lanes {
		c.Re[l], c.Im[l], s.Re[l], s.Im[l] = c.Re[l]-s.Im[l], c.Im[l]+s.Re[l], c.Re[l]+s.Im[l], c.Im[l]-s.Re[l]
	}
}

// TransformError covers one rounding of a sum whose modulus is at most √2·norm.
func (*parts) TransformError(norm float64) float64 { return ball.MulUp(ball.RoundingError(2), norm) }
