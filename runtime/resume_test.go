package runtime

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/store"
)

// A watchedRun is a process whose metrics tell the test how far it is.
type watchedRun struct {
	t      *testing.T
	cmd    *exec.Cmd
	url    string
	stdout bytes.Buffer
	stderr *bufio.Reader
}

func startWatched(t *testing.T, dir string, args ...string) *watchedRun {
	t.Helper()
	r := &watchedRun{t: t, cmd: grhCommand(t, dir, append(args, "--listen", "127.0.0.1:0")...)}
	r.cmd.Stdout = &r.stdout
	stderr, err := r.cmd.StderrPipe()
	if err == nil {
		err = r.cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	r.stderr = bufio.NewReader(stderr)
	line, _ := r.stderr.ReadString('\n')
	if r.url = regexp.MustCompile(`http://127\.0\.0\.1:\d+/metrics`).FindString(line); r.url == "" {
		t.Fatalf("no address in %q", line)
	}
	return r
}

// await polls until a metric reaches least. It fails once the process has ended.
func (r *watchedRun) await(metric string, least float64) {
	r.t.Helper()
	pattern := regexp.MustCompile(`(?m)^` + metric + ` (\S+)$`)
	for ; ; time.Sleep(10 * time.Millisecond) {
		response, err := http.Get(r.url)
		if err != nil {
			r.t.Fatalf("waiting for %s: %v", metric, err)
		}
		page, _ := io.ReadAll(response.Body)
		_ = response.Body.Close()
		match := pattern.FindSubmatch(page)
		if match == nil {
			r.t.Fatalf("no %s in:\n%s", metric, page)
		}
		if value, _ := strconv.ParseFloat(string(match[1]), 64); value >= least {
			return
		}
	}
}

func (r *watchedRun) end(signal syscall.Signal) finished {
	r.t.Helper()
	if err := r.cmd.Process.Signal(signal); err != nil {
		r.t.Fatal(err)
	}
	stderr, _ := io.ReadAll(r.stderr)
	code, err := exitCode(r.cmd.Wait())
	if err != nil {
		r.t.Fatal(err)
	}
	return finished{r.stdout.String(), string(stderr), code}
}

// storedHeight returns how far the state in dir has proved modulus 101.
func storedHeight(t *testing.T, dir string) int {
	t.Helper()
	state, err := store.Open(filepath.Join(dir, "grh-state"), slog.New(slog.DiscardHandler))
	if err != nil {
		t.Fatal(err)
	}
	defer state.Close()
	record, _ := state.Best(messages.RecordKey{Kind: messages.KindVerify, Modulus: 101}, numerics.DecimalFromInt(numerics.MaxHeight))
	return int(record.Height.Float64())
}

// The run that is stopped aims far higher than it can get, so the signal always
// falls inside the modulus.
func TestStoppedRunResumesToTheSameDigest(t *testing.T) {
	for signal, code := range map[syscall.Signal]int{syscall.SIGKILL: -1, syscall.SIGINT: 130, syscall.SIGTERM: 143} {
		t.Run(signal.String(), func(t *testing.T) {
			dir, every := t.TempDir(), "1h"
			if signal == syscall.SIGKILL {
				every = "10ms"
			}
			run := startWatched(t, dir, "verify", "101", "--height", "1e8", "--memory", "96MiB", "--workers", "1", "--checkpoint-every", every)
			run.await("grh_height", 1)
			if signal == syscall.SIGKILL {
				run.await("grh_checkpoints_total", 1)
			}
			stopped := run.end(signal)
			if stopped.code != code || stopped.stdout != "" || code > 0 && !strings.Contains(stopped.stderr, "the same command resumes") {
				t.Fatalf("%+v", stopped)
			}
			reached := storedHeight(t, dir)
			if reached == 0 {
				t.Fatal("nothing was saved")
			}
			args := []string{"verify", "101", "--height", fmt.Sprint(reached + 500), "--format", "csv"}
			if resumed, fresh := mustGrh(t, dir, args...), mustGrh(t, dir, append(args, "--no-state")...); resumed != fresh {
				t.Errorf("resumed from %d:\n%s\nundisturbed:\n%s", reached, resumed, fresh)
			}
		})
	}
}

func TestMetricsFollowARunAndNeedAFreeAddress(t *testing.T) {
	run := startWatched(t, t.TempDir(), "verify", "3", "--height", "1e9", "--no-state", "--workers", "1", "--memory", "96MiB")
	run.await("grh_zeros_total", 1)
	address := strings.TrimSuffix(strings.TrimPrefix(run.url, "http://"), "/metrics")
	if second := runGrh(t, t.TempDir(), "verify", "3", "--listen", address); second.code != 2 || !strings.Contains(second.stderr, "choose another address") {
		t.Errorf("a second run on the same address: %+v", second)
	}
	if stopped := run.end(syscall.SIGTERM); stopped.code != 143 || strings.Contains(stopped.stderr, "saved") {
		t.Errorf("a run without a state ended with %+v", stopped)
	}
}

// Each run would take days, if it did not notice its reader.
func TestReaderThatLeavesOrStalls(t *testing.T) {
	for name, code := range map[string]int{"leaves": 141, "stalls": 143} {
		t.Run(name, func(t *testing.T) {
			cmd := grhCommand(t, t.TempDir(), "zeros", "3.2", "--height", "1e9", "--memory", "96MiB", "--workers", "1", "--format", "csv")
			stdout, err := cmd.StdoutPipe()
			if err == nil {
				err = cmd.Start()
			}
			if err != nil {
				t.Fatal(err)
			}
			if header, _ := bufio.NewReader(stdout).ReadString('\n'); header != "label,index,lower,upper\n" {
				t.Errorf("header %q", header)
			}
			if name == "leaves" {
				err = stdout.Close()
			} else {
				err = cmd.Process.Signal(syscall.SIGTERM)
			}
			if got, _ := exitCode(cmd.Wait()); got != code || err != nil {
				t.Errorf("exit code %d, error %v", got, err)
			}
		})
	}
}
