package kernel

func matMul(c []float64, ldc int, a []float64, rowStep, colStep int, b []Vec, rows int, add bool) {
	matMulPortable(c, ldc, a, rowStep, colStep, b, rows, add)
}

func horner(dst, coef []Vec, x []float64) { hornerPortable(dst, coef, x) }

func mul(dst, a, b []Vec) { mulPortable(dst, a, b) }

func mulReal(dst, a, b []float64) { mulRealPortable(dst, a, b) }

func twist(dst []Vec, step int, src []Vec, at []int32, z []complex128, lane *Vec) bool {
	return twistPortable(dst, step, src, at, z, lane)
}

func fold(dst []Vec, at [][2]int32, u1, v1, u2, v2 []Vec, coef *[4]Vec) bool {
	return foldPortable(dst, at, u1, v1, u2, v2, coef)
}

func probe(y, w []float64) (dot, peak float64) { return probePortable(y, w) }

func scan(out *Masks, y, m []float64, radius, kappa float64) { scanPortable(out, y, m, radius, kappa) }

func addWaves(dst []Vec, waves []Wave, t *[Lanes]float64) bool {
	return addWavesPortable(dst, waves, t)
}

func addGaussians(dst []Vec, terms []Gaussian, hi, lo, decay *[Lanes]float64) bool {
	return addGaussiansPortable(dst, terms, hi, lo, decay)
}
