package numerics

import (
	"context"
	"iter"

	"github.com/grh/grh/numerics/internal/job"
)

// A ZeroDerivative is a zero ρ with the real and imaginary parts of L′(ρ), the derivative in s.
type ZeroDerivative struct {
	Zero
	Re, Im Interval
}

// ZeroDerivatives is [Zeros] with L′ at each zero, whose parts are no wider than 10^-digits either.
func ZeroDerivatives(ctx context.Context, chi Character, from, height Decimal, digits int) iter.Seq2[ZeroDerivative, error] {
	r := Request{From: from, Height: height, Digits: digits, Derivative: true}
	return yieldLists(ctx, chi, r, func(list ZeroList) iter.Seq[ZeroDerivative] { return list.Derivatives })
}

func derivativesOf(list *job.List) iter.Seq[ZeroDerivative] {
	return func(yield func(ZeroDerivative) bool) {
		index := list.FirstIndex
		for zero := range list.Zeros {
			if !yield(ZeroDerivative{Zero{index, Interval(zero.Interval)}, Interval(zero.Re), Interval(zero.Im)}) {
				return
			}
			index++
		}
	}
}
