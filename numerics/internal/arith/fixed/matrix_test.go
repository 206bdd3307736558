package fixed

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/bigball"
)

func TestProduct(t *testing.T) {
	eachFormat(t, 12, func(r trial) {
		limbs, terms, rows := 1+r.random.IntN(r.point/LimbBits), 1+r.random.IntN(6), 1+r.random.IntN(30)
		top := -r.random.IntN(2) * r.random.IntN(50) // small entries have limbs that are skipped
		var left, right Matrix
		left.Reset(2*rows*terms, limbs, 0)
		right.Reset(2*Panel*terms, limbs, 0)
		want := make([][2]bigball.Complex, rows)
		column := 2 * r.random.IntN(Panel)
		for k := range terms {
			y, ys := r.draw(-1 - r.random.IntN(2)*r.random.IntN(60))
			for j := 0; j < 2*Panel; j += 2 {
				right.Put(Entry(terms, k, j), Entry(terms, k, j+1), r.Arith, y)
			}
			for row := range rows {
				x, xs := r.draw(top - 1)
				left.Put(2*row*terms+k, (2*row+1)*terms+k, r.Arith, x)
				want[row] = [2]bigball.Complex{want[row][0].Add(xs.Scale(ys.Re)), want[row][1].Add(xs.Scale(ys.Im))}
			}
		}
		var product Product
		product.Reset(2*rows, 2, limbs, 0)
		product.Add(&left, 0, terms, &right, terms)
		z := r.Ball()
		for row := range rows {
			for j := range 2 {
				product.Get(r.Arith, z, 2*row, column+j)
				r.holds("Product", z, want[row][j], min(LimbBits*limbs-10, r.point-38))
			}
		}
	})
}

// Limbs of the greatest size and of one sign fill a double, an int64 and the bound on what is left out.
func TestProductOfFullLimbs(t *testing.T) {
	const limbs, terms, repeats = 6, 999, 100
	r := trial{T: t, Arith: New(30, 300)}
	var value bigball.Real
	for limb := range limbs {
		value = value.WithPrec(1000).Add(bigball.Int(1<<(LimbBits-1)-1, 0).Ldexp(1 - LimbBits*(limb+1)))
	}
	x := r.FromBig(bigball.Complex{Re: value})
	var left, right Matrix
	left.Reset(2*terms, limbs, 0)
	right.Reset(Panel*terms, limbs, 0)
	for k := range terms {
		left.Put(k, terms+k, r.Arith, x)
		for j := 0; j < Panel; j += 2 {
			right.Put(Entry(terms, k, j), Entry(terms, k, j+1), r.Arith, x)
		}
	}
	left.AssumeExact()
	right.AssumeExact()
	var product Product
	product.Reset(2, 1, limbs, 0)
	for range repeats {
		product.Add(&left, 0, terms, &right, terms)
	}
	product.Get(r.Arith, x, 0, 0)
	r.holds("Product", x, bigball.Complex{Re: value.Sqr().Scale(terms * repeats)}, 110)

	// Without the last limb, the entries are rounded.
	left.Reset(2, 1, 0)
	r.SetInt(x, 1<<40+1<<19-1, 0, -41)
	if left.Put(0, 1, r.Arith, x); left.err < 0.99 {
		t.Errorf("an entry that was cut has the error %g", left.err)
	}

	small := New(4, 100)
	if product.Get(small, x, 0, 0); x.rad <= math.MaxFloat64 {
		t.Error("a sum that does not fit is known")
	}
	r.SetInt(x, 3, 0, -1)
	if left.Put(0, 1, r.Arith, x); left.AssumeExact() <= math.MaxFloat64 {
		t.Error("an entry that does not fit is known")
	}
}

// load returns a polynomial with these coefficients, in units of 2^-bits.
func load(coefficients []*big.Int, bits, top int, err float64) *Polynomial {
	p := &Polynomial{exponent: -bits}
	p.resize(max((top+bits+66)/64, 2), len(coefficients))
	for j, c := range coefficients {
		fromBig(p.at(j), c)
	}
	p.err = err
	return p
}

