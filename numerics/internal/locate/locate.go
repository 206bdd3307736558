// Package locate narrows the sign changes of a scan to enclosures of zeros,
// and sums over them.
//
// Every step encloses a zero that lies inside the last one. Each holds exactly one
// zero once its stretch is settled; until then no result may be used.
package locate

import (
	"context"
	"math/big"
	"slices"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/evaluate"
	"github.com/grh/grh/numerics/internal/refine"
	"github.com/grh/grh/numerics/internal/sample"
	"github.com/grh/grh/numerics/internal/upsample"
)

// A Locator serves one character of a scan.
type Locator struct {
	Options   *upsample.Options
	Functions *evaluate.Functions
	Row       int
}

// endsError covers the four roundings of an end, and three more of its user.
const endsError = 0x1p-50

// ends returns the integer part of the cell in which a root starts, and the ordinates of
// its ends less that. They are sums of terms that are not negative.
func ends(grid *sample.Grid, root *upsample.Root) (whole, lo, hi float64) {
	whole, fraction := grid.Split(root.Lo.Cell)
	half := grid.Step / 2
	return whole, fraction + (root.Lo.Z+1)*half, fraction + (root.Hi.Z+1+float64(2*(root.Hi.Cell-root.Lo.Cell)))*half
}

// place sets the ordinate. Its error has room for six more roundings of the offset.
func (x *estimate) place(whole, lo, hi float64) {
	x.whole, x.offset, x.err = whole, (lo+hi)/2, (hi-lo)/2+2*endsError*hi
}

func (l Locator) bracket(root upsample.Root) refine.Bracket {
	var x estimate
	x.place(ends(&l.Options.Grid, &root))
	return refine.Bracket{Whole: int64(x.whole), Offset: ball.Real{Mid: x.offset, Rad: x.err}}
}

func (l Locator) hull(root upsample.Root) ball.Real {
	b := l.bracket(root)
	return b.Offset.Shift(float64(b.Whole))
}

func (l Locator) narrow(ctx context.Context, root upsample.Root, width *big.Rat) (lo, hi *big.Rat, err error) {
	// An end at an endpoint of the range was rounded outward, to where the sign is not known.
	o := l.Options
	lo = slices.MaxFunc([]*big.Rat{upsample.Ordinate(o.Grid, root.Lo.Cell, root.Lo.Z), o.From.T}, (*big.Rat).Cmp)
	hi = slices.MinFunc([]*big.Rat{upsample.Ordinate(o.Grid, root.Hi.Cell, root.Hi.Z), o.Upto.T}, (*big.Rat).Cmp)
	return l.Functions.Of(l.Row).Narrow(ctx, lo, hi, width)
}
