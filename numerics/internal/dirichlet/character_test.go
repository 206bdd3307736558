package dirichlet

import (
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"
)

func mustCharacter(t testing.TB, q, n uint64) Character {
	t.Helper()
	chi, err := NewCharacter(q, n)
	if err != nil {
		t.Fatal(err)
	}
	return chi
}

// bruteConductor is the least d | q with χ(n) = 1 at each unit n ≡ 1 mod d.
func bruteConductor(q uint64, exponents []int32) uint64 {
	for d := uint64(1); ; d++ {
		trivial := q%d == 0
		for n := uint64(1); trivial && n < q; n += d {
			trivial = exponents[n] <= 0
		}
		if trivial {
			return d
		}
	}
}

func TestCharactersAgainstTheDefinitions(t *testing.T) {
	for q := uint64(1); q <= 200; q++ {
		g := NewGroup(q)
		logs := map[uint64][]uint64{}
		for n := uint64(1); n < max(q, 2); n++ {
			if GCD(n, q) == 1 {
				logs[n%q] = g.Logs(n)
			}
		}
		phi := uint64(g.Order())
		for label, e := range logs {
			chi := mustCharacter(t, q, max(label, 1))
			primitive := chi.Primitive()
			got, induced := chi.Exponents(int(3*q)), primitive.Exponents(int(3*q))
			common := chi.Order()
			for n, k := range got {
				want := int32(-1)
				if x, ok := logs[uint64(n)%q]; ok {
					var sum uint64
					for i, c := range g.Components() {
						sum += e[i] * x[i] * (phi / c.Order)
					}
					want, common = int32(sum%phi*chi.Order()/phi), GCD(common, uint64(k))
				}
				if k != want || k >= 0 && induced[n] != k {
					t.Fatalf("%v at %d: exponent %d, induced %d, want %d", chi, n, k, induced[n], want)
				}
			}
			odd := got[2*q-1] != 0
			if common != 1 || odd != (chi.Parity() == 1) || chi.Conductor() != bruteConductor(q, got) ||
				!primitive.IsPrimitive() || primitive.Modulus() != chi.Conductor() {
				t.Fatalf("%+v, induced by %+v", chi, primitive)
			}
		}
	}
}

func TestSievingAgreesWithWalking(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, q := range []uint64{11, 16, 27, 101, 1 << 16, 59049, 78125, 16807, 101 * 101, 40487, 200087, 8 * 30011} {
		for range 8 {
			chi, err := NewCharacter(q, 1+random.Uint64N(q-1))
			if err != nil {
				continue
			}
			whole := chi.Exponents(int(q))
			for _, limit := range []int{0, 1, int(q / 100), int(q / 20), int(q / 3)} {
				for n, k := range chi.Exponents(limit) {
					if k != whole[n] {
						t.Fatalf("%v to %d: exponent %d at %d, want %d", chi, limit, k, n, whole[n])
					}
				}
			}
		}
	}
}

func TestAgainstPari(t *testing.T) {
	text, err := os.ReadFile("testdata/characters.tsv")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		if line[0] == '#' {
			continue
		}
		var row []int64
		for field := range strings.FieldsSeq(line) {
			v, err := strconv.ParseInt(field, 10, 64)
			if err != nil {
				t.Fatal(err)
			}
			row = append(row, v)
		}
		chi := mustCharacter(t, uint64(row[0]), uint64(row[1]))
		k := chi.Exponents(100_003)
		for i, got := range []int64{
			int64(chi.Conductor()), int64(chi.Primitive().Label()), int64(chi.Order()), int64(chi.Parity()),
			int64(k[2]), int64(k[3]), int64(k[7]), int64(k[9991]), int64(k[100_003]),
		} {
			if got != row[i+2] {
				t.Errorf("%+v: column %d is %d, want %d", chi, i+3, got, row[i+2])
			}
		}
	}
}

func TestKnownTraps(t *testing.T) {
	if g := NewGroup(40487).Components()[0].Generator; g != 10 {
		t.Errorf("the generator mod 40487 is %d, want 10", g)
	}
	if chi := mustCharacter(t, 40487, 10); chi.Exponents(10)[10] != 1 {
		t.Error("40487.10 must map its generator to exp(2πi/40486)")
	}
	if even, odd := mustCharacter(t, 12, 11), mustCharacter(t, 68, 67); even.Parity() != 0 || odd.Parity() != 1 || !even.IsReal() || !odd.IsReal() {
		t.Errorf("discriminants 12 and −68 give %+v and %+v", even, odd)
	}
	for _, c := range [][4]uint64{{6, 5, 3, 2}, {68, 33, 17, 16}, {9, 8, 3, 2}, {16, 9, 8, 5}, {7, 1, 1, 1}} {
		if got := mustCharacter(t, c[0], c[1]).Primitive(); got != mustCharacter(t, c[2], c[3]) {
			t.Errorf("%d.%d is induced by %+v", c[0], c[1], got)
		}
	}
}

func TestBadLabels(t *testing.T) {
	for _, c := range [][2]uint64{{0, 1}, {1, 0}, {1, 2}, {5, 0}, {5, 5}, {5, 6}, {6, 3}, {MaxModulus + 1, 1}} {
		if _, err := NewCharacter(c[0], c[1]); err == nil {
			t.Errorf("%d.%d was accepted", c[0], c[1])
		}
	}
}

// BenchmarkExponents takes the worst case: (q−1)/2 is prime.
func BenchmarkExponents(b *testing.B) {
	chi := mustCharacter(b, 999_999_503, 5)
	for b.Loop() {
		chi.Exponents(1_000_000)
	}
}
