package lfunction

import (
	"context"
	"math/bits"
	"slices"
	"sync"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/vecball"
	"github.com/grh/grh/numerics/internal/dirichlet"
	"github.com/grh/grh/numerics/internal/parallel"
)

// powers gives the terms χ(n)·n^−s about the centre of each side, and log n, for the units n up to a limit.
// Its tables hold those up to small, and then the primes. Every other n is a product of two of them.
type powers struct {
	calculation
	chi          twist
	limit, small int
	divisors     []int // the primes of the modulus
	sieving      []int // the primes up to √limit

	isPrime []uint64 // a bit for each n
	before  []int32  // the number of primes before each word of it

	terms [sides]vecball.Vector // empty if not asked for
	logs  vecball.Vector        // likewise
	whole [sides]int            // s, where dividing by n that often is cheaper than a product
}

// A chunk is some units, in ascending order, with their places in the tables.
type chunk struct {
	ns, first, second []int
	room              *room
}

// room is the scratch space of one step. Its terms and logarithms last until the next chunk.
type room struct {
	terms, logs, spare vecball.Vector
	factors            []uint32
	indices            []int
}

var rooms = sync.Pool{New: func() any { return new(room) }}

// newPowers prepares for the sides given. A nil chi stands for the principal character.
func (c calculation) newPowers(ctx context.Context, chi *Function, limit int, withLogs bool, wanted ...int) (*powers, error) {
	p := &powers{calculation: c, chi: chi.twist(c.format, limit), limit: limit, small: smallLimit(limit)}
	for _, f := range dirichlet.Factor(uint64(c.modulus)) {
		p.divisors = append(p.divisors, int(f.Prime))
	}
	primes, err := p.findPrimes(ctx)
	if err != nil {
		return nil, err
	}
	size, rates := p.small+1+len(primes), map[int]vecball.Vector{}
	for _, side := range wanted {
		s := c.side(side).centre()
		if p.whole[side] = divisions(s, c.format); p.whole[side] == 0 {
			rates[side], p.terms[side] = c.phase.Rat(s.Sigma, s.T).Neg(), c.format.Zeros(size)
			p.terms[side].Put(1, c.format.One())
		}
	}
	if withLogs {
		p.logs = c.format.Zeros(size)
	}
	if len(rates) == 0 && !withLogs {
		return p, nil
	}
	var cuts []int
	for i := 0; i < len(primes); i += min(max(i/2, 4), chunkLength(c.format)) {
		cuts = append(cuts, i)
	}
	cuts = append(cuts, len(primes))
	if c.format.InLanes() && len(primes) <= chunkLength(c.format) {
		cuts = []int{0, len(primes)}
	}
	err = parallel.Each(ctx, c.loop(len(cuts)-1, c.prices().primes(limit, len(rates))), func(step int) error {
		ps, first := primes[cuts[step]:cuts[step+1]], p.small+1+cuts[step]
		if len(ps) == 0 {
			return nil
		}
		f, phase := c.tapered(c.format, ps[0]), c.tapered(c.phase, ps[0])
		logs := phase.LogInts(ps)
		if withLogs {
			p.logs.Put(first, c.format.Convert(logs))
		}
		for side, rate := range rates {
			p.terms[side].Put(first, c.format.Convert(p.chi.times(f.Exp(logs.Mul(phase.Convert(rate))), ps)))
		}
		return nil
	})
	for known := 1; known < p.small && err == nil; known *= 2 {
		err = p.each(ctx, known, min(2*known, p.small), known, 0, func(_ int, part chunk) {
			for side := range rates {
				p.terms[side].SetScatter(c.format.Convert(p.termsOf(side, part)), part.ns)
			}
			if withLogs {
				p.logs.SetScatter(p.logsOf(part, c.format), part.ns)
			}
		})
	}
	return p, err
}

// findPrimes sieves, and returns the primes that are units.
func (p *powers) findPrimes(ctx context.Context) (primes []int, err error) {
	for n := 2; n*n <= p.limit; n++ {
		i := 0
		for i < len(p.sieving) && p.sieving[i]*p.sieving[i] <= n && n%p.sieving[i] != 0 {
			i++
		}
		if i == len(p.sieving) || p.sieving[i]*p.sieving[i] > n {
			p.sieving = append(p.sieving, n)
		}
	}
	const words = 1 << 12 // in a step
	p.isPrime = make([]uint64, p.limit/64+1)
	lists := make([][]int, (len(p.isPrime)-1)/words+1)
	err = parallel.Each(ctx, p.loop(len(lists), 0), func(step int) error {
		first := 64 * words * step
		excluded := make([]bool, min(64*words, p.limit+1-first))
		for _, prime := range p.sieving {
			for n := max(prime*prime, (first+prime-1)/prime*prime) - first; n < len(excluded); n += prime {
				excluded[n] = true
			}
		}
		for i, out := range excluded {
			if n := first + i; !out && n > 1 && p.modulus%n != 0 {
				p.isPrime[n/64] |= 1 << (n % 64)
				lists[step] = append(lists[step], n)
			}
		}
		return nil
	})
	p.before = make([]int32, len(p.isPrime)+1)
	for i, word := range p.isPrime {
		p.before[i+1] = p.before[i] + int32(bits.OnesCount64(word))
	}
	primes = make([]int, 0, p.before[len(p.isPrime)])
	for _, list := range lists {
		primes = append(primes, list...)
	}
	return primes, err
}

