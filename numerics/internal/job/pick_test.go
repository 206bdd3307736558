package job

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"strconv"
	"testing"

	"github.com/grh/grh/numerics/internal/evaluate"
	"github.com/grh/grh/numerics/internal/heuristic"
	"github.com/grh/grh/numerics/internal/upsample"
)

func byIndex(modulus, label uint64, first, last int64) Request {
	r := Request{Modulus: modulus, Label: label, Task: Zeros, Digits: 4, FirstIndex: first, LastIndex: last}
	r.From, r.Height = heuristic.Around(modulus, first, last, heuristic.Stray)
	return r
}

// lowerBounds returns those of the zeros listed, by index.
func lowerBounds(t *testing.T, steps []Step) map[int64]float64 {
	t.Helper()
	found := make(map[int64]float64)
	for _, step := range steps {
		for _, list := range step.Lists {
			index := list.FirstIndex
			for zero := range list.Zeros {
				if found[index] != 0 {
					t.Errorf("zero %d is listed twice", index)
				}
				found[index], _ = strconv.ParseFloat(zero.Lower, 64)
				index++
			}
		}
	}
	return found
}

// 3.2 has 46 zeros up to 100, and 157 between 200 and 400.
func TestNoCountWithoutTheBottom(t *testing.T) {
	for _, from := range []string{"99", "399"} {
		r := Request{Modulus: 3, From: rat(from), Height: new(big.Rat).Add(rat(from), rat("1")), Task: Count}
		counter, _, err := drive(t, newJob(t, r, movedPair("0.01")))
		p := counter.Progress()
		if counts := counter.Counts(); err != nil || len(counts) != 0 || len(p.Gaps) == 0 || p.Gaps[len(p.Gaps)-1].To.Cmp(r.Height) != 0 {
			t.Errorf("from %s: %v, %+v, %v", from, counts, p, err)
		}
		if from == "399" {
			wantGap(t, p, err, "19.3")
		}
	}
}

// Zeros 71 and 72 of 3.2 are moved off the line, between the bottom and the range.
func TestACountIncludesZerosOffTheLine(t *testing.T) {
	_, steps, _ := drive(t, newJob(t, Request{Modulus: 3, Height: rat("400"), Task: Zeros, Digits: 14}, evaluate.LFunctions{}))
	var ordinates []string
	for _, step := range steps {
		for _, list := range step.Lists {
			for zero := range list.Zeros {
				ordinates = append(ordinates, zero.Lower)
			}
		}
	}
	function := moved(2, ordinates[70][:5], "0.01", ordinates[70], ordinates[71])
	p, _, err := runAltered(t, Request{Modulus: 3, Height: rat("400")}, function)
	wantGap(t, p, err, ordinates[70])

	counter, _, err := drive(t, newJob(t, Request{Modulus: 3, From: rat("399"), Height: rat("400"), Task: Count}, function))
	if got, want := counter.Counts(), []ZeroCount{{2, int64(len(ordinates))}}; err != nil || !slices.Equal(got, want) {
		t.Errorf("%v, %v; want %v", got, err, want)
	}
}

func TestAScanLocatesOnlyZerosThatAreAskedFor(t *testing.T) {
	for _, c := range []struct{ first, last, least, most int64 }{{1, 1, 0, 0}, {500, 500, 0, 0}, {1, 60, 50, 60}, {500, 559, 48, 60}} {
		j := newJob(t, byIndex(5, 2, c.first, c.last), evaluate.LFunctions{})
		pieces, err := j.pass.collect(t.Context())
		var located int64
		for _, p := range pieces {
			for range p.zeros[0].Reader().All(j.Digits) {
				located++
			}
		}
		if err != nil || located < c.least || located > c.most {
			t.Errorf("%+v: %d located, %v", c, located, err)
		}
	}
}

func TestZerosLocatedInVainAreDropped(t *testing.T) {
	r := byIndex(3, 2, 20, 25)
	_, steps, err := drive(t, recut(t, r, func(s *Schedule) { s.likely = [2]float64{0, 1000} }))
	_, plain, _ := drive(t, newJob(t, r, evaluate.LFunctions{}))
	got, want := lowerBounds(t, steps), lowerBounds(t, plain)
	if err != nil || len(got) != 6 || got[20] != want[20] || got[25] != want[25] || want[20] == 0 {
		t.Errorf("%v, %v; want %v", got, err, want)
	}
}

