//go:build !linux

package output

import "os"

// WidenPipe does nothing here, where a pipe has no size to set.
func WidenPipe(*os.File) {}
