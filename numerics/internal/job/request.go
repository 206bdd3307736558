package job

import (
	"math/big"

	"github.com/grh/grh/numerics/internal/heuristic"
	"github.com/grh/grh/numerics/internal/locate"
)

// A Task says what a job reports beyond the proof.
type Task int

// The tasks, numbered as the public ones.
const (
	Verify Task = iota
	Zeros
	Sums
	Count
)

// A Request is the public one, after validation.
type Request struct {
	Modulus, Label uint64
	Characters     int // that it reports on
	From, Height   *big.Rat

	Algorithm heuristic.Algorithm
	Task      Task
	Digits    int
	Memory    int64
	Resume    *Progress

	Derivative bool
	Spacings   bool     // for sums
	CothHeight *big.Rat // for sums with Derivative

	FirstIndex, LastIndex int64

	goal   locate.Goal
	likely [2]float64 // the range in which those zeros are located without waiting for their indices
	stray  float64    // that the guess at From and Height allowed for, if it was widened
}

// Progress is a claim about the characters of a request, from its From to Height.
type Progress struct {
	Height *big.Rat
	Counts []int64 // by ascending label
	Gaps   []Gap
}

// A Gap is a range in which nothing is claimed of one character.
type Gap struct {
	Label    uint64
	From, To *big.Rat
}

// wants reports whether the request asks about a character, not just about its conjugate.
func (r *Request) wants(label uint32) bool { return r.Label == 0 || r.Label == uint64(label) }

// locates reports whether the task needs more of a zero than that it is there.
func (r *Request) locates() bool { return r.Task == Zeros || r.Task == Sums }

// float rounds a height, for a heuristic.
func float(t *big.Rat) float64 {
	x, _ := t.Float64()
	return x
}
