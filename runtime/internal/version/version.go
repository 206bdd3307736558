// Package version names the build of the program.
package version

import (
	"runtime/debug"
	"sync"
)

// release is set for release builds, with
//
//	-ldflags "-X github.com/grh/grh/runtime/internal/version.release=v1.2.3"
var release string

// String returns the release, or else the version that the go command derived
// from the commit, or else "devel".
func String() string { return resolved() }

var resolved = sync.OnceValue(func() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
})
