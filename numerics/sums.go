package numerics

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/grh/grh/numerics/internal/decimal"
	"github.com/grh/grh/numerics/internal/locate"
)

// Sums describes the zeros ρ = 1/2 + iγ of one character with From < γ ≤ Height.
type Sums struct {
	Label    uint64
	Zeros    int64
	Lowest   Interval // the least γ; empty if there is none
	InvGamma Interval // Σ 1/γ
	InvRho   Interval // Σ 1/|ρ|
	InvRho2  Interval // Σ 1/|ρ|²

	// The sums of residues, which are empty unless the request has Derivative.
	// Without Digits, no sum is then wider than 10^-7 of itself.
	InvDeriv    Interval // Σ 1/|L′(ρ)|
	InvRhoDeriv Interval // Σ 1/|ρ·L′(ρ)|
	CothDeriv   Interval // δ·Σ |coth δρ|/|L′(ρ)|, where δ = π/2T and T is CothHeight or else Height

	// The least and the greatest |L′(ρ)| and their ordinates, if there is a zero.
	// Where two cannot be told apart, the interval holds both ordinates.
	MinDeriv, MinDerivAt Interval
	MaxDeriv, MaxDerivAt Interval

	// With Spacings, the least and the greatest (γ′ − γ)·log(qγ/2π)/2π over consecutive ordinates
	// γ < γ′ with qγ > 2π, and their γ. NextGapAt is the highest ordinate, if a gap starts there.
	MinGap, MinGapAt Interval
	MaxGap, MaxGapAt Interval
	NextGapAt        Interval
}

// all returns the interval of each field.
func (s *Sums) all() [locate.Fields]*Interval {
	return [...]*Interval{
		locate.Lowest: &s.Lowest, locate.InvGamma: &s.InvGamma, locate.InvRho: &s.InvRho, locate.InvRho2: &s.InvRho2,
		locate.InvDeriv: &s.InvDeriv, locate.InvRhoDeriv: &s.InvRhoDeriv, locate.CothDeriv: &s.CothDeriv,
		locate.MinDeriv: &s.MinDeriv, locate.MinDerivAt: &s.MinDerivAt, locate.MaxDeriv: &s.MaxDeriv, locate.MaxDerivAt: &s.MaxDerivAt,
		locate.MinGap: &s.MinGap, locate.MinGapAt: &s.MinGapAt, locate.MaxGap: &s.MaxGap, locate.MaxGapAt: &s.MaxGapAt, locate.NextGapAt: &s.NextGapAt,
	}
}

// Fields returns the intervals of s from Lowest to MaxDerivAt. [SumFields] describes any others too.
func (s *Sums) Fields() []*Interval {
	all := s.all()
	return all[:locate.MaxDerivAt+1]
}

// A SumField is one of the intervals of [Sums].
type SumField struct{ field locate.Field }

// SumFields returns those that a request gets, in the order of a record.
func SumFields(residues, spacings bool) (fields []SumField) {
	for field, about := range locate.Table {
		if about.Group == locate.Plain || about.Group == locate.Residues && residues || about.Group == locate.Spacings && spacings {
			fields = append(fields, SumField{locate.Field(field)})
		}
	}
	return fields
}

// Name returns the name that rows and exports give it, such as "inv_gamma".
func (f SumField) Name() string { return locate.Table[f.field].Name }

// IsResult is false for one that serves only to join ranges.
func (f SumField) IsResult() bool { return locate.Table[f.field].Rule != locate.Last }

// In returns the interval that s has for it.
func (f SumField) In(s *Sums) *Interval { return s.all()[f.field] }

func (s *Sums) written() (w locate.Written) {
	for field, x := range s.all() {
		w[field] = decimal.Interval(*x)
	}
	return w
}

func newSums(label uint64, zeros int64, w locate.Written) Sums {
	s := Sums{Label: label, Zeros: zeros}
	for field, x := range s.all() {
		*x = Interval(w[field])
	}
	return s
}

// SumZeros encloses the sums over the zeros of each character of a request, by
// ascending label, on the calling goroutine. The list of zeros is proved complete.
func SumZeros(ctx context.Context, r Request) ([]Sums, error) {
	r.Task = TaskSums
	job, err := NewJob(ctx, r)
	if err != nil {
		return nil, err
	}
	counter := job.NewCounter()
	if err := counter.run(ctx, func(Step) error { return nil }); err != nil {
		return nil, err
	}
	p := counter.Progress()
	if gaps := p.Unresolved; gaps != nil {
		return nil, fmt.Errorf("the zeros of %d.%d above height %v are unresolved", r.Modulus, gaps[0].Label, gaps[0].From)
	}
	return p.RoundSums(r.Digits), nil
}

// sums returns those of a [Progress] with these counts. The context must not end.
func (c *Counter) sums(ctx context.Context, counts []int64) []Sums {
	resumed := *c.job.resumed
	if Task(c.job.job.Task) != TaskSums || c.job.Blocks() == 0 {
		return slices.Clone(resumed)
	}
	all := make([]Sums, len(counts))
	eachCharacter(ctx, len(all), func(i int) {
		label, w := c.counter.Sums(i)
		if resumed != nil {
			w = resumed[i].written().Join(w, c.job.job.Modulus)
		}
		all[i] = newSums(label, counts[i], w)
	})
	return all
}

