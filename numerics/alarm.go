package numerics

import (
	"errors"
	"fmt"
	"slices"

	"github.com/grh/grh/numerics/internal/central"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/precise"
	"github.com/grh/grh/numerics/internal/sample"
	"github.com/grh/grh/numerics/internal/upsample"
)

// ErrContradiction is wrapped when computed values contradict a theorem. That
// means a bug or a hardware fault, never a result.
var ErrContradiction = errors.New("internal contradiction")

// errNoBound stops a job that would otherwise hide a NaN by repairing every pair.
var errNoBound = errors.New("a block has no finite error bound")

var contradictions = []error{
	errNoBound, family.ErrGaussSum, sample.ErrNotReal, upsample.ErrNotSmooth, precise.ErrInconsistent, central.ErrInconsistent,
}

// alarm marks the errors that a second attempt must not hide.
func alarm(err error) error {
	is := func(target error) bool { return errors.Is(err, target) }
	if is(ErrContradiction) || !slices.ContainsFunc(contradictions, is) {
		return err
	}
	return fmt.Errorf("%w: %w", ErrContradiction, err)
}
