package actors

import (
	"context"
	"fmt"
	"iter"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// A fakeWorld is an engine and a store that check how the actors use them.
// Block i of a job covers the heights (i, i+1] and holds i+1 zeros.
type fakeWorld struct {
	t *testing.T

	// hook runs inside each step, and may block, fail or panic.
	hook func(ctx context.Context, modulus uint64, s step) error

	mu             sync.Mutex
	rng            *rand.Rand
	busy, mostBusy int
	bytes          int64 // held by unfinished jobs, as pools that never shrink
	mostBytes      int64
	mostBlocks     int
	calls          map[call]int
	saved          map[uint64][]numerics.Progress
	commits        int
}

type call struct {
	modulus uint64
	step
}

var fakeCost = numerics.Cost{Characters: 1, Seconds: 1, Shared: 1000, Block: 100, Scratch: 10}

func newWorld(t *testing.T) *fakeWorld {
	return &fakeWorld{t: t, rng: rand.New(rand.NewPCG(1, 2)), calls: map[call]int{}, saved: map[uint64][]numerics.Progress{}}
}

func fakeOrder(modulus uint64, blocks int) messages.Order {
	order := messages.Order{Cost: fakeCost, Request: numerics.Request{Modulus: modulus, Height: numerics.DecimalFromInt(int64(blocks))}}
	order.Cost.Blocks = blocks
	return order
}

// fakeOrders gives moduli 1 to count.
func fakeOrders(count int, blocks func(modulus uint64) int) iter.Seq[messages.Order] {
	return func(yield func(messages.Order) bool) {
		for q := uint64(1); q <= uint64(count); q++ {
			if !yield(fakeOrder(q, blocks(q))) {
				return
			}
		}
	}
}

func always(blocks int) func(uint64) int { return func(uint64) int { return blocks } }

func (w *fakeWorld) options(workers int) Options {
	return Options{Workers: workers, Memory: 1 << 30, Backlog: 1 << 30, CheckpointEvery: time.Hour, Save: w.save, Monitor: new(Monitor)}
}

func (w *fakeWorld) engine() engine { return engine{newJob: w.newJob, compute: w.central} }

// run collects the results, and checks that each was right and saved first.
func (w *fakeWorld) run(ctx context.Context, options Options, orders iter.Seq[messages.Order]) (results []messages.Result, err error) {
	err = runOn(ctx, w.engine(), options, orders, func(result messages.Result) error {
		results = append(results, result)
		request := result.Order.Request
		if result.Err != nil || result.Order.Central {
			return nil //nolint:nilerr // a failed order is a result like any other
		}
		w.check(result.Progress)
		if saved := w.checkpoints(request.Modulus); len(saved) == 0 || saved[len(saved)-1].Height != request.Height {
			w.t.Errorf("%v was emitted with %v saved", result.Order, saved)
		}
		return nil
	})
	return results, err
}

func (w *fakeWorld) check(progress numerics.Progress) {
	if n := int64(progress.Height.Float64()); progress.Zeros() != n*(n+1)/2 {
		w.t.Errorf("%d zeros up to height %d", progress.Zeros(), n)
	}
}

func (w *fakeWorld) save(results []messages.Result) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.commits++
	for _, result := range results {
		w.check(result.Progress)
		q := result.Order.Request.Modulus
		w.saved[q] = append(w.saved[q], result.Progress)
	}
	return nil
}

func (w *fakeWorld) checkpoints(modulus uint64) []numerics.Progress {
	w.mu.Lock()
	defer w.mu.Unlock()
	return slices.Clone(w.saved[modulus])
}

func (w *fakeWorld) count(modulus uint64, s step) int {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.calls[call{modulus, s}]
}

// work stands for one step. Its random yields shuffle the order of replies.
func (w *fakeWorld) work(ctx context.Context, modulus uint64, s step) error {
	w.mu.Lock()
	w.calls[call{modulus, s}]++
	w.busy++
	w.mostBusy = max(w.mostBusy, w.busy)
	yields := w.rng.IntN(8)
	w.mu.Unlock()
	defer func() {
		w.mu.Lock()
		defer w.mu.Unlock()
		w.busy--
	}()
	for range yields {
		runtime.Gosched()
	}
	if w.hook != nil {
		return w.hook(ctx, modulus, s)
	}
	return nil
}

func (w *fakeWorld) central(ctx context.Context, order messages.Order) (messages.Result, error) {
	modulus := order.Request.Modulus
	return messages.Result{Order: order, Central: numerics.CentralResult{SmallestLabel: modulus}}, w.work(ctx, modulus, step{stage: preparing})
}

