package lfunction

import (
	"context"
	"fmt"
	"slices"

	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/vecball"
	"github.com/grh/grh/numerics/internal/dirichlet"
	"github.com/grh/grh/numerics/internal/parallel"
)

// A Request asks for derivatives of L at many points, for one character or, if Label is 0, for all of a modulus.
// No point may be a pole, unless Deflate removes it.
type Request struct {
	Modulus, Label uint64
	Points         []Progression
	Order, More    int  // the orders are from Order to Order + More
	Log            bool // take those derivatives of log L; the orders are then positive
	Deflate        bool // take ζ(s) − 1/(s−1) in place of ζ
	Imprimitive    bool // allow any label, and count all φ(q) characters
	Z              bool // give Z too; it needs L itself, a primitive character and points on the critical line
	Root           bool // give the root number of the primitive character in place of L; there are then no points
	Bits           uint // the radius to stay within
}

// A Row says whose value an element is.
type Row struct {
	Label uint32
	Point int32 // counted through all progressions
	Real  bool  // the imaginary part is exactly 0
	Zero  bool  // both parts are
}

// An Output takes values in any order, from several goroutines. A value may come again, and then replaces the earlier one.
type Output interface {
	// Put takes those of the order Order + more. z is empty unless it was asked for.
	// It returns the indices of the rows that it finds too wide, which will come again.
	Put(rows []Row, more int, values, z vecball.Vector) (wide []int)
}

// An evaluation is a request under way.
type evaluation struct {
	Request
	out Output
}

// A family is the characters of a request that have one conductor: the primitive one with that label, or all if it is 0.
type family struct{ conductor, label uint64 }

func (r Request) families() (families []family) {
	if chi, err := dirichlet.NewCharacter(r.Modulus, r.Label); err == nil {
		return []family{{chi.Conductor(), chi.Primitive().Label()}}
	}
	conductors := []uint64{r.Modulus}
	if r.Imprimitive {
		conductors = dirichlet.Divisors(r.Modulus)
	}
	for _, conductor := range conductors {
		switch dirichlet.CountPrimitive(conductor) {
		case 0:
		case 1:
			families = append(families, family{conductor, uint64(family{conductor: conductor}.members()[0])})
		default:
			families = append(families, family{conductor: conductor})
		}
	}
	return families
}

// members returns the labels in ascending order.
func (f family) members() []uint32 {
	if f.label != 0 {
		return []uint32{uint32(f.label)}
	}
	return dirichlet.NewGroup(f.conductor).PrimitiveLabels()
}

func (f family) count() int {
	if f.label != 0 {
		return 1
	}
	return dirichlet.CountPrimitive(f.conductor)
}

func (f family) function(label uint32) *Function {
	chi, _ := dirichlet.NewCharacter(f.conductor, uint64(label)) // it is a member
	return New(chi, 0)
}

// Evaluate gives every value of a request to out.
func Evaluate(ctx context.Context, r Request, out Output) error {
	e := evaluation{r, out}
	for _, f := range r.families() {
		whole := e.newFamily(f)
		if r.Root {
			if err := whole.rootNumbers(ctx); err != nil {
				return err
			}
		}
		index := 0
		for _, p := range r.Points {
			for _, part := range r.plan(f, p) {
				evaluate := whole.apart
				if part.together {
					evaluate = whole.together
				}
				if err := evaluate(ctx, part, index); err != nil {
					return err
				}
				index += part.Count
			}
		}
	}
	return nil
}

// apart sums for each character alone, and takes its points in clusters. A step has some characters of one parity.
func (m *wholeModulus) apart(ctx context.Context, p part, index int) error {
	all := m.members()
	groups, first := [][]uint32{all}, m.function(all[0])
	if m.label == 0 {
		groups = nil
		for _, kind := range []dirichlet.Kind{dirichlet.Even, dirichlet.Odd} {
			labels := slices.DeleteFunc(slices.Clone(all), func(label uint32) bool { return m.kinds[label] != kind })
			groups = slices.AppendSeq(groups, slices.Chunk(labels, charactersAtOnce))
		}
	}
	clusters := (p.Count-1)/p.cluster + 1
	loop := parallel.Loop{Steps: clusters * len(groups), Bytes: p.Bytes}
	if loop.Steps >= manySteps {
		loop.Seconds = p.Nanos / 1e9
	}
	return parallel.Each(ctx, loop, func(step int) error {
		chis, k := []*Function{first}, step%clusters*p.cluster
		if m.label == 0 {
			chis = nil
			for _, label := range groups[step/clusters] {
				chis = append(chis, m.function(label))
			}
		}
		return m.alone(ctx, p.part(k, p.cluster), index+k, loop.Steps >= manySteps, chis...)
	})
}

