package family_test

import (
	"math"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/dft"
	"github.com/grh/grh/numerics/internal/arith/pagetest"
	"github.com/grh/grh/numerics/internal/dirichlet"
	"github.com/grh/grh/numerics/internal/evaluate/sampletest"
)

// These are X(A) and e_ε of docs/proof/characters.md.
func TestErrorsFollowThePage(t *testing.T) {
	const rootErr = dft.RootError
	for _, modulus := range []uint64{5, 12, 1009} {
		f := sampletest.Family(t, modulus, 0)
		units, transform := float64(dirichlet.Phi(modulus)), dft.NewSplit(dirichlet.NewGroup(modulus).Orders()).Error
		pagetest.Agree(t, "X(A)", f.TransformError(3), transform(3))
		omega := pagetest.Compound((units*rootErr+transform((1+rootErr)*math.Sqrt(units)))/math.Sqrt(float64(modulus)), pagetest.Roundings(2))
		pagetest.Agree(t, "e_ε", f.RootError, 2/1.4*(omega+pagetest.Roundings(3))+pagetest.Roundings(5))
	}
	pair := sampletest.Family(t, 11, 2)
	sum, err := pair.Weights()
	pagetest.Agree(t, "X(A) of a pair", pair.TransformError(3), 3*pagetest.Roundings(2))
	pagetest.Agree(t, "the sum of a pair's weights", sum, math.Sqrt2)
	pagetest.Agree(t, "their error", err, rootErr)
}