func (w *fakeWorld) newJob(ctx context.Context, request numerics.Request) (job, error) {
	if err := w.work(ctx, request.Modulus, step{stage: preparing}); err != nil {
		return nil, err
	}
	j := &fakeJob{fakeWorld: w, request: request, blocks: map[*numerics.Block]int{}, tallies: map[*numerics.Tally]int{}}
	w.mu.Lock()
	defer w.mu.Unlock()
	j.hold(fakeCost.Shared)
	return j, nil
}

// A fakeJob is its own counter. The lock of the world guards it.
type fakeJob struct {
	*fakeWorld
	request numerics.Request
	blocks  map[*numerics.Block]int
	tallies map[*numerics.Tally]int
	pool    int
	held    int64
	added   int64
	zeros   int64
}

func (j *fakeJob) hold(bytes int64) {
	j.held += bytes
	j.bytes += bytes
	j.mostBytes = max(j.mostBytes, j.bytes)
}

func (j *fakeJob) Blocks() int         { return int(j.request.Height.Float64()) }
func (*fakeJob) Algorithms() string    { return "fake" }
func (j *fakeJob) newCounter() counter { return j }

func (j *fakeJob) Evaluate(ctx context.Context, index int) (*numerics.Block, error) {
	if err := j.work(ctx, j.request.Modulus, step{evaluating, index}); err != nil {
		return nil, err
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	block := new(numerics.Block)
	j.blocks[block] = index
	if len(j.blocks) > j.pool {
		j.pool++
		j.hold(fakeCost.Block)
		j.mostBlocks = max(j.mostBlocks, j.pool)
	}
	return block, nil
}

// indexOf checks that both blocks are alive and neighbours.
func (j *fakeJob) indexOf(previous, current *numerics.Block) int {
	j.mu.Lock()
	defer j.mu.Unlock()
	index, alive := j.blocks[current]
	before, hasBefore := j.blocks[previous]
	if !alive || hasBefore != (index > 0) || hasBefore && before != index-1 {
		j.t.Errorf("upsampling block %d (alive: %v) after block %d (alive: %v)", index, alive, before, hasBefore)
	}
	return index
}

func (j *fakeJob) Upsample(ctx context.Context, previous, current *numerics.Block) (*numerics.Tally, error) {
	if err := j.work(ctx, j.request.Modulus, step{upsampling, j.indexOf(previous, current)}); err != nil {
		return nil, err
	}
	index := j.indexOf(previous, current)
	j.mu.Lock()
	defer j.mu.Unlock()
	tally := new(numerics.Tally)
	j.tallies[tally] = index
	return tally, nil
}

func (j *fakeJob) release(block *numerics.Block) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if _, alive := j.blocks[block]; !alive {
		j.t.Error("a block was released twice")
	}
	delete(j.blocks, block)
}

func (j *fakeJob) Add(ctx context.Context, tally *numerics.Tally) (numerics.Step, error) {
	j.mu.Lock()
	index := j.tallies[tally]
	j.mu.Unlock()
	if err := j.work(ctx, j.request.Modulus, step{counting, index}); err != nil {
		return numerics.Step{}, err
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	if int64(index) != j.added {
		j.t.Errorf("tally %d came after %d others", index, j.added)
	}
	j.added++
	j.zeros += j.added
	if int(j.added) == j.Blocks() && len(j.blocks) > 0 {
		j.t.Errorf("%d blocks were never released", len(j.blocks))
	}
	lists := []numerics.ZeroList{{Label: 1, FirstIndex: j.added}}
	return numerics.Step{Height: numerics.DecimalFromInt(j.added), Zeros: j.added, Lists: lists}, nil
}

func (j *fakeJob) Progress() numerics.Progress {
	j.mu.Lock()
	defer j.mu.Unlock()
	if int(j.added) == j.Blocks() {
		j.hold(-j.held)
	}
	return numerics.Progress{Height: numerics.DecimalFromInt(j.added), Counts: []int64{j.zeros}, Sums: []numerics.Sums{{Label: 1, Zeros: j.zeros}}}
}

func (*fakeJob) Seconds(int) (_, _ float64)     { return 0.5, 0.5 }
func (j *fakeJob) Sums() []numerics.Sums        { return j.Progress().Sums }
func (j *fakeJob) Counts() []numerics.ZeroCount { return nil }

// A barrier opens once that many steps wait at it together.
type barrier struct {
	mu      sync.Mutex
	missing int
	open    chan struct{}
}

func newBarrier(steps int) *barrier { return &barrier{missing: steps, open: make(chan struct{})} }

func (b *barrier) wait() error {
	b.mu.Lock()
	if b.missing--; b.missing == 0 {
		close(b.open)
	}
	b.mu.Unlock()
	return waitFor(b.open)
}

// waitFor gives up only so that a broken test ends.
func waitFor(event <-chan struct{}) error {
	select {
	case <-event:
		return nil
	case <-time.After(time.Minute):
		return fmt.Errorf("waited in vain: %w", numerics.ErrLimit)
	}
}
