package coverage

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

const maxLeast = 10

func (c *Coverage) addCentral(s messages.Summary) {
	for _, gap := range s.Unresolved {
		c.addCase(Case{messages.KindCentral, s.Modulus, gap})
	}
	if s.Characters == 0 || len(s.Unresolved) > 0 {
		return
	}
	central := &c.Central
	if (s.Label == 0 || s.Label == soleLabel(s.Modulus)) && !central.Covers(s.Modulus, 0) {
		central.Ranges = Extend(central.Ranges, s.Modulus)
		central.Moduli++
		central.Characters += int64(s.Characters)
	}
	if s.Label != 0 {
		if chi, err := numerics.NewCharacter(s.Modulus, s.Label); err == nil {
			central.Labels = append(central.Labels, chi)
		}
	}
	central.rank(s)
}

func (c *Central) rank(s messages.Summary) {
	size := func(s messages.Summary) float64 {
		value, _ := strconv.ParseFloat(s.Smallest.Upper, 64) // only for the order of display
		return value
	}
	if len(c.Least) == maxLeast && size(s) >= size(c.Least[maxLeast-1]) {
		return
	}
	if slices.ContainsFunc(c.Least, func(o messages.Summary) bool { return o.Modulus == s.Modulus && o.SmallestLabel == s.SmallestLabel }) {
		return
	}
	c.Least = append(c.Least, s)
	slices.SortStableFunc(c.Least, func(a, b messages.Summary) int { return cmp.Compare(size(a), size(b)) })
	c.Least = c.Least[:min(len(c.Least), maxLeast)]
}

// Covers reports whether L(1/2) ≠ 0 is proved for a modulus (label 0) or a character.
func (c *Central) Covers(modulus, label uint64) bool {
	i, _ := slices.BinarySearchFunc(c.Ranges, modulus, func(r Range, q uint64) int { return cmp.Compare(r.Last, q) })
	if i < len(c.Ranges) && c.Ranges[i].First <= modulus {
		return true
	}
	return slices.ContainsFunc([]uint64{label, conjugate(modulus, label)}, func(label uint64) bool {
		_, found := slices.BinarySearchFunc(c.Labels, label, func(chi numerics.Character, n uint64) int {
			return cmp.Or(cmp.Compare(chi.Modulus(), modulus), cmp.Compare(chi.Label(), n))
		})
		return found
	})
}

// Statement returns the sentence for the range with most characters, or "" if there is none.
func (c *Central) Statement() string {
	if len(c.Ranges) == 0 {
		return ""
	}
	size := func(r Range) uint64 { return (r.Last - r.First + 1) * (r.Last + r.First) } // roughly in proportion
	largest := slices.MaxFunc(c.Ranges, func(a, b Range) int { return cmp.Compare(size(a), size(b)) })
	return centralStatement(largest)
}

// Statements puts before [Central.Statement] the one from the least modulus, if that is another.
func (c *Central) Statements() []string {
	if len(c.Ranges) == 0 {
		return nil
	}
	return slices.Compact([]string{centralStatement(c.Ranges[0]), c.Statement()})
}

func centralStatement(r Range) string {
	return fmt.Sprintf("L(1/2, χ) ≠ 0 for every primitive character χ with modulus %s.", r.condition())
}
