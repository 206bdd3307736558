package exchange

import (
	"errors"
	"fmt"
	"slices"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

// bounds holds the intervals of one character, by name.
type bounds map[string][2]string

// setSums completes the line of a record of sums, and returns its counts as a verification packs them.
func (l *line) setSums(r messages.Record) ([]byte, error) {
	p, err := r.Progress()
	if err != nil {
		return nil, fmt.Errorf("%v: %w", r.Summary, err)
	}
	fields := r.SumFields()
	if l.Digits, l.Gaps = r.Digits, r.Spacings; r.CothHeight.Sign() > 0 {
		l.CothHeight = r.CothHeight.String()
	}
	for i := range p.Sums {
		named := bounds{}
		for _, each := range fields {
			if field := each.In(&p.Sums[i]); field.Upper != "" {
				named[each.Name()] = [2]string{field.Lower, field.Upper}
			}
		}
		l.Sums = append(l.Sums, named)
	}
	return messages.NewVerifyRecord(r.Modulus, r.Label, r.From, p, r.Provenance).Counts, nil
}

// sumsValues returns what the checksum covers besides the fields of format 1.
func (l line) sumsValues() []string {
	values := []string{fmt.Sprint(l.Digits), l.CothHeight}
	if l.Gaps {
		values = append(values, "gaps")
	}
	fields := numerics.SumFields(true, l.Gaps)
	for _, named := range l.Sums {
		for _, field := range fields {
			ends := named[field.Name()]
			values = append(values, ends[:]...)
		}
	}
	return values
}

// withSums takes the record of a line, with the counts of a verification.
func (l line) withSums(r messages.Record) (messages.Record, error) {
	counted := r
	counted.Kind = messages.KindVerify
	p, err := counted.Progress()
	if err != nil {
		return r, err
	}
	if len(l.Sums) != len(p.Counts) {
		return r, errors.New("it does not have sums for each character")
	}
	p.Sums = make([]numerics.Sums, len(l.Sums))
	r.SetTerms(&p)
	fields := numerics.SumFields(true, l.Gaps)
	for i, named := range l.Sums {
		p.Sums[i].Zeros = p.Counts[i]
		for _, field := range fields {
			*field.In(&p.Sums[i]) = numerics.Interval{Lower: named[field.Name()][0], Upper: named[field.Name()][1]}
		}
	}
	r.Counts = messages.NewSumsRecord(r.RecordKey, p, r.Provenance).Counts
	return r, p.CheckSums(r.CothHeight.Sign() > 0)
}

// checkSums compares each record of sums with those that make up its range: one
// other, or a chain of them with its key. They are of one modulus.
func checkSums(claims []claim) error {
	claims = slices.DeleteFunc(slices.Clone(claims), func(c claim) bool { return c.Kind != messages.KindSums || len(c.Unresolved) > 0 })
	starting := make(map[messages.RecordKey][]claim)
	type span struct{ from, height numerics.Decimal }
	first := make(map[span][]claim)
	for _, c := range claims {
		starting[c.RecordKey] = append(starting[c.RecordKey], c)
		own := span{c.From, c.Height}
		for _, other := range first[own] {
			if other.Label != 0 && other.Label != c.Label {
				continue
			}
			if err := compareSums(c, []claim{other}); err != nil {
				return err
			}
		}
		first[own] = append(first[own], c)
	}
	for _, c := range claims {
		if parts := chain(c, starting); parts != nil {
			if err := compareSums(c, parts); err != nil {
				return err
			}
		}
	}
	return nil
}

// chain returns shorter records that cover the range of c end to end, if taking the longest at each step finds them.
func chain(c claim, starting map[messages.RecordKey][]claim) (parts []claim) {
	for key := c.RecordKey; key.From != c.Height; key.From = parts[len(parts)-1].Height {
		i := slices.IndexFunc(starting[key], func(part claim) bool { // by falling height
			order := part.Height.Cmp(c.Height)
			return order < 0 || order == 0 && parts != nil
		})
		if i < 0 {
			return nil
		}
		parts = append(parts, starting[key][i])
	}
	return parts
}

// compareSums takes parts that are about the characters of c, and maybe more.
func compareSums(c claim, parts []claim) error {
	if !c.isNew() && !slices.ContainsFunc(parts, claim.isNew) {
		return nil
	}
	own, err := c.progress()
	var joined numerics.Progress
	for i := 0; i < len(parts) && err == nil; i++ {
		var part numerics.Progress
		if part, err = parts[i].progress(); err == nil {
			joined, err = joined.Join(part)
		}
	}
	if err != nil {
		return err
	}
	rest := joined.Sums
	for _, s := range own.Sums {
		rest = rest[max(slices.IndexFunc(rest, func(other numerics.Sums) bool { return other.Label == s.Label }), 0):]
		if c.CothHeight != parts[0].CothHeight {
			s.CothDeriv = numerics.Interval{}
		}
		if !s.Overlaps(rest[0]) {
			other := parts[0].inboxRecord.origin.String()
			if len(parts) > 1 {
				other += fmt.Sprintf(" and %d more that continue it", len(parts)-1)
			}
			return fmt.Errorf("the sums of character %s in (%v, %v] by %v are not those by %s", Label(c.Modulus, s.Label), c.From, c.Height, c.inboxRecord.origin, other)
		}
	}
	return nil
}
