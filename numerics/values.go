package numerics

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"

	"github.com/grh/grh/numerics/internal/dirichlet"
	"github.com/grh/grh/numerics/internal/lfunction"
)

// The limits of [Values]. Later versions may raise them.
const (
	MaxSigma      = 1000 // for |Re s|
	MaxDerivative = 50

	maxValues = 1 << 31 // in one table
)

// A ValueRequest asks for derivatives of L at some points.
type ValueRequest struct {
	Modulus uint64
	Label   uint64 // 0 for every primitive character of the modulus
	Points  []Progression

	Derivative int  // its order, in s; 0 for L itself
	Digits     int  // no interval is wider than 10^−Digits
	Z          bool // give the Z of [Evaluate] too; this needs L itself, of primitive characters, at Re s = 1/2

	// Root asks for the root number W in place of L, in one row for each character. For an
	// imprimitive one it is that of the character that induces it. Only Digits and Imprimitive go with it.
	Root bool

	// LastDerivative, unless it is 0, asks for every order from Derivative to this one.
	LastDerivative int

	// Log asks for the derivatives of log L, from the first on, which is L′/L.
	Log bool

	// Deflate puts ζ(s) − 1/(s − 1) in the place of ζ, the character 1.1. It changes no other.
	Deflate bool

	// Imprimitive allows any Conrey label, and makes the label 0 stand for all φ(q) characters.
	// L is always Σ χ(n)·n^−s, which lacks the Euler factors at the primes of the modulus.
	Imprimitive bool
}

// Values encloses derivatives of L(s, χ) for each character and point of a
// request. One value takes about √(modulus × |t|) terms. The characters of a
// modulus share that work, as do the points of a progression and the derivatives.
func Values(ctx context.Context, r ValueRequest) (*ValueTable, error) {
	work, err := r.prepare()
	switch {
	case err != nil:
		return nil, err
	case work.cost.Characters == 0:
		return &ValueTable{}, nil
	}
	table := newValueTable(r, work.cost.Characters, work.points, work.size)
	if err := lfunction.Evaluate(ctx, work.Request, newValueWriter(table)); err != nil {
		return nil, classifyValues(err)
	}
	return table, nil
}

// EstimateValues checks a request, and estimates the work of [Values]. Shared
// is its memory, and Block that of the table that it returns.
func EstimateValues(r ValueRequest) (Cost, error) {
	work, err := r.prepare()
	return work.cost, err
}

func classifyValues(err error) error {
	if errors.Is(err, lfunction.ErrTooCostly) || errors.Is(err, lfunction.ErrVanishes) {
		return refusal(err.Error())
	}
	return classify(err)
}

// places leaves room to round outward.
func (r ValueRequest) places() int { return r.Digits + 2 }

// bits gives a radius of under 40 units of the last place, which is narrow enough after that rounding.
func (r ValueRequest) bits() uint { return uint(float64(r.Digits)*math.Ln10/math.Ln2+1.33) + 1 }

func (r ValueRequest) orders() int { return max(r.LastDerivative-r.Derivative, 0) + 1 }

func (r ValueRequest) parts() int {
	if r.Z {
		return 3
	}
	return 2
}

// valueWork is a request that has been checked.
type valueWork struct {
	lfunction.Request
	cost   Cost
	points int
	size   float64 // the logarithm of the greatest value
}

func (r ValueRequest) prepare() (w valueWork, err error) {
	w.Request = lfunction.Request{
		Modulus: r.Modulus, Label: r.Label, Order: r.Derivative, More: r.orders() - 1,
		Log: r.Log, Deflate: r.Deflate, Imprimitive: r.Imprimitive, Z: r.Z, Root: r.Root, Bits: r.bits(),
	}
	characters, err := r.countCharacters()
	if err != nil {
		return valueWork{}, err
	}
	var points float64
	if r.Root {
		points = 1
	}
	for _, p := range r.Points {
		exact := p.exact()
		if err := r.checkPoints(exact); err != nil {
			return valueWork{}, err
		}
		if err := r.checkPoles(exact, characters); err != nil {
			return valueWork{}, err
		}
		w.Points, points = append(w.Points, exact), points+float64(p.Count)
	}
	rows := points * float64(characters*r.orders())
	switch {
	case rows >= maxValues:
		return valueWork{}, refuse("%d characters at %.0f points are more than %d values at once", characters, points, int64(maxValues)-1)
	case rows == 0:
		return valueWork{}, nil
	}
	work, err := lfunction.Estimate(w.Request)
	if err != nil {
		return valueWork{}, classifyValues(err)
	}
	w.points, w.size = int(points), work.Size
	printing := rows * float64(r.parts()) * (90 + 2*float64(r.places()))
	w.cost = Cost{Characters: characters, Blocks: 1, Seconds: (work.Nanos + printing) / 1e9, Shared: work.Bytes, Block: r.tableBytes(characters, points, work.Size)}
	return w, nil
}

