package vecball

import (
	"math"

	"github.com/grh/grh/numerics/internal/arith/fixed"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/arith/wide"
)

// This file moves single elements in and out of the lanes.

// laneAt returns the place of an element.
func (x *Vector) laneAt(i int) (*kernel.BallVec, uint) {
	place := uint(i + x.lane)
	return &x.lanes[place/kernel.Lanes], place % kernel.Lanes
}

// Pairs returns an element of a vector in lanes: the parts of its centre, each with
// |low| ≤ u·|high|, and its radius. That is +Inf if it is unknown.
func (x *Vector) Pairs(i int) (re, im [2]float64, rad float64) {
	b, l := x.laneAt(i)
	re, im, rad = [2]float64{b.Re[l], b.ReLow[l]}, [2]float64{b.Im[l], b.ImLow[l]}, b.Rad[l]
	if !(math.Abs(re[0]+re[1])+math.Abs(im[0]+im[1])+rad <= math.MaxFloat64) {
		return [2]float64{}, [2]float64{}, math.Inf(1)
	}
	return re, im, rad
}

// setLane sets an element to a disc times 2^exp.
func (x *Vector) setLane(i int, re, im [2]float64, rad float64, exp int) {
	if exp != 0 {
		// A scale that is too small is raised, and the whole disc then goes into the radius.
		scale := math.Float64frombits(uint64(1023+min(max(exp, -2*LaneRange), 1024)) << 52)
		if exp < -2*LaneRange {
			re, im, rad = [2]float64{}, [2]float64{}, 2*(math.Abs(re[0])+math.Abs(im[0])+rad)
		}
		re, im = [2]float64{re[0] * scale, re[1] * scale}, [2]float64{im[0] * scale, im[1] * scale}
		rad = rad*scale*(1+0x1p-50) + 0x1p-600 // for underflow
	}
	b, l := x.laneAt(i)
	b.Re[l], b.ReLow[l], b.Im[l], b.ImLow[l], b.Rad[l] = re[0], re[1], im[0], im[1], rad
}

// upperDouble returns a double that is at least m.
func upperDouble(m fixed.Magnitude) float64 {
	return m.Frac * math.Float64frombits(uint64(1023+min(max(m.Exp, -600), 1024))<<52)
}

// fromWords fills a vector in lanes from one of mantissas.
func (x *Vector) fromWords(from Vector) {
	for i := range x.n {
		parts, exp := from.floats.At(i).Leading()
		var pairs [2][2]float64
		for k, p := range parts {
			high, low := wide.Sum(p[0], p[1])
			pairs[k][0], pairs[k][1] = wide.Sum(high, low+p[2])
		}
		x.setLane(i, pairs[0], pairs[1], 0x1p-105*(math.Abs(pairs[0][0])+math.Abs(pairs[1][0])), exp)
		b, l := x.laneAt(i)
		b.Rad[l] = (b.Rad[l] + upperDouble(from.floats.At(i).Radius())) * (1 + 0x1p-50)
	}
}

func (f *Format) fromLanes(x Vector) Vector {
	half := func(k int) Vector {
		return f.Numbers(x.n, func(i int) (complex128, int) {
			re, im, _ := x.Pairs(i)
			return complex(re[k], im[k]), 0
		})
	}
	return half(0).Add(half(1)).Add(f.discs(x.n, x.radius))
}

// fills reports whether x is one element that must fill the lanes, in an operation of that length.
func (x *Vector) fills(n int) bool { return x.n == 1 && (n != 1 || x.lane != 0) }

// operand returns the lanes of x for such an operation.
func (x *Vector) operand(n int, spare *[1]kernel.BallVec) []kernel.BallVec {
	if !x.fills(n) {
		return x.lanes
	}
	from, l := x.laneAt(0)
	to := &spare[0]
	fill := func(to *[kernel.Lanes]float64, x float64) {
		to[0], to[1], to[2], to[3], to[4], to[5], to[6], to[7] = x, x, x, x, x, x, x, x
	}
	fill(&to.Re, from.Re[l])
	fill(&to.ReLow, from.ReLow[l])
	fill(&to.Im, from.Im[l])
	fill(&to.ImLow, from.ImLow[l])
	fill(&to.Rad, from.Rad[l])
	return spare[:]
}

func copyLane(to *kernel.BallVec, k uint, from *kernel.BallVec, l uint) {
	k, l = k%kernel.Lanes, l%kernel.Lanes
	to.Re[k], to.ReLow[k], to.Im[k], to.ImLow[k], to.Rad[k] = from.Re[l], from.ReLow[l], from.Im[l], from.ImLow[l], from.Rad[l]
}

// moveLanes copies element indices[i] of listed to element i of counted, or back. Whole vectors of lanes go at once.
func moveLanes(counted, listed []kernel.BallVec, indices []int, back bool) {
	for first := 0; first < len(indices); first += kernel.Lanes {
		own, group := &counted[first/kernel.Lanes], indices[first:min(first+kernel.Lanes, len(indices))]
		inOrder := len(group) == kernel.Lanes && group[0]%kernel.Lanes == 0
		for l := 1; inOrder && l < len(group); l++ {
			inOrder = group[l] == group[0]+l
		}
		switch {
		case inOrder && back:
			listed[group[0]/kernel.Lanes] = *own
		case inOrder:
			*own = listed[group[0]/kernel.Lanes]
		case back:
			for l, j := range group {
				copyLane(&listed[uint(j)/kernel.Lanes], uint(j), own, uint(l))
			}
		default:
			for l, j := range group {
				copyLane(own, uint(l), &listed[uint(j)/kernel.Lanes], uint(j))
			}
		}
	}
}

// sumLanes adds the vectors of lanes in turn, and then the lanes of that sum in halves.
func (x *Vector) sumLanes(z Vector) {
	var rest [1]kernel.BallVec
	total, whole := z.lanes, x.n/kernel.Lanes
	for i := whole * kernel.Lanes; i < x.n; i++ {
		from, l := x.laneAt(i)
		copyLane(&total[0], uint(i), from, l)
	}
	for i := range whole {
		kernel.AddBalls(total, total, x.lanes[i:i+1])
	}
	for half := uint(kernel.Lanes / 2); half > 0; half /= 2 {
		if int(half) < x.n {
			for l := range half {
				copyLane(&rest[0], l, &total[0], half+l)
			}
			kernel.AddBalls(total, total, rest[:])
		}
	}
}
