package job

import (
	"context"
	"fmt"
	"math/big"
	"sync/atomic"

	"github.com/grh/grh/numerics/internal/arith/ball"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/evaluate"
	"github.com/grh/grh/numerics/internal/locate"
	"github.com/grh/grh/numerics/internal/parallel"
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

	scanBytes int64 // for each worker that helps a scan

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

// A scan is cut into at most scanSteps of whole rows, each with at least stepSamples.
const (
	scanSteps   = 64
	stepSamples = 1 << 19
)

// scan finds the sign changes in the cells that a block completes.
func (p *pass) scan(ctx context.Context, previous, current *sample.Block) ([]*piece, error) {
	first := p.newRowScanner(ctx, previous, current)
	if first.err != nil {
		return nil, first.err
	}
	pieces, rows := p.newPieces(first), p.Family.Rows
	least := stepSamples / current.Len
	if p.options.Locate {
		least /= 16 // a zero costs far more than its samples
	}
	each := max(least, rows/scanSteps) + 1
	if !p.options.Locate || rows <= 2 {
		each = (each + upsample.CountRows - 1) / upsample.CountRows * upsample.CountRows
	}
	var taken atomic.Bool
	return pieces, p.findInSteps(ctx, (rows-1)/each+1, func() func(int, *locate.Finder) error {
		s := first
		if taken.Swap(true) {
			s = p.newRowScanner(ctx, previous, current)
		}
		return func(step int, finder *locate.Finder) error {
			if s.err != nil {
				return s.err
			}
			return s.scan(ctx, step*each, min((step+1)*each, rows), pieces, finder)
		}
	})
}

// findInSteps runs a loop over ascending rows, with a finder for each step, and finishes those.
func (p *pass) findInSteps(ctx context.Context, steps int, start func() func(step int, finder *locate.Finder) error) error {
	finders := make([]*locate.Finder, steps)
	err := parallel.For(ctx, parallel.Loop{Steps: steps, Bytes: p.scanBytes}, func() func(int) error {
		do := start()
		return func(step int) error {
			finder := p.newFinder()
			err := do(step, finder)
			// Fewer roots wait for those of the other steps, to share their work.
			if err == nil && finder.Waiting() >= locate.WaitingRoots/steps {
				err = finder.Finish(ctx)
			}
			if finders[step] = finder; err == nil {
				p.refiners.Put(finder.Refiner)
			}
			return err
		}
	})
	if err != nil {
		return err
	}
	rest := p.newFinder()
	for _, finder := range finders {
		rest.Adopt(finder)
	}
	return p.finish(ctx, rest)
}

// A rowScanner is one worker's view of a scan.
type rowScanner struct {
	pass    *pass
	scanner *upsample.Scanner
	spans   []*upsample.Span // the cells that the block completes, cut at the ends of stretches
	err     error
}

func (p *pass) newRowScanner(ctx context.Context, previous, current *sample.Block) *rowScanner {
	options, functions := p.options, &evaluate.Functions{Source: p.Source, Family: p.Family}
	options.Oracle = func(row int, t *big.Rat) (ball.Real, error) {
		z, _, err := functions.Of(row).Z(ctx, t)
		return z, err
	}
	s := &rowScanner{pass: p, scanner: upsample.NewScanner(options, previous, current)}
	first, end := current.First-upsample.Margin, current.Last()+1-upsample.Margin
	if previous == nil {
		first = current.First + upsample.Margin
	}
	for first < end {
		_, top := p.around(first)
		var span *upsample.Span
		if span, s.err = s.scanner.Span(first, min(top, end)); s.err != nil {
			break
		}
		s.spans, first = append(s.spans, span), span.End
	}
	return s
}

// scan fills in the rows from first to end of a piece for each span.
func (s *rowScanner) scan(ctx context.Context, first, end int, pieces []*piece, finder *locate.Finder) (err error) {
	p, f, scanner, together := s.pass, s.pass.Family, s.scanner, upsample.CountRows
	if p.options.Locate {
		together = 1 // the finder takes one row after another
	}
	for ; first < end; first += together {
		if first%256 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		for i, span := range s.spans {
			row, counts := first, pieces[i].Counts[first:min(first+together, end)]
			if scanner.Locate = p.options.Locate && p.request.wants(f.Labels[row]) && (p.skips == nil || !p.skips(span.First)); !scanner.Locate {
				row, err = scanner.Count(span, upsample.Rows{First: first, Evens: f.Evens, Counts: counts})
			} else if counts[0], err = scanner.Scan(span, row, f.Parity(row)); err == nil && len(scanner.Roots) > 0 {
				err = finder.Add(ctx, row, p.setAside(pieces[i], row, scanner.Roots), &pieces[i].zeros[row])
			}
			if err != nil {
				return fmt.Errorf("character %d.%d: %w", f.Modulus, f.Labels[row], err)
			}
		}
	}
	return nil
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

// newPieces returns one for each span, with room for every row.
func (p *pass) newPieces(s *rowScanner) (pieces []*piece) {
	for _, span := range s.spans {
		_, top := p.around(span.First)
		next := &piece{Stretch: s.scanner.Stretch(span), whole: top == span.End}
		if next.Counts = p.counts.Get(); next.Counts == nil { // the scan sets every row
			next.Counts = kernel.Make[theorem.Count](p.Family.Rows)
		}
		if p.options.Locate {
			next.zeros = make([]locate.Found, p.Family.Rows)
		}
		if p.request.byIndex() {
			next.asideRoots = make([]setAsideRoots, p.Family.Rows)
		}
		pieces = append(pieces, next)
	}
	return pieces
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
