//nolint:forbidigo // this file picks parameters only
package refine

import (
	"math"

	"github.com/grh/grh/numerics/internal/arith/fixed"
	"github.com/grh/grh/numerics/internal/envelope"
)

type windowDesign struct {
	layout
	sumNanos float64 // of the sums of one batch and run
	windowFormula
}

func (d *windowDesign) taps() int { return 2*d.reach + 1 }

// steps returns those from one centre to the next.
func (d *windowDesign) steps() int { return int(d.pitch / d.step) }

// samples returns how many serve that many cells.
func (d *windowDesign) samples(cells int) int { return (cells-1)*d.steps() + d.taps() }

// summed estimates how many terms are summed, those that share a factor with the modulus included.
func (d *windowDesign) summed() float64 {
	terms := float64(d.terms)
	if !d.factored {
		return terms
	}
	return min(terms, terms*4/15+math.Pow(math.Log(terms)+1.7, 3)/7.35)
}

// chunkEnd returns the last n that may share a matrix with the first. Beyond it one more high limb is 0.
func (d *windowDesign) chunkEnd(first int) int {
	const least = 48 // a shorter chunk would not pay
	perLimb := fixed.LimbBits / (0.5 + d.shift)
	limbs := math.Ceil(math.Log2(float64(first+least)) / perLimb)
	return int(min(math.Exp2(limbs*perLimb)*1.001, float64(d.terms)))
}

// sumPairs estimates the products of limbs for a term. The high limbs of small terms are 0.
func (d *windowDesign) sumPairs() (mean float64) {
	const probes = 4
	for i := 0.5; i < probes; i++ {
		zeros := (0.5 + d.shift) * math.Log2(max(float64(d.terms)*i/probes-24, 1)) / fixed.LimbBits
		mean += pairs(max(d.sumLimbs-int(zeros), 1)) / probes
	}
	return mean
}

// peakHeight returns about where |G(w−iτ)| times the Gaussian at hi is greatest.
func (d *windowDesign) peakHeight(tau float64) float64 {
	x := (tau + 1) / 2
	pull, height := d.width*d.width*(x+2), d.hi+d.width*math.Sqrt(x)
	for range 3 {
		height = d.hi + pull*height/(4*x*x+height*height)
	}
	return max(height, math.Sqrt(max(2*pull-4*x*x, 0)))
}

// logSize estimates the least of log |G| times the Gaussian on any cell.
func (d *windowDesign) logSize() float64 {
	first, last := d.logSizes(d.clearsPole())
	return min(first, last) - math.Pow(math.Ldexp(1, d.radius)/d.width, 2)/2
}

// A choice holds the free parameters. The samples are on the line if period is 0.
type choice struct {
	width  float64
	period float64 // 2π/Δ over the cutoff
	radius int

	factored bool
}

// chooseWindow returns the cheapest design by estimates, or one of infinite cost.
func (t task) chooseWindow(shifted bool) (best windowDesign, at choice) {
	best.nanos = math.Inf(1)
	c := math.Sqrt(2 * t.depth())
	try := func(next choice) bool {
		d := t.sketchWindow(next)
		if !(d.nanos < best.nanos) {
			return false
		}
		best, at = d, next
		return true
	}
	single := t.oneCell()
	for _, period := range []float64{0, 1.5, 2.2, 3.3} {
		if period == 0 && shifted {
			continue
		}
		for width := c / 4; width < 40*c; width *= 1.7 {
			try(choice{width, period, min(single, 0), false})
		}
	}
	for moved := best.nanos < math.Inf(1); moved; {
		w, p, r, f := at.width, at.period, at.radius, at.factored
		moved = r < single && try(choice{w, p, r + 1, f}) || r > -3 && try(choice{w, p, r - 1, f}) ||
			try(choice{w * 1.15, p, r, f}) || try(choice{w / 1.15, p, r, f}) ||
			p > 0 && (try(choice{w, p, r, !f}) || try(choice{w, p * 1.1, r, f}) || p > 1.3 && try(choice{w, p / 1.1, r, f}))
	}
	// Whole limbs, steps and panels make the cost jump, so a long task is worth a wider search.
	if around := at; best.nanos > 3e7 && best.nanos < math.Inf(1) {
		for width := around.width / 1.6; width < around.width*1.6; width *= 1.06 {
			for period := min(around.period, 1.2); ; period *= 1.08 {
				if try(choice{width, period, around.radius, around.factored}); period == 0 || period > 2.6 {
					break
				}
			}
		}
	}
	return best, at
}

