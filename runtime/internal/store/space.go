package store

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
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

// MappedBytes returns the address space that opening a state will take.
func MappedBytes(dir string) int64 {
	const logs = 2 * (valueLogBytes + 3*memTableBytes) // Badger maps twice the size of each that it writes
	return logs + sizeOfFiles(filepath.Join(dir, badgerName), "")
}

// lacksInodes tells why a disk with free bytes is full. It cannot forecast that,
// since some filesystems count no inodes.
func lacksInodes(dir string) bool {
	const few = 8
	var stat unix.Statfs_t
	if unix.Statfs(dir, &stat) != nil && unix.Statfs(filepath.Dir(dir), &stat) != nil {
		return false
	}
	return stat.Files > 0 && stat.Ffree < few
}

// explain names the state in an error, and adds the remedy if it knows one.
func (s *Store) explain(err error) error {
	const (
		safe     = "what was saved is safe"
		again    = "run the same command again"
		makeRoom = safe + ": make room, or move the state, and " + again
	)
	switch {
	case err == nil:
		return nil
	case errors.Is(err, ErrBusy):
		return fmt.Errorf("the state %s is %w%s; wait for it to end, or choose another with --state", s.dir, ErrBusy, holder(s.dir))
	case errors.Is(err, errDisplaced):
		return fmt.Errorf("state %s: %w; if its records still exist, %s with --state naming their directory", s.dir, err, again)
	case errors.Is(err, ErrDiskFull):
		return fmt.Errorf("state %s: %w; %s", s.dir, err, makeRoom)
	case causedBy(err, syscall.ENOSPC) && lacksInodes(s.dir):
		return fmt.Errorf("state %s: %w: it is out of inodes (%w); %s", s.dir, ErrDiskFull, err, makeRoom)
	case causedBy(err, syscall.ENOSPC, syscall.EDQUOT):
		return fmt.Errorf("state %s: %w (%w); %s", s.dir, ErrDiskFull, err, makeRoom)
	case causedBy(err, syscall.EMFILE):
		return fmt.Errorf("state %s: %w; %s: raise ulimit -n, and %s", s.dir, err, safe, again)
	case causedBy(err, syscall.ENOMEM):
		return fmt.Errorf("state %s: %w; %s: raise ulimit -v, and %s", s.dir, err, safe, again)
	case causedBy(err, syscall.EACCES):
		return fmt.Errorf("state %s: %w%s", s.dir, err, blameOtherUsersFiles(s.dir))
	}
	return fmt.Errorf("state %s: %w", s.dir, err)
}

// causedBy goes by the words, as Badger flattens most causes into text.
func causedBy(err error, causes ...syscall.Errno) bool {
	return slices.ContainsFunc(causes, func(cause syscall.Errno) bool { return strings.Contains(err.Error(), cause.Error()) })
}

// isDamage tells a fault of the files, which rebuilding cures, from one of the
// machine or the version, which it would only make worse: after a failed read of
// the journal, say, Badger may be the only copy.
func isDamage(err error) bool {
	for _, other := range [...]error{ErrDiskFull, ErrBusy, errDisplaced, errStalled, messages.ErrNewerFormat} {
		if errors.Is(err, other) {
			return false
		}
	}
	return !causedBy(err, syscall.ENOSPC, syscall.EDQUOT, syscall.EFBIG, syscall.EACCES, syscall.EPERM, syscall.EROFS,
		syscall.EMFILE, syscall.ENFILE, syscall.ENOMEM, syscall.EIO, syscall.ESTALE)
}
