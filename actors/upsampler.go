package actors

import (
	"github.com/asynkron/protoactor-go/actor"

	"github.com/grh/grh/messages"
)

// An upsampler turns the samples of a block into a tally of sign changes.
type upsampler struct{ *task }

func (u upsampler) Receive(c actor.Context) {
	message, ok := c.Message().(messages.Upsample)
	if !ok {
		return
	}
	reply := messages.Upsampled{Index: message.Index}
	reply.Err = attempt(func() (err error) {
		reply.Tally, err = u.job.Upsample(u.lending(c, step{upsampling, message.Index}), message.Previous, message.Current)
		return err
	})
	c.Request(c.Parent(), reply)
}
