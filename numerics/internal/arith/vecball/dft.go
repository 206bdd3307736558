package vecball

import (
	"context"
	"math/bits"
	"slices"

	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/parallel"
)

const (
	// longAxis is the length beyond which a convolution is cut into two passes, each on tiles that fit a cache.
	longAxis = 512

	tileElements = 1 << 12
)

// A DFT is the transform over a product of cyclic groups, in discs:
//
//	y[e] = Σ x[j]·exp(2πi Σ e[i]·j[i]/orders[i]).
//
// In both, the first index runs fastest. It does one transform at a time.
type DFT struct {
	f    *Format
	axes []*axis
}

// An axis is transformed by the definition, or by Bluestein's method: with c[j] = exp(πij²/n),
// y[e] = c[e]·Σ x[j]·c[j]·conj(c[e−j]). That sum is a cyclic convolution of length rows × columns.
type axis struct {
	f             *Format
	n, stride     int
	rows, columns int // both powers of two, or 0 for the definition
	roots         Vector
	chirp         Vector
	twiddles      [2]Vector // of the fast transform and of its inverse
	twists        Roots
	filter        Vector // the transform of conj(c), over its length
	work          Vector
}

// shapeOf returns the rows and columns for an axis, and the products for each of its elements.
func shapeOf(n int) (rows, columns int, products float64) {
	levels := bits.Len(uint(2*n - 2))
	products = float64(int(1)<<levels) / float64(n) * (1.2*float64(levels) + 2)
	switch {
	case float64(n) <= products:
		return 0, 0, float64(n) + 2
	case n <= longAxis:
		return 1 << levels, 1, products + 4
	}
	return 1 << (levels / 2), 1 << (levels - levels/2), products * 1.4
}

// EstimateDFT returns about how many products a transform and its tables take, and how many
// elements those tables and the scratch space have.
func EstimateDFT(orders []int) (products, tableProducts float64, elements int) {
	total, scratch := 1, 0
	for _, n := range orders {
		total *= n
	}
	for _, n := range orders {
		rows, columns, each := shapeOf(n)
		products, tableProducts = products+each*float64(total), tableProducts+(each/2+3)*float64(n)
		elements, scratch = elements+n+rows*columns, max(scratch, rows*columns*batchOf(rows*columns, total/n))
	}
	return products, tableProducts, elements + scratch
}

// batchOf returns how many of so many long convolutions go together.
func batchOf(length, count int) int { return min(max(1<<18/max(length, 1), 1), count) }

// NewDFT builds the tables. seconds, here and in Transform, is the estimate that the loops report.
func (f *Format) NewDFT(ctx context.Context, orders []int, seconds float64) (*DFT, error) {
	d, stride := &DFT{f: f}, 1
	_, total, _ := EstimateDFT(orders)
	for _, n := range orders {
		_, share, _ := EstimateDFT([]int{n})
		a, err := f.newAxis(ctx, n, seconds*share/total)
		if err != nil {
			return nil, err
		}
		a.stride, stride = stride, stride*n
		d.axes = append(d.axes, a)
	}
	return d, nil
}

// indices returns at(i) for i < n.
func indices(n int, at func(i int) int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = at(i)
	}
	return list
}

// reversed returns the lowest bits of i in reverse, for a length that is a power of two.
func reversed(i, length int) int {
	return int(bits.Reverse64(uint64(i)) >> 1 >> (64 - bits.Len(uint(length))))
}

