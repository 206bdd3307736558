package lfunction

import (
	"context"
	"fmt"
	"slices"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/arith/vecball"
	"github.com/grh/grh/numerics/internal/dirichlet"
	"github.com/grh/grh/numerics/internal/parallel"
)

// A wholeModulus is the evaluation of one family.
type wholeModulus struct {
	evaluation
	family
	kinds []dirichlet.Kind // by label, if there are several

	// These are built when they are first needed.
	axes   []axis
	places []int32 // of each residue in the input of a transform
	transform
}

func (e evaluation) newFamily(f family) *wholeModulus {
	m := &wholeModulus{evaluation: e, family: f}
	if f.label == 0 {
		m.kinds = dirichlet.NewGroup(f.conductor).Kinds()
	}
	return m
}

// A transform sums weights for all characters at once, in one format.
type transform struct {
	format *vecball.Format
	dft    *vecball.DFT
	nanos  float64
	gauss  vecball.Vector // Σ χ(n)·exp(2πin/q), or empty
}

// An axis is a cyclic factor of prime-power order m_j, within a component of order m and generator g. The unit g^x has
// the index x mod m_j there. The character with the label g^e has the index e_j, where e = Σ e_j·m/m_j.
// Then exp(2πi·e·x/m) is the product of the exp(2πi·e_j·x/m_j).
type axis struct {
	order       int
	unit, label uint64 // the factors that raise the index by 1
}

// axesOf puts the longest first, where its elements are adjacent.
func axesOf(modulus uint64) (axes []axis) {
	for _, c := range dirichlet.NewGroup(modulus).Components() {
		for _, f := range dirichlet.Factor(c.Order) {
			rest := c.Order / f.Value()
			label := dirichlet.Power(c.Generator, rest, modulus)
			axes = append(axes, axis{int(f.Value()), dirichlet.Power(label, dirichlet.Inverse(rest, f.Value()), modulus), label})
		}
	}
	slices.SortStableFunc(axes, func(a, b axis) int { return b.order - a.order })
	return axes
}

func ordersOf(axes []axis) (orders []int) {
	for _, a := range axes {
		orders = append(orders, a.order)
	}
	return orders
}

// walk returns the units or the labels at the places of one step.
func (m *wholeModulus) walk(step int, factor func(axis) uint64) []int {
	first := step * rowsAtOnce
	list, n, by := make([]int, min(rowsAtOnce, m.order()-first)), uint64(0), factor(m.axes[0])
	for i, left := 0, 0; i < len(list); i, left = i+1, left-1 {
		if n = n * by % m.conductor; left == 0 {
			index := first + i
			n, left = 1, m.axes[0].order-index%m.axes[0].order
			for _, a := range m.axes {
				n, index = n*dirichlet.Power(factor(a), uint64(index%a.order), m.conductor)%m.conductor, index/a.order
			}
		}
		list[i] = int(n)
	}
	return list
}

// order returns φ(q), and steps how many cover that.
func (m *wholeModulus) order() int {
	order := 1
	for _, a := range m.axes {
		order *= a.order
	}
	return order
}

func (m *wholeModulus) steps() int { return (m.order()-1)/rowsAtOnce + 1 }

// prepare builds the tables that are not there yet.
func (m *wholeModulus) prepare(ctx context.Context, f *vecball.Format, withGauss, quiet bool) (err error) {
	pace := 1e-9
	if quiet {
		pace = 0
	}
	var roots vecball.Roots
	fresh := m.axes == nil && !m.Root
	if m.axes = axesOf(m.conductor); fresh {
		m.places = kernel.Make[int32](int(m.conductor))
	}
	each, tables, _ := transformCost(ordersOf(m.axes), f)
	if m.format != f {
		m.transform = transform{format: f, nanos: each}
		if m.dft, err = f.NewDFT(ctx, ordersOf(m.axes), tables*pace); err != nil {
			return err
		}
	}
	if withGauss = withGauss && m.gauss.Len() == 0; withGauss {
		m.gauss, roots = f.Zeros(m.order()), f.Roots(int(m.conductor))
	} else if !fresh {
		return nil
	}
	err = parallel.Each(ctx, parallel.Loop{Steps: m.steps(), Bytes: stepBytes(f), Seconds: residueNanos * float64(m.conductor) * pace}, func(step int) error {
		units := m.walk(step, func(a axis) uint64 { return a.unit })
		for i := 0; fresh && i < len(units); i++ {
			m.places[units[i]] = int32(step*rowsAtOnce + i)
		}
		if withGauss {
			m.gauss.Put(step*rowsAtOnce, roots.At(units))
		}
		return nil
	})
	if err != nil || !withGauss {
		return err
	}
	return m.dft.Transform(ctx, m.gauss, each*pace)
}