// countCharacters checks all but the points.
func (r ValueRequest) countCharacters() (int, error) {
	last := cmp.Or(r.LastDerivative, r.Derivative)
	switch {
	case checkDigits(r.Digits) != nil:
		return 0, checkDigits(r.Digits)
	case r.Derivative < 0 || last > MaxDerivative:
		return 0, refuse("the order of a derivative must lie between 0 and %d, not %d", MaxDerivative, cmp.Or(min(r.Derivative, 0), last))
	case last < r.Derivative:
		return 0, refuse("the last derivative, %d, comes before the first, %d", last, r.Derivative)
	case r.Log && r.Derivative == 0:
		return 0, refuse("log L itself has no one value: ask for its derivatives from the first on")
	case r.Z && (last > 0 || r.Imprimitive || r.Deflate):
		return 0, refuse("Z comes only with L itself, not with a derivative, an imprimitive character or a deflated ζ")
	case r.Root && (r.Z || last > 0 || r.Deflate || len(r.Points) > 0):
		return 0, refuse("a root number has no points, derivative or Z")
	case r.Label != 0 && r.Imprimitive:
		_, err := anyCharacter(r.Modulus, r.Label)
		return 1, err
	case r.Label != 0:
		_, err := NewCharacter(r.Modulus, r.Label)
		return 1, err
	case r.Modulus < 1 || r.Modulus > MaxModulus:
		return 0, refuse("modulus %d is outside the range 1 to %d; single labels go up to modulus %d", r.Modulus, MaxModulus, MaxLabelModulus)
	case r.Imprimitive:
		return dirichlet.Phi(r.Modulus), nil
	}
	return CountCharacters(r.Modulus), nil
}

func (r ValueRequest) checkPoints(p lfunction.Progression) error {
	if p.Count < 1 {
		return refuse("a progression needs at least one point, not %d", p.Count)
	}
	for _, s := range []lfunction.Point{p.First, p.At(p.Count - 1)} {
		sigma, _ := s.Sigma.Float64()
		switch {
		case new(big.Rat).Abs(s.Sigma).Cmp(big.NewRat(MaxSigma, 1)) > 0:
			return refuse("Re s must lie between -%d and %[1]d, not at %.9g", MaxSigma, sigma)
		case r.Z && !s.IsOnLine():
			return refuse("Z comes only on the critical line, not at Re s = %.9g", sigma)
		}
		t, _ := s.T.Float64()
		if err := checkOrdinate(r.Modulus, t); err != nil {
			return err
		}
	}
	return nil
}

// checkPoles refuses the poles of L, and for log L the zeros that are known exactly.
func (r ValueRequest) checkPoles(p lfunction.Progression, characters int) error {
	deflated, principal := r.Modulus == 1 && r.Deflate, r.Modulus == 1 || r.Imprimitive && r.Label <= 1
	switch {
	case deflated || characters == 0:
		return nil
	case r.Modulus == 1 && p.Holds(1):
		return refuse("%v; points beside it, such as 1.000001, have values, and so has the deflated ζ(s) − 1/(s − 1)", lfunction.ErrPole)
	case principal && p.Holds(1):
		return refuse("L has a pole at s = 1 for the principal character %d.1; points beside it have values, and so have the other labels", r.Modulus)
	case !r.Log:
		return nil
	}
	n, ok := lfunction.ExactZero(r.Modulus, r.Label, r.Imprimitive, p)
	switch {
	case ok && characters > 1:
		return refuse("L vanishes at s = %d for one of the characters, so its logarithm has no derivative there; name the others by their labels", n)
	case ok:
		return refuse("L vanishes at s = %d, so its logarithm has no derivative there", n)
	}
	return nil
}