func (f *Format) newAxis(ctx context.Context, n int, seconds float64) (*axis, error) {
	a := &axis{f: f, n: n}
	if a.rows, a.columns, _ = shapeOf(n); a.rows == 0 {
		a.roots = f.Roots(n).At(indices(n, func(k int) int { return k }))
		return a, nil
	}
	longest, length := max(a.rows, a.columns), a.rows*a.columns
	a.twiddles[0] = f.Roots(longest).At(indices(longest/2*Align, func(i int) int { return reversed(i/Align, longest/2) }))
	if a.twiddles[1] = a.twiddles[0].Conj(); a.columns > 1 {
		a.twists = f.Roots(length)
	}
	a.chirp, a.filter = f.Zeros(n), f.Zeros(length)
	roots, scale := f.Roots(2*n), f.Number(complex(1/float64(length), 0))
	err := parallel.Each(ctx, parallel.Loop{Steps: (n-1)/tileElements + 1, Seconds: seconds / 4}, func(step int) error {
		first := step * tileElements
		chirp := roots.At(indices(min(tileElements, n-first), func(i int) int { return (first + i) * (first + i) % (2 * n) }))
		a.chirp.Put(first, chirp)
		chirp = chirp.Conj().Mul(scale)
		a.filter.Put(first, chirp)
		a.filter.SetScatter(chirp, indices(chirp.n, func(i int) int { return (length - first - i) % length }))
		return nil
	})
	if err != nil {
		return nil, err
	}
	if a.columns == 1 {
		width := f.widthFor(length, 1)
		tile := a.filter.Gather(indices(length*width, func(i int) int { return i / width }))
		a.forward(&tile, width)
		a.filter = tile.Gather(indices(length, func(i int) int { return i * width }))
		return a, nil
	}
	if err := a.eachStrip(ctx, a.filter, seconds*3/8, func(_ int, tile Vector, places []int, _ *workspace) {
		tile.SetGather(a.filter, places)
		a.forward(&tile, tile.n/a.rows)
		a.filter.SetScatter(tile, places)
	}); err != nil {
		return nil, err
	}
	return a, a.eachBand(ctx, a.filter, seconds*3/8, func(first int, tile Vector) bool {
		a.filter.Put(first, tile)
		return false
	})
}

// forward transforms the columns of a tile, whose rows have that width. A column is a polynomial modulo
// x^rows − w², where w is the twiddle of its block. It is reduced modulo x^(rows/2) ∓ w, and so on.
// Row r ends as the value at exp(2πi·reversed(r)/rows).
func (a *axis) forward(tile *Vector, width int) { a.descend(tile, 0, tile.n, width, 0, 0) }

// backward undoes forward, but multiplies by the number of rows.
func (a *axis) backward(tile *Vector, width int) { a.descend(tile, 0, tile.n, width, 0, 1) }

func (a *axis) descend(tile *Vector, first, length, width, block, inverse int) {
	if inverse == 0 {
		butterflies(tile, first, length/2, &a.twiddles[inverse], block, false)
	}
	if length > 2*width {
		a.descend(tile, first, length/2, width, 2*block, inverse)
		a.descend(tile, first+length/2, length/2, width, 2*block+1, inverse)
	}
	if inverse == 1 {
		butterflies(tile, first, length/2, &a.twiddles[inverse], block, true)
	}
}

// butterflies turns two adjacent runs x and y into x ± w·y, or into x + y and (x − y)·w. Each twiddle comes Align times.
func butterflies(tile *Vector, first, half int, twiddles *Vector, block int, inverse bool) {
	if tile.f.InLanes() {
		both, w := tile.lanes[first/Align:][:2*half/Align], (*[1]kernel.BallVec)(twiddles.lanes[block:])
		if inverse {
			kernel.JoinBalls(both[:half/Align], both[half/Align:], w)
		} else {
			kernel.SplitBalls(both[:half/Align], both[half/Align:], w)
		}
		return
	}
	a, room := tile.f.arith(), tile.f.Zeros(1)
	defer tile.f.ariths.Put(a)
	w, spare := twiddles.floats.At(block*Align), room.floats.At(0)
	for i := first; i < first+half; i++ {
		x, y := tile.floats.At(i), tile.floats.At(i+half)
		if inverse {
			a.AddFloats(spare, x, y, true)
			a.AddFloats(x, x, y, false)
			a.MulFloats(y, spare, w)
		} else {
			a.MulFloats(spare, y, w)
			a.AddFloats(y, x, spare, true)
			a.AddFloats(x, x, spare, false)
		}
	}
}

