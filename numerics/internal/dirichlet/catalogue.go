package dirichlet

import "sync/atomic"

// A Catalogue answers for any character of one modulus without a logarithm or a factorisation.
// Its memory goes with the modulus. It is safe for concurrent use.
type Catalogue struct {
	group    *Group
	exponent uint64    // of the group
	logs     [][]int32 // for each component, by residue modulo its prime power
	shapes   [][]int32 // for each component, by exponent: its part of an index into known
	inverses []uint32

	known      []atomic.Pointer[Character] // one for each list of orders in the components, which decides all but the label
	conductors map[uint64]*Group
}

// NewCatalogue panics unless 1 ≤ q ≤ MaxModulus.
func NewCatalogue(q uint64) *Catalogue {
	c, count := &Catalogue{group: NewGroup(q), exponent: 1, conductors: map[uint64]*Group{}}, 1
	for _, part := range c.group.components {
		shapes, divisors := make([]int32, part.Order), Divisors(part.Order)
		for i, divisor := range divisors { // the greatest that divides an exponent comes last
			for e := uint64(0); e < part.Order; e += divisor {
				shapes[e] = int32(i * count)
			}
		}
		c.logs = append(c.logs, localCharacter{part, part.Order, 1, int32(part.Order)}.exponents(int(part.PrimePower)))
		c.shapes, c.exponent, count = append(c.shapes, shapes), lcm(c.exponent, part.Order), count*len(divisors)
	}
	c.known, c.inverses = make([]atomic.Pointer[Character], count), c.group.Inverses()
	for _, d := range Divisors(q) {
		c.conductors[d] = NewGroup(d)
	}
	return c
}

func (c *Catalogue) log(component int, unit uint64) uint64 {
	logs := c.logs[component]
	return uint64(logs[uint32(unit)%uint32(len(logs))])
}

// Has reports whether a number is a label.
func (c *Catalogue) Has(label uint64) bool {
	return label < uint64(len(c.inverses)) && c.inverses[label] != 0
}

// Character returns the one whose label is that unit.
func (c *Catalogue) Character(label uint64) Character {
	var index int32
	for i, shapes := range c.shapes {
		index += shapes[c.log(i, label)]
	}
	if c.known[index].Load() == nil {
		first := newCharacter(c.group.modulus, label)
		c.known[index].Store(&first)
	}
	chi := *c.known[index].Load()
	chi.label = uint32(label)
	return chi
}

// Conjugate returns the label of the conjugate.
func (c *Catalogue) Conjugate(chi Character) uint64 { return uint64(c.inverses[chi.label]) }

// Primitive returns the label of [Character.Primitive].
func (c *Catalogue) Primitive(chi Character) uint64 {
	if chi.IsPrimitive() {
		return chi.Label()
	}
	return c.group.restrict(c.conductors[chi.Conductor()], func(i int) uint64 { return c.log(i, chi.Label()) })
}

// Exponent is [Character.Exponent].
func (c *Catalogue) Exponent(chi Character, n uint64) int64 {
	if n %= c.group.modulus; c.group.modulus > 1 && c.inverses[n] == 0 {
		return -1
	}
	var k uint64
	for i, part := range c.group.components {
		k += c.log(i, chi.Label()) * c.log(i, n) % part.Order * (c.exponent / part.Order)
	}
	return int64(k % c.exponent / (c.exponent / chi.Order()))
}
