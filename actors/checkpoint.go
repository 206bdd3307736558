package actors

import (
	"time"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/grh/grh/messages"
)

const (
	// commitEvery spaces commits, so that many small moduli share one sync.
	commitEvery = 100 * time.Millisecond

	// commitResults is well under the length of the line, which a commit shortens.
	commitResults = 512
)

// The checkpoint actor commits results in groups, and lets each be emitted
// only after that.
type checkpoint struct {
	*run
	pending   []deposit
	position  map[int]int // in pending, by id
	committed time.Time
	timer     *time.Timer // set while a flush is on its way
	err       error       // of the commit that failed, after which there are none
}

func (k *checkpoint) Receive(c actor.Context) {
	switch message := c.Message().(type) {
	case deposit:
		if k.Save == nil || message.result.Err != nil {
			message.reply <- message.result
			return
		}
		k.add(message)
		k.schedule(c)
	case flush:
		k.commit()
	case halt:
		k.commit()
		k.end(k.err)
	}
}

// add replaces an earlier checkpoint of the same order.
func (k *checkpoint) add(save deposit) {
	if i, ok := k.position[save.id]; ok {
		k.pending[i] = save
		return
	}
	if k.position == nil {
		k.position = map[int]int{}
	}
	k.position[save.id] = len(k.pending)
	k.pending = append(k.pending, save)
}

// schedule commits through the mailbox, so that whatever queued up during the
// last commit joins the next.
func (k *checkpoint) schedule(c actor.Context) {
	switch {
	case len(k.pending) >= commitResults:
		k.commit()
	case k.timer == nil:
		root, self := c.ActorSystem().Root, c.Self()
		wait := min(commitEvery, k.CheckpointEvery) - time.Since(k.committed)
		k.timer = time.AfterFunc(wait, func() { root.Send(self, flush{}) })
	}
}

func (k *checkpoint) commit() {
	if k.timer != nil {
		k.timer.Stop()
	}
	saves := k.pending
	k.pending, k.position, k.timer = nil, nil, nil
	if len(saves) == 0 || k.err != nil {
		return
	}
	results := make([]messages.Result, len(saves))
	for i, save := range saves {
		results[i] = save.result
	}
	if err := attempt(func() error { return k.Save(results) }); err != nil {
		k.err = err
		k.cancel(err)
		return
	}
	k.committed = time.Now()
	k.Monitor.commit()
	for _, save := range saves {
		if save.reply != nil {
			save.reply <- save.result
		}
	}
}
