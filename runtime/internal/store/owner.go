package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// Root gives what it writes to the owner of the state, who could not open it
// otherwise. It cannot just become that user: systemd keeps the state of a
// service below a directory that only root may enter.

// An owner is a user and a group.
type owner struct{ uid, gid int }

func ownerOf(file fs.FileInfo) owner {
	stat, _ := file.Sys().(*syscall.Stat_t)
	return owner{int(stat.Uid), int(stat.Gid)}
}

// otherOwner returns nil unless root is about to write to another user's state.
func otherOwner(dir string) *owner {
	if os.Geteuid() != 0 {
		return nil
	}
	for _, path := range [...]string{filepath.Join(dir, journalName), dir} {
		if file, err := os.Stat(path); err == nil {
			if o := ownerOf(file); o.uid != 0 {
				return &o
			}
		}
	}
	return nil
}

// chownToOwner gives root's files in the state to its owner.
func (s *Store) chownToOwner() error {
	if s.owner == nil {
		return nil
	}
	root, err := os.OpenRoot(s.dir)
	if err != nil {
		return err
	}
	defer func() { _ = root.Close() }() // only read
	for name, file := range parts(root.FS()) {
		stat, _ := file.Sys().(*syscall.Stat_t)
		// A file with a second name may be something else of root's.
		if stat.Uid != 0 || !file.IsDir() && stat.Nlink > 1 {
			continue
		}
		if failed := root.Lchown(name, s.owner.uid, s.owner.gid); !isAbsent(failed) {
			err = errors.Join(err, failed)
		}
	}
	return err
}

// parts describes the files of a state, and no others in its directory.
func parts(dir fs.FS) map[string]fs.FileInfo {
	names := []string{lockName, runName, journalName, badgerName}
	if file, err := fs.Lstat(dir, badgerName); err == nil && file.IsDir() {
		inside, _ := fs.Glob(dir, badgerName+"/*") // fails only for a bad pattern
		names = append(names, inside...)
	}
	files := make(map[string]fs.FileInfo)
	for _, name := range names {
		if file, err := fs.Lstat(dir, name); err == nil {
			files[name] = file
		}
	}
	return files
}

// blameOtherUsersFiles explains a lack of permission, if files of another user cause it.
func blameOtherUsersFiles(dir string) string {
	for _, file := range parts(os.DirFS(dir)) {
		if uid := ownerOf(file).uid; uid != os.Geteuid() {
			return fmt.Sprintf("; it holds files of user %d: run as that user, or have root change their owner with chown -R", uid)
		}
	}
	return ""
}
