package refine

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/fixed"
	"github.com/grh/grh/numerics/internal/dirichlet"
	"github.com/grh/grh/numerics/internal/lfunction"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// rowNear brackets, to 2^-32, the first few changes of sign that a walk up from t meets.
func rowNear(ctx context.Context, modulus, label uint64, t float64, count int) Row {
	chi := must(dirichlet.NewCharacter(modulus, label))
	f, row := lfunction.New(chi, 0), Row{Character: chi, Root: must(lfunction.RootFactor(ctx, chi)).Mid()}
	sign := func(t float64) int {
		z, _, err := f.Z(ctx, new(big.Rat).SetFloat64(t))
		return must(z, err).Sign()
	}
	for last := sign(t); len(row.Brackets) < count; t += 0.25 {
		if next := sign(t + 0.25); next != last {
			lo, hi, err := f.Narrow(ctx, new(big.Rat).SetFloat64(t), new(big.Rat).SetFloat64(t+0.25), big.NewRat(1, 1<<32))
			whole := big.NewRat(int64(t), 1)
			lo, hi, last = must(lo, err).Sub(lo, whole), hi.Sub(hi, whole), next
			row.Brackets = append(row.Brackets, Bracket{int64(t), ball.Hull(ball.FromRat(lo).Lower(), ball.FromRat(hi).Upper())})
		}
	}
	return row
}

// changesSign reports whether Z, by package lfunction, has opposite signs at the ends of an enclosure.
func changesSign(ctx context.Context, chi dirichlet.Character, zero bigball.Real, bits int) bool {
	lo, hi, ok := zero.Bounds()
	product := 1
	for _, t := range []*big.Rat{lo, hi} {
		if ok {
			_, z, err := lfunction.New(chi, 0).Value(ctx, t, uint(bits+40))
			product *= must(z, err).Sign()
		}
	}
	return product < 0
}

func windowFor(t task) *windowDesign {
	sketch, at := t.chooseWindow(false)
	if d, ok := t.fitWindow(at, sketch.shift); ok {
		return &d
	}
	return nil
}

func thetaFor(t task) *thetaDesign {
	d := t.chooseTheta()
	d.findLengths(maxPoints)
	return &d
}

// designers returns the formulas that serve a height, with a layout that the caller may change.
func designers(height float64, alter func(*layout)) []func(task) design {
	list := []func(task) design{func(t task) design { d := windowFor(t); alter(&d.layout); return d }}
	if height < 100 {
		list = append(list, func(t task) design { d := thetaFor(t); alter(&d.layout); return d })
	}
	return list
}

// narrowWith runs one design on some rows, and visits each zero once it has enough bits.
func narrowWith(ctx context.Context, rows []Row, bits, enough int, designer func(task) design, visit Visitor) error {
	var r Refiner
	var lists []list
	for i := range rows {
		lists = append(lists, list{Row: &rows[i], brackets: rows[i].Brackets, number: i})
	}
	t := r.task(lists, bits)
	b := r.newNarrower(t, designer(t))
	if b.bits = min(b.bits, enough); enough == 0 {
		b.top += 64 // with no bits to find, it would never ask for more room
	}
	b.batch.tabulate(commonOrder(lists), b.batchRows*b.terms)
	for _, s := range b.steps(lists) {
		if err := b.narrowStep(ctx, s, visit); err != nil {
			return err
		}
	}
	return nil
}

// zerosWith is [Refiner.Zeros] with one visitor for every step.
func zerosWith(ctx context.Context, r *Refiner, rows []Row, bits int, visit Visitor) error {
	return r.Zeros(ctx, rows, bits, func() Visitor { return visit })
}