// A block is some characters of a transform.
type block struct {
	step             int
	labels           []uint32
	places, parities []int
	w                vecball.Vector // the root numbers, or empty
}

// eachBlock visits all characters, and returns the labels of those that visit finds too wide.
func (m *wholeModulus) eachBlock(ctx context.Context, seconds float64, visit func(b block) (wide []int, err error)) ([]uint32, error) {
	f := m.format
	scales := f.Real(bigball.Int(int64(m.conductor), f.Prec()).Sqrt().Inv()).Clone(2) // 1/(i^a·√q)
	scales.Put(1, scales.At(0).Scale(-1i))
	missed := make([][]uint32, m.steps())
	err := parallel.Each(ctx, parallel.Loop{Steps: len(missed), Bytes: stepBytes(f), Seconds: seconds}, func(step int) error {
		labels := m.walk(step, func(a axis) uint64 { return a.label })
		b := block{step: step, labels: make([]uint32, 0, len(labels)), places: make([]int, 0, len(labels)), parities: labels[:0]}
		for i, label := range labels {
			if kind := m.kinds[label]; kind != dirichlet.Imprimitive {
				b.labels, b.places, b.parities = append(b.labels, uint32(label)), append(b.places, step*rowsAtOnce+i), append(b.parities, int(kind-dirichlet.Even))
			}
		}
		if len(b.labels) == 0 {
			return nil
		}
		if m.gauss.Len() > 0 {
			b.w = m.gauss.Gather(b.places)
			b.w.SetMul(b.w, scales.Gather(b.parities))
			if !b.w.MulAdd(b.w.Conj(), f.Int(-1)).HoldsZeros() {
				return fmt.Errorf("%w: a Gauss sum modulo %d has the wrong modulus", ErrInconsistent, m.conductor)
			}
		}
		wide, err := visit(b)
		for _, i := range wide {
			missed[step] = append(missed[step], b.labels[i])
		}
		return err
	})
	return slices.Concat(missed...), err
}

// rootNumbers takes those of a whole modulus from its Gauss sums, and any that are too wide from θ.
func (m *wholeModulus) rootNumbers(ctx context.Context) (err error) {
	q, labels := query{Progression: only(Point{zero, zero}), modulus: int(m.conductor)}, []uint32{uint32(m.label)}
	if m.label == 0 {
		if err := m.prepare(ctx, transformFormat(m.conductor, int(m.Bits)), true, false); err != nil {
			return err
		}
		labels, err = m.eachBlock(ctx, rowNanos(m.Request)*float64(m.count())/1e9, func(b block) ([]int, error) {
			return m.out.Put(m.rows(q, b.labels, nil, 0), 0, b.w, vecball.Vector{}), nil
		})
	}
	for i := 0; i < len(labels) && err == nil; i++ {
		var w vecball.Vector
		w, err = m.function(labels[i]).rootNumber(ctx, int(m.Bits)+tightBits)
		if err == nil && m.out.Put(m.rows(q, labels[i:i+1], nil, 0), 0, w, vecball.Vector{}) != nil {
			err = fmt.Errorf("%w: the root number of %d.%d", ErrUnresolved, m.conductor, labels[i])
		}
	}
	return err
}

