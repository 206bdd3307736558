package dirichlet

import "fmt"

// A Character is the Dirichlet character with a given Conrey label, primitive
// or not. It can be compared with ==. The zero value is not a character.
type Character struct {
	modulus, label, conductor, order uint32
	parity                           uint8
}

// NewCharacter returns the character q.n. The character 1.1 gives ζ.
func NewCharacter(q, n uint64) (Character, error) {
	switch {
	case q < 1 || q > MaxModulus:
		return Character{}, fmt.Errorf("modulus %d is outside the range 1 to %d", q, MaxModulus)
	case n < 1 || n >= max(q, 2) || GCD(n, q) != 1:
		return Character{}, fmt.Errorf("%d is not a reduced unit mod %d", n, q)
	}
	return newCharacter(q, n), nil
}

// newCharacter needs no logarithms: the orders of the label decide everything.
func newCharacter(q, n uint64) Character {
	conductor, order, parity := uint64(1), uint64(1), uint8(0)
	for _, c := range NewGroup(q).components {
		local := c.orderOf(n)
		order = lcm(order, local)
		conductor = lcm(conductor, c.conductor(local))
		// The exponent is odd exactly when the order keeps every factor 2.
		if c.Negation() != 0 && c.Order/local%2 == 1 {
			parity ^= 1
		}
	}
	return Character{uint32(q), uint32(n), uint32(conductor), uint32(order), parity}
}

func lcm(a, b uint64) uint64 { return a / GCD(a, b) * b }

// orderOf returns the order of the part of the unit n that lies in c.
func (c Component) orderOf(n uint64) uint64 {
	n = c.project(n)
	order := c.Order
	for _, f := range Factor(order) {
		for order%f.Prime == 0 && Power(n, order/f.Prime, c.PrimePower) == 1 {
			order /= f.Prime
		}
	}
	return order
}

// conductor returns that of a character of c with the given order.
func (c Component) conductor(order uint64) uint64 {
	switch {
	case order == 1:
		return 1
	case c.isSign():
		return 4
	case c.Prime == 2:
		return 4 * order
	}
	return c.Prime * GCD(order, c.PrimePower)
}

// Modulus returns the q of the label q.n.
func (c Character) Modulus() uint64 { return uint64(c.modulus) }

// Label returns the n of the label q.n.
func (c Character) Label() uint64 { return uint64(c.label) }

// Conductor returns the modulus of the primitive character that induces c.
func (c Character) Conductor() uint64 { return uint64(c.conductor) }

// Order returns the least k ≥ 1 for which c^k is principal.
func (c Character) Order() uint64 { return uint64(c.order) }

// Parity returns 0 if χ(−1) = 1, and 1 if χ(−1) = −1.
func (c Character) Parity() int { return int(c.parity) }

// IsPrimitive reports whether the conductor is the modulus.
func (c Character) IsPrimitive() bool { return c.conductor == c.modulus }

// IsReal reports whether c is its own conjugate.
func (c Character) IsReal() bool { return c.order <= 2 }

// Conjugate returns the complex conjugate.
func (c Character) Conjugate() Character {
	if !c.IsReal() {
		c.label = uint32(Inverse(c.Label(), c.Modulus()))
	}
	return c
}

// Primitive returns the primitive character that induces c. Its label is in
// general not that of c reduced mod the conductor.
func (c Character) Primitive() Character {
	if c.IsPrimitive() {
		return c
	}
	from, to := NewGroup(c.Modulus()), NewGroup(c.Conductor())
	logs := from.Logs(c.Label())
	return newCharacter(to.modulus, from.restrict(to, func(i int) uint64 { return logs[i] }))
}

// restrict returns the label, in the group of its conductor, of the character with those exponents.
func (g *Group) restrict(to *Group, exponent func(component int) uint64) uint64 {
	exponents := make([]uint64, len(to.components))
	for i, small := range to.components {
		for j, large := range g.components {
			// The two share a generator, so e/Order must stay the same.
			if small.Prime == large.Prime && small.isSign() == large.isSign() {
				exponents[i] = exponent(j) / (large.Order / small.Order)
			}
		}
	}
	return to.Unit(exponents)
}