func TestRoot(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 14))
	for range 100 {
		bits := 40 + random.IntN(60)*random.IntN(8)
		r := trial{t, New(12, bits+30), random}

		// The function is the polynomial less a constant, which makes the root a chosen number.
		_, point := r.draw(-1)
		root, prec := point.Re.Scale(1.9), 8*r.Prec()
		coefficients := make([]*big.Int, 2+random.IntN(40))
		var value, slope bigball.Real
		for j := len(coefficients) - 1; j >= 0; j-- {
			c := bigball.FromFloat(random.Float64()-0.5, prec).Div(bigball.Int(int64(3+j*j*j), 0))
			switch j {
			case 1:
				c = c.Shift(float64(4*random.IntN(2) - 2))
			case 0:
				c = value.Mul(root).Neg()
			}
			coefficients[j] = new(big.Int)
			c.Fixed(coefficients[j], bits)
			slope, value = slope.Mul(root).Add(value), value.Mul(root).Add(bigball.FromFixed(coefficients[j], 0, bits, prec))
		}
		err := float64(random.IntN(2) << random.IntN(12))
		coefficients[0].Add(coefficients[0], big.NewInt(int64(err)*int64(2*random.IntN(2)-1)))
		p := load(coefficients, bits, 8, err+1)

		reach := math.Ldexp(1, -5-random.IntN(40))
		centre, z := root.Ball().Mid+(random.Float64()-0.5)*reach, r.Ball()
		accuracy := bits + 10
		for ok := false; !ok; {
			var err error
			if accuracy--; accuracy < bits-18 {
				t.Fatalf("a root of a polynomial of %d bits is not found to %d", bits, accuracy)
			}
			if ok, err = p.Root(r.Arith, z, centre, reach, accuracy); err != nil {
				t.Fatal(err)
			}
		}
		r.holds("Root", z, bigball.Complex{Re: root}, accuracy-1)
		derivative := r.Ball()
		p.Slope(r.Arith, derivative, z, 1, 0)
		r.holds("Slope", derivative, bigball.Complex{Re: slope.Ldexp(-1)}, accuracy-12)

		if _, err := p.Root(r.Arith, z, root.Ball().Mid+0x1p-20, 0x1p-23, bits); !errors.Is(err, ErrNoRoot) {
			t.Fatalf("beside the root: %v", err)
		}
	}
}

func TestNewtonRounds(t *testing.T) {
	slope := new(big.Int).Lsh(big.NewInt(3), 150)
	centre, reach := load([]*big.Int{new(big.Int).Lsh(big.NewInt(-1), 150), slope}, 150, 8, 0).newton()
	if miss := bigball.Int(3, 128).Inv().Shift(-centre).Mag(); !(miss <= reach && reach < 0x1p-47) {
		t.Errorf("1/3 is %g from the centre, with the reach %g", miss, reach)
	}
}

func TestRootRefusesOverflow(t *testing.T) {
	coefficients := make([]*big.Int, 64)
	for j := range coefficients {
		coefficients[j] = new(big.Int).Lsh(big.NewInt(1), 123)
	}
	a := New(4, 100)
	if ok, err := load(coefficients, 100, 25, 1).Root(a, a.Ball(), 0.9, 0x1p-20, 60); ok || err != nil {
		t.Errorf("sums that wrap round give %v, %v", ok, err)
	}
}

func TestProductsAddUp(t *testing.T) {
	const limbs = 3
	filled := func(limb int64, err float64) *Product {
		p := new(Product)
		p.Reset(1, 1, limbs, 2)
		for level := 1; level <= limbs; level++ {
			p.levels[level][0] = limb
		}
		p.err, p.load = err, carryTerms
		return p
	}
	// Levels this full would overflow unless both are carried first.
	sum, want := filled(1<<62, 0.5), filled(1<<62, 0)
	sum.AddProduct(filled(1<<62, 2.25))
	want.carry()
	value := func(p *Product) *big.Int {
		n := new(big.Int)
		for _, level := range p.levels {
			n.Add(n.Lsh(n, LimbBits), big.NewInt(level[0]))
		}
		return n
	}
	if twice := new(big.Int).Lsh(value(want), 1); value(sum).Cmp(twice) != 0 || sum.err != 4 || sum.load < 1 {
		t.Errorf("%v within %g, not %v", value(sum), sum.err, twice)
	}
	if sum.AddProduct(filled(0, 1<<53)); !math.IsInf(sum.err, 1) {
		t.Errorf("the bound %g has been rounded", sum.err)
	}
}

func TestProductsOfTwoFormatsAreNotAdded(t *testing.T) {
	// Each is larger, so that no index is out of range.
	for _, other := range [][4]int{{2, 1, 3, 2}, {1, 2, 3, 2}, {1, 1, 4, 2}, {1, 1, 3, 3}} {
		var p, q Product
		p.Reset(1, 1, 3, 2)
		q.Reset(other[0], other[1], other[2], other[3])
		func() {
			defer func() {
				if recover() == nil {
					t.Errorf("%v was added", other)
				}
			}()
			p.AddProduct(&q)
		}()
	}
}
