package job

import (
	"cmp"
	"math/big"
	"testing"

	"github.com/grh/grh/numerics/internal/dirichlet"
	"github.com/grh/grh/numerics/internal/evaluate"
	"github.com/grh/grh/numerics/internal/heuristic"
	"github.com/grh/grh/numerics/internal/sample"
	"github.com/grh/grh/numerics/internal/theorem"
)

func rat(text string) *big.Rat {
	x, ok := new(big.Rat).SetString(text)
	if !ok {
		panic(text)
	}
	return x
}

func (p Progress) zeros() (sum int64) {
	for _, count := range p.Counts {
		sum += count
	}
	return sum
}

func schedule(t *testing.T, r Request) *Schedule {
	t.Helper()
	r.From, r.Characters = cmp.Or(r.From, new(big.Rat)), 1
	if r.Label == 0 {
		r.Characters = dirichlet.CountPrimitive(r.Modulus)
	}
	s, err := NewSchedule(r)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func build(t *testing.T, s *Schedule, source evaluate.Source) *Job {
	t.Helper()
	j, err := New(t.Context(), s, source)
	if err != nil {
		t.Fatal(err)
	}
	return j
}

func newJob(t *testing.T, r Request, source evaluate.Source) *Job {
	t.Helper()
	return build(t, schedule(t, r), source)
}

// recut builds a job whose stretches were tampered with.
func recut(t *testing.T, r Request, tamper func(*Schedule)) *Job {
	t.Helper()
	s := schedule(t, r)
	tamper(s)
	if err := s.chooseLayout(); err != nil {
		t.Fatal(err)
	}
	return build(t, s, evaluate.LFunctions{})
}

func drive(t *testing.T, j *Job) (c *Counter, steps []Step, err error) {
	t.Helper()
	c = j.NewCounter()
	err = c.Run(t.Context(), func(step Step) error {
		steps = append(steps, step)
		return nil
	})
	return c, steps, err
}

func retakes(steps []Step) (count int) {
	for _, step := range steps {
		count += step.Retakes
	}
	return count
}

func runAltered(t *testing.T, r Request, source evaluate.Source) (Progress, int, error) {
	t.Helper()
	counter, steps, err := drive(t, newJob(t, r, source))
	return counter.Progress(), retakes(steps), err
}

func TestAFaultyScheduleProvesNothingFalse(t *testing.T) {
	r := Request{Modulus: 3, From: rat("200"), Height: rat("400")}
	if p, _, err := runAltered(t, r, evaluate.LFunctions{}); err != nil || p.zeros() != 157 {
		t.Fatalf("%+v, %v", p, err)
	}
	cut := func(late, early int64) func(*Schedule) {
		return func(s *Schedule) {
			s.stretches = heuristic.Cut(s.options.Grid, 1, s.options.From.Cell+late, s.options.Upto.Cell-early, heuristic.Counting)
		}
	}
	for name, tamper := range map[string]func(*Schedule){
		"it starts late":             cut(64, 0),
		"it ends early":              cut(0, 64),
		"the first body is left out": func(s *Schedule) { s.stretches.Body += 64 },
		"it counts from elsewhere":   func(s *Schedule) { s.options.From = endpoint(s.options.Grid, rat("210")) },
		"it counts to elsewhere":     func(s *Schedule) { s.options.Upto = endpoint(s.options.Grid, rat("390")) },
		"it is off the strips":       func(s *Schedule) { s.stretches.Top++ },
	} {
		c, _, err := drive(t, recut(t, r, tamper))
		if !IsContradiction(err) || c.Progress().Height.Cmp(r.Height) == 0 {
			t.Errorf("%s: %+v, %v", name, c.Progress(), err)
		}
	}
}

func TestCloserPairsNeedLaterRetakeMethods(t *testing.T) {
	for retakes, square := range []string{"-1e-4", "-1e-9", "-1e-24"} {
		p, attempts, err := runAltered(t, Request{Modulus: 3, Height: rat("100")}, movedPair(square))
		if err != nil || p.Gaps != nil || p.zeros() != 46 || attempts != retakes {
			t.Errorf("a pair at 19.3 ± √(%s): %+v, %v after %d retakes, want %d", square[1:], p, err, attempts, retakes)
		}
	}
}

// Up to 11, 5.2 has the zeros 6.18 and 10 ± 10⁻⁵, and 5.3 has 4.13 and 9.44.
func TestARetakeKeepsEachZeroWithItsCharacter(t *testing.T) {
	function := moved(2, "10", "-1e-10", "8.4572291744232307216", "12.674946417011355780")
	counter, steps, err := drive(t, newJob(t, Request{Modulus: 5, Height: rat("11"), Task: Zeros, Digits: 2}, function))
	if p := counter.Progress(); err != nil || retakes(steps) == 0 || p.Counts[0] != 3 || p.Counts[1] != 2 {
		t.Fatalf("%+v, %v after %d retakes", p, err, retakes(steps))
	}
	listed := make(map[uint64]int)
	for _, step := range steps {
		for _, list := range step.Lists {
			for range list.Zeros {
				listed[list.Label]++
			}
		}
	}
	if listed[2] != 3 || listed[3] != 2 {
		t.Errorf("zeros listed: %v", listed)
	}
}

// Each method must find every zero that the one before did, on the finest grid in use.
func TestEveryRetakeMethodServesTheLargestModuli(t *testing.T) {
	j := newJob(t, Request{Modulus: 999999937, Label: 2, Height: rat("70"), Task: Sums}, evaluate.LFunctions{})
	var counts []theorem.Count
	for _, r := range retakeMethods[:2] {
		found, err := j.rescan(t.Context(), r, j.pass.Family, []int64{512, 576}, 0, 0)
		if err != nil {
			t.Fatal(err)
		}
		counts = append(counts, found[0].Counts[0])
	}
	if counts[0].Changes == 0 || counts[1].Changes != counts[0].Changes || counts[1].Open {
		t.Errorf("%+v", counts)
	}
}

// With a last stretch too short for a sharp bound, only the last method helps.
func TestLastRetakeMethod(t *testing.T) {
	r := Request{Modulus: 999983, Label: 5, Height: rat("60")}
	want, _, _ := runAltered(t, r, evaluate.LFunctions{})
	counter, steps, err := drive(t, recut(t, r, func(s *Schedule) { s.stretches.End = s.stretches.Top + sample.Strip }))
	if got := counter.Progress(); err != nil || got.Gaps != nil || got.zeros() != want.zeros() || retakes(steps) != len(retakeMethods) {
		t.Errorf("%+v, %v after %d retakes; want %+v", got, err, retakes(steps), want)
	}
}
