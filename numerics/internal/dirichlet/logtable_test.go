package dirichlet

import "testing"

func TestLogTableGivesBackItsUnits(t *testing.T) {
	for _, q := range []uint64{3, 4, 8, 45, 1009, 4096, 65520, 1009 * 1009, 1 << 29, 999999937, MaxModulus} {
		const limit = 3000
		g := NewGroup(q)
		units, logs := g.LogTable(limit)
		j := 0
		for n := uint64(1); n <= limit; n++ {
			if GCD(n, q) != 1 {
				continue
			}
			var exponents []uint64
			for i, c := range g.Components() {
				if exponents = append(exponents, uint64(logs[i][j])); exponents[i] >= c.Order {
					t.Fatalf("modulus %d: exponents %v of %d", q, exponents, n)
				}
			}
			if uint64(units[j]) != n || g.Unit(exponents) != n%q {
				t.Fatalf("modulus %d: unit %d has exponents %v, in the place of %d", q, units[j], exponents, n)
			}
			j++
		}
		if j != len(units) {
			t.Errorf("modulus %d: %d units, want %d", q, len(units), j)
		}
	}
}
