package dirichlet

import "slices"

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
	switch {
	case g.modulus%4 == 2:
		return kinds
	case g.modulus == 1:
		return []Kind{Imprimitive, Even}
	}
	kinds[0] = Even
	period := 1
	for _, f := range g.factors {
		local := localKinds(f)
		for known := period; known < period*len(local); known *= 2 {
			copy(kinds[known:period*len(local)], kinds[:known])
		}
		period *= len(local)
		for first := 0; first < period; first += len(local) {
			for n, kind := range local {
				kinds[first+n] = kindProducts[kinds[first+n]][kind]
			}
		}
	}
	return kinds
}

var kindProducts = [3][3]Kind{Even: {Even: Even, Odd: Odd}, Odd: {Even: Odd, Odd: Even}}

// localKinds is Kinds for a prime power other than 2. For an odd p, a label is even if it is a square
// modulo p, and imprimitive if it is 1 or, for a higher power, a p-th power.
func localKinds(f PrimePower) []Kind {
	p, m := f.Prime, f.Value()
	if p == 2 {
		if m == 4 {
			return []Kind{3: Odd}
		}
		return slices.Repeat([]Kind{3: Odd, 5: Even, 7: Imprimitive}, int(m/8)) // the exponent of 5 must be odd
	}
	kinds := slices.Repeat([]Kind{Odd}, int(p))
	for x, square := uint64(1), uint64(0); x <= p/2; x++ {
		if square += 2*x - 1; square >= p {
			square -= p
		}
		kinds[square] = Even
	}
	if kinds[0] = Imprimitive; m == p {
		kinds[1] = Imprimitive
		return kinds
	}
	kinds = slices.Repeat(kinds, int(p))
	for x := uint64(1); x < p; x++ {
		kinds[Power(x, p, p*p)] = Imprimitive
	}
	return slices.Repeat(kinds, int(m/(p*p)))
}

// PrimitiveLabels returns those of the primitive characters, ascending.
func (g *Group) PrimitiveLabels() []uint32 {
	labels, count := make([]uint32, g.Primitives()+1), 0
	for n, kind := range g.Kinds() {
		labels[count] = uint32(n)
		count += int(min(kind, 1))
	}
	return labels[:count]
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
