package lfunction

import (
	"fmt"
	"math"
	"math/big"

	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/vecball"
	"github.com/grh/grh/numerics/internal/dirichlet"
)

// This file picks a method and its parameters. It is no part of a proof: a poor choice
// gives a wide ball or a slow run. Sizes are natural logarithms.

// A design is a method with its formats and its costs.
type design struct {
	method        method
	format, phase *vecball.Format // the second is for t·log n and for log Γ
	depth         float64         // the relative accuracy that sums need
	taper         float64         // the terms fall like n to this power
	twoSided      bool
	gammaBits     int // the accuracy of each coefficient of log Γ
	rootBits      int // the accuracy that W needs
	transformBits int // likewise, where the weights go through a transform

	nanos, sumNanos float64 // in all, and in the samples of θ
	shared          float64 // the part of the first that characters of one parity share
	bytes           int64
}

var noDesign = design{nanos: math.Inf(1)}

func (d *design) share(nanos float64) { d.nanos, d.shared = d.nanos+nanos, d.shared+nanos }

func (c calculation) check() error {
	if !(c.nanos <= maxNanos) {
		return fmt.Errorf("%w: modulus %d at s = %v would take over a day or too much memory", ErrTooCostly, c.modulus, c.First)
	}
	return nil
}

// A sketch is a query in doubles, with the accuracy asked for.
type sketch struct {
	query
	q, a, order, count float64
	sigma, t           [2]float64 // the least and the greatest, with t turned so that t[1] is the greater in size
	sign               float64    // of that turn
	units              float64    // φ(q)/q
	depth              float64    // of the error that the highest derivative may have
	pole               float64    // the size of K!/(s−1)^{K+1} near 1, at one point
	least              float64    // the relative accuracy that is needed in any case
	withZ              bool

	axes []int // of the transform, if the weights are for one
}

// sketch allows for what the request does to the jet, and for so many spare bits.
func (r Request) sketch(q query, spare int) sketch {
	s := sketch{query: q, q: float64(q.modulus), a: float64(q.parity), order: float64(q.length - 1), count: float64(q.Count), sign: 1, withZ: r.Z}
	sigma, t := q.First.rough()
	lastSigma, lastT := q.At(q.Count - 1).rough()
	if t+lastT < 0 {
		s.sign, t, lastT = -1, -t, -lastT
	}
	s.sigma, s.t = [2]float64{min(sigma, lastSigma), max(sigma, lastSigma)}, [2]float64{min(t, lastT), max(t, lastT)}
	s.units, s.depth = float64(dirichlet.Phi(uint64(q.modulus)))/s.q, float64(int(r.Bits)+spare)*math.Ln2
	if q.Count == 1 && !q.First.IsOne() && t < 1 && math.Abs(sigma-1) < 1 {
		distance := new(big.Rat).Abs(q.mirrored().First.Sigma)
		s.pole = float64(max(1-bigball.FromRat(distance.Add(distance, new(big.Rat).Abs(q.First.T)), 0).Exponent(), 0)*q.length) * math.Ln2
	}
	s.pole += logFactorial(s.order) - (s.order+1)*log(max(math.Abs(sigma-1), t, 1))
	if r.Log { // which needs relative accuracy
		s.depth += logFactorial(s.order) + 1.5*s.order + 5 - max(min(s.reflection(s.sigma[1], s.t[0]), s.reflection(s.sigma[1], s.t[1])), 0)
		return s
	}
	for _, prime := range r.eulerPrimes(uint64(q.modulus)) {
		s.depth += max(-s.sigma[0], 0)*log(float64(prime)) + 1 + s.order/2
	}
	return s
}

func (s sketch) forWeights() sketch {
	s.axes = ordersOf(axesOf(uint64(s.modulus)))
	return s
}

func logFactorial(n float64) float64 { return logGamma(n+1, 0) }

// logGamma returns the size of Γ(x+iy), as if no pole were nearer than 1.
//
//nolint:forbidigo // picks parameters only
func logGamma(x, y float64) float64 {
	if y = math.Abs(y); x < 0.5 {
		return log(math.Pi) - max(math.Pi*y-math.Ln2, 0) - logGamma(1-x, y)
	}
	return (x+0.5)*log(math.Hypot(x+1, y)) - y*math.Atan2(y, x+1) - x - 0.06 - log(math.Hypot(x, y))
}

