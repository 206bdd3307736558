package numerics

import (
	"bytes"
	"context"
	"fmt"
	"sync"
	"sync/atomic"
	"testing"
)

// eagerPool sends three goroutines to each loop.
type eagerPool struct {
	offers  atomic.Int64
	mu      sync.Mutex
	seconds float64
}

func (p *eagerPool) Offer(loop *Loop) {
	p.offers.Add(1)
	for range 3 {
		go loop.Help()
	}
}

func (p *eagerPool) Advance(seconds float64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.seconds += seconds
}

// transcript returns every digit that a job gives.
func transcript(ctx context.Context, t *testing.T, r Request) (text []byte) {
	t.Helper()
	counter := must(NewJob(ctx, r)).NewCounter()
	err := counter.run(ctx, func(step Step) error {
		for _, list := range step.Lists {
			text = list.AppendBounds(fmt.Appendln(text, list.Label, list.FirstIndex, list.Len()))
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return fmt.Append(text, counter.Progress(), counter.Sums(), counter.Counts())
}

func TestHelpersChangeNoDigit(t *testing.T) {
	at := DecimalFromInt
	for name, r := range map[string]Request{
		"strips and rows":           {Modulus: 10007, Height: at(4)},
		"balanced strips":           {Modulus: 3001, Height: at(3), Task: TaskSums, Derivative: true, Spacings: true},
		"vectors of a window":       {Modulus: 2003, Height: at(100_000), Task: TaskCount},
		"bins of a product":         {Modulus: 31, From: at(1e8), Height: at(1e8 + 300), Algorithm: Window},
		"batches of a refiner":      {Modulus: 401, Height: at(5), Task: TaskZeros, Digits: 14, Derivative: true},
		"runs of a refiner":         {Modulus: 1, Height: at(9000), Task: TaskZeros, Digits: 30},
		"fragments of precise sums": {Modulus: 1, Height: at(6000), Task: TaskSums, Digits: 20, Spacings: true},
		"terms of a refiner":        {Modulus: 1, From: at(1e10), Height: at(1e10 + 8), Task: TaskZeros, Digits: 30},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			pool := new(eagerPool)
			alone, helped := transcript(t.Context(), t, r.Aim()), transcript(WithPool(t.Context(), pool), t, r.Aim())
			if !bytes.Equal(alone, helped) || pool.offers.Load() == 0 {
				t.Errorf("%d loops were shared, and the results are equal: %v", pool.offers.Load(), bytes.Equal(alone, helped))
			}
		})
	}
}

// The time left rests on this.
func TestBlocksAddUpToTheCost(t *testing.T) {
	for _, r := range []Request{{Height: DecimalFromInt(3e5)}, {Height: DecimalFromInt(5000), Task: TaskZeros, Digits: 30}} {
		r.Modulus = 1
		pool := new(eagerPool)
		job := must(NewJob(t.Context(), r))
		var seconds float64
		var previous *Block
		for index := range job.Blocks() {
			block := must(job.Evaluate(t.Context(), index))
			must(job.Upsample(WithPool(t.Context(), pool), previous, block))
			evaluate, upsample := job.Seconds(index)
			seconds, previous = seconds+evaluate+upsample, block
		}
		if share := seconds / job.Cost().Seconds; share < 0.8 || share > 1.25 {
			t.Errorf("%+v: the blocks come to %.2f of it", r, share)
		}
		if share := pool.seconds / seconds; share > 1 || r.Digits > 0 && share < 0.5 {
			t.Errorf("%+v: the loops report %.2f of their blocks", r, share)
		}
	}
}
