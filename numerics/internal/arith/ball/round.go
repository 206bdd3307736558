package ball

import "math"

const (
	// u is the unit roundoff.
	u = 0x1p-53
	// tiny exceeds what underflow can take from the few operations behind one radius.
	tiny = 0x1p-1022
)

// up turns r, the computed value of a formula in non-negative numbers, into an
// upper bound on its exact value. The formula may pass through 12 roundings on
// any path, as (1−u)^14·(1+16u) > 1, and must not magnify a result that can
// underflow. Fused operations round less often, so they are covered too.
func up(r float64) float64 { return r*(1+16*u) + tiny }

// next returns the double after a finite x, or x itself otherwise.
func next(x float64) float64 {
	if math.IsInf(x, 0) {
		return x
	}
	return math.Nextafter(x, math.Inf(1))
}

// sumUp returns a+b rounded upward. The error of the sum is found exactly by
// Dekker's rule, which cannot overflow unless the sum does.
func sumUp(a, b float64) float64 {
	if math.Abs(a) < math.Abs(b) {
		a, b = b, a
	}
	a, b = float64(a), float64(b) // keeps a caller's product from fusing with the sum
	s := a + b
	switch {
	case s < -math.MaxFloat64:
		return -math.MaxFloat64
	case b > s-a:
		return next(s)
	}
	return s
}

// AddUp returns an upper bound on the sum of non-negative terms. A negative
// term or NaN gives +Inf.
func AddUp(terms ...float64) float64 {
	sum := 0.0
	for _, x := range terms {
		if !(x >= 0) {
			return math.Inf(1)
		}
		sum = sumUp(sum, x)
	}
	return sum
}

// MulUp returns an upper bound on the product of non-negative factors. A
// negative factor, NaN or 0·Inf gives +Inf.
func MulUp(factors ...float64) float64 {
	product := 1.0
	for _, x := range factors {
		switch {
		case !(x >= 0 && x <= math.MaxFloat64 && product <= math.MaxFloat64):
			return math.Inf(1)
		case x == 0 || product == 0 || product == 1:
			product = float64(product * x)
		default:
			product = next(product * x)
		}
	}
	return product
}

// Compound returns an upper bound on Π(1+e) − 1: the relative error of a product
// whose factors have the relative errors e.
func Compound(relErrs ...float64) float64 {
	total := 0.0
	for _, e := range relErrs {
		total = AddUp(total, e, MulUp(total, e))
	}
	return total
}

// RoundingError returns an upper bound on n·u/(1−n·u), which bounds the relative error
// that n roundings can make.
func RoundingError(n int) float64 {
	nu := float64(n) * u
	if n < 0 || nu >= 0.5 {
		return math.Inf(1)
	}
	return next(nu / (1 - nu)) // nu and 1−nu are exact
}