// A workspace has a tile, a place for each of its elements, and spare room.
type workspace struct {
	tile, spare, chirp Vector
	places, others     []int
}

// eachTile runs steps that each need a tile of so many elements.
func (a *axis) eachTile(ctx context.Context, steps, elements int, seconds float64, do func(step int, tile Vector, places []int, w *workspace)) error {
	f := a.f
	return parallel.Each(ctx, parallel.Loop{Steps: steps, Bytes: 4 * int64(elements) * f.Bytes(), Seconds: seconds}, func(step int) error {
		w := f.workspaces.Get().(*workspace)
		defer f.workspaces.Put(w)
		w.places = slices.Grow(w.places[:0], elements)[:elements]
		do(step, f.Reuse(&w.tile, elements), w.places, w)
		return nil
	})
}

// widthFor returns how many columns of that height a tile takes, of so many.
func (f *Format) widthFor(height, count int) int {
	if !f.InLanes() {
		return min(Align, 1<<(bits.Len(uint(count))-1))
	}
	return min(max(tileElements/height/Align, 1), (count+Align-1)/Align) * Align
}

// eachStrip visits some columns at a time of the matrices in work, and says which matrix they are in.
func (a *axis) eachStrip(ctx context.Context, work Vector, seconds float64, do func(matrix int, tile Vector, places []int, w *workspace)) error {
	width := work.f.widthFor(a.rows, a.columns)
	strips, length := a.columns/width, a.rows*a.columns
	return a.eachTile(ctx, work.n/length*strips, a.rows*width, seconds, func(step int, tile Vector, places []int, w *workspace) {
		for r, first := 0, step/strips*length+step%strips*width; r < a.rows; r++ {
			for i := range width {
				places[r*width+i] = first + r*a.columns + i
			}
		}
		do(step/strips, tile, places, w)
	})
}

// eachBand finishes the transform of some rows at a time. Row r is a polynomial modulo x^columns − ρ^columns,
// where ρ = exp(2πi·reversed(r)/length), so it is cyclic in x/ρ. do gets the rows as the columns of a tile,
// and their first index in the matrix. If it returns true, they are transformed back and put in their places.
func (a *axis) eachBand(ctx context.Context, work Vector, seconds float64, do func(first int, tile Vector) bool) error {
	const run = 16 // ρ^c is a product of two entries from short tables, for c modulo this and for the rest
	f, width := work.f, work.f.widthFor(a.columns, a.rows)
	return a.eachTile(ctx, work.n/(width*a.columns), width*a.columns, seconds, func(step int, tile Vector, places []int, w *workspace) {
		powers := func(count, stride int) Vector {
			return a.twists.At(indices(count*width, func(i int) int { return i / width * stride * reversed((step*width+i%width)%a.rows, a.rows) }))
		}
		low, high, twists := powers(run, 1), powers(a.columns/run, run), f.Reuse(&w.spare, tile.n)
		for c := range a.columns {
			twists.Put(c*width, high.row(c/run, width))
			for i := range width {
				places[c*width+i] = (step*width+i)*a.columns + c
			}
		}
		for c := range a.columns / run {
			part := twists.row(c, run*width)
			part.SetMul(part, low)
		}
		tile.SetGather(work, places)
		tile.SetMul(tile, twists)
		if a.forward(&tile, width); do(step*width%a.rows*a.columns, tile) {
			a.backward(&tile, width)
			twists.conjugate()
			tile.SetMul(tile, twists)
			work.SetScatter(tile, places)
		}
	})
}

// row returns number j, where rows have that width.
func (x Vector) row(j, width int) Vector { return x.Slice(j*width, (j+1)*width) }

// Transform replaces x by its transform.
func (d *DFT) Transform(ctx context.Context, x Vector, seconds float64) error {
	total := 0.0
	for _, a := range d.axes {
		_, _, each := shapeOf(a.n)
		total += each
	}
	for _, a := range d.axes {
		_, _, each := shapeOf(a.n)
		transform := a.short
		if a.columns > 1 {
			transform = a.long
		}
		if err := transform(ctx, x, seconds*each/total); err != nil {
			return err
		}
	}
	return nil
}

