package kernel

import "math"

// A BallVec is one disc of the complex plane for each lane. Each part of a centre is
// a double-double, with |low| ≤ u·|high|. A disc is unknown if any of its five numbers is not finite.
type BallVec struct{ Re, ReLow, Im, ImLow, Rad [Lanes]float64 }

// The constants of the radii. docs/proof/vectors.md derives them.
const (
	sumRounding     = 4 * unit * unit
	productRounding = 40 * unit * unit
	radiusGain      = 1 + 0x1p-48 // outweighs the roundings in one radius
	leastRadius     = 0x1p-600    // outweighs every underflow in one operation
	leastSquare     = 0x1p-800    // and this, those in a square modulus
)

// AddBalls sets dst[i] to a disc that holds x[i] + y[i]. In this and the functions
// below, an operand of length 1 serves for every i, and dst may be an operand.
func AddBalls(dst, x, y []BallVec) {
	checkBalls(dst, x, y, y)
	for i := 0; i < len(dst); i += batch {
		addBalls(dst[i:min(i+batch, len(dst))], restOf(x, i), restOf(y, i), restOf(y, i))
	}
}

// SubBalls is [AddBalls] for x − y.
func SubBalls(dst, x, y []BallVec) {
	checkBalls(dst, x, y, y)
	for i := 0; i < len(dst); i += batch {
		subBalls(dst[i:min(i+batch, len(dst))], restOf(x, i), restOf(y, i), restOf(y, i))
	}
}

// MulBalls is [AddBalls] for x·y.
func MulBalls(dst, x, y []BallVec) {
	checkBalls(dst, x, y, y)
	for i := 0; i < len(dst); i += batch {
		mulBalls(dst[i:min(i+batch, len(dst))], restOf(x, i), restOf(y, i), restOf(y, i))
	}
}

// MulAddBalls is [AddBalls] for x·y + w.
func MulAddBalls(dst, x, y, w []BallVec) {
	checkBalls(dst, x, y, w)
	for i := 0; i < len(dst); i += batch {
		mulAddBalls(dst[i:min(i+batch, len(dst))], restOf(x, i), restOf(y, i), restOf(w, i))
	}
}

// SplitBalls replaces x[i] and y[i] by x[i] ± w·y[i], each bounded as by [MulAddBalls].
func SplitBalls(x, y []BallVec, w *[1]BallVec) {
	require(len(x) == len(y), "kernel: discs differ in length")
	for i := 0; i < len(x); i += batch {
		splitBalls(x[i:min(i+batch, len(x))], x[i:], y[i:], w[:])
	}
}

// JoinBalls replaces x[i] and y[i] by x[i] + y[i] and (x[i] − y[i])·w.
func JoinBalls(x, y []BallVec, w *[1]BallVec) {
	require(len(x) == len(y), "kernel: discs differ in length")
	for i := 0; i < len(x); i += batch {
		joinBalls(x[i:min(i+batch, len(x))], x[i:], y[i:], w[:])
	}
}

func checkBalls(dst, x, y, w []BallVec) {
	fits := func(v []BallVec) bool { return len(v) == 1 || len(v) == len(dst) }
	require(fits(x) && fits(y) && fits(w), "kernel: discs differ in length")
}

func restOf(operand []BallVec, i int) []BallVec { return operand[min(i, len(operand)-1):] }

// A disc is one lane of a BallVec.
type disc struct{ re, reLow, im, imLow, rad float64 }

func laneOf(v []BallVec, i, lane int) disc {
	b := &v[min(i, len(v)-1)]
	return disc{b.Re[lane], b.ReLow[lane], b.Im[lane], b.ImLow[lane], b.Rad[lane]}
}

func (b *BallVec) set(lane int, d disc) {
	b.Re[lane], b.ReLow[lane], b.Im[lane], b.ImLow[lane], b.Rad[lane] = d.re, d.reLow, d.im, d.imLow, d.rad
}

func (d disc) neg() disc { return disc{-d.re, -d.reLow, -d.im, -d.imLow, d.rad} }

func (d disc) sumOfParts() float64 { return math.Abs(d.re) + math.Abs(d.im) }

func (d disc) modulus() float64 {
	return math.Sqrt(math.FMA(d.re, d.re, math.FMA(d.im, d.im, leastSquare)))
}

