package actors

import (
	"maps"
	"slices"
	"sync"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

// A Monitor follows a run for whoever wants to look in. Its zero value is
// ready, and it is safe for concurrent use.
type Monitor struct {
	mu     sync.Mutex
	status Status
	active map[int]*Activity
}

// Status is a run at one moment.
type Status struct {
	Read   int // orders taken from the sequence
	Known  int // of those, needing no work
	Done   int // computed to their end
	Failed int

	Characters int64 // of the orders done
	Zeros      int64 // found in this run
	Units      int64 // of the orders done that have no blocks; see [messages.Kind]

	// Work is in the seconds of [numerics.Cost].
	WorkRead, WorkDone float64
	Unsure             bool // an order has taken far more than its estimate, so WorkRead is too low

	Busy    int   // workers
	Memory  int64 // bytes granted to jobs
	Retries int
	Repairs int
	Commits int

	Active []Activity // oldest first
}

// An Activity is an order in progress.
type Activity struct {
	Modulus, Label     uint64
	From, Height, Goal numerics.Decimal // all 0 for L(1/2)

	Fraction float64 // of its work that is done

	work     float64
	progress *progress
}

// Status returns a copy of the present state.
func (m *Monitor) Status() Status {
	m.mu.Lock()
	defer m.mu.Unlock()
	status := m.status
	for _, id := range slices.Sorted(maps.Keys(m.active)) {
		a := *m.active[id]
		done, total, unsure := a.progress.read()
		if total > 0 {
			a.Fraction = done / total
		}
		status.WorkDone, status.WorkRead, status.Unsure = status.WorkDone+done, status.WorkRead+total-a.work, status.Unsure || unsure
		status.Active = append(status.Active, a)
	}
	return status
}

func (m *Monitor) update(change func(*Status)) {
	m.mu.Lock()
	defer m.mu.Unlock()
	change(&m.status)
}

func (m *Monitor) retry()  { m.update(func(s *Status) { s.Retries++ }) }
func (m *Monitor) commit() { m.update(func(s *Status) { s.Commits++ }) }

func (m *Monitor) skip(known messages.Result) {
	m.update(func(s *Status) {
		s.Read++
		if known.Err != nil {
			s.Failed++
		} else {
			s.Known++
		}
	})
}

func (m *Monitor) queue(order messages.Order) {
	m.update(func(s *Status) { s.Read++; s.WorkRead += order.Cost.Seconds })
}

func (m *Monitor) credits(busy int, memory int64) {
	m.update(func(s *Status) { s.Busy, s.Memory = busy, memory })
}

func (m *Monitor) start(id int, order messages.Order, p *progress) {
	request := order.Request
	m.update(func(*Status) {
		if m.active == nil {
			m.active = map[int]*Activity{}
		}
		m.active[id] = &Activity{
			Modulus: request.Modulus, Label: request.Label,
			From: request.From, Height: startHeight(request), Goal: request.Height,
			work: order.Cost.Seconds, progress: p,
		}
	})
}

func (m *Monitor) count(id int, counted messages.Counted) {
	m.update(func(s *Status) {
		m.active[id].Height = counted.Height
		s.Zeros += max(counted.Zeros, 0)
		s.Repairs += counted.Repairs
	})
}

// finish takes a nil result for an order that was halted.
func (m *Monitor) finish(id int, result *messages.Result) {
	m.update(func(s *Status) {
		activity := m.active[id]
		delete(m.active, id)
		done, _, _ := activity.progress.read()
		switch {
		case result == nil:
			s.WorkDone += done
			return
		case result.Err != nil:
			s.Failed++
		default:
			s.Done++
			s.Characters += int64(result.Order.Cost.Characters)
			if units := result.Order.Kind().Units; units != nil {
				s.Units += units(result.Order)
			}
			done = max(done, activity.work)
		}
		s.WorkDone, s.WorkRead = s.WorkDone+done, s.WorkRead+done-activity.work
	})
}
