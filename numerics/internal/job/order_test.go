package job

import (
	"strings"
	"testing"

	"github.com/grh/grh/numerics/internal/evaluate"
)

func TestAJobHasOnlyItsOwnBlocks(t *testing.T) {
	j := newJob(t, Request{Modulus: 3, From: rat("0"), Height: rat("20")}, evaluate.LFunctions{})
	for _, index := range []int{-1, j.Blocks()} {
		if _, err := j.Evaluate(t.Context(), index); err == nil {
			t.Errorf("there is a block %d", index)
		}
	}
}

func TestACounterTakesOnlyItsNextTally(t *testing.T) {
	j := newJob(t, Request{Modulus: 3, From: rat("0"), Height: rat("20")}, evaluate.LFunctions{})
	for name, tally := range map[string]*Tally{"none": nil, "a later one": {job: j, index: 1}, "another counter's": {job: j, counter: j.NewCounter()}} {
		if _, err := j.NewCounter().Add(t.Context(), tally); err == nil || !strings.Contains(err.Error(), "needs tally 0") {
			t.Errorf("%s: %v", name, err)
		}
	}
}
