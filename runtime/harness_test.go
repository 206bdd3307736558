package runtime

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	cmap "github.com/orcaman/concurrent-map"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestMain puts this binary on PATH as grh, so that tests run real processes.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"grh": func() {
		shards := cmap.SHARD_COUNT
		if code := Main(); cmap.SHARD_COUNT == shards {
			os.Exit(code)
		}
		panic("Main has changed a library's global, which hides the entries of its caller's maps")
	}})
}

// TestScripts runs testdata/script/*.txtar. Beside the usual commands there is
// "exits CODE PROGRAM ARG...", an exec that demands that exit code.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		RequireExplicitExec: true,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": func(ts *testscript.TestScript, negated bool, args []string) {
				if negated || len(args) < 2 {
					ts.Fatalf("usage: exits CODE PROGRAM ARG...")
				}
				code, err := exitCode(ts.Exec(args[1], args[2:]...))
				ts.Check(err)
				if strconv.Itoa(code) != args[0] {
					ts.Fatalf("exit code %d, want %s", code, args[0])
				}
			},
		},
	})
}

// exitCode separates how a process ended from a failure to run it. Death by a signal is -1.
func exitCode(err error) (int, error) {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode(), nil
	}
	return 0, err
}

// grhCommand prepares a process in dir, free of the user's GRH_ settings. It is
// killed when the test ends.
func grhCommand(t *testing.T, dir string, args ...string) *exec.Cmd {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "grh", args...)
	cmd.Dir = dir
	for _, variable := range os.Environ() {
		if !strings.HasPrefix(variable, "GRH_") {
			cmd.Env = append(cmd.Env, variable)
		}
	}
	return cmd
}

// finished is what a process left behind.
type finished struct {
	stdout, stderr string
	code           int
}

// runGrh runs a process in dir to its end.
func runGrh(t *testing.T, dir string, args ...string) finished {
	t.Helper()
	var stdout, stderr bytes.Buffer
	cmd := grhCommand(t, dir, args...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	code, err := exitCode(cmd.Run())
	if err != nil {
		t.Fatal(err)
	}
	return finished{stdout.String(), stderr.String(), code}
}

// mustGrh is runGrh that demands exit code 0 and returns standard output.
func mustGrh(t *testing.T, dir string, args ...string) string {
	t.Helper()
	result := runGrh(t, dir, args...)
	if result.code != 0 {
		t.Fatalf("grh %s: exit code %d\n%s", strings.Join(args, " "), result.code, result.stderr)
	}
	return result.stdout
}

// jsonRows decodes JSON Lines, with every value as the text that it was written in.
func jsonRows(t *testing.T, lines string) []map[string]string {
	t.Helper()
	var rows []map[string]string
	for line := range strings.Lines(lines) {
		var fields map[string]json.RawMessage
		if err := json.Unmarshal([]byte(line), &fields); err != nil {
			t.Fatal(fmt.Errorf("%q: %w", line, err))
		}
		row := make(map[string]string, len(fields))
		for name, raw := range fields {
			var text string
			if json.Unmarshal(raw, &text) != nil {
				text = string(raw)
			}
			row[name] = text
		}
		rows = append(rows, row)
	}
	return rows
}