func (t task) startWindow(at choice) windowDesign {
	return windowDesign{layout: t.start(at.radius), windowFormula: windowFormula{width: at.width, factored: at.factored}}
}

// sketchWindow estimates a design without the bounds.
func (t task) sketchWindow(at choice) windowDesign {
	d, h := t.startWindow(at), at.width
	c := math.Sqrt(2 * (t.depth() + 4))
	top := math.Hypot(d.hi+min(c*h*h*h/(2*d.hi+c*h), c*h/2), c*h)
	d.cutoff = max(envelope.LogLength(t.modulus, top)+c/h, 1)
	period := d.cutoff + 2*c/h + math.Log(top/d.lo)/2 + 0.1
	if at.period > 0 {
		period = at.period * d.cutoff
	} else if d.lo < 4.5*c*h {
		return d
	}
	if d.cutoff > math.Log(maxTerms) {
		return d
	}
	d.terms = int(math.Exp(d.cutoff)) + 1
	if t.space(&d, period); at.period > 0 {
		d.shift = max((t.depth()+d.cutoff/2+11)*d.delta()/(2*math.Pi), 1)
	}
	d.reach = int(h * math.Sqrt(c*c+d.cutoff+2*d.shift*(d.cutoff-c/h)) / d.delta())
	t.finishWindow(&d)
	return d
}

// space picks a step that has at least that period, and a pitch that it divides.
func (t task) space(d *windowDesign, period float64) {
	step, cover := 2*math.Pi/period, covered*math.Ldexp(2, d.radius)
	steps := math.Ceil(cover / step)
	if !t.fitsOneCell(d.radius) {
		step = cover / steps
	}
	d.step = max(int64(step/tick), 1)
	d.pitch = int64(steps) * d.step
}

// fitWindow takes each parameter from the bound that it controls.
func (t task) fitWindow(at choice, shift float64) (windowDesign, bool) {
	d := t.startWindow(at)
	d.shift = math.Ceil(shift*16) / 16
	aim, scale := d.logSize()-t.depth(), math.Sqrt(2*t.depth())*d.width

	d.terms, d.cutoff = 1, 0
	cutoff, down := least(max(scale/8, 1), 4*scale, func(tau float64) float64 {
		d.down = tau
		return (d.highFrequencies().Upper() - aim) / tau
	})
	d.down, d.cutoff = down, math.Ceil(max(cutoff, 1)*1024)/1024
	terms := math.Exp((d.omittedTerms().Upper() - aim) / (down - 0.5))
	if !(terms < maxTerms) {
		return d, false
	}
	d.terms, d.step = int(terms)+1, 1<<tickBits

	var period, damping float64
	if d.shift > 0 {
		damping = 2*math.Pi*d.shift + d.aliasing().Upper() - aim
		period = max(damping/d.shift, 1.01*d.cutoff*down/max(down-d.shift, down/8))
	} else {
		var poles float64
		period, poles = least(max(scale/16, 1), scale, func(m float64) float64 {
			d.poles = int(m)
			return 2*math.Pi + (d.aliasing().Upper()-aim)/envelope.LeftShift(d.parity, d.poles)
		})
		d.poles = int(poles)
	}
	if !(period < 1/tick) {
		return d, false
	}
	if t.space(&d, period); d.shift > 0 { // a shorter step needs less shift, which costs bits
		d.shift = max(math.Ceil(16*damping/d.period().Mid)/16, 1)
	}

	gap := scale
	for range 4 {
		d.reach = int(gap / d.delta())
		if gap = math.Sqrt(math.Pow(float64(d.reach+1)*d.delta(), 2) + 2*d.width*d.width*(d.truncation().Upper()-aim)); !(gap < 1e7) {
			return d, false
		}
	}
	d.reach = int(gap/d.delta()) + 1
	for _, term := range d.logErrors() {
		if !(term.Upper() < aim+0.5) {
			return d, false
		}
	}
	t.finishWindow(&d)
	return d, d.nanos < math.Inf(1)
}

