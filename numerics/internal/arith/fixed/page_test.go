package fixed

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/pagetest"
)

// The tests here evaluate docs/proof/fixed.md apart from the code.

// disc returns a ball whose radius is so many units.
func disc(a *Arith, centre complex128, units float64) *Ball {
	x := a.Ball()
	a.Set(x, centre)
	x.rad = units
	return x
}

// pageProduct is the row for x·y.
func pageProduct(a *Arith, rx, sx, ry, sy float64) float64 {
	return rx*sy + ry*(sx+math.Ldexp(rx, -a.point)) + 1.5*(1+4*float64(a.n)*math.Ldexp(1, 64*(a.n-1)-a.point))
}

// The radii are a few units, or as large as the centres.
func TestArithmeticFollowsThePage(t *testing.T) {
	a, other := New(56, 70), New(8, 170)
	for _, rx := range []float64{3, math.Ldexp(3, a.point)} {
		ry := rx * 7 / 3
		x, y, z := disc(a, 3-4i, rx), disc(a, -1.25+3i, ry), a.Ball()
		pagetest.Agree(t, "the size", x.size, 5)
		pagetest.Agree(t, "the bound on |x|", a.Mag(x), 5+math.Ldexp(rx, -a.point))
		a.Sub(z, x, y)
		pagetest.Agree(t, "the radius of a sum", z.rad, rx+ry)
		a.Mul(z, x, y)
		pagetest.Agree(t, "the radius of a product", z.rad, pageProduct(a, rx, 5, ry, 3.25))
		a.Scale(z, x, -7, -2)
		pagetest.Agree(t, "the radius of a multiple", z.rad, rx*7/4+1.5)
		a.Convert(z, other, disc(other, 1, math.Ldexp(rx, other.point-a.point)))
		pagetest.Agree(t, "the radius in another format", z.rad, rx+1.5)
		for name, copies := range map[string]func(z, x *Ball){"a copy": a.Copy, "a conjugate": a.Conj, "a quarter turn": a.MulI} {
			copies(z, y)
			pagetest.Agree(t, "the radius of "+name, z.rad, ry)
			pagetest.Agree(t, "its size", z.size, 3.25)
		}
		a.Widen(z, rx, 2-a.point)
		pagetest.Agree(t, "a widened radius", z.rad, ry+4*rx)

		coefficients := []Ball{*disc(a, 1, 2*rx), *disc(a, 2i, 5*rx), *y}
		a.Horner(z, coefficients, x)
		pagetest.Agree(t, "the radius of a polynomial", z.rad, pageProduct(a, rx, 5, pageProduct(a, rx, 5, ry, 3.25)+5*rx, 5*3.25+2)+2*rx)
	}
	z := a.Ball()
	a.Set(z, 0.1)
	pagetest.Agree(t, "the radius of a double", z.rad, 1.5)
	a.SetInt(z, 1, 0, -a.point-1)
	pagetest.Agree(t, "the radius of half a unit", z.rad, 1.5)
	pagetest.Agree(t, "the size of 0", z.size, math.Ldexp(0x1p-52, 64*(a.n-1)-a.point))
	unit := bigball.Int(1, 64).Ldexp(-a.point)
	pagetest.Agree(t, "the radius of a rectangle", a.FromBig(bigball.Complex{Re: bigball.Real{}.WidenBy(unit.Scale(3)), Im: bigball.Real{}.WidenBy(unit.Scale(7))}).rad, 10)
	if x := disc(a, 1, 0.9); !a.Within(x, a.point) || a.Within(x, a.point+1) {
		t.Error("0.9 units are not between one unit and a half")
	}
}

// Each true result is a multiple of the modulus of the words, or as near, so its digits alone look small.
func TestNoOperationWrapsRound(t *testing.T) {
	a, wide := New(4, 100), New(20, 100)
	eight, z := disc(a, 8, 0), a.Ball()
	operations := map[string]func(){
		"Mul":     func() { a.Mul(z, eight, eight) },
		"Horner":  func() { a.Horner(z, []Ball{*disc(a, 1, 0), *a.Ball(), *disc(a, 1, 0)}, eight) },
		"Convert": func() { a.Convert(z, wide, disc(wide, 64, 0)) },
		"FromBig": func() { z = a.FromBig(bigball.Complex{Im: bigball.Int(64, 0)}) },
	}
	for _, n := range []int64{8, -8} {
		operations[fmt.Sprint("Scale by ", n)] = func() { a.Scale(z, eight, n, 0) }
		operations[fmt.Sprint("SetInt to Re ", n)] = func() { a.SetInt(z, n, 0, 3) }
		operations[fmt.Sprint("SetInt to Im ", n)] = func() { a.SetInt(z, 0, n, 3) }
		operations[fmt.Sprint("Set to Re ", n)] = func() { a.Set(z, complex(8*float64(n), 0)) }
		operations[fmt.Sprint("Set to Im ", n)] = func() { a.Set(z, complex(0, 8*float64(n))) }
	}
	for name, operation := range operations {
		if operation(); a.Mag(z) <= math.MaxFloat64 {
			t.Errorf("%s left a known ball", name)
		}
	}
}

