package lfunction

import (
	"math"

	"github.com/grh/grh/numerics/internal/arith/vecball"
	"github.com/grh/grh/numerics/internal/dirichlet"
)

// This file is the cost model, and says how loops are cut. It is no part of a proof.
// Times are in nanoseconds, fitted to vecball's BenchmarkOperations, to BenchmarkMethods and to scripts/cliffs.

const (
	maxNanos = 24 * 3600e9

	residueNanos = 90 // of the tables of a transform

	gaussianStep     = 128
	batchesAtOnce    = 256
	rowsAtOnce       = 512
	charactersAtOnce = 16
	maxExpansion     = 1000
	maxCluster       = 1 << 9

	// manySteps are enough to report progress by, and fewRows are better taken again one by one.
	manySteps = 16
	fewRows   = 16

	// tightBits is how much narrower than asked for a value is made, where that is cheap.
	tightBits = 8
)

func log(x float64) float64 { return math.Log(x) } //nolint:forbidigo // picks parameters only
func exp(x float64) float64 { return math.Exp(x) } //nolint:forbidigo // picks parameters only

func hypot(x, y float64) float64 { return math.Sqrt(x*x + y*y) }

// chunkLength is that of the vectors in a long sum, and stepLength the number of n in a step.
func chunkLength(f *vecball.Format) int { return min(max(1<<16/f.Bits(), 32), 256) }
func stepLength(f *vecball.Format) int  { return max(1<<20/f.Bits(), 256) }
func stepBytes(f *vecball.Format) int64 { return 1<<18 + 64*f.Bytes()*int64(chunkLength(f)) }

// gaussianRun is the number of Gaussians that come from one exponential.
func gaussianRun(f *vecball.Format) int {
	if f.InLanes() {
		return 32
	}
	return gaussianStep
}

// smallLimit returns a number whose cube is at least limit².
func smallLimit(limit int) int { return min(int(exp(log(float64(limit))*2/3))+2, limit) }

// divisions returns s if n^−s is best found by so many divisions, and else 0.
func divisions(s Point, f *vecball.Format) int {
	if n, ok := s.integer(); ok && n > 0 && n <= f.Bits()/256 {
		return n
	}
	return 0
}

// bits is the relative accuracy that sums need.
func (d design) bits() int { return int(d.depth * math.Log2E) }

// tapered returns a format that serves in place of f for the terms from n on.
func (d design) tapered(f *vecball.Format, n int) *vecball.Format {
	if f.InLanes() || d.taper == 0 {
		return f
	}
	// Each format has its own constants, so there should be few.
	unit := max(f.Bits()/8, 128)
	return vecball.New(f.Bits() - min(int(d.taper*log(float64(n))*math.Log2E), f.Bits()-110)/unit*unit)
}

// moreBits returns what to add for another attempt, when so many were missing.
func moreBits(missing int, f *vecball.Format) int {
	if missing >= vecball.Unknown/2 {
		return max(f.Bits(), 200)
	}
	return max(missing, 0)*5/4 + 16
}

// prices are the costs of operations on one element, and of a call.
type prices struct {
	add, mul, ratio, move, exp, log, call float64

	lanes bool

	depth float64 // the logarithm of the relative accuracy that sums need
	prime float64 // the logarithm of a prime, in the format for phases
	phase float64 // its product with s, and the reduction of that
}

func pricesOf(f *vecball.Format) prices {
	if f.InLanes() {
		return prices{add: 2.2, mul: 4, ratio: 14, move: 10, exp: 130, log: 250, call: 240, lanes: true}
	}
	words := float64(f.Bits()+10) / 64
	p := prices{add: 48 + 3*words, mul: min(3*words*words+18*words, 1.6*words*words+42*words), ratio: 55 + 13*words, move: 20 + 2*words, call: 270}
	if p.exp = (4*words + 4) * p.mul; words > 12 {
		p.exp = (26+words/3)*p.mul + (18+1.7*words)*(p.ratio+p.add)
	}
	p.log = p.exp*0.6 + 6*(p.mul+p.add)
	return p
}

func (d design) prices() prices {
	p, phase := pricesOf(d.format), pricesOf(d.phase)
	p.depth, p.prime, p.phase = d.depth, min(phase.log, 40*phase.mul, 10*(phase.mul+phase.add)+2*phase.ratio+phase.log/8), 4*(phase.mul+phase.add)
	if bits := float64(d.phase.Bits()); bits > 760 {
		p.prime = bits/20*(phase.ratio/2+phase.add+40) + phase.log/16
	}
	return p
}

// gamma is the cost of the jet of Γ at so many points of that modulus, in the format for phases.
func (d design) gamma(count, modulus float64, length int) float64 {
	p, bits, orders := pricesOf(d.phase), float64(d.gammaBits), float64(length)
	shift, terms := max(bits/4-modulus, 0), bits/max(2*math.Log2E*log(modulus+2), 7)
	if count == 1 && !p.lanes && bits > 500 {
		return (shift+terms)*orders*(3*p.ratio+p.call) + (3*terms+orders*orders+30)*p.mul + 2*p.log + p.exp
	}
	return ((1.5*shift+terms+orders/2+8)*orders+30)*p.over(count) + count*(1.5*p.log+p.exp) + 100*p.call
}

