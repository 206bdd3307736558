package dirichlet

// A Kind classifies a label.
type Kind uint8

// The kinds.
const (
	Imprimitive Kind = iota // or not a unit
	Even
	Odd
)

// Positions returns a table indexed by residue. It has Σ_i axes[i][x_i] at the
// unit with exponents x, and −1 elsewhere and wherever a term is negative.
// For q = 1 it has length 2, and entry 1 is the unit.
func (g *Group) Positions(axes [][]int32) []int32 {
	table := []int32{0}
	if g.modulus == 1 || g.modulus%4 == 2 {
		table = []int32{-1, 0}
	}
	for i := 0; i < len(g.components); i++ {
		c := g.components[i]
		local := make([]int32, c.PrimePower)
		for n := range local {
			local[n] = -1
		}
		if c.isSign() && c.PrimePower > 4 {
			i++
			g.components[i].walk(func(x int, n uint32) {
				local[n] = add(axes[i-1][0], axes[i][x])
				local[len(local)-int(n)] = add(axes[i-1][1], axes[i][x])
			})
		} else {
			axis := axes[i]
			c.walk(func(x int, n uint32) { local[n] = axis[x] | axis[x]>>31 })
		}
		table = interleave(table, local)
	}
	return table
}

// walk visits each exponent x with Generator^x mod the prime power.
func (c Component) walk(visit func(x int, n uint32)) {
	by, n := newMultiplier(c.Generator, c.PrimePower), uint32(1)
	for x := range int(c.Order) {
		visit(x, n)
		n = by.times(n)
	}
}

// add returns a+b, or −1 if either is negative.
func add(a, b int32) int32 { return (a + b) | (a|b)>>31 }

// interleave adds two periodic tables of coprime lengths over their common period.
func interleave(a, b []int32) []int32 {
	if len(a) == 1 {
		return b
	}
	sum := make([]int32, len(a)*len(b))
	i, j := 0, 0
	for n := range sum {
		sum[n] = add(a[i], b[j])
		if i++; i == len(a) {
			i = 0
		}
		if j++; j == len(b) {
			j = 0
		}
	}
	return sum
}

// Kinds returns the kind of each label, indexed like [Group.Positions].
func (g *Group) Kinds() []Kind {
	kinds := make([]Kind, max(g.modulus, 2))
	if g.modulus%4 == 2 {
		return kinds
	}
	axes := make([][]int32, len(g.components))
	for i, c := range g.components {
		axes[i] = make([]int32, c.Order)
		if c.Negation() != 0 {
			for e := 1; e < len(axes[i]); e += 2 {
				axes[i][e] = 1
			}
		}
		if !c.Primitive(0) {
			for e := uint64(0); e < c.Order; e += c.Prime {
				axes[i][e] = -1
			}
		}
	}
	for n, signs := range g.Positions(axes) {
		if signs >= 0 {
			kinds[n] = Even + Kind(signs&1)
		}
	}
	return kinds
}

// Inverses returns the inverse of each unit and 0 elsewhere, indexed like
// [Group.Positions]. Inverting a label conjugates its character.
func (g *Group) Inverses() []uint32 {
	units, inverses := make([]uint32, g.Order()), make([]uint32, g.Order())
	units[0], inverses[0] = 1, 1
	known := 1
	for _, c := range g.components {
		end := known * int(c.Order)
		extend(units[:end], known, c.Generator, g.modulus)
		extend(inverses[:end], known, Inverse(c.Generator, g.modulus), g.modulus)
		known = end
	}
	table := make([]uint32, max(g.modulus, 2))
	for i, n := range units {
		table[n] = inverses[i]
	}
	return table
}
