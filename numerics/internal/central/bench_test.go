//go:build unix

package central

import (
	"fmt"
	"math/rand/v2"
	"syscall"
	"testing"

	"github.com/grh/grh/numerics/internal/dirichlet"
)

func cpuNanos(b *testing.B) float64 {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return float64(usage.Utime.Nano() + usage.Stime.Nano())
}

// BenchmarkLeast takes 100 moduli at random from each range.
func BenchmarkLeast(b *testing.B) {
	for _, span := range [][2]uint64{{3, 2000}, {3, 200_000}, {3, 2_000_000}, {1_000_000, 1_000_200}, {19_000_000, 20_000_000}} {
		b.Run(fmt.Sprintf("%d..%d", span[0], span[1]), func(b *testing.B) {
			random := rand.New(rand.NewPCG(1, 2))
			var moduli []uint64
			var characters, predicted float64
			for len(moduli) < 100 {
				if q := span[0] + random.Uint64N(span[1]-span[0]+1); q%4 != 2 {
					nanos, _ := EstimateLeast(q)
					moduli, characters, predicted = append(moduli, q), characters+float64(dirichlet.CountPrimitive(q)), predicted+nanos
				}
			}
			start := cpuNanos(b)
			for b.Loop() {
				for _, q := range moduli {
					if _, err := Least(b.Context(), q); err != nil {
						b.Fatal(err)
					}
				}
			}
			nanos := (cpuNanos(b) - start) / float64(b.N)
			b.ReportMetric(characters/nanos*1e9, "characters/CPU-s")
			b.ReportMetric(nanos/predicted, "CPU/estimate")
		})
	}
}
