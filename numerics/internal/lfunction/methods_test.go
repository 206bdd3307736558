package lfunction

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"syscall"
	"testing"

	"github.com/grh/grh/numerics/internal/dirichlet"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func number(text string) *big.Rat {
	x, ok := new(big.Rat).SetString(text)
	if !ok {
		panic(text)
	}
	return x
}

func point(sigma, t string) Point { return Point{number(sigma), number(t)} }

func character(modulus, label uint64) dirichlet.Character {
	return must(dirichlet.NewCharacter(modulus, label))
}

func randomCharacter(random *rand.Rand, limit uint64) dirichlet.Character {
	for {
		q := 1 + random.Uint64N(limit)
		if chi, err := dirichlet.NewCharacter(q, 1+random.Uint64N(q)); err == nil && chi.IsPrimitive() {
			return chi
		}
	}
}

// A problem is the jet of one character.
type problem struct {
	chi dirichlet.Character
	query
}

func newProblem(modulus, label uint64, sigma, t string, order int) problem {
	chi := character(modulus, label)
	return problem{chi, query{Progression: only(point(sigma, t)), modulus: int(modulus), parity: chi.Parity(), length: order + 1}}
}

func (p problem) along(sigma, t string, count int) problem {
	p.Step, p.Count = point(sigma, t), count
	return p
}

func (p problem) String() string {
	return fmt.Sprintf("%d.%d at %v + k·(%v), k < %d, length %d", p.modulus, p.chi.Label(), p.First, p.Step, p.Count, p.length)
}

func (p problem) sketch(bits uint) sketch {
	return Request{Modulus: p.chi.Modulus(), Bits: bits}.sketch(p.query, 0)
}

func (p problem) by(ctx context.Context, d design) jet {
	c := calculation{p.query, d, true}
	return must(c.jet(ctx, d.method.prepare(c), New(p.chi, 0)))
}

// lacking returns the bits by which the highest derivative is too wide.
func lacking(a jet, bits uint) int {
	return a[len(a)-1].RadiusExponent() + int(logFactorial(float64(len(a)-1))*math.Log2E) + int(bits)
}

func TestEachMethodHoldsTheOracle(t *testing.T) {
	random := rand.New(rand.NewPCG(24, 3))
	problems := []problem{
		newProblem(4, 3, "2", "0", 1), newProblem(8, 5, "-4", "0", 1), newProblem(5, 2, "-3", "0", 0), // poles of Γ
		newProblem(7, 2, "0.9999", "0.00001", 3), newProblem(1, 1, "-60", "7", 1), newProblem(3, 2, "100", "-40", 10),
		newProblem(1, 1, "-20", "900", 1), newProblem(3, 2, "-9", "0.5", 0), newProblem(4, 3, "-8", "0", 1), newProblem(4, 3, "-11", "0", 0),
		newProblem(1, 1, "50", "9", 50), newProblem(1, 1, "0.7", "-0.4", 12).along("0", "0.02", 41), newProblem(5, 2, "-9", "3", 15).along("0.02", "0", 60),
		newProblem(4, 3, "0.805", "0", 20).along("0.01", "0", 40), newProblem(3, 2, "0.5", "300", 14).along("0", "0.01", 100), newProblem(1, 1, "1/2", "-700", 0), newProblem(1, 1, "0.3", "-3", 2).along("0", "0.25", 40),
		newProblem(3, 2, "1/2", "400", 0).along("0", "0.01", 300), newProblem(1, 1, "-1", "-800", 2).along("0.1", "0", 30),
		newProblem(5, 2, "12", "5", 1).along("0", "0.1", 100), newProblem(3, 2, "-30", "5", 2).along("0.01", "0.1", 50),
	}
	for i := range 16 {
		chi, height := randomCharacter(random, 12), 30*random.Float64()
		if i%4 == 0 {
			chi, height = randomCharacter(random, 4), 300+600*random.Float64()
		}
		sigma, ordinate := fmt.Sprintf("%.3f", 3*random.NormFloat64()), fmt.Sprintf("%.4f", height*float64(1-i&2))
		problems = append(problems, newProblem(chi.Modulus(), chi.Label(), sigma, ordinate, random.IntN(4)))
	}
	used := map[string]int{}
	for _, p := range problems {
		bits, k := 20+random.UintN(100), (p.Count-1)*random.IntN(2)
		want := oracle(p.chi, p.At(k), p.length, bits+40)
		for i, d := range p.sketch(bits).designs() {
			if d.nanos > 5e7 {
				continue
			}
			used[fmt.Sprint(i, d.format.InLanes())]++
			got := p.by(t.Context(), d)
			for j := range got {
				if !got[j].Big(k).Overlaps(want[j]) || lacking(got, bits) > 8 {
					t.Errorf("%v by %T%v at %d bits: coefficient %d is %v, want %v; %d bits lack", p, d.method, d.method, bits, j, got[j].Ball(k), want[j].Ball(), lacking(got, bits))
					break
				}
			}
		}
	}
	if len(used) < 13 || used["6 false"] < 3 {
		t.Errorf("the methods in the two kinds of format were used %v times", used)
	}
}

