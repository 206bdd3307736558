package lfunction

import (
	"context"
	"fmt"
	"math/big"
	"sync"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/vecball"
	"github.com/grh/grh/numerics/internal/dirichlet"
)

// signBits are the precisions at which Z looks for a sign, in that order.
var signBits = [...]uint{53, 128, 256, 512}

// A Function is the L-function of a primitive character. It is safe for concurrent use.
type Function struct {
	chi  dirichlet.Character
	hint complex128

	rootLock sync.Mutex
	roots    map[*vecball.Format]vecball.Vector // W, by the format that it was found in

	tableLock sync.Mutex
	exponents []int32 // of χ up to some limit, or over a whole period
	units     map[*vecball.Format]vecball.Roots
}

// New returns the L-function of a primitive chi. Of the two root factors ±ε,
// Z takes the one nearer to hint, or that of RootFactor if hint is 0.
func New(chi dirichlet.Character, hint complex128) *Function {
	if hint == 0 {
		hint = 1
	}
	return &Function{chi: chi, hint: hint, roots: map[*vecball.Format]vecball.Vector{}, units: map[*vecball.Format]vecball.Roots{}}
}

func (f *Function) label() string { return fmt.Sprintf("%d.%d", f.chi.Modulus(), f.chi.Label()) }

// Z returns Z(t) from the first precision at which its sign is certain, and those bits.
// If there is none, it returns the last ball, which holds 0, and no error.
func (f *Function) Z(ctx context.Context, t *big.Rat) (z ball.Real, bits uint, err error) {
	return f.sign(ctx, t, true)
}

// sign is Z. Unless it is quiet, its loops report their progress.
func (f *Function) sign(ctx context.Context, t *big.Rat, quiet bool) (z ball.Real, bits uint, err error) {
	for _, bits = range signBits {
		out, err := f.onLine(ctx, t, bits, quiet)
		if err != nil {
			return ball.Unknown(), bits, err
		}
		if z = out.z.Ball(); z.Sign() != 0 {
			break
		}
	}
	return z, bits, nil
}

// Value returns L(1/2+it) and Z(t), each part with a radius of at most 2^-bits.
func (f *Function) Value(ctx context.Context, t *big.Rat, bits uint) (l bigball.Complex, z bigball.Real, err error) {
	out, err := f.onLine(ctx, t, bits, true)
	return out.value, out.z, err
}

func (f *Function) onLine(ctx context.Context, t *big.Rat, bits uint, quiet bool) (oneValue, error) {
	return f.one(ctx, Request{Z: true, Bits: bits}, Point{big.NewRat(1, 2), t}, quiet)
}

// Value returns the derivative of that order of L(s, χ) for a primitive χ, each part with a radius of at most 2^-bits.
func Value(ctx context.Context, chi dirichlet.Character, s Point, order int, bits uint) (bigball.Complex, error) {
	if chi.Modulus() == 1 && s.IsOne() {
		return bigball.Complex{}, ErrPole
	}
	out, err := New(chi, 0).one(ctx, Request{Order: order, Bits: bits}, s, true)
	return out.value, err
}

// oneValue is the Output of a single value.
type oneValue struct {
	bits  uint
	value bigball.Complex
	z     bigball.Real
}

func (o *oneValue) Put(rows []Row, _ int, values, z vecball.Vector) (wide []int) {
	if o.value = values.Big(0); z.Len() > 0 {
		o.z = z.Big(0).Re
	}
	if o.value.Within(int(o.bits)) && o.z.Within(int(o.bits)) {
		return nil
	}
	return run(0, 1, len(rows))
}

func (f *Function) one(ctx context.Context, r Request, s Point, quiet bool) (oneValue, error) {
	out := oneValue{bits: r.Bits}
	if err := f.checkPrimitive(); err != nil {
		return out, err
	}
	r.Modulus, r.Label = f.chi.Modulus(), f.chi.Label()
	err := evaluation{r, &out}.alone(ctx, only(s), 0, quiet, f)
	return out, err
}

func (f *Function) checkPrimitive() error {
	if !f.chi.IsPrimitive() {
		return fmt.Errorf("%s is not primitive", f.label())
	}
	return nil
}

// A twist gives the values of a character. The zero value is 1 at every n.
type twist struct {
	f         *vecball.Format
	modulus   int
	exponents []int32
	units     vecball.Roots
}

// twist serves every n up to limit. A nil f stands for the principal character.
func (f *Function) twist(format *vecball.Format, limit int) twist {
	if f == nil || f.chi.Order() == 1 {
		return twist{f: format}
	}
	f.tableLock.Lock()
	defer f.tableLock.Unlock()
	q := int(f.chi.Modulus())
	if min(limit, q) >= len(f.exponents) {
		f.exponents = f.chi.Exponents(min(limit+limit/8, q))
	}
	if _, ok := f.units[format]; !ok {
		f.units[format] = format.Roots(int(f.chi.Order()))
	}
	return twist{format, q, f.exponents, f.units[format]}
}

// exponent returns k with χ(n) = exp(2πik/order), or −1 if χ(n) = 0, for n ≥ 1.
func (t twist) exponent(n int) int {
	if t.exponents == nil {
		return 0
	}
	return int(t.exponents[uint32(n-1)%uint32(t.modulus)+1])
}

// at returns χ(n), but 1 where that is 0.
func (t twist) at(ns []int) vecball.Vector {
	if t.exponents == nil {
		return t.f.One().Clone(len(ns))
	}
	ks := make([]int, len(ns))
	for i, n := range ns {
		ks[i] = max(t.exponent(n), 0)
	}
	return t.units.At(ks)
}

// times returns x·χ(n), for units.
func (t twist) times(x vecball.Vector, ns []int) vecball.Vector {
	if t.exponents == nil {
		return x
	}
	return x.Mul(x.Format().Convert(t.at(ns)))
}
