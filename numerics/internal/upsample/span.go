package upsample

import (
	"math"
	"math/big"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/sample"
	"github.com/grh/grh/numerics/internal/theorem"
)

// An Endpoint is an ordinate where counting starts or stops. It need not lie on the grid.
type Endpoint struct {
	T    *big.Rat
	Cell int64 // the one that holds T, or that starts there

	// The place of T in its cell, from −1 to 1: the nearest double, and the
	// doubles on each side, which equal it if it is exact.
	z, below, above float64
}

// NewEndpoint places an ordinate t ≥ 0 on a grid.
func NewEndpoint(grid sample.Grid, t *big.Rat) Endpoint {
	cells := new(big.Rat).Quo(t, new(big.Rat).SetFloat64(grid.Step))
	m := Endpoint{T: t, Cell: new(big.Int).Quo(cells.Num(), cells.Denom()).Int64()}
	place := cells.Sub(cells.Add(cells, cells), big.NewRat(2*m.Cell+1, 1))
	m.z, _ = place.Float64()
	m.below, m.above = m.z, m.z
	switch place.Cmp(new(big.Rat).SetFloat64(m.z)) {
	case -1:
		m.below = math.Nextafter(m.z, -2)
	case 1:
		m.above = math.Nextafter(m.z, 2)
	}
	return m
}

// Ordinate returns the t at place z of a cell.
func Ordinate(grid sample.Grid, cell int64, z float64) *big.Rat {
	t := new(big.Rat).SetFloat64(z)
	t.Add(t, big.NewRat(2*cell+1, 1))
	return t.Mul(t, new(big.Rat).SetFloat64(grid.Step/2))
}

// A Span is a run of cells, ready to be scanned for any character.
type Span struct {
	First, End int64 // cells; multiples of sample.Strip

	side      // at the start
	endpoints []Endpoint
	radii     *[2]radii
	parts     []*Span

	endpointFilter *endpointFilter // of a part that has just one endpoint
}

// A side says where a place lies against the endpoints. Above both, neither field is set.
type side struct{ early, counting bool }

// passed returns the side above the next endpoint.
func (s side) passed() side { return side{counting: s.early} }

// addChanges adds changes to those before the range, or in it.
func (s side) addChanges(c *theorem.Count, changes int32) {
	if s.counting {
		c.Counted += changes
	} else if s.early {
		c.Before += changes
	}
}

func (o *Options) newSpan(first, end int64, radii *[2]radii) *Span {
	span := &Span{First: first, End: end, side: side{o.From.Cell >= first, o.From.Cell < first && o.Upto.Cell >= first}, radii: radii}
	for _, endpoint := range []Endpoint{o.From, o.Upto} {
		if first <= endpoint.Cell && endpoint.Cell < end {
			span.endpoints = append(span.endpoints, endpoint)
		}
	}
	return span
}

// cut divides a span into the strips that hold an endpoint, and parts with none. Each of those
// is whole runs of the greatest length, or one shorter run.
func (o *Options) cut(span *Span) (parts []*Span) {
	first := span.First
	upto := func(end int64) {
		if first < end {
			parts, first = append(parts, o.newSpan(first, end, span.radii)), end
		}
	}
	inRuns := func(end int64) {
		upto(end - (end-first)%laneRunCells)
		upto(end)
	}
	for _, endpoint := range span.endpoints {
		if strip := endpoint.Cell - endpoint.Cell%sample.Strip; strip >= first {
			inRuns(strip)
			upto(strip + sample.Strip)
			if part := parts[len(parts)-1]; len(part.endpoints) == 1 {
				part.endpointFilter = o.Filter.newEndpointFilter(endpoint, span.radii)
			}
		}
	}
	inRuns(span.End)
	return parts
}

// A Place is a point of a cell.
type Place struct {
	Cell int64
	Z    float64
}

// Before orders places whose Z is below 1.
func (p Place) Before(q Place) bool { return p.Cell < q.Cell || (p.Cell == q.Cell && p.Z < q.Z) }

// A Root says that Y changes sign between two places.
type Root struct {
	Lo, Hi Place

	// Derivative holds dY/dz at every point between them. It is unknown unless the root was narrowed.
	Derivative ball.Real
}
