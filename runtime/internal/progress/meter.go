// Package progress turns the status of a run into rates and a time left, and
// shows them as bars or as log lines.
package progress

import (
	"sync"
	"time"

	"github.com/grh/grh/actors"
)

// A Report is a run at one moment, with its rates.
type Report struct {
	actors.Status
	Unit    string // that Rate counts: "zeros", "characters" or "values"
	Total   int    // targets
	Elapsed time.Duration

	Rate     float64       // a second
	Fraction float64       // of the work of this run
	Left     time.Duration // negative while unknown
}

// Finished counts the targets that need no more work.
func (r Report) Finished() int { return r.Known + r.Done + r.Failed }

// inBlocks reports whether the targets have a height to show.
func (r Report) inBlocks() bool { return r.Unit == "zeros" }

// Count is the number of Units that this run has done.
func (r Report) Count() int64 {
	return r.Zeros + r.Units
}

// A Meter makes reports. It is safe for concurrent use.
type Meter struct {
	Status func() actors.Status
	Unread func(read int) float64 // the work of the targets after the first read
	Total  int
	Unit   string
	Start  time.Time

	mu sync.Mutex
	// Rates are measured from older, which is one to two periods back.
	older, newer reading
}

// ratePeriod is long against a block, whose work arrives all at once.
const ratePeriod = 2 * time.Minute

// firstEstimate is when the rate stops being that of starting up.
const firstEstimate = time.Second

// maxLeft keeps an absurd estimate from overflowing.
const maxLeft = 200 * 365 * 24 * time.Hour

type reading struct {
	elapsed time.Duration
	count   int64
	work    float64
}

// Report describes the run as it is now.
func (m *Meter) Report(now time.Time) Report {
	m.mu.Lock()
	defer m.mu.Unlock()
	r := Report{Status: m.Status(), Unit: m.Unit, Total: m.Total, Elapsed: now.Sub(m.Start), Left: -time.Second}
	latest := reading{r.Elapsed, r.Count(), r.WorkDone}
	if latest.elapsed-m.newer.elapsed >= ratePeriod && latest.work > m.newer.work {
		m.older, m.newer = m.newer, latest
	}

	workLeft := max(r.WorkRead-r.WorkDone, 0) + m.Unread(r.Read)
	if r.WorkDone > 0 {
		r.Fraction = r.WorkDone / (r.WorkDone + workLeft)
	}
	seconds := (latest.elapsed - m.older.elapsed).Seconds()
	if work := latest.work - m.older.work; seconds > 0 && work > 0 {
		r.Rate = float64(latest.count-m.older.count) / seconds
		if left := min(workLeft/work*seconds, maxLeft.Seconds()); !r.Unsure && r.Elapsed >= firstEstimate {
			r.Left = time.Duration(left * float64(time.Second))
		}
	}
	return r
}