// Long mantissas take Γ from whole numbers, logarithms from their neighbours, and fewer bits for tiny terms.
func TestMethodsOverlapAtManyDigits(t *testing.T) {
	for _, p := range []problem{newProblem(5, 2, "-60.3", "2.25", 2), newProblem(4, 3, "1/3", "-1/7", 1), newProblem(3, 2, "2", "0", 1), newProblem(1, 1, "-3", "0", 0)} {
		var first jet
		used := 0
		for _, d := range p.sketch(900).designs() {
			if d.nanos > 2e8 {
				continue
			}
			got := p.by(t.Context(), d)
			if used++; first == nil {
				first = got
			}
			for k := range got {
				if !got[k].Big(0).Overlaps(first[k].Big(0)) || lacking(got, 900) > 8 {
					t.Errorf("%v by %T%v: coefficient %d is %v, not %v; %d bits lack", p, d.method, d.method, k, got[k].Ball(0), first[k].Ball(0), lacking(got, 900))
				}
			}
		}
		if used < 2 {
			t.Errorf("%v had %d methods", p, used)
		}
	}
}

// High up, a quotient of Γ's jets would lose bits with every coefficient.
func TestLongJetsKeepTheirAccuracy(t *testing.T) {
	for _, p := range []problem{
		newProblem(119, 13, "0.5", "-191802.341", 46), newProblem(1, 1, "-40.5", "3", 30), newProblem(1, 1, "0.5", "5605042.218", 20).along("0", "0.01", 75),
	} {
		if d := p.sketch(40).choose(); lacking(p.by(t.Context(), d), 40) > 0 {
			t.Errorf("%v by %T lacks %d bits", p, d.method, lacking(p.by(t.Context(), d), 40))
		}
	}
}

func cpuNanos() float64 {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only for bad arguments
	return float64(usage.Utime.Nano() + usage.Stime.Nano())
}

// BenchmarkMethods reports each method's time over its estimate, and the bits by which it is too wide.
func BenchmarkMethods(b *testing.B) {
	for _, c := range []struct {
		problem
		bits uint
	}{
		{newProblem(1, 1, "0.4", "453", 0), 30}, {newProblem(1, 1, "0.7", "1e5", 3), 110}, {newProblem(1, 1, "0.7", "1e12", 0), 30},
		{newProblem(1, 1, "1/2", "1e11", 0), 110}, {newProblem(101, 2, "0.3", "1e6", 1), 70}, {newProblem(1009, 11, "1", "0", 1), 110},
		{newProblem(10000019, 2, "0.75", "10", 0), 30}, {newProblem(1000003, 2, "1/2", "150", 0), 110}, {newProblem(1000003, 2, "1/2", "150", 0), 50},
		{newProblem(101, 2, "1", "0", 0), 3330}, {newProblem(4, 3, "0.7", "3", 0), 3330}, {newProblem(1, 1, "-85.6", "27019", 0), 30},
		{newProblem(19, 10, "0.3", "30", 20), 300},
		{newProblem(100003, 2, "1/2", "0", 0).along("0", "0.01", 1001), 30}, {newProblem(1, 1, "1/2", "1e10", 0).along("0", "0.01", 300), 30},
		{newProblem(5, 2, "1/2", "5000", 0).along("0", "0.01", 1000), 30}, {newProblem(5, 2, "0.3", "5000", 2).along("0", "0.01", 300), 110},
	} {
		for _, d := range c.sketch(c.bits).designs() {
			if d.nanos < 1e9 && d.nanos < 20*c.sketch(c.bits).choose().nanos {
				b.Run(fmt.Sprintf("%d,%v,%d,%d,%d/%T,%d,%d", c.modulus, c.First, c.Count, c.length, c.bits, d.method, d.format.Bits(), d.phase.Bits()), func(b *testing.B) {
					var got jet
					start := cpuNanos()
					for b.Loop() {
						got = c.by(b.Context(), d)
					}
					b.ReportMetric((cpuNanos()-start)/float64(b.N)/d.nanos, "estimates")
					b.ReportMetric(d.nanos/1e6, "estimated-ms")
					b.ReportMetric(float64(lacking(got, c.bits)), "lacking")
				})
			}
		}
	}
}
