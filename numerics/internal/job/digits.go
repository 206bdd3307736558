package job

import (
	"math"

	"github.com/grh/grh/numerics/internal/envelope"
	"github.com/grh/grh/numerics/internal/heuristic"
	"github.com/grh/grh/numerics/internal/locate"
	"github.com/grh/grh/numerics/internal/refine"
)

// This file fits a schedule to the digits asked for. Nothing in it affects what is proved.

// The most that the samples' radii usually allow, of an ordinate and of L′.
const fastDigits, fastDerivativeDigits = 8, 6

// fewZerosBytes is about what a refiner takes when it is given the least memory.
const fewZerosBytes = 16 << 20

func (r *Request) newGoal() locate.Goal {
	g := locate.Goal{Sums: r.Task == Sums, Derivative: r.Derivative, Spacings: r.Spacings, Digits: r.Digits}
	if g.Sums && g.Derivative {
		g.Weight = locate.NewWeight(r.CothHeight)
	}
	return g
}

// refinedBits returns the accuracy that the highest zeros need.
func (s *Schedule) refinedBits() int { return s.goal.RefinedBits(int64(float(s.Height))) }

// refines reports whether many zeros will need more than doubles.
func (r *Request) refines() bool {
	return r.Task == Zeros && (r.Digits > fastDigits || r.Derivative && r.Digits > fastDerivativeDigits) || r.Task == Sums && r.Digits > 0
}

// refinesManyRows reports whether the deferred low zeros, about one for every few characters, are worth sharing their work.
func (r *Request) refinesManyRows() bool {
	return r.Task == Sums && r.Derivative && r.Characters > 1000
}

// sparesRefiner reports whether the wish for memory leaves room for a refiner that few zeros need.
func (r *Request) sparesRefiner() bool { return r.Memory == 0 || r.Memory >= 4*fewZerosBytes }

// newRefiner gives a refiner the least memory, or none, where few zeros need one.
func (r *Request) newRefiner() *refine.Refiner {
	if r.refines() || r.refinesManyRows() {
		return &refine.Refiner{Memory: r.Memory}
	}
	return &refine.Refiner{Memory: 1, Idle: !r.sparesRefiner()}
}

// zerosPerCell estimates those of one character, at the top.
func (s *Schedule) zerosPerCell() float64 {
	return s.options.Grid.Step / math.Pi * max(envelope.LogLength(s.Modulus, float(s.Height)), 0.5)
}

// cellBytes estimates the memory of the lists, for one cell of every character.
func (s *Schedule) cellBytes() int64 {
	if s.Task != Zeros {
		return 0
	}
	return int64(float64(s.Characters*s.goal.ZeroBytes())*s.zerosPerCell()) + 1
}

// refinedLength returns the cells of a block that suit the refiner, or 0 if it has little to do.
func (s *Schedule) refinedLength() int64 {
	if !s.refines() {
		return 0
	}
	return int64(refine.Span(s.Characters, s.refinedBits(), s.zerosPerCell()/s.options.Grid.Step) / s.options.Grid.Step)
}

// refineCost prices a few blocks from bottom to top, and returns the whole time and the memory of one worker.
func (s *Schedule) refineCost() (nanos float64, bytes int64) {
	const probes = 3
	from, height := float(s.begin), float(s.Height)
	if s.byIndex() { // only those asked for are refined, and one at least
		from = heuristic.Ordinate(s.Modulus, float64(s.FirstIndex)-0.5)
		height = max(heuristic.Ordinate(s.Modulus, float64(s.LastIndex)+0.5), from+1e-2)
	}
	span := min(s.options.Grid.At(int64(s.layout.Longest)), height-from)
	roots := span / s.options.Grid.Step * s.zerosPerCell()
	rows := min(s.Characters, int(locate.WaitingRoots/roots)+1)
	count := min(math.Ceil((height-from)/span), probes)
	for i := 0.5; i < count; i++ {
		lo := from + (height-from-span)*i/count
		block, scratch := refine.Price(s.Modulus, rows, lo, lo+span, s.refinedBits(), s.Memory)
		nanos, bytes = nanos+block*(height-from)/span/count, max(bytes, scratch)
	}
	return nanos * float64(s.Characters) / float64(rows), bytes + bytes/4 + int64(float64(rows)*roots*locate.WaitingBytes)
}

// scanBytes is the memory of a worker that helps to scan a block.
func (s *Schedule) scanBytes() int64 {
	const scannerBytes = 1 << 20
	if s.shape.Rows <= 2 || !s.locates() {
		return scannerBytes
	}
	return scannerBytes + max(s.Cost().Scratch-s.layout.Scratch, fewZerosBytes)
}
