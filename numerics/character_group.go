package numerics

import (
	"sync/atomic"

	"github.com/grh/grh/numerics/internal/dirichlet"
)

// A CharacterGroup describes the characters of one modulus, imprimitive ones too. Once it has been asked
// about many, it builds tables, and then answers in constant time. It is safe for concurrent use.
type CharacterGroup struct {
	modulus   uint64
	questions atomic.Uint64
	catalogue atomic.Pointer[dirichlet.Catalogue]
}

// CharacterFacts are those of one character.
type CharacterFacts struct {
	Parity       int
	Order        uint64
	Conjugate    uint64 // its label
	Conductor    uint64
	Primitive    uint64 // the label, modulo the conductor, of the primitive character that induces it
	Discriminant int64  // as for [Character.Discriminant], of that character
}

// NewCharacterGroup does no work.
func NewCharacterGroup(modulus uint64) *CharacterGroup { return &CharacterGroup{modulus: modulus} }

// Modulus returns q.
func (g *CharacterGroup) Modulus() uint64 { return g.modulus }

// character also returns the tables, if there are any yet.
func (g *CharacterGroup) character(label uint64) (dirichlet.Character, *dirichlet.Catalogue, error) {
	if tables := g.catalogue.Load(); tables != nil && tables.Has(label) {
		return tables.Character(label), tables, nil
	}
	chi, err := anyCharacter(g.modulus, label)
	// One answer without tables costs as much as a few thousand of their entries.
	if err == nil && g.modulus <= MaxModulus && g.questions.Add(1) == g.modulus/16384+4 {
		g.catalogue.Store(dirichlet.NewCatalogue(g.modulus))
	}
	return chi, nil, err
}

// Facts describes the character with that Conrey label.
func (g *CharacterGroup) Facts(label uint64) (CharacterFacts, error) {
	chi, tables, err := g.character(label)
	if err != nil {
		return CharacterFacts{}, err
	}
	facts := CharacterFacts{Parity: chi.Parity(), Order: chi.Order(), Conductor: chi.Conductor()}
	if chi.IsReal() {
		facts.Discriminant = int64(chi.Conductor()) * int64(1-2*chi.Parity())
	}
	if tables != nil {
		facts.Conjugate, facts.Primitive = tables.Conjugate(chi), tables.Primitive(chi)
	} else {
		facts.Conjugate, facts.Primitive = chi.Conjugate().Label(), chi.Primitive().Label()
	}
	return facts, nil
}

// Turn is [Character.Turn], as a fraction in lowest terms. The denominator is 0 where χ(n) = 0.
func (g *CharacterGroup) Turn(label uint64, n int64) (numerator, denominator uint64, err error) {
	chi, tables, err := g.character(label)
	if err != nil {
		return 0, 0, err
	}
	var k int64
	if residue := uint64(n%int64(g.modulus) + int64(g.modulus)); tables != nil {
		k = tables.Exponent(chi, residue)
	} else {
		k = chi.Exponent(residue)
	}
	if k < 0 {
		return 0, 0, nil
	}
	common := dirichlet.GCD(uint64(k), chi.Order())
	return uint64(k) / common, chi.Order() / common, nil
}
