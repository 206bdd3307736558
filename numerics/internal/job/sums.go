package job

import (
	"context"
	"fmt"

	"github.com/grh/grh/numerics/internal/locate"
)

// addDeferredZeros completes the sums over the body. Whether a zero is worth refining
// depends on the sums so far, which a scan cannot know. A failure changes nothing.
func (c *Counter) addDeferredZeros(ctx context.Context) error {
	var rows []int32
	for i := 0; c.sums != nil && i < len(c.job.rows); i++ {
		if row := c.job.rows[i]; c.body.zeros[row].Sums.HasDeferred() && c.ledger.Settled(int(row)) {
			rows = append(rows, row)
		}
	}
	if rows == nil {
		return nil
	}
	const leastRows = 256 // of a step
	resolved, each := make([]locate.Found, len(rows)), max(len(rows)/scanSteps+1, leastRows)
	resolve := func(step int, finder *locate.Finder) (err error) {
		for i := step * each; i < min((step+1)*each, len(rows)) && err == nil; i++ {
			err = finder.Resolve(ctx, int(rows[i]), c.sumsOf(rows[i]), c.body.zeros[rows[i]].Sums, &resolved[i])
		}
		return err
	}
	if err := c.job.pass.findInSteps(ctx, (len(rows)-1)/each+1, func() func(int, *locate.Finder) error { return resolve }); err != nil {
		return fmt.Errorf("modulus %d: %w", c.job.Modulus, err)
	}
	for i, row := range rows {
		c.body.zeros[row] = resolved[i]
	}
	return nil
}

// takeSums moves the sums of a row out of its stretch, so that they are held only once.
func (c *Counter) takeSums(row int32, from *locate.Found) {
	if c.sums[row] == nil {
		c.sums[row] = from.Sums
	} else {
		c.sums[row].Add(from.Sums)
	}
	from.Sums = nil
}

// sumsOf returns those of a row so far.
func (c *Counter) sumsOf(row int32) *locate.Sums {
	if c.sums[row] == nil {
		return new(locate.Sums)
	}
	return c.sums[row]
}

// Sums returns, for the task Sums, those of the character at a place among those asked for. They start
// where this job did, and end at the height of [Counter.Progress]. Calls may run side by side.
func (c *Counter) Sums(place int) (label uint64, sums locate.Written) {
	row := c.job.rows[place]
	return c.job.label(int(row)), c.sumsOf(row).Write(c.job.goal)
}
