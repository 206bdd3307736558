package numerics

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/grh/grh/numerics/internal/ball"
	"github.com/grh/grh/numerics/internal/upsample"
)

const (
	// guardPlaces are printed beyond the digits asked for, so that rounding
	// outward takes little of the width allowed.
	guardPlaces = 2
	guardUnits  = 100

	// doublePlaces is the most that a double resolves within a cell.
	doublePlaces = 14

	sumPlaces = 12
)

// A find is what a task keeps of the zeros of one character in some cells.
type find struct {
	zeros []Interval // for TaskZeros

	// For TaskSums; lowest is exactly 0 if there is none.
	lowest, invGamma, invRho, invRho2 ball.Real
}

// add extends a find by the one above it.
func (f *find) add(next find) {
	f.zeros = append(slices.Clip(f.zeros), next.zeros...)
	if next.lowest == (ball.Real{}) {
		return
	}
	if f.lowest == (ball.Real{}) {
		f.lowest = next.lowest
	}
	f.invGamma, f.invRho, f.invRho2 = f.invGamma.Add(next.invGamma), f.invRho.Add(next.invRho), f.invRho2.Add(next.invRho2)
}

func (f *find) sums(label uint64, zeros int64) Sums {
	interval := func(x ball.Real) Interval {
		if x == (ball.Real{}) {
			return Interval{"0", "0"}
		}
		return outward(new(big.Rat).SetFloat64(x.Lower()), new(big.Rat).SetFloat64(x.Upper()), sumPlaces)
	}
	s := Sums{Label: label, Zeros: zeros, InvGamma: interval(f.invGamma), InvRho: interval(f.invRho), InvRho2: interval(f.invRho2)}
	if zeros > 0 {
		s.Lowest = interval(f.lowest)
	}
	return s
}

// A locator turns the roots of one character into what the task asks for. Each
// root holds exactly one zero once its stretch is proved; otherwise the find
// is never used.
type locator struct {
	survey *survey
	exact  *functions
	row    int
}

func (l locator) locate(ctx context.Context, roots []upsample.Root) (f find, err error) {
	if l.survey.request.Task == TaskZeros {
		f.zeros = make([]Interval, len(roots))
		for i, root := range roots {
			if f.zeros[i], err = l.enclose(ctx, root); err != nil {
				return find{}, err
			}
		}
		return f, nil
	}
	for _, root := range roots {
		gamma, err := l.ordinate(ctx, root)
		if err != nil {
			return find{}, err
		}
		invRho2 := gamma.Sqr().Shift(0.25).Inv()
		f.add(find{lowest: gamma, invGamma: gamma.Inv(), invRho: invRho2.Sqrt(), invRho2: invRho2})
	}
	return f, nil
}

// offset returns the ordinate of a place, less an integer below it.
func (l locator) offset(p upsample.Place, whole float64) ball.Real {
	grid := l.survey.options.Grid
	return ball.Exact(p.Z).Shift(1).Scale(grid.Step / 2).Shift(grid.At(p.Cell) - whole)
}

func (l locator) enclose(ctx context.Context, root upsample.Root) (Interval, error) {
	places := l.survey.request.Digits + guardPlaces
	if places <= doublePlaces {
		if interval, ok := l.print(root, places); ok {
			return interval, nil
		}
		sharper, err := l.sharpen(ctx, root)
		if interval, ok := l.print(sharper, places); ok || err != nil {
			return interval, err
		}
		root = sharper
	}
	unit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(places)), nil)
	lo, hi, err := l.narrow(ctx, root, new(big.Rat).SetFrac(big.NewInt(guardUnits-2), unit))
	if err != nil {
		return Interval{}, err
	}
	return outward(lo, hi, places), nil
}

// print rounds a root outward. It fails if that is too wide.
func (l locator) print(root upsample.Root, places int) (Interval, bool) {
	whole, unit := math.Floor(l.survey.options.Grid.At(root.Lo.Cell)), powersOfTen[places]
	lo := max(math.Floor(l.offset(root.Lo, whole).Scale(unit).Lower()), 0)
	hi := math.Ceil(l.offset(root.Hi, whole).Scale(unit).Upper())
	if !(hi-lo <= guardUnits) {
		return Interval{}, false
	}
	return Interval{fixedPoint(whole, lo, unit), fixedPoint(whole, hi, unit)}, true
}

var powersOfTen = [doublePlaces + 1]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14}

// fixedPoint prints whole + units/unit. All three are integers, and unit is a power of ten.
func fixedPoint(whole, units, unit float64) string {
	var buffer [40]byte
	text := strconv.AppendInt(buffer[:0], int64(whole)+int64(units)/int64(unit), 10)
	point := len(text)
	text = strconv.AppendInt(text, int64(unit)+int64(units)%int64(unit), 10) // the leading 1 keeps the zeros
	text[point] = '.'
	return string(text)
}

// ordinate encloses a zero so that neither γ nor 1/γ is vague.
func (l locator) ordinate(ctx context.Context, root upsample.Root) (ball.Real, error) {
	hull := func() ball.Real { return ball.Hull(l.offset(root.Lo, 0).Lower(), l.offset(root.Hi, 0).Upper()) }
	gamma := hull()
	for attempt := range 9 {
		scale := min(gamma.Mid*gamma.Mid, 1)
		if gamma.Sign() > 0 && gamma.Rad <= max(min(1e-4*scale, 1e-7), 1e-14*gamma.Mid) {
			return gamma, nil
		}
		if attempt == 0 {
			var err error
			if root, err = l.sharpen(ctx, root); err != nil {
				return ball.Real{}, err
			}
			gamma = hull()
			continue
		}
		lo, hi, err := l.narrow(ctx, root, new(big.Rat).SetFloat64(max(1e-10*scale, 0x1p-400)))
		if err != nil {
			return ball.Real{}, err
		}
		gamma = ball.Hull(ball.FromRat(lo).Lower(), ball.FromRat(hi).Upper())
	}
	return ball.Real{}, fmt.Errorf("an ordinate near %g cannot be told from 0", gamma.Mid)
}

func (l locator) narrow(ctx context.Context, root upsample.Root, width *big.Rat) (lo, hi *big.Rat, err error) {
	// An end at a mark was rounded outward, to where the sign is not known.
	o := &l.survey.options
	lo = slices.MaxFunc([]*big.Rat{upsample.Ordinate(o.Grid, root.Lo.Cell, root.Lo.Z), o.From.T}, (*big.Rat).Cmp)
	hi = slices.MinFunc([]*big.Rat{upsample.Ordinate(o.Grid, root.Hi.Cell, root.Hi.Z), o.Upto.T}, (*big.Rat).Cmp)
	return l.exact.of(l.row).Narrow(ctx, lo, hi, width)
}