// reflection is the size of L(s)/L(1 − conj s).
func (s sketch) reflection(sigma, t float64) float64 {
	if t = math.Abs(t); t > 1e6 {
		return (0.5 - sigma) * log(s.q*t/(2*math.Pi))
	}
	return (0.5-sigma)*log(s.q/math.Pi) + logGamma((1-sigma+s.a)/2, t/2) - logGamma((sigma+s.a)/2, t/2)
}

// conductor is the size of the analytic conductor.
func (s sketch) conductor() float64 {
	return max(log(s.q*(s.t[1]+math.Abs(s.sigma[0])+2)/(2*math.Pi)), 1)
}

// valueSize is about that of the greatest value of the highest derivative.
func (s sketch) valueSize() float64 {
	size := max(s.reflection(s.sigma[0], s.t[1]), 0) + s.order*log(s.conductor()+1) + 1
	if s.q == 1 {
		return max(size, s.pole)
	}
	return size
}

// truncation is the depth of the errors that are bounded on Cauchy's disc.
func (s sketch) truncation() float64 {
	return s.depth + tightBits*math.Ln2 + logFactorial(s.order) + s.order*math.Ln2
}

// mass is the size of Σ n^−σ·(log n)^K over n ≤ terms.
func (s sketch) mass(sigma, terms float64) float64 {
	size := log(terms)
	return max(1-sigma, 0)*size + log(min(size, 1/math.Abs(1-sigma))+1) + s.order*log(size+1)
}

// choose returns the cheapest design.
func (s sketch) choose() design {
	best := noDesign
	for _, d := range s.designs() {
		if d.nanos < best.nanos {
			best = d
		}
	}
	return best
}

func (s sketch) designs() []design {
	return []design{s.series(direct), s.series(dual), s.maclaurin(direct), s.maclaurin(dual), s.trapezoid(), s.cutoff(), s.expansion()}
}

// complete starts the design of a method with so many terms, whose roundings add up to that size. In lanes
// they need only stay within the accuracy asked for. Its weights have the size norm.
func (s sketch) complete(m method, terms, loss, norm float64, twoSided bool) design {
	if !(terms <= maxTerms) {
		return noDesign
	}
	if s.axes != nil {
		loss += log(s.q)/2 + 1
	}
	bits, phases := max(int(max(s.depth+loss, s.least)*math.Log2E), 20)+1, (s.t[1]+math.Abs(s.sigma[0])+2)*(log(terms)+8)/2
	if wide := (max(-s.sigma[0], s.sigma[1])+1)*s.conductor() + logFactorial(s.order); wide > vecball.LaneRange*0.55 && twoSided {
		bits = max(bits, vecball.LaneBits+1)
	}
	d := design{method: m, depth: float64(bits+tightBits) * math.Ln2, twoSided: twoSided}
	format := func(bits int) *vecball.Format {
		if bits > vecball.LaneBits {
			bits += tightBits
		}
		return vecball.New(bits)
	}
	d.format, d.phase = format(bits), format(bits+int(log(phases)*math.Log2E)-2)
	d.rootBits = max(int(max(s.depth+max(norm, s.valueSize()), s.least)*math.Log2E)+3, 20)
	d.transformBits, d.gammaBits = d.rootBits-3, d.bits()
	if s.least == 0 { // a derivative multiplies its coefficient by K!
		d.gammaBits += int(max(logFactorial(s.order)-s.order*log(2*s.conductor()), 0) * math.Log2E)
	}
	p := d.prices()
	d.nanos, d.bytes = 100*p.call+s.count*4*p.mul, int64(terms)+stepBytes(d.format)+int64(s.count*(s.order+8)*40)*d.format.Bytes()
	if s.withZ {
		d.share(d.gamma(s.count, s.t[1]/2, 1))
	}
	if s.axes != nil {
		each, _, _ := transformCost(s.axes, transformFormat(uint64(s.modulus), d.transformBits))
		if twoSided && terms > 0 {
			each *= 2
		}
		d.nanos += each * float64(s.length-s.from) / 2 // the other parity has the other half
		d.bytes += int64(min(terms, float64(batchesAtOnce*stepLength(d.format)))*2*float64(s.length-s.from)) * d.format.Bytes()
	} else if d.bytes += int64(8 * min(terms, s.q)); (twoSided || s.withZ) && s.q > 4 {
		d.nanos += rootNanos(uint64(s.modulus), d.rootBits) + 10*min(terms, s.q)
	}
	return d
}

