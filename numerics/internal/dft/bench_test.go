package dft

import (
	"fmt"
	"testing"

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
