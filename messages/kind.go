package messages

import (
	"context"

	"github.com/grh/grh/numerics"
)

// A Kind is all that the actors and the runner need to know of one kind of work.
type Kind struct {
	Unit   string     // that progress counts: "zeros", "characters" or "values"
	Record RecordKind // under which the state keeps results; empty if it does not

	// Estimate checks an order and predicts its cost.
	Estimate func(Order) (numerics.Cost, error)

	// Compute does a whole order, in loops that workers share. It is nil for
	// the kinds that go block by block through a [numerics.Job].
	Compute func(context.Context, Order) (Result, error)

	// Units counts those that Compute does. ResultBytes is the memory of a result.
	Units, ResultBytes func(Order) int64
}

// Kind returns the kind of work that an order asks for.
func (o Order) Kind() Kind {
	switch task := o.Request.Task; {
	case o.Values != nil && o.Values.Root:
		return kindRoots
	case o.Values != nil:
		return kindValues
	case o.Central:
		return kindCentral
	case task == numerics.TaskZeros:
		return kindZeros
	case task == numerics.TaskSums:
		return kindSums
	case task == numerics.TaskCount:
		return kindCount
	}
	return kindVerify // which refuses an unknown task
}

const countBytes, listBytes = 8, 4 << 20

var (
	kindVerify = inBlocks(KindVerify, func(o Order) int64 {
		if o.Request.Resume != nil {
			return 2 * countBytes * characters(o)
		}
		return countBytes * characters(o)
	})
	kindZeros = inBlocks("", func(o Order) int64 { return countBytes*characters(o) + listBytes })
	kindCount = inBlocks("", func(o Order) int64 { return 3 * countBytes * characters(o) })
	kindSums  = inBlocks(KindSums, func(o Order) int64 {
		// They are held with all their places, rounded, and packed.
		fields := len(o.Key().SumFields())
		return int64(1100+5*fields*(o.Request.Digits+24)) * characters(o)
	})

	kindCentral = Kind{
		Unit: "characters", Record: KindCentral, Units: characters, ResultBytes: func(Order) int64 { return 0 },
		Estimate: func(o Order) (numerics.Cost, error) {
			return numerics.EstimateCentral(o.Request.Modulus, o.Request.Label)
		},
		Compute: func(ctx context.Context, o Order) (Result, error) {
			central, err := numerics.Central(ctx, o.Request.Modulus, o.Request.Label)
			return Result{Order: o, Algorithms: "central", Central: central}, err
		},
	}

	kindRoots  = inTable("characters", characters)
	kindValues = inTable("values", func(o Order) (values int64) {
		for _, p := range o.Values.Points {
			values += int64(p.Count) * characters(o)
		}
		return values * int64(max(o.Values.LastDerivative-o.Values.Derivative, 0)+1)
	})
)

func inBlocks(record RecordKind, resultBytes func(Order) int64) Kind {
	estimate := func(o Order) (numerics.Cost, error) { return numerics.Estimate(o.Request) }
	return Kind{Unit: "zeros", Record: record, Estimate: estimate, ResultBytes: resultBytes}
}

func inTable(unit string, units func(Order) int64) Kind {
	return Kind{
		Unit: unit, Units: units, ResultBytes: func(o Order) int64 { return o.Cost.Block },
		Estimate: func(o Order) (numerics.Cost, error) { return numerics.EstimateValues(*o.Values) },
		Compute: func(ctx context.Context, o Order) (Result, error) {
			table, err := numerics.Values(ctx, *o.Values)
			return Result{Order: o, Values: table}, err
		},
	}
}

func characters(o Order) int64 { return int64(o.Cost.Characters) }