// least searches an interval for the minimum of a function that falls and then rises, or becomes infinite.
func least(lo, hi float64, f func(float64) float64) (value, at float64) {
	for range 12 {
		third := math.Pow(hi/lo, 1.0/3)
		if f(hi/third) < f(lo*third) {
			lo *= third
		} else {
			hi /= third
		}
	}
	return f(lo), lo
}

// finishWindow picks the precisions for a formula, and prices it.
func (t task) finishWindow(d *windowDesign) {
	rho, h := d.phase(), d.width
	if rho > maxPhase*0.75 || math.Ldexp(1, d.radius) > maxRadius {
		return
	}
	margin := float64(d.reach) * d.delta()
	d.logScale = max(d.logGamma(d.lo-margin, d.shift, d.clearsPole()), d.logGamma(d.hi+margin, d.shift, d.clearsPole())) + 1.0/64
	d.size = int(math.Floor((d.logSize() - d.logScale) * math.Log2E))
	bulge := d.shift * d.shift / (2 * h * h)

	largest := 2 * math.Sqrt(float64(d.terms))
	if d.shift > 0 {
		largest = 1 + 1/(d.shift-0.5)
	}
	d.sampleTop = ceilLog2(largest)

	// The weight of degree j is at most the lesser of Ωρ^j/(j+1)! and r^j/σ^(j+1).
	weight, term, bound := 0.0, d.cutoff, 1/d.shift
	for j := 2.0; j < rho+3; j++ {
		weight, term, bound = max(weight, min(term, bound)), term*rho/j, bound*math.Ldexp(1, d.radius)/d.shift
	}
	d.weightTop = ceilLog2(1.01 * weight * d.delta() / math.Pi * math.Exp(bulge))

	need := float64(d.sampleTop-d.tolerance())*math.Ln2 + math.Log(2*h*d.cutoff) + bulge - d.shift*d.cutoff
	d.count = max(degreeFor(rho, need), int(d.shift*d.cutoff)+1)
	first, last := d.logSizes(d.clearsPole())
	d.formatPolynomial(rho, math.Abs(first-last))

	gain := (2*rho + 5*d.cutoff*d.delta() + 30) * math.Exp(bulge) * 2
	d.termBits = ceilLog2(gain*d.summed()) - d.tolerance()
	d.rootBits = ceilLog2(gain) + d.sampleTop - d.tolerance()
	d.sumLimbs = limbsFor(d.termBits+3, 1)
	d.filterLimbs = limbsFor(d.sampleTop+d.weightTop+1-d.tolerance(), 2*d.taps()*d.count)
	t.arrangeWindow(d)
}

// formats returns the arithmetic for phases and logarithms, for terms and samples, and for weights.
func (d *windowDesign) formats() (wide, narrow, weights *fixed.Arith) {
	margin := float64(d.reach) * d.delta()
	chain := max(ceilLog2(float64(d.samples(d.runCells)))+4, d.characterGuard()) // bits that repeated products lose
	bulge := d.shift * d.shift / (d.width * d.width)
	whole := ceilLog2(max(math.Exp(d.phase()+bulge)*4, (margin+d.shift)*d.cutoff, float64(4*d.bits), math.Ldexp(4, -d.radius)))
	return d.wideFormat(margin, d.termBits+chain+4), fixed.New(d.sampleTop+1, d.termBits+chain),
		fixed.New(whole, fixed.LimbBits*d.filterLimbs-d.weightTop+whole/2+8)
}

// split arranges that many samples of that many characters as anchors, each with some offsets on either side.
func split(rows, samples int) (anchors, offsets int) {
	const group = fixed.Panel / 2
	offsets = (min(int(math.Sqrt(float64(rows*samples)/2)), (samples-1)/2)/group + 1) * group
	anchors = (samples + 2*offsets - 1) / (2 * offsets)
	return anchors, ((samples-1)/(2*anchors)/group + 1) * group
}