// In so long a format only the tails of the series count.
func TestSeriesFollowThePage(t *testing.T) {
	a := New(4, 123)
	z := a.Ball()
	a.prepare()
	a.Exp(z, a, a.Ball())
	pagetest.Agree(t, "the tail of Exp", math.Ldexp(z.rad, -a.point), 0x2p-123)
	a.functions.gap = disc(a, 0x1.fp-46, 0)
	a.series(z, a.functions.inv)
	pagetest.Agree(t, "the tail of Inv", math.Ldexp(z.rad, -a.point), 0x2p-135) // δ is rounded up to 2^−45, and three terms serve
	a.functions.gap = disc(a, 0x1.1p-40, 0)
	if a.series(z, a.functions.inv); !math.IsInf(z.rad, 1) {
		t.Error("a series in a large δ has a bound")
	}
	if a.Exp(z, a, disc(a, 0, math.Ldexp(1.1, a.point-12))); !math.IsInf(z.rad, 1) {
		t.Error("the exponential of a wide ball has a bound")
	}
}

func TestMatricesFollowThePage(t *testing.T) {
	const limbs, taps = 3, 2
	a := New(8, 100)
	var m Matrix
	m.Reset(4, limbs, 2)
	m.Put(0, 1, a, disc(a, 3, math.Ldexp(7, a.point+m.Exponent())))
	m.Put(2, 3, a, disc(a, 1, 0))
	pagetest.Agree(t, "the largest entry", m.largest, 3)
	pagetest.Agree(t, "the error of an entry", m.AssumeExact(), 7+1)

	for _, errs := range [][2]float64{{5, 11}, {11, 5}} {
		var (
			left  Matrix
			right [2]Matrix
			p     Product
		)
		zero := func() float64 { return 0 }
		fill(&left, 64, limbs, zero)
		for half := range right {
			fill(&right[half], 2*taps*Panel, limbs, zero)
			right[half].err = errs[half]
		}
		p.Reset(2, 2, limbs, 0)
		p.Add(&left, 0, 2, &right[0], 2*taps)
		p.Add(&left, 0, 2, &right[1], 2*taps)
		want := 2 * taps * (3 + 5 + 3 + 11 + limbs*1.0)
		pagetest.Agree(t, "the error of two products", p.err, want)
		p.AddFolded(&left, 8, 2, &right, 0, taps)
		want += 4 * taps * (3 + 11 + limbs/2.0)
		pagetest.Agree(t, "that with a folded one", p.err, want)

		short, z := New(56, 60), New(56, 60).Ball()
		p.Get(short, z, 0, 0)
		pagetest.Agree(t, "the radius of an entry", z.rad, 1.5*(math.Ldexp(want, p.Exponent()+short.point)+1))
		var polynomial Polynomial
		polynomial.Load(&p, 0, []int{0, 1, 2}, p.Exponent()+2, 0, 13)
		pagetest.Agree(t, "the error of a polynomial", polynomial.err, 13+3*(want/4+1))
	}
}

func TestFormatsOfAProductMustAgree(t *testing.T) {
	for _, c := range [][3]int{{2, 3, 0}, {3, 2, 0}, {3, 3, 1}} {
		func() {
			defer func() {
				if refusal := fmt.Sprint(recover()); !strings.HasPrefix(refusal, "fixed: ") {
					t.Errorf("%v: %s", c, refusal)
				}
			}()
			(&Product{limbs: 3}).admit(&Matrix{limbs: c[0]}, &Matrix{limbs: c[1], top: c[2]}, 1)
		}()
	}
}

// Each part in turn does not fit: for its level of carries, or for the words that it is read into.
func TestAnEntryThatDoesNotFitIsUnknown(t *testing.T) {
	for row := range 2 {
		for carries, a := range map[int64]*Arith{1 << 50: New(56, 600), 1 << 30: New(4, 100)} {
			var (
				p          Product
				polynomial Polynomial
			)
			p.Reset(2, 1, 2, 0)
			p.levels[row][0] = carries
			z := a.Ball()
			p.Get(a, z, 0, 0)
			if polynomial.Load(&p, row, []int{0}, -122, 0, 0); z.rad <= math.MaxFloat64 || polynomial.err <= math.MaxFloat64 {
				t.Errorf("%d carries in row %d: the radius is %g, and a polynomial's error %g", carries, row, z.rad, polynomial.err)
			}
		}
	}
}

