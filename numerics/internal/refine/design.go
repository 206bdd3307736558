//nolint:forbidigo // this file picks parameters only
package refine

import (
	"math"

	"github.com/grh/grh/numerics/internal/arith/fixed"
	"github.com/grh/grh/numerics/internal/gamma"
)

// Nothing in this file or the other two of designs is part of a proof: a poor choice gives a wide ball or a slow run.

const (
	// guardBits let the slope of Z at a zero be small, and several errors add up.
	guardBits = 7

	// covered is the share of its radius on which a cell is used.
	covered = 1 - 2.0/(1<<nearBits)

	maxTerms = 1 << 27
)

// A task is what one design must serve: zeros of characters of one parity, between two ordinates.
type task struct {
	modulus uint64
	parity  int
	rows    int
	lo, hi  float64
	bits    int
	memory  float64
}

// A design is a formula with its parameters.
type design interface {
	laidOut() layout

	// cutInto returns a copy whose work on a task is cut into at least so many runs and batches.
	cutInto(t task, runs, batches int) design

	// newSource also returns the format in which the source wants characters and root factors.
	newSource(*Refiner) (source, *fixed.Arith)
}

// A layout is what every design fixes: its cells, its precisions and the order of its work.
type layout struct {
	cells
	bits  int
	pitch int64 // ticks from one centre to the next
	terms int   // the greatest n of a sum

	// These are powers of two.
	size                 int // the least of |G| times the weight
	exp, top             int // the unit of a polynomial, and room for what its shifts produce
	sampleTop, weightTop int // bounds on the factors of the second matrix product

	sumLimbs, filterLimbs int // of the two products
	termBits, rootBits    int // the accuracy of one term of a sum, and of ε

	leastRuns, leastBatches int

	runCells  int // cells sampled at once
	batchRows int // characters sampled at once
	tileCells int // cells filtered at once
	slice     int // taps or waves whose weights are kept at once

	nanos, bytes float64
	termNanos    float64 // the part of nanos that the sums of a window report as they go
}

func (l *layout) laidOut() layout { return *l }

// halfColumns returns the columns for the coefficients of one parity.
func (l *layout) halfColumns() int {
	return ((l.count+1)/2 + fixed.Panel - 1) / fixed.Panel * fixed.Panel
}

// columns returns that of each coefficient. The even ones come first.
func (l *layout) columns() []int {
	columns := make([]int, l.count)
	for j := range columns {
		columns[j] = j/2 + j%2*l.halfColumns()
	}
	return columns
}

// start returns a layout of infinite cost. Centres lie up to a radius above hi.
func (t task) start(radius int) layout {
	return layout{bits: t.bits, nanos: math.Inf(1), cells: cells{
		modulus: t.modulus, parity: t.parity, lo: max(t.lo-1, 0), hi: t.hi + math.Ldexp(1, radius) + 1, radius: radius,
	}}
}

// depth is the logarithm of the ratio of the size of f to each error of a formula.
func (t task) depth() float64 { return float64(t.bits+guardBits+2) * math.Ln2 }

// oneCell returns the least radius with which one cell is enough.
func (t task) oneCell() int { return int(math.Ceil(math.Log2(((t.hi-t.lo)/2 + 4*tick) / covered))) }

func (t task) fitsOneCell(radius int) bool { return radius >= t.oneCell() }

// cellCount returns about how many cells of a layout the task has.
func (t task) cellCount(l *layout) int {
	if t.fitsOneCell(l.radius) {
		return 1
	}
	return int((t.hi-t.lo+2*tick)/(float64(l.pitch)*tick)) + 1
}

// solve returns the cheapest design whose bounds meet the tolerance, or nil.
func (t task) solve() design {
	low := t.chooseTheta()
	for _, shifted := range []bool{false, true} {
		sketch, at := t.chooseWindow(shifted)
		if !(sketch.nanos < low.nanos) {
			break
		}
		if d, ok := t.fitWindow(at, sketch.shift); ok {
			return &d
		}
	}
	if low.nanos == math.Inf(1) {
		return nil
	}
	low.findLengths(2 * maxPoints)
	return &low
}