// A trial is a calculation that is ready for the characters of its parity.
type trial struct {
	calculation
	sum  summer
	turn vecball.Vector // exp(iϑ), for Z
}

// newTrial takes so many more bits than the first estimate.
func (e evaluation) newTrial(q query, spare int, quiet bool) (t trial, err error) {
	t.calculation = calculation{q, e.sketch(q, spare).choose(), quiet}
	if err := t.check(); err != nil {
		return t, err
	}
	if t.sum = t.method.prepare(t.calculation); e.Z {
		t.turn = t.rotation(t.format)
	}
	return t, nil
}

// try is deliver for one character.
func (e evaluation) try(ctx context.Context, t trial, chi *Function, index int) (wide []int, missing int, err error) {
	l, err := t.jet(ctx, t.sum, chi)
	if e.Z && err == nil {
		var root bigball.Complex
		root, err = chi.Root(ctx, uint(t.rootBits))
		t.turn = t.turn.Mul(t.format.Big(root))
	}
	if err != nil {
		return nil, 0, err
	}
	rows := e.rows(t.query, []uint32{uint32(chi.chi.Label())}, func(int) int { return t.parity }, index)
	return e.deliver(t.calculation, rows, l, t.turn, func(prime uint64) vecball.Vector {
		return t.format.Roots(int(chi.chi.Order())).At([]int{int(chi.chi.Exponent(prime))})
	})
}

// alone evaluates some points for characters of one modulus and parity, in turn.
func (e evaluation) alone(ctx context.Context, p Progression, index int, quiet bool, chis ...*Function) error {
	t, err := e.newTrial(e.query(chis[0].chi.Modulus(), chis[0].chi.Parity(), p), 0, quiet)
	for i := 0; i < len(chis) && err == nil; i++ {
		err = e.settle(ctx, t, chis[i], index)
	}
	return err
}

// attempts bounds the designs that are tried for one value. Each only estimates its error.
const attempts = 6

// settle follows a trial with finer ones, or with single points, until no value is too wide.
func (e evaluation) settle(ctx context.Context, t trial, chi *Function, index int) error {
	p := t.Progression
	for attempt, spare := 1, 0; ; attempt++ {
		wide, missing, err := e.try(ctx, t, chi, index)
		if len(wide) == 0 || err != nil {
			return err
		}
		if p.Count > 1 && (len(wide) <= fewRows || attempt > 1) {
			return parallel.Each(ctx, parallel.Loop{Steps: len(wide), Bytes: t.bytes}, func(i int) error {
				return e.alone(ctx, p.part(wide[i], 1), index+wide[i], true, chi)
			})
		}
		if attempt == attempts {
			break
		}
		spare += moreBits(missing, t.format)
		if t, err = e.newTrial(t.query, spare, true); err != nil {
			return err
		}
	}
	if e.Log {
		return fmt.Errorf("%w for %s at s = %v, where its logarithm would have no derivative", ErrVanishes, chi.label(), p.First)
	}
	return fmt.Errorf("%w: %s at s = %v could not be enclosed to %d bits", ErrUnresolved, chi.label(), p.First, e.Bits)
}

// query returns what the request needs of the primitive characters of a conductor.
func (r Request) query(conductor uint64, parity int, p Progression) query {
	q := query{Progression: p, modulus: int(conductor), parity: parity, length: r.Order + r.More + 1}
	if !r.Log && r.eulerPrimes(conductor) == nil {
		q.from = r.Order
	}
	return q
}

// eulerPrimes returns the primes of the modulus that do not divide a conductor.
func (r Request) eulerPrimes(conductor uint64) (primes []uint64) {
	for _, f := range dirichlet.Factor(r.Modulus / conductor) {
		if conductor%f.Prime != 0 {
			primes = append(primes, f.Prime)
		}
	}
	return primes
}

