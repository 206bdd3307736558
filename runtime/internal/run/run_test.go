package run

import (
	"errors"
	"log/slog"
	"math"
	"testing"

	"github.com/grh/grh/config"
	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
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
		"a checkpoint under an unresolved result": {[]messages.Result{madeUpResult(50, 100), madeUpResult(80, 100, madeUpGap), madeUpResult(100, 100, madeUpGap)}, 0, 50},
		"retry under way":                         {[]messages.Result{madeUpResult(100, 100, madeUpGap), madeUpResult(90, 100, madeUpGap)}, 0, 90},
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
				order := (&archive{state: state, log: log}).recall(orderUpTo(5, 100), needCounts)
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

func TestAnotherKeysCheckpointServesOnlyWhereItHasNoGap(t *testing.T) {
	log := slog.New(slog.DiscardHandler)
	state, err := store.Open(t.TempDir(), log)
	if err != nil {
		t.Fatal(err)
	}
	defer state.Close()
	if err := saveResults(state, []messages.Result{madeUpResult(80, 100, madeUpGap)}); err != nil {
		t.Fatal(err)
	}
	for label, want := range map[uint64]bool{0: true, 2: true, madeUpGap.Label: false} {
		order := orderUpTo(5, 100)
		order.Request.Label = label
		if resumed := (&archive{state: state, log: log}).recall(order, false).Request.Resume != nil; resumed != want {
			t.Errorf("label %d resumed: %v", label, resumed)
		}
	}
}

func TestRefusalNamesAMemoryThatSuffices(t *testing.T) {
	for _, workers := range []int{1, 2, 64} {
		for _, order := range []messages.Order{orderUpTo(399989, 294), orderUpTo(3, 1e7), CentralOrder(config.Target{Modulus: 1999993})} {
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
	settings := config.Settings{Memory: 1 << 20, Workers: 2}
	err = Runner{Settings: settings}.Compute(t.Context(), Work{Orders: Orders(targets, config.Shard{}, TaskOrder(settings, numerics.TaskVerify))}, nil)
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

func TestSamplerEstimatesALongListFromFewSamples(t *testing.T) {
	targets, err := config.ParseTargets([]string{"3..100000"}, numerics.MaxModulus)
	if err != nil {
		t.Fatal(err)
	}
	orders, f, fits := Orders(targets, config.Shard{}, CentralOrder), new(Forecast), 0
	cost := func(order messages.Order) float64 {
		return float64(numerics.CountCharacters(order.Request.Modulus)) / math.Sqrt(float64(order.Request.Modulus))
	}
	s, err := sampler{500, f.counter(), func(order messages.Order) (messages.Order, error) {
		fits++
		order.Cost.Seconds = cost(order)
		return order, nil
	}, budget{}.need, 1}.workload(t.Context(), inFull(orders))
	const read = 33333
	var want float64
	for order := range orders {
		if order.Request.Modulus >= 3+read {
			want += cost(order)
		}
	}
	if err != nil || s.total != 99998 || fits > 1100 || math.Abs(s.secondsUnread(read)/want-1) > 0.005 || s.secondsUnread(s.total) != 0 {
		t.Errorf("%d orders, %d estimated, %g seconds against %g, error %v", s.total, fits, s.secondsUnread(read), want, err)
	}
}

// The first release ran these within so much, on one worker.
func TestReleasedBudgetsStillSuffice(t *testing.T) {
	for _, c := range []struct {
		task      numerics.Task
		modulus   uint64
		height    int64
		mebibytes int64
	}{
		{numerics.TaskSums, 10007, 200, 93}, {numerics.TaskSums, 100003, 10, 337}, {numerics.TaskSums, 100003, 1000, 345},
		{numerics.TaskSums, 1000003, 30, 2591}, {numerics.TaskVerify, 100003, 1000000, 638}, {numerics.TaskVerify, 399989, 294, 716},
		{numerics.TaskZeros, 10007, 200, 156}, {numerics.TaskZeros, 100003, 10, 348},
	} {
		order := messages.Order{Request: numerics.Request{Task: c.task, Modulus: c.modulus, Height: numerics.DecimalFromInt(c.height)}}
		if _, err := newBudget(config.Settings{Memory: c.mebibytes << 20, Workers: 1}).fit(order); err != nil {
			t.Errorf("%+v: %v", c, err)
		}
	}
}
