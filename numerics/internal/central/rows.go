package central

import (
	"slices"

	"github.com/grh/grh/numerics/internal/dirichlet"
)

// rows covers the primitive characters by geometric progressions: of each
// conjugate pair, one at least is start·step^j with 0 ≤ j < length. The step is
// even, so a row has one parity. Characters are given by their exponents.
type rows struct {
	components []dirichlet.Component
	step       []uint64
	length     int

	// The starts of half h take any of choices[h][i] in component i.
	choices [2][][]uint64
}

// newRows writes the characters as ⟨ρ⟩ × K, where ρ has the greatest order λ.
// The rows are κ·ρ^h·(ρ²)^j for κ in K, h in {0, 1} and h + 2j up to λ/2.
func newRows(components []dirichlet.Component) rows {
	lambda := period(components)
	r := rows{components: components, length: int(lambda/4) + 1}
	for i, order := range share(components, lambda) {
		c := components[i]
		rho := c.Order / order % c.Order
		step := 2 * rho % c.Order
		r.step = append(r.step, step)
		for h := range r.choices {
			var choices []uint64
			for kappa := uint64(0); kappa < c.Order; kappa += order {
				// A step that the prime divides keeps an imprimitive row imprimitive.
				if e := (kappa + uint64(h)*rho) % c.Order; c.Primitive(e) || step%c.Prime != 0 {
					choices = append(choices, e)
				}
			}
			r.choices[h] = append(r.choices[h], choices)
		}
	}
	return r
}

// share gives each prime power of lambda to one component whose order it divides.
// The last one gets it: small primes have many imprimitive characters, which
// can be left out only where ρ does not move.
func share(components []dirichlet.Component, lambda uint64) []uint64 {
	orders := slices.Repeat([]uint64{1}, len(components))
	for _, f := range dirichlet.Factor(lambda) {
		for i, c := range slices.Backward(components) {
			if c.Order%f.Value() == 0 {
				orders[i] *= f.Value()
				break
			}
		}
	}
	return orders
}

func (r *rows) countHalf(h int) int {
	count := 1
	for _, choices := range r.choices[h] {
		count *= len(choices)
	}
	return count
}

func (r *rows) count() int { return r.countHalf(0) + r.countHalf(1) }

// at returns character j of a row. Any j ≥ 0 below 2^32 gives a character.
func (r *rows) at(row, j int) []uint64 {
	half := 0
	if first := r.countHalf(0); row >= first {
		half, row = 1, row-first
	}
	exponents := r.power(j)
	for i, choices := range r.choices[half] {
		exponents[i] = (exponents[i] + choices[row%len(choices)]) % r.components[i].Order
		row /= len(choices)
	}
	return exponents
}

// power returns step^j.
func (r *rows) power(j int) []uint64 {
	exponents := make([]uint64, len(r.step))
	for i, e := range r.step {
		exponents[i] = e * uint64(j) % r.components[i].Order
	}
	return exponents
}
