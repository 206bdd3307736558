package runtime

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// A signal that Go did not cause takes the path of its fatal errors and panics.
func TestCrashDoesNotLookLikeBadInput(t *testing.T) {
	t.Parallel()
	run := startWatched(t, t.TempDir(), "verify", "3", "--height", "1e9", "--no-state", "--workers", "1", "--memory", "96MiB")
	crashed := run.end(syscall.SIGBUS)
	status, _ := run.cmd.ProcessState.Sys().(syscall.WaitStatus)
	if status.Signal() != syscall.SIGABRT || !strings.Contains(crashed.stderr, "SIGBUS") {
		t.Errorf("%v\n%.500s", run.cmd.ProcessState, crashed.stderr)
	}
}

func TestBudgetRespectsTheLimitsOfTheProcess(t *testing.T) {
	t.Parallel()
	if fileSize("/proc/self/status") < 0 {
		t.Skip("only Linux enforces these limits")
	}
	for flag, kibibytes := range map[string]string{"-v": "3000000", "-d": "800000"} {
		limit, dir := flag+" "+kibibytes, t.TempDir()
		large := []string{"verify", "9999991", "--height", "10", "--workers", "1"}
		runLimited(t, dir, limit, large...).want(t, 2, "that ulimit "+flag+" leaves")
		runLimited(t, dir, limit, append(large, "--memory", "64GiB")...).want(t, 2, "that ulimit "+flag+" leaves")
		runLimited(t, dir, limit, "verify", "3", "--height", "10", "--workers", "1", "--memory", "64GiB").want(t, 0, "more than ulimit "+flag+" allows")
	}
}

// Reading a pipe for the targets heeds no context.
func TestSIGTERMEndsAProcessThatIsBlocked(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	must(t, syscall.Mkfifo(filepath.Join(dir, "targets"), 0o600))
	cmd := grhCommand(t, dir, "verify", "@targets")
	must(t, cmd.Start())
	pipe, err := os.OpenFile(filepath.Join(dir, "targets"), os.O_WRONLY, 0) // returns once grh has opened it
	must(t, err)
	defer pipe.Close()
	must(t, cmd.Process.Signal(syscall.SIGTERM))
	if code, err := exitCode(cmd.Wait()); code != 143 {
		t.Errorf("exit code %d, %v", code, err)
	}
}

// A build with cgo gets the stack of each thread from the C library.
func TestLargeStacksDoNotUseUpTheAddressSpace(t *testing.T) {
	t.Parallel()
	if fileSize("/proc/self/status") < 0 || shellCommand(t, t.TempDir(), "ulimit -s 262144").Run() != nil {
		t.Skip("only Linux enforces these limits, and only below the hard ones")
	}
	mustRunScript(t, t.TempDir(), "ulimit -s 262144; ulimit -v 3000000; grh verify 3..30 --height 100 --workers 2")
}

// The process sees made-up files in place of its own, in a mount namespace that ends with it.
func TestAMalformedMountDoesNotHideTheLimits(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	mustRunScript(t, dir, `mkdir top; echo 100000 100000 >top/cpu.max; echo 134217728 >top/memory.max; echo 0::/ >cgroup
		printf '%s\n' '1 2 0:3 / /mnt/c rw - 9p C: rw,path=C:\Program Files\Docker' torn "3 2 0:4 / $PWD/top rw - cgroup2 cgroup2 rw" >mountinfo`)
	const inside = `unset GOMAXPROCS; unshare -rm sh -ec 'mount --bind cgroup /proc/$$/cgroup; mount --bind mountinfo /proc/$$/mountinfo; exec `
	if shellCommand(t, dir, inside+"true'").Run() != nil {
		t.Skip("there are no mount namespaces here")
	}
	if row := mustRunScript(t, dir, inside+"grh plan 10007..10009 --central'"); !strings.Contains(row, "on 1 worker,") {
		t.Error(row)
	}
	if out, _ := shellCommand(t, dir, inside+"grh verify 399989'").CombinedOutput(); !strings.Contains(string(out), "does not fit into 96 MiB") {
		t.Errorf("%s", out)
	}
}
