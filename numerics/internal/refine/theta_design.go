//nolint:forbidigo // this file picks parameters only
package refine

import (
	"math"

	"github.com/grh/grh/numerics/internal/arith/fixed"
)

// maxPoints keeps the series' tables small. The other formula is cheaper long before.
const maxPoints = 1 << 16

type thetaDesign struct {
	layout
	thetaFormula
	lengths []int // N_m
	termTop int   // log₂ of a bound on a term
	points  int   // about len(lengths)
}

// chooseTheta returns the cheapest design, without its lengths, or one of infinite cost.
func (t task) chooseTheta() (best thetaDesign) {
	best.nanos = math.Inf(1)
	if t.hi > 40*t.depth() {
		return best
	}
	try := func(tilt float64, radius int) bool {
		d := t.sketchTheta(tilt, radius)
		if !(d.nanos < best.nanos) {
			return false
		}
		best = d
		return true
	}
	for tilt := 0.75; tilt > 0.02 && tilt*t.hi > t.depth()/16 || tilt == 0.75; tilt /= 1.5 {
		try(tilt, min(t.oneCell(), 0))
	}
	for moved := best.nanos < math.Inf(1); moved; {
		k, r := best.tilt, best.radius
		moved = r < t.oneCell() && try(k, r+1) || r > -3 && try(k, r-1) || k < 0.65 && try(k*1.15, r) || try(k/1.15, r)
	}
	return best
}

// cutSeries makes the omitted terms smaller than e^aim, and picks the precision of the others.
func (d *thetaDesign) cutSeries(aim float64) {
	p, factor := d.power()
	q, sine := float64(d.modulus), math.Sin(2*d.tilt)
	need := math.Log(6*factor*math.Sqrt(q)*(4.0/3+d.deltaX())) - aim
	d.cut = max(need, 3)
	for range 3 {
		d.cut = max(need+p*math.Log(d.cut/sine)+0.05, 3)
	}
	longest := math.Sqrt(d.cut * q / (math.Pi * sine))
	d.terms, d.points = int(min(longest, maxTerms))+1, int(math.Log(longest)/d.deltaX())+1
	d.termTop = ceilLog2(4 * d.deltaX() * 0.62 * factor * math.Pow(sine, 0.5-p))
	d.sampleTop = d.termTop + ceilLog2(2*math.Sqrt(longest))
}

func (t task) sketchTheta(tilt float64, radius int) thetaDesign {
	d := thetaDesign{layout: t.start(radius)}
	d.tilt, d.pitch = tilt, max(int64(covered*math.Ldexp(2, radius)/tick), 1)
	r := math.Ldexp(1, radius)
	first, last := d.logSizes(t.modulus == 1)
	first, last = first-tilt*d.lo, last-tilt*(d.hi+r)
	aim := min(first, last) - t.depth()
	d.size = int(math.Floor(min(first, last) * math.Log2E))

	p, factor := d.power()
	d.slack = tilt * p / (p + 1 - min(aim, 0))
	need := math.Log(8.1*factor*math.Sqrt(float64(t.modulus))) - p*math.Log(math.Sin(2*d.slack)) - aim
	period := max(need/(tilt-d.slack)-d.lo, need/(math.Pi/2-tilt-d.slack)+d.hi, 8/tilt) + r
	d.spacing = int64(math.Ldexp(2*math.Pi/period, spacingBits))
	if d.spacing < 1 {
		return d
	}
	d.cutSeries(aim)
	points := float64(d.points)
	rho := r * points * d.deltaX()
	if d.points > maxPoints || d.terms >= maxTerms || rho > 0.75*maxPhase || r > maxRadius {
		return d
	}

	weight := 1.0
	for j := 1.0; j < rho; j++ {
		weight *= rho / j
	}
	d.weightTop = ceilLog2(1.1 * weight)
	d.count = degreeFor(rho, float64(d.sampleTop-d.tolerance())*math.Ln2+math.Log(2*points))
	d.termBits = d.sampleTop + ceilLog2(5*points) - d.tolerance()
	d.rootBits = d.termBits
	d.sumLimbs = limbsFor(d.termBits-d.sampleTop+d.termTop+3, d.terms)
	d.filterLimbs = limbsFor(d.sampleTop+d.weightTop+1-d.tolerance(), 2*d.points*d.count)
	d.formatPolynomial(0.7*rho, math.Abs(first-last))
	t.arrangeTheta(&d)
	return d
}

