package hurwitz

import (
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/arith/pagetest"
	"github.com/grh/grh/numerics/internal/evaluate/sampletest"
	"github.com/grh/grh/numerics/internal/sample"
)

// pageCut returns x^n without its Chebyshev terms from number kept on, lowest power first,
// and the sum of their coefficients. It takes them off one at a time, in rationals.
func pageCut(n, kept int) (rest []big.Rat, gone *big.Rat) {
	chebyshev := [][]int64{{1}, {0, 1}}
	for k := 2; k <= n; k++ {
		next := make([]int64, k+1)
		for j, c := range chebyshev[k-1] {
			next[j+1] = 2 * c
		}
		for j, c := range chebyshev[k-2] {
			next[j] -= c
		}
		chebyshev = append(chebyshev, next)
	}
	rest, gone = make([]big.Rat, n+1), new(big.Rat)
	rest[n].SetInt64(1)
	for k := n; k >= kept; k-- {
		share := new(big.Rat).Quo(&rest[k], big.NewRat(chebyshev[k][k], 1))
		gone.Add(gone, new(big.Rat).Abs(share))
		for j, c := range chebyshev[k] {
			rest[j].Sub(&rest[j], new(big.Rat).Mul(share, big.NewRat(c, 1)))
		}
	}
	return rest[:kept], gone
}

func TestCutsFollowThePage(t *testing.T) {
	for _, terms := range []int{2, 7, maxTerms} {
		for kept, c := range newCuts(terms, 30)[:terms] {
			for i, loss := range c.loss {
				rest, gone := pageCut(terms-1-i, kept)
				size := 0.0
				for j := range rest {
					want, exact := rest[j].Float64()
					if size += math.Abs(want); !exact || c.matrix[(kept-1-j)*len(c.loss)+i] != want {
						t.Fatalf("%d of %d terms: the entry for powers %d and %d is not %v", kept, terms, terms-1-i, j, &rest[j])
					}
				}
				if want, _ := gone.Float64(); !(math.Abs((loss-want)/size/pagetest.Roundings(terms+31)-1) < 0.2 || size < 1 && loss >= want && loss < want+1e-14) {
					t.Errorf("%d of %d terms: power %d loses %v, and %v before rounding", kept, terms, terms-1-i, loss, want)
				}
			}
		}
	}
}

// With equal parts and signs, the error at x = 1 reaches its bound.
func TestShortenReachesItsBound(t *testing.T) {
	const terms = 14
	random, cuts := rand.New(rand.NewPCG(1, 2)), newCuts(terms, 0)
	for range 50 {
		both, dst := kernel.AllocVecs(2*terms), kernel.AllocVecs(2*terms)
		side, lane, allowed, want := random.IntN(2), random.IntN(kernel.Lanes), math.Pow(10, -1-6*random.Float64()), 0.0
		for i := range terms {
			c := math.Pow(0.3, float64(terms-1-i))
			both[side*terms+i].Re[lane], both[side*terms+i].Im[lane], want = c, -c, want+c
		}
		kept, lost := shorten(dst, both, cuts, allowed)
		var got complex128
		for _, c := range dst[side*kept:][:kept] {
			got += complex(c.Re[lane], c.Im[lane])
		}
		if err := math.Hypot(real(got)-want, imag(got)+want); kept == terms || err > lost+1e-15 || err < 0.999*lost || lost > 1.001*allowed || lost < allowed/10 {
			t.Errorf("%d terms are off by %g, with a bound of %g, and %g allowed", kept, err, lost, allowed)
		}
	}
}

func TestShortenKeepsWhatIsNoNumber(t *testing.T) {
	for _, bad := range []float64{math.NaN(), math.Inf(1)} {
		both := kernel.AllocVecs(8)
		both[4].Im[3] = bad
		if kept, _ := shorten(kernel.AllocVecs(8), both, newCuts(4, 0), 1); kept != 4 {
			t.Errorf("%d terms are left beside %v", kept, bad)
		}
	}
}

// The design is good and the tolerance poor, so that the cuts dominate.
func TestCutsAreInTheRadius(t *testing.T) {
	f := sampletest.Family(t, 1009, 0)
	grid := sampletest.Grid(f, 40, 0.25, 1e-3)
	block := sampletest.Block(f, grid, 40, sample.Strip)
	if err := New(f, grid).fill(t.Context(), block, new(sample.Scratch), design{70, 22, 34, 128, 4}, 1); err != nil {
		t.Fatal(err)
	}
	if err, radius := sampletest.Check(t, f, grid, block, 6); err < 1e-6 || radius > 2*grid.Tolerance {
		t.Errorf("the cuts should dominate: error %.3g, radius %.3g", err, radius)
	}
}

// pageCuts returns the sum over the leaves of a strip of what their cuts cost.
func pageCuts(t *testing.T, e *Evaluator, d design, first int64) (sum float64) {
	t.Helper()
	scratch, tree := new(sample.Scratch), newTree(d, e.family.Modulus)
	waves, _ := e.tables(tree, 1, &scratch.Cache)
	uncut := newExpansion(tree, waves, scratch.Cache.Reals, -1, scratch)
	cuts := newCuts(d.terms, 2*min(d.widest, 1)*(d.narrowest*d.slowness/tree.q+1))
	if !reflect.DeepEqual(cuts, uncut.cuts) {
		t.Errorf("the cuts of %+v are for other direct terms", d)
	}
	if err := uncut.expand(t.Context(), e.newStrip(first)); err != nil {
		t.Fatal(err)
	}
	for i, leaf := range tree.leaves {
		both := uncut.polynomials[2*i*d.terms:][:2*d.terms]
		_, lost := shorten(kernel.AllocVecs(len(both)), both, cuts, e.grid.Tolerance/float64(tree.q))
		sum += 2 * float64(leaf.end()-(leaf.centre-leaf.reach)) * lost
	}
	return sum
}

func TestACutAllowsForEveryRounding(t *testing.T) {
	for kept, c := range newCuts(maxTerms, 2)[:maxTerms] {
		for i, loss := range c.loss {
			rest, want := pageCut(maxTerms-1-i, kept)
			for j := range rest {
				want.Add(want, new(big.Rat).Mul(new(big.Rat).Abs(&rest[j]), big.NewRat(maxTerms+1+2, 1<<53)))
			}
			if new(big.Rat).SetFloat64(loss).Cmp(want) < 0 {
				t.Errorf("%d terms: power %d loses %v, not %v", kept, maxTerms-1-i, want.FloatString(20), loss)
			}
		}
	}
}
