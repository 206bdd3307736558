package store

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"syscall"
	"time"
)

// errDisplaced is wrapped when the files that a store has open are no longer
// those of its directory. Writing to them would go on without any error.
var errDisplaced = errors.New("while this process held the state")

const watchEvery = time.Second

// Watch calls fail if the state can no longer be written, which may be long
// before the next Put would notice. That Put still saves what it can.
func (s *Store) Watch(fail func(error)) (stop func()) {
	done := make(chan struct{})
	var watching sync.WaitGroup
	watching.Go(func() {
		for {
			select {
			case <-done:
				return
			case <-time.After(watchEvery):
			}
			if err := s.inspect(); err != nil {
				fail(err)
				return
			}
		}
	})
	return func() {
		close(done)
		watching.Wait()
	}
}

func (s *Store) inspect() error {
	s.writing.Lock()
	defer s.writing.Unlock()
	if s.failed != nil {
		return s.failed
	}
	if err := s.inPlace(); err != nil {
		return s.explain(err)
	}
	_ = s.chownToOwner() // in case of a kill; Close reports a failure
	return s.explain(s.table.stallDetector.cause())
}

// inPlace fails unless the directory still holds the files that are open.
func (s *Store) inPlace() error {
	if _, err := os.Stat(s.dir); isAbsent(err) {
		return fmt.Errorf("the directory was removed or moved %w", errDisplaced)
	}
	if s.journal != nil {
		file, err := s.journal.file.Stat()
		if err == nil {
			err = inPlace(journalName, s.journalPath(), file)
		}
		if err == nil {
			err = s.journal.unchanged()
		}
		if err != nil {
			return err
		}
	}
	if s.table != nil {
		if err := inPlace(badgerName, filepath.Join(s.badgerPath(), anchorName), s.table.anchor); err != nil {
			return err
		}
	}
	return s.lock.inPlace()
}

func inPlace(part, path string, held fs.FileInfo) error {
	found, err := os.Stat(path)
	switch {
	case isAbsent(err):
		return fmt.Errorf("%s was removed or moved %w", part, errDisplaced)
	case err == nil && !os.SameFile(found, held):
		return fmt.Errorf("%s was replaced %w", part, errDisplaced)
	}
	return err
}

func isAbsent(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR)
}

// unchanged fails if the journal is not as this process left it. A copy over it
// keeps the file, and changes the identity in its header or its size.
func (j *journal) unchanged() error {
	file, err := j.file.Stat()
	if err != nil {
		return err
	}
	found := make([]byte, headerBytes)
	if _, err := j.file.ReadAt(found, 0); err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	if file.Size() != j.size || j.identity != 0 && !bytes.Equal(found, j.encode()) {
		return fmt.Errorf("%s was overwritten %w", journalName, errDisplaced)
	}
	return nil
}
