package actors

import (
	"sync"

	"github.com/grh/grh/numerics"
)

// overrunRatio is how far loops may exceed their estimate before it is no guide to what is left.
const overrunRatio = 1.3

// A progress follows one order, in the seconds of its cost. It is safe for concurrent use.
//
// Part of those belongs to the steps of blocks, and is done as they end. The rest is for
// loops that any step may start, such as those that refine zeros, and is done as they advance.
type progress struct {
	mu sync.Mutex

	total, ofBlocks   float64
	inBlocks, inLoops float64
	evaluating        map[int]float64 // by block: how far its own loops are
}

func newProgress(cost numerics.Cost) *progress { return &progress{total: cost.Seconds} }

// allot sets the part that belongs to the blocks of a job.
func (p *progress) allot(j job) {
	const probes = 4096 // a job may have millions of blocks
	var seconds float64
	for index, count := 0, 1; index < j.Blocks(); index, count = index+count, min(max(index/probes, 1), j.Blocks()-index-count) {
		evaluate, upsample := j.Seconds(index + count/2)
		seconds += float64(count) * (evaluate + upsample)
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.ofBlocks, p.evaluating = seconds, map[int]float64{}
}

func (p *progress) advance(s step, seconds float64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if s.stage != evaluating {
		p.inLoops += seconds
		return
	}
	p.evaluating[s.index] += seconds
	p.inBlocks += seconds
}

func (p *progress) complete(s step, seconds float64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if s.stage == evaluating {
		seconds -= p.evaluating[s.index]
		delete(p.evaluating, s.index)
	}
	p.inBlocks += seconds
}

// read returns the seconds done and to be done in all. Loops beyond their estimate are taken
// to go on in proportion to the blocks. If too few of those are left to tell, it is unsure.
func (p *progress) read() (done, total float64, unsure bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	ofLoops, share := max(p.total-p.ofBlocks, 0), 1.0
	if p.inBlocks < p.ofBlocks {
		share = max(p.inBlocks/p.ofBlocks, 0)
	}
	expected := ofLoops
	if p.inLoops > ofLoops && share > 0 {
		expected = p.inLoops / share
	}
	done = min(p.inBlocks, p.ofBlocks) + p.inLoops
	total = p.ofBlocks + max(expected, p.inLoops)
	return done, total, share > 0.5 && done > overrunRatio*p.total
}
