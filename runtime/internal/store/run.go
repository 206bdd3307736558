package store

import (
	"encoding/json"
	"errors"
	"path/filepath"
	"time"

	"github.com/grh/grh/runtime/internal/durable"
)

// PublishEvery is how often a run should call [Store.Publish].
const PublishEvery = 5 * time.Second

const (
	// staleAfter allows for a slow filesystem and for clocks that differ.
	staleAfter  = 2 * time.Minute
	maxRunBytes = 1 << 20
)

// A Run is the latest word from the process that holds, or last held, a state.
// It is for display only: no claim rests on it.
type Run struct {
	Command string    `json:"command"` // such as "verify 3..1000 --height 100"
	Started time.Time `json:"started"`
	Ended   bool      `json:"ended"` // the process stopped in good order

	Done        int64   `json:"done"` // targets
	Total       int64   `json:"total"`
	Rate        float64 `json:"rate"`         // Unit per second
	Unit        string  `json:"unit"`         // "zeros", "characters" or "values"
	SecondsLeft float64 `json:"seconds_left"` // negative if unknown

	// Publish sets these.
	Host    string    `json:"host"`
	PID     int       `json:"pid"`
	Updated time.Time `json:"updated"`

	// ReadRun sets this if the process still holds the state, but is stopped or
	// has long been silent.
	Suspended bool `json:"-"`
}

// Publish replaces what 'grh status' shows of the run. Calls must not overlap.
// A failure loses no work.
func (s *Store) Publish(run Run) error {
	if errors.Is(s.lock.inPlace(), errDisplaced) {
		return nil // the directory is not this run's any more, as Watch will say
	}
	self := thisProcess()
	run.Host, run.PID, run.Updated = self.Host, self.PID, time.Now().UTC()
	if limit := maxRunBytes / 8; len(run.Command) > limit {
		run.Command = run.Command[:limit] + "…"
	}
	data, err := json.Marshal(run)
	if err != nil {
		return err
	}
	return durable.ReplaceUnsynced(filepath.Join(s.dir, runName), data)
}

// ReadRun returns what was last published in a state, if that can be read.
func ReadRun(dir string) (Run, bool) {
	var run Run
	if !readJSON(filepath.Join(dir, runName), &run) {
		return Run{}, false
	}
	p := run.process()
	run.Suspended = !run.Ended && !p.gone() && (p.stopped() || run.isStale() && isHeld(dir))
	return run, true
}

// Alive reports whether the run seems to go on, or to be suspended.
func (r Run) Alive() bool {
	return r.Suspended || !r.Ended && !r.isStale() && !r.process().gone()
}

func (r Run) isStale() bool    { return time.Since(r.Updated) > staleAfter }
func (r Run) process() process { return process{r.Host, r.PID} }
