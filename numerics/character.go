package numerics

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/grh/grh/numerics/internal/dirichlet"
)

// A Character is a primitive Dirichlet character. The one labelled 1.1 gives
// the Riemann zeta function. The zero value is not a character.
type Character struct {
	chi dirichlet.Character
}

// NewCharacter returns the character with the Conrey label modulus.label. If
// that one is imprimitive, the error names the character that induces it.
func NewCharacter(modulus, label uint64) (Character, error) {
	chi, err := anyCharacter(modulus, label)
	if err != nil {
		return Character{}, err
	}
	if !chi.IsPrimitive() {
		primitive := Character{chi.Primitive()}
		return Character{}, refuse("%d.%d is imprimitive, with conductor %d: use the primitive character %v that induces it. "+
			"The two L-functions have the same zeros inside the critical strip, but their values differ by the Euler factors at the primes that divide %[1]d",
			modulus, label, primitive.Modulus(), primitive)
	}
	return Character{chi}, nil
}

func anyCharacter(modulus, label uint64) (dirichlet.Character, error) {
	if modulus < 1 || modulus > MaxLabelModulus {
		return dirichlet.Character{}, refuse("the modulus of %d.%d must lie between 1 and %d", modulus, label, MaxLabelModulus)
	}
	if last := max(modulus-1, 1); label < 1 || label > last {
		return dirichlet.Character{}, refuse("%d.%d is not a Conrey label: the number after the dot must lie between 1 and %d", modulus, label, last)
	}
	chi, err := dirichlet.NewCharacter(modulus, label)
	if err != nil {
		return dirichlet.Character{}, refuse("%d.%d is not a Conrey label: %d is not coprime to %d", modulus, label, label, modulus)
	}
	return chi, nil
}

// ParseCharacter reads a Conrey label such as "101.2".
func ParseCharacter(label string) (Character, error) {
	before, after, _ := strings.Cut(label, ".")
	q, errModulus := strconv.ParseUint(before, 10, 64)
	n, errLabel := strconv.ParseUint(after, 10, 64)
	if errors.Join(errModulus, errLabel) != nil {
		return Character{}, refuse("%q is not a Conrey label such as 101.2", label)
	}
	return NewCharacter(q, n)
}

// Modulus returns the q of the label q.n.
func (c Character) Modulus() uint64 { return c.chi.Modulus() }

// Label returns the n of the label q.n.
func (c Character) Label() uint64 { return c.chi.Label() }

// Parity returns 0 if χ(−1) = 1, and 1 if χ(−1) = −1.
func (c Character) Parity() int { return c.chi.Parity() }

// String returns the label q.n.
func (c Character) String() string { return fmt.Sprintf("%d.%d", c.Modulus(), c.Label()) }

// CountCharacters returns the number of primitive characters of a modulus, or 0
// above MaxLabelModulus.
func CountCharacters(modulus uint64) int {
	if modulus == 0 || modulus > MaxLabelModulus {
		return 0
	}
	return dirichlet.CountPrimitive(modulus)
}

// Labels returns the n of each primitive character modulus.n, ascending, as
// many as [CountCharacters] gives. It takes time and memory in proportion to the modulus.
func Labels(modulus uint64) []uint32 {
	if CountCharacters(modulus) == 0 {
		return nil
	}
	return dirichlet.NewGroup(modulus).PrimitiveLabels()
}
