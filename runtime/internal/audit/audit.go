// Package audit chooses stored records to compute again, and judges the outcome.
package audit

import (
	"cmp"
	"errors"
	"iter"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/exchange"
)

// Another algorithm is cheap if it is quick anyway, or takes a few times the best. One
// that is only bearable is taken where the same algorithm would otherwise run again.
const (
	quickSeconds  = 2 // for the whole sample
	cheapRatio    = 6
	bearableRatio = 30
)

// Draw returns a uniform sample of the records that have characters, in their
// order, and how many there were to choose from.
func Draw(summaries iter.Seq2[messages.Summary, error], size int, seed uint64) ([]messages.Summary, int, error) {
	type drawn struct {
		messages.Summary
		position int
	}
	random := rand.New(rand.NewPCG(seed, 0))
	var reservoir []drawn
	seen := 0
	for s, err := range summaries {
		if err != nil {
			return nil, 0, err
		}
		if s.Characters == 0 {
			continue
		}
		if seen++; len(reservoir) < size {
			reservoir = append(reservoir, drawn{s, seen})
		} else if i := random.IntN(seen); i < size {
			reservoir[i] = drawn{s, seen}
		}
	}
	slices.SortFunc(reservoir, func(a, b drawn) int { return cmp.Compare(a.position, b.position) })
	sample := make([]messages.Summary, len(reservoir))
	for i, d := range reservoir {
		sample[i] = d.Summary
	}
	return sample, seen, nil
}

// Order returns the order that recomputes a record. It asks for the cheapest
// algorithm that had no part in the record, or else for one that did not do all of it.
// The sample has so many records. estimate sets the cost of an order, or refuses it.
func Order(stored messages.Summary, sample int, estimate func(messages.Order) (messages.Order, error)) messages.Order {
	order := messages.Order{
		Central: stored.Kind == messages.KindCentral,
		Request: numerics.Request{Modulus: stored.Modulus, Label: stored.Label, From: stored.From, Height: stored.Height},
	}
	if r := &order.Request; stored.Kind == messages.KindSums {
		r.Task, r.Digits, r.Derivative, r.CothHeight = numerics.TaskSums, stored.Digits, stored.CothHeight.Sign() > 0, stored.CothHeight
		r.Spacings = stored.Spacings
	}
	auto, err := estimate(order)
	if err != nil || order.Central {
		return order // running it reports the error
	}
	used := strings.Split(stored.Provenance.Algorithm, "+")
	// The last two leave the lowest block to another algorithm, maybe the one used.
	var unused, unusedAbove, partly []messages.Order
	for _, algorithm := range []numerics.Algorithm{numerics.Hurwitz, numerics.Theta, numerics.Window, numerics.Fourier} {
		other, fromZero := order, algorithm == numerics.Hurwitz || algorithm == numerics.Theta
		other.Request.Algorithm = algorithm
		switch other, err = estimate(other); {
		case err != nil:
		case !slices.Contains(used, string(algorithm)) && fromZero:
			unused = append(unused, other)
		case !slices.Contains(used, string(algorithm)):
			unusedAbove = append(unusedAbove, other)
		case len(used) > 1 && (fromZero || algorithm == numerics.Window && slices.Contains(used, string(numerics.Fourier))): // else it would do much the same again
			partly = append(partly, other)
		}
	}
	for _, ratio := range []float64{cheapRatio, bearableRatio} {
		for _, candidates := range [][]messages.Order{unused, unusedAbove, partly} {
			if len(candidates) == 0 {
				continue
			}
			cheapest := slices.MinFunc(candidates, func(a, b messages.Order) int { return cmp.Compare(a.Cost.Seconds, b.Cost.Seconds) })
			if cheapest.Cost.Seconds <= max(quickSeconds/float64(sample), ratio*auto.Cost.Seconds) {
				order.Request.Algorithm = cheapest.Request.Algorithm
				return order
			}
		}
	}
	return order
}

// A Verdict is the outcome for one record.
type Verdict string

// The verdicts.
const (
	Agrees      Verdict = "agrees"
	Differs     Verdict = "differs"
	Unconfirmed Verdict = "unconfirmed" // no contradiction, but either result has unresolved cases
)

// Judge compares a stored record with a fresh one. Any verdict but Agrees comes
// with its cause.
func Judge(stored, fresh messages.Record) (Verdict, error) {
	if err := stored.Check(); err != nil {
		return Differs, err
	}
	if err := exchange.Compare(stored, fresh); err != nil {
		return Differs, err
	}
	if len(stored.Unresolved)+len(fresh.Unresolved) > 0 {
		return Unconfirmed, errors.New("the stored or the new result has unresolved cases")
	}
	if stored.Digest != fresh.Digest {
		return Differs, errors.New("the digests are not equal")
	}
	return Agrees, nil
}
