// Package durable writes files so that a crash leaves them whole, or shows that it has not.
package durable

import (
	"errors"
	"hash/crc32"
	"os"
	"path/filepath"
	"syscall"
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// Checksum returns the CRC-32C of some bytes.
func Checksum(data []byte) uint32 { return ExtendChecksum(0, data) }

// ExtendChecksum returns that of earlier bytes followed by more, given that of the earlier ones.
func ExtendChecksum(earlier uint32, more []byte) uint32 {
	return crc32.Update(earlier, castagnoli, more)
}

// Replace makes path hold what write produces, completely or not at all, even if
// the power fails. Readers of the old file keep it. The new one is left open for more.
func Replace(path string, write func(*os.File) error) (*os.File, error) {
	file, err := replace(path, func(draft *os.File) error {
		if err := write(draft); err != nil {
			return err
		}
		return draft.Sync()
	})
	if err != nil {
		return nil, err
	}
	if err := syncDirectory(filepath.Dir(path)); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return file, nil
}

// ReplaceUnsynced is [Replace] for a file that need only survive a kill.
func ReplaceUnsynced(path string, data []byte) error {
	_, err := replace(path, func(draft *os.File) error {
		if _, err := draft.Write(data); err != nil {
			return err
		}
		return draft.Close() // NFS may report a failed write only here
	})
	return err
}

// replace has fill write path.new, and renames that.
func replace(path string, fill func(draft *os.File) error) (*os.File, error) {
	name := path + ".new"
	_ = os.Remove(name) // a draft that was left behind may be another user's; if it stays, creating fails
	draft, err := os.OpenFile(name, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o666)
	if err != nil {
		return nil, err
	}
	inheritOwner(draft, path)
	if err = fill(draft); err == nil {
		err = os.Rename(name, path)
	}
	if err != nil {
		_, _ = draft.Close(), os.Remove(name) // the first error is the one to report
		return nil, err
	}
	return draft, nil
}

// inheritOwner gives a draft the owner and mode of the file that it will replace, as far as this user may.
func inheritOwner(draft *os.File, path string) {
	old, err := os.Stat(path)
	if err != nil {
		return
	}
	if stat, ok := old.Sys().(*syscall.Stat_t); ok {
		_ = draft.Chown(int(stat.Uid), int(stat.Gid))
	}
	_ = draft.Chmod(old.Mode().Perm())
}

func syncDirectory(path string) error {
	dir, err := os.Open(path)
	if err != nil {
		return err
	}
	return errors.Join(dir.Sync(), dir.Close())
}

// Scratch returns a file in dir that has no name, so that no crash leaves it
// behind. An empty dir stands for that of temporary files.
func Scratch(dir string) (*os.File, error) {
	file, err := os.CreateTemp(dir, ".grh-scratch-")
	if err != nil {
		return nil, err
	}
	if err := os.Remove(file.Name()); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return file, nil
}
