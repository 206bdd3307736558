package heap

import (
	"math"
	"os"
	"reflect"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"golang.org/x/sys/unix"
)

// usualStack is the limit on most systems, and more than the C library takes where there is none.
const usualStack = 8 << 20

// linksC reports whether the program was built with cgo, as 'go build' does for
// the resolver of package net if it finds a C compiler.
func linksC() bool {
	build, ok := debug.ReadBuildInfo()
	return ok && slices.Contains(build.Settings, debug.BuildSetting{Key: "CGO_ENABLED", Value: "1"})
}

// threadStack returns the bytes that the C library maps for each thread.
func threadStack() int64 {
	if stack := softLimit(unix.RLIMIT_STACK); stack < math.MaxInt64 {
		return stack
	}
	return usualStack
}

// ShrinkStacks starts the program again with the usual ulimit -s, if a greater one would let
// a few threads use up ulimit -v or -d. Go needs no such stacks, and the C library reads the
// limit only at the start. A program that merely imports grh is left alone.
func ShrinkStacks() {
	if runtime.GOOS != "linux" || threadStack() <= usualStack || min(softLimit(unix.RLIMIT_AS), softLimit(unix.RLIMIT_DATA)) == math.MaxInt64 || !linksC() {
		return
	}
	build, _ := debug.ReadBuildInfo()
	var limit unix.Rlimit
	path, err := os.Executable()
	if err != nil || !strings.HasPrefix(reflect.TypeFor[Pacer]().PkgPath(), build.Main.Path+"/") || unix.Getrlimit(unix.RLIMIT_STACK, &limit) != nil {
		return
	}
	if unix.Setrlimit(unix.RLIMIT_STACK, &unix.Rlimit{Cur: usualStack, Max: limit.Max}) == nil {
		_ = unix.Exec(path, os.Args, os.Environ()) // if it fails, Room allows for the large stacks
		_ = unix.Setrlimit(unix.RLIMIT_STACK, &limit)
	}
}
