package locate

import (
	"context"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/decimal"
	"github.com/grh/grh/numerics/internal/refine"
	"github.com/grh/grh/numerics/internal/upsample"
)

const (
	// GuardPlaces are printed beyond the digits asked for, so that rounding
	// outward takes little of the width allowed.
	GuardPlaces = 2
	guardUnits  = 100
)

// A roundedZero is a zero of a list, from doubles, in units of the last place.
type roundedZero struct {
	whole, units, width uint64
	derivative          [2][2]int64 // the ends of each part
}

// packSome lists roots until one is too wide, and returns the rest.
func (f *Finder) packSome(l Locator, roots []upsample.Root, into *Found) []upsample.Root {
	var e roundedZero
	for i := range roots {
		if !f.round(l, roots[i], &e) {
			return roots[i:]
		}
		ordinates, derivatives := into.lengths()
		into.ordinates.Pack(e.whole, e.units, byte(e.width))
		for part := 0; part < 2 && f.Derivative; part++ {
			f.text = decimal.AppendUnits(f.text[:0], e.derivative[part][0], f.Digits+GuardPlaces)
			lower := len(f.text)
			f.text = decimal.AppendUnits(f.text, e.derivative[part][1], f.Digits+GuardPlaces)
			into.extra().derivatives.Push(f.text[:lower], f.text[lower:])
		}
		into.noteZero(ordinates, derivatives)
	}
	return nil
}

// round rounds a root outward, for a list. It fails if that is too wide.
func (f *Finder) round(l Locator, root upsample.Root, e *roundedZero) bool {
	places := f.Digits + GuardPlaces
	if f.Sums || places > decimal.PackedPlaces {
		return false
	}
	whole, lo, hi := ends(&l.Options.Grid, &root)
	unit := float64(decimal.PowersOfTen[places])
	below, above := lo*unit*(1-endsError), hi*unit*(1+endsError)
	if !(above-below <= guardUnits) {
		return false
	}
	e.whole, e.units = uint64(int64(whole)), uint64(int64(below))
	if e.width = uint64(int64(above)) + 1 - e.units; e.width > guardUnits || !f.Derivative {
		return e.width <= guardUnits
	}
	derivative := l.derivative(root)
	for part, x := range [2]ball.Real{derivative.Re, derivative.Im} {
		lower, upper, ok := decimal.Units(x, places)
		if e.derivative[part] = [2]int64{lower, upper}; !ok || upper-lower > guardUnits {
			return false
		}
	}
	return true
}

// list lists the zero in a root, from its refined enclosure if it has one.
func (f *Finder) list(ctx context.Context, l Locator, root upsample.Root, zero *refine.Zero, into *Found) error {
	places, bits := f.Digits+GuardPlaces, f.bits(0)
	ordinates, derivatives := into.lengths()
	listDerivative := func(derivative bigball.Complex) {
		for _, x := range [2]bigball.Real{derivative.Re, derivative.Im} {
			part := decimal.OfBall(x, places)
			into.extra().derivatives.Push([]byte(part.Lower), []byte(part.Upper))
		}
	}
	if zero != nil {
		text, width, ok := zero.AppendLower(f.text[:0], places)
		if f.text = text; ok && width <= guardUnits {
			if f.Derivative {
				derivative := zero.Derivative()
				if ok = derivative.Within(bits + 1); ok {
					listDerivative(derivative)
				}
			}
			if ok {
				into.ordinates.Spell(text, byte(width))
				into.noteZero(ordinates, derivatives)
				return nil
			}
		}
	}
	p, err := l.enclosePrecisely(ctx, root, bits+1, f.Derivative)
	if err != nil {
		return err
	}
	if into.ordinates.Spell([]byte(decimal.Outward(p.lo, p.lo, places).Lower), guardUnits); f.Derivative {
		listDerivative(p.derivative)
	}
	into.noteZero(ordinates, derivatives)
	return nil
}
