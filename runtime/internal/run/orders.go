package run

import (
	"iter"
	"strconv"

	"github.com/grh/grh/config"
	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/shard"
)

// Orders gives the order for each target of a shard.
func Orders(targets config.Targets, part config.Shard, order func(config.Target) messages.Order) iter.Seq[messages.Order] {
	all := func(yield func(messages.Order) bool) {
		for target := range targets.All() {
			if !yield(order(target)) {
				return
			}
		}
	}
	return shard.Select(part, all, shard.Cost)
}

// TaskOrder makes the orders of verify, zeros, count and sums.
func TaskOrder(settings config.Settings, task numerics.Task) func(config.Target) messages.Order {
	return func(target config.Target) messages.Order {
		var cothHeight numerics.Decimal // which a slice keeps
		if settings.Residues {
			cothHeight = settings.Height.For(target.Modulus)
		}
		return messages.Order{Request: numerics.Request{
			Modulus: target.Modulus, Label: target.Label, CothHeight: cothHeight,
			From: settings.From, Height: settings.Height.For(target.Modulus),
			Algorithm: settings.Algorithm, Task: task, Digits: settings.Digits,
			Derivative: settings.Derivative > 0 || settings.Residues, Spacings: settings.Gaps,
			FirstIndex: settings.Indices.First, LastIndex: settings.Indices.Last,
		}.Aim()}
	}
}

// CentralOrder makes the orders of central.
func CentralOrder(target config.Target) messages.Order {
	return messages.Order{Central: true, Request: numerics.Request{Modulus: target.Modulus, Label: target.Label}}
}

// A Shape is what the columns of the output must allow for.
type Shape struct {
	Moduli, Labels bool // which kinds of target occur
	least          uint64
	whole          modulusSet
	Digits         int // of the greatest modulus
}

// ShapeOf reads all the targets.
func ShapeOf(targets config.Targets) Shape {
	s, greatest := Shape{least: numerics.MaxLabelModulus}, uint64(0)
	for target := range targets.All() {
		s.Moduli, s.Labels = s.Moduli || target.Label == 0, s.Labels || target.Label != 0
		s.least, greatest = min(s.least, target.Modulus), max(greatest, target.Modulus)
		if target.Label == 0 {
			s.whole.add(target.Modulus)
		}
	}
	s.Digits = len(strconv.FormatUint(greatest, 10))
	return s
}

// LabelWidth is the width of the longest label.
func (s Shape) LabelWidth() int { return 2*s.Digits + 1 }

// OrdinateWidth is about the width of the whole part of the greatest ordinate with these indices.
func (s Shape) OrdinateWidth(indices config.Indices) int {
	r := numerics.Request{Modulus: s.least, Task: numerics.TaskZeros, FirstIndex: indices.First, LastIndex: indices.Last}
	return len(strconv.FormatInt(int64(r.Aim().Height.Float64()), 10))
}

// HeightWidth is the width of the greatest height.
func (s Shape) HeightWidth(height config.Height) int { return len(height.For(s.least).String()) }
