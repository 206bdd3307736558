// Command cliffs looks for requests that cost far more than they should. It draws them at random, sets each
// beside a peer or beside a neighbour with one setting changed, and prints the worst of each kind.
//
//	go run ./scripts/cliffs -grh ./grh -arb ./arb -seed 7
//
// Times are CPU seconds on one worker. It exits 1 if a request is over its allowance.
// docs/performance.md says how to build the peer. A new comparison is one more entry in kinds.
package main

import (
	"cmp"
	"flag"
	"fmt"
	"hash/fnv"
	"log"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
)

// A kind is a way to draw two things that should cost about the same.
type kind struct {
	name, rule string
	share      float64 // of the count
	draw       func(*rand.Rand, programs) (trial, error)
}

// A trial is one comparison. One with no request was too costly on both sides, and does not count.
type trial struct {
	request, beside string
	ours, theirs    usage
	allowance       float64 // in seconds
	memory          float64 // the allowance in bytes, or 0 for any
	estimate        float64 // of our seconds, by the cost model
}

// excess is above 1 for a trial that is over an allowance.
func (t trial) excess() float64 {
	if t.memory > 0 {
		return max(t.ours.seconds/t.allowance, t.ours.bytes/t.memory)
	}
	return t.ours.seconds / t.allowance
}

func main() {
	var p programs
	flag.StringVar(&p.grh, "grh", "./grh", "the program")
	flag.StringVar(&p.arb, "arb", "./arb", "scripts/peers/arb.c, built")
	flag.Float64Var(&p.patience, "patience", 2, "leave out what takes more `seconds` on both sides")
	seed, count := flag.Uint64("seed", 1, "of the draws"), flag.Int("count", 300, "of the requests beside a peer; other kinds have fewer")
	only, worst := flag.String("only", "", "run the kinds that match this `pattern`"), flag.Int("worst", 5, "print so many of each kind")
	verbose := flag.Bool("v", false, "print each trial on standard error")
	flag.Parse()
	log.SetFlags(0)
	pattern, err := regexp.Compile(*only)
	if err != nil {
		log.Fatal(err)
	}

	passed := true
	for _, k := range kinds {
		if !pattern.MatchString(k.name) {
			continue
		}
		hash := fnv.New64()
		hash.Write([]byte(k.name))
		random, trials, skipped := rand.New(rand.NewPCG(*seed, hash.Sum64())), []trial{}, 0
		for float64(len(trials)) < k.share*float64(*count) {
			switch t, err := k.draw(random, p); {
			case err != nil:
				log.Fatalf("%s: %v", k.name, err)
			case t.request == "":
				skipped++
			default:
				if trials = append(trials, t); *verbose {
					log.Printf("%4.2f %v | %v | %7.3f estimated | %s", t.excess(), t.ours, t.theirs, t.estimate, t.request)
				}
			}
		}
		passed = report(k, trials, skipped, *worst) && passed
	}
	if !passed {
		os.Exit(1)
	}
}

func report(k kind, trials []trial, skipped, worst int) (passed bool) {
	slices.SortFunc(trials, func(a, b trial) int { return cmp.Compare(b.excess(), a.excess()) })
	var ratios []float64
	var estimated []trial
	over := 0
	for _, t := range trials {
		if t.excess() > 1 {
			over++
		}
		if max(t.ours.seconds, t.theirs.seconds) > 0.1 {
			ratios = append(ratios, t.ours.seconds/t.theirs.seconds)
		}
		if max(t.ours.seconds, t.estimate) > 0.1 && t.estimate > 0 {
			estimated = append(estimated, t)
		}
	}
	fmt.Printf("%s: %s\n  %d of %d are over that; %d more were left out\n", k.name, k.rule, over, len(trials), skipped)
	if slices.Sort(ratios); ratios != nil {
		fmt.Printf("  of the %d over 0.1 s, the median takes at most %.2f times as long\n", len(ratios), ratios[len(ratios)/2])
	}
	for _, t := range trials[:min(worst, len(trials))] {
		fmt.Printf("  %4.2f of its allowance: %v  %s\n%25s%v  %s\n", t.excess(), t.ours, t.request, "", t.theirs, t.beside)
	}
	slices.SortFunc(estimated, func(a, b trial) int { return cmp.Compare(a.ours.seconds/a.estimate, b.ours.seconds/b.estimate) })
	for _, percent := range []int{0, 10, 50, 90, 100}[:5*min(len(estimated), 1)] {
		t := estimated[(len(estimated)-1)*percent/100]
		fmt.Printf("  time over estimate, percentile %3d: %.2f  %s\n", percent, t.ours.seconds/t.estimate, t.request)
	}
	return over == 0
}
