package dft

import "testing"

func TestRoots(t *testing.T) {
	for _, n := range []int{1, 2, 3, 4, 7, 8, 100, 1024, 9973, 200086} {
		exact := exactRoots(n)
		for k := range n + 5 {
			if d := exact[k%n].distance(Root(uint64(k), uint64(n))); !(d <= directRootError) {
				t.Fatalf("Root(%d, %d) is off by %g", k, n, d)
			}
		}
		for _, length := range []int{0, n / 3, n, 2*n + 1} {
			roots := make([]complex128, length)
			Roots(roots, n)
			for k, z := range roots {
				if d := exact[k%n].distance(z); !(d <= RootError) {
					t.Fatalf("Roots: %d/%d is off by %g", k, n, d)
				}
			}
		}
	}
}
