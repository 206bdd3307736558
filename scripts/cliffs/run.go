package main

import (
	"bytes"
	"context"
	"fmt"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"syscall"
)

// programs are those that are compared.
type programs struct {
	grh, arb string
	patience float64 // in seconds
}

// A usage is what a process took.
type usage struct {
	seconds, bytes float64
	stopped        bool // it would have taken longer, or about that by its estimate
}

func (u usage) String() string {
	sign := " "
	if u.stopped {
		sign = ">"
	}
	return fmt.Sprintf("%s%6.3f s %5.0f MB", sign, u.seconds, u.bytes/1e6)
}

func usageOf(cmd *exec.Cmd) usage {
	state := cmd.ProcessState
	u := usage{seconds: (state.UserTime() + state.SystemTime()).Seconds(), bytes: float64(state.SysUsage().(*syscall.Rusage).Maxrss)}
	if runtime.GOOS == "linux" {
		u.bytes *= 1024
	}
	return u
}

// run discards the rows.
func (p programs) run(request string) (usage, error) {
	cmd := exec.CommandContext(context.Background(), p.grh, append(strings.Fields(request), "--workers=1", "--no-state", "--quiet", "--format=csv")...)
	var complaint bytes.Buffer
	if cmd.Stderr = &complaint; cmd.Run() != nil {
		return usage{}, fmt.Errorf("grh %s: %v: %s", request, cmd.ProcessState, &complaint)
	}
	return usageOf(cmd), nil
}

// runArb passes the limit as the last argument, and takes the seconds that the peer prints.
func (p programs) runArb(limit float64, arguments ...any) (usage, error) {
	cmd := exec.CommandContext(context.Background(), p.arb, strings.Fields(fmt.Sprintln(append(arguments, limit)...))...)
	text, err := cmd.Output()
	if cmd.ProcessState == nil {
		return usage{}, err
	}
	u := usageOf(cmd)
	if status, _ := cmd.ProcessState.Sys().(syscall.WaitStatus); status.Signaled() { // by its timer, or for its memory
		u.seconds, u.stopped = limit, true
		return u, nil
	}
	if err == nil {
		u.seconds, err = strconv.ParseFloat(strings.TrimSpace(string(text)), 64)
	}
	return u, err
}
