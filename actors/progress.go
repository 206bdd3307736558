package actors

import (
	"sync"

	"github.com/grh/grh/numerics"
)

// overrunRatio is how far loops may exceed their estimate before it is no guide to what is left.
const overrunRatio = 1.3

// A progress follows one order, in the seconds of its cost. It is safe for concurrent use.
//
// Each step of a block has its part of those, which is done as its loops advance, and at the latest
// when it ends. The rest is for other loops, such as those that refine zeros by index.
type progress struct {
	mu sync.Mutex

	total, ofBlocks   float64
	inBlocks, inLoops float64

	job      job
	underWay map[step]float64 // what its loops have left of its part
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
	p.ofBlocks, p.job, p.underWay = seconds, j, map[step]float64{}
}

// left returns what is not yet done of the part of a step.
func (p *progress) left(s step) float64 {
	if p.job == nil || s.stage != evaluating && s.stage != upsampling {
		return 0
	}
	if left, ok := p.underWay[s]; ok {
		return left
	}
	evaluate, upsample := p.job.Seconds(s.index)
	if s.stage == evaluating {
		return evaluate
	}
	return upsample
}

func (p *progress) advance(s step, seconds float64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	left := p.left(s)
	own := min(seconds, left)
	if p.inBlocks, p.inLoops = p.inBlocks+own, p.inLoops+seconds-own; left > 0 {
		p.underWay[s] = left - own
	}
}

func (p *progress) complete(s step) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.inBlocks += p.left(s)
	delete(p.underWay, s)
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
