package run

import (
	"math"

	"github.com/grh/grh/config"
	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

const (
	// The points of one character are cut into orders of at most so many. An order takes about
	// pieceSeconds, or as long as piecePoints separate values if points share their work.
	mostPiecePoints = 1 << 14
	pieceSeconds    = 0.25
	piecePoints     = 8

	valueHeadroom = 6 << 20

	mostWaste = 1.25 // what cutting may add to the cost of a point

	outlinePieces = 32 // stand for those of a progression

	// The characters of a modulus share their work, but then all rows must wait
	// for the last. That does not pay for a few, nor for a very long table.
	fewCharacters = 16
	longTable     = 1 << 24
)

// ValueWork gives the orders that fill in a request for each target of a shard.
func ValueWork(targets config.Targets, part config.Shard, request numerics.ValueRequest) Work {
	orders := func(yield func(messages.Order) bool) {
		for order := range valueOutline(targets, part, request, math.MaxInt) {
			if !yield(order) {
				return
			}
		}
	}
	return Work{Orders: orders, Outline: valueOutline(targets, part, request, outlinePieces), RowBytes: 50 + 4*request.Digits, Headroom: valueHeadroom}
}

// valueOutline has about so many entries at most for a progression of one character.
func valueOutline(targets config.Targets, part config.Shard, request numerics.ValueRequest, entries int) Outline {
	points := 0
	for _, p := range request.Points {
		points += p.Count
	}
	return func(yield func(messages.Order, int) bool) {
		// The costs of the targets are in about the same proportions as for central.
		for target := range Orders(targets, part, CentralOrder) {
			r := request
			r.Modulus, r.Label = target.Request.Modulus, target.Request.Label
			labels, characters := []uint32{uint32(r.Label)}, numerics.CountCharacters(r.Modulus)
			if r.Label == 0 && !r.Imprimitive && points > 1 && (characters <= fewCharacters || characters <= points && points > longTable/characters) {
				labels = numerics.Labels(r.Modulus)
			}
			for _, label := range labels {
				r.Label = uint64(label)
				if !yieldPieces(r, points, entries, yield) {
					return
				}
			}
		}
	}
}

// yieldPieces always yields the first piece of a progression and the last, where the limits bind.
func yieldPieces(r numerics.ValueRequest, points, entries int, yield func(messages.Order, int) bool) bool {
	if r.Label == 0 || points <= 1 || points <= mostPiecePoints && secondsOf(r, r.Points...) <= pieceSeconds {
		return yield(valueOrder(r, r.Points), 1)
	}
	for _, p := range r.Points {
		size := pieceSize(r, p)
		pieces := (p.Count + size - 1) / size
		for i, count := 0, 1; i < pieces; i, count = i+count, max(min(pieces/entries, pieces-1-i-count), 1) {
			if first := (i + count/2) * size; !yield(valueOrder(r, []numerics.Progression{piece(p, first, size)}), count) {
				return false
			}
		}
	}
	return true
}

func piece(p numerics.Progression, first, size int) numerics.Progression {
	return numerics.Progression{First: p.At(first), Step: p.Step, Count: min(size, p.Count-first)}
}

// pieceSize goes by the dearer end of a progression.
func pieceSize(r numerics.ValueRequest, p numerics.Progression) int {
	atEnds := func(size int) float64 {
		return max(secondsOf(r, piece(p, 0, size)), secondsOf(r, piece(p, p.Count-size, size)))
	}
	size := min(p.Count, mostPiecePoints)
	if size == 1 {
		return 1
	}
	limit, seconds := max(pieceSeconds, piecePoints*atEnds(1)), atEnds(size)
	for each := seconds / float64(size); size > 1 && seconds > limit; size = (size + 1) / 2 {
		if seconds = atEnds((size + 1) / 2); seconds > mostWaste*each*float64((size+1)/2) {
			break
		}
	}
	return size
}

// secondsOf is infinite for a request that will be refused.
func secondsOf(r numerics.ValueRequest, points ...numerics.Progression) float64 {
	r.Points = points
	cost, err := numerics.EstimateValues(r)
	if err != nil {
		return math.Inf(1)
	}
	return cost.Seconds
}

func valueOrder(r numerics.ValueRequest, points []numerics.Progression) messages.Order {
	r.Points = points
	return messages.Order{Request: numerics.Request{Modulus: r.Modulus, Label: r.Label}, Values: &r}
}
