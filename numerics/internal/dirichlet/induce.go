package dirichlet

import "slices"

// Divisors returns those of q ≥ 1 in ascending order.
func Divisors(q uint64) []uint64 {
	divisors := []uint64{1}
	for _, f := range Factor(q) {
		known := divisors
		for power := f.Prime; power <= f.Value(); power *= f.Prime {
			for _, d := range known {
				divisors = append(divisors, d*power)
			}
		}
	}
	slices.Sort(divisors)
	return divisors
}

// Inducer returns the map from the label of a character mod d to the label of the one
// that it induces mod q, for a d that divides q. It undoes [Character.Primitive].
func Inducer(d, q uint64) func(label uint64) uint64 {
	if d == q {
		return func(label uint64) uint64 { return label }
	}
	type local struct{ large, small, unit uint64 } // unit is 1 mod large, and 0 mod the rest of q
	var locals []local
	for _, f := range Factor(q) {
		m := f.Value()
		locals = append(locals, local{m, GCD(m, d), q / m * Inverse(q/m, m)})
	}
	return func(label uint64) (induced uint64) {
		for _, l := range locals {
			// The two share a generator, so the exponent grows as the order does. A power of 2 keeps its sign.
			n := uint64(1)
			switch {
			case l.small <= 2:
			case l.small%2 == 0 && label%4 == 3:
				n = l.large - Power(l.small-label%l.small, l.large/l.small, l.large)
			default:
				n = Power(label%l.small, l.large/l.small, l.large)
			}
			induced = (induced + n*l.unit) % q
		}
		return induced
	}
}

// Units returns the labels of all characters mod q, ascending.
func Units(q uint64) []uint32 {
	units := make([]uint32, max(q, 2))
	for n := range units {
		units[n] = uint32(n)
	}
	for _, f := range Factor(q) {
		for n := uint64(0); n < q; n += f.Prime {
			units[n] = 0
		}
	}
	return slices.DeleteFunc(units, func(n uint32) bool { return n == 0 })
}
