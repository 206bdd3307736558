// Package status lays out what a state proves and how its run is doing.
package status

import (
	"fmt"
	"io"

	"github.com/grh/grh/config"
	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/coverage"
	"github.com/grh/grh/runtime/internal/output"
	"github.com/grh/grh/runtime/internal/store"
)

// A Goal is what to measure a state against. It may have no targets.
type Goal struct {
	Targets config.Targets
	Height  config.Height
	Central bool

	// Sums, if set, gives the order of sums for a target, and Records the stored ones of a modulus.
	Sums    func(config.Target) messages.Order
	Records func(modulus uint64) []messages.Summary
}

// A Page is the status of one state.
type Page struct {
	Missing int // targets of the goal that are not proved

	proved *coverage.Coverage
	run    store.Run // the zero value if there has been none
	goal   Goal

	missingModuli []coverage.Range
	missingLabels []config.Target
	sums          []sumsGoal
}

// New measures what is proved against the goal.
func New(proved *coverage.Coverage, run store.Run, goal Goal) *Page {
	p := &Page{proved: proved, run: run, goal: goal}
	for target := range goal.Targets.All() {
		if p.meets(target) {
			continue
		}
		if p.Missing++; target.Label == 0 {
			p.missingModuli = coverage.Extend(p.missingModuli, target.Modulus)
		} else {
			p.missingLabels = append(p.missingLabels, target)
		}
	}
	return p
}

func (p *Page) meets(t config.Target) bool {
	if p.goal.Sums != nil && numerics.CountCharacters(t.Modulus) > 0 {
		g := measureSums(p.goal.Sums(t), p.goal.Records(t.Modulus))
		p.sums = append(p.sums, g)
		return g.lacked == nil
	}
	if p.goal.Central && p.proved.Central.Covers(t.Modulus, t.Label) ||
		!p.goal.Central && p.proved.Height(t.Modulus, t.Label).Cmp(p.goal.Height.For(t.Modulus)) >= 0 {
		return true
	}
	return numerics.CountCharacters(t.Modulus) == 0
}

// Write prints the page as text, or as one row.
func (p *Page) Write(dst io.Writer, format output.Format) error {
	if format == output.Table {
		_, err := io.WriteString(dst, p.text())
		return err
	}
	return p.writeRow(dst, format)
}

// missing returns the targets that are not proved, as words for the command line.
func (p *Page) missing() []string { return append(words(p.missingModuli), words(p.missingLabels)...) }

func (p *Page) cases() []string {
	var cases []string
	for _, c := range p.proved.Unresolved {
		label := config.Target{Modulus: c.Modulus, Label: c.Label}
		switch {
		case c.Kind == messages.KindCentral:
			cases = append(cases, fmt.Sprintf("%v at the centre", label))
		case c.Kind == messages.KindSums:
			cases = append(cases, fmt.Sprintf("sums of %v in (%v, %v]", label, c.From, c.To))
		case c.From.Sign() == 0: // a real zero is not excluded either
			cases = append(cases, fmt.Sprintf("%v in [0, %v]", label, c.To))
		default:
			cases = append(cases, fmt.Sprintf("%v in (%v, %v]", label, c.From, c.To))
		}
	}
	return cases
}

// The words for the condition of a run.
const (
	noRun     = "none"
	running   = "running"
	suspended = "suspended"
	finished  = "finished"
	stopped   = "stopped"
	died      = "died"
)

func (p *Page) condition() string {
	switch r := p.run; {
	case r.Updated.IsZero():
		return noRun
	case r.Suspended:
		return suspended
	case r.Alive():
		return running
	case !r.Ended:
		return died
	case r.Done < r.Total:
		return stopped
	}
	return finished
}

func words[T fmt.Stringer](items []T) []string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = item.String()
	}
	return texts
}
