package store

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"time"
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
	Unit        string  `json:"unit"`         // "zeros" or "characters"
	SecondsLeft float64 `json:"seconds_left"` // negative if unknown

	// Publish sets these.
	Host    string    `json:"host"`
	PID     int       `json:"pid"`
	Updated time.Time `json:"updated"`
}

// Publish replaces what 'grh status' shows of the run. Calls must not overlap.
// A failure loses no work.
func (s *Store) Publish(run Run) error {
	run.Host, _ = os.Hostname() // an empty name only makes Alive go by the time
	run.PID, run.Updated = os.Getpid(), time.Now().UTC()
	if limit := maxRunBytes / 8; len(run.Command) > limit {
		run.Command = run.Command[:limit] + "…"
	}
	data, err := json.Marshal(run)
	if err != nil {
		return err
	}
	path := filepath.Join(s.dir, runName)
	if err := os.WriteFile(path+".new", data, 0o666); err != nil {
		return err
	}
	return os.Rename(path+".new", path)
}

// ReadRun returns what was last published in a state, if that can be read.
func ReadRun(dir string) (Run, bool) {
	file, err := os.Open(filepath.Join(dir, runName))
	if err != nil {
		return Run{}, false
	}
	defer func() { _ = file.Close() }() // only read
	var run Run
	err = json.NewDecoder(io.LimitReader(file, maxRunBytes)).Decode(&run)
	return run, err == nil
}

// Alive reports whether the run seems to go on. It does not try the lock, as
// that could turn away a run that is just starting.
func (r Run) Alive() bool {
	if r.Ended || time.Since(r.Updated) > staleAfter {
		return false
	}
	if host, _ := os.Hostname(); host != "" && host == r.Host && r.PID > 0 {
		return !errors.Is(syscall.Kill(r.PID, 0), syscall.ESRCH)
	}
	return true
}

// holder describes the process that holds a state, if it is known.
func holder(dir string) string {
	if run, ok := ReadRun(dir); ok && run.Alive() {
		return fmt.Sprintf(" (pid %d on %q)", run.PID, run.Host)
	}
	return ""
}
