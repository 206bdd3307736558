package dirichlet

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
)

func TestFactorGivesAscendingPrimes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	cases := []uint64{1, 2, 31607 * 31607, 31627 * 31627, 1_000_003 * 999_983, 1 << 40}
	for range 2000 {
		cases = append(cases, 1+random.Uint64N(MaxModulus))
	}
	for _, n := range cases {
		product, last := uint64(1), uint64(1)
		for _, f := range Factor(n) {
			if f.Prime <= last || f.Exponent < 1 || !new(big.Int).SetUint64(f.Prime).ProbablyPrime(0) {
				t.Fatalf("Factor(%d) = %v", n, Factor(n))
			}
			product, last = product*f.Value(), f.Prime
		}
		if product != n {
			t.Fatalf("Factor(%d) = %v", n, Factor(n))
		}
	}
}

func TestPublishedTotals(t *testing.T) {
	total := 0
	for q := uint64(2); q <= 2_000_000; q++ {
		total += CountPrimitive(q)
		if q == 400_000 && total != 29_565_923_837 {
			t.Errorf("%d primitive characters up to 400,000", total)
		}
	}
	if total != 739_151_526_102 {
		t.Errorf("%d primitive characters up to 2,000,000", total)
	}
}

func TestMultiplierAtTheEdges(t *testing.T) {
	for _, m := range []uint64{1, 2, 3, 999_999_937, MaxModulus} {
		edges := []uint64{0, 1 % m, m / 2, m / 3, m - 1}
		for _, a := range edges {
			for _, b := range edges {
				if got := newMultiplier(a, m).times(uint32(b)); uint64(got) != a*b%m {
					t.Errorf("%d·%d mod %d = %d", a, b, m, got)
				}
			}
		}
	}
}

func TestTablesAgreeWithCharacters(t *testing.T) {
	last := uint64(300)
	if os.Getenv("GRH_LONG_TESTS") != "" {
		last = 1500
	}
	for q := uint64(1); q <= last; q++ {
		g := NewGroup(q)
		axes, strides := rowMajor(g)
		positions, kinds, inverses := g.Positions(axes), g.Kinds(), g.Inverses()
		units, primitives := 0, 0
		for n := range max(q, 2) {
			chi, err := NewCharacter(q, n)
			position, kind, inverse := -1, Imprimitive, uint64(0)
			if err == nil {
				units++
				logs := g.Logs(n)
				if g.Unit(logs) != n {
					t.Fatalf("%d mod %d has logarithms %v", n, q, logs)
				}
				position, inverse = 0, chi.Conjugate().Label()
				for i, x := range logs {
					position += int(x) * strides[i]
				}
				if chi.IsPrimitive() {
					primitives++
					kind = Even + Kind(chi.Parity())
				}
			}
			if int(positions[n]) != position || kinds[n] != kind || uint64(inverses[n]) != inverse {
				t.Fatalf("%d.%d: tables give %d, %d, %d; want %d, %d, %d", q, n, positions[n], kinds[n], inverses[n], position, kind, inverse)
			}
		}
		if units != g.Order() || units != Phi(q) || primitives != g.Primitives() {
			t.Fatalf("modulus %d has %d units and %d primitive characters", q, units, primitives)
		}
	}
}

func rowMajor(g *Group) (axes [][]int32, strides []int) {
	stride := 1
	for _, order := range g.Orders() {
		axis := make([]int32, order)
		for x := range axis {
			axis[x] = int32(x * stride)
		}
		axes, strides = append(axes, axis), append(strides, stride)
		stride *= order
	}
	return axes, strides
}

func BenchmarkFactor(b *testing.B) {
	for b.Loop() {
		Factor(19_999_999)
	}
}

func BenchmarkPositions(b *testing.B) {
	g := NewGroup(399_989)
	axes, _ := rowMajor(g)
	for b.Loop() {
		g.Positions(axes)
	}
}

func TestAGroupNeedsAModulusInRange(t *testing.T) {
	for _, q := range []uint64{0, MaxModulus + 1} {
		func() {
			defer func() {
				if refusal := fmt.Sprint(recover()); !strings.Contains(refusal, "out of range") {
					t.Errorf("modulus %d: %s", q, refusal)
				}
			}()
			NewGroup(q)
		}()
	}
}
