package runtime

import (
	"bytes"
	"errors"
	"log/slog"
	"math"
	"strings"
	"testing"

	"github.com/grh/grh/config"
	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/output"
	"github.com/grh/grh/runtime/internal/store"
)

func orderUpTo(modulus uint64, height int64) messages.Order {
	return messages.Order{Request: numerics.Request{Modulus: modulus, Height: numerics.DecimalFromInt(height)}}
}

// madeUpResult claims counts for modulus 5 at a height, on the way to goal.
func madeUpResult(height, goal int64, gaps ...numerics.Gap) messages.Result {
	result := messages.Result{
		Order:    orderUpTo(5, goal),
		Progress: numerics.Progress{Height: numerics.DecimalFromInt(height), Counts: []int64{height, 1, 2}, Unresolved: gaps},
	}
	result.Statement = result.Record(messages.Provenance{})
	return result
}

var madeUpGap = numerics.Gap{Label: 3, From: numerics.DecimalFromInt(61), To: numerics.DecimalFromInt(62)}

func TestRecall(t *testing.T) {
	for name, c := range map[string]struct {
		stored        []messages.Result
		known, resume int64 // heights
	}{
		"finished":             {[]messages.Result{madeUpResult(100, 100)}, 100, 0},
		"lower":                {[]messages.Result{madeUpResult(50, 50), madeUpResult(70, 100)}, 0, 70},
		"higher":               {[]messages.Result{madeUpResult(200, 200)}, 0, 0},
		"checkpoint at height": {[]messages.Result{madeUpResult(100, 200)}, 0, 100},
		"unresolved":           {[]messages.Result{madeUpResult(50, 50), madeUpResult(80, 80, madeUpGap), madeUpResult(100, 100, madeUpGap)}, 0, 50},
		"retry under way":      {[]messages.Result{madeUpResult(100, 100, madeUpGap), madeUpResult(90, 100, madeUpGap)}, 0, 90},
	} {
		t.Run(name, func(t *testing.T) {
			log := slog.New(slog.DiscardHandler)
			state, err := store.Open(t.TempDir(), log)
			if err != nil {
				t.Fatal(err)
			}
			defer state.Close()
			if err := saveResults(state, c.stored); err != nil {
				t.Fatal(err)
			}
			for _, needCounts := range []bool{false, true} {
				var known, resume int64
				order := recall(state, orderUpTo(5, 100), needCounts, log)
				if order.Known != nil {
					known = order.Known.Statement.Zeros - 3
				}
				if order.Request.Resume != nil {
					resume = order.Request.Resume.Counts[0]
				}
				if known != c.known || resume != c.resume || needCounts && known > 0 && len(order.Known.Progress.Counts) != 3 {
					t.Errorf("counts %v: known at %d, resumed at %d", needCounts, known, resume)
				}
			}
		})
	}
}

// No known L-function is unresolved, so these results are made up.
func TestUnresolvedAndFailedTargetsAreNotClaimed(t *testing.T) {
	for wantCode, last := range map[int]messages.Result{
		exitUnresolved: madeUpResult(100, 100),
		exitFailure:    {Err: errors.New("modulus 7: broken")},
	} {
		var stdout, stderr bytes.Buffer
		a, settings := &app{stdout: &stdout, stderr: &stderr}, config.Settings{Format: "table", Quiet: true}
		rows := verifyRows{shape{labels: true, least: 5}, true}
		p, sum := a.printer(t.Context(), settings, rows.columns(settings)...), totals{log: a.logger(settings)}
		first := madeUpResult(100, 100, madeUpGap)
		summary, _ := sum.add(first)
		sum.add(last)
		err := p.print(func(w *output.Writer) error { return rows.write(w, summary, first.Progress.Counts) })
		code, _ := outcome(t.Context(), sum.finish(p, err, verifyConclusion(&sum, settings, config.Targets{})))

		claim := map[int]string{exitUnresolved: "Proved for only the 1 of 2 targets marked verified", exitFailure: "No target is completely proved"}[wantCode]
		table := strings.Join(strings.Fields(stdout.String()), " ")
		if code != wantCode || !strings.Contains(table, "5.2 0 100 100 verified 5.3 0 100 1 unresolved 5.4 0 100 2 verified "+claim) ||
			!strings.Contains(stderr.String(), "label=5.3 from=61 to=62") {
			t.Errorf("exit code %d\n%s%s", code, &stdout, &stderr)
		}
	}
}

