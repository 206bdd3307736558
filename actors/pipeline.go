package actors

import "github.com/grh/grh/numerics"

// A stage is one kind of step.
type stage int

const (
	preparing stage = iota
	evaluating
	upsampling
	counting
)

func (s stage) String() string {
	return [...]string{"preparing", "evaluating", "upsampling", "counting"}[s]
}

// A step is one stage of one block.
type step struct {
	stage stage
	index int
}

// A slot follows a block from its evaluation until it is counted.
type slot struct {
	stage   stage // the next to finish
	running bool
	tally   *numerics.Tally
}

// A pipeline decides which step of a job comes next. It sends nothing.
type pipeline struct {
	blocks    int
	lookahead int // how many blocks may be started but not counted

	counted int
	slots   []slot                  // for the blocks from counted on
	samples map[int]*numerics.Block // the blocks alive; nil while being evaluated
}

// LeastMemory returns the bytes with which one worker can finish a job.
func LeastMemory(cost numerics.Cost) int64 {
	return footprint(cost, min(cost.Blocks, 2), 1)
}

// footprint is never 0, which in a want means none.
func footprint(cost numerics.Cost, blocks, workers int) int64 {
	return max(cost.Shared+int64(blocks)*cost.Block+int64(workers)*cost.Scratch, 1)
}

// next picks a step to run beside that many others. Counting and upsampling
// come first, since they free memory. The oldest block can always move with
// two blocks alive.
func (p *pipeline) next(running int) (step, bool) {
	for i, s := range p.slots {
		index := p.counted + i
		switch {
		case s.running:
		case s.stage == counting && i == 0,
			s.stage == upsampling && (index == 0 || p.samples[index-1] != nil),
			s.stage == evaluating: // again, after a failure
			return step{s.stage, index}, true
		}
	}
	index := p.counted + len(p.slots)
	ok := index < p.blocks && len(p.slots) < p.lookahead && len(p.samples) < p.mostAlive(running+1)
	return step{evaluating, index}, ok
}

// reuses is how often a block's memory must serve to be worth more than a short wait.
const reuses = 8

// mostAlive is the number of blocks for so many workers. They need one each and the one
// before. Two each spare them waiting for a slower one, but fresh memory is slow to touch.
func (p *pipeline) mostAlive(workers int) int {
	return max(workers+1, min(2*workers, p.blocks/reuses))
}

// aliveAfter counts the blocks alive once s has started.
func (p *pipeline) aliveAfter(s step) int {
	if s.index == p.counted+len(p.slots) {
		return len(p.samples) + 1
	}
	return len(p.samples)
}

func (p *pipeline) slot(index int) *slot { return &p.slots[index-p.counted] }

func (p *pipeline) start(s step) {
	if s.index == p.counted+len(p.slots) {
		p.slots = append(p.slots, slot{stage: evaluating})
		p.samples[s.index] = nil
	}
	p.slot(s.index).running = true
}

func (p *pipeline) failed(s step) { p.slot(s.index).running = false }

func (p *pipeline) evaluated(index int, block *numerics.Block) {
	p.samples[index] = block
	*p.slot(index) = slot{stage: upsampling}
}

// upsampled releases the blocks that no later step reads.
func (p *pipeline) upsampled(index int, tally *numerics.Tally, release func(*numerics.Block)) {
	*p.slot(index) = slot{stage: counting, tally: tally}
	for i := max(index-1, 0); i <= index; i++ {
		if p.isUpsampled(i) && (i+1 == p.blocks || p.isUpsampled(i+1)) {
			release(p.samples[i])
			delete(p.samples, i)
		}
	}
}

func (p *pipeline) isUpsampled(index int) bool {
	i := index - p.counted
	return i < 0 || i < len(p.slots) && p.slots[i].stage == counting
}

func (p *pipeline) countedOne() {
	p.slots[0] = slot{}
	p.slots = p.slots[1:]
	p.counted++
}