// place returns that of n in the tables, which are filled up to known.
func (p *powers) place(n, known int) int {
	word, bit := p.isPrime[n/64], uint64(1)<<(n%64)
	switch {
	case n <= known:
		return n
	case word&bit == 0:
		panic("lfunction: a factor is neither small nor prime")
	}
	return p.small + 1 + int(p.before[n/64]) + bits.OnesCount64(word&(bit-1))
}

// split factors the units with lo < n ≤ hi, for hi ≤ 2·known or hi² ≤ known³. The first factor takes
// primes in ascending order while it stays within known. That leaves a prime, or no more than known.
func (p *powers) split(lo, hi, known int, r *room) (all chunk) {
	r.factors, r.indices = slices.Grow(r.factors[:0], hi-lo), slices.Grow(r.indices[:0], 3*(hi-lo))
	factors := r.factors[:hi-lo]
	for i := range factors {
		factors[i] = 1
	}
	for _, prime := range p.divisors {
		for i := prime - 1 - lo%prime; i < len(factors); i += prime {
			factors[i] = 0
		}
	}
	for _, prime := range p.sieving {
		if prime*prime > hi {
			break
		}
		most := uint32(known / prime)
		for power := prime; power <= hi; power *= prime {
			for i := power - 1 - int(uint32(lo)%uint32(power)); i < len(factors); i += power {
				if factors[i] <= most {
					factors[i] *= uint32(prime)
				}
			}
		}
	}
	count, n := 0, len(factors)
	all = chunk{r.indices[:n], r.indices[n : 2*n], r.indices[2*n : 3*n], r}
	for i, factor := range factors {
		if n := lo + 1 + i; factor != 0 {
			all.ns[count], all.first[count], all.second[count] = n, int(factor), p.place(int(uint32(n)/factor), known)
			count++
		}
	}
	return all.slice(0, count)
}

func (part chunk) slice(from, to int) chunk {
	return chunk{part.ns[from:to], part.first[from:to], part.second[from:to], part.room}
}

// steps returns how many steps cover lo < n ≤ hi.
func (p *powers) steps(lo, hi int) int {
	return (hi - lo + stepLength(p.format) - 1) / stepLength(p.format)
}

// chunks visits the units of one of them.
func (p *powers) chunks(lo, hi, known, step int, visit func(step int, part chunk)) {
	r := rooms.Get().(*room)
	defer rooms.Put(r)
	lo += step * stepLength(p.format)
	all := p.split(lo, min(lo+stepLength(p.format), hi), known, r)
	for i := 0; i < len(all.ns); i += chunkLength(p.format) {
		visit(step, all.slice(i, min(i+chunkLength(p.format), len(all.ns))))
	}
}

// each visits the units with lo < n ≤ hi. The chunks of one step come in order, on one goroutine.
func (p *powers) each(ctx context.Context, lo, hi, known int, nanos float64, visit func(step int, part chunk)) error {
	return parallel.Each(ctx, p.loop(p.steps(lo, hi), nanos), func(step int) error {
		p.chunks(lo, hi, known, step, visit)
		return nil
	})
}

// factors returns the two entries of a table for each unit.
func (part chunk) factors(table vecball.Vector, place *vecball.Vector) (first, second vecball.Vector) {
	first, second = table.Format().Reuse(place, len(part.ns)), table.Format().Reuse(&part.room.spare, len(part.ns))
	first.SetGather(table, part.first)
	second.SetGather(table, part.second)
	return first, second
}

// termsOf returns the terms of a chunk. Those that are tiny come in a shorter format.
func (p *powers) termsOf(side int, part chunk) vecball.Vector {
	f := p.tapered(p.format, part.ns[0])
	if p.whole[side] > 0 {
		terms := f.Convert(p.chi.at(part.ns))
		for range p.whole[side] {
			terms.SetRatio(terms, 1, part.ns...)
		}
		return terms
	}
	terms, second := part.factors(p.terms[side], &part.room.terms)
	terms = f.Convert(terms)
	terms.SetMul(terms, f.Convert(second))
	return terms
}

// logsOf returns the logarithms of a chunk, or an unknown ball if they were not asked for.
func (p *powers) logsOf(part chunk, f *vecball.Format) vecball.Vector {
	if p.logs.Len() == 0 {
		return f.Disc(ball.Unknown())
	}
	logs, second := part.factors(p.logs, &part.room.logs)
	logs.SetAdd(logs, second)
	return f.Convert(logs)
}
