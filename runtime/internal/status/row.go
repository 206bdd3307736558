package status

import (
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/grh/grh/runtime/internal/coverage"
	"github.com/grh/grh/runtime/internal/output"
)

// A row collects columns together with their cells.
type row struct {
	columns []output.Column
	cells   []string
}

func (r *row) text(name, cell string) {
	r.columns, r.cells = append(r.columns, output.Column{Name: name}), append(r.cells, cell)
}

// number adds a cell that is empty unless known.
func (r *row) number(name string, n int64, known bool) {
	cell := ""
	if known {
		cell = strconv.FormatInt(n, 10)
	}
	r.columns, r.cells = append(r.columns, output.Column{Name: name, Kind: output.Integer}), append(r.cells, cell)
}

func (r *row) boolean(name string, cell bool) {
	r.columns, r.cells = append(r.columns, output.Column{Name: name, Kind: output.Boolean}), append(r.cells, strconv.FormatBool(cell))
}

// writeRow gives lists of targets in full, ready for the command line.
func (p *Page) writeRow(dst io.Writer, format output.Format) error {
	var r row
	c, run, condition := p.proved, p.run, p.condition()
	r.text("statement", c.Statement())
	r.number("moduli", int64(len(c.Moduli)), true)
	r.number("characters", c.Characters, true)
	r.number("zeros", c.Zeros, true)
	r.text("gaps", strings.Join(words(coverage.Holes(c.Ranges())), " "))
	r.number("labels", int64(len(c.Labels)), true)
	r.number("windows", int64(c.DetachedRecords), true)
	r.text("central_statement", c.Central.Statement())
	r.number("central_moduli", int64(c.Central.Moduli), true)
	r.number("central_characters", c.Central.Characters, true)
	r.text("central_gaps", strings.Join(words(coverage.Holes(c.Central.Ranges)), " "))
	r.number("unresolved", int64(c.UnresolvedCount), true)
	r.text("unresolved_cases", strings.Join(p.cases(), "; "))
	r.number("results", int64(c.Results), true)
	r.number("checkpoints", int64(c.Unfinished), true)
	r.number("missing", int64(p.Missing), p.goal.Targets.Len() > 0)
	r.text("missing_targets", strings.Join(p.missing(), " "))
	r.text("run", condition)
	r.text("command", run.Command)
	r.number("done", run.Done, condition != noRun)
	r.number("total", run.Total, condition != noRun)
	r.number("rate", int64(run.Rate), condition == running)
	r.text("unit", run.Unit)
	r.number("seconds_left", int64(run.SecondsLeft), condition == running && run.SecondsLeft >= 0)
	updated := ""
	if condition != noRun {
		updated = run.Updated.Format(time.RFC3339)
	}
	r.text("updated", updated)
	r.boolean("zeros_exact", c.ZerosExact())
	r.number("sums", int64(c.SumsCount), true)
	if p.goal.Sums != nil {
		r.text("joined_ranges", strings.Join(p.joinedSums(), "; "))
		r.text("missing_ranges", strings.Join(p.lackedSums(), "; "))
	}

	w := output.New(dst, format, r.columns...)
	for _, cell := range r.cells {
		w.Text(cell)
	}
	if err := w.End(); err != nil {
		return err
	}
	return w.Flush()
}