// rows returns those of several primitive characters at one point, or of one at several.
// A real character has real values on the real axis.
func (e evaluation) rows(q query, labels []uint32, parity func(i int) int, index int) []Row {
	rows, conductor := make([]Row, 0, len(labels)*q.Count), uint64(q.modulus)
	first, end := q.onAxis()
	var vanishes [2][]bool
	for k := first; k < end && !e.Root; k++ {
		for a := range vanishes {
			vanishes[a] = append(vanishes[a], e.Order == 0 && (!e.Deflate || e.Modulus > 1) && isTrivialZero(q.At(k), conductor, a))
		}
	}
	induce := dirichlet.Inducer(conductor, e.Modulus)
	for i, label := range labels {
		row := Row{Label: uint32(induce(uint64(label)))}
		for k := range q.Count {
			onAxis := first <= k && k < end
			row.Point, row.Zero = int32(index+k), onAxis && !e.Root && vanishes[parity(i)][k-first]
			row.Real = onAxis && uint64(label)*uint64(label)%conductor <= 1
			rows = append(rows, row)
		}
	}
	return rows
}

// isTrivialZero reports whether s + a is one of 0, −2, −4, …, where L vanishes. But ζ(0) = −1/2.
func isTrivialZero(s Point, conductor uint64, parity int) bool {
	n, ok := s.integer()
	return ok && n <= 0 && (n+parity)%2 == 0 && (n < 0 || conductor > 1)
}

// ExactZero looks among some points for a whole number at which L is known to vanish, for the character
// with that label or, if it is 0, for one of the modulus. Those are the trivial zeros, and 0 for a missing Euler factor.
func ExactZero(modulus, label uint64, imprimitive bool, p Progression) (n int, ok bool) {
	r := Request{Modulus: modulus, Label: label, Imprimitive: imprimitive}
	var parities [2]bool
	atZero := false
	for _, f := range r.families() {
		labels := []uint32{uint32(f.label)}
		if f.label == 0 && f.count() <= fewRows { // any more have both parities, and come with the principal character if Euler factors are missing
			labels = f.members()
		} else if f.label == 0 {
			parities, atZero, labels = [2]bool{true, true}, true, nil
		}
		for _, label := range labels {
			chi := f.function(label).chi
			parities[chi.Parity()], atZero = true, atZero || isTrivialZero(Point{zero, zero}, f.conductor, chi.Parity())
			atZero = atZero || slices.ContainsFunc(r.eulerPrimes(f.conductor), func(prime uint64) bool { return chi.Exponent(prime) == 0 })
		}
	}
	box := p.box(0)
	for n := min(int(box.Re.Upper()), 0); n >= int(box.Re.Lower()) && box.Im.Sign() == 0; n-- {
		if (n == 0 && atZero || n < 0 && parities[-n%2]) && p.Holds(n) {
			return n, true
		}
	}
	return 0, false
}

// deliver turns the jet of L for primitive characters into what was asked for. turn is Z/L, and at gives χ at a prime.
// It returns the rows that were too wide, and about how many bits the widest lacks.
func (e evaluation) deliver(c calculation, rows []Row, l jet, turn vecball.Vector, at func(prime uint64) vecball.Vector) (wide []int, missing int, err error) {
	f := l[c.length-1].Format()
	for _, prime := range e.eulerPrimes(uint64(c.modulus)) {
		rate := c.phase.Int(int(prime)).Log().Neg()
		factor := growth(f.Exp(c.vector(c.phase).Mul(rate)).Mul(at(prime)).Neg(), f.Convert(rate), c.length)
		factor[0] = factor[0].Shift(1)
		l = l.mul(factor)
	}
	if e.Deflate && e.Modulus == 1 && (c.Count > 1 || !c.First.IsOne()) {
		l = l.add(c.poleJet(f, c.length).times(f.Int(-1)))
	}
	first, factorial := e.Order, f.One()
	if e.Log {
		l, first = l.derivative().div(l[:c.length-1]), first-1
	}
	for k := range first + e.More + 1 {
		if factorial = factorial.Ratio(max(k, 1), 1); k < first {
			continue
		}
		values, z := l[k], vecball.Vector{}
		for i := 0; k == 1 && i < len(rows); i++ {
			rows[i].Zero = false // only L itself vanishes
		}
		if k > 1 {
			values = values.Mul(factorial)
		}
		if e.Z {
			if z = values.Mul(turn); !z.Sub(z.Conj()).HoldsZeros() {
				return nil, 0, fmt.Errorf("%w: Z is not real for modulus %d near s = %v", ErrInconsistent, e.Modulus, c.First)
			}
		}
		if these := e.out.Put(rows, k-first, values, z); these != nil {
			wide, missing = append(wide, these...), max(missing, values.RadiusExponent()+int(e.Bits))
		}
	}
	slices.Sort(wide)
	return slices.Compact(wide), missing, nil
}
