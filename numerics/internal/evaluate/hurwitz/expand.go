package hurwitz

import (
	"context"
	"math"
	"math/bits"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/sample"
)

// seriesLen counts the powers of y = q/n in the Euler–Maclaurin series: −1, 0
// and the odd ones.
const seriesLen = bernoulliTerms + 2

// An expansion gives each leaf of a tree two polynomials in x = (r − centre)/reach:
// the inputs of the transform at r and at q − r, without the leaf's direct terms.
// Coefficients run from the highest power down, which keeps the largest out of
// long chains of additions.
type expansion struct {
	*tree
	polynomials []kernel.Vec // by leaf, then side
	spans       []leafSpan   // by leaf
	ancestors   []kernel.Vec // by depth, then side

	cuts    []cut
	allowed float64 // what a cut may cost each input
	lost    float64 // what the cuts have cost all of them together

	// The terms of the nodes, in the order of [tree.eachTerm], each with its powers of ±reach/n.
	waves  []kernel.Wave
	powers []float64

	yUnit   float64   // a power of two near y, which keeps the series from overflowing
	yPowers []float64 // of y/yUnit; by root, then side

	// These are by half of the strip, then side. Tails are by root in between.
	own, binomials, tails []kernel.Vec

	series, work []kernel.Vec
	places       [][2]int32
	shifts       [2][]float64 // to the left child, and to the right one
}

// eachTerm visits the n of every node and side, with its place in a chunk. In
// a root, the n at which the Euler–Maclaurin series starts comes first.
func (t *tree) eachTerm(visit func(n, place int, step float64)) {
	for _, node := range t.nodes {
		for side, step := range [...]int{node.reach, -node.reach} {
			class := t.class(node.centre, side)
			if node.depth == 0 {
				visit(class+t.summed*t.q, 0, float64(step))
			}
			for k := node.from[side]; k < node.to[side]; k++ {
				visit(class+k*t.q, (k-node.from[side])%t.chunk(), float64(step))
			}
		}
	}
}

// termCount is the number of visits that eachTerm makes.
func (t *tree) termCount() int {
	count := 2 * len(t.roots)
	for _, n := range t.nodes {
		count += n.to[0] - n.from[0] + n.to[1] - n.from[1]
	}
	return count
}

// tabulate appends the tables of an expansion.
func (t *tree) tabulate(cache *sample.Cache) {
	t.eachTerm(func(n, place int, step float64) {
		cache.Waves = append(cache.Waves, sample.Wave(uint64(n), 1, place))
		var powers [maxTerms]float64
		for i, power, ratio := t.terms-1, 1.0, step/float64(n); i >= 0; i, power = i-1, power*ratio {
			powers[i] = power
		}
		cache.Reals = append(cache.Reals, powers[:t.terms]...)
	})
}

func newExpansion(t *tree, waves []kernel.Wave, powers []float64, tolerance float64, scratch *sample.Scratch) *expansion {
	k, points := t.terms, 2*len(t.roots)
	e := &expansion{
		tree: t, waves: waves, powers: powers,
		polynomials: scratch.Vecs(2 * k * len(t.leaves)), ancestors: scratch.Vecs(2 * k * (t.levels() + 1)),
		spans: make([]leafSpan, len(t.leaves)), cuts: newCuts(k, t.mostDirect(t.q)), allowed: tolerance / float64(t.q),
		yUnit: math.Ldexp(1, -bits.Len(uint(t.summed))), yPowers: scratch.Floats(points * seriesLen),
		own: scratch.Vecs(4 * k), binomials: scratch.Vecs(4 * k), tails: scratch.Vecs(2 * points * k),
		series: scratch.Vecs(seriesLen), work: scratch.Vecs(t.chunk()),
		shifts: [2][]float64{shiftMatrix(k, -1), shiftMatrix(k, 1)},
	}
	for point := range points {
		n := float64(t.class(t.roots[point/2].centre, point%2)+t.summed*t.q) * e.yUnit
		row, y := e.yPowers[point*seriesLen:][:seriesLen], float64(t.q)/n
		row[0], row[1], row[2] = n/float64(t.q), 1, y
		for p := 3; p < seriesLen; p++ {
			row[p] = row[p-1] * y * y
		}
	}
	for i := range k {
		e.places = append(e.places, [2]int32{int32(i), int32(k + i)})
	}
	return e
}

// shiftMatrix takes the coefficients of p(x) to those of p((x + sign)/2). Its
// entries are exact: a binomial coefficient over a power of two.
func shiftMatrix(terms int, sign float64) []float64 {
	matrix := make([]float64, terms*terms)
	var power [maxTerms + 1]float64 // of (x + sign)/2, from its constant term up
	power[0] = 1
	for j := range terms {
		for i := range j + 1 {
			matrix[(terms-1-i)*terms+terms-1-j] = power[i]
		}
		for i := j + 1; i > 0; i-- {
			power[i] = (power[i-1] + sign*power[i]) / 2
		}
		power[0] *= sign / 2
	}
	return matrix
}

