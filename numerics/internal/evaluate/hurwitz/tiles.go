package hurwitz

import (
	"github.com/grh/grh/numerics/internal/arith/dft"
	"github.com/grh/grh/numerics/internal/arith/kernel"
	"github.com/grh/grh/numerics/internal/family"
	"github.com/grh/grh/numerics/internal/sample"
)

// A tiling carries the columns that hold a row from the slabs to a block. A
// *tile* is some of them from every slab, and gives consecutive rows.
type tiling struct {
	family *family.Family
	wanted []bool // by column
	frugal bool

	tiles   []tile  // none if there is one slab, which then gives every row
	columns []int32 // by tile; the last is filled up with repeats
	places  []int32 // by row, in its tile
}

type tile struct{ first, end int } // rows

func newTiling(f *family.Family) *tiling {
	t := &tiling{family: f, wanted: make([]bool, f.Split.SlabLen), frugal: f.Bins > frugalBins}
	if f.Slabs == 1 {
		for _, slot := range f.Slots {
			t.wanted[slot] = true
		}
		return t
	}
	t.places = kernel.Make[int32](f.Rows)
	var next tile
	for row, slot := range f.Slots {
		slab, column := slot/int32(f.Split.SlabLen), slot%int32(f.Split.SlabLen)
		if n := len(t.columns); n == 0 || t.columns[n-1] != column {
			if n > 0 && n%dft.TileWidth == 0 {
				t.tiles, next = append(t.tiles, next), tile{first: row}
			}
			t.wanted[column], t.columns = true, append(t.columns, column)
		}
		t.places[row], next.end = slab*dft.TileWidth+int32((len(t.columns)-1)%dft.TileWidth), row+1
	}
	for len(t.columns)%dft.TileWidth != 0 {
		t.columns = append(t.columns, t.columns[0])
	}
	t.tiles = append(t.tiles, next)
	return t
}

// A store holds the tiles of one strip, while they wait for the last slab. As
// many as possible wait in the strip's own memory, just above where their rows will
// go. That spares memory, and the rows are then written to lines in the cache.
// If not all find room, the slabs are made again for another *round*.
type store struct {
	*tiling
	single bool
	spare  []kernel.Vec

	strip []float64
	later []kernel.Vec // the strips after it, which are still free

	first   int            // tile of this round
	waiting [][]kernel.Vec // by tile, from that one on
}

func (t *tiling) newStore(block *sample.Block, scratch *sample.Scratch) *store {
	room := spareLen(t.family.Shape, len(t.tiles)*t.family.Slabs*dft.TileWidth, block.Single, t.frugal)
	return &store{tiling: t, single: block.Single, spare: scratch.Vecs(room)}
}

// frugalBins is where memory counts for more than a second round in the last strip of each block.
const frugalBins = 1 << 21

// spareLen is the room, beside the block, for tiles of that total length.
func spareLen(shape family.Shape, tiles int, single, frugal bool) int {
	if tiles == 0 {
		return 0
	}
	inStrip := shape.Rows
	if single {
		inStrip /= 2
	}
	rest := max(tiles-inStrip, 0)
	if frugal {
		rest = rest * 3 / 8 // the second round also has what the rows leave of the strip
	}
	return rest + 4*shape.Slabs*dft.TileWidth
}

// rowLen is the number of doubles that a row takes in a strip.
func (s *store) rowLen() int {
	if s.single {
		return sample.Strip / 2
	}
	return sample.Strip
}

// begin turns to a strip of the block. Those after it and below end must be free.
func (s *store) begin(block *sample.Block, strip, end int) {
	length := s.family.Rows * s.rowLen()
	s.strip, s.later = block.Values[strip*length:][:length], kernel.Vecs(block.Values[(strip+1)*length:end*length])
	s.first, s.waiting = 0, s.waiting[:0]
	s.nextRound()
}

// nextRound finds room for the next tiles, and reports whether there are any.
func (s *store) nextRound() bool {
	s.first, s.waiting = s.first+len(s.waiting), s.waiting[:0]
	size, free := s.family.Slabs*dft.TileWidth, 0
	own, spare, later := kernel.Vecs(s.strip), s.spare, s.later
	for _, tile := range s.tiles[s.first:] {
		// This tile and those before it write nothing from rowsEnd on.
		rowsEnd := (tile.end*s.rowLen() + sample.Strip - 1) / sample.Strip
		at := max(free, rowsEnd)
		switch fits := at+size <= len(own); {
		case fits && (at <= rowsEnd+size || max(len(spare), len(later)) < size):
			s.waiting, free = append(s.waiting, own[at:]), at+size
		case len(spare) >= size:
			s.waiting, spare = append(s.waiting, spare), spare[size:]
		case len(later) >= size:
			s.waiting, later = append(s.waiting, later), later[size:]
		default:
			return true
		}
	}
	return len(s.waiting) > 0
}

// add takes a slab that has been transformed.
func (s *store) add(index int, slab []kernel.Vec) {
	if s.tiles == nil {
		s.write(0, slab, s.family.Slots)
	}
	kernel.GatherToTiles(s.waiting, index*dft.TileWidth, slab, s.columns[s.first*dft.TileWidth:], dft.TileWidth)
}

// finish follows the last slab.
func (s *store) finish(scratch []kernel.Vec) {
	for i, room := range s.waiting {
		tile := s.tiles[s.first+i]
		s.family.Split.Across(room, scratch)
		s.write(tile.first, room, s.places[tile.first:tile.end])
	}
}

// write multiplies by ε the sums of the rows from first on.
func (s *store) write(first int, sums []kernel.Vec, places []int32) {
	if dst, roots := s.strip[first*s.rowLen():], s.family.Roots[first:]; s.single {
		kernel.GatherMulSingle(kernel.Singles(dst), sums, places, roots)
	} else {
		kernel.GatherMul(kernel.Vecs(dst), 1, sums, places, roots, nil)
	}
}
