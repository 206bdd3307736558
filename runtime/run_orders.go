package runtime

import (
	"iter"
	"strconv"

	"github.com/grh/grh/config"
	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/shard"
)

// ordersOf gives the order for each target of a shard.
func ordersOf(targets config.Targets, part config.Shard, order func(config.Target) messages.Order) iter.Seq[messages.Order] {
	all := func(yield func(messages.Order) bool) {
		for target := range targets.All() {
			if !yield(order(target)) {
				return
			}
		}
	}
	return shard.Select(part, all, shard.Cost)
}

// taskOrder makes the orders of verify, zeros and sums.
func taskOrder(settings config.Settings, task numerics.Task) func(config.Target) messages.Order {
	return func(target config.Target) messages.Order {
		return messages.Order{Request: numerics.Request{
			Modulus: target.Modulus, Label: target.Label,
			From: settings.From, Height: settings.Height.For(target.Modulus),
			Algorithm: settings.Algorithm, Task: task, Digits: settings.Digits,
		}}
	}
}

func centralOrder(target config.Target) messages.Order {
	return messages.Order{Central: true, Request: numerics.Request{Modulus: target.Modulus, Label: target.Label}}
}

// A shape is what the columns of the output must allow for.
type shape struct {
	moduli, labels bool // which kinds of target occur
	least          uint64
	digits         int // of the greatest modulus
}

func shapeOf(targets config.Targets) shape {
	s, greatest := shape{least: numerics.MaxLabelModulus}, uint64(0)
	for target := range targets.All() {
		s.moduli, s.labels = s.moduli || target.Label == 0, s.labels || target.Label != 0
		s.least, greatest = min(s.least, target.Modulus), max(greatest, target.Modulus)
	}
	s.digits = len(strconv.FormatUint(greatest, 10))
	return s
}

func (s shape) labelWidth() int { return 2*s.digits + 1 }

func (s shape) heightWidth(height config.Height) int { return len(height.For(s.least).String()) }