// addPowers adds the cost of the tables for so many sides.
func (s sketch) addPowers(d *design, terms float64, sides int, withLogs bool) {
	d.nanos += d.prices().primes(int(terms), sides) + 2*terms
	if withLogs {
		sides++
	}
	d.bytes += int64(terms/max(log(terms)-1.1, 1)+float64(smallLimit(int(terms)))) * (int64(sides)*d.format.Bytes() + 16)
}

// sumNanos is the cost of the powers with lo < n ≤ hi, at every point or as weights.
func (s sketch) sumNanos(p prices, lo, hi float64) float64 {
	if s.axes != nil {
		return p.weighing((hi-lo)*s.units, s.query)
	}
	return p.bestBins(lo, hi, s.Count, s.length, (s.t[1]-s.t[0]+s.sigma[1]-s.sigma[0])/2).nanos
}

// reflected returns the sketch of L about the dual side, and the size of the factor between the two.
func (s sketch) reflected(side int) (sketch, float64) {
	if side == direct {
		return s, 0
	}
	size := s.valueSize() + s.order/2
	s.sigma, s.depth, s.pole = [2]float64{1 - s.sigma[1], 1 - s.sigma[0]}, s.depth+size, logFactorial(s.order)
	return s, size
}

// oneSided completes a design that sums powers on one side only.
func (s sketch) oneSided(m method, side int, terms, loss float64) design {
	inner, size := s.reflected(side)
	if shift := (s.depth + size) / 3; side == dual && hypot(inner.sigma[0], s.t[0])/2 < shift { // the quotient by Γ's rising product
		growth := s.order * log(1+log(2*shift/hypot(inner.sigma[0], s.t[0])))
		if s.least > 0 {
			s.least += growth
		} else {
			size += max(growth+logFactorial(s.order)-s.order*log(s.conductor()+1), 0)
		}
	}
	d := s.complete(m, terms, size+max(loss, inner.mass(inner.sigma[0], terms))+3+log(s.count)/2, 0, side == dual)
	if d.method == nil {
		return d
	}
	d.taper = max(inner.sigma[0]-2, 0)
	p := d.prices()
	if side == dual {
		d.share(2 * d.gamma(s.count, max(s.t[0], inner.sigma[0])/2, s.length))
	}
	before := d.nanos
	if divisions(s.side(side).centre(), d.format) > 0 && s.Count == 1 {
		d.nanos += terms * s.units * (inner.sigma[0]*p.ratio + (s.order+1)*(p.mul+p.add) - p.mul)
		d.nanos += min(s.order, 1)*p.primes(int(terms), 0) + min(float64(len(s.axes)), 1)*s.sumNanos(p, 0, terms)
		return d
	}
	s.addPowers(&d, terms, 1, s.length > 1 || s.Count > 1)
	if d.nanos += s.sumNanos(p, 0, terms); !p.lanes && d.taper*log(terms) > d.depth/2 {
		d.nanos = before + (d.nanos-before)/4
	}
	return d
}

func (s sketch) series(side int) design {
	inner, _ := s.reflected(side)
	excess := inner.sigma[0] - 1 - cauchyRadius(s.length)
	if excess < 0.5 {
		return noDesign
	}
	terms := exp(max(inner.truncation()+1, 1)/excess) + 2
	return s.oneSided(series{side, int(min(terms, maxTerms))}, side, terms, 0)
}

