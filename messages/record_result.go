package messages

import (
	"cmp"

	"github.com/grh/grh/numerics"
)

// Key returns the key of the records of an order.
func (o Order) Key() RecordKey {
	if o.Central {
		return RecordKey{Kind: KindCentral, Modulus: o.Request.Modulus, Label: o.Request.Label}
	}
	r := o.Request
	key := RecordKey{Kind: KindVerify, Modulus: r.Modulus, Label: r.Label, From: r.From}
	if r.Task == numerics.TaskSums {
		if key.Kind, key.Digits, key.Spacings = KindSums, r.Digits, r.Spacings; r.Derivative {
			key.CothHeight = cmp.Or(r.CothHeight, r.Height)
		}
	}
	return key
}

// Record returns what to store of a verification, of sums or of a central result. It is a
// checkpoint if the height of the order is not reached yet.
func (r Result) Record(by Provenance) Record {
	request := r.Order.Request
	if !r.Order.Central {
		var record Record
		if request.Task == numerics.TaskSums {
			record = NewSumsRecord(r.Order.Key(), r.Progress, by)
		} else {
			record = NewVerifyRecord(request.Modulus, request.Label, request.From, r.Progress, by)
		}
		record.Checkpoint = r.Progress.Height != request.Height
		return record
	}
	summary := Summary{
		RecordKey:     r.Order.Key(),
		Characters:    r.Central.Characters,
		SmallestLabel: r.Central.SmallestLabel,
		Smallest:      r.Central.Smallest,
		Provenance:    by,
	}
	for _, label := range r.Central.Unresolved {
		summary.Unresolved = append(summary.Unresolved, numerics.Gap{Label: label})
	}
	return Record{Summary: summary}
}

// Central returns the result that a summary of KindCentral holds.
func (s Summary) Central() numerics.CentralResult {
	result := numerics.CentralResult{Characters: s.Characters, SmallestLabel: s.SmallestLabel, Smallest: s.Smallest}
	for _, gap := range s.Unresolved {
		result.Unresolved = append(result.Unresolved, gap.Label)
	}
	return result
}
