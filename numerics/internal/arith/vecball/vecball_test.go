package vecball

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/fixed"
	"github.com/grh/grh/numerics/internal/parallel/paralleltest"
)

var testBits = []int{LaneBits, 118, 180, 300, 800, 2000}

func exactPrec(f *Format) uint { return 2*f.Prec() + 1400 }

// centre returns that of an element, exactly, and its radius.
func centre(x Vector, i int) (bigball.Complex, bigball.Real) {
	prec := exactPrec(x.f)
	if x.f.InLanes() {
		re, im, rad := x.Pairs(i)
		return bigball.Complex{Re: bigball.FromFloat(re[0], prec).Shift(re[1]), Im: bigball.FromFloat(im[0], prec).Shift(im[1])}, bigball.FromFloat(rad, 0)
	}
	return x.Big(i).Centre().WithPrec(prec), x.radius(i).Big()
}

// check demands that the disc holds want, and has lost at most so many bits of that size.
func check(t *testing.T, what string, x Vector, i int, want bigball.Complex, size bigball.Real, loss int) {
	t.Helper()
	c, rad := centre(x, i)
	if c.Sub(want).Abs().Sub(rad).Sign() > 0 || rad.Exponent() > size.Exponent()-x.f.Bits()+loss {
		t.Fatalf("%s at %d bits: got %v with the radius 2^%d, off by 2^%d; want %v", what, x.f.Bits(), c.Ball(), rad.Exponent(), c.Sub(want).Abs().Exponent(), want.Ball())
	}
}

// draw returns discs with full mantissas, and a point on the edge of each. The radii are 0 or relative.
func draw(f *Format, random *rand.Rand, n, spread int, relative float64) (x Vector, points []bigball.Complex) {
	x = f.Zeros(n)
	for i := range n {
		exp := random.IntN(2*spread+1) - spread
		part := func() bigball.Real {
			if random.IntN(8) == 0 {
				return bigball.Int(random.Int64N(3)-1, 0).Ldexp(exp)
			}
			return bigball.Int(random.Int64()-1<<62, f.Prec()).Div(bigball.Int(1<<62-57, 0)).Ldexp(exp)
		}
		z := bigball.Complex{Re: part(), Im: part()}
		if z.Bound().Exponent() < exp-8 {
			z.Re = bigball.Int(1, 0).Ldexp(exp)
		}
		x.Put(i, f.Big(z))
		rad := math.Ldexp(relative, exp)
		if f.InLanes() {
			b, l := x.laneAt(i)
			b.Rad[l] = rad
		} else {
			x.floats.At(i).SetRadius(fixed.Magnitude{Frac: rad})
		}
		c, _ := centre(x, i)
		points = append(points, c.Add(bigball.Turn(bigball.FromFloat(random.Float64(), exactPrec(f))).Scale(bigball.FromFloat(rad, 0))))
	}
	return x, points
}

// With exact operands the radius is all rounding. With wide ones it is all propagation.
func TestOperationsHoldTheirValues(t *testing.T) {
	random := rand.New(rand.NewPCG(24, 1))
	for _, bits := range testBits {
		for _, relative := range []float64{0, 0x1p-20} {
			f, n, loss := New(bits), 9+12000/bits, 8
			if relative > 0 {
				loss = f.Bits() - 8
			}
			x, xs := draw(f, random, n, 5, relative)
			y, ys := draw(f, random, n, 70, relative)
			w, ws := draw(f, random, n, 1, relative)
			below := indices(n, func(int) int { return 1 + random.IntN(1<<random.IntN(53)) })
			sum, difference, product, fused, conj, ratio := x.Add(y), x.Sub(w), x.Mul(y), x.MulAdd(w.At(3), y), y.Conj(), y.Ratio(977, below...)
			exp, log, inv, coarse, fine := x.Exp(), y.Log(), y.Inv(), New(bits/2).Convert(y), New(2*bits).Convert(y)
			var total bigball.Complex
			for i := range n {
				sizeX, sizeY := xs[i].Bound(), ys[i].Bound()
				check(t, "sum", sum, i, xs[i].Add(ys[i]), sizeX.Add(sizeY), loss)
				check(t, "difference", difference, i, xs[i].Sub(ws[i]), sizeX.Shift(4), loss)
				check(t, "product", product, i, xs[i].Mul(ys[i]), sizeX.Mul(sizeY), loss)
				check(t, "product and sum", fused, i, xs[i].Mul(ws[3]).Add(ys[i]), sizeX.Scale(4).Add(sizeY), loss)
				check(t, "conjugate", conj, i, ys[i].Conj(), sizeY, loss)
				quotient := ys[i].Scale(bigball.FromRat(big.NewRat(977, int64(below[i])), exactPrec(f)))
				check(t, "ratio", ratio, i, quotient, quotient.Bound(), loss)
				check(t, "inverse", inv, i, ys[i].Inv(), sizeY.Inv(), loss+3)
				check(t, "coarser", coarse, i, ys[i], sizeY, loss)
				check(t, "finer", fine, i, ys[i], sizeY, loss+fine.f.Bits()-f.Bits())
				if total = total.Add(ws[i]); i%4 == 0 {
					check(t, "exponential", exp, i, xs[i].Exp(), xs[i].Exp().Bound(), loss+8)
					if ys[i].Im.Sign() != 0 && (relative == 0 || ys[i].Re.Sign() > 0) {
						check(t, "logarithm", log, i, ys[i].Log(), bigball.Int(64, 0), loss+3)
					}
				}
			}
			check(t, "total", w.Sum(), 0, total, bigball.Int(int64(n), 0), loss+3)
			if _, rad := centre(y.Bound(), 0); rad.Sub(ys[0].Abs()).Sign() < 0 || ys[n-1].Bound().Exponent() > y.Exponent()+1 {
				t.Errorf("%d bits: an element is outside the bound", bits)
			}
		}
	}
}

