// Package paralleltest lends goroutines to the loops of a test.
package paralleltest

import (
	"context"

	"github.com/grh/grh/numerics/internal/parallel"
)

// WithHelpers returns a context in which so many goroutines join each loop.
func WithHelpers(ctx context.Context, helpers int) context.Context {
	return parallel.WithPool(ctx, pool(helpers))
}

type pool int

func (p pool) Offer(s *parallel.Share) {
	for range p {
		go s.Help()
	}
}

func (pool) Advance(float64) {}