func TestZerosAgreeWithPrecise(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 14))
	for _, c := range []struct {
		modulus uint64
		labels  []uint64
		t       float64
		bits    int
	}{
		{1, []uint64{1}, 10, 40}, {1, []uint64{1}, 10, 200}, {1, []uint64{1}, 7004, 101}, {1, []uint64{1}, 3e5, 68},
		{3, []uint64{2}, 0, 134}, {5, []uint64{2, 3}, 2000, 101}, {59, []uint64{9, 3, 4}, 14, 68}, {300, []uint64{71}, 0, 50},
		{971, []uint64{870}, 0, 101}, {4999, []uint64{3}, 0, 68},
	} {
		var rows []Row
		for _, label := range c.labels {
			rows = append(rows, rowNear(t.Context(), c.modulus, label, c.t, 3))
		}
		var first []bigball.Real
		cramp := func(l *layout) {
			l.runCells, l.batchRows, l.tileCells, l.slice = 1+random.IntN(2), 1+random.IntN(2), 1, 1+random.IntN(l.slice)
		}
		for i, designer := range append(designers(c.t, func(*layout) {}), designers(c.t, cramp)...) {
			seen := 0
			err := narrowWith(t.Context(), rows, c.bits, c.bits, designer, func(row, _ int, zero *Zero) error {
				if seen++; zero == nil || !zero.Ordinate().Within(c.bits-1) {
					return errors.New("a zero is missing or wide")
				}
				if i == 0 {
					first = append(first, zero.Ordinate())
				}
				if !slices.ContainsFunc(first, zero.Ordinate().Overlaps) || i == 0 && !changesSign(t.Context(), rows[row].Character, zero.Ordinate(), c.bits) {
					return errors.New("a zero is wrong")
				}
				return nil
			})
			if err != nil || seen != 3*len(rows) {
				t.Errorf("%+v with design %d: %d zeros, %v", c, i, seen, err)
			}
		}
	}
}

// checkNarrowest takes the narrowest enclosure that the bound of a spoilt design allows.
func checkNarrowest(t *testing.T, row Row, designer func(task) design) {
	t.Helper()
	const bits = 100
	err := narrowWith(t.Context(), []Row{row}, bits, 0, designer, func(_, bracket int, zero *Zero) (err error) {
		b, centre := zero.narrower, zero.centre
		for b.bits, zero = bits+8, nil; zero == nil && err == nil; b.bits-- {
			zero, err = b.narrowOne(row.Brackets[bracket], centre)
		}
		if err == nil && (b.bits > bits-5 || b.bits < 34 || !changesSign(t.Context(), row.Character, zero.Ordinate(), bits)) {
			err = fmt.Errorf("the enclosure of %d bits is wrong, or does not test the term", b.bits)
		}
		b.bits = 0
		return err
	})
	if err != nil {
		t.Error(err)
	}
}

// Each case makes one term of the bound the greatest by far.
func TestEachWindowTerm(t *testing.T) {
	low, high, zeta := rowNear(t.Context(), 5, 2, 20, 2), rowNear(t.Context(), 5, 2, 5000, 2), rowNear(t.Context(), 1, 1, 21, 1)
	nearPoles := func(width, period float64) func(*windowDesign) {
		return func(d *windowDesign) {
			d.shift, d.width, d.poles, d.cutoff, d.terms, d.down, d.reach = 0, width, 1, 7, 1000, 36, int(14*width*period/6)
			d.step, d.radius, d.factored = int64(2*math.Pi/period/tick), min(d.radius, 1), false
			d.pitch = d.step * max(int64(covered*math.Ldexp(2, d.radius)/d.delta()), 1)
		}
	}
	for _, c := range []struct {
		name  string
		row   Row
		spoil func(*windowDesign)
		after bool // the precisions have been chosen
	}{
		{"omitted", high, func(d *windowDesign) { d.terms = int(float64(d.terms) * math.Exp(-25/d.down)) }, false},
		{"frequencies", high, func(d *windowDesign) { d.cutoff -= math.Round(25/d.down*64) / 64 }, false},
		{"shifted", low, func(d *windowDesign) { d.shift = math.Round(d.shift*10) / 16 }, false},
		{"factored", low, func(d *windowDesign) { d.factored, d.terms = true, int(float64(d.terms)*math.Exp(-25/d.down)) }, false},
		{"aliasing", high, func(d *windowDesign) {
			d.step = int64(2 * math.Pi / (d.period().Mid - 15/float64(d.poles)) / tick)
			d.pitch = d.step
		}, false},
		{"poles", rowNear(t.Context(), 5, 4, 19, 1), nearPoles(3, 60), false},
		{"pole", zeta, nearPoles(2.5, 80), false},
		{"truncation", high, func(d *windowDesign) { d.reach = d.reach * 3 / 4 }, false},
		{"Taylor", high, func(d *windowDesign) { d.count = d.count * 2 / 3 }, true},
		{"samples", high, func(d *windowDesign) { d.sumLimbs -= 2 }, true},
		{"weights", high, func(d *windowDesign) { d.filterLimbs -= 2 }, true},
	} {
		t.Run(c.name, func(t *testing.T) {
			checkNarrowest(t, c.row, func(task task) design {
				d := windowFor(task)
				if c.spoil(d); !c.after {
					task.finishWindow(d)
				}
				return d
			})
		})
	}
}

