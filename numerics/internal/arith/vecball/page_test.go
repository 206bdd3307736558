package vecball

import (
	"math"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/fixed"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/arith/pagetest"
)

// disc returns one in lanes, with no rounding.
func disc(c complex128, rad float64) Vector {
	x := New(0).Number(c)
	x.lanes[0].Rad[0] = rad
	return x
}

func radiusOf(x Vector, i int) float64 {
	m := x.radius(i)
	return math.Ldexp(m.Frac, m.Exp)
}

func TestLanesFollowThePage(t *testing.T) {
	const uu = pagetest.U * pagetest.U
	f := New(0)
	pagetest.Agree(t, "the radius of mantissas in lanes", radiusOf(f.Convert(New(200).Number(-3-5i)), 0), 2*uu*8)
	if got := radiusOf(f.Zeros(1).setRatios(5, []int{7}), 0); got < uu*5/7*1.5 {
		t.Errorf("5/7 has the radius %v, which leaves no room above u²h", got)
	}
	x := f.Zeros(1)
	x.setLane(0, [2]float64{3, 0x1p-60}, [2]float64{5, 0x1p-61}, 7, 4)
	if re, im, rad := x.Pairs(0); re != [2]float64{48, 0x1p-56} || im != [2]float64{80, 0x1p-57} || rad < 112 || rad > 113 {
		t.Errorf("16 times a disc is %v, %v, %v", re, im, rad)
	}
	x.setLane(0, [2]float64{1}, [2]float64{}, 0, -1)
	pagetest.Agree(t, "the allowance for underflow", radiusOf(x, 0), 0x1p-600)
	x.setLane(0, [2]float64{-0x3p300}, [2]float64{-0x5p300}, 0x7p300, -801)
	if re, im, _ := x.Pairs(0); re[0] != 0 || im[0] != 0 {
		t.Error("a disc below 2^−800 keeps its centre")
	}
	pagetest.Agree(t, "the radius of a disc below 2^−800", radiusOf(x, 0), 2*15*0x1p-500)
	pagetest.Agree(t, "the bound of a disc", radiusOf(disc(-3-4i, 2).Bound(), 0), 7)
	pagetest.Agree(t, "the bound of 0", radiusOf(f.Zeros(1).Bound(), 0), 0x1p-400)
	pagetest.Agree(t, "the bound of several", radiusOf(f.Ints([]int{5, 7, 6}).Bound(), 0), 7)
	pagetest.Agree(t, "a disc of radius e³", radiusOf(f.Disc(ball.Exact(3)), 0), math.Exp(3))
	if New(200).Disc(ball.Exact(-1e300)).RadiusExponent() > -1e6 || New(200).Disc(ball.Exact(-5000)).RadiusExponent() != -7213 {
		t.Error("a tiny disc has the wrong radius")
	}
}

func TestAnyOfFiveNumbersMakesADiscUnknown(t *testing.T) {
	for part := range 5 {
		x := New(0).Number(1)
		b := &x.lanes[0]
		[]*[kernel.Lanes]float64{&b.Re, &b.ReLow, &b.Im, &b.ImLow, &b.Rad}[part][0] = math.NaN()
		if _, _, rad := x.Pairs(0); !math.IsInf(rad, 1) || x.Exponent() < Unknown {
			t.Errorf("a disc is known without its number %d", part)
		}
	}
}

func TestHoldsZeros(t *testing.T) {
	for _, c := range []complex128{1, -1, 1i, -1i} {
		if !disc(c, 1).HoldsZeros() || disc(c, 0.9).HoldsZeros() {
			t.Errorf("the discs about %v are misjudged", c)
		}
	}
}

func TestRectanglesHoldTheLowParts(t *testing.T) {
	x := New(0).Zeros(1)
	x.setLane(0, [2]float64{1, 0x1p-54}, [2]float64{1, 0x1p-54}, 0, 0)
	if b := x.Ball(0); b.Re.Rad < 0x1p-54 || b.Im.Rad < 0x1p-54 {
		t.Errorf("got %v", b)
	}
}

