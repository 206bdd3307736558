package output

import (
	"os"

	"golang.org/x/sys/unix"
)

// WidenPipe lets a file that is a pipe hold 1 MiB, so that its writer and its reader wake less often.
func WidenPipe(file *os.File) {
	if raw, err := file.SyscallConn(); err == nil {
		_ = raw.Control(func(fd uintptr) { _, _ = unix.FcntlInt(fd, unix.F_SETPIPE_SZ, 1<<20) }) // any other file refuses
	}
}
