package upsample

import (
	"errors"

	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/theorem"
)

const (
	// CountRows is the number of rows that [Scanner.Count] takes at once.
	CountRows = lanes

	lanes        = kernel.SingleLanes
	laneRunCells = kernel.LanewiseCells

	// leastRuns is how many a lanewise scan needs to be quicker than a scan of each.
	leastRuns = 4
)

// A laneRun is up to laneRunCells cells of one row.
type laneRun struct {
	row, parity int
	first       int64
}

// Rows are those from First on that have a count. The ones below Evens are even.
type Rows struct {
	First, Evens int
	Counts       []theorem.Count
}

func (r *Rows) parity(row int) int {
	if row < r.Evens {
		return 0
	}
	return 1
}

// Count does the work of [Scanner.Scan] for up to CountRows rows, without their roots. It
// is quicker, as it takes a run in each lane. If it fails, it also returns the row.
func (s *Scanner) Count(span *Span, rows Rows) (int, error) {
	if len(rows.Counts) > CountRows {
		return rows.First, errors.New("too many rows to count at once")
	}
	alone := 0 // has a bit for each row that is left to Scan
	if s.Effort > Routine || span.radii[0].tooWide() || span.radii[1].tooWide() {
		alone = -1
	}
	clear(rows.Counts)
	for _, part := range span.parts {
		cells := min(part.End-part.First, laneRunCells)
		switch {
		case alone == -1:
		case len(part.endpoints) > 1 || int64(len(rows.Counts))*(part.End-part.First) < leastRuns*cells:
			for i := range rows.Counts {
				row := rows.First + i
				count, err := s.Scan(part, row, rows.parity(row))
				if err != nil {
					return row, err
				}
				rows.Counts[i].Add(&count, part.First-span.First)
			}
		default:
			hidden, row, err := s.countLanewise(span, part, int(cells), &rows)
			if err != nil {
				return row, err
			}
			alone |= hidden
		}
	}
	for i := range rows.Counts {
		if row := rows.First + i; alone>>i&1 != 0 {
			var err error
			if rows.Counts[i], err = s.Scan(span, row, rows.parity(row)); err != nil {
				return row, err
			}
		}
	}
	return 0, nil
}

// countLanewise adds a part to the counts. Those are of no use for the rows
// in which the sign of a sample is hidden, and it returns a bit for each of them.
func (s *Scanner) countLanewise(span, part *Span, cells int, rows *Rows) (hidden, row int, err error) {
	if s.lanewise == nil {
		s.lanewise = newLanewiseScan()
	}
	b := s.lanewise
	b.part, b.cells = part, cells
	for i, first := 0, part.First; first < part.End; {
		for b.runs = b.runs[:0]; first < part.End && len(b.runs) < lanes; {
			b.runs = append(b.runs, laneRun{rows.First + i, rows.parity(rows.First + i), first})
			if i++; i == len(rows.Counts) {
				i, first = 0, first+int64(cells)
			}
		}
		if t := s.scanLanewise(); t != nil {
			return 0, t.row, s.notSmooth(t.first)
		}
		for l := range b.runs {
			t, found := &b.runs[l], &b.found[l]
			count := theorem.Count{Changes: found.changes, Left: int64(found.left), Right: int64(found.right)}
			switch {
			case part.endpointFilter == nil:
				part.addChanges(&count, found.changes)
			case b.failed>>l&1 == 0:
				part.addChanges(&count, b.below[l])
				part.passed().addChanges(&count, found.changes-b.below[l])
			default:
				if count, err = s.Scan(part, t.row, t.parity); err != nil {
					return 0, t.row, err
				}
			}
			rows.Counts[t.row-rows.First].Add(&count, t.first-span.First)
			hidden |= b.hidden >> l & 1 << (t.row - rows.First)
		}
	}
	return hidden, 0, nil
}