func TestRestsOfSeriesFollowThePage(t *testing.T) {
	f := New(0)
	rests := f.Count(0.25, 0.25, 2).tails(1, -7)
	if pagetest.Agree(t, "the rest", radiusOf(rests, 0), 0x1p-7); !math.IsInf(radiusOf(rests, 1), 1) {
		t.Error("a series is cut at 1/2")
	}
	// At |δ| ≤ 1/4 one term leaves δ times a number of modulus 2.
	pagetest.Agree(t, "the rest of a power series", radiusOf(disc(0, 0.25).powerSeries(200, func(int) int { return 1 }), 0), 0.5)
	// Only the last element fails the check of the exponential.
	for _, last := range []Vector{disc(0.0046, 0), disc(-0.0023-0.0023i, 0), disc(0, 0.0046)} {
		x, z := f.Zeros(2), f.Zeros(2)
		x.Put(1, last)
		if x.expByTables(z, make([]int, 2), make([]int, 2), make([]int, 2)); z.At(0).Exponent() >= Unknown || z.At(1).Exponent() < Unknown {
			t.Errorf("the exponential at 0 and at %v is %v and %v", last.Ball(0), z.Ball(0), z.Ball(1))
		}
	}
	// With no terms and exact tables, the rest is all that is left.
	one := f.One().Clone(1)
	bare := new(Format)
	one.f = bare
	bare.tables = func() expTables { return expTables{octave: one, turn: one} }
	z := bare.Zeros(1)
	bare.Zeros(1).expByTables(z, []int{0}, []int{0}, []int{0})
	pagetest.Agree(t, "the rest of the exponential", radiusOf(z, 0), 0x1p-108)
}

func TestWideMantissasKeepTheirRadiusInLanes(t *testing.T) {
	x := New(200).Real(bigball.Int(3, 200))
	x.floats.At(0).SetRadius(fixed.Magnitude{Frac: 1.5, Exp: -3})
	pagetest.Agree(t, "the radius", radiusOf(New(0).Convert(x), 0), 1.5/8)
}

func TestEveryElementIsChecked(t *testing.T) {
	f := New(0)
	for i, misuse := range []func(){
		func() { f.Zeros(3).Gather([]int{0, 3}) },
		func() { f.Zeros(2).Ratio(1, 1, 0) },
		func() { f.Zeros(20).At(19).SetAdd(f.One(), f.One()) },
		func() { f.Zeros(20).Slice(0, 3).Slice(0, 3).SetAdd(f.One(), f.One()) },
	} {
		func() {
			defer func() {
				if recover() == nil {
					t.Errorf("misuse %d was not refused", i)
				}
			}()
			misuse()
		}()
	}
}

func TestSmallCases(t *testing.T) {
	f, one := New(0), bigball.Int(1, 0)
	check(t, "a polynomial", f.Int(3).Shift(7).Horner(f.Ints([]int{1, 2, 3})), 0, bigball.Complex{Re: bigball.Int(321, 0)}, one, 16)
	third := bigball.Complex{Re: bigball.Int(3, 300).Inv()}
	check(t, "a third", f.Big(third), 0, third, one, 0)
	want := bigball.Complex{Re: bigball.FromFloat(5, 300), Im: bigball.FromFloat(1e11, 300)}.Exp()
	check(t, "an exponential with a great phase", f.Number(5+1e11i).Exp(), 0, want, want.Bound(), 45)
	if New(128).Bits() < 128 {
		t.Error("a format has fewer bits than were asked for")
	}
}

// The first has a chirp of two tiles, and the second two unequal batches of lines.
func TestTransformsInSeveralParts(t *testing.T) {
	f := New(0)
	for _, orders := range [][]int{{tileElements + 3, 1}, {513, 131}} {
		n, total := orders[0], orders[0]*orders[1]
		x := f.Zeros(total)
		x.Put(total-1, f.One())
		d, err := f.NewDFT(t.Context(), orders[:1], 0)
		if err != nil || d.Transform(t.Context(), x, 0) != nil {
			t.Fatal(err)
		}
		check(t, "the transform of the last line", x, total-1, bigball.Turn(bigball.Int(int64(n), 300).Inv()), bigball.Int(1, 0), 30)
	}
}
