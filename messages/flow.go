package messages

import "github.com/grh/grh/numerics"

// Messages to the supervisor. ID numbers the orders of a run.
type (
	// Assign queues an order. Reply has room for its one result.
	Assign struct {
		ID    int
		Order Order
		Reply chan<- Result
	}

	// Want asks for one more worker and for Memory bytes in all. It replaces
	// the last Want of that modulus; a Memory of 0 withdraws it.
	Want struct {
		ID     int
		Memory int64
	}

	// Yield gives back workers that a modulus cannot use.
	Yield struct{ ID, Workers int }

	// Finished gives back every credit of a modulus.
	Finished struct{ ID int }

	// Halt stops new work and saves what is proved. The supervisor passes it to
	// each modulus and, after the last, to the checkpoint actor.
	Halt struct{}
)

// Credit answers a [Want]: one more worker, and Memory bytes in all.
type Credit struct{ Memory int64 }

// Messages from a modulus to its stages. Each takes a worker, and may be sent
// again after it failed.
type (
	// Prepare builds the tables of a job or, for L(1/2), does all of the work.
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
		Proved *Result // for L(1/2)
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

// Messages to the checkpoint actor.
type (
	// Save makes a result durable and then sends it to Reply, which is nil for
	// a checkpoint inside a modulus.
	Save struct {
		ID     int
		Result Result
		Reply  chan<- Result
	}

	// Flush commits without waiting for more results.
	Flush struct{}
)
