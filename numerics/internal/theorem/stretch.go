package theorem

import (
	"math/big"
	"slices"
)

// A Count holds the sign changes of one character's Z on a stretch. Each lies
// between two points where the sign is certain, and no two share a zero.
type Count struct {
	Changes int32
	Before  int32 // those of them at or below the start of the range
	Counted int32 // those in the range

	// Open says that a sign is not certain at an end of the stretch, or at an
	// end of the range within it. Before and Counted then mean nothing.
	Open bool

	// Each change lies between two ends of half-cells. These are the sums of
	// the lower and of the upper ends, in half-cells from the stretch's start.
	Left, Right int64
}

// Add takes in the changes of other cells, which n places from so many cells after the start.
func (c *Count) Add(n *Count, cells int64) {
	shift := 2 * cells
	c.Changes += n.Changes
	c.Before += n.Before
	c.Counted += n.Counted
	c.Open = c.Open || n.Open
	c.Left += n.Left + shift*int64(n.Changes)
	c.Right += n.Right + shift*int64(n.Changes)
}

// A Range is the ordinates with From < t ≤ To.
type Range struct{ From, To *big.Rat }

// A Frame is what counts refer to. Cell j is the t from j·Step to (j+1)·Step.
type Frame struct {
	Modulus uint64
	Step    float64
	Range   Range
}

func (f Frame) equal(g Frame) bool {
	return f.Modulus == g.Modulus && f.Step == g.Step && f.Range.From.Cmp(g.Range.From) == 0 && f.Range.To.Cmp(g.Range.To) == 0
}

// at returns the start of a cell.
func (f Frame) at(cell int64) *big.Rat {
	t := new(big.Rat).SetFloat64(f.Step)
	return t.Mul(t, new(big.Rat).SetInt64(cell))
}

// A Stretch holds the counts on the cells from First up to, but without, End.
type Stretch struct {
	Frame
	First, End int64

	Rows   []int // to which Counts belong; nil means every row, in order
	Counts []Count
}

// count returns what the stretch knows of a row, which may be nothing.
func (s *Stretch) count(row int) Count {
	if s.Rows != nil {
		if row = slices.Index(s.Rows, row); row < 0 {
			return Count{Open: true}
		}
	}
	return s.Counts[row]
}

// follows reports whether s starts where the stretch below ends.
func (s *Stretch) follows(below *Stretch) bool { return s.equal(below.Frame) && s.First == below.End }

// Extend joins the next stretch to s.
func (s *Stretch) Extend(next *Stretch) error {
	if !next.follows(s) || !slices.Equal(s.Rows, next.Rows) || len(s.Counts) != len(next.Counts) {
		return unfit("only neighbours with the same rows can be joined")
	}
	for i := range next.Counts {
		s.Counts[i].Add(&next.Counts[i], next.First-s.First)
	}
	s.End = next.End
	return nil
}

// Adopt replaces, in a stretch with every row, the counts of the rows that
// another lists. Both must have the same cells.
func (s *Stretch) Adopt(other *Stretch) error {
	if s.Rows != nil || !s.equal(other.Frame) || s.First != other.First || s.End != other.End {
		return unfit("counts can be replaced only by those of the same cells")
	}
	for _, row := range other.Rows {
		s.Counts[row] = other.count(row)
	}
	return nil
}

// Coarsen makes one cell of every 2^doublings, and rounds the sums outward.
func (s *Stretch) Coarsen(doublings uint8) error {
	factor := int64(1) << doublings
	if s.First%factor != 0 || s.End%factor != 0 {
		return unfit("a stretch must keep its ends on a coarser grid")
	}
	s.Step, s.First, s.End = s.Step*float64(factor), s.First/factor, s.End/factor
	for i := range s.Counts {
		c := &s.Counts[i]
		c.Left, c.Right = floor(c.Left, factor), ceil(c.Right, factor)
	}
	return nil
}

// floor and ceil round a/b, for b > 0.
func floor(a, b int64) int64 {
	if a%b < 0 {
		return a/b - 1
	}
	return a / b
}

func ceil(a, b int64) int64 { return -floor(-a, b) }
