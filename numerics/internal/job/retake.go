package job

import (
	"context"
	"fmt"
	"slices"

	"github.com/grh/grh/numerics/internal/evaluate"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/heuristic"
	"github.com/grh/grh/numerics/internal/parallel"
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

// retakeBytes is about the memory of a worker that evaluates one pair again.
const retakeBytes = 16 << 20

// retake tries each method in turn on the pairs for which the body is not settled. It evaluates
// each pair alone, on that stretch and its neighbours alone. Pairs are evaluated side by side.
func (c *Counter) retake(ctx context.Context) error {
	f := c.job.pass.Family
	for _, method := range retakeMethods {
		var pairs [][]int
		for row, conjugate := range f.Conjugates {
			if row <= int(conjugate) && !c.ledger.Settled(row) {
				pairs = append(pairs, slices.Compact([]int{row, int(conjugate)}))
			}
		}
		if pairs == nil {
			break
		}
		r, found := c.planRetake(method), make([][]*piece, len(pairs))
		err := parallel.Each(ctx, parallel.Loop{Steps: len(pairs), Bytes: retakeBytes}, func(i int) error {
			pair, err := family.Pair(ctx, f.Character(pairs[i][0]))
			if err == nil {
				found[i], err = c.job.rescan(ctx, method, pair, r.cuts, c.body.First, r.located)
			}
			return err
		})
		for i := 0; i < len(pairs) && err == nil; i++ {
			c.step.Retakes++
			err = c.reexamine(r, found[i], pairs[i])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// A retakePlan says where a method looks, for the present body.
type retakePlan struct {
	retakeMethod
	cuts        []int64
	located     int64 // the end of the cells whose zeros it locates
	adoptsAbove bool
}

func (c *Counter) planRetake(r retakeMethod) retakePlan {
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
	return retakePlan{r, cuts, located, adoptsAbove}
}

// reexamine hands what a retake found of a pair, which has those rows, to the ledger.
func (c *Counter) reexamine(r retakePlan, found []*piece, rows []int) error {
	for _, p := range found {
		p.Rows = rows
	}
	var e theorem.Evidence
	if r.cuts[0] < c.body.First {
		e.Below, found = found[0].stretch(), found[1:]
	}
	e.Body, e.Above = found[0].stretch(), found[len(found)-1].stretch()
	if r.shifted {
		e.Between = found[1].stretch()
	}
	if r.adoptsAbove {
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
	for i, roots := range other.asideRoots {
		p.asideRoots[other.Rows[i]] = roots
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