// twoSum returns a+b rounded, and its exact error.
func twoSum(a, b float64) (sum, err float64) {
	sum = a + b
	share := sum - a
	return sum, (a - (sum - share)) + (b - share)
}

// addPairs returns a sum of two pairs that is yet to be normalized.
func addPairs(x, xLow, y, yLow float64) (high, low float64) {
	high, err := twoSum(x, y)
	return high, xLow + yLow + err
}

// dotPairs is addPairs for a·c + b·d.
func dotPairs(a, aLow, c, cLow, b, bLow, d, dLow float64) (high, low float64) {
	first, second := float64(a*c), float64(b*d)
	high, err := twoSum(first, second)
	low = math.FMA(bLow, d, math.FMA(aLow, c, math.FMA(b, dLow, float64(a*cLow))))
	return high, low + (math.FMA(a, c, -first) + math.FMA(b, d, -second)) + err
}

// plus leaves out its roundings, for which charge adds a share of an operand.
func (d disc) plus(w disc) disc {
	d.re, d.reLow = addPairs(d.re, d.reLow, w.re, w.reLow)
	d.im, d.imLow = addPairs(d.im, d.imLow, w.im, w.imLow)
	d.rad += w.rad
	return d
}

func (d disc) charge(operand disc, share float64) disc {
	d.rad = math.FMA(operand.sumOfParts(), share, d.rad)
	return d
}

func (d disc) sum(y disc) disc { return d.plus(y).charge(y, sumRounding).charge(d, sumRounding) }

func (d disc) plusProduct(p disc) disc { return d.plus(p).charge(d, productRounding) }

func (d disc) product(y disc) (z disc) {
	z.re, z.reLow = dotPairs(d.re, d.reLow, y.re, y.reLow, -d.im, -d.imLow, y.im, y.imLow)
	z.im, z.imLow = dotPairs(d.re, d.reLow, y.im, y.imLow, d.im, d.imLow, y.re, y.reLow)
	size := d.modulus()
	z.rad = math.FMA(math.FMA(size, productRounding, d.rad), y.modulus(), float64((size+d.rad)*y.rad))
	return z
}

func (d disc) normalized() disc {
	d.re, d.reLow = twoSum(d.re, d.reLow)
	d.im, d.imLow = twoSum(d.im, d.imLow)
	d.rad = math.FMA(d.rad, radiusGain, leastRadius)
	return d
}

func eachDisc(dst, x, y, w []BallVec, op func(x, y, w disc) disc) {
	for i := range dst {
		for lane := range Lanes {
			dst[i].set(lane, op(laneOf(x, i, lane), laneOf(y, i, lane), laneOf(w, i, lane)).normalized())
		}
	}
}

func addBallsPortable(dst, x, y, w []BallVec) {
	eachDisc(dst, x, y, w, func(x, y, _ disc) disc { return x.sum(y) })
}

func subBallsPortable(dst, x, y, w []BallVec) {
	eachDisc(dst, x, y, w, func(x, y, _ disc) disc { return x.sum(y.neg()) })
}

func mulBallsPortable(dst, x, y, w []BallVec) {
	eachDisc(dst, x, y, w, func(x, y, _ disc) disc { return x.product(y) })
}

func mulAddBallsPortable(dst, x, y, w []BallVec) {
	eachDisc(dst, x, y, w, func(x, y, w disc) disc { return w.plusProduct(x.product(y)) })
}

func splitBallsPortable(dst, x, y, w []BallVec) {
	for i := range dst {
		for lane := range Lanes {
			first, product := laneOf(x, i, lane), laneOf(y, i, lane).product(laneOf(w, i, lane))
			dst[i].set(lane, first.plusProduct(product).normalized())
			y[i].set(lane, first.plusProduct(product.neg()).normalized())
		}
	}
}

func joinBallsPortable(dst, x, y, w []BallVec) {
	for i := range dst {
		for lane := range Lanes {
			first, second := laneOf(x, i, lane), laneOf(y, i, lane)
			dst[i].set(lane, first.sum(second).normalized())
			y[i].set(lane, first.sum(second.neg()).normalized().product(laneOf(w, i, lane)).normalized())
		}
	}
}
