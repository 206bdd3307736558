package job

import (
	"context"
	"fmt"
	"math/big"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/evaluate"
	"github.com/grh/grh/numerics/internal/locate"
	"github.com/grh/grh/numerics/internal/pool"
	"github.com/grh/grh/numerics/internal/refine"
	"github.com/grh/grh/numerics/internal/sample"
	"github.com/grh/grh/numerics/internal/theorem"
	"github.com/grh/grh/numerics/internal/upsample"
)

// A pass samples a family and counts its sign changes, stretch by stretch. A
// job is one pass, and each retake is another.
type pass struct {
	*evaluate.Sampler
	request *Request
	options upsample.Options
	around  func(cell int64) (first, end int64) // the stretch that holds a cell
	skips   func(cell int64) bool               // if not nil, whether the zeros of that stretch are of no use

	counts   pool.Pool[[]theorem.Count]
	refiners pool.Pool[*refine.Refiner]
}

// A piece is what a pass found on a stretch, or on the part of one in a block.
type piece struct {
	theorem.Stretch
	whole bool           // it reaches the end of its stretch
	zeros []locate.Found // by row, if the task locates them

	asideRoots []setAsideRoots // by row, for a request by index
}

// extend joins the next part of the same stretch.
func (p *piece) extend(next *piece) error {
	if err := p.Extend(&next.Stretch); err != nil {
		return err
	}
	for row := range p.zeros {
		p.zeros[row].Add(next.zeros[row])
	}
	for row := range p.asideRoots {
		p.asideRoots[row].add(next.asideRoots[row])
	}
	p.whole = next.whole
	return nil
}

// stretch returns nil for a nil piece.
func (p *piece) stretch() *theorem.Stretch {
	if p == nil {
		return nil
	}
	return &p.Stretch
}

// scan finds the sign changes in the cells that a block completes.
func (p *pass) scan(ctx context.Context, previous, current *sample.Block) ([]*piece, error) {
	f, options, finder := p.Family, p.options, p.newFinder()
	options.Oracle = func(row int, t *big.Rat) (ball.Real, error) {
		z, _, err := finder.Functions.Of(row).Z(ctx, t)
		return z, err
	}
	scanner := upsample.NewScanner(options, previous, current)
	pieces, spans, err := p.divide(scanner, previous == nil, current)
	if err != nil {
		return nil, err
	}
	together := upsample.CountRows
	if options.Locate {
		together = 1 // the finder takes one row after another
	}
	for first := 0; first < f.Rows; first += together {
		if first%256 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		for i, span := range spans {
			row, counts := first, pieces[i].Counts[first:min(first+together, f.Rows)]
			if scanner.Locate = options.Locate && p.request.wants(f.Labels[row]) && (p.skips == nil || !p.skips(span.First)); !scanner.Locate {
				row, err = scanner.Count(span, upsample.Rows{First: first, Evens: f.Evens, Counts: counts})
			} else if counts[0], err = scanner.Scan(span, row, f.Parity(row)); err == nil && len(scanner.Roots) > 0 {
				err = finder.Add(ctx, row, p.setAside(pieces[i], row, scanner.Roots), &pieces[i].zeros[row])
			}
			if err != nil {
				return nil, fmt.Errorf("character %d.%d: %w", f.Modulus, f.Labels[row], err)
			}
		}
	}
	return pieces, p.finish(ctx, finder)
}

func (p *pass) newFinder() *locate.Finder {
	refiner := p.refiners.Get()
	if refiner == nil {
		refiner = p.request.newRefiner()
	}
	return &locate.Finder{Goal: p.request.goal, Options: &p.options, Functions: &evaluate.Functions{Source: p.Source, Family: p.Family}, Refiner: refiner}
}

// finish completes the work of a finder, and takes back its refiner.
func (p *pass) finish(ctx context.Context, finder *locate.Finder) error {
	err := finder.Finish(ctx)
	if err == nil {
		p.refiners.Put(finder.Refiner)
	}
	return err
}

// divide cuts the cells that a block completes at the ends of stretches.
func (p *pass) divide(scanner *upsample.Scanner, isFirst bool, block *sample.Block) (pieces []*piece, spans []*upsample.Span, err error) {
	first, end := block.First-upsample.Margin, block.Last()+1-upsample.Margin
	if isFirst {
		first = block.First + upsample.Margin
	}
	for first < end {
		_, top := p.around(first)
		span, err := scanner.Span(first, min(top, end))
		if err != nil {
			return nil, nil, err
		}
		next := &piece{Stretch: scanner.Stretch(span), whole: top <= end}
		if next.Counts = p.counts.Get(); next.Counts == nil { // the scan sets every row
			next.Counts = kernel.Make[theorem.Count](p.Family.Rows)
		}
		if p.options.Locate {
			next.zeros = make([]locate.Found, p.Family.Rows)
		}
		if p.request.byIndex() {
			next.asideRoots = make([]setAsideRoots, p.Family.Rows)
		}
		pieces, spans, first = append(pieces, next), append(spans, span), span.End
	}
	return pieces, spans, nil
}

// collect runs a whole pass, and returns its stretches.
func (p *pass) collect(ctx context.Context) (found []*piece, err error) {
	err = p.Each(ctx, func(previous, current *sample.Block) error {
		pieces, err := p.scan(ctx, previous, current)
		for _, next := range pieces {
			if len(found) == 0 || found[len(found)-1].whole {
				found = append(found, next)
			} else if err := found[len(found)-1].extend(next); err != nil {
				return err
			}
		}
		return err
	})
	return found, err
}