func TestEachThetaTerm(t *testing.T) {
	for name, spoil := range map[string]func(*thetaDesign){
		"omitted":    func(d *thetaDesign) { d.cut -= 25 },
		"above":      func(d *thetaDesign) { d.tilt, d.spacing = 0.375, 1<<spacingBits/23 },
		"below":      func(d *thetaDesign) { d.tilt, d.spacing = 0.78, 1<<spacingBits/16 },
		"Taylor":     func(d *thetaDesign) { d.count = d.count * 2 / 3 },
		"amplitudes": func(d *thetaDesign) { d.sumLimbs -= 2 },
		"weights":    func(d *thetaDesign) { d.filterLimbs -= 2 },
	} {
		t.Run(name, func(t *testing.T) {
			checkNarrowest(t, rowNear(t.Context(), 5, 2, 20, 2), func(task task) design {
				d := thetaFor(task)
				spoil(d)
				d.termTop, d.sampleTop = d.termTop+2, d.sampleTop+2
				d.findLengths(maxPoints)
				return d
			})
		})
	}
}

// A series that is cut short must widen ε, which then comes from package lfunction.
func TestRootFactors(t *testing.T) {
	var lists []list
	var characters []dirichlet.Character
	for _, label := range []uint64{2, 3, 7, 8} {
		row := rowNear(t.Context(), 101, label, 0, 0)
		lists, characters = append(lists, list{Row: &row}), append(characters, row.Character)
	}
	for _, shortening := range []float64{0, 40} {
		roots := newRootFactors(&layout{cells: cells{modulus: 101, parity: 1}, rootBits: 100}, new(Refiner))
		roots.design.cut -= shortening
		roots.design.findLengths(1)
		values := batch{arith: fixed.New(4, 140)}
		values.tabulate(commonOrder(lists), len(lists)*roots.terms())
		values.reset(lists, roots.terms())
		for i, root := range must(roots.find(t.Context(), &values, lists)) {
			got, want := values.arith.Big(&root), must(lfunction.New(characters[i], 0).Root(t.Context(), 200))
			if !got.Within(99) || !got.Overlaps(want) && !got.Overlaps(want.Neg()) {
				t.Errorf("ε of %v is %v, not ±%v", characters[i], got.Ball(), want.Ball())
			}
		}
	}
}

func TestDerivative(t *testing.T) {
	const bits, step = 100, 150
	for _, row := range []Row{rowNear(t.Context(), 1, 1, 14, 3), rowNear(t.Context(), 1, 1, 7005, 2), rowNear(t.Context(), 7, 3, 0, 2), rowNear(t.Context(), 13, 4, 3000, 1)} {
		visit := func(_, _ int, zero *Zero) error {
			// A difference quotient of L, whose own error is far below the radius.
			var values [2]bigball.Complex
			for i := range values {
				at, _, _ := zero.Ordinate().Centre().WithPrec(400).Add(bigball.Int(int64(2*i-1), 0).Ldexp(-step)).Bounds()
				l, _, err := lfunction.New(row.Character, 0).Value(t.Context(), at, 2*step+20)
				values[i] = must(l, err)
			}
			want := values[1].Sub(values[0]).Mul(bigball.Complex{Im: bigball.Int(-1, 0).Ldexp(step - 1)})
			if got := zero.Derivative(); !got.Within(bits) || !got.Overlaps(want) {
				return fmt.Errorf("L′ is %v, not %v", got.Ball(), want.Ball())
			}
			return nil
		}
		for _, designer := range designers(row.Brackets[0].approx(), func(*layout) {}) {
			if err := narrowWith(t.Context(), []Row{row}, bits+DerivativeBits, bits+DerivativeBits, designer, visit); err != nil {
				t.Error(err)
			}
		}
	}
}