// over is the cost of a product and a sum on a vector of that length.
func (p prices) over(count float64) float64 {
	if p.lanes {
		count = max(count, 8)
	}
	return p.call + count*(p.mul+p.add/2)
}

// primes is the cost of the powers of the primes on so many sides.
func (p prices) primes(limit, sides int) float64 {
	each := p.prime + float64(sides)*(p.exp+p.phase)
	return each*float64(limit)/max(log(float64(limit))-1.1, 1) + 60*p.call*float64(1+sides)
}

// terms is the cost of multiplying so many out.
func (p prices) terms(count float64, withLogs bool) float64 {
	each := 24 + p.mul + 2*p.move
	if withLogs {
		each += p.add + 2*p.move
	}
	return count * each
}

// bestBins returns the cheapest way to sum lo < n ≤ hi at so many shifts, of at most that modulus.
func (p prices) bestBins(lo, hi float64, count, length int, reach float64) bins {
	terms, shifts, orders := hi-lo, float64(count), float64(length)
	base, sum := p.terms(terms, count > 1 || length > 1), p.mul+p.add
	best := bins{nanos: base + shifts*(terms*(orders*sum-p.mul)+orders*p.call*2*math.Ceil(terms/256))}
	if count == 1 {
		return best
	}
	best.nanos += terms * (2*p.exp + shifts*p.mul)
	for level := range 8 {
		_, e := math.Frexp(2 / max(reach, 2))
		b := bins{width: math.Ldexp(1, e-1-level), moments: 1}
		for size, bits := 1.0, int((p.depth+reach*b.width+2)*math.Log2E); bits > 0; b.moments++ {
			frac, e := math.Frexp(size * reach * b.width * binReach / float64(b.moments))
			size, bits = frac, bits+e
		}
		b.first = int(log(lo+1) / (2 * b.width))
		b.count = int(log(hi)/(2*b.width)) - b.first + 1
		moments, rows := float64(b.moments), float64(b.count)
		b.nanos = base + (moments+orders)*(terms*sum+(min(rows, terms)+terms/256)*3*p.call) + orders*(moments+1)*(rows+3)*p.over(shifts) + 2*shifts*p.exp
		if b.nanos < best.nanos {
			best = b
		} else if level > 0 {
			break
		}
	}
	return best
}

// find returns the bin of n, and about the greatest number in it.
func (b bins) find(n int) (bin, end int) {
	bin = min(max(int(log(float64(n))/(2*b.width))-b.first, 0), b.count-1)
	return bin, int(exp(2 * b.width * float64(b.first+bin+1)))
}

// weighing is the cost of the weights of so many powers on one side.
func (p prices) weighing(terms float64, q query) float64 {
	orders := float64(q.length - q.from)
	return p.terms(terms, q.length > 1) + terms*orders*(float64(q.length+q.from+5)/2*p.mul+8*p.move+20)
}

// corrections is the cost of the last period in Euler–Maclaurin summation.
func (p prices) corrections(classes float64, count, length int) float64 {
	step, orders := p.ratio+p.add, float64(length)
	if p.lanes {
		step = p.mul + p.add/2
	}
	return orders * (classes*(float64(count)*step+(orders/2+8)*p.mul) + float64(count+length)*p.call)
}

// rootFormat is that of the sums which give W to 2^-bits, and rootTerms their length.
func rootFormat(modulus uint64, bits int) *vecball.Format {
	return vecball.New(bits + int(log(float64(modulus))*math.Log2E/4) + 14)
}

func rootTerms(modulus float64, f *vecball.Format) float64 {
	return math.Sqrt(modulus*(float64(f.Bits())*math.Ln2+log(modulus))/math.Pi) + 1
}

func rootNanos(modulus uint64, bits int) float64 {
	f := rootFormat(modulus, bits)
	return (rootTerms(float64(modulus), f)*3 + 400) * pricesOf(f).over(1)
}

// transformFormat is that of a transform whose Gauss sums give W to 2^-bits.
func transformFormat(modulus uint64, bits int) *vecball.Format {
	return vecball.New(bits + int(log(float64(dirichlet.Phi(modulus)))*math.Log2E) + 6)
}

// transformCost returns the time of one transform, and the time and memory of its tables.
func transformCost(orders []int, f *vecball.Format) (each, tables float64, bytes int64) {
	products, tableProducts, elements := vecball.EstimateDFT(orders)
	p := pricesOf(f)
	unit := (p.mul+2*p.add)*0.6 + p.move/4
	return products*unit + 30*p.call, tableProducts*unit + 500*p.over(1), int64(elements) * f.Bytes()
}

// rowNanos is the cost of finishing the rows of one character and point, and of their digits.
func rowNanos(r Request) float64 {
	p, orders := pricesOf(vecball.New(int(r.Bits)+20)), float64(r.Order+r.More+1)
	nanos := 200 + 12*p.mul
	if !p.lanes {
		nanos += 2000 + 4*p.mul
	}
	if nanos *= float64(r.More + 1); r.Log || r.Imprimitive {
		nanos += (orders*orders + 10) * (p.mul + p.add)
	}
	return nanos
}