func integerPolynomial(shift uint, err float64, coefficients ...int64) *Polynomial {
	all := make([]*big.Int, len(coefficients))
	for j, c := range coefficients {
		all[j] = new(big.Int).Lsh(big.NewInt(c), shift)
	}
	return load(all, int(shift), 70, err)
}

func TestNewtonsStepFollowsThePage(t *testing.T) {
	for _, sign := range []int64{1, -1} {
		centre, reach := integerPolynomial(40, 5<<40, 300, 1000*sign, -7, 11).newton()
		pagetest.Agree(t, "the centre", centre, -0.3*float64(sign))
		pagetest.Agree(t, "the reach", reach, (5+7+11)/1000.0)
		_, reach = integerPolynomial(0, 0, 300, 1000, 0).newton()
		pagetest.Agree(t, "the reach for three rounded coefficients", reach, 3/1000.0)
		_, reach = integerPolynomial(200, 0, 300, 1000*sign).newton()
		pagetest.Agree(t, "the reach of a line", reach, 0x1p-49*1.3)
	}
}

func TestZoomFollowsThePage(t *testing.T) {
	for shift, want := range map[int]float64{1: 1000 + 3*4, 33: 1000 + 3*4 + 2*2*0x1p-2} { // the last term is left out in the second
		p := integerPolynomial(0, 1000, 300, 1000, 7, 11)
		p.resize(2, 4)
		copy(p.words, []uint64{300, 0, 1000, 0, 7, 0, 11, 0})
		p.work = integers{2, 4, slices.Clone(p.words), 1000}
		if !p.zoom(0, shift) {
			t.Fatal("no zoom")
		}
		pagetest.Agree(t, "the error", p.work.err, want)
	}
}

func TestRootAndSlopeFollowThePage(t *testing.T) {
	a, p := New(8, 100), integerPolynomial(90, 0x1p30, 0, 4)
	z, slope := a.Ball(), a.Ball()
	if ok, err := p.Root(a, z, 0, 0x1p-50, 40); !ok || err != nil {
		t.Fatal(ok, err)
	}
	pagetest.Agree(t, "the radius of a root", math.Ldexp(z.rad, -a.point), 0x1p-50+0x1p-52)
	p.Slope(a, slope, a.Ball(), 1, 6)
	pagetest.Agree(t, "the radius of a slope", math.Ldexp(slope.rad, -a.point), 0x1p-60*64/2)
	p.err = 0
	p.Slope(a, slope, a.Ball(), 1, 6)
	pagetest.Agree(t, "its roundings", slope.rad, 1+1.5+pageProduct(a, 0, 0, 0, 0))
}

func TestDecimalsFollowThePage(t *testing.T) {
	a := New(4, 100)
	for _, units := range []float64{0, 7} {
		const places = 40
		want := uint64((2*units+4)*math.Ldexp(1e40, -a.point)) + 1 + 1
		if _, width, ok := a.NewPrinter(places).AppendLower(nil, 0, disc(a, 1, units)); !ok || width != want {
			t.Errorf("%v units have the width %d, not %d", units, width, want)
		}
	}
}

func TestScalingKeepsClearOfUnderflow(t *testing.T) {
	for _, exp := range []int{-5, -2000} {
		pagetest.Agree(t, "a scaled 0", ldexpUp(0, exp), 0x1p-100)
	}
	pagetest.Agree(t, "a number scaled far", ldexpUp(0x1p-1000, 1003), 8)
}

func TestASlopeThatDoesNotFitIsUnknown(t *testing.T) {
	a := New(4, 100)
	z := a.Ball()
	if integerPolynomial(90, 0, 0, 64).Slope(a, z, a.Ball(), 0, 0); a.Mag(z) <= math.MaxFloat64 {
		t.Errorf("a slope of 64 is %v", a.Approx(z))
	}
}

// The root is at the very end of the interval that was promised, and the first zoom hardly widens that.
func TestARootAtTheEndOfItsIntervalIsFound(t *testing.T) {
	a := New(8, 100)
	if ok, err := integerPolynomial(90, 1, -1, 1025).Root(a, a.Ball(), 0, 1/1024.5, 60); !ok || err != nil {
		t.Error(ok, err)
	}
}

func TestEveryCoefficientMustFit(t *testing.T) {
	var (
		p          Product
		polynomial Polynomial
	)
	p.Reset(1, 1, 2, 0)
	p.levels[0][1] = 1 << 50
	if polynomial.Load(&p, 0, []int{0, 1}, -122, 0, 0); polynomial.err <= math.MaxFloat64 {
		t.Errorf("the error is %g", polynomial.err)
	}
}