// together takes each point alone, and all characters at once.
func (m *wholeModulus) together(ctx context.Context, p part, index int) error {
	for k := range p.Count {
		s := p.part(k, 1)
		missed, missing, err := m.atOnce(ctx, s, index+k, 0)
		if len(missed) > fewRows && err == nil && !m.Log {
			missed, _, err = m.atOnce(ctx, s, index+k, moreBits(missing, m.format))
		}
		if err == nil {
			err = parallel.Each(ctx, parallel.Loop{Steps: len(missed), Bytes: p.Bytes}, func(i int) error {
				return m.alone(ctx, s, index+k, true, m.function(missed[i]))
			})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// atOnce returns the characters whose values came out too wide, and about how many bits they lack.
func (m *wholeModulus) atOnce(ctx context.Context, s Progression, index, spare int) (missed []uint32, missing int, err error) {
	var cs [2]calculation
	bits := 0
	for parity := range cs {
		q := m.query(m.conductor, parity, s)
		cs[parity] = calculation{q, m.sketch(q, spare).forWeights().choose(), spare > 0}
		if err := cs[parity].check(); err != nil {
			return nil, 0, err
		}
		bits = max(bits, cs[parity].transformBits)
	}
	c, f := cs[0], transformFormat(m.conductor, bits)
	if err := m.prepare(ctx, f, m.Z || c.twoSided || cs[1].twoSided, c.quiet); err != nil {
		return nil, 0, err
	}
	sums, rest, turns := [sides]jet{make(jet, c.length), make(jet, c.length)}, polynomial(c.length, f.Zeros(1)), f.Zeros(2)
	for parity, c := range cs {
		bound, err := c.method.weigh(ctx, c, func(side, k int, ns []int, weights vecball.Vector) {
			m.spread(&sums[side][k], parity, ns, f.Convert(weights))
		})
		if err != nil {
			return nil, 0, err
		}
		if rest = rest.add(bound.in(f)); m.Z {
			turns.Put(parity, c.rotation(f))
		}
	}
	for _, sum := range slices.Concat(sums[:]...) {
		if sum.Len() > 0 && err == nil {
			err = m.dft.Transform(ctx, sum, c.loop(0, m.nanos).Seconds)
		}
	}
	if err != nil {
		return nil, 0, err
	}

	atPrime, lacking := map[uint64]twist{}, make([]int, m.steps())
	for _, prime := range m.eulerPrimes(m.conductor) { // χ_label(p) = χ_p(label)
		atPrime[prime] = m.function(uint32(prime%m.conductor)).twist(f, c.modulus)
	}
	missed, err = m.eachBlock(ctx, c.loop(0, rowNanos(m.Request)*float64(m.count())).Seconds, func(b block) ([]int, error) {
		l := slices.Clone(rest)
		for k := c.from; k < c.length; k++ {
			if sum := sums[direct][k]; sum.Len() > 0 {
				l[k] = l[k].Add(sum.Gather(b.places))
			}
			if sum := sums[dual][k]; sum.Len() > 0 {
				l[k] = sum.Gather(b.places).Conj().Mul(b.w).MulAdd(f.Int(1-k%2*2), l[k])
			}
		}
		var turn vecball.Vector
		if m.Z {
			turn = principalRoots(b.w).Mul(turns.Gather(b.parities))
		}
		wide, missing, err := m.deliver(c, m.rows(c.query, b.labels, func(i int) int { return b.parities[i] }, index), l, turn,
			func(prime uint64) vecball.Vector {
				labels := make([]int, len(b.labels))
				for i, label := range b.labels {
					labels[i] = int(label)
				}
				return atPrime[prime].at(labels)
			})
		lacking[b.step] = missing
		return wide, err
	})
	return missed, slices.Max(lacking), err
}

// spread adds the weights w of one parity a to their residue classes, as (w(n) + (−1)^a·w(−n))/2.
// That leaves the sum of a character of that parity alone, and adds 0 to any other.
func (m *wholeModulus) spread(sum *vecball.Vector, parity int, ns []int, weights vecball.Vector) {
	f, q := m.format, int(m.conductor)
	if sum.Len() == 0 {
		*sum = f.Zeros(m.order())
	}
	for first := 0; first < len(ns); {
		count, _ := slices.BinarySearch(ns[first:], ns[first]+q) // so no class comes twice
		part := weights.Gather(run(first, 1, count))
		for _, sign := range [...]int{1, -1} {
			places := make([]int, count)
			for i, n := range ns[first : first+count] {
				places[i] = int(m.places[(q+sign*(n%q))%q])
			}
			sum.SetScatter(part.MulAdd(f.Number(complex(float64(max(sign, 1-2*parity))/2, 0)), sum.Gather(places)), places)
		}
		first += count
	}
}

// principalRoots returns the ε with a positive real part for each W. It is unknown where that sign is not certain.
func principalRoots(w vecball.Vector) vecball.Vector {
	f, roots := w.Format(), eitherRoot(w)
	factors, choices := f.Count(-1, 1, 3), make([]int, w.Len())
	factors.Put(1, f.Disc(ball.Unknown()))
	for i := range choices {
		choices[i] = roots.Ball(i).Re.Sign() + 1
	}
	return roots.Mul(factors.Gather(choices))
}