// Up to 11, 5.2 has the zeros 6.18 and 10 ± 10⁻⁵, and 5.3 has 4.13 and 9.44.
func TestRootsSetAsideByARetakeKeepTheirGridAndRow(t *testing.T) {
	function := moved(2, "10", "-1e-10", "8.4572291744232307216", "12.674946417011355780")
	r := byIndex(5, 0, 2, 2)
	r.Digits = 2
	_, steps, err := drive(t, newJob(t, r, function))
	var got []string
	for _, step := range steps {
		for _, list := range step.Lists {
			for zero := range list.Zeros {
				got = append(got, zero.Lower[:4])
			}
		}
	}
	if want := []string{"9.99", "9.44", "9.83"}; err != nil || retakes(steps) == 0 || !slices.Equal(got, want) {
		t.Errorf("%v, %v after %d retakes; want %v", got, err, retakes(steps), want)
	}
}

// The range holds zeros 40 to 46 or so, and the wider one for the rest meets a pair off the line.
func TestAGapInAWiderGuessIsReported(t *testing.T) {
	_, steps, _ := drive(t, newJob(t, Request{Modulus: 3, From: rat("135"), Height: rat("140"), Task: Zeros, Digits: 14}, evaluate.LFunctions{}))
	pair := slices.Collect(steps[len(steps)-1].Lists[0].Zeros)
	r := byIndex(3, 2, 40, 90)
	r.Height = rat("100")
	counter, steps, err := drive(t, newJob(t, r, moved(2, pair[0].Lower[:5], "0.01", pair[0].Lower, pair[1].Lower)))
	wantGap(t, counter.Progress(), err, pair[0].Lower)
	if got := lowerBounds(t, steps); got[46] == 0 || got[90] != 0 {
		t.Errorf("listed %v", got)
	}
}

// countdown is cancelled from the moment that it has been asked so many times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestPickingSurvivesAFailedAdd(t *testing.T) {
	r := byIndex(5, 3, 300, 330)
	r.From, r.Height, r.Digits = rat("400"), rat("415"), 12
	j := newJob(t, r, evaluate.LFunctions{})
	counter, failures := j.NewCounter(), 0
	var (
		previous *Block
		steps    []Step
	)
	for index := range j.Blocks() {
		block, _ := j.Evaluate(t.Context(), index)
		tally, err := j.Upsample(t.Context(), previous, block)
		if previous = block; err != nil {
			t.Fatal(err)
		}
		for patience := 0; ; patience += 1 + patience/2 {
			step, err := counter.Add(&countdown{t.Context(), patience}, tally)
			if !errors.Is(err, context.Canceled) {
				steps = append(steps, step)
				break
			}
			failures++
		}
	}
	got := lowerBounds(t, steps)
	if len(got) != 31 || got[300] == 0 || got[330] == 0 || failures < 3 || counter.Gaps() != nil {
		t.Errorf("%v after %d failures, with gaps %v", got, failures, counter.Gaps())
	}
}

func TestTheBottomIsPricedAndSharesItsBlocks(t *testing.T) {
	j := newJob(t, Request{Modulus: 101, From: rat("9999"), Height: rat("10000"), Task: Count}, evaluate.LFunctions{})
	own, bottom := j.bottom.Cost(), j.Cost()
	if j.bottomBlocks() == 0 || bottom.Blocks != j.Blocks() || bottom.Block < own.Block || bottom.Scratch < own.Scratch || bottom.Seconds <= own.Seconds {
		t.Errorf("%+v must include %+v", bottom, own)
	}
	if top := j.options.Grid.At(j.stretches.End - j.stretches.Start + 2*upsample.Margin); top > 100 {
		t.Errorf("a count samples a range of %v", top)
	}
}

func TestNoZerosArePickedInAGap(t *testing.T) {
	counter, steps, err := drive(t, newJob(t, byIndex(3, 2, 1, 40), movedPair("0.01")))
	wantGap(t, counter.Progress(), err, "19.3")
	if got := lowerBounds(t, steps); len(got) > 0 {
		t.Errorf("listed %v", got)
	}
}
