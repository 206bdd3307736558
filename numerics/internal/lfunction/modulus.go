package lfunction

import (
	"context"
	"fmt"
	"slices"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/bigball"
	"github.com/grh/grh/numerics/internal/arith/vecball"
	"github.com/grh/grh/numerics/internal/dirichlet"
	"github.com/grh/grh/numerics/internal/parallel"
)

// A wholeModulus is the evaluation of one family.
type wholeModulus struct {
	evaluation
	family
	labels []uint32
	kinds  []dirichlet.Kind

	// These are built when they are first needed.
	source, target []int32 // by residue, the place in a transform of its weight, and of its character's sum
	transform
}

// A transform sums weights for all characters at once, in one format.
type transform struct {
	format *vecball.Format
	dft    *vecball.DFT
	nanos  float64
	gauss  vecball.Vector // Σ χ(n)·exp(2πin/q), or empty
}

// axesOf splits the cyclic factors of a group into those of prime-power order. It also says which factor each comes from.
func axesOf(group *dirichlet.Group) (orders, sources []int) {
	for i, order := range group.Orders() {
		for _, f := range dirichlet.Factor(uint64(order)) {
			orders, sources = append(orders, int(f.Value())), append(sources, i)
		}
	}
	return orders, sources
}

// prepare builds the tables. Where an order m has the coprime factors m_i, exp(2πi·e·x/m) is the product
// of the exp(2πi·e·c_i·x/m_i), with c_i·m/m_i ≡ 1 modulo m_i.
func (m *wholeModulus) prepare(ctx context.Context, f *vecball.Format, withGauss, quiet bool) (err error) {
	group, pace := dirichlet.NewGroup(m.conductor), 1e-9
	orders, sources := axesOf(group)
	if quiet {
		pace = 0
	}
	if m.source == nil {
		if err := parallel.Each(ctx, parallel.Loop{Steps: 2, Bytes: 12 * int64(m.conductor)}, func(step int) error {
			*[]*[]int32{&m.source, &m.target}[step] = places(group, orders, sources, step == 1)
			return nil
		}); err != nil {
			return err
		}
	}
	each, tables, _ := transformCost(orders, f)
	if m.format != f {
		m.transform = transform{format: f, nanos: each}
		if m.dft, err = f.NewDFT(ctx, orders, tables*pace); err != nil {
			return err
		}
	}
	if !withGauss || m.gauss.Len() > 0 {
		return nil
	}
	m.gauss = f.Zeros(group.Order())
	roots := f.Roots(int(m.conductor))
	if err := parallel.Each(ctx, parallel.Loop{Steps: (len(m.source)-1)/rowsAtOnce + 1, Bytes: stepBytes(f)}, func(step int) error {
		units := slices.DeleteFunc(run(step*rowsAtOnce, 1, min(rowsAtOnce, len(m.source)-step*rowsAtOnce)), func(n int) bool { return m.source[n] < 0 })
		m.gauss.SetScatter(roots.At(units), lookUp(m.source, units))
		return nil
	}); err != nil {
		return err
	}
	return m.dft.Transform(ctx, m.gauss, each*pace)
}

func places(group *dirichlet.Group, orders, sources []int, ofSums bool) []int32 {
	axes, stride := make([][]int32, len(group.Orders())), 1
	for i, order := range group.Orders() {
		axes[i] = make([]int32, order)
	}
	for j, order := range orders {
		axis, step := axes[sources[j]], 1
		if ofSums {
			step = int(dirichlet.Inverse(uint64(len(axis)/order), uint64(order)))
		}
		for x, index := 0, 0; x < len(axis); x++ {
			axis[x] += int32(index * stride)
			if index += step; index >= order {
				index -= order
			}
		}
		stride *= order
	}
	return group.Positions(axes)
}

func lookUp[T int | uint32, U int32 | dirichlet.Kind](table []U, keys []T) []int {
	values := make([]int, len(keys))
	for i, key := range keys {
		values[i] = int(table[key])
	}
	return values
}

// A block is some characters of a transform.
type block struct {
	labels           []uint32
	places, parities []int
	w                vecball.Vector // the root numbers, or empty
}

// eachBlock visits all characters, and returns the labels of those that visit finds too wide.
func (m *wholeModulus) eachBlock(ctx context.Context, seconds float64, visit func(b block) (wide []int, err error)) ([]uint32, error) {
	f := m.format
	scales := f.Real(bigball.Int(int64(m.conductor), f.Prec()).Sqrt().Inv()).Clone(2) // 1/(i^a·√q)
	scales.Put(1, scales.At(0).Scale(-1i))
	missed := make([][]uint32, (len(m.labels)-1)/rowsAtOnce+1)
	err := parallel.Each(ctx, parallel.Loop{Steps: len(missed), Bytes: stepBytes(f), Seconds: seconds}, func(step int) error {
		b := block{labels: m.labels[step*rowsAtOnce : min((step+1)*rowsAtOnce, len(m.labels))]}
		b.places, b.parities = lookUp(m.target, b.labels), lookUp(m.kinds, b.labels)
		for i := range b.parities {
			b.parities[i] -= int(dirichlet.Even)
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
	q, labels := query{Progression: only(Point{zero, zero}), modulus: int(m.conductor)}, m.labels
	if m.label == 0 {
		if err := m.prepare(ctx, transformFormat(m.conductor, int(m.Bits)), true, false); err != nil {
			return err
		}
		labels, err = m.eachBlock(ctx, rowNanos(m.Request)*float64(len(labels))/1e9, func(b block) ([]int, error) {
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
		bound, err := c.method.(weigher).weigh(ctx, c, func(side, k int, ns []int, weights vecball.Vector) {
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

	atPrime, lacking := map[uint64]twist{}, make([]int, len(m.labels)/rowsAtOnce+1)
	for _, prime := range m.eulerPrimes(m.conductor) { // χ_label(p) = χ_p(label)
		atPrime[prime] = m.function(uint32(prime%m.conductor)).twist(f, c.modulus)
	}
	missed, err = m.eachBlock(ctx, c.loop(0, rowNanos(m.Request)*float64(len(m.labels))).Seconds, func(b block) ([]int, error) {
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
		position, _ := slices.BinarySearch(m.labels, b.labels[0])
		lacking[position/rowsAtOnce] = missing
		return wide, err
	})
	return missed, slices.Max(lacking), err
}

// spread adds the weights w of one parity a to their residue classes, as (w(n) + (−1)^a·w(−n))/2.
// That leaves the sum of a character of that parity alone, and adds 0 to any other.
func (m *wholeModulus) spread(sum *vecball.Vector, parity int, ns []int, weights vecball.Vector) {
	f, q := m.format, int(m.conductor)
	if sum.Len() == 0 {
		*sum = f.Zeros(dirichlet.Phi(m.conductor))
	}
	for first := 0; first < len(ns); {
		count, _ := slices.BinarySearch(ns[first:], ns[first]+q) // so no class comes twice
		part := weights.Gather(run(first, 1, count))
		for _, sign := range [...]int{1, -1} {
			places := make([]int, count)
			for i, n := range ns[first : first+count] {
				places[i] = int(m.source[(q+sign*(n%q))%q])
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
