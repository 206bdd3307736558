package kernel

import "math"

// PointFetch is the number of coefficients that a [Point] has fetched into the cache.
const PointFetch = 4

// A Point is an argument for two polynomials of so many Terms, whose coefficients follow
// each other from index First on. Those from Fetch on, which may be any index, are needed later.
type Point struct {
	X                   float64
	First, Terms, Fetch int32
}

// HornerPairs sets dst[at[i][0]] and then dst[at[i][1]] to the two polynomials of
// points[i], for i < len(at). Each runs from the highest power down, and takes one FMA
// a step.
func HornerPairs(dst []Vec, at [][2]int32, points []Point, coef []Vec) {
	require(len(points) >= len(at), "kernel: HornerPairs input is too short")
	for i := 0; i < len(at); i += batch {
		ok := hornerPairs(dst, at[i:min(i+batch, len(at))], points[i:], coef)
		require(ok, "kernel: HornerPairs index is out of range")
	}
}

func hornerPairsPortable(dst []Vec, at [][2]int32, points []Point, coef []Vec) bool {
	for i, pair := range at {
		x, first, terms := points[i].X, int(points[i].First), int(points[i].Terms)
		if max(uint(pair[0]), uint(pair[1])) >= uint(len(dst)) || first < 0 || terms < 1 || first+2*terms > len(coef) {
			return false
		}
		for side, to := range pair {
			own, out := Floats(coef[first+side*terms:][:terms]), Floats(dst[to:][:1])
			for j := 0; j < vecFloats; j += 4 {
				s0, s1, s2, s3 := own[j], own[j+1], own[j+2], own[j+3]
				for k := j + vecFloats; k < len(own); k += vecFloats {
					c := (*[4]float64)(own[k:])
					s0, s1, s2, s3 = math.FMA(s0, x, c[0]), math.FMA(s1, x, c[1]), math.FMA(s2, x, c[2]), math.FMA(s3, x, c[3])
				}
				*(*[4]float64)(out[j:]) = [4]float64{s0, s1, s2, s3}
			}
		}
	}
	return true
}