// maclaurin tries more and more periods, each with the corrections that it needs.
func (s sketch) maclaurin(side int) design {
	best := noDesign
	if s.Count > 1 || side == dual && s.sigma[0] > -1 {
		return best
	}
	inner, _ := s.reflected(side)
	sigma, t, reach := inner.sigma[0], s.t[1], cauchyRadius(s.length)
	for n := math.Ceil(max(t, inner.truncation(), math.Abs(sigma))/6) + 2; s.q*(n+1) <= maxTerms; n = math.Ceil(1.3 * n) {
		m, size := 0, inner.truncation()+(1+reach-sigma)*log(s.q*n)+2
		for right := sigma + 1; size > 0 || right <= 3+reach || m == 0; right += 2 {
			factor := (math.Sqrt(right*right+t*t+1) + reach + 0.5) / (2 * math.Pi * n)
			if m, size = m+1, size+2*log(factor); factor > 0.98 && right > 0 {
				size = math.Inf(1)
				break
			}
		}
		if size > 0 {
			continue
		}
		terms := s.q * (n + 1)
		d := s.oneSided(maclaurin{side, int(n), m}, side, terms, inner.pole+max(1-sigma, 0)*log(terms)+s.order*log(log(terms)+1)/2)
		if d.nanos >= best.nanos {
			break
		}
		p, rows := d.prices(), float64(m)
		d.share(rows*(s.order+1)*4*p.over(1) + rows*min(rows, 300)*(30+p.add/2))
		if d.nanos += p.corrections(s.q*s.units, m, s.length); d.nanos < best.nanos {
			best = d
		}
	}
	return best
}

// expansion finds the circle that needs the shortest jet, and designs that.
func (s sketch) expansion() design {
	reach := hypot(s.sigma[1]-s.sigma[0], s.t[1]-s.t[0])/2 + cauchyRadius(s.length)
	if s.Count < 2*fewRows || reach > 2.1 || reach == 0 || s.order+s.truncation()+s.valueSize() < 50 {
		return noDesign
	}
	sigma, t := (s.sigma[0]+s.sigma[1])/2, (s.t[0]+s.t[1])/2
	m, distance := expansion{length: maxExpansion}, hypot(sigma-1, t)
	for radius := 4.0; radius < maxExpansion; radius *= 1.25 {
		excess := max(radius-sigma, 0)
		size := (1+excess)*log(s.q*((hypot(sigma, t)+radius+excess+4)/math.Pi+2)) + 3
		if length := max((s.truncation()+size)/log(radius/reach), s.order) + 2; length < float64(m.length) && math.Abs(distance-radius) > 1.01 {
			m.length, m.radius = int(length), radius
		}
	}
	if m.radius == 0 {
		return noDesign
	}
	inner, length := s, float64(m.length)
	inner.query, inner.withZ = query{Progression: only(s.centre()), modulus: s.modulus, parity: s.parity, length: m.length}, false
	inner.sigma, inner.t, inner.order, inner.count, inner.pole = [2]float64{sigma, sigma}, [2]float64{t, t}, length-1, 1, 0
	need := s.truncation() - tightBits*math.Ln2
	inner.depth = need + length*log(max(2*reach, 1)) - logFactorial(length-1) - (length-1)*math.Ln2
	near := 1.0
	if distance > 0 {
		near = min(distance, 1)
	}
	inner.least = need + max(s.reflection(s.sigma[0], s.t[1]), 0) + (reach+1)*s.conductor() + length*log(max(reach/near, 1)) + log(s.t[1]+10) + 10
	d := inner.choose()
	if d.method == nil {
		return noDesign
	}
	m.inner = new(design)
	*m.inner, d.method = d, m
	p := d.prices()
	if d.nanos += float64(s.length-s.from)*length*p.over(s.count) + (s.order+length)*length*(p.mul+p.call/2); s.withZ {
		d.share(d.gamma(s.count, s.t[1]/2, 1))
	}
	return d
}

