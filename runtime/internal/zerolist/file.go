package zerolist

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"sync"
	"syscall"
	"time"

	"github.com/grh/grh/runtime/internal/durable"
)

// resumePointEvery is about how much writing a kill can undo.
const resumePointEvery = 100 * time.Millisecond

// A File is a list that this process alone may write.
type File struct {
	path    string
	command Command
	list    *os.File
	info    fs.FileInfo
	created bool
	start   resumePoint
	fsync   func(*os.File) error

	// One goroutine saves at a time.
	resumeFile *os.File
	saved      resumePoint
	lastSynced resumePoint
	lost       error // why the bytes after it may never reach the disk

	mu       sync.Mutex
	bytes    int64
	crc      uint32
	torn     bool // a write failed, so the list may be longer than bytes
	latest   resumePoint
	released []int
}

func (f *File) resumePath() string { return f.path + ".resume" }

// Start returns the position at which the list was opened.
func (f *File) Start() Position { return f.start.Position }

// Begun reports whether the list held anything then, and so its header.
func (f *File) Begun() bool { return f.start.Bytes > 0 }

// Finished reports whether it was complete then. Nothing may be added to it.
func (f *File) Finished() bool { return f.start.State == finished }

// Write appends whole rows.
func (f *File) Write(rows []byte) (int, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if _, err := f.list.Write(rows); err != nil {
		f.torn = true
		return 0, f.explain(err)
	}
	f.bytes, f.crc = f.bytes+int64(len(rows)), durable.ExtendChecksum(f.crc, rows)
	return len(rows), nil
}

// SetResumePoint notes that what is written so far is the rows up to a position.
func (f *File) SetResumePoint(at Position) {
	f.mu.Lock()
	defer f.mu.Unlock()
	at.Unresolved = slices.Clone(at.Unresolved)
	f.latest = resumePoint{written, f.bytes, f.crc, at}
}

// SaveInBackground saves the resume points as they come, and syncs the list every so often, until
// stop is called or it has reported a failure.
func (f *File) SaveInBackground(syncEvery time.Duration, fail func(error)) (stop func()) {
	done := make(chan struct{})
	var keeper sync.WaitGroup
	keeper.Go(func() {
		ticker := time.NewTicker(min(resumePointEvery, max(syncEvery, time.Millisecond)))
		defer ticker.Stop()
		for syncedAt := time.Now(); ; {
			select {
			case <-done:
				return
			case <-ticker.C:
			}
			due := time.Since(syncedAt) >= syncEvery
			if err := f.save(due); err != nil {
				fail(f.explain(err))
				return
			}
			if due {
				syncedAt = time.Now()
			}
		}
	})
	return func() {
		close(done)
		keeper.Wait()
	}
}

func (f *File) save(syncDue bool) error {
	m, released, err := f.latestIfUndisturbed()
	switch moved := m.Bytes != f.saved.Bytes || m.Targets != f.saved.Targets || m.Height != f.saved.Height; {
	case err != nil:
	case (syncDue || len(released) > 0) && (moved || f.saved.State == written):
		err = f.sync(m, synced)
	case moved:
		_, err = f.resumeFile.Write(encodeLine(m))
		f.saved = m
	}
	if err == nil {
		f.removeReleased(released)
	}
	return err
}

var errDisturbed = errors.New("another program has removed, replaced or changed it during the run")

// latestIfUndisturbed returns the latest resume point and the spools that it makes needless, if the
// list is still what this process has made it.
func (f *File) latestIfUndisturbed() (resumePoint, []int, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	own, err := f.list.Stat()
	if err != nil {
		return resumePoint{}, nil, err
	}
	named, err := os.Stat(f.path)
	if err != nil || !os.SameFile(named, f.info) || own.Size() < f.bytes || own.Size() > f.bytes && !f.torn {
		return resumePoint{}, nil, errDisturbed
	}
	released := f.released
	f.released = nil
	return f.latest, released, nil
}

func (f *File) removeReleased(spools []int) {
	for _, target := range spools {
		path, _ := f.spoolPath(target)
		_ = os.Remove(path) // the end of the list removes any that stay
	}
}

// sync puts the list on the disk, and only then a resume point that says so.
func (f *File) sync(m resumePoint, as durability) error {
	if f.lost = f.fsync(f.list); f.lost != nil {
		// The system may drop the pages that failed, and report it only once. Until
		// then they can still be read, so no resume point may vouch for them.
		return errors.Join(f.lost, f.makeOnlyPoint(f.lastSynced, synced))
	}
	return f.makeOnlyPoint(m, as)
}

// makeOnlyPoint makes m the only resume point.
func (f *File) makeOnlyPoint(m resumePoint, as durability) error {
	m.State = as
	file, err := replaceResumeFile(f.resumePath(), f.command, m)
	if err != nil {
		return err
	}
	f.closeResumeFile()
	f.resumeFile, f.saved, f.lastSynced = file, m, m
	return nil
}

func (f *File) closeResumeFile() {
	if f.resumeFile != nil {
		_ = f.resumeFile.Close() // points that were not synced are only a help
	}
}

// Close cuts the list back to its latest resume point, and syncs it. A list that is not
// complete and holds no work leaves nothing behind. Once a sync has failed, it
// is cut back to the last that did not, and Close fails too.
func (f *File) Close(complete bool) error {
	var err error
	if !f.Finished() {
		err = f.end(complete)
	}
	f.closeResumeFile()
	return f.explain(errors.Join(err, f.list.Close()))
}

func (f *File) end(complete bool) error {
	m, released, err := f.latestIfUndisturbed()
	if err == nil {
		err = f.list.Truncate(m.Bytes)
	}
	switch {
	case err != nil:
		return err
	case f.lost != nil:
		err = f.lost
	case complete:
		err = f.finish(m)
	case m.Bytes == 0 && m.Targets == 0 && len(f.SpooledTargets()) == 0:
		if f.created {
			err = os.Remove(f.path)
		}
		return errors.Join(err, os.Remove(f.resumePath()), f.removeSpools())
	default:
		err = f.sync(m, stopped)
	}
	switch {
	case f.lost != nil:
		return errors.Join(err, f.list.Truncate(f.lastSynced.Bytes))
	case err != nil:
		_, _ = f.resumeFile.Write(encodeLine(m)) // a full disk may have room in the last block
		return err
	}
	f.removeReleased(released)
	return nil
}

// finish removes the spools after their rows are on the disk, and before the
// last resume point, as nothing is touched beside a finished list.
func (f *File) finish(m resumePoint) error {
	if len(f.SpooledTargets()) > 0 {
		if err := f.sync(m, synced); err != nil {
			return err
		}
	}
	if err := f.removeSpools(); err != nil {
		return err
	}
	return f.sync(m, finished)
}

// explain names the list and, if there is one, the remedy.
func (f *File) explain(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT), errors.Is(err, syscall.EFBIG):
		return fmt.Errorf("there is no room for %s; make some, and the same command resumes: %w", f.path, err)
	}
	return fmt.Errorf("%s: %w", f.path, err)
}
