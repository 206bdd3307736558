package dirichlet

// LogTable returns the units n with 1 ≤ n ≤ limit, ascending, and the exponent
// logs[i][j] of units[j] in component i. The units may exceed the modulus. Time
// and memory go with limit and √q.
func (g *Group) LogTable(limit int) (units []uint32, logs [][]uint32) {
	shared := make([]bool, limit+1)
	for _, f := range g.factors {
		for n := int(f.Prime); n <= limit; n += int(f.Prime) {
			shared[n] = true
		}
	}
	units = make([]uint32, 0, limit)
	for n := 1; n <= limit; n++ {
		if !shared[n] {
			units = append(units, uint32(n))
		}
	}
	for _, c := range g.components {
		local := localCharacter{c, c.Order, 1, int32(c.Order)}.exponents(min(limit+1, int(c.PrimePower)))
		column, base := make([]uint32, len(units)), 0
		for j, n := range units {
			for int(n)-base >= len(local) {
				base += len(local)
			}
			column[j] = uint32(local[int(n)-base])
		}
		logs = append(logs, column)
	}
	return units, logs
}
