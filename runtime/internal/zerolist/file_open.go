package zerolist

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"golang.org/x/sys/unix"

	"github.com/grh/grh/runtime/internal/exit"
	"github.com/grh/grh/runtime/internal/output"
)

const remedy = "It is left as it is; choose another --output, or remove it to start again"

// Open takes hold of the list of a command: a new one, or one that the same
// command has begun, which it cuts back to its last intact resume point. It changes no other file.
func Open(path string, command Command) (*File, error) {
	if err := output.CheckFile(path); err != nil {
		return nil, err
	}
	info, err := os.Stat(path)
	if path == "-" || err == nil && !info.Mode().IsRegular() {
		return nil, exit.BadInput("--output needs a regular file, so that it can be resumed, and %q is not one; leave it out to write to standard output", path)
	}
	f := &File{path: path, command: command, created: errors.Is(err, fs.ErrNotExist), fsync: (*os.File).Sync}
	var readOnly error // no fault, if the list is finished
	if f.list, readOnly = os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o666); readOnly != nil {
		if f.list, err = os.Open(path); err != nil {
			return nil, fmt.Errorf("--output: %w", readOnly)
		}
	}
	if err = f.lock(readOnly != nil); err == nil {
		err = f.recover()
	}
	if err == nil && !f.Finished() {
		if err = readOnly; err == nil {
			err = f.begin()
		}
		err = f.explain(err)
	}
	if err != nil {
		_ = f.list.Close() // nothing was written to it
		return nil, err
	}
	return f, nil
}

// lock locks the list until it is closed.
func (f *File) lock(readOnly bool) (err error) {
	how := unix.LOCK_EX
	if readOnly { // NFS gives no other lock
		how = unix.LOCK_SH
	}
	switch err := unix.Flock(int(f.list.Fd()), how|unix.LOCK_NB); {
	case errors.Is(err, unix.EWOULDBLOCK):
		return fmt.Errorf("%s is being written by another process; wait for it, or choose another --output", f.path)
	case err != nil:
		return fmt.Errorf("%s cannot be locked; it must be on a filesystem with file locks: %w", f.path, err)
	}
	f.info, err = f.list.Stat()
	return err
}

// recover sets f.start, or refuses a file that is not this command's own.
func (f *File) recover() error {
	earlier, points, err := readResumeFile(f.resumePath())
	f.command.adoptNames(earlier)
	size, difference := f.info.Size(), f.command.difference(earlier)
	switch {
	case size == 0 && len(f.SpooledTargets()) > 0 && (errors.Is(err, fs.ErrNotExist) || err == nil && points[0].State == finished):
		f.removeIfCreated()
		return exit.BadInput("%s holds numbered files, and no unfinished %s shows that 'grh zeros' wrote them. %s", f.spoolDir(), f.resumePath(), remedy)
	case size == 0 && errors.Is(err, fs.ErrNotExist):
		return nil
	case errors.Is(err, fs.ErrNotExist):
		return exit.BadInput("%s exists, and there is no %s to show that 'grh zeros' wrote it. %s", f.path, f.resumePath(), remedy)
	case err != nil && size == 0:
		f.removeIfCreated()
		return exit.BadInput("%s is in the way of the resume file of %s, and cannot be read: %w. Remove it, or choose another --output", f.resumePath(), f.path, err)
	case err != nil:
		return exit.BadInput("%s cannot be resumed or checked, because of %s: %w. %s", f.path, f.resumePath(), err, remedy)
	case f.created, size == 0 && difference != "" && len(f.SpooledTargets()) == 0:
		return f.removeSpools() // the list was removed, or holds no work
	case difference != "":
		return exit.BadInput("%s was written by a different command, with %s. %s", f.path, difference, remedy)
	case size == 0 && points[0].Bytes > 0:
		return nil // it was emptied, and its spools are still good
	}
	f.start, err = lastIntact(io.NewSectionReader(f.list, 0, size), points, f.command.Columns)
	if _, edited := errors.AsType[editError](err); edited {
		return exit.BadInput("%s has changed since 'grh zeros' wrote it: %w. %s", f.path, err, remedy)
	}
	f.bytes, f.crc, f.latest, f.lastSynced = f.start.Bytes, f.start.CRC, f.start, points[0]
	return err
}

func (f *File) removeIfCreated() {
	if f.created {
		_ = os.Remove(f.path) // an empty file does no harm
	}
}

func (f *File) begin() error {
	if err := f.list.Truncate(f.start.Bytes); err != nil {
		return err
	}
	return f.sync(f.start, synced)
}
