package status

import (
	"fmt"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/dustin/go-humanize"

	"github.com/grh/grh/config"
	"github.com/grh/grh/messages"
	"github.com/grh/grh/runtime/internal/coverage"
	"github.com/grh/grh/runtime/internal/output"
)

const (
	maxShown     = 12 // items of a list; JSON has more
	headingWidth = 12
	lineWidth    = 80
)

// A sheet is paragraphs under headings in the margin.
type sheet struct{ strings.Builder }

// add writes a paragraph, unless it is empty.
func (s *sheet) add(heading, paragraph string) {
	column := lineWidth
	for i, word := range strings.Fields(output.Printable(paragraph)) {
		width := 1 + utf8.RuneCountInString(word)
		if column += width; column > lineWidth {
			if i > 0 {
				s.WriteByte('\n')
			}
			fmt.Fprintf(s, "%-*s", headingWidth-1, heading)
			heading, column = "", headingWidth-1+width
		}
		s.WriteString(" " + word)
	}
	if paragraph != "" {
		s.WriteByte('\n')
	}
}

// list joins the first items of total.
func list(items []string, total int, separator string) string {
	text := strings.Join(items[:min(len(items), maxShown)], separator)
	if total > maxShown {
		text += " and " + humanize.Comma(int64(total-maxShown)) + " more"
	}
	return text
}

// addEach writes paragraphs under one heading.
func (s *sheet) addEach(heading string, paragraphs []string) {
	for _, paragraph := range paragraphs {
		s.add(heading, paragraph)
		heading = ""
	}
}

func targets(words []string) string { return list(words, len(words), " ") }

func counted[N int | int64](n N, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return humanize.Comma(int64(n)) + " " + many
}

func (p *Page) text() string {
	var s sheet
	c := p.proved
	if c.Statement() == "" && c.Central.Statement() == "" && c.DetachedRecords+len(c.Central.Labels)+c.SumsCount == 0 {
		s.add("Proved", "Nothing yet.")
	}
	p.addZeros(&s)
	p.addCentral(&s)
	p.addSums(&s)
	if c.UnresolvedCount == 0 {
		s.add("Unresolved", "none")
	} else {
		s.add("Unresolved", list(p.cases(), c.UnresolvedCount, "; "))
	}
	p.addGoal(&s)
	var unfinished []string
	for _, checkpoint := range c.Checkpoints {
		name := checkpoint.Target()
		if checkpoint.Kind == messages.KindSums {
			name = "sums " + name
		}
		unfinished = append(unfinished, fmt.Sprintf("%s at height %v", name, checkpoint.Height))
	}
	s.add("Unfinished", list(unfinished, c.Unfinished, "; "))
	p.addRun(&s)
	return s.String()
}

func (p *Page) addZeros(s *sheet) {
	c := p.proved
	s.addEach("Proved", c.Statements())
	if len(c.Moduli) > 0 {
		p.addTotals(s)
		spans := c.Spans()
		var heights []string
		for _, span := range spans[:min(len(spans), maxShown)] {
			height := span.Height.String()
			if span.Paper {
				height = "the paper's height"
			}
			heights = append(heights, span.String()+" to "+height)
		}
		s.add("Heights", list(heights, len(spans), "; "))
		s.add("Gaps", orNone(targets(words(coverage.Holes(c.Ranges())))))
	}
	if len(c.Conflicts) > 0 {
		s.add("Conflicts", "the records of "+targets(words(c.Conflicts))+" do not add up, so one of each is false; run 'grh audit'")
	}
	var labels []string
	for _, r := range c.Labels[:min(len(c.Labels), maxShown)] {
		labels = append(labels, fmt.Sprintf("%d.%d to %v with %s", r.Modulus, r.Label, r.Height, zeros(r.Count)))
	}
	s.add("Labels", list(labels, len(c.Labels), "; "))
	if c.DetachedRecords > 0 {
		s.add("Windows", counted(c.DetachedRecords, "record", "records")+" not joined to height 0; 'grh export' lists them")
	}
	var detached []string
	for _, d := range c.Detached[:min(len(c.Detached), maxShown)] {
		detached = append(detached, fmt.Sprintf("%v in (%v, %v] with %s", config.Target{Modulus: d.Modulus, Label: d.Label}, d.From, d.Height, zeros(d.Count)))
	}
	if len(detached) > 0 {
		s.add("", "they prove "+list(detached, c.DetachedCount, "; "))
	}
}

