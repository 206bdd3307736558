package kernel

import "unsafe"

// spans reports whether v holds n ≥ 1 elements a step apart.
func spans(v []Vec, step, n int) bool { return uint(step|(n-1)) < 1<<31 && (n-1)*step < len(v) }

// SumDiff sets sum[i*dstStep] and diff[i*dstStep] to a[i*srcStep] ± b[i*srcStep]
// for i < n, with n ≥ 1.
func SumDiff(sum, diff []Vec, dstStep int, a, b []Vec, srcStep, n int) {
	require(spans(sum, dstStep, n) && spans(diff, dstStep, n), "kernel: SumDiff output is too short")
	require(spans(a, srcStep, n) && spans(b, srcStep, n), "kernel: SumDiff input is too short")
	for i := 0; i < n; i += batch {
		sumDiff(sum[i*dstStep:], diff[i*dstStep:], dstStep, a[i*srcStep:], b[i*srcStep:], srcStep, min(batch, n-i))
	}
}

func sumDiffPortable(sum, diff []Vec, dstStep int, a, b []Vec, srcStep, n int) {
	for i := range n {
		x, y, s, d := &a[i*srcStep], &b[i*srcStep], &sum[i*dstStep], &diff[i*dstStep]
		for l := range Lanes {
			p, q := x.at(l), y.at(l)
			s.set(l, p+q)
			d.set(l, p-q)
		}
	}
}

// Move sets dst[i*dstStep] = src[i*srcStep] for i < n, with n ≥ 1.
func Move(dst []Vec, dstStep int, src []Vec, srcStep, n int) {
	require(spans(dst, dstStep, n) && spans(src, srcStep, n), "kernel: Move does not fit")
	for i := 0; i < n; i += batch {
		move(dst[i*dstStep:], dstStep, src[i*srcStep:], srcStep, min(batch, n-i))
	}
}

func movePortable(dst []Vec, dstStep int, src []Vec, srcStep, n int) {
	for i := range n {
		dst[i*dstStep] = src[i*srcStep]
	}
}

// GatherToTiles sets tiles[k][offset+j] = src[at[k·width+j]] for j < width, which must be from 1 to 4,096.
// It writes past the caches if every tile starts on a cache line, which spares reading the old contents.
func GatherToTiles(tiles [][]Vec, offset int, src []Vec, at []int32, width int) {
	require(uint(width-1) < batch && uint(offset) < 1<<31 && len(at)/width >= len(tiles), "kernel: no such GatherToTiles")
	stream := true
	for _, tile := range tiles {
		require(offset+width <= len(tile), "kernel: GatherToTiles output is too short")
		stream = stream && uintptr(unsafe.Pointer(&tile[0]))%lineBytes == 0
	}
	for k := 0; k < len(tiles); k += batch / width {
		ok := gatherToTiles(tiles[k:min(k+batch/width, len(tiles))], offset, src, at[k*width:], width, stream)
		require(ok, "kernel: GatherToTiles index is out of range")
	}
}

func gatherToTilesPortable(tiles [][]Vec, offset int, src []Vec, at []int32, width int, _ bool) bool {
	for k, tile := range tiles {
		for j, from := range at[k*width:][:width] {
			if uint(from) >= uint(len(src)) {
				return false
			}
			tile[offset+j] = src[from]
		}
	}
	return true
}

// Rotate multiplies x[i] by w[i/repeat]. x has len(w)·repeat elements.
func Rotate(x []Vec, w []complex128, repeat int) {
	require(repeat > 0 && repeat < 1<<31 && len(x) == len(w)*repeat, "kernel: Rotate does not fit")
	together := max(batch/repeat, 1)
	for g := 0; g < len(w); g += together {
		for c := 0; c < repeat; c += batch {
			rotate(x[g*repeat+c:], w[g:min(g+together, len(w))], min(batch, repeat-c))
		}
	}
}

func rotatePortable(x []Vec, w []complex128, repeat int) {
	for g, z := range w {
		for i := g * repeat; i < (g+1)*repeat; i++ {
			for l := range Lanes {
				x[i].set(l, Product(x[i].at(l), z))
			}
		}
	}
}

// SumInto adds each element of x to total, in order.
func SumInto(total *Vec, x []Vec) {
	require(total != nil && len(x) > 0 && len(x) <= batch, "kernel: SumInto does not fit")
	sumInto(total, x)
}

func sumIntoPortable(total *Vec, x []Vec) {
	for i := range x {
		for l := range Lanes {
			total.set(l, total.at(l)+x[i].at(l))
		}
	}
}

// AddToEach adds v to each element of x.
func AddToEach(x []Vec, v *Vec) {
	require(v != nil && len(x) > 0 && len(x) <= batch, "kernel: AddToEach does not fit")
	addToEach(x, v)
}

func addToEachPortable(x []Vec, v *Vec) {
	for i := range x {
		sumIntoPortable(&x[i], []Vec{*v})
	}
}
