// Trial has the judge confirm grh's rows for random cases, and then refute them
// once they are tampered with. Each line of scripts/judge/cases/*.txt is a
// command, in which these stand for random values between A and B:
//
//	{{int A B}}    an integer
//	{{real A B}}   a number with three decimals
//	{{label A B}}  a primitive character with such a modulus
//
// Usage, from the root of the repository:
//
//	go run ./scripts/judge/trial -grh PROGRAM -judge PROGRAM [-seed N] [NAME of a file of cases...]
package main

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// The judge's exit codes.
const (
	confirmed = 0
	refuted   = 1
	badInput  = 2
	undecided = 3
)

// A table is a header and its rows.
type table [][]string

type trial struct {
	grh, judge      string
	random          *rand.Rand
	rows, forgeries int
}

func main() {
	var t trial
	flag.StringVar(&t.grh, "grh", "grh", "the program on trial")
	flag.StringVar(&t.judge, "judge", "./judge", "the judge")
	seed := flag.Uint64("seed", 1, "picks the cases")
	flag.Parse()
	if err := t.run(context.Background(), *seed, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "trial:", err)
		os.Exit(1)
	}
	fmt.Printf("%d rows confirmed, %d forgeries caught\n", t.rows, t.forgeries)
}

func (t *trial) run(ctx context.Context, seed uint64, names []string) error {
	if len(names) == 0 {
		names = []string{"*"}
	}
	for _, name := range names {
		pattern := filepath.Join("scripts", "judge", "cases", name+".txt")
		files, err := filepath.Glob(pattern)
		if err != nil || len(files) == 0 {
			return fmt.Errorf("no file matches %s", pattern)
		}
		for _, file := range files {
			if err := t.tryFile(ctx, seed, file); err != nil {
				return err
			}
		}
	}
	return nil
}

func (t *trial) tryFile(ctx context.Context, seed uint64, file string) error {
	text, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	forged := make(map[string]bool) // each kind of row is forged once
	for line := range strings.Lines(string(text)) {
		t.random = generator(seed, line)
		args, err := t.expand(line)
		if err != nil {
			return fmt.Errorf("%s: %w", file, err)
		}
		if len(args) == 0 {
			continue
		}
		fmt.Println("grh", strings.Join(args, " "))
		rows, err := t.compute(ctx, args)
		if err != nil {
			return err
		}
		if err := t.expect(ctx, confirmed, rows, judgeFlags(args)); err != nil {
			return err
		}
		t.rows += len(rows) - 1
		if kind := fmt.Sprint(rows[0], slices.Contains(args, "--from"), slices.Contains(args, "--log-derivative")); !forged[kind] {
			forged[kind] = true
			if err := t.tamper(ctx, rows, judgeFlags(args)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (t *trial) compute(ctx context.Context, args []string) (table, error) {
	cmd := exec.CommandContext(ctx, t.grh, append(args, "--format=csv", "--no-state", "--quiet", "--workers=1")...)
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return nil, err
	}
	return csv.NewReader(bytes.NewReader(out)).ReadAll()
}

// judgeFlags returns the flags by which the judge knows where a list of zeros must be complete, and what values are of.
func judgeFlags(args []string) (flags []string) {
	if args[0] == "value" {
		return slices.DeleteFunc([]string{"--log-derivative", "--deflate", "--imprimitive"}, func(flag string) bool { return !slices.Contains(args, flag) })
	}
	if args[0] != "zeros" || !slices.Contains(args, "--height") || slices.Contains(args, "--slice") {
		return nil
	}
	for i, arg := range args[:len(args)-1] {
		if arg == "--from" || arg == "--height" {
			flags = append(flags, arg, args[i+1])
		}
	}
	return flags
}

func (t *trial) expect(ctx context.Context, want int, rows table, flags []string) error {
	var text bytes.Buffer
	if err := csv.NewWriter(&text).WriteAll(rows); err != nil {
		return err
	}
	cmd := exec.CommandContext(ctx, t.judge, flags...)
	cmd.Stdin = bytes.NewReader(text.Bytes())
	out, err := cmd.CombinedOutput()
	if _, ran := errors.AsType[*exec.ExitError](err); err != nil && !ran {
		return err
	}
	if got := cmd.ProcessState.ExitCode(); got != want {
		return fmt.Errorf("the judge exits with %d, not %d, on\n%s%s", got, want, &text, out)
	}
	return nil
}
