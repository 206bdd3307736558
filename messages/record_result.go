package messages

import "github.com/grh/grh/numerics"

// Key returns the key of the records of an order.
func (o Order) Key() RecordKey {
	if o.Central {
		return RecordKey{Kind: KindCentral, Modulus: o.Request.Modulus, Label: o.Request.Label}
	}
	return RecordKey{Kind: KindVerify, Modulus: o.Request.Modulus, Label: o.Request.Label, From: o.Request.From}
}

// Record returns what to store of a verification or a central result. It is a
// checkpoint if the height of the order is not reached yet.
func (r Result) Record(by Provenance) Record {
	request := r.Order.Request
	if !r.Order.Central {
		record := NewVerifyRecord(request.Modulus, request.Label, request.From, r.Progress, by)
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