// trapezoid tries rays at which cancellation costs more and more bits. The fewer it may cost, the more samples there are.
func (s sketch) trapezoid() design {
	best := noDesign
	// The formula for ζ is singular at 0 and 1, and high up the cutoff is far cheaper.
	if s.q == 1 && s.Count == 1 && s.t[1] < 2 || s.t[0] > 100*(math.Abs(s.truncation())+s.valueSize()+20) {
		return best
	}
	for loss := 2.0; loss < 600; loss *= 1.6 {
		slack := min(2*loss/(s.t[1]+1), math.Pi/2)
		if s.t[0] < -s.t[1]/8 {
			slack = math.Pi / 2
		}
		d := s.ray(slack)
		if d.nanos < best.nanos {
			best = d
		}
		if slack == math.Pi/2 || d.method != nil && d.nanos > 2*best.nanos && !d.format.InLanes() && best.format.InLanes() || loss > 2*math.Abs(s.truncation())+100 {
			break
		}
	}
	return best
}

// ray designs the trapezoid rule at the angle π/2 − slack.
//
//nolint:forbidigo // picks parameters only
func (s sketch) ray(slack float64) design {
	reach, angle, front := cauchyRadius(s.length), math.Pi/2-slack, math.Inf(-1)
	for _, sigma := range s.sigma {
		for _, t := range s.t {
			x := (sigma + s.a) / 2
			front = max(front, -logGamma(x, t/2)-x*log(s.q/math.Pi)-angle*t/2)
		}
	}
	need := max(s.truncation()+front+reach*s.conductor()/2+2, 5)
	x := (max(s.sigma[1], 1-s.sigma[0]) + s.a + reach) / 2
	power, decay := max(x+0.5, 1+s.a/2), math.Pi/s.q*math.Sin(slack)
	depth := need + power + 1
	for range 6 {
		depth = max(need+2+power*log(depth/decay), power+1, decay)
	}
	power = max(x, 1+s.a/2)
	clearance := slack * min(0.5, power/need)
	need = max(need+logGamma(power, 0)-power*log(math.Pi/s.q*math.Sin(clearance))+2, need+1)
	rate := max(need/(slack-clearance)-s.t[0]/2, need/(math.Pi-slack-clearance)+s.t[1]/2, s.t[1]/2+2) + reach
	m := trapezoid{angle: s.sign * angle, step: float64(float32(2 * math.Pi / rate)), edge: math.Pi/2 - clearance, depth: depth}

	terms, samples := math.Sqrt(depth/decay), log(depth/decay)/m.step+1
	power = max(x-reach/2, 0.5+s.a/2)
	derivative := s.order * log(s.conductor()+s.order/2+2)
	mass := front + logGamma(power, 0) - power*log(decay) + derivative
	d := s.complete(m, terms, mass+log(min(terms*terms/depth, 300)+8/m.step+2*(s.t[1]+x+1)*(s.conductor()+4)+60), mass-log(terms/math.Sqrt(depth))/2, true)
	if d.method == nil || samples > maxTerms {
		return noDesign
	}
	p := d.prices()
	if !p.lanes { // where a run of Gaussians is longer
		longer := s.complete(m, terms, mass+log(min(terms*terms, 1e4)+8/m.step+2*(s.t[1]+x+1)*(s.conductor()+4)+60), 0, true)
		d.format, d.depth = longer.format, longer.depth
		p = d.prices()
	}
	gaussians, each := 2*terms/m.step, 2*p.mul+s.units*(p.mul+p.add)+3*p.exp/float64(gaussianRun(d.format))
	if d.sumNanos = gaussians*each + terms*4*p.call + samples*p.exp; s.axes != nil {
		d.sumNanos += 2 * float64(s.length-s.from) * s.units * (gaussians*(p.mul+p.add) + terms*(3*p.call+8*p.move))
		d.nanos += samples * 2 * float64(s.length-s.from) * (s.order + 4) * p.mul
	} else {
		d.nanos += float64(s.distinctSides()) * ((s.order+1)*(samples+s.order)*p.over(s.count) + s.count*p.exp)
	}
	d.nanos += d.sumNanos + (s.order+4)*(s.order+1)*p.over(s.count) + 100*p.call
	d.share(d.gamma(s.count, s.t[0]/2, s.length) + samples*150 + 300*p.call)
	d.bytes += int64(samples*(s.order+12)+gaussians/gaussianStep) * d.format.Bytes()
	return d
}

