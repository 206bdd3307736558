package dirichlet

import "testing"

func TestTheCatalogueAgreesWithEachCharacter(t *testing.T) {
	for _, q := range []uint64{1, 2, 4, 8, 27, 48, 101, 360} {
		c, units := NewCatalogue(q), Units(q)
		if len(units) != Phi(q) || c.Has(q+1) || c.Has(0) {
			t.Fatalf("%d has the units %v", q, units)
		}
		for _, unit := range units {
			chi, err := NewCharacter(q, uint64(unit))
			primitive := chi.Primitive()
			if err != nil || !c.Has(chi.Label()) || c.Character(chi.Label()) != chi || c.Conjugate(chi) != chi.Conjugate().Label() ||
				c.Primitive(chi) != primitive.Label() || Inducer(primitive.Modulus(), q)(primitive.Label()) != chi.Label() {
				t.Fatalf("%d.%d is described as %v (%v)", q, unit, c.Character(chi.Label()), err)
			}
			for _, n := range []uint64{0, 1, 2, 7, 11, 5*q + 13} {
				if got, want := c.Exponent(chi, n), chi.Exponent(n); got != want {
					t.Fatalf("%d.%d at %d has the exponent %d, not %d", q, unit, n, got, want)
				}
			}
		}
	}
}
