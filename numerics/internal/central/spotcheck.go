package central

import "fmt"

// blocksPerCheck keeps the checks below 1% of the work: each costs about as much as a block.
const blocksPerCheck = 128

// spotChecks compares some results of a sweep with direct sums. The sieve drops
// nearly every character on the evidence of the sweep alone.
type spotChecks struct {
	*sweep
	blocks, done int
}

// after checks the last block of a batch of lines. A line's terms are carried
// from block to block, so a fault in them at any time still shows there.
func (c *spotChecks) after(b *block, last bool) error {
	c.blocks += c.layout.blocks
	due := c.blocks / blocksPerCheck
	if last {
		due++
	}
	for range min(due-c.done, together) {
		c.done++
		// A prime stride goes through every frequency.
		o, l := c.grid.outputs[c.done*104729%len(c.grid.outputs)], c.done%together
		sum, theta := c.sums(o, l)
		wantSum, wantTheta := c.series.sums(c.rows.at(b.row[l], b.centre[l]+int(o.frequency)))
		if !sum.Overlaps(wantSum) || !theta.Overlaps(wantTheta) {
			return fmt.Errorf("%w: a transform and a direct sum disagree on a character mod %d", ErrInconsistent, c.series.modulus)
		}
	}
	return nil
}
