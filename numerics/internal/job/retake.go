package job

import (
	"context"
	"fmt"
	"slices"

	"github.com/grh/grh/numerics/internal/evaluate"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/heuristic"
	"github.com/grh/grh/numerics/internal/theorem"
	"github.com/grh/grh/numerics/internal/upsample"
)

// A retakeMethod is one way to look again at a stretch of a conjugate pair.
type retakeMethod struct {
	refine int64 // how many times finer the grid is
	effort upsample.Effort

	// shifted applies Turing's method further up, and on longer stretches.
	shifted bool
}

// finestStep is where the bound on aliasing starts to grow again, as its contour
// cannot come closer to the critical strip.
const finestStep = 1.0 / 64

var retakeMethods = [...]retakeMethod{
	{refine: 1, effort: upsample.Dense},
	{refine: 4, effort: upsample.Exhaustive},
	{refine: 4, effort: upsample.Exhaustive, shifted: true},
}

// retake tries each method in turn until the body is settled for one pair. It
// evaluates that pair alone, on that stretch and its neighbours alone.
func (c *Counter) retake(ctx context.Context, row, conjugate int) error {
	pair, err := family.Pair(ctx, c.job.pass.Family.Character(row))
	for i := 0; i < len(retakeMethods) && err == nil && !c.ledger.Settled(row); i++ {
		c.step.Retakes++
		err = c.retakeBy(ctx, retakeMethods[i], pair, slices.Compact([]int{row, conjugate}))
	}
	return err
}

func (c *Counter) retakeBy(ctx context.Context, r retakeMethod, pair *family.Family, rows []int) error {
	grid, first, end := c.job.options.Grid, c.body.First, c.body.End
	cuts, lead := []int64{first, end, c.above.End}, heuristic.LeadCells(grid, end)
	if r.shifted {
		cuts, lead = []int64{first, end, end + lead, end + 4*lead}, 3*lead
	}
	if start := max(first-lead, heuristic.Floor(grid)); start < first {
		cuts = slices.Insert(cuts, 0, start)
	}
	// Adopting the stretch above spares it the same retake, but its zeros would be refined again.
	adoptsAbove, located := !r.shifted && !c.job.refines(), end
	if adoptsAbove {
		located = c.above.End
	}
	found, err := c.job.rescan(ctx, r, pair, cuts, first, located)
	if err != nil {
		return err
	}
	for _, p := range found {
		p.Rows = rows
	}
	var e theorem.Evidence
	if cuts[0] < first {
		e.Below, found = found[0].stretch(), found[1:]
	}
	e.Body, e.Above = found[0].stretch(), found[len(found)-1].stretch()
	if r.shifted {
		e.Between = found[1].stretch()
	}
	if adoptsAbove {
		if err := c.above.adopt(found[1]); err != nil {
			return err
		}
	}
	if err := c.ledger.Reexamine(e); err != nil {
		return err
	}
	return c.body.adopt(found[0])
}

// adopt replaces some rows by those of another pass over the same cells.
func (p *piece) adopt(other *piece) error {
	if err := p.Adopt(&other.Stretch); err != nil {
		return err
	}
	for i, zeros := range other.zeros {
		p.zeros[other.Rows[i]] = zeros
	}
	for i, setAsideRoots := range other.asideRoots {
		p.asideRoots[other.Rows[i]] = setAsideRoots
	}
	return nil
}

// rescan counts a pair's sign changes between consecutive cuts, which like
// its results are in the cells of the job. It locates those between two of the cuts.
func (j *Job) rescan(ctx context.Context, r retakeMethod, pair *family.Family, cuts []int64, from, upto int64) ([]*piece, error) {
	coarse, end := j.options.Grid, cuts[len(cuts)-1]
	filter, grid := upsample.Fine.Design(coarse.Modulus, coarse.At(end))
	step := max(grid.Step/float64(r.refine), 2*finestStep)
	if coarse.Modulus == 1 && cuts[0] == 0 {
		step = min(step, poleStep)
	}
	var halvings uint8
	for grid.Step = coarse.Step; grid.Step > step; grid.Step /= 2 {
		halvings++
	}
	sampler, err := evaluate.Between(j.pass.Source, pair, grid, cuts[0]<<halvings-upsample.Margin, end<<halvings+upsample.Margin)
	if err != nil {
		return nil, fmt.Errorf("retaking %d.%d: %w", pair.Modulus, pair.Labels[0], err)
	}
	p := &pass{
		Sampler: sampler, request: &j.Request,
		options: upsample.Options{
			Filter: filter, Grid: grid, Effort: r.effort, Locate: j.options.Locate,
			From: endpoint(grid, j.begin), Upto: endpoint(grid, j.Height),
		},
		skips: func(cell int64) bool { return cell < from<<halvings || cell >= upto<<halvings },
		around: func(cell int64) (first, end int64) {
			i, _ := slices.BinarySearch(cuts, cell>>halvings+1)
			return cuts[i-1] << halvings, cuts[i] << halvings
		},
	}
	found, err := p.collect(ctx)
	for i := 0; i < len(found) && err == nil; i++ {
		err = found[i].Coarsen(halvings)
	}
	return found, err
}
