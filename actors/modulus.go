package actors

import (
	"errors"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

// A task is what a modulus shares with its stages. The evaluator that prepares
// it sets job and counter; the modulus clears them when no stage is running.
type task struct {
	*run
	assignment
	checkpoint *actor.PID
	progress   *progress

	job     job
	counter counter
}

// A modulus carries one order to its end: it spends credits on the steps of a
// pipeline and sends again those that fail.
type modulus struct {
	*task
	pipeline *pipeline // nil until prepared
	idle     [counting + 1][]*actor.PID
	failures map[step]int

	crew
	running int // steps

	// A job pools its buffers, so it holds as many as it ever used at once.
	mostBlocks, mostRunning int

	result *messages.Result // the proof or the failure, once known
	halted bool
	done   bool
}

func newModulus(r *run, assign assignment, checkpoint *actor.PID) *modulus {
	return &modulus{
		task: &task{run: r, assignment: assign, checkpoint: checkpoint, progress: newProgress(assign.order.Cost)},
		crew: crew{account: assign.id, workers: 1, memory: LeastMemory(assign.order.Cost)},
	}
}

func (m *modulus) Receive(c actor.Context) {
	if m.done {
		return
	}
	switch message := c.Message().(type) {
	case *actor.Started:
		m.Monitor.start(m.id, m.order, m.progress)
	case halt:
		m.halt(c)
	case messages.Prepared:
		if m.succeeded(c, step{stage: preparing}, message.Err) {
			m.prepared(c, message)
		}
	case messages.Evaluated:
		if m.succeeded(c, step{evaluating, message.Index}, message.Err) {
			m.pipeline.evaluated(message.Index, message.Block)
			m.progress.complete(step{evaluating, message.Index})
		}
	case messages.Upsampled:
		if m.succeeded(c, step{upsampling, message.Index}, message.Err) {
			m.pipeline.upsampled(message.Index, message.Tally, m.job.release)
			m.progress.complete(step{upsampling, message.Index})
		}
	case messages.Counted:
		if m.succeeded(c, step{counting, message.Index}, message.Err) {
			m.counted(message)
		}
	default:
		if !m.receive(c) {
			return
		}
	}
	m.proceed(c)
}

func (m *modulus) prepared(c actor.Context, message messages.Prepared) {
	if m.result = message.Proved; m.result != nil {
		return
	}
	m.pipeline = &pipeline{blocks: message.Blocks, lookahead: 2*m.Workers + 2, samples: map[int]*numerics.Block{}}
	if message.Blocks == 0 {
		m.askProved(c)
	}
}

func (m *modulus) counted(message messages.Counted) {
	if m.result == nil {
		m.result = message.Proved
	}
	if message.Index != noBlock {
		m.pipeline.countedOne()
		m.Monitor.count(m.id, message)
	}
}

// succeeded takes back the stage that replied, and handles its failure.
func (m *modulus) succeeded(c actor.Context, s step, err error) bool {
	m.running--
	if s.stage != counting { // there is one zero-counter, and send never takes it
		kind := max(s.stage, evaluating)
		m.idle[kind] = append(m.idle[kind], c.Sender())
	}
	if err == nil {
		return true
	}
	if s.stage != preparing && s.index != noBlock {
		m.pipeline.failed(s)
	}
	if m.result == nil && (m.ctx.Err() == nil || !retryable(err)) {
		if err := m.verdict(s, err); err != nil {
			m.Log.Error("giving up on one target; the others go on", "error", err)
			m.result = &messages.Result{Order: m.order, Err: err}
			m.halt(c)
		}
	}
	return false
}

// halt starts no more steps and has the zero-counter save what is proved.
func (m *modulus) halt(c actor.Context) {
	contradicted := m.result != nil && errors.Is(m.result.Err, numerics.ErrContradiction)
	if p := m.pipeline; !m.halted && !contradicted && p != nil && p.counted < p.blocks {
		m.askProved(c)
	}
	m.halted = true
}

func (m *modulus) askProved(c actor.Context) {
	m.send(c, counting, messages.Count{Index: noBlock})
}

// proceed acts on the state that a message left.
func (m *modulus) proceed(c actor.Context) {
	if m.ctx.Err() != nil {
		m.halt(c)
	}
	switch {
	case m.halted || m.result != nil:
		if m.running+m.helping == 0 {
			m.finish(c)
		}
	case m.pipeline != nil:
		next := m.startSteps(c)
		m.spend(c, m.run, m.running, max(footprint(m.order.Cost, m.mostBlocks, m.mostRunning), LeastMemory(m.order.Cost)), next)
	default:
		if m.running == 0 {
			m.send(c, evaluating, messages.Prepare{})
		}
		m.spend(c, m.run, m.running, LeastMemory(m.order.Cost), 0)
	}
}

// startSteps starts those that the credits cover. It returns the memory that
// the modulus would need in all for the next, or 0 if none is ready.
func (m *modulus) startSteps(c actor.Context) int64 {
	for {
		s, ok := m.pipeline.next(m.running)
		if !ok {
			return 0
		}
		blocks, running := max(m.mostBlocks, m.pipeline.aliveAfter(s)), max(m.mostRunning, m.running+1)
		need := footprint(m.order.Cost, blocks, running) + m.scratch.held()
		if m.running > 0 && (m.running+m.helping >= m.workers || need > m.memory) {
			return need
		}
		m.mostBlocks, m.mostRunning = blocks, running
		m.start(c, s)
	}
}

func (m *modulus) start(c actor.Context, s step) {
	p := m.pipeline
	p.start(s)
	switch s.stage {
	case upsampling:
		m.send(c, s.stage, messages.Upsample{Index: s.index, Previous: p.samples[s.index-1], Current: p.samples[s.index]})
	case counting:
		m.send(c, s.stage, messages.Count{Index: s.index, Tally: p.slot(s.index).tally})
	default:
		m.send(c, s.stage, messages.Evaluate{Index: s.index})
	}
}

// send hands a message to an idle stage, which it spawns if there is none.
func (m *modulus) send(c actor.Context, kind stage, message any) {
	if len(m.idle[kind]) == 0 {
		m.idle[kind] = append(m.idle[kind], c.Spawn(m.props(m.newStage(kind))))
	}
	last := len(m.idle[kind]) - 1
	pid := m.idle[kind][last]
	if kind != counting {
		m.idle[kind] = m.idle[kind][:last]
	}
	m.running++
	c.Request(pid, message)
}

func (m *modulus) newStage(kind stage) actor.Actor {
	switch kind {
	case upsampling:
		return upsampler{m.task}
	case counting:
		return newZeroCounter(m.task)
	default:
		return evaluator{m.task}
	}
}

// finish hands over the result, if there is one, and then the credits.
func (m *modulus) finish(c actor.Context) {
	m.done = true
	m.job, m.counter, m.pipeline = nil, nil, nil // the next modulus may collect garbage at once
	m.Monitor.finish(m.id, m.result)
	if m.result != nil {
		c.Send(m.checkpoint, deposit{id: m.id, result: *m.result, reply: m.reply})
	}
	c.Send(c.Parent(), finished{id: m.id})
}
