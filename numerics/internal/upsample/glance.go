package upsample

import (
	"math/bits"

	"github.com/grh/grh/numerics/internal/ball"
	"github.com/grh/grh/numerics/internal/kernel"
	"github.com/grh/grh/numerics/internal/sample"
)

// A glance settles suspicious cells eight at a time, from their values at the
// sixteen places z = −7/6, −1, −5/6, …, 8/6. kernel.Scan sees those as one
// byte of its masks: eight small cells, of which the first six tile the real one.
const (
	glanceCells = word / kernel.Lanes
	glanceParts = 6 // in each half-cell

	inCell     = 0x3f3f3f3f3f3f3f3f
	leftHalf   = 0x07
	rightHalf  = 0x38
	withItsEnd = inCell<<1 | inCell
)

// A batch is the memory of a glance.
type batch struct {
	windows   []float64 // the samples around each cell
	values    []kernel.Vec
	odd, even []float64 // the values again, as kernel.Scan's samples and midpoints
}

func newBatch() batch {
	return batch{kernel.Alloc(glanceCells * word), kernel.AllocVecs(glanceCells), kernel.Alloc(word + 1), kernel.Alloc(word + 2)}
}

// setGlance evaluates one sample's weight at the places of a glance, the even
// ones first. It bounds the error that this adds within the cell.
func (f *Filter) setGlance(k int, polynomial []ball.Real) (err float64) {
	row := kernel.Floats(f.glances[k:])
	for i := range sample.Strip {
		z, weight := ball.Ratio(int64(i-1-glanceParts), glanceParts), ball.Real{}
		for n := degree; n >= 0; n-- {
			weight = weight.Mul(z).Shift(polynomial[n].Mid)
		}
		row[i%2*kernel.Lanes+i/2] = weight.Mid
		if i >= 1 && i <= 2*glanceParts+1 {
			err = max(err, weight.Rad)
		}
	}
	return err
}

// glance records the changes in some cells of a word, and returns those that it
// leaves alone because they are still suspicious or have a hidden sign.
func (s *Scanner) glance(suspects uint64, first int64, at int) (left uint64) {
	for suspects != 0 {
		var cells [glanceCells]int
		n := 0
		for ; n < glanceCells && suspects != 0; n, suspects = n+1, suspects&(suspects-1) {
			cells[n] = bits.TrailingZeros64(suspects)
			copy(s.windows[n*word:][:word], s.samples[at+cells[n]+Margin-reach+1:])
		}
		kernel.MatMul(kernel.Floats(s.values), sample.Strip, s.windows, word, 1, s.Filter.glances[:], n)
		for i := range n {
			*(*[kernel.Lanes]float64)(s.even[i*kernel.Lanes:]) = s.values[i].Re
			*(*[kernel.Lanes]float64)(s.odd[i*kernel.Lanes:]) = s.values[i].Im
		}
		var masks kernel.Masks
		kernel.Scan(&masks, s.odd, s.even, s.valueRadius, suspicion)
		doubts := (masks.Left|masks.Right)&inCell | masks.Unsure&withItsEnd
		before, after := masks.NegY^masks.NegM, masks.NegM^masks.NegY>>1

		var changes, sum int64
		for i, cell := range cells[:n] {
			if uint8(doubts>>(8*i)) != 0 {
				left |= 1 << cell
				continue
			}
			both := uint16(uint8(before>>(8*i)))<<8 | uint16(uint8(after>>(8*i)))
			inLeft, inRight := int64(bits.OnesCount16(both&(leftHalf*0x101))), int64(bits.OnesCount16(both&(rightHalf*0x101)))
			changes, sum = changes+inLeft+inRight, sum+2*(first+int64(cell)-s.span.origin)*(inLeft+inRight)+inRight
		}
		s.record(int32(changes), sum, sum+changes)
	}
	return left
}
