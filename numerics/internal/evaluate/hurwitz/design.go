package hurwitz

import (
	"math"
	"math/bits"

	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/parallel"
	"github.com/grh/grh/numerics/internal/sample"
)

const (
	bernoulliTerms = 24
	maxTerms       = 22       // of a Taylor series
	maxTaylorT     = 0x1p20   // with Taylor series; keeps their binomials below 2^450
	maxTable       = 40 << 23 // bytes in the tables of a tree
	mostSpare      = 1 << 14  // entries in each of those
	tierRatio      = 1.15
)

// Measured costs in nanoseconds, each for one vector.
const (
	waveNanos   = 4.6
	stepNanos   = 0.33 // one real multiple, added
	fetchNanos  = 1    // from beyond the second-level cache
	foldNanos   = 4
	directNanos = 9 // one term at sixteen ordinates, folded
	nodeNanos   = 70
	cutNanos    = 15 // to measure one power of a leaf
	scalarNanos = 24 // one coefficient of the Euler–Maclaurin series
	binNanos    = 3
	rowNanos    = 5
	tableNanos  = 30
)

// A design says which node of a tree expands each term (r+kq)^{-s}.
type design struct {
	summed int // Euler–Maclaurin gives the terms from this k on
	terms  int // of each Taylor series

	// A node expands only terms that are at least slowness times its reach.
	slowness int

	// The reach of a root, and the least of any node: powers of two, or both 0
	// to sum every class on its own.
	widest, narrowest int
}

// levels is the greatest depth of a node.
func (d design) levels() int { return bits.Len(uint(d.widest)) - bits.Len(uint(d.narrowest)) }

// chunk is how many terms are summed before they join the total. Short chunks
// keep the rounding small.
func (d design) chunk() int {
	switch {
	case d.summed > 2048:
		return 128
	case d.summed > 256:
		return 32
	}
	return 16
}

// heightClass groups heights, so that neighbouring blocks can share a table.
func heightClass(height float64) int {
	return int(math.Ceil(math.Log(max(height, 16)) / math.Log(tierRatio))) //nolint:forbidigo // picks parameters only
}

// choose returns the cheapest design for a tier, and its size.
//
//nolint:forbidigo // picks parameters only
func choose(shape family.Shape, heightClass int, tolerance float64) (best design, least size) {
	t, q := math.Pow(tierRatio, float64(heightClass)), int(shape.Modulus)
	logTolerance := math.Log(tolerance / (8 * math.Sqrt(float64(q)))) // for each class, relative to q^{-1/2}
	reach := 2 * math.Pi * math.Exp(logTolerance/(2*bernoulliTerms))
	summed := func(terms int) int { return int((t+float64(terms)+bernoulliTerms)/reach) + 2 }

	best = design{summed: summed(1), terms: 1}
	classes := float64(max(shape.Units, 2))
	least = size{kept: 1, roots: classes / 2, leaves: classes / 2, nodes: classes / 2, expanded: classes * float64(best.summed+1)}
	least.setNanos(best, shape)

	// The tails add up over every term. Rounding is about 2^-46 of the same sum, times e^ρ.
	relative := tolerance / (8 * math.Sqrt(float64(q*best.summed)) * shape.Density())
	for terms := 6; terms <= maxTerms && t <= maxTaylorT && q >= 4; terms += 2 {
		k := float64(terms)
		logFactorial, _ := math.Lgamma(k + 1)
		rho := math.Exp((math.Log(max(relative, 0x1p-50)) + logFactorial) / k) // the most that t·reach/n may be
		rho = min(rho, max(math.Log(relative*0x1p45), 0.5))
		d := design{summed: summed(terms), terms: terms, slowness: int((t+k/2)/rho) + 4}
		widest := min(q/4, d.summed*q/d.slowness)
		if widest == 0 {
			continue
		}
		d.widest = 1 << (bits.Len(uint(widest)) - 1)
		s := d.rootSize(shape)
		s.kept = keptTerms(terms, t/float64(d.slowness), tolerance/math.Sqrt(float64(q)))
		for d.narrowest = d.widest; d.narrowest > 0; d.narrowest /= 2 {
			if s.descend(d, shape); s.nanos < least.nanos && s.tableBytes(d) <= maxTable {
				best, least = d, s
			}
		}
	}
	return best, least
}

