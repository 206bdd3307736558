package kernel

import (
	"testing"
	"unsafe"

	"github.com/grh/grh/numerics/internal/arith/pagetest"
)

func asBalls(f []float64) []BallVec {
	return unsafe.Slice((*BallVec)(unsafe.Pointer(unsafe.SliceData(f))), len(f)/(5*Lanes))
}

// Package vecball tests that the discs hold their values.
func TestBallTwins(t *testing.T) {
	checkTwins(t, func(in inputs) {
		n := 2 * (in.count(5)/2 + 1)
		operand := func() []BallVec { return asBalls(in.floats(5 * Lanes * max(n*in.random.IntN(2), 1))) }
		x, y, w := operand(), operand(), operand()
		for _, run := range []func(dst []BallVec){
			func(dst []BallVec) { AddBalls(dst, x, y) },
			func(dst []BallVec) { SubBalls(dst, x, dst) },
			func(dst []BallVec) { MulBalls(dst, dst, y) },
			func(dst []BallVec) { MulAddBalls(dst, x, y, w) },
			func(dst []BallVec) { SplitBalls(dst[:n/2], dst[n/2:], (*[1]BallVec)(w)) },
			func(dst []BallVec) { JoinBalls(dst[:n/2], dst[n/2:], (*[1]BallVec)(w)) },
		} {
			in.agree(5*n/2, func(dst []Vec) { run(asBalls(Floats(dst))) })
		}
	})
}

func TestBallRadiiFollowThePage(t *testing.T) {
	one := func(re, im, rad float64) []BallVec {
		v := make([]BallVec, 1)
		v[0].set(0, disc{re: re, im: im, rad: rad})
		return v
	}
	const uu = pagetest.U * pagetest.U
	for _, scale := range []float64{0, 1e-30, 1} { // the roundings, both, and (1)
		x, y, w, z := one(3, -4, 2*scale), one(-5, 12, 3*scale), one(7, -11, 5*scale), one(0, 0, 0)
		product := 2*scale*13 + (5+2*scale)*3*scale + 40*uu*5*13
		SubBalls(z, x, y)
		pagetest.Agree(t, "a sum", z[0].Rad[0], 5*scale+4*uu*24)
		MulBalls(z, x, y)
		pagetest.Agree(t, "a product", z[0].Rad[0], product)
		MulAddBalls(z, x, y, w)
		pagetest.Agree(t, "a product and a sum", z[0].Rad[0], product+5*scale+40*uu*18)
		if scale == 1 && z[0].Rad[0] < 52*(1+16*pagetest.U) {
			t.Errorf("the radius %v is not rounded up", z[0].Rad[0])
		}
	}
	z := one(0, 0, 0)
	if MulBalls(z, one(0x1p-600, 0, 0), one(1, 0, 0x1p100)); z[0].Rad[0] != 0x1p-300*(1+0x1p-48) {
		t.Errorf("a square that underflows leaves the radius %v", z[0].Rad[0])
	}
	if MulBalls(z, one(0x1p-600, 0, 0), one(0x1p-600, 0, 0)); z[0].Rad[0] != 0x1p-600 {
		t.Errorf("a product that underflows has the radius %v", z[0].Rad[0])
	}
}

func TestBallsCheckTheirLengths(t *testing.T) {
	two, three := make([]BallVec, 2), make([]BallVec, 3)
	for i, run := range []func(){
		func() { AddBalls(three, two, three) }, func() { SubBalls(three, three, two) }, func() { MulBalls(three, two, three) },
		func() { MulAddBalls(three, three, three, two) }, func() { MulAddBalls(three, three, two, three) },
		func() { SplitBalls(three, two, new([1]BallVec)) }, func() { JoinBalls(three, two, new([1]BallVec)) },
	} {
		func() {
			defer func() {
				if recover() != "kernel: discs differ in length" {
					t.Errorf("call %d was not refused", i)
				}
			}()
			run()
		}()
	}
}