// estimate returns the layout that solve is likely to find, quickly.
func (t task) estimate() layout {
	low := t.chooseTheta()
	if d, _ := t.chooseWindow(false); d.nanos < low.nanos {
		return d.layout
	}
	return low.layout
}

// tolerance returns log₂ of the error that one stage may make.
func (l *layout) tolerance() int { return l.size - l.bits - guardBits }

// logGamma estimates log |G(w−iτ)|, from above.
func (c *cells) logGamma(w, tau float64, clearsPole bool) float64 {
	x := (0.5 + float64(c.parity) + tau) / 2
	z := math.Sqrt(x*x + max(w, 0)*max(w, 0)/4)
	size := 0.92 + tau/2*math.Log(float64(c.modulus)/math.Pi) + (x-0.5)*math.Log(z) + 1/(6*z)
	if clearsPole {
		return size + 2*math.Log(2*z)
	}
	return size
}

// logSizes estimates log |G| at the lowest and the highest zero.
func (c *cells) logSizes(clearsPole bool) (lo, hi float64) {
	if lo = c.lo; c.modulus == 1 {
		lo = max(lo, 14) // ζ has no zero below
	}
	return c.logGamma(lo, 0, clearsPole), c.logGamma(max(c.hi, lo), 0, clearsPole)
}

// degreeFor returns the n at which ρ^n/n! has fallen to e^-need.
func degreeFor(rho, need float64) int {
	n := max(need, 8*rho)
	for range 4 {
		n = (need + n) / math.Log(n/rho)
	}
	return int(max(n, 2)) + 1
}

// formatPolynomial allows for an f whose size varies by the factor e^spread.
func (l *layout) formatPolynomial(rho, spread float64) {
	growth := 1.0
	for j := 1.0; j < min(rho, float64(l.bits)/28+2); j++ {
		growth *= rho / j
	}
	l.exp = l.tolerance() - ceilLog2(float64(l.count)) - 5
	l.top = l.size + int((0.8*rho+spread)*math.Log2E) + ceilLog2(growth*float64(l.count)) + 4

	// That is seldom reached, and a cell that needs more room gets it.
	if over := (l.top - l.exp + 2) % 64; float64(over) < 0.6*rho {
		l.top -= over + 1
	}
}

func ceilLog2(x float64) int {
	_, exp := math.Frexp(x)
	return exp
}

// limbsFor returns the limbs with which that many sums of products keep that many bits.
func limbsFor(bits, terms int) int {
	loss := ceilLog2(float64(terms) * (2.2 + float64(bits+30)/(2*fixed.LimbBits)))
	return max((bits+loss+fixed.LimbBits-1)/fixed.LimbBits, 1)
}

// chunkTerms is how many terms of the sums enter one matrix product.
func (l *layout) chunkTerms() int { return min(max(1536/l.sumLimbs, 16), 256, l.terms) }

// characterGuard is how many bits more than a term the characters need, for the series that gives ε.
func (l *layout) characterGuard() int {
	return l.rootBits + ceilLog2(float64(l.modulus))/2 + 18 - l.termBits
}

// wideFormat returns an arithmetic for logarithms and phases, up to that far above the cells.
func (l *layout) wideFormat(margin float64, bits int) *fixed.Arith {
	height := l.hi + margin + float64(l.bits)
	return fixed.New(ceilLog2(height*(math.Log(height*float64(l.modulus))+8)), max(l.termBits+ceilLog2(height)+6, bits))
}

func (l *layout) newFactor(a *fixed.Arith, clearsPole bool) *gamma.Fixed {
	return gamma.Factor{Modulus: l.modulus, Parity: l.parity}.Fixed(a, clearsPole, l.lo/2)
}