// keptTerms estimates what a cut leaves of a typical leaf, whose first term decides. Its
// t·reach/n is about 0.7ρ, and Chebyshev's truncation halves that.
func keptTerms(terms int, rho, tolerance float64) (kept float64) {
	for size := 20.0; size > tolerance && kept < float64(terms); size *= 0.35 * rho / kept {
		kept++
	}
	return kept
}

// A size estimates what a design has to do for one strip.
type size struct {
	roots, nodes, leaves float64
	expanded, direct     float64 // terms
	kept                 float64 // terms of a leaf, after its cut
	nanos                float64
}

func (d design) rootSize(shape family.Shape) size {
	roots := float64(int(shape.Modulus)/(4*d.widest) + 1)
	taken := float64(d.summed+1) - float64(d.widest*d.slowness)/float64(shape.Modulus)
	return size{roots: roots, nodes: roots, leaves: roots, expanded: 2 * roots * taken}
}

// descend extends the size of a design to its narrowest nodes, from the level above.
func (s *size) descend(d design, shape family.Shape) {
	half, fast := float64(shape.Modulus)/2, float64(d.narrowest*d.slowness) // the terms below this are direct
	if d.narrowest < d.widest {
		nodes := math.Ceil(min(half, 2*fast) / float64(2*d.narrowest))
		s.nodes, s.leaves, s.expanded = s.nodes+nodes, s.leaves+nodes/2, s.expanded+float64(d.slowness)/2
	}
	s.direct = fast * shape.Density()
	s.setNanos(d, shape)
}

func (s *size) setNanos(d design, shape family.Shape) {
	k, units := float64(d.terms), float64(shape.Units)
	tree := 2*s.expanded*(waveNanos+k*stepNanos) + s.nodes*(nodeNanos+k*(2*foldNanos+1.5*k*stepNanos))
	series := 2 * k * bernoulliTerms * (scalarNanos + 2*s.roots*stepNanos)
	leaves := units*s.kept*stepNanos + 2*s.kept*fetchNanos*min(s.leaves*float64(shape.Slabs), units/2) + s.leaves*(k-s.kept+1)*(cutNanos+2*s.kept*stepNanos)
	tables := (s.expanded + s.direct) * tableNanos / 16
	s.nanos = tree + series + leaves + s.direct*directNanos + tables
}

func (s *size) tableBytes(d design) float64 { return s.expanded*float64(32+8*d.terms) + 56*s.direct }

// Quote estimates a block of samples that ends at the given height. It fails
// if the tables would be too large.
func Quote(shape family.Shape, grid sample.Grid, height float64, samples int) (sample.Price, bool) {
	if !shape.Whole {
		return sample.Price{}, false
	}
	d, s := choose(shape, heightClass(height), grid.Tolerance)
	vectors := shape.Bins/shape.Slabs + shape.ScratchLen + int(2*s.leaves+4*s.roots)*d.terms*5/4
	if shape.Slabs > 1 {
		// The columns of the tiles also hold some characters that are not rows.
		vectors += spareLen(shape, min(shape.Bins, shape.Rows*shape.Slabs, shape.Rows*3/2*shape.Slabs/(shape.Slabs-1)), grid.Single, shape.Bins > frugalBins)
	}
	return sample.Price{
		Nanos:   float64(samples/sample.Strip) * (s.nanos + shape.TransformNanos + binNanos*float64(shape.Bins) + rowNanos*float64(shape.Rows)),
		Scratch: 128*int64(vectors) + int64(s.tableBytes(d)+min(s.tableBytes(d)/4, 96*mostSpare)+200*s.nodes) + 10*int64(shape.Bins),
	}, s.tableBytes(d) <= maxTable
}

// stripLoop cuts the strips of a block into steps of so many each. A frugal tiling
// borrows the memory of later strips, and so keeps them together.
func (e *Evaluator) stripLoop(block *sample.Block) (loop parallel.Loop, each int) {
	const stepNanos = 2e6
	_, hi := e.grid.Range(block.First, block.Last())
	price, _ := Quote(e.family.Shape, e.grid, hi, block.Len)
	strips := len(block.Radius)
	if each = int(min(stepNanos/price.Nanos, 1)*float64(strips)) + 1; e.tiling.frugal {
		each = strips
	}
	return parallel.Loop{Steps: (strips-1)/each + 1, Bytes: price.Scratch, Seconds: price.Nanos / 1e9}, each
}
