package actors

import (
	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

// The messages that schedule work are this package's own affair; those that
// carry the work are in package messages. An id numbers the orders of a run.

// Messages to the supervisor.
type (
	// An assignment queues an order. Its reply has room for the one result.
	assignment struct {
		id    int
		order messages.Order
		reply chan<- messages.Result
	}

	// A want asks for one more worker and so much memory in all, unless that is 0. Failing
	// that, it asks for some helpers, whose bytes come on top of those in use. It replaces
	// the last want of that account.
	want struct {
		id          int
		memory      int64
		helpers     int
		inUse, each int64
	}

	// A refund gives back workers that a modulus cannot use.
	refund struct{ id, workers int }

	// finished gives back every credit of a modulus.
	finished struct{ id int }

	// halt stops new work and saves what is proved. The supervisor passes it to
	// each modulus and, after the last, to the checkpoint actor.
	halt struct{}
)

// Messages to an actor that has a crew.
type (
	// A credit answers a want: more workers, and so much memory in all.
	credit struct {
		workers int
		memory  int64
	}

	// An offer is a loop that workers may join. The crew passes it on to helpers.
	offer struct{ loop *numerics.Loop }

	// helped says that a helper has found no step left.
	helped struct {
		keeper string
		bytes  int64
	}
)

// Messages to the checkpoint actor.
type (
	// A deposit makes a result durable and then sends it to reply, which is nil
	// for a checkpoint inside a modulus.
	deposit struct {
		id     int
		result messages.Result
		reply  chan<- messages.Result
	}

	// flush commits without waiting for more results.
	flush struct{}
)
