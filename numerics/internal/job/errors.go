package job

import (
	"errors"
	"slices"

	"github.com/grh/grh/numerics/internal/evaluate"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/lfunction"
	"github.com/grh/grh/numerics/internal/sample"
	"github.com/grh/grh/numerics/internal/theorem"
	"github.com/grh/grh/numerics/internal/upsample"
)

// A Refusal says why no layout serves a request.
type Refusal string

func (r Refusal) Error() string { return string(r) }

var contradictions = []error{
	evaluate.ErrLayout, evaluate.ErrNoBound, family.ErrGaussSum, lfunction.ErrInconsistent, sample.ErrNotReal,
	theorem.ErrContradiction, upsample.ErrNoSamples, upsample.ErrNotSmooth,
}

// IsContradiction reports whether an error means a bug or a hardware fault,
// which a second attempt must not hide.
func IsContradiction(err error) bool {
	return slices.ContainsFunc(contradictions, func(target error) bool { return errors.Is(err, target) })
}