// eachCharacter calls do for each place below n, in steps of a loop. The context must not end.
func eachCharacter(ctx context.Context, n int, do func(i int)) {
	const each = 512
	_ = RunLoop(ctx, (n+each-1)/each, func(step int) error {
		for i := step * each; i < min((step+1)*each, n); i++ {
			do(i)
		}
		return nil
	})
}

// Join returns the progress over the range of p followed by that of next, which
// must be of the same request but for From and Height, and start where p ends.
// The zero value of p stands for no range. It refuses parts that differ in their
// number of characters, Digits, CothHeight or SpacingModulus.
func (p Progress) Join(next Progress) (Progress, error) {
	if len(p.Counts) > 0 {
		if len(p.Counts) != len(next.Counts) || len(p.Sums) != len(next.Sums) {
			return Progress{}, refuse("cannot join: the parts are of different characters or tasks")
		}
		if err := p.checkTerms(next); err != nil {
			return Progress{}, refuse("cannot join: %v", err)
		}
	}
	both := next
	both.Counts, both.Unresolved, both.Sums = slices.Clone(next.Counts), slices.Concat(p.Unresolved, next.Unresolved), slices.Clone(next.Sums)
	for i, count := range p.Counts {
		both.Counts[i] += count
	}
	for i, sums := range p.Sums {
		both.Sums[i] = newSums(sums.Label, sums.Zeros+next.Sums[i].Zeros, sums.written().Join(next.Sums[i].written(), p.SpacingModulus))
	}
	return both, nil
}

// checkTerms tests that sums with the digits, T and spacings of next can be added to those of p.
func (p Progress) checkTerms(next Progress) error {
	switch digits, cothHeight := next.Digits, next.CothHeight; {
	case p.SpacingModulus != next.SpacingModulus:
		return errors.New("give every part the same Spacings")
	case p.CothHeight != cothHeight:
		return fmt.Errorf("the sums so far have the weight coth of T = %v, not %v; give every part the same Derivative and CothHeight", p.CothHeight, cothHeight)
	case p.Digits != digits:
		return fmt.Errorf("the sums so far have %d digits, not %d", p.Digits, digits)
	}
	return nil
}

// RoundSums returns the sums of the characters that have no gap, rounded outward
// for a request with those Digits. For 0 they have 12 places, or 10 significant digits if that is more.
func (p Progress) RoundSums(digits int) []Sums { return p.roundSums(context.Background(), digits) }

func (p Progress) roundSums(ctx context.Context, digits int) []Sums {
	const places, significant = 12, 10
	gapped := make(map[uint64]bool)
	for _, gap := range p.Unresolved {
		gapped[gap.Label] = true
	}
	rounded := slices.Grow([]Sums(nil), len(p.Sums))[:len(p.Sums)]
	eachCharacter(ctx, len(rounded), func(i int) {
		rounded[i] = p.Sums[i]
		for _, field := range rounded[i].all() {
			switch x := decimal.Interval(*field); {
			case x.Upper == "" || x.Upper == "0":
			case digits > 0:
				*field = Interval(x.Round(digits + locate.GuardPlaces))
			default:
				*field = Interval(x.Round(max(places, x.LeadingZeros()+significant)))
			}
		}
	})
	return slices.DeleteFunc(rounded, func(s Sums) bool { return gapped[s.Label] })
}

// CheckSums tests that sums from elsewhere have the form that a job gives them, with or without residues.
func (p Progress) CheckSums(residues bool) error {
	if len(p.Sums) != len(p.Counts) {
		return fmt.Errorf("there are sums for %d characters, not for %d", len(p.Sums), len(p.Counts))
	}
	fields := SumFields(residues, p.SpacingModulus != 0)
	for i := range p.Sums {
		s := &p.Sums[i]
		summed := s.Lowest != Interval{}
		if s.Zeros != p.Counts[i] || summed != (s.Zeros > 0) && len(p.Unresolved) == 0 {
			return errors.New("the sums do not match the counts")
		}
		for k, field := range s.all() {
			about, wanted := locate.Table[k], slices.Contains(fields, SumField{locate.Field(k)})
			switch {
			case about.Rule == locate.Total:
			case about.Group != locate.Spacings:
				wanted = wanted && summed
			default: // they start with the first zero above 2π/q, and with the one after
				wanted = wanted && summed && s.NextGapAt != Interval{} && (about.Rule == locate.Last || s.MinGap != Interval{})
			}
			if wanted && !decimal.Interval(*field).IsPlain() || !wanted && *field != (Interval{}) {
				return errors.New("a sum is missing, misplaced, or not two decimals in order")
			}
		}
	}
	return nil
}

// Overlaps reports whether two results that passed [Progress.CheckSums] can both be
// true of one character and range. It compares the intervals that both have.
func (s Sums) Overlaps(other Sums) bool {
	theirs := other.all()
	for i, field := range s.all() {
		if a, b := decimal.Interval(*field), decimal.Interval(*theirs[i]); a.Upper != "" && b.Upper != "" && !a.Overlaps(b) {
			return false
		}
	}
	return s.Label == other.Label && s.Zeros == other.Zeros
}