func TestRefusalNamesAMemoryThatSuffices(t *testing.T) {
	for _, workers := range []int{1, 2, 64} {
		for _, order := range []messages.Order{orderUpTo(399989, 294), orderUpTo(3, 1e7), centralOrder(config.Target{Modulus: 1999993})} {
			_, err := newBudget(config.Settings{Memory: 1 << 20, Workers: workers}).fit(order)
			refusal, ok := errors.AsType[tooLargeError](err)
			if !ok {
				t.Fatalf("%v in 1 MiB: %v", order, err)
			}
			if _, err := newBudget(config.Settings{Memory: refusal.need, Workers: workers}).fit(order); err != nil {
				t.Errorf("%d workers: %v, after %v", workers, err, refusal)
			}
		}
	}
}

func TestRefusalOfARangeNamesItsLargestJob(t *testing.T) {
	targets, err := config.ParseTargets([]string{"3..100", "399989", "100003"}, numerics.MaxModulus)
	if err != nil {
		t.Fatal(err)
	}
	a, settings := &app{stderr: new(bytes.Buffer)}, config.Settings{Memory: 1 << 20, Workers: 2}
	err = a.compute(t.Context(), settings, work{Orders: ordersOf(targets, config.Shard{}, taskOrder(settings, numerics.TaskVerify))}, nil)
	if refusal, ok := errors.AsType[tooLargeError](err); !ok || refusal.target != "modulus 399989" {
		t.Errorf("got %v", err)
	}
}

func TestBlocksShrinkToTheBudget(t *testing.T) {
	roomy, errRoomy := newBudget(config.Settings{Memory: 64 << 30, Workers: 2}).fit(orderUpTo(100003, 1000))
	tight, errTight := newBudget(config.Settings{Memory: 512 << 20, Workers: 4}).fit(orderUpTo(100003, 1000))
	if err := errors.Join(errRoomy, errTight); err != nil || tight.Cost.Block >= roomy.Cost.Block {
		t.Errorf("%+v against %+v, error %v", tight.Cost, roomy.Cost, err)
	}
}

func TestSurveyEstimatesALongListFromFewSamples(t *testing.T) {
	targets, err := config.ParseTargets([]string{"3..100000"}, numerics.MaxModulus)
	if err != nil {
		t.Fatal(err)
	}
	orders, f, fits := ordersOf(targets, config.Shard{}, centralOrder), new(forecast), 0
	cost := func(order messages.Order) float64 {
		return float64(numerics.CountCharacters(order.Request.Modulus)) / math.Sqrt(float64(order.Request.Modulus))
	}
	s, err := surveyor{500, f.count, func(order messages.Order) (messages.Order, error) {
		fits++
		order.Cost.Seconds = cost(order)
		return order, nil
	}, budget{}.need}.survey(t.Context(), orders)
	const read = 33333
	var want float64
	for order := range orders {
		if order.Request.Modulus >= 3+read {
			want += cost(order)
		}
	}
	if err != nil || s.total != 99998 || fits > 1100 || math.Abs(s.unread(read)/want-1) > 0.005 || s.unread(s.total) != 0 {
		t.Errorf("%d orders, %d estimated, %g seconds against %g, error %v", s.total, fits, s.unread(read), want, err)
	}
}

func TestLeastValueEnclosesTheMinimum(t *testing.T) {
	var least leastValue
	least.offer("a", numerics.Interval{Lower: "0.1", Upper: "0.50000000000000000002"})
	least.offer("b", numerics.Interval{Lower: "0.2", Upper: "0.50000000000000000001"})
	least.offer("c", numerics.Interval{Lower: "0.3", Upper: "0.6"})
	if want := (leastValue{numerics.Interval{Lower: "0.1", Upper: "0.50000000000000000001"}, "b"}); least != want {
		t.Errorf("got %v", least)
	}
}