func TestLogInts(t *testing.T) {
	for _, bits := range testBits {
		for _, ns := range [][]int{{1, 2, 3, 7}, {1009, 1013, 1019, 1021, 1031}, {1 << 26, 1<<26 + 1, 1<<26 + 77, 1<<26 + 4000}} {
			for i, logs := 0, New(bits).LogInts(ns); i < len(ns); i++ {
				check(t, "a logarithm", logs, i, bigball.Complex{Re: bigball.Int(int64(ns[i]), exactPrec(logs.f)).Log()}, bigball.Int(16, 0), 8)
			}
		}
	}
}

func TestAnElementOfTheResultMayBeAnOperand(t *testing.T) {
	for _, f := range []*Format{New(0), New(150)} {
		x := f.Ints([]int{2, 3, 5})
		if x.SetMulAdd(x, x.At(0), x.At(1)); !x.Sub(f.Ints([]int{7, 9, 13})).HoldsZeros() || x.Sub(f.Ints([]int{7, 9, 14})).HoldsZeros() {
			t.Errorf("%d bits: got %v and %v", f.Bits(), x.Ball(1), x.Ball(2))
		}
	}
}

func TestMisusePanics(t *testing.T) {
	for _, f := range []*Format{New(0), New(150)} {
		x, other := f.Zeros(20), New(300).Zeros(20)
		misuses := []func(){
			func() { f.Int(1<<53 + 1) }, func() { f.Ints([]int{-1<<53 - 1}) }, func() { x.Ratio(1<<53+1, 1) }, func() { x.Ratio(1, 1<<53+1) },
			func() { x.Ratio(-1, 1) }, func() { x.Ratio(1, 0) }, func() { x.Ratio(1, 2, 3) }, func() { x.SetRatio(other, 1, 2) }, func() { x.SetRatio(x.Slice(0, 19), 1, 2) },
			func() { f.Roots(1<<32 + 1) }, func() { x.Add(other) }, func() { x.SetAdd(x, x.Slice(0, 19)) }, func() { x.Slice(0, 21) }, func() { x.Slice(-8, 8) },
			func() { x.Put(1, x) }, func() { x.Put(0, other) }, func() { x.Gather([]int{20}) }, func() { x.SetGather(other, []int{0}) },
			func() { x.Slice(0, 1).SetGather(x, []int{0, 1}) },
		}
		if f.InLanes() {
			misuses = append(misuses, func() { x.Slice(1, 3) }, func() { x.Slice(0, 3).SetAdd(f.One(), f.One()) }, func() { x.At(3).SetAdd(f.One(), f.One()) })
		}
		for i, misuse := range misuses {
			func() {
				defer func() {
					if !strings.HasPrefix(fmt.Sprint(recover()), "vecball:") {
						t.Errorf("%d bits: misuse %d was not refused", f.Bits(), i)
					}
				}()
				misuse()
			}()
		}
	}
}

func TestGreatPhases(t *testing.T) {
	phase := bigball.Complex{Re: bigball.Int(-77, 400), Im: bigball.Int(3e15, 400).Div(bigball.Int(7, 0)).Scale(11)}
	for _, bits := range []int{LaneBits, 180} {
		check(t, "exponential", New(bits).Exp(New(260).Big(phase)), 0, phase.Exp(), phase.Exp().Bound(), 6)
	}
}

func TestWhatCannotBeEnclosedIsUnknown(t *testing.T) {
	for _, bits := range testBits {
		f := New(bits)
		wide := f.One().Add(f.Disc(ball.Exact(-0.5)))
		for name, x := range map[string]Vector{
			"1/0": f.Zeros(1).Inv(), "log 0": f.Zeros(1).Log(), "a wide inverse": wide.Inv(), "a wide logarithm": wide.Log(),
			"a wide exponential": wide.Scale(100).Exp(), "a huge exponential": f.Number(1e18).Exp(), "an unknown radius": f.Disc(ball.Unknown()),
			"0 times NaN": f.Number(complex(math.NaN(), 0)).Mul(f.Zeros(1)), "beyond the lanes": New(0).Convert(New(200).Number(2000).Exp()).Shift(1),
		} {
			if x.RadiusExponent() < Unknown || x.Big(0).Re.IsFinite() || x.Ball(0).Re.IsFinite() {
				t.Errorf("%s at %d bits is %v", name, bits, x.Ball(0))
			}
		}
	}
}

