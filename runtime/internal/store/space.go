package store

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"

	"github.com/grh/grh/messages"
)

// ErrDiskFull is wrapped when there is too little room to go on safely.
var ErrDiskFull = errors.New("the disk is nearly full")

// Badger writes through memory maps, where a full disk kills the process. So
// there must be room for what it may write in the background: a memtable with
// its log, and one round of compaction, which copies part of the tables.
const (
	reserveBytes       = 2 * memTableBytes
	maxCompactionBytes = 256 << 20
)

func freeBytes(dir string) (int64, error) {
	var stat unix.Statfs_t
	if err := unix.Statfs(dir, &stat); err != nil {
		return 0, fmt.Errorf("cannot measure the free space: %w", err)
	}
	return int64(min(float64(stat.Bavail)*float64(stat.Bsize), 1<<62)), nil
}

// needRoom fails unless that many bytes can be written and leave the reserve.
func (s *Store) needRoom(bytes int64) error {
	free, err := s.free(s.dir)
	if err != nil {
		return err
	}
	need := bytes + reserveBytes
	if free < need+maxCompactionBytes {
		need += min(sizeOfFiles(filepath.Join(s.dir, badgerName), ".sst"), maxCompactionBytes)
	}
	if free < need {
		return fmt.Errorf("%w (%d MiB free, %d MiB needed)", ErrDiskFull, free>>20, need>>20+1)
	}
	return nil
}

// explain names the state in an error, and adds the remedy for a full disk.
func (s *Store) explain(err error) error {
	const remedy = "what was saved is safe: make room, or move the state, and run the same command again"
	switch {
	case err == nil:
		return nil
	case errors.Is(err, ErrDiskFull):
		return fmt.Errorf("state %s: %w; %s", s.dir, err, remedy)
	case errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT):
		return fmt.Errorf("state %s: %w (%w); %s", s.dir, ErrDiskFull, err, remedy)
	}
	return fmt.Errorf("state %s: %w", s.dir, err)
}

// isDamage tells a fault of the files, which rebuilding cures, from one of the
// machine or the version, which it would only make worse: after a failed read of
// the journal, say, Badger may be the only copy.
func isDamage(err error) bool {
	if errors.Is(err, ErrDiskFull) || errors.Is(err, messages.ErrNewerFormat) {
		return false
	}
	for _, errno := range [...]syscall.Errno{
		syscall.ENOSPC, syscall.EDQUOT, syscall.EFBIG, syscall.EACCES, syscall.EPERM, syscall.EROFS,
		syscall.EMFILE, syscall.ENFILE, syscall.ENOMEM, syscall.EIO, syscall.ESTALE,
	} {
		// Badger flattens most causes into text.
		if strings.Contains(err.Error(), errno.Error()) {
			return false
		}
	}
	return true
}
