// Package report writes one self-contained web page about a state.
package report

import (
	"bytes"
	_ "embed" // for the template
	"fmt"
	"html/template"
	"iter"
	"slices"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/grh/grh/config"
	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/chart"
	"github.com/grh/grh/runtime/internal/coverage"
	"github.com/grh/grh/runtime/internal/output"
	"github.com/grh/grh/runtime/internal/shard"
)

//go:embed page.html
var pageSource string

// maxListed keeps the page small, whatever the state holds.
const maxListed = 50

// A Source is the records of a state, in the order of a store.Snapshot.
type Source interface {
	Summaries() iter.Seq2[messages.Summary, error]
	Damage() error
}

// A list is the start of a longer one.
type list[T any] struct {
	Shown []T
	Total int
}

func listOf[T any](items []T, total int) list[T] {
	return list[T]{items[:min(len(items), maxListed)], total}
}

func (l *list[T]) add(item T) {
	if l.Total++; len(l.Shown) < maxListed {
		l.Shown = append(l.Shown, item)
	}
}

// More returns how many items are not shown.
func (l list[T]) More() int { return l.Total - len(l.Shown) }

// page is what the template sees.
type page struct {
	Coverage *coverage.Coverage
	Version  string
	Date     string
	Damaged  bool
	Map      template.HTML

	Spans           list[coverage.Span]
	Labels          list[coverage.Reach]
	DetachedRecords list[messages.Summary]
	Joined          list[coverage.Detached] // those of several records
	Sums            list[messages.Summary]
	Gaps            list[coverage.Range]
	CentralGaps     list[coverage.Range]
	Unfinished      list[messages.Summary]
	Unresolved      list[coverage.Case]
	Versions        list[string]
	Commands        list[string]
	Recounts        list[string]
	Conflicts       list[coverage.Range]
}

// Page returns the report on a state, written by a version of grh at a time.
func Page(source Source, version string, now time.Time) ([]byte, error) {
	p := page{Version: version, Date: now.UTC().Format("2 January 2006")}
	c, err := coverage.Of(func(yield func(messages.Summary, error) bool) {
		for s, err := range source.Summaries() {
			if err == nil && s.Kind == messages.KindVerify && s.From.Sign() > 0 && !s.Checkpoint && s.Characters > 0 {
				p.DetachedRecords.add(s)
			}
			if !yield(s, err) {
				return
			}
		}
	})
	if err != nil {
		return nil, err
	}
	spans, gaps, centralGaps := c.Spans(), coverage.Holes(c.Ranges()), coverage.Holes(c.Central.Ranges)
	p.Coverage, p.Damaged = c, source.Damage() != nil
	p.Spans, p.Labels = listOf(spans, len(spans)), listOf(c.Labels, len(c.Labels))
	p.Gaps, p.CentralGaps = listOf(gaps, len(gaps)), listOf(centralGaps, len(centralGaps))
	p.Unfinished, p.Unresolved = listOf(c.Checkpoints, c.Unfinished), listOf(c.Unresolved, c.UnresolvedCount)
	p.Versions, p.Commands = listOf(c.Versions, len(c.Versions)), commands(c, spans, p.DetachedRecords)
	for _, d := range c.Detached {
		if d.Records > 1 {
			p.Joined.add(d)
		}
	}
	p.Sums = listOf(c.Sums, c.SumsCount)
	recounts := c.Recounts()
	p.Recounts, p.Conflicts = listOf(recounts, len(recounts)), listOf(c.Conflicts, len(c.Conflicts))

	svg, err := chart.Region(c.Moduli, c.Labels).Encode(chart.SVG)
	if err != nil {
		return nil, err
	}
	// The one part that is not escaped: it is drawn from numbers alone.
	p.Map = template.HTML(svg[max(bytes.Index(svg, []byte("<svg")), 0):])
	return p.render()
}

func (p page) render() ([]byte, error) {
	parsed, err := template.New("page").Funcs(template.FuncMap{
		"int":     func(n int) string { return humanize.Comma(int64(n)) },
		"int64":   humanize.Comma,
		"target":  target,
		"foreign": foreign,
		"typeset": strings.NewReplacer("^7", "⁷", "^8", "⁸").Replace,
	}).Parse(pageSource)
	var html bytes.Buffer
	if err == nil {
		err = parsed.Execute(&html, p)
	}
	if err != nil {
		return nil, fmt.Errorf("writing the report: %w", err)
	}
	return html.Bytes(), nil
}

func target(modulus, label uint64) string {
	return config.Target{Modulus: modulus, Label: label}.String()
}

// foreign shortens text that may come from a merged file, and disarms its
// control characters. The template escapes the rest.
func foreign(text string) string {
	const longest = 100
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "…"
	}
	return output.Printable(text)
}

// commands returns the command lines that prove again what the page shows,
// the theorems first.
func commands(c *coverage.Coverage, spans []coverage.Span, detached list[messages.Summary]) list[string] {
	var lines list[string]
	verify := func(s coverage.Span) {
		height := "paper"
		if !s.Paper {
			height = s.Height.String()
		}
		lines.add(fmt.Sprintf("grh verify %v --height %s", s.Range, height))
	}
	headlines := c.Headlines()
	for _, s := range headlines {
		verify(s)
	}
	for _, r := range c.Central.Ranges {
		lines.add("grh central " + r.String())
	}
	for _, s := range spans {
		if s.Paper && s.First == s.Last { // as a theorem would give it
			s.Paper, s.Height = false, numerics.PaperHeight(s.First)
		}
		if !slices.Contains(headlines, s) {
			verify(s)
		}
	}
	for _, r := range c.Labels {
		if numerics.CountCharacters(r.Modulus) > 1 { // else it is among the moduli
			lines.add(fmt.Sprintf("grh verify %s --height %v", target(r.Modulus, r.Label), r.Height))
		}
	}
	for _, s := range detached.Shown {
		lines.add(fmt.Sprintf("grh verify %s --from %v --height %v", target(s.Modulus, s.Label), s.From, s.Height))
	}
	lines.Total += detached.More()
	for _, chi := range c.Central.Labels {
		lines.add("grh central " + chi.String())
	}
	for _, s := range c.Sums {
		lines.add(sumsCommand(s))
	}
	lines.Total += c.SumsCount - len(c.Sums)
	return lines
}

func sumsCommand(s messages.Summary) string {
	command, slice := "grh sums "+s.Target(), ""
	if s.CothHeight.Cmp(s.Height) > 0 { // only a slice, or a longer range, has the weight of a greater height
		whole := numerics.Request{Modulus: s.Modulus, Label: s.Label, Height: s.CothHeight}
		slicing, ok := shard.Recognise(whole, [][2]numerics.Decimal{{s.From, s.Height}})
		if index := slicing.Below(s.Height); ok && slicing.Below(s.From) == index-1 {
			s.From, slice = whole.From, fmt.Sprintf(" --slice %d/%d", index, slicing.Count)
		}
		s.Height = s.CothHeight
	}
	if s.From.Sign() > 0 {
		command += " --from " + s.From.String()
	}
	if command += " --height " + s.Height.String(); s.CothHeight.Sign() > 0 {
		command += " --residues"
	}
	if s.Spacings {
		command += " --gaps"
	}
	if s.Digits > 0 {
		command += fmt.Sprintf(" --digits %d", s.Digits)
	}
	return command + slice
}
