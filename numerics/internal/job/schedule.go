package job

import (
	"cmp"
	"fmt"
	"math/big"

	"github.com/grh/grh/numerics/internal/dirichlet"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/heuristic"
	"github.com/grh/grh/numerics/internal/sample"
	"github.com/grh/grh/numerics/internal/turing"
	"github.com/grh/grh/numerics/internal/upsample"
)

// poleStep is fine enough to interpolate ζ beside its pole.
const poleStep = 1.0 / 16

// longList is a number of zeros beside which a few too many cost less than to refine the last few apart.
const longList = 1000

// Single precision halves the blocks, and leaves a few more close zeros to
// retakes. That pays where blocks exceed the cache, and while retakes are cheap.
const (
	singleRows      = 1024
	singleConductor = 1e10 // modulus × height
)

// farSums is the height from which plain sums take a wider grid. An error in an
// ordinate counts there only as a share of the height.
const farSums = 1e8

// A Schedule holds every decision about a request that needs no large table.
// None of them affects what is proved.
type Schedule struct {
	Request
	begin *big.Rat // From, or the height resumed from

	shape     family.Shape
	options   upsample.Options
	stretches heuristic.Stretches
	layout    heuristic.Layout

	bottom *Schedule // for a numbered job that starts far up

	refiningNanos float64 // see priceRefining; set once there is a job
}

// NewSchedule decides how to serve a request, quickly.
func NewSchedule(r Request) (*Schedule, error) {
	s := &Schedule{Request: r, begin: r.From}
	if r.Resume != nil {
		s.begin = r.Resume.Height
	}
	if s.idle() {
		return s, nil
	}
	if err := s.chooseShape(); err != nil {
		return nil, err
	}
	s.chooseGrid()
	s.goal = r.newGoal()
	if r.byIndex() {
		s.likely[0], s.likely[1] = heuristic.Within(r.Modulus, r.FirstIndex, r.LastIndex)
		if r.refines() && r.LastIndex-r.FirstIndex >= longList {
			s.likely[1] = heuristic.Ordinate(r.Modulus, float64(r.LastIndex)+heuristic.Stray)
		}
	}

	from, use := s.options.From.Cell, heuristic.Counting
	switch {
	case !r.numbered():
	case float(s.begin) >= 2*bottomHeight(r.Modulus): // below that, counting up from 0 is cheaper
		var err error
		if s.bottom, err = s.scheduleBottom(); err != nil {
			return nil, err
		}
		use = heuristic.Indexing
	case r.Task == Zeros:
		from, use = 0, heuristic.Listing
	default:
		from = 0
	}
	s.stretches = heuristic.Cut(s.options.Grid, s.shape.Rows, max(from, 0), s.options.Upto.Cell, use)
	return s, s.chooseLayout()
}

// idle reports whether there is nothing to prove.
func (s *Schedule) idle() bool { return s.Characters == 0 || s.begin.Cmp(s.Height) == 0 }

func (s *Schedule) chooseLayout() (err error) {
	s.layout, err = heuristic.Spec{
		Shape: s.shape, Grid: s.options.Grid, First: s.stretches.Start - upsample.Margin, End: s.stretches.End + upsample.Margin,
		Algorithm: cmp.Or(s.Algorithm, heuristic.Auto), Memory: s.Memory,
		Length: s.refinedLength(), CellBytes: s.cellBytes(),
	}.Choose()
	if err != nil {
		return Refusal(fmt.Sprintf("modulus %d: %v", s.Modulus, err))
	}
	return nil
}

func (s *Schedule) chooseShape() error {
	if s.Label == 0 {
		s.shape = family.WholeShape(s.Modulus)
		return nil
	}
	chi, err := dirichlet.NewCharacter(s.Modulus, s.Label)
	if err != nil {
		return err
	}
	s.shape = family.PairShape(chi)
	if s.Algorithm == heuristic.Hurwitz {
		rows := s.shape.Rows
		s.shape = family.WholeShape(s.Modulus)
		s.shape.Rows = rows
	}
	return nil
}

func (s *Schedule) chooseGrid() {
	tolerance := upsample.Coarse
	switch {
	case s.Task == Sums && !s.Derivative && !s.Spacings && s.Digits == 0 && float(s.begin) >= farSums:
		tolerance = upsample.Medium
	case s.locates():
		tolerance = upsample.Fine
	case s.shape.Rows >= singleRows && float64(s.Modulus)*float(s.Height) <= singleConductor:
		tolerance = upsample.Single
	}
	filter, grid := tolerance.Design(s.Modulus, max(float(s.Height), turing.Floor(s.Modulus)))
	if s.Modulus == 1 && float(s.Height) <= 2*bottomHeight(1) {
		grid.Step = poleStep // cheaper, on so short a range, than to evaluate the first stretch twice
	}
	grid.Balanced = s.Derivative || s.Spacings // which needs the digits at low heights too
	s.options = upsample.Options{
		Filter: filter, Grid: grid, Locate: s.locates(),
		From: endpoint(grid, s.begin), Upto: endpoint(grid, s.Height),
	}
}

// endpoint puts height 0 below every cell: the scan starts there anyway.
func endpoint(grid sample.Grid, t *big.Rat) upsample.Endpoint {
	if t.Sign() == 0 {
		return upsample.Endpoint{T: t, Cell: -1}
	}
	return upsample.NewEndpoint(grid, t)
}