func TestUnderflowGoesIntoTheRadius(t *testing.T) {
	for _, log := range []float64{-300, -500, -700, -2000} {
		want, f := bigball.Complex{Re: bigball.FromFloat(log, 300).Exp()}, New(0)
		x := f.Convert(New(200).Big(want))
		for _, got := range []Vector{x, f.Number(complex(log, 0)).Exp(), f.Disc(ball.Exact(log))} {
			check(t, "a tiny number", got, 0, want, bigball.Int(1, 0), -300)
		}
		check(t, "its square", x.Mul(x), 0, want.Mul(want), bigball.Int(1, 0), -300)
	}
}

func TestConstants(t *testing.T) {
	for _, bits := range testBits[:5] {
		f, one := New(bits), bigball.Int(1, 0)
		prec, zetas := exactPrec(f), f.EvenZetas(70)
		for k := 1; k <= zetas.n; k++ {
			want := bigball.BernoulliRatio(k, prec).Abs().Mul(bigball.Pi(prec).Ldexp(1).PowInt(2 * k)).Ldexp(-1)
			check(t, fmt.Sprint("ζ at ", 2*k), zetas, k-1, bigball.Complex{Re: want}, one, 3)
		}
		for _, n := range []int{1, 2, 3, 256, 257, 999999937} {
			ks := []int{0, n / 3, n / 2, n - 1}
			for i, roots := 0, f.Roots(n).At(ks); i < len(ks); i++ {
				check(t, "a root of unity", roots, i, bigball.Turn(bigball.Int(int64(ks[i]), prec).Div(bigball.Int(int64(n), 0))), one, 5)
			}
		}
	}
}

func TestDFT(t *testing.T) {
	random, ctx := rand.New(rand.NewPCG(24, 2)), paralleltest.WithHelpers(t.Context(), 2)
	for _, orders := range [][]int{{}, {2}, {3, 2, 5}, {61}, {2, 128, 3}, {513}, {3, 1201}, {600, 9}} {
		for _, f := range []*Format{New(0), New(110)} {
			total := 1
			for _, n := range orders {
				total *= n
			}
			x := f.Numbers(total, func(int) (complex128, int) { return complex(random.Float64(), random.NormFloat64()), 0 })
			y := x.Clone(total)
			d, err := f.NewDFT(ctx, orders, 0)
			if err != nil || d.Transform(ctx, y, 0) != nil {
				t.Fatal(err)
			}
			exact := New(250)
			for _, e := range []int{0, random.IntN(total), total - 1} {
				turns := indices(total, func(j int) (turn int) {
					for i, e := 0, e; i < len(orders); i, e, j = i+1, e/orders[i], j/orders[i] {
						turn += e % orders[i] * (j % orders[i]) * (total / orders[i])
					}
					return turn % total
				})
				want := exact.Convert(x).Mul(exact.Roots(total).At(turns)).Sum().Big(0)
				check(t, fmt.Sprint("the transform over ", orders), y, e, want, bigball.Int(int64(total), 0), 16)
			}
		}
	}
}

func BenchmarkOperations(b *testing.B) {
	for _, bits := range []int{LaneBits, 118, 180, 240, 370, 1000, 3400} {
		f := New(bits)
		x, _ := draw(f, rand.New(rand.NewPCG(1, 1)), 256, 1, 0)
		z, y := f.Zeros(x.n), x.Mul(x)
		for _, c := range []struct {
			name string
			run  func()
		}{
			{"add", func() { z.SetAdd(x, y) }}, {"mul", func() { z.SetMul(x, y) }}, {"muladd", func() { z.SetMulAdd(x, y, y) }},
			{"new", func() { x.Mul(y) }}, {"ratio", func() { x.Ratio(1, 77) }}, {"sum", func() { x.Sum() }},
			{"exp", func() { x.Exp() }}, {"log", func() { x.Log() }}, {"inv", func() { x.Inv() }},
		} {
			b.Run(fmt.Sprint(bits, "/", c.name), func(b *testing.B) {
				for b.Loop() {
					c.run()
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*x.n), "ns/element")
			})
		}
	}
}

func BenchmarkDFT(b *testing.B) {
	for _, orders := range [][]int{{2, 3, 166667}, {16, 27, 25, 101}, {2, 50001}} {
		b.Run(fmt.Sprint(orders), func(b *testing.B) {
			f, total := New(0), 1
			for _, n := range orders {
				total *= n
			}
			d, _ := f.NewDFT(b.Context(), orders, 0)
			x := f.Count(0, 1, total)
			for b.Loop() {
				_ = d.Transform(b.Context(), x, 0)
			}
			products, _, _ := EstimateDFT(orders)
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/products, "ns/product")
		})
	}
}