func TestAnEmptyBracketIsNoticed(t *testing.T) {
	row := rowNear(t.Context(), 5, 2, 20, 2)
	row.Brackets[1].Offset.Mid += 1e-8
	err := narrowWith(t.Context(), []Row{row}, 70, 70, task.solve, func(int, int, *Zero) error { return nil })
	if !errors.Is(err, lfunction.ErrInconsistent) {
		t.Errorf("a bracket beside the zero gives %v", err)
	}
}

func TestZerosVisitsEveryBracketInOrder(t *testing.T) {
	rows := []Row{rowNear(t.Context(), 5, 2, 0, 30), rowNear(t.Context(), 5, 4, 0, 1), rowNear(t.Context(), 5, 3, 3, 30)}
	rows[0].Brackets = append(rows[0].Brackets, rowNear(t.Context(), 5, 2, 1e5, 2).Brackets...)
	rows[2].Brackets[7].Offset.Rad = 40 // too wide
	seen := make([]int, len(rows))
	err := zerosWith(t.Context(), new(Refiner), rows, 70, func(row, bracket int, zero *Zero) error {
		x := rows[row].Brackets[bracket]
		if bracket != seen[row] || zero != nil && (row == 2 && bracket == 7 || math.Abs(zero.Ordinate().Ball().Mid-x.approx()) > 1e-9) || zero == nil && row == 0 && bracket < 30 {
			t.Errorf("visit %d of row %d is for bracket %d, with %v", seen[row], row, bracket, zero)
		}
		seen[row]++
		return nil
	})
	if err != nil || fmt.Sprint(seen) != "[32 1 30]" {
		t.Errorf("visits %v, %v", seen, err)
	}

	declined := 0
	err = zerosWith(t.Context(), &Refiner{Idle: true}, rows, 70, func(_, _ int, zero *Zero) error {
		if zero == nil {
			declined++
		}
		return nil
	})
	if err != nil || declined != 63 {
		t.Errorf("an idle refiner declines %d, with %v", declined, err)
	}

	swapped := Row{Character: rows[0].Character, Brackets: []Bracket{rows[0].Brackets[31], rows[0].Brackets[0]}}
	if err := zerosWith(t.Context(), new(Refiner), []Row{swapped}, 70, func(int, int, *Zero) error { return nil }); !errors.Is(err, lfunction.ErrInconsistent) {
		t.Errorf("brackets out of order give %v", err)
	}

	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	if err := zerosWith(stopped, new(Refiner), rows, 70, func(int, int, *Zero) error { return nil }); !errors.Is(err, context.Canceled) {
		t.Errorf("after a cancellation: %v", err)
	}
}

// A design that is not found, or that misses its tolerance, would leave its zeros to package lfunction, unnoticed but slowly.
func TestDesignsAreFound(t *testing.T) {
	for _, modulus := range []uint64{1, 3, 2801, 999999937} {
		for _, lo := range []float64{0, 90, 900, 1e5, 1e9, 1e14} {
			for _, span := range []float64{0, 500} {
				for _, bits := range []int{5, 35, 100, 340, 3330} {
					if lo*float64(modulus) > 1e15 || bits > 1000 && lo*float64(modulus) > 1e12 {
						continue
					}
					task := task{modulus: modulus, rows: 1, lo: lo, hi: lo + span, bits: bits, memory: workspace}
					d, ok := task.solve().(interface {
						design
						fixedError() float64
					})
					if !ok {
						t.Fatalf("%+v has no design", task)
					}
					if l := d.laidOut(); !(math.Ldexp(d.fixedError(), l.exp-l.tolerance()) < 8) {
						t.Errorf("%+v has the design %+v", task, d)
					}
				}
			}
		}
	}
}