// cutoff tries several ends for the nodes. The nearer they are, the more terms lie between low and high.
func (s sketch) cutoff() design {
	best, t := noDesign, (s.t[0]+s.t[1])/2
	centre, reach := math.Sqrt(s.q*t/(2*math.Pi)), cauchyRadius(s.length)
	if s.t[0] < 20 {
		return best
	}
	// On either side the paths' error is multiplied by high^line, and on the dual one by centre^{1−2σ}.
	across, along := (s.sigma[1]-s.sigma[0])/2+reach, (s.t[1]-s.t[0])/2+reach
	sigma := (s.sigma[0] + s.sigma[1]) / 2
	line := max(2-sigma, 1+sigma, across+1)
	size := max(max(2-sigma, across+1), max(1+sigma, across+1)+1-2*sigma) + across + reach
	base := max(s.truncation()+size*log(centre), 0) + 5 + (2*sigma*sigma+4)/t + 2/s.q
	for _, share := range [...]float64{2.4, 1.7, 1.2, 0.8} {
		top := min(share*math.Sqrt(base*t)+2*along, 0.7*t)
		v := (t - 1.06*top - 4) / 2
		mu, need, gap := 1.25*(1/v+2.5/(v*v))/8, base, 0.0
		var lambda float64
		for range 3 {
			lambda = mu + need/(top*top)
			gap = 2 * math.Sqrt((lambda+mu)*need)
			need = base + gap*(line+0.5) + (lambda+mu)*(along*along+line*line) + line*top/t
		}
		low := math.Floor(centre * exp(-gap))
		high := math.Round(centre * centre / low)
		if !(v > 2 && low >= 1 && high > low && high <= maxTerms && lambda*along*along < 12) {
			continue
		}
		gap = log(high/low) / 2
		m := cutoff{int(low), int(high), lambda, int(top*gap/math.Pi) + 1, min(gap/(2*(lambda+mu)), 1e15)}
		if nodes := math.Pi * float64(m.nodes) / gap; m.reach > line+1 && nodes > along+2 && nodes < t-4 {
			if d := s.gaussian(m, lambda*along*along); d.nanos < best.nanos {
				best = d
			}
		}
	}
	return best
}

// gaussian prices a cutoff, whose kernel falls by that size at the last point.
func (s sketch) gaussian(m cutoff, fall float64) design {
	low, high, nodes := float64(m.low), float64(m.high), float64(2*m.nodes)
	top := math.Pi * nodes / log(high/low)
	front := max(s.reflection(s.sigma[0], s.t[1]), s.reflection(s.sigma[0], s.t[0]))
	mass := max(s.mass(s.sigma[0], high), front+s.mass(1-s.sigma[0], high)) + s.order*log(2) + (s.sigma[1]-s.sigma[0])*log(high)
	d := s.complete(m, high, mass+fall+log(20+s.count+top*(high-low)/high*log(high)), fall+s.valueSize()+(s.order*log(2)), true)
	if d.method == nil {
		return d
	}
	p, distinct := d.prices(), float64(s.distinctSides())
	s.addPowers(&d, high, s.distinctSides(), true)
	setUp := d.gamma(nodes, s.t[0]/2, 1) + 2*d.gamma(s.count, s.t[0]/2, s.length) + d.gamma(1, s.t[0]/2, 2) + 4e4 + 3*p.exp
	setUp += (s.order + 1) * (s.order + 1) * 3 * p.over(s.count)
	if s.axes != nil {
		d.nanos += 2 * (setUp + s.sumNanos(p, 0, high) + (high-low)*s.units*(2*p.exp+nodes*float64(s.length-s.from)*(p.mul+p.add)))
		return d
	}
	poles := nodes * (s.order + 1) * 7 * p.over(s.count)
	if s.Count == 1 {
		poles = nodes * (s.order + 8) * (p.mul + p.add)
	}
	d.share(distinct * setUp)
	d.nanos += distinct * (s.sumNanos(p, 0, low) + s.sumNanos(p, low, high) + p.bestBins(low, high, 2*m.nodes, 1, top).nanos + poles)
	d.bytes += int64(nodes) * 60 * d.phase.Bytes()
	return d
}
