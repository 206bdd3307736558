package run

import (
	"fmt"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/grh/grh/actors"
	"github.com/grh/grh/config"
	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/heap"
	"github.com/grh/grh/runtime/internal/store"
)

const (
	// processMemory is for the program itself, its stacks and Badger.
	processMemory = 64 << 20

	// Waiting results and uncollected garbage each get a sixteenth of the rest,
	// up to slackPerWorker.
	slackShare     = 16
	slackPerWorker = 48 << 20

	// shrinkingCost is how much longer smaller blocks may take, for the sake of more workers.
	shrinkingCost = 1.2

	// leastUnderLimit lets small jobs try their luck under any ulimit.
	leastUnderLimit = processMemory + 16<<20
)

// A budget divides --memory.
type budget struct {
	total   int64
	workers int
	jobs    int64 // for the jobs in progress
	slack   int64 // for waiting results, and as much again for garbage

	limit string // such as "ulimit -v", if that has lowered total
}

// budget divides --memory, or as much of it as the limits of the process allow.
func (r Runner) budget() budget {
	settings := r.Settings
	var mapped int64
	if !settings.NoState {
		mapped = store.MappedBytes(settings.State)
	}
	room, limit := heap.Room(settings.Workers, mapped)
	if room = max(room, leastUnderLimit); room >= settings.Memory {
		return newBudget(settings)
	}
	settings.Memory = room
	b := newBudget(settings)
	b.limit = limit
	return b
}

func newBudget(settings config.Settings) budget {
	b := budget{total: settings.Memory, workers: settings.Workers}
	rest := max(b.total-processMemory, 0)
	b.slack = min(rest/slackShare, slackPerWorker*int64(b.workers))
	b.jobs = rest - 2*b.slack
	return b
}

// totalFor returns the least --memory that leaves so many bytes for jobs.
func (b budget) totalFor(jobs int64) int64 {
	return processMemory + jobs + 2*min(jobs/(slackShare-2)+1, slackPerWorker*int64(b.workers))
}

// need is what one worker takes from b.jobs, with any part of the result that
// is too large to wait in b.slack.
func (b budget) need(order messages.Order) int64 {
	return actors.LeastMemory(order.Cost) + max(actors.ResultMemory(order)-b.slack, 0)
}

// least is the same if sums do without checkpoints. Their result then takes the room of the blocks.
func (b budget) least(order messages.Order) int64 {
	if order.Request.Task != numerics.TaskSums {
		return b.need(order)
	}
	return max(actors.LeastMemory(order.Cost), order.Cost.Shared+actors.ResultMemory(order)-b.slack)
}

// fit validates an order and sets its cost. Its blocks shrink until every worker could
// have such a job, but only while that costs little time. Beyond that, fewer workers will run.
func (b budget) fit(order messages.Order) (messages.Order, error) {
	order, err := estimate(order)
	if err != nil {
		return order, err
	}
	if share := b.jobs / int64(b.workers); order.Kind().Compute == nil && b.need(order) > share {
		wish, roomy := max(share-(b.need(order)-actors.LeastMemory(order.Cost)), share/2), order
		if b.need(order) > b.jobs {
			roomy = b.shrink(order, max(b.jobs-(b.need(order)-actors.LeastMemory(order.Cost)), b.jobs/2))
		}
		for order = roomy; 0 < wish && wish < actors.LeastMemory(roomy.Cost); wish *= 2 {
			if smaller := b.shrink(roomy, wish); smaller.Cost.Seconds <= shrinkingCost*roomy.Cost.Seconds {
				order = smaller
				break
			}
		}
	}
	if need := b.least(order); need > b.jobs {
		return order, tooLargeError{order.String(), b.totalFor(need), b.total, b.limit}
	}
	return order, nil
}

// shrink lowers a wish for memory until the order fits, with its checkpoints if it can.
// A job may overshoot a wish, and with the least it leaves out what makes it quick.
func (b budget) shrink(order messages.Order, wish int64) messages.Order {
	smallest, need := shrunk(order, 1), b.need
	if need(smallest) > b.jobs {
		need = b.least
	}
	for ; wish > 1 && need(smallest) <= b.jobs; wish /= 2 {
		if smaller := shrunk(order, wish); need(smaller) <= b.jobs {
			return smaller
		}
	}
	return smallest
}

// shrunk returns the order with blocks for less memory, or as it is if there are none.
func shrunk(order messages.Order, wish int64) messages.Order {
	smaller := order
	smaller.Request.Memory = wish
	if smaller, err := estimate(smaller); err == nil {
		return smaller
	}
	return order
}

func estimate(order messages.Order) (_ messages.Order, err error) {
	order.Cost, err = order.Kind().Estimate(order)
	if err != nil && !strings.HasPrefix(err.Error(), "modulus ") {
		err = fmt.Errorf("%v: %w", order, err)
	}
	return order, err
}

// tooLargeError refuses a job that cannot fit into the budget.
type tooLargeError struct {
	target       string
	need, budget int64
	limit        string // as in a budget
}

func (tooLargeError) Unwrap() error { return numerics.ErrLimit }

func (e tooLargeError) Error() string {
	const mebibyte = 1 << 20
	have, need := humanize.IBytes(uint64(e.budget)), (e.need+mebibyte-1)/mebibyte
	if e.limit != "" {
		return fmt.Sprintf("%s does not fit into the %s of memory that %s leaves; it needs a higher limit, and --memory %dMiB or more",
			e.target, have, e.limit, need)
	}
	return fmt.Sprintf("%s does not fit into %s of memory; it needs --memory %dMiB or more", e.target, have, need)
}
