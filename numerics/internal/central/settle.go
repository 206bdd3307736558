package central

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/dirichlet"
	"github.com/grh/grh/numerics/internal/lfunction"
)

// ErrInconsistent is wrapped when two enclosures of one number are disjoint.
var ErrInconsistent = lfunction.ErrInconsistent

// precisions are those that follow doubles, in bits.
var precisions = [...]uint{64, 128, 256, 512}

// sharpBits is the relative accuracy wanted of the least value.
const sharpBits = 7

// A finalist is a character with the best enclosure of its |L(1/2)| so far.
type finalist struct {
	label uint64
	size  bigball.Real
}

// A sizeEncloser encloses |L(1/2)| of q.label within 2^-bits.
type sizeEncloser func(ctx context.Context, q, label uint64, bits uint) (bigball.Real, error)

func preciseSize(ctx context.Context, q, label uint64, bits uint) (bigball.Real, error) {
	chi, err := dirichlet.NewCharacter(q, label)
	if err != nil {
		return bigball.Real{}, err
	}
	// Either sign of Z will do. Root numbers can be roots of unity, and no such
	// number is at right angles to this hint.
	_, z, err := lfunction.New(chi, 3+4i).Value(ctx, new(big.Rat), bits)
	return bigball.Complex{Re: z}.Abs(), err
}

func (f *finalist) improve(q uint64, size bigball.Real) error {
	if !size.Overlaps(f.size) {
		return fmt.Errorf("%w: two methods disagree on |L(1/2)| of %d.%d", ErrInconsistent, q, f.label)
	}
	f.size = size
	return nil
}

func (f *finalist) isSharp() bool {
	return f.size.Sign() > 0 && f.size.Within(sharpBits-f.size.Exponent())
}

// settle raises the precision until one finalist is proved least and not 0.
// They are listed by ascending label.
func settle(ctx context.Context, q uint64, finalists []finalist, evaluate sizeEncloser) (Result, error) {
	for _, bits := range precisions {
		if finalists = contenders(finalists); len(finalists) == 1 && finalists[0].isSharp() {
			break
		}
		// An unknown value is seldom the least, so it goes first and alone.
		for _, known := range []bool{false, true} {
			for i := range finalists {
				f := &finalists[i]
				if f.size.IsFinite() != known || f.size.Within(int(bits)) || len(finalists) == 1 && f.isSharp() {
					continue
				}
				size, err := evaluate(ctx, q, f.label, bits)
				if err == nil {
					err = f.improve(q, size)
				}
				if err != nil {
					return Result{}, err
				}
			}
			finalists = contenders(finalists)
		}
	}
	return resultOf(finalists), nil
}

// contenders drops each finalist that is proved greater than another, and not 0.
func contenders(finalists []finalist) []finalist {
	all := slices.Clone(finalists)
	return slices.DeleteFunc(finalists, func(f finalist) bool {
		return f.size.Sign() > 0 && slices.ContainsFunc(all, func(g finalist) bool { return f.size.Sub(g.size).Sign() > 0 })
	})
}

// resultOf gives a tie to the smallest label, with a ball that holds every rival.
func resultOf(finalists []finalist) Result {
	first := finalists[0]
	result := Result{Label: first.label, Size: first.size}
	for i, f := range finalists {
		if i > 0 {
			result.Size = result.Size.WidenBy(f.size.Sub(first.size))
		}
		if f.size.Sign() <= 0 {
			result.Unresolved = append(result.Unresolved, f.label)
		}
	}
	return result
}
