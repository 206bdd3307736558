package nufft

import (
	"math"
	"slices"

	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/arith/wide"
)

const (
	// Batch is the most terms that [Grid.Add] takes at once.
	Batch = 64

	// Spare is the number of spare vectors that it needs.
	Spare = Batch * maxWidth / vecFloats
)

// A Grid collects the terms of one sum, and after [Grid.Transform] holds its results.
type Grid struct {
	plan *Plan

	// points[i] is point i+1−Width/2, so a term in cell c reaches those from c on.
	points []kernel.Vec

	// The terms of one cell are summed in chains. Those after the first few in a
	// row go through a subtotal, so that a crowded cell costs few roundings.
	subtotal   []kernel.Vec
	cell, run  int       // of the last chain, and how many in a row it has had
	additions  []float64 // to the points, by cell
	longest    int       // chain
	longestRun int
}

// directChains is that few.
const directChains = 2

// GridLen returns the number of vectors that a grid needs.
func (d Design) GridLen() int { return d.Length + 2*d.Width + d.Length/vecFloats + 1 }

// NewGrid returns an empty grid in memory of [Design.GridLen] vectors.
func (p *Plan) NewGrid(memory []kernel.Vec) *Grid {
	clear(memory)
	subtotal, points, rest := memory[:p.Width], memory[p.Width:][:p.Length+p.Width], memory[p.Length+2*p.Width:]
	return &Grid{plan: p, points: points, subtotal: subtotal, additions: kernel.Floats(rest)[:p.Length]}
}

// Add spreads the terms b_n = terms[n] with x_n = step·(Hi+Lo) of waves[n], where
// |Lo| ≤ u·|Hi|. It is quickest if x_n rises slowly. It panics unless step·Length
// is a double and 0 ≤ x_n·Length < 2^31.
func (g *Grid) Add(terms, spare []kernel.Vec, waves []kernel.Wave, step float64) {
	var (
		p       = g.plan
		cells   [Batch]int
		offsets [Batch]float64
	)
	scale, inexact := wide.Product(step, float64(p.Length))
	for n, w := range waves {
		place, rest := wide.Product(scale, w.Hi)
		if !(place >= 0 && place < 0x1p31) || inexact != 0 {
			panic("nufft: a term has no place on the grid")
		}
		cells[n] = int(place)
		offsets[n] = place - float64(cells[n]) - 0.5 + math.FMA(scale, w.Lo, rest)
	}
	for h := range p.vectors() {
		kernel.Horner(spare[h*Batch:], p.weights[h], offsets[:len(waves)])
	}
	for first, end := 0, 0; first < len(waves); first = end {
		for end < len(waves) && cells[end] == cells[first] {
			end++
		}
		target := g.nextChain(cells[first], end-first)
		for h := range p.vectors() {
			points, rows := kernel.Floats(target[h*vecFloats:]), min(p.Width-h*vecFloats, vecFloats)
			kernel.MatMulAdd(points, vecFloats, kernel.Floats(spare[h*Batch+first:]), 1, vecFloats, terms[first:end], rows)
		}
	}
}

// nextChain counts a chain, and returns where to add it.
func (g *Grid) nextChain(cell, length int) []kernel.Vec {
	if cell >= g.plan.Length {
		cell %= g.plan.Length
	}
	if cell != g.cell {
		g.endRun()
	}
	g.cell, g.run = cell, g.run+1
	g.longest, g.longestRun = max(g.longest, length), max(g.longestRun, g.run)
	if g.run > directChains {
		return g.subtotal
	}
	g.additions[cell]++
	return g.points[cell:]
}

func (g *Grid) endRun() {
	if g.run > directChains {
		for i := range g.subtotal {
			kernel.SumInto(&g.points[g.cell+i], g.subtotal[i:i+1])
		}
		clear(g.subtotal)
		g.additions[g.cell]++
	}
	g.run = 0
}

// Transform turns the terms into the results. It returns a bound on the error
// of each, as [Grid.Read] gives it, against Σ|b_n|. That leaves out underflow.
func (g *Grid) Transform() (relErr float64) {
	p, below := g.plan, g.plan.Width/2-1
	g.endRun()
	// What falls off one end comes in at the other.
	for i := range below {
		kernel.SumInto(&g.points[p.Length+i], g.points[i:i+1])
	}
	for i := below; i < p.Width; i++ {
		kernel.SumInto(&g.points[i], g.points[p.Length+i:][:1])
	}
	g.points = g.points[below:][:p.Length]
	p.dft.Transform(g.points, nil)
	return p.relativeError(g.longest + g.longestRun + p.Width*int(slices.Max(g.additions)) + 1)
}

// A Selection names consecutive results.
type Selection struct {
	at    []int32
	gains []complex128
}

// Select names the results from k = first on. It panics if one is outside the band.
func (p *Plan) Select(s *Selection, first, count int) {
	s.at, s.gains = s.at[:0], s.gains[:0]
	out := p.dft.Out()[0]
	for k := first; k < first+count; k++ {
		frequency := -k // the DFT has the other sign
		if k > 0 {
			frequency += p.Length
		}
		s.at, s.gains = append(s.at, out[frequency]), append(s.gains, complex(p.gains[max(k, -k)], 0))
	}
}

// Read puts the selected results into dst, a step apart.
func (g *Grid) Read(dst []kernel.Vec, step int, s *Selection) {
	kernel.GatherMul(dst, step, g.points, s.at, s.gains, nil)
}
