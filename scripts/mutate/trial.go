package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// callers names the package whose tests also count for another, because they drive it.
var callers = map[string]string{
	"numerics/internal/evaluate": "numerics/internal/job",
	"numerics/internal/job":      "numerics",
	"numerics/internal/locate":   "numerics/internal/job",
	"numerics/internal/turing":   core,
}

// A test is one function of a test binary, as it ran without a change.
type test struct {
	name    string
	cost    time.Duration // of the processor, which a busy machine does not stretch
	reaches map[int]bool
	catches map[*decl]int
}

// A trial runs the tests of one package on the mutants of one package.
type trial struct {
	*program
	tested, dir, binary string
	tests               []*test
}

// survivors returns the mutants of a package that pass every test that the options allow.
func (p *program) survivors(ctx context.Context, mutants []*mutant, o *options) ([]*mutant, error) {
	dir, err := os.MkdirTemp("", "mutate")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	own := mutants[0].decl.pkg.dir
	for _, tested := range []string{own, callers[own]} {
		if tested != "" && len(mutants) > 0 && err == nil {
			mutants, err = (&trial{program: p, tested: tested, dir: dir}).run(ctx, mutants, o)
		}
	}
	return mutants, err
}

func (t *trial) run(ctx context.Context, mutants []*mutant, o *options) (survivors []*mutant, err error) {
	shared := slices.DeleteFunc(slices.Clone(mutants), func(m *mutant) bool { return !m.switchable() })
	texts, _ := t.together(mutants[0].decl.pkg, shared)
	if t.binary, err = compile(ctx, t.tested, texts, t.dir); err != nil {
		return nil, err
	}
	if err := t.survey(ctx, o.tests); err != nil {
		return nil, err
	}
	t.tests = slices.DeleteFunc(t.tests, func(test *test) bool { return test.cost > o.cost })
	for _, m := range append(shared, slices.DeleteFunc(slices.Clone(mutants), (*mutant).switchable)...) {
		if !m.switchable() {
			if t.binary, err = compile(ctx, t.tested, t.alone(m), t.dir); err != nil {
				return nil, fmt.Errorf("%v: %w", m, err)
			}
		}
		caught, err := t.catches(ctx, m)
		if err != nil {
			return nil, fmt.Errorf("%v: %w", m, err)
		}
		if !caught {
			survivors = append(survivors, m)
		}
	}
	return survivors, nil
}

// survey runs each test without a change, for its cost and for the mutants that it would meet.
func (t *trial) survey(ctx context.Context, pattern string) error {
	if _, err := os.Stat(t.binary); errors.Is(err, fs.ErrNotExist) { // the package has no tests
		return nil
	}
	names, err := output(ctx, "env", "-C", t.tested, t.binary, "-test.list", pattern)
	if err != nil {
		return err
	}
	reached := filepath.Join(t.dir, "reached")
	for name := range strings.FieldsSeq(string(names)) {
		if strings.HasPrefix(name, "Benchmark") {
			continue
		}
		if err := os.WriteFile(reached, nil, 0o600); err != nil {
			return err
		}
		test := &test{name: name, cost: time.Minute, reaches: make(map[int]bool), catches: make(map[*decl]int)}
		cmd := t.command(ctx, probe, test)
		cmd.Env = append(cmd.Env, "REACHED="+reached)
		if text, err := cmd.CombinedOutput(); err != nil {
			return fmt.Errorf("%s fails without a change: %w\n%s", name, err, text)
		}
		numbers, err := os.ReadFile(reached)
		if err != nil {
			return err
		}
		for text := range strings.FieldsSeq(string(numbers)) {
			number, _ := strconv.Atoi(text)
			test.reaches[number] = true
		}
		test.cost, t.tests = cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime(), append(t.tests, test)
	}
	return nil
}

// patience is the processor time after which tests are taken to loop for ever.
func patience(tests []*test) time.Duration {
	limit := 2 * time.Second
	for _, test := range tests {
		limit += 8 * test.cost
	}
	return limit.Truncate(time.Second)
}

// command has limits on processor time and memory, and none on the time of the clock.
func (t *trial) command(ctx context.Context, number int, tests ...*test) *exec.Cmd {
	const kilobytes = 8 << 20
	names := make([]string, len(tests))
	for i, test := range tests {
		names[i] = test.name
	}
	limits := fmt.Sprintf(`ulimit -t %.0f; ulimit -d %d; exec "$@"`, patience(tests).Seconds(), kilobytes)
	cmd := exec.CommandContext(ctx, "sh", "-c", limits, "sh", t.binary, "-test.failfast", "-test.run", "^("+strings.Join(names, "|")+")$")
	cmd.Dir, cmd.Env = t.tested, append(os.Environ(), "MUTANT="+strconv.Itoa(number), "GOMAXPROCS=1", "RAPID_NOFAILFILE=true")
	return cmd
}

// catches tries the tests that reach a mutant until one fails: first those that are cheap, or have caught its neighbours.
// Starting a process costs as much as many a test, so each takes more of them than the last.
func (t *trial) catches(ctx context.Context, m *mutant) (bool, error) {
	price := func(test *test) time.Duration { return test.cost / time.Duration(1+4*test.catches[m.decl]) }
	left := slices.DeleteFunc(slices.Clone(t.tests), func(test *test) bool { return m.switchable() && !test.reaches[m.number] })
	slices.SortStableFunc(left, func(a, b *test) int { return cmp.Compare(price(a), price(b)) })
	for most := 1; len(left) > 0; most *= 4 {
		n := 1
		for n < min(most, len(left)) && left[n].cost < 2*left[0].cost {
			n++
		}
		if failed, err := t.fails(ctx, m, left[:n]); failed || err != nil {
			return failed, err
		}
		left, most = left[n:], min(most, len(left))
	}
	return false, nil
}

// fails takes no verdict from tests that something else has ended, or that wait for ever.
func (t *trial) fails(ctx context.Context, m *mutant, tests []*test) (bool, error) {
	ctx, cancel := context.WithTimeout(ctx, 10*time.Minute)
	defer cancel()
	var exit *exec.ExitError
	text, err := t.command(ctx, m.number, tests...).Output()
	if !errors.As(err, &exit) {
		return false, err
	}
	if exit.Sys().(syscall.WaitStatus).Signaled() && exit.UserTime()+exit.SystemTime() < patience(tests)*3/4 {
		return false, fmt.Errorf("no verdict: %w", exit)
	}
	for _, test := range tests {
		if bytes.Contains(text, []byte("--- FAIL: "+test.name+" ")) {
			test.catches[m.decl]++
		}
	}
	return true, nil
}
