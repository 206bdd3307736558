package lfunction

import (
	"context"
	"fmt"
	"math"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/vecball"
	"github.com/grh/grh/numerics/internal/dirichlet"
	"github.com/grh/grh/numerics/internal/parallel"
)

// rootAttempts bounds the precisions that are tried for a root number, and for the side of its square root.
const rootAttempts = 5

// RootFactor returns the ε of a primitive chi: the square root of conj(W) whose
// real part is positive, which is exp(−i·arg(W)/2). It is exactly 1 for a real
// chi. W = −1 is never assumed: if it cannot be ruled out, that is an error.
func RootFactor(ctx context.Context, chi dirichlet.Character) (ball.Complex, error) {
	root, err := New(chi, 0).Root(ctx, 64)
	return root.Ball(), err
}

// Root returns the root factor ε that Z is made with, to 2^-bits: the one on the side of the hint.
func (f *Function) Root(ctx context.Context, bits uint) (bigball.Complex, error) {
	if err := f.checkPrimitive(); err != nil {
		return bigball.Complex{}, err
	}
	hint := bigball.Complex{Re: bigball.FromFloat(real(f.hint), 0), Im: bigball.FromFloat(-imag(f.hint), 0)}
	for attempt := range rootAttempts {
		root := bigball.Complex{Re: bigball.Int(1, bits)}
		if !f.chi.IsReal() {
			w, err := f.rootNumber(ctx, int(bits)+16<<attempt-12)
			if err != nil {
				return bigball.Complex{}, err
			}
			root = eitherRoot(w).Big(0)
		}
		if side := root.Mul(hint).Re.Sign(); side != 0 && root.Within(int(bits)) {
			return root.Scale(bigball.Int(int64(side), 0)), nil
		}
	}
	return bigball.Complex{}, fmt.Errorf("neither square root of the root number of %s could be shown to lie nearer to %v", f.label(), f.hint)
}

// eitherRoot returns ε or −ε for each W.
func eitherRoot(w vecball.Vector) vecball.Vector { return w.Log().Scale(-0.5).Exp() }

// rootNumber returns W to 2^-bits.
func (f *Function) rootNumber(ctx context.Context, bits int) (vecball.Vector, error) {
	if f.chi.IsReal() {
		return vecball.New(bits + 2).One(), nil // by Gauss
	}
	f.rootLock.Lock()
	defer f.rootLock.Unlock()
	for attempt := range rootAttempts {
		format := rootFormat(f.chi.Modulus(), bits+32<<attempt-32)
		// θ(1) vanishes for some characters, of conductor 300 for one: then move away from 1.
		for _, y := range [...]float64{1, 1.125} {
			w, ok := f.roots[format]
			if !ok {
				var err error
				if w, err = f.rootAt(ctx, format, y); err != nil {
					return w, err
				}
			}
			if w.RadiusExponent() <= -format.Bits()/2 {
				if f.roots[format] = w; w.RadiusExponent() <= -bits {
					return w, nil
				}
			}
		}
	}
	return vecball.Vector{}, fmt.Errorf("%w: the root number of %s", ErrUnresolved, f.label())
}

func (f *Function) rootAt(ctx context.Context, format *vecball.Format, y float64) (vecball.Vector, error) {
	return f.rootFrom(ctx, format, y, int(rootTerms(float64(f.chi.Modulus())*y, format)))
}

// rootFrom returns W from so many terms of θ(1/y) = W·y^{1/2+a}·conj(θ(y)), for y ≥ 1.
func (f *Function) rootFrom(ctx context.Context, format *vecball.Format, y float64, terms int) (vecball.Vector, error) {
	q, at := int(f.chi.Modulus()), format.Number(complex(y, 0))
	rates := format.Pi().Ratio(1, q)
	if y > 1 {
		rates = rates.Clone(2)
		rates.Put(0, rates.At(0).Mul(at.Inv()))
		rates.Put(1, rates.At(1).Mul(at))
	}
	g := gaussians{rates, terms, func(int) int { return rates.Len() }}
	theta, err := g.theta(ctx, parallel.Loop{Steps: g.steps(), Bytes: stepBytes(format)}, f)
	if err != nil {
		return theta, err
	}
	theta = theta.Add(format.Disc(logThetaTail(decay(q, 0).Div(ball.Exact(y)), g.last)))
	power := at.Log().Scale(complex(0.5+float64(f.chi.Parity()), 0)).Exp()
	return theta.At(0).Mul(theta.At(theta.Len() - 1).Conj().Mul(power).Inv()), nil
}

// logThetaTail bounds the logarithm of Σ_{n>last} n·exp(−decay·n²) by its integral, if the terms fall.
func logThetaTail(decay ball.Real, last int) ball.Real {
	exponent := decay.Mul(ball.Int(int64(last)).Sqr())
	if exponent.Shift(-0.5).Sign() <= 0 {
		return ball.Exact(math.Inf(1))
	}
	return exponent.Add(decay.Scale(2).Log()).Neg()
}
