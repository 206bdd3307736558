// Package messages holds what the actors send one another about the work, and
// the versioned records in which its results are stored.
//
// The API is an [Order] and its [Result], which package actors takes and gives;
// a [Record] with its encoding, which docs/formats.md describes; and the
// requests and replies of the stages of a proof.
package messages

import "github.com/grh/grh/numerics"

// Messages from a modulus to its stages. Each takes a worker, and may be sent
// again after it failed.
type (
	// Prepare builds the tables of a job or, for a [Kind] without blocks, does all of the work.
	Prepare struct{}

	// Evaluate computes the samples of one block.
	Evaluate struct{ Index int }

	// Upsample finds the sign changes of one block.
	Upsample struct {
		Index             int
		Previous, Current *numerics.Block
	}

	// Count applies Turing's method to one block. With no Tally it only asks
	// for what is proved so far.
	Count struct {
		Index int
		Tally *numerics.Tally
	}
)

// The replies of the stages. With an Err, only Index is set beside it.
type (
	// Prepared answers [Prepare].
	Prepared struct {
		Blocks int
		Proved *Result // for a kind without blocks
		Err    error
	}

	// Evaluated answers [Evaluate].
	Evaluated struct {
		Index int
		Block *numerics.Block
		Err   error
	}

	// Upsampled answers [Upsample].
	Upsampled struct {
		Index int
		Tally *numerics.Tally
		Err   error
	}

	// Counted answers [Count].
	Counted struct {
		Index   int
		Height  numerics.Decimal
		Zeros   int64
		Repairs int
		Proved  *Result // after the last block
		Err     error
	}
)
