package kernel

import "math"

// MulError bounds the relative error, in modulus, of one complex product in
// Product, Mul and GatherMul, barring underflow.
const MulError = 2 * unit * (1 + 2*unit)

// Product returns a·b, rounded as in every kernel.
func Product(a, b complex128) complex128 {
	return complex(
		math.FMA(real(a), real(b), -float64(imag(a)*imag(b))),
		math.FMA(real(a), imag(b), float64(imag(a)*real(b))))
}

// Mul sets dst[i] = a[i]·b[i], lane by lane, for i < len(dst). dst may be a or b.
func Mul(dst, a, b []Vec) {
	require(min(len(a), len(b)) >= len(dst), "kernel: Mul input is too short")
	for i := 0; i < len(dst); i += batch {
		mul(dst[i:min(i+batch, len(dst))], a[i:], b[i:])
	}
}

func mulPortable(dst, a, b []Vec) {
	for i := range dst {
		for l := range Lanes {
			dst[i].set(l, Product(a[i].at(l), b[i].at(l)))
		}
	}
}

// MulReal sets dst[i] = a[i]·b[i] for i < len(dst). dst may be a or b.
func MulReal(dst, a, b []float64) {
	require(min(len(a), len(b)) >= len(dst), "kernel: MulReal input is too short")
	whole := len(dst) &^ (Lanes - 1)
	for i := 0; i < whole; i += batch {
		mulReal(dst[i:min(i+batch, whole)], a[i:], b[i:])
	}
	mulRealPortable(dst[whole:], a[whole:], b[whole:])
}

func mulRealPortable(dst, a, b []float64) {
	for i := range dst {
		dst[i] = a[i] * b[i]
	}
}

// GatherMul sets dst[i*step] = (src[at[i]]·z[i])·lane for i < len(at). A nil lane
// leaves out the second product. dst and src may interleave, if no element
// written is read.
func GatherMul(dst []Vec, step int, src []Vec, at []int32, z []complex128, lane *Vec) {
	if len(at) == 0 {
		return
	}
	require(uint(step|len(at)) < 1<<31 && (len(at)-1)*step < len(dst), "kernel: GatherMul output is too short")
	require(len(z) >= len(at), "kernel: GatherMul has too few factors")
	for i := 0; i < len(at); i += batch {
		ok := gatherMul(dst[i*step:], step, src, at[i:min(i+batch, len(at))], z[i:], lane)
		require(ok, "kernel: GatherMul index is out of range")
	}
}

func gatherMulPortable(dst []Vec, step int, src []Vec, at []int32, z []complex128, lane *Vec) bool {
	for i, from := range at {
		if uint(from) >= uint(len(src)) {
			return false
		}
		for l := range Lanes {
			p := Product(src[from].at(l), z[i])
			if lane != nil {
				p = Product(p, lane.at(l))
			}
			dst[i*step].set(l, p)
		}
	}
	return true
}

// Fold sets, for i < len(at) and with c = coef,
//
//	dst[at[i][0]] = c0·u1[i] + c1·v1[i] + c2·u2[i] + c3·v2[i]
//	dst[at[i][1]] = c0·v1[i] + c1·u1[i] + c2·v2[i] + c3·u2[i]
//
// in that order. Each part is a chain of eight FMAs from zero. dst must not
// overlap the inputs.
func Fold(dst []Vec, at [][2]int32, u1, v1, u2, v2 []Vec, coef *[4]Vec) {
	_ = &coef[0]
	require(min(len(u1), len(v1), len(u2), len(v2)) >= len(at), "kernel: Fold input is too short")
	for i := 0; i < len(at); i += batch {
		ok := fold(dst, at[i:min(i+batch, len(at))], u1[i:], v1[i:], u2[i:], v2[i:], coef)
		require(ok, "kernel: Fold index is out of range")
	}
}

func foldPortable(dst []Vec, at [][2]int32, u1, v1, u2, v2 []Vec, coef *[4]Vec) bool {
	for i, pair := range at {
		if max(uint(pair[0]), uint(pair[1])) >= uint(len(dst)) {
			return false
		}
		in := [4]*Vec{&u1[i], &v1[i], &u2[i], &v2[i]}
		for side, to := range pair {
			for l := range Lanes {
				var re, im float64
				for k := range coef {
					c, x := &coef[k], in[k^side]
					re = math.FMA(-c.Im[l], x.Im[l], math.FMA(c.Re[l], x.Re[l], re))
					im = math.FMA(c.Im[l], x.Re[l], math.FMA(c.Re[l], x.Im[l], im))
				}
				dst[to].set(l, complex(re, im))
			}
		}
	}
	return true
}