// start returns the index of the first element of one of the lines along an axis.
func (a *axis) start(line int) int { return line/a.stride*a.stride*a.n + line%a.stride }

// short takes some lines at a time, as the columns of a tile. The last line also fills up the last tile.
func (a *axis) short(ctx context.Context, x Vector, seconds float64) error {
	lines, height := x.n/a.n, max(a.n, a.rows)
	width := x.f.widthFor(height, lines)
	return a.eachTile(ctx, (lines-1)/width+1, height*width, seconds, func(step int, tile Vector, places []int, w *workspace) {
		places = places[:a.n*width]
		for i := range width {
			for j, first := 0, a.start(min(step*width+i, lines-1)); j < a.n; j++ {
				places[j*width+i] = first + j*a.stride
			}
		}
		given := x.f.Reuse(&w.spare, len(places))
		given.SetGather(x, places)
		if a.rows == 0 {
			for e := range a.n {
				sum := tile.row(e, width)
				sum.Put(0, given.row(0, width))
				for j := 1; j < a.n; j++ {
					sum.SetMulAdd(given.row(j, width), a.roots.At(e*j%a.n), sum)
				}
			}
			x.SetScatter(tile, places)
			return
		}
		scale := func(from, by Vector) {
			for j := range by.n {
				tile.row(j, width).SetMul(from.row(j, width), by.At(j))
			}
		}
		scale(given, a.chirp)
		tile.Slice(a.n*width, tile.n).clear()
		a.forward(&tile, width)
		scale(tile, a.filter)
		a.backward(&tile, width)
		scale(tile, a.chirp)
		x.SetScatter(tile, places)
	})
}

// long takes a batch of lines at a time, each as a matrix.
func (a *axis) long(ctx context.Context, x Vector, seconds float64) error {
	f, lines, length := x.f, x.n/a.n, a.rows*a.columns
	batch := batchOf(length, lines)
	for first := 0; first < lines; first += batch {
		work := f.Reuse(&a.work, min(batch, lines-first)*length)
		share := seconds * float64(work.n/length) / float64(lines) / 3
		// inside returns where those of the places that are below n lie in x, and their chirp.
		inside := func(matrix int, places []int, w *workspace) ([]int, Vector) {
			count, _ := slices.BinarySearch(places, matrix*length+a.n)
			w.others = w.others[:0]
			for _, place := range places[:count] {
				w.others = append(w.others, place-matrix*length)
			}
			chirp, start := f.Reuse(&w.chirp, count), a.start(first+matrix)
			chirp.SetGather(a.chirp, w.others)
			for i, j := range w.others {
				w.others[i] = start + j*a.stride
			}
			return w.others, chirp
		}
		err := a.eachStrip(ctx, work, share, func(matrix int, tile Vector, places []int, w *workspace) {
			at, chirp := inside(matrix, places, w)
			given := f.Reuse(&w.spare, len(at))
			given.SetGather(x, at)
			given.SetMul(given, chirp)
			tile.clear()
			tile.Put(0, given)
			a.forward(&tile, tile.n/a.rows)
			work.SetScatter(tile, places)
		})
		if err == nil {
			err = a.eachBand(ctx, work, share, func(first int, tile Vector) bool {
				tile.SetMul(tile, a.filter.Slice(first, first+tile.n))
				return true
			})
		}
		if err == nil {
			err = a.eachStrip(ctx, work, share, func(matrix int, tile Vector, places []int, w *workspace) {
				tile.SetGather(work, places)
				a.backward(&tile, tile.n/a.rows)
				at, chirp := inside(matrix, places, w)
				chirp.SetMul(chirp, tile.Slice(0, len(at)))
				x.SetScatter(chirp, at)
			})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// clear sets every element of an aligned vector to 0.
func (x Vector) clear() {
	clear(x.lanes)
	x.floats.Clear()
}
