package numerics

import (
	"cmp"
	"slices"

	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/heuristic"
	"github.com/grh/grh/numerics/internal/job"
)

// An Algorithm is a way to evaluate L-functions. All give the same counts.
type Algorithm string

// The algorithms. The empty string means Auto.
const (
	Auto    Algorithm = "auto"    // the cheapest for each stretch of t
	Hurwitz Algorithm = "hurwitz" // Hurwitz zeta values: large moduli at low height
	Theta   Algorithm = "theta"   // theta series: from height 0, at a cost of about √q for one character
	Window  Algorithm = "window"  // a smoothed Dirichlet sum: any height above the first block
	Fourier Algorithm = "fourier" // the same sum by Fourier transforms: long ranges, at a cost that does not grow with the height
)

// A Task says what a [Job] reports beyond the proof.
type Task int

// The tasks.
const (
	TaskVerify Task = iota // counts only
	TaskZeros              // an enclosure of each zero, in [Step.Lists]
	TaskSums               // sums over the zeros, in [Counter.Sums]
	TaskCount              // the number of zeros from the real axis up, wherever From is, in [Counter.Counts]
)

// A Request asks for a proof that every zero with From < |Im s| ≤ Height in
// the critical strip is simple and on the critical line and, if From is 0,
// that none is real.
type Request struct {
	Modulus uint64
	Label   uint64 // the character Modulus.Label, or 0 for all primitive characters

	From, Height Decimal

	Algorithm Algorithm
	Task      Task
	Digits    int // no enclosure of a zero or a sum is wider than 10^-Digits; for TaskSums, 0 takes what doubles give

	// Memory is a wish, in bytes, for the job with one worker: blocks shrink
	// towards it. 0 picks a size that is good for speed.
	Memory int64

	// Resume is what an earlier job with the same Modulus, Label and From
	// proved. Only the rest is computed. It is for TaskVerify, and
	// for TaskSums with the same Digits, Derivative, Spacings and T: see CothHeight.
	Resume *Progress

	// FirstIndex and LastIndex, unless 0, make TaskZeros list exactly the zeros of
	// each character with those indices and the ones between. Set From and Height
	// by [Request.Aim]: a zero outside them is still listed, but at a far higher cost.
	FirstIndex, LastIndex int64

	// Derivative asks TaskZeros for L′ at each zero, in [ZeroList.Derivatives],
	// and TaskSums for the sums of residues in [Sums].
	Derivative bool

	// CothHeight is the T of [Sums.CothDeriv], if that is above Height: the
	// end of a longer range, of which this request is a part. Parts with
	// different T are neither resumed nor joined.
	CothHeight Decimal

	// Spacings asks TaskSums for the least and the greatest gap between zeros, in [Sums].
	Spacings bool
}

// Cost estimates the work of a request. A job needs Shared + 2·Block + Scratch
// bytes at the least.
type Cost struct {
	Characters int
	Zeros      float64
	Seconds    float64 // on one core of the machine of the cost model (docs/performance.md)
	Blocks     int

	Shared  int64 // bytes, once for the job
	Block   int64 // bytes for each block alive
	Scratch int64 // bytes for each busy worker
}

// PaperHeight returns the height to which Platt verified a modulus, rounded up
// to an integer.
func PaperHeight(modulus uint64) Decimal {
	q := int64(min(max(modulus, 1), MaxLabelModulus))
	second := int64(37_500_000)
	if q%2 == 0 {
		second *= 2
	}
	return DecimalFromInt(max((100_000_000+q-1)/q, (second+q-1)/q+200))
}

// KernelSet names the vector code in use: "avx512", "avx2", "neon" or "portable".
func KernelSet() string { return kernel.Name() }

// schedule checks a request, and hands it to the engine.
func (r Request) schedule() (*job.Schedule, error) {
	if err := r.validate(); err != nil {
		return nil, err
	}
	valid := job.Request{
		Modulus: r.Modulus, Label: r.Label, Characters: r.characters(), From: r.From.Rat(), Height: r.Height.Rat(),
		Algorithm: heuristic.Algorithm(r.Algorithm), Task: job.Task(r.Task), Digits: r.Digits, Memory: r.Memory,
		FirstIndex: r.FirstIndex, LastIndex: r.LastIndex,
		Derivative: r.Derivative, Spacings: r.Spacings && r.Task == TaskSums, CothHeight: cmp.Or(r.CothHeight, r.Height).Rat(),
	}
	if p := r.Resume; p != nil {
		valid.Resume = &job.Progress{Height: p.Height.Rat(), Counts: slices.Clone(p.Counts)}
		for _, gap := range p.Unresolved {
			valid.Resume.Gaps = append(valid.Resume.Gaps, job.Gap{Label: gap.Label, From: gap.From.Rat(), To: gap.To.Rat()})
		}
	}
	s, err := job.NewSchedule(valid)
	return s, classify(err)
}