// expand sets the polynomials of every leaf.
func (e *expansion) expand(ctx context.Context, s *strip) error {
	k, points := e.terms, 2*len(e.roots)
	for half := range s.t {
		e.setBinomials(e.binomials[2*half*k:][:2*k], &s.t[half])
		for j := range k {
			e.setSeries(j, &s.t[half])
			kernel.MatMul(kernel.Floats(e.tails[half*points*k+k-1-j:]), sample.Strip*k, e.yPowers, seriesLen, 1, e.series, points)
		}
	}
	var (
		leaves, stored, roots, used int
		centres                     [bits.UintSize]int // of the ancestors
	)
	e.lost = 0
	for i := range e.nodes {
		n := &e.nodes[i]
		dst := e.ancestors[2*k*n.depth:][:2*k]
		centres[n.depth] = n.centre
		shift := kernel.MatMul
		if n.depth == 0 || n.from != n.to {
			used += e.sumTerms(n, roots, used, s)
			kernel.Mul(e.own, e.own, e.binomials)
			kernel.Fold(dst, e.places, e.own, e.own[k:], e.own[2*k:], e.own[3*k:], &s.mix)
			shift = kernel.MatMulAdd
		}
		if n.depth > 0 {
			e.shiftToChild(dst, n.depth, n.centre > centres[n.depth-1], shift)
		} else if roots++; ctx.Err() != nil {
			return ctx.Err()
		}
		if n.isLeaf {
			kept, lost := shorten(e.polynomials[stored:], dst, e.cuts, e.allowed)
			e.lost = ball.AddUp(e.lost, ball.MulUp(lost, float64(2*max(2*n.reach, 1))))
			e.spans[leaves] = newLeafSpan(n, stored, kept)
			leaves, stored = leaves+1, stored+2*kept
		}
	}
	return nil
}

// A product is kernel.MatMul or kernel.MatMulAdd.
type product = func(c []float64, ldc int, a []float64, rowStep, colStep int, b []kernel.Vec, rows int)

// shiftToChild takes the polynomials of a node's parent to the node.
func (e *expansion) shiftToChild(dst []kernel.Vec, depth int, isRight bool, shift product) {
	const rowsAtOnce = 6 // rows of the triangular matrix that are multiplied together
	k := e.terms
	matrix, parent := e.shifts[0], e.ancestors[2*k*(depth-1):]
	if isRight {
		matrix = e.shifts[1]
	}
	for side := 0; side < 2*k; side += k {
		for first := 0; first < k; first += rowsAtOnce {
			end := min(first+rowsAtOnce, k)
			shift(kernel.Floats(dst[side+first:]), sample.Strip, matrix[first*k:], k, 1, parent[side:][:end], end-first)
		}
	}
}

// sumTerms sets own to Σ n^{−s}·(±reach/n)^j over the terms of a node, which
// start at first in the tables. It returns their number.
func (e *expansion) sumTerms(n *node, root, first int, s *strip) int {
	k, next := e.terms, first
	for side := range n.from {
		own := [2][]kernel.Vec{e.own[side*k:][:k], e.own[(2+side)*k:][:k]}
		multiply, end := kernel.MatMulAdd, next+n.to[side]-n.from[side]
		switch {
		case n.depth == 0:
			for half, dst := range own {
				e.setTail(dst, e.tails[(2*(half*len(e.roots)+root)+side)*k:], next, &s.t[half])
			}
			next, end = next+1, end+1
		case next == end:
			clear(own[0])
			clear(own[1])
		default:
			multiply = kernel.MatMul
		}
		for ; next < end; multiply = kernel.MatMulAdd {
			work := e.work[:min(len(e.work), end-next)]
			for half, dst := range own {
				clear(work)
				kernel.AddWaves(work, e.waves[next:][:len(work)], &s.t[half])
				multiply(kernel.Floats(dst), sample.Strip, e.powers[next*k:], 1, k, work, k)
			}
			next += len(work)
		}
	}
	return next - first
}

// setTail multiplies the brackets of the Euler–Maclaurin formula by one term of the tables.
func (e *expansion) setTail(dst, brackets []kernel.Vec, term int, t *[kernel.Lanes]float64) {
	var (
		order  [maxTerms]int32
		powers [maxTerms]complex128
	)
	for i := range dst {
		order[i], powers[i] = int32(i), complex(e.powers[term*e.terms+i], 0)
	}
	e.work[0] = kernel.Vec{}
	kernel.AddWaves(e.work, e.waves[term:][:1], t)
	kernel.GatherMul(dst, 1, brackets, order[:len(dst)], powers[:len(dst)], &e.work[0])
}

// setBinomials sets binomial(−s, j), once for each side.
func (e *expansion) setBinomials(dst []kernel.Vec, t *[kernel.Lanes]float64) {
	for lane, height := range t {
		b := complex(1, 0)
		for j := range e.terms {
			v := &dst[e.terms-1-j]
			v.Re[lane], v.Im[lane] = real(b), imag(b)
			b *= complex(float64(j)+0.5, height)
			b = complex(real(b)/float64(-j-1), imag(b)/float64(-j-1))
		}
	}
	copy(dst[e.terms:], dst)
}

// setSeries sets the Euler–Maclaurin coefficients at z = s+j, for powers of
// y/yUnit. For powers of y they are 1/(z−1), 1/2 and B_2p/(2p)! · z(z+1)…(z+2p−2).
func (e *expansion) setSeries(j int, t *[kernel.Lanes]float64) {
	sigma, unit := float64(j)+0.5, e.yUnit
	var rising [kernel.Lanes]complex128
	for lane, height := range t {
		square := ((sigma-1)*(sigma-1) + height*height) * unit
		e.series[0].Re[lane], e.series[0].Im[lane] = (sigma-1)/square, -height/square
		e.series[1].Re[lane], e.series[1].Im[lane] = 0.5, 0
		rising[lane] = complex(sigma*unit, height*unit)
	}
	for p := 1; p <= bernoulliTerms; p++ {
		b, next, dst := ball.BernoulliRatio(p).Mid, (sigma+float64(2*p-1))*unit, &e.series[p+1]
		for lane, height := range t {
			dst.Re[lane], dst.Im[lane] = b*real(rising[lane]), b*imag(rising[lane])
			rising[lane] *= complex(next, height*unit) * complex(next+unit, height*unit)
		}
	}
}