// arrangeTheta cuts the work of a design to the memory, and prices it.
func (t task) arrangeTheta(d *thetaDesign) {
	d.runCells = t.cellCount(&d.layout)
	points, terms, rows, cells := float64(d.points), float64(d.terms), float64(t.rows), float64(d.runCells)
	rowBytes := 32*(points+8)*float64(d.sumLimbs+1) + 16*float64(d.chunkTerms()*d.sumLimbs) + 4*min(terms, float64(t.modulus))
	batches := max((t.rows-1)/min(max(int(t.memory/4/rowBytes), 1), 512)+1, d.leastBatches)
	d.batchRows = (t.rows + batches - 1) / batches
	columns := float64(2 * d.halfColumns())
	waveBytes, cellBytes := 16*columns*float64(d.filterLimbs), 8*(2*points+columns)*float64(d.filterLimbs+1)
	d.slice, d.tileCells = min(max(int(t.memory/waveBytes), 1), d.points), min(max(int(t.memory/cellBytes), 1), 48, d.runCells)
	builds := 1.0
	if d.slice < d.points {
		builds = rows * math.Ceil(cells/float64(d.tileCells))
	}
	d.bytes = float64(d.batchRows)*rowBytes + float64(d.slice)*waveBytes + float64(d.tileCells)*cellBytes +
		points*(16*float64(d.chunkTerms()*d.sumLimbs)+8*(float64(d.termBits)/4+72)) + 1<<20

	bits := d.termBits + 3*ceilLog2(terms)
	mul, entries := mulNanos(d.termBits+20), terms/d.deltaX()+points*16
	sums := float64(batches)*entries*(3*mulNanos(bits)+putNanos(d.sumLimbs)) +
		rows*(terms*putNanos(d.sumLimbs)+4*entries*pairs(d.sumLimbs)*0.7*limbProductNanos+points*(2*mul+4*putNanos(d.sumLimbs)))
	perCell := points*(mul+putNanos(d.filterLimbs)+columns*pairs(d.filterLimbs)*density*limbProductNanos) + columns*putNanos(d.filterLimbs)/2
	weights := builds * points * float64(d.count) * (mulNanos(fixed.LimbBits*d.filterLimbs) + 2*putNanos(d.filterLimbs))
	d.nanos = points*expNanos(bits) + sums + rows*cells*perCell + weights + t.commonNanos(&d.layout)
}

// rootDesign returns a series for x = 0 alone, from which a layout gets its root factors.
func rootDesign(l *layout) thetaDesign {
	const spare = 12 // bits, for a series that is small
	d := thetaDesign{layout: layout{cells: l.cells, bits: l.rootBits}, thetaFormula: thetaFormula{tilt: 11.0 / 16, spacing: 1 << spacingBits}}
	d.cutSeries(-float64(d.bits+spare) * math.Ln2)
	d.termBits = d.bits + spare + d.sampleTop
	d.sumLimbs = limbsFor(d.bits+spare+d.termTop+3, d.terms)
	d.findLengths(1)
	return d
}

// seriesFormat allows for the errors of its recurrences, which grow like n² and like m.
func (d *thetaDesign) seriesFormat() *fixed.Arith {
	largest := ceilLog2(4 * d.cut / math.Sin(2*d.tilt)) // 4u
	whole, loss := max(largest, d.sampleTop)+2, 3*ceilLog2(float64(d.terms))+2*largest+ceilLog2(float64(len(d.lengths)))
	if d.modulus == 1 {
		whole, loss = whole+largest, loss+largest
	}
	return fixed.New(whole, d.termBits+loss)
}

// formats returns the arithmetic for amplitudes and characters, and that for weights.
func (d *thetaDesign) formats() (narrow, weights *fixed.Arith) {
	chain := max(ceilLog2(float64(d.runCells))+3, d.characterGuard())
	return fixed.New(d.sampleTop+1, d.termBits+chain), fixed.New(d.weightTop+6, fixed.LimbBits*d.filterLimbs+ceilLog2(float64(len(d.lengths)))+4)
}

func (d *thetaDesign) cutInto(t task, runs, batches int) design {
	other := *d
	other.leastRuns, other.leastBatches = runs, batches
	t.arrangeTheta(&other)
	return &other
}
