package refine

import (
	"context"
	"math"

	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/fixed"
	"github.com/grh/grh/numerics/internal/dirichlet"
	"github.com/grh/grh/numerics/internal/lfunction"
)

// maxTable is about the most roots of unity that a batch keeps.
const maxTable = 1 << 15

// A batch holds the values of some characters of one modulus.
type batch struct {
	arith     *fixed.Arith
	modulus   int
	exponents [][]int32 // by character and n, as powers of the root of unity of that order
	order     uint64

	low, high []fixed.Ball // the roots of unity are their products
	product   *fixed.Ball
}

// commonOrder returns the least that the order of each character divides.
func commonOrder(lists []list) uint64 {
	order := uint64(1)
	for _, l := range lists {
		own := l.Character.Order()
		order *= own / dirichlet.GCD(order, own)
	}
	return order
}

// tabulate makes the roots of unity of an order, for batches that have about so many values.
func (b *batch) tabulate(order uint64, values int) {
	// A longer table saves a product for each value, if there are enough of those.
	a := b.arith
	base := max(min(order, uint64(values/8), maxTable*3/uint64(a.Prec()/64)), uint64(math.Sqrt(float64(order))), 1)
	b.order, b.low, b.high, b.product = order, a.Balls(int(base)), a.Balls(int((order-1)/base+1)), a.Ball()
	root := func(k uint64) func(uint) bigball.Complex {
		return func(prec uint) bigball.Complex {
			return bigball.Turn(bigball.Int(int64(k), prec).Div(bigball.Int(int64(order), 0)))
		}
	}
	a.FinePowers(b.low, root(1))
	a.FinePowers(b.high, root(base))
}

// reset makes a batch serve n up to limit, for characters whose orders divide its own.
func (b *batch) reset(lists []list, limit int) {
	b.modulus, b.exponents = int(lists[0].Character.Modulus()), b.exponents[:0]
	for _, l := range lists {
		chi := l.Character
		exponents, factor := chi.Exponents(min(limit, b.modulus)), int32(b.order/chi.Order())
		for n := range exponents {
			exponents[n] *= factor
		}
		b.exponents = append(b.exponents, exponents)
	}
}

// in returns the same values for another worker, whose arithmetic has the same format.
func (b *batch) in(a *fixed.Arith) *batch {
	other := *b
	other.arith, other.product = a, a.Ball()
	return &other
}

// residue returns the n from 1 to the modulus with the same values.
func (b *batch) residue(n int) int { return (n-1)%b.modulus + 1 }

// units returns, in list, the next n from first to last that are wanted and prime to the modulus, and where to go on.
func (b *batch) units(list []int, first, last int, wanted func(n int) bool) (units []int, next int) {
	for list = list[:0]; first <= last && len(list) < cap(list); first++ {
		if wanted(first) && b.exponents[0][b.residue(first)] >= 0 {
			list = append(list, first)
		}
	}
	return list, first
}

func every(int) bool { return true }

// value returns χ at a residue that is a unit, until the next call. It also reports whether that is 1.
func (b *batch) value(character, residue int) (chi *fixed.Ball, isOne bool) {
	k := int(b.exponents[character][residue])
	if k < len(b.low) {
		return &b.low[k], k == 0
	}
	b.arith.Mul(b.product, &b.low[k%len(b.low)], &b.high[k/len(b.low)])
	return b.product, false
}

// rootFactors finds ±ε from the theta series at x = 0, where Φ is real.
type rootFactors struct {
	design thetaDesign
	space  *Refiner
	series *series
}

func newRootFactors(l *layout, space *Refiner) rootFactors {
	return rootFactors{design: rootDesign(l), space: space}
}

func (r *rootFactors) terms() int { return r.design.terms }

// find returns a root factor for each character of a batch, in its format.
func (r *rootFactors) find(ctx context.Context, characters *batch, lists []list) ([]fixed.Ball, error) {
	d, a := &r.design, characters.arith
	roots, summed := a.Balls(len(lists)), false
	for i, l := range lists {
		if l.Character.IsReal() {
			a.SetInt(&roots[i], 1, 0, 0) // W = 1, by Gauss
			continue
		}
		if !summed {
			if summed = true; r.series == nil {
				r.series = newSeries(d, r.space)
			}
			r.series.start(0)
			if err := r.series.sum(ctx, characters); err != nil {
				return nil, err
			}
		}
		if root := r.direction(i); r.series.Within(root, d.bits) {
			a.Convert(&roots[i], r.series.Arith, root)
			continue
		}
		root, err := lfunction.New(l.Character, l.Root).Root(ctx, uint(d.bits)) // the series is too near 0
		if err != nil {
			return nil, err
		}
		a.Copy(&roots[i], a.FromBig(root))
	}
	return roots, nil
}

// direction returns conj(x)/|x| = exp((conj(log x) − log x)/2), for the sum x of a character.
func (r *rootFactors) direction(character int) *fixed.Ball {
	s := r.series
	x, conjugate := s.term, s.other
	s.get(s.Arith, x, conjugate, character, 0)
	exp := -r.design.bits
	s.Widen(x, inUnits(r.design.omitted(), exp), exp)
	s.Log(x, nil, x)
	s.Conj(conjugate, x)
	s.Sub(x, conjugate, x)
	s.Scale(x, x, 1, -1)
	s.Exp(x, s.Arith, x)
	return x
}
