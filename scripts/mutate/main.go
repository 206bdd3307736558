// Mutate shows that the tests notice a wrong bound or a lost guard. It changes
// the code in one small way after another, and demands that a test fails or that
// the package states why none can. docs/proof.md gives the rules.
//
// Usage, from the root of the repository:
//
//	go run ./scripts/mutate [flags] [folder, folder/... or file]...
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"
)

const (
	engine = "numerics"
	core   = "numerics/internal/theorem"
)

type options struct {
	paths                      []string
	match, tests, again, since string
	sample, seed, workers      int
	cost                       time.Duration
	list, excused              bool
}

func main() {
	var o options
	flag.StringVar(&o.match, "match", "", "only the mutants whose function and change match this `regexp`")
	flag.StringVar(&o.tests, "run", ".", "only the tests that match this `regexp`")
	flag.DurationVar(&o.cost, "cost", time.Hour, "only the tests that take less of the processor")
	flag.StringVar(&o.again, "again", "", "only the survivors in this `file`, the output of an earlier run")
	flag.StringVar(&o.since, "since", "", "only the functions that differ from this `commit`")
	flag.IntVar(&o.sample, "sample", 0, "draw this many mutants; with -since, as many from the other functions too")
	flag.IntVar(&o.seed, "seed", 1, "of the sample")
	flag.IntVar(&o.workers, "workers", runtime.GOMAXPROCS(0), "packages at once")
	flag.BoolVar(&o.list, "list", false, "print the mutants, and run nothing")
	flag.BoolVar(&o.excused, "excused", false, "take the mutants that have a reason, and print those that no longer need it")
	flag.Parse()
	o.paths = flag.Args()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := o.run(ctx, os.Stdout, os.Stderr)
	if stop(); err != nil {
		fmt.Fprintln(os.Stderr, "mutate:", err)
		os.Exit(1)
	}
}

// loadAll reads the engine, and every other package that has mutants by hand.
func loadAll(ctx context.Context) (*program, error) {
	patterns := []string{"./" + engine + "/..."}
	err := filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		if dir, ok := strings.CutSuffix(filepath.ToSlash(path), "/"+byHand); ok {
			patterns = append(patterns, "./"+dir)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return load(ctx, patterns)
}

// run prints the survivors to the report, and its progress to the log.
func (o *options) run(ctx context.Context, report, log io.Writer) error {
	p, err := loadAll(ctx)
	if err != nil {
		return err
	}
	all, complaints := p.mutants()
	for _, path := range o.paths {
		if !slices.ContainsFunc(all, func(m *mutant) bool { return (&options{paths: []string{path}}).covers(m.decl.file.path) }) {
			return fmt.Errorf("%s has no bound and no guard", path)
		}
	}
	chosen, err := o.choose(ctx, all)
	if err != nil {
		return err
	}
	slices.SortFunc(chosen, func(a, b *mutant) int { return cmp.Compare(a.number, b.number) })
	if o.list {
		for _, m := range chosen {
			fmt.Fprintln(report, m)
		}
		return errors.Join(complaints...)
	}
	byPackage := make(map[*pkg][]*mutant)
	for _, m := range chosen {
		byPackage[m.decl.pkg] = append(byPackage[m.decl.pkg], m)
	}
	var (
		mutex          sync.Mutex
		workers        sync.WaitGroup
		tried, printed int
		places         = make(chan struct{}, max(o.workers, 1))
	)
	for _, pkg := range slices.Backward(p.packages) { // the slow ones first
		if byPackage[pkg] == nil {
			continue
		}
		places <- struct{}{}
		workers.Go(func() {
			defer func() { <-places }()
			start := time.Now()
			mutex.Lock() // the importer is not safe to share
			mutants, err := p.valid(pkg, byPackage[pkg])
			mutex.Unlock()
			var found []*mutant
			if len(mutants) > 0 {
				found, err = p.survivors(ctx, mutants, o)
			}
			mutex.Lock()
			defer mutex.Unlock()
			if err != nil {
				complaints = append(complaints, fmt.Errorf("%s: %w", pkg.dir, err))
				return
			}
			fmt.Fprintf(log, "%s: %d of %d caught in %.0fs\n", pkg.dir, len(mutants)-len(found), len(mutants), time.Since(start).Seconds())
			for _, m := range mutants {
				if tried++; slices.Contains(found, m) != o.excused {
					printed++
					fmt.Fprintln(report, m)
				}
			}
		})
	}
	workers.Wait()
	switch {
	case printed > 0 && o.excused:
		complaints = append(complaints, fmt.Errorf("%d of %d mutants are caught, and need no reason", printed, tried))
	case printed > 0:
		complaints = append(complaints, fmt.Errorf("%d of %d mutants survive: each needs a test, or a reason in its package's %s", printed, tried, reasons))
	case complaints == nil:
		fmt.Fprintf(log, "%d mutants behave as stated\n", tried)
	}
	return errors.Join(complaints...)
}