// arrangeWindow cuts the work of a design to the memory, and prices it.
func (t task) arrangeWindow(d *windowDesign) {
	cells := t.cellCount(&d.layout)
	sumBytes, tableBytes := float64(16*(d.sumLimbs+1)), float64(16*d.filterLimbs+d.termBits/4+72)
	if d.factored {
		sumBytes *= 2
	}
	// More samples at once would save less than their memory costs.
	worthwhile := float64(max(24*d.taps(), 64*d.terms))
	memory := max(min(t.memory, worthwhile*(sumBytes+tableBytes)), 3*float64(d.taps())*(sumBytes+tableBytes))
	runs := max((cells-1)/((int(memory/(sumBytes+tableBytes))-d.taps())/d.steps())+1, d.leastRuns)
	d.runCells = (cells + runs - 1) / runs
	samples := float64(d.samples(d.runCells))
	batches := max((t.rows-1)/max(int(min(t.memory/2-samples*tableBytes, worthwhile*sumBytes)/(samples*sumBytes)), 1)+1, d.leastBatches)
	d.batchRows = (t.rows + batches - 1) / batches
	anchors, offsets := split(d.batchRows, int(samples))

	columns := float64(2 * d.halfColumns())
	tapBytes, cellBytes := 16*(columns+fixed.FoldedRows)*float64(d.filterLimbs), 8*columns*float64(d.filterLimbs+1)
	d.slice, d.tileCells = min(max(int(t.memory/tapBytes), 1), d.reach+1), min(5*fixed.FoldedRows, d.runCells)
	builds := 1.0
	if d.slice <= d.reach {
		d.tileCells = min(max(int(t.memory/cellBytes), 1), d.runCells)
		builds = float64(t.rows * runs * ((d.runCells-1)/d.tileCells + 1))
	}
	entries := float64(d.batchRows*anchors + offsets) // for each term
	d.bytes = samples*(tableBytes+float64(d.batchRows)*sumBytes) + 16*entries*float64(d.chunkTerms()*d.sumLimbs) +
		float64(d.slice)*tapBytes + float64(d.tileCells)*cellBytes + 4*float64(d.batchRows*min(d.terms, int(t.modulus))) + 1<<20

	rows, terms, wideBits := float64(t.rows), d.summed(), d.termBits+2*ceilLog2(d.hi+100)+16
	mul, exp := mulNanos(d.termBits+20), expNanos(wideBits)
	perTerm := 3.3*exp + entries*(mul+putNanos(d.sumLimbs)) +
		float64(d.batchRows*anchors*offsets)*4*d.sumPairs()*limbProductNanos
	near := min(max(0.4*float64(wideBits)-d.lo/2, 0)*4/d.delta(), samples) // samples whose Γ needs many terms
	perSample := 3*mul + 3*putNanos(d.sumLimbs)
	if d.factored {
		perSample += 2*mul + 2*putNanos(d.sumLimbs)
	}
	perRun := float64(batches)*terms*perTerm + samples*(1.2*exp+rows*perSample) +
		near*0.5*float64(wideBits)*mulNanos(wideBits)
	perCell := float64(d.taps())*(float64(d.count+fixed.Panel)*pairs(d.filterLimbs)*density*limbProductNanos+float64(d.filterLimbs)*foldNanos) +
		columns*putNanos(d.filterLimbs)/2
	weightBits := fixed.LimbBits*d.filterLimbs - d.weightTop + int(2.2*d.phase()) + 12 // about the length of their format
	filter := builds * float64(d.reach+1) * (float64(d.count)*(3*mulNanos(weightBits)+2*putNanos(d.filterLimbs)) + 3*exp)
	d.sumNanos, d.termNanos = terms*perTerm, float64(runs*batches)*terms*perTerm
	d.nanos = float64(runs)*perRun + rows*float64(cells)*perCell + filter + t.commonNanos(&d.layout)
}

func (d *windowDesign) cutInto(t task, runs, batches int) design {
	other := *d
	other.leastRuns, other.leastBatches = runs, batches
	t.arrangeWindow(&other)
	return &other
}
