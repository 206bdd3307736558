//nolint:forbidigo // this file picks parameters only
package refine

import (
	"math"

	"github.com/grh/grh/numerics/internal/lfunction"
)

// Nothing in this file is part of a proof. Costs are in nanoseconds, on the scale of the other models: about
// half of what the runs in docs/performance.md took on their slower machine.

const (
	// workspace is the memory worth spending on one batch of samples.
	workspace    = 40 << 20
	minWorkspace = 4 << 20

	limbProductNanos = 0.045
	foldNanos        = 0.7 // one limb of one tap

	// density is the share of the products of limbs in the filter that are not 0.
	density = 0.4

	// Each task has its own design, and ends this many times higher than it starts.
	taskRatio = 5
)

// mulNanos is the cost of a complex product.
func mulNanos(bits int) float64 {
	words := float64(bits)/64 + 0.7
	if words < 3.5 {
		return 12 * words
	}
	return 30 + 16*words + 2.2*words*words
}

// expNanos is that of an exponential or a logarithm.
func expNanos(bits int) float64 {
	return mulNanos(bits) * (9 + 1.3*float64(bits)/(13+math.Log2(float64(bits)/40)))
}

func pairs(limbs int) float64 { return float64(limbs*(limbs+1)) / 2 }

// putNanos is that of cutting a complex number into limbs.
func putNanos(limbs int) float64 { return 10 + 4*float64(limbs) }

// zeros estimates how many the task has.
func (t task) zeros() float64 {
	return float64(t.rows) * (t.hi - t.lo) * max(math.Log(float64(t.modulus)*(t.lo+t.hi+2)/(4*math.Pi)), 0.5) / (2 * math.Pi)
}

// commonNanos is the cost of what a narrower does for any source: tables, root factors and roots.
func (t task) commonNanos(l *layout) float64 {
	perRow := 5 * float64(min(l.terms, int(t.modulus)))
	if t.modulus > 4 {
		perRow += 1e4 + math.Sqrt(float64(t.modulus)*float64(l.termBits)/4)*1.5*putNanos(l.sumLimbs)
	}
	words := float64(max((l.top-l.exp+66)/64, 2)) // of a coefficient
	perZero := 400 + float64(l.count)*(float64(l.bits)/28+1)*1.2*words
	return float64(t.rows)*perRow + t.zeros()*perZero + 300*expNanos(l.termBits+40) + l.bytes/2
}

// taskEnd returns where the task that starts at lo ends, if the zeros go on to hi.
func taskEnd(lo, hi float64, bits int) float64 {
	if end := max(taskRatio*lo, 6*float64(bits+guardBits)); 1.5*end < hi {
		return end
	}
	return hi
}

// A method is a way to narrow the zeros of a task.
type method int

const (
	together method = iota // from one set of samples
	apart                  // each from its own
	declined               // each by package lfunction
)

// method picks the cheapest for that many zeros.
func (t task) method(zeros float64, idle bool) (best method, nanos, bytes float64) {
	best, nanos = declined, zeros*lfunction.NarrowNanos(t.modulus, t.hi, uint(t.bits))
	if idle {
		return best, nanos, 0
	}
	one := t
	one.rows, one.lo = 1, t.hi
	if d := one.estimate(); zeros*d.nanos < nanos {
		best, nanos, bytes = apart, zeros*d.nanos, d.bytes
	}
	if zeros > 1 {
		if d := t.estimate(); d.nanos < nanos {
			best, nanos, bytes = together, d.nanos, d.bytes
		}
	}
	return best, nanos, bytes
}

func workspaceFor(memory int64) float64 {
	if memory == 0 {
		return workspace
	}
	return min(max(float64(memory)/8, minWorkspace), workspace)
}

// Price estimates the time and the memory of [Refiner.Zeros] for every zero of
// that many characters between two ordinates.
func Price(modulus uint64, rows int, lo, hi float64, bits int, memory int64) (nanos float64, bytes int64) {
	parities := min(rows, 2)
	for lo < hi {
		t := task{modulus: modulus, rows: (rows + parities - 1) / parities, lo: lo, hi: taskEnd(lo, hi, bits), bits: bits, memory: workspaceFor(memory)}
		_, taskNanos, need := t.method(t.zeros(), false)
		nanos, bytes, lo = nanos+float64(parities)*taskNanos, max(bytes, int64(need)), t.hi
	}
	return nanos, bytes
}

// Span returns a length of t that is worth refining at once, for that many characters
// with that many zeros in a unit of t. It pays for the filter's margins and for the tables.
func Span(rows, bits int, zeros float64) float64 {
	margins := 4 * float64(bits+guardBits)
	return max(margins, min(1e5, 1e9/math.Pow(float64(bits), 2))/(zeros*float64(rows)))
}

const (
	// stepNanos is the least that is worth a step of its own.
	stepNanos = 4e6

	// A design is cut into up to mostSteps, while that costs at most spreadCost times as much.
	mostSteps  = 64
	spreadCost = 1.04
)

// spread cuts a design into more runs or batches, which workers can share.
// Their bounds only shrink with them, and are computed as the work goes.
func (t task) spread(d design) design {
	for limit := spreadCost * d.laidOut().nanos; ; {
		l := d.laidOut()
		runs, batches := (t.cellCount(&l)-1)/l.runCells+1, (t.rows-1)/l.batchRows+1
		steps := float64(runs * batches)
		if 2*steps > mostSteps || l.nanos < 2*steps*stepNanos {
			return d
		}
		best := d
		for _, finer := range []design{d.cutInto(t, runs, min(2*batches, t.rows)), d.cutInto(t, min(2*runs, t.cellCount(&l)), batches)} {
			f := finer.laidOut()
			if f.runCells <= l.runCells && f.batchRows <= l.batchRows && f.runCells+f.batchRows < l.runCells+l.batchRows &&
				f.nanos <= limit && (best == d || f.nanos < best.laidOut().nanos) {
				best = finer
			}
		}
		if best == d {
			return d
		}
		d = best
	}
}
