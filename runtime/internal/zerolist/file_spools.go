package zerolist

import (
	"os"
	"path/filepath"
	"strconv"
)

func (f *File) spoolDir() string { return f.path + ".spool" }

// spoolPath returns where the zeros of a target wait for their turn, and the seed
// of their checksums. Targets are numbered from 0.
func (f *File) spoolPath(target int) (path string, seed uint32) {
	return filepath.Join(f.spoolDir(), strconv.Itoa(target)), f.command.seed(target)
}

// SpooledTargets lists the targets that have one.
func (f *File) SpooledTargets() []int {
	var targets []int
	entries, _ := os.ReadDir(f.spoolDir()) // one that cannot be read is computed again
	for _, entry := range entries {
		if target, err := strconv.Atoi(entry.Name()); err == nil && target >= 0 && strconv.Itoa(target) == entry.Name() {
			targets = append(targets, target)
		}
	}
	return targets
}

// releaseSpool removes the spool of a target, once the latest resume point is synced.
func (f *File) releaseSpool(target int) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.released = append(f.released, target)
}

func (f *File) removeSpools() error {
	for _, target := range f.SpooledTargets() {
		path, _ := f.spoolPath(target)
		if err := os.Remove(path); err != nil {
			return err
		}
	}
	if info, err := os.Lstat(f.spoolDir()); err == nil && info.IsDir() {
		_ = os.Remove(f.spoolDir()) // it stays if it holds something of the user's
	}
	return nil
}
