package locate

import (
	"context"
	"math/big"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/gamma"
	"github.com/grh/grh/numerics/internal/lfunction"
	"github.com/grh/grh/numerics/internal/upsample"
)

// This file has the lowest and the highest tier of L′(ρ); package refine has the one between.
// docs/proof/derivative.md derives them.

func (l Locator) factor() gamma.Factor {
	return gamma.Factor{Modulus: l.Options.Grid.Modulus, Parity: l.Functions.Family.Parity(l.Row)}
}

// unit returns dY/dz over d(Y/Scale)/dt. It is exact.
func (l Locator) unit() float64 {
	grid := &l.Options.Grid
	return grid.Scale[l.Functions.Family.Parity(l.Row)] * grid.Step / 2
}

// derivative encloses L′(ρ) in doubles: (7).
func (l Locator) derivative(root upsample.Root) ball.Complex {
	x, family := l.bracket(root), l.Functions.Family
	epsilon := ball.ExactComplex(family.Roots[l.Row]).Widen(family.RootError)
	factor := l.factor().At(float64(x.Whole), x.Offset).Mul(epsilon)
	return ball.Complex{Im: root.Derivative.Neg().Div(ball.Exact(l.unit()))}.Div(factor)
}

// A preciseZero comes from values of L at high precision, one at a time.
type preciseZero struct {
	lo, hi     *big.Rat
	derivative bigball.Complex
}

// enclosePrecisely encloses the zero in a root no wider than 2^-bits and, if asked, each part of L′(ρ) within that radius.
func (l Locator) enclosePrecisely(ctx context.Context, root upsample.Root, bits int, derivative bool) (p preciseZero, err error) {
	narrower := bits
	if derivative {
		narrower += 1 + bendBits(l.Options.Grid.Modulus, l.hull(root).Upper())
	}
	p.lo, p.hi, err = l.narrow(ctx, root, new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), uint(narrower))))
	if err != nil || !derivative {
		return p, err
	}
	p.derivative, err = lfunction.Value(ctx, l.Functions.Family.Character(l.Row), lfunction.Point{Sigma: big.NewRat(1, 2), T: p.lo}, 1, uint(bits+2))
	p.derivative = p.derivative.WidenBy(bigball.Int(1, 0).Ldexp(-bits - 1))
	return p, err
}

// bendBits bounds log₂ |L″| on the critical line, up to a height: (8).
func bendBits(modulus uint64, height float64) int {
	return bigball.Int(int64(modulus), 64).Mul(bigball.FromFloat(height, 64).Shift(1)).Scale(256).Exponent()
}

// ordinate returns the enclosure as a ball.
func (p preciseZero) ordinate(prec uint) bigball.Real {
	return bigball.FromRat(p.lo, prec).WidenBy(bigball.FromRat(new(big.Rat).Sub(p.hi, p.lo), 0))
}
