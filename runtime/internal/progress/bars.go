package progress

import (
	"fmt"
	"io"
	"strings"
	"sync/atomic"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
)

const (
	maxTargetBars = 4
	minBarWidth   = 12
	maxBarWidth   = 50
	barSteps      = 1000
)

// Bars shows a bar for the run and one for each of its oldest targets. They
// use no colour.
type Bars struct {
	console   *Console
	container *mpb.Progress
	report    atomic.Pointer[Report]
}

// NewBars starts drawing, from this first report.
func NewBars(console *Console, first Report) *Bars {
	b := &Bars{console: console}
	b.Update(first)
	b.container = mpb.New(mpb.WithConsoleWriter(screen{console}), mpb.WithRefreshRate(200*time.Millisecond))
	targets := make([]mpb.BarFiller, maxTargetBars) // of one line each, from the bottom up
	for i := range targets {
		targets[maxTargetBars-1-i] = b.filler(func(r Report, width int) string {
			if _, height := console.size(); 1+i >= height {
				return ""
			}
			return targetLine(r, i, width)
		})
	}
	// Add fails only after Close.
	_, _ = b.container.Add(0, b.filler(runLine), mpb.BarFillerTrim(), mpb.BarTopExtender(targets...))
	return b
}

func (b *Bars) filler(line func(Report, int) string) mpb.BarFiller {
	return mpb.BarFillerFunc(func(w io.Writer, stat decor.Statistics) error {
		_, err := io.WriteString(w, line(*b.report.Load(), stat.AvailableWidth))
		return err
	})
}

// Update sets what the next frame shows.
func (b *Bars) Update(r Report) { b.report.Store(&r) }

// Close takes the bars off the screen.
func (b *Bars) Close() {
	b.container.Shutdown()
	b.console.show(nil)
}

func runLine(r Report, width int) string {
	fields := []string{fmt.Sprintf("%d/%d done", r.Finished(), r.Total)}
	if r.Left >= 0 {
		unit := strings.Replace(r.Unit, "characters", "chars", 1) // to fit 80 columns
		fields = append(fields, Duration(r.Left)+" left", fmt.Sprintf("%s %s/s", short(r.Rate), unit))
	}
	return line("all", r.Fraction, fields, width)
}

// targetLine is empty if there is no such target to watch.
func targetLine(r Report, i, width int) string {
	if i >= len(r.Active) {
		return ""
	}
	a := r.Active[i]
	var fields []string
	if r.inBlocks() {
		fields = []string{fmt.Sprintf("height %s of %v", height(a), a.Goal)}
	}
	return line(name(a), a.Fraction, fields, width) + "\n"
}

// line fits a title, a bar and fields into width. It gives up first the bar
// and then the last fields.
func line(title string, fraction float64, fields []string, width int) string {
	const roomForFields = 64 // with the title; fixed, so that bars line up and keep still
	var text strings.Builder
	if bar := min(width-roomForFields, maxBarWidth); bar >= minBarWidth {
		fmt.Fprintf(&text, "%8s ", title)
		stat := decor.Statistics{AvailableWidth: bar, Total: barSteps, Current: int64(fraction * barSteps)}
		_ = mpb.BarStyle().Build().Fill(&text, stat) // a Builder does not fail
	} else {
		text.WriteString(title)
	}
	fmt.Fprintf(&text, " %3.0f%%", float64(int(100*fraction)))
	for _, field := range fields {
		if text.Len()+2+len(field) > width {
			break
		}
		text.WriteString("  " + field)
	}
	return text.String()[:max(min(text.Len(), width), 0)]
}