func zeros(count coverage.Count) string {
	text := counted(count.Zeros, "zero", "zeros")
	if !count.Exact {
		return "at least " + text
	}
	return text
}

func (p *Page) addTotals(s *sheet) {
	c := p.proved
	total := zeros(coverage.Count{Zeros: c.Zeros, Exact: c.ZerosExact()})
	s.add("Totals", counted(len(c.Moduli), "modulus", "moduli")+" with "+counted(c.Characters, "character", "characters")+" and "+total)
	if recounts := c.Recounts(); len(recounts) > 0 {
		s.add("", "to count them exactly: "+list(recounts, len(recounts), "; "))
	}
}

func orNone(text string) string {
	if text == "" {
		return "none"
	}
	return text
}

func (p *Page) addCentral(s *sheet) {
	c := &p.proved.Central
	if c.Moduli > 0 {
		s.addEach("Central", c.Statements())
		s.add("", fmt.Sprintf("In all %s with %s. Gaps: %s.", counted(c.Moduli, "modulus", "moduli"),
			counted(c.Characters, "character", "characters"), orNone(targets(words(coverage.Holes(c.Ranges))))))
	}
	if len(c.Labels) > 0 {
		s.add("Central", "L(1/2, χ) ≠ 0 for "+targets(words(c.Labels))+".")
	}
	if len(c.Least) > 0 {
		least := c.Least[0]
		s.add("", fmt.Sprintf("Least |L(1/2)|: [%s, %s], at %d.%d.", least.Smallest.Lower, least.Smallest.Upper, least.Modulus, least.SmallestLabel))
	}
}

func (p *Page) addSums(s *sheet) {
	var records []string
	for _, sums := range p.proved.Sums {
		text := strings.TrimPrefix(sums.String(), "sums ")
		if len(sums.Unresolved) > 0 {
			text += ", unresolved"
		}
		records = append(records, text)
	}
	s.add("Sums", list(records, p.proved.SumsCount, "; "))
}

func (p *Page) addGoal(s *sheet) {
	total, joined, lacked := p.goal.Targets.Len(), p.joinedSums(), p.lackedSums()
	s.add("Joined", list(joined, len(joined), "; "))
	switch {
	case p.Missing > 0:
		s.add("Missing", fmt.Sprintf("%s of %s: %s", humanize.Comma(int64(p.Missing)), counted(total, "target", "targets"), targets(p.missing())))
		s.add("", list(lacked, len(lacked), "; "))
	case total > 0:
		s.add("Missing", "none of "+counted(total, "target", "targets"))
	}
}

func (p *Page) addRun(s *sheet) {
	r, condition := p.run, p.condition()
	if condition == noRun {
		return
	}
	const longestCommand = 200
	s.add("Run", fmt.Sprintf("grh %.*s", longestCommand, r.Command))
	done := humanize.Comma(r.Done) + " of " + counted(r.Total, "target", "targets") + " done"
	when := r.Updated.Local().Format("2006-01-02 15:04:05 MST")
	switch condition {
	case running:
		s.add("", fmt.Sprintf("running as pid %d on %s for %s", r.PID, r.Host, duration(time.Since(r.Started).Seconds())))
		s.add("", fmt.Sprintf("%s; %s %s per second; time left %s", done, humanize.Comma(int64(r.Rate)), r.Unit, duration(r.SecondsLeft)))
	case suspended:
		s.add("", fmt.Sprintf("suspended as pid %d on %s since about %s with %s; it still holds the state", r.PID, r.Host, when, done))
	case finished:
		s.add("", fmt.Sprintf("finished at %s with %s", when, done))
	case stopped:
		s.add("", fmt.Sprintf("stopped at %s with %s; the same command resumes", when, done))
	default:
		s.add("", fmt.Sprintf("last heard from at %s with %s; it was probably killed, and the same command resumes", when, done))
	}
}

func duration(seconds float64) string {
	const day = 24 * 60 * 60
	switch {
	case seconds < 0:
		return "unknown"
	case seconds >= 2*day:
		return fmt.Sprintf("%.1f days", seconds/day)
	}
	return (time.Duration(seconds+0.5) * time.Second).String()
}
