package dft

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/grh/grh/numerics/internal/kernel"
)

// Unit groups of the moduli 2, 3, 5, 101, 1009, 10007, 65537, 100003, 200087,
// 360360, 399989 and 3999971, and two smooth lengths.
var benchmarkOrders = [][]int{
	{}, {2}, {4}, {100}, {1008}, {10006}, {65536}, {100002}, {200086},
	{2, 2, 6, 4, 6, 10, 12}, {399988}, {3999970}, {4096}, {403200},
}

// The data stay zero, which keeps repeated transforms finite and takes the same time.
func BenchmarkTransform(b *testing.B) {
	for _, orders := range benchmarkOrders {
		b.Run(fmt.Sprint(orders), func(b *testing.B) {
			p := NewPlan(orders)
			data, scratch := kernel.AllocVecs(p.Len()), kernel.AllocVecs(p.ScratchLen())
			p.Transform(data, scratch)
			for b.Loop() {
				p.Transform(data, scratch)
			}
			each := float64(b.Elapsed().Nanoseconds()) / float64(b.N)
			estimate, _, _ := Estimate(orders)
			b.ReportMetric(each/float64(p.Len()*kernel.Lanes), "ns/point")
			b.ReportMetric(each/estimate, "time/estimate")
		})
	}
}

func BenchmarkNewPlan(b *testing.B) {
	for _, orders := range benchmarkOrders {
		b.Run(fmt.Sprint(orders), func(b *testing.B) {
			for b.Loop() {
				NewPlan(orders)
			}
		})
	}
}

func BenchmarkEstimate(b *testing.B) {
	for i := 0; b.Loop(); i++ {
		Estimate([]int{2 + 2*(i*7919%200000)})
	}
}

func BenchmarkRoots(b *testing.B) {
	roots := make([]complex128, 10007)
	for b.Loop() {
		Roots(roots, len(roots))
	}
}

// unitGroup returns the orders of the cyclic factors of the units mod q.
func unitGroup(q int) []int {
	var orders []int
	for _, f := range factor(q) {
		order := f.prime - 1
		for range f.exponent - 1 {
			order *= f.prime
		}
		if f.prime == 2 && f.exponent > 2 {
			orders, order = append(orders, 2), order/2
		}
		orders = append(orders, order)
	}
	return orders
}

// sampleGroups returns the unit groups of a seeded uniform sample of moduli.
func sampleGroups(count, limit int) [][]int {
	random := rand.New(rand.NewPCG(4, 5))
	var groups [][]int
	for len(groups) < count {
		if q := 3 + random.IntN(limit-2); q%4 != 2 {
			groups = append(groups, unitGroup(q))
		}
	}
	return groups
}

// fastest returns the least time of a few transforms, which other load disturbs least.
func fastest(p *Plan, data, scratch []kernel.Vec) float64 {
	rounds, least := 1+20000/p.Len(), math.Inf(1)
	for range 5 {
		start := time.Now()
		for range rounds {
			p.Transform(data, scratch)
		}
		least = min(least, float64(time.Since(start).Nanoseconds())/float64(rounds))
	}
	return least
}

// BenchmarkSample times the unit groups of random moduli, and reports how often
// Estimate is within 20%.
func BenchmarkSample(b *testing.B) {
	for _, limit := range []int{1000, 20000, 400000} {
		b.Run(fmt.Sprint("q<=", limit), func(b *testing.B) {
			data, scratch := kernel.AllocVecs(limit), kernel.AllocVecs(2*limit)
			var nanos, points, near, plans float64
			for b.Loop() {
				for _, orders := range sampleGroups(100, limit) {
					p := NewPlan(orders)
					each := fastest(p, data, scratch)
					if estimate, _, _ := Estimate(orders); math.Abs(estimate/each-1) <= 0.2 {
						near++
					}
					nanos, points, plans = nanos+each, points+float64(p.Len()*kernel.Lanes), plans+1
				}
			}
			b.ReportMetric(nanos/points, "ns/point")
			b.ReportMetric(100*near/plans, "%estimated")
		})
	}
}