func (r Request) validate() error {
	if err := cmp.Or(r.validateTarget(), r.validateIndices()); err != nil {
		return err
	}
	switch {
	case r.From.Sign() < 0:
		return refuse("the start %v is negative; the zeros below the real axis are those of the conjugate character", r.From)
	case r.Height.Cmp(r.From) <= 0:
		return refuse("the height %v must be greater than the start %v", r.Height, r.From)
	case r.Height.Cmp(DecimalFromInt(MaxHeight)) > 0:
		return refuse("the height %v is above the limit of %d", r.Height, int64(MaxHeight))
	case float64(r.Modulus)*r.Height.Float64() > maxConductor:
		return refuse("modulus %d times height %v is above the limit of %g; lower either", r.Modulus, r.Height, maxConductor)
	case !slices.Contains([]Algorithm{"", Auto, Hurwitz, Theta, Window, Fourier}, r.Algorithm):
		return refuse("unknown algorithm %q; use auto, hurwitz, theta, window or fourier", r.Algorithm)
	case r.Algorithm == Hurwitz && r.Modulus > MaxModulus:
		return refuse("the hurwitz algorithm needs tables as long as the modulus, so it stops at modulus %d; use theta, window or auto for %d.%d", MaxModulus, r.Modulus, r.Label)
	case r.Task < TaskVerify || r.Task > TaskCount:
		return refuse("unknown task %d", r.Task)
	case r.Task != TaskVerify && (r.Digits < 0 || r.Digits > MaxDigits):
		return refuse("%d digits is outside the range 0 to %d", r.Digits, MaxDigits)
	case r.CothHeight.Sign() != 0 && (r.CothHeight.Cmp(r.Height) < 0 || r.CothHeight.Cmp(DecimalFromInt(MaxHeight)) > 0):
		return refuse("the height %v of the weight coth must lie between the height %v and %d", r.CothHeight, r.Height, int64(MaxHeight))
	}
	return r.validateResume()
}

func (r Request) validateTarget() error {
	if r.Label != 0 {
		_, err := NewCharacter(r.Modulus, r.Label)
		return err
	}
	if r.Modulus < 1 || r.Modulus > MaxModulus {
		return refuse("modulus %d is outside the range 1 to %d; single labels go up to modulus %d", r.Modulus, MaxModulus, MaxLabelModulus)
	}
	return nil
}

func (r Request) validateResume() error {
	switch p := r.Resume; {
	case p == nil:
		return nil
	case r.Task != TaskVerify && r.Task != TaskSums:
		return refuse("only a verification or sums can be resumed")
	case p.Height.Cmp(r.From) < 0 || p.Height.Cmp(r.Height) > 0:
		return refuse("cannot resume from height %v, which is outside %v to %v", p.Height, r.From, r.Height)
	case len(p.Counts) != r.characters():
		return refuse("cannot resume from %d counts when there are %d characters", len(p.Counts), r.characters())
	case slices.ContainsFunc(p.Counts, func(count int64) bool { return count < 0 }):
		return refuse("cannot resume from a negative count")
	case r.Task == TaskSums:
		if err := cmp.Or(p.CheckSums(r.Derivative), p.checkTerms(r.sumsTerms())); err != nil {
			return refuse("cannot resume: %v", err)
		}
	}
	return nil
}

// sumsTerms returns the Digits, the CothHeight and the SpacingModulus of the request's [Progress].
func (r Request) sumsTerms() (terms Progress) {
	if r.Task != TaskSums {
		return terms
	}
	if terms.Digits = r.Digits; r.Derivative {
		terms.CothHeight = cmp.Or(r.CothHeight, r.Height)
	}
	if r.Spacings {
		terms.SpacingModulus = r.Modulus
	}
	return terms
}

// characters counts those that the request reports on.
func (r Request) characters() int {
	if r.Label != 0 {
		return 1
	}
	return CountCharacters(r.Modulus)
}
