package fixed

import (
	"math/big"
	"math/bits"
	"slices"
	"unsafe"
)

// Integers here are slices of words in two's complement, lowest word first.

// signMask is all ones for a negative top word, and 0 otherwise.
func signMask(top uint64) uint64 { return uint64(int64(top) >> 63) }

// addWords sets z to x+y, or to x−y if negate is all ones.
func addWords(z, x, y []uint64, negate uint64) {
	x, y = x[:len(z)], y[:len(z)]
	carry, i := negate&1, 0
	for ; i+4 <= len(z); i += 4 { // the carry stays in its flag through these
		z, x, y := (*[4]uint64)(z[i:]), (*[4]uint64)(x[i:]), (*[4]uint64)(y[i:])
		y0, y1, y2, y3 := y[0]^negate, y[1]^negate, y[2]^negate, y[3]^negate
		z[0], carry = bits.Add64(x[0], y0, carry)
		z[1], carry = bits.Add64(x[1], y1, carry)
		z[2], carry = bits.Add64(x[2], y2, carry)
		z[3], carry = bits.Add64(x[3], y3, carry)
	}
	for ; i < len(z); i++ {
		z[i], carry = bits.Add64(x[i], y[i]^negate, carry)
	}
}

// addParts is addWords for the real and the imaginary parts of two centres.
func addParts(z, x, y []uint64, negate uint64) {
	var c uint64
	switch len(z) {
	case 4:
		z, x, y := (*[4]uint64)(z), (*[4]uint64)(x), (*[4]uint64)(y)
		y0, y1, y2, y3 := y[0]^negate, y[1]^negate, y[2]^negate, y[3]^negate
		z[0], c = bits.Add64(x[0], y0, negate&1)
		z[1], _ = bits.Add64(x[1], y1, c)
		z[2], c = bits.Add64(x[2], y2, negate&1)
		z[3], _ = bits.Add64(x[3], y3, c)
	case 6:
		z, x, y := (*[6]uint64)(z), (*[6]uint64)(x), (*[6]uint64)(y)
		y0, y1, y2, y3, y4, y5 := y[0]^negate, y[1]^negate, y[2]^negate, y[3]^negate, y[4]^negate, y[5]^negate
		z[0], c = bits.Add64(x[0], y0, negate&1)
		z[1], c = bits.Add64(x[1], y1, c)
		z[2], _ = bits.Add64(x[2], y2, c)
		z[3], c = bits.Add64(x[3], y3, negate&1)
		z[4], c = bits.Add64(x[4], y4, c)
		z[5], _ = bits.Add64(x[5], y5, c)
	default:
		n := len(z) / 2
		addWords(z[:n], x, y, negate)
		addWords(z[n:], x[n:], y[n:], negate)
	}
}

func negateWords(z, x []uint64) {
	var borrow uint64
	for i := range z {
		z[i], borrow = bits.Sub64(0, x[i], borrow)
	}
}

// bitsAt returns the 64 bits of x from that position up. Bits below 0 are 0.
func bitsAt(x []uint64, position int) uint64 {
	word, shift := position>>6, uint(position&63)
	var lo, hi uint64
	switch {
	case word < -1:
		return 0
	case word == -1:
		hi = x[0]
	case word+1 < len(x):
		lo, hi = x[word], x[word+1]
	case word+1 == len(x):
		lo, hi = x[word], signMask(x[word])
	default:
		return signMask(x[len(x)-1])
	}
	return lo>>shift | hi<<1<<(63-shift)
}

// shiftWords sets z to ⌊x/2^shift⌋, which must fit. z may be x if shift ≥ 0.
func shiftWords(z, x []uint64, shift int) {
	i := 0
	if word, bit := shift>>6, uint(shift&63); word >= 0 {
		for end := min(len(z), len(x)-word-1); i < end; i++ {
			z[i] = x[word+i]>>bit | x[word+i+1]<<1<<(63-bit)
		}
	}
	for ; i < len(z); i++ {
		z[i] = bitsAt(x, shift+64*i)
	}
}

// timesWord sets z, which is one word longer than x, to x·n.
func timesWord(z, x []uint64, n int64) {
	size := uint64(max(n, -n))
	var carry uint64
	for i, word := range x {
		hi, lo := bits.Mul64(word, size)
		lo, c := bits.Add64(lo, carry, 0)
		z[i], carry = lo, hi+c
	}
	z[len(x)] = carry - size&signMask(x[len(x)-1])
	if n < 0 {
		negateWords(z, z)
	}
}

// bitLength returns a b with |x| ≤ 2^b.
func bitLength(x []uint64) int {
	sign := signMask(x[len(x)-1])
	for i := len(x) - 1; i >= 0; i-- {
		if x[i] != sign {
			return 64*i + bits.Len64(x[i]^sign)
		}
	}
	return 0
}

// highProduct sets z to the top n+1 words of the product of two integers of n
// words. It leaves out low partial products, and so falls short by less than 2n.
func highProduct(z, x, y []uint64) {
	n := len(x)
	if y[0] == 0 { // the words of x that are 0 cost nothing, which serves whole numbers
		x, y = y, x
	}
	y, z = y[:n], z[:n+1]
	z[0] = 0
	for i, word := range x {
		var carry uint64
		if word == 0 {
			z[i+1] = 0
			continue
		}
		if i < n-1 {
			carry, _ = bits.Mul64(word, y[n-2-i])
		}
		row := y[n-1-i:]
		sum := z[:len(row)]
		for j, other := range row {
			hi, lo := bits.Mul64(word, other)
			lo, c := bits.Add64(lo, sum[j], 0)
			hi, _ = bits.Add64(hi, 0, c)
			sum[j], c = bits.Add64(lo, carry, 0)
			carry, _ = bits.Add64(hi, 0, c)
		}
		z[i+1] = carry
	}
	correctSigns(z, x, y)
}

// longProduct is the length from which the whole product, by the assembly of math/big, is quicker than its upper half here.
const longProduct = 12

// wholeProduct is highProduct, but falls short by less than 1.
func wholeProduct(z, x, y []uint64, scratch *big.Int) {
	view := func(words []uint64) []big.Word {
		return unsafe.Slice((*big.Word)(unsafe.Pointer(&words[0])), len(words))
	}
	var first, second big.Int
	other := second.SetBits(view(y))
	if &x[0] == &y[0] { // a square is cheaper
		other = &first
	}
	product := scratch.Mul(first.SetBits(view(x)), other).Bits()
	clear(z)
	copy(view(z), product[min(len(x)-1, len(product)):])
	correctSigns(z, x, y)
}

func isZero(x []uint64) bool {
	return x[len(x)-1] == 0 && !slices.ContainsFunc(x, func(word uint64) bool { return word != 0 })
}

// correctSigns turns the top words of a product without signs into those with.
func correctSigns(z, x, y []uint64) {
	n := len(x)
	if int64(x[n-1]) < 0 {
		addWords(z[1:], z[1:], y, ^uint64(0))
	}
	if int64(y[n-1]) < 0 {
		addWords(z[1:], z[1:], x, ^uint64(0))
	}
}

// highProduct2 is highProduct for two words.
func highProduct2(x0, x1, y0, y1 uint64) (z0, z1, z2 uint64) {
	var c uint64
	z0, _ = bits.Mul64(x0, y0)
	z2, z1 = bits.Mul64(x1, y1)
	hi, lo := bits.Mul64(x0, y1)
	z0, c = bits.Add64(z0, lo, 0)
	z1, c = bits.Add64(z1, hi, c)
	z2, _ = bits.Add64(z2, 0, c)
	hi, lo = bits.Mul64(x1, y0)
	z0, c = bits.Add64(z0, lo, 0)
	z1, c = bits.Add64(z1, hi, c)
	z2, _ = bits.Add64(z2, 0, c)

	xSign, ySign := signMask(x1), signMask(y1)
	x0, x1, y0, y1 = x0&ySign, x1&ySign, y0&xSign, y1&xSign
	z1, c = bits.Sub64(z1, y0, 0)
	z2, _ = bits.Sub64(z2, y1, c)
	z1, c = bits.Sub64(z1, x0, 0)
	z2, _ = bits.Sub64(z2, x1, c)
	return z0, z1, z2
}

// highProduct3 is highProduct for three words.
func highProduct3(x, y *[3]uint64) (z0, z1, z2, z3 uint64) {
	var c uint64
	z3, z2 = bits.Mul64(x[2], y[2])
	z1, z0 = bits.Mul64(x[1], y[1])

	h01, _ := bits.Mul64(x[0], y[1])
	h12, l12 := bits.Mul64(x[1], y[2])
	z0, c = bits.Add64(z0, h01, 0)
	z1, c = bits.Add64(z1, l12, c)
	z2, c = bits.Add64(z2, h12, c)
	z3, _ = bits.Add64(z3, 0, c)

	h10, _ := bits.Mul64(x[1], y[0])
	h21, l21 := bits.Mul64(x[2], y[1])
	z0, c = bits.Add64(z0, h10, 0)
	z1, c = bits.Add64(z1, l21, c)
	z2, c = bits.Add64(z2, h21, c)
	z3, _ = bits.Add64(z3, 0, c)

	h02, l02 := bits.Mul64(x[0], y[2])
	h20, l20 := bits.Mul64(x[2], y[0])
	l02, c = bits.Add64(l02, l20, 0)
	h02, c = bits.Add64(h02, h20, c)
	over := c
	z0, c = bits.Add64(z0, l02, 0)
	z1, c = bits.Add64(z1, h02, c)
	z2, c = bits.Add64(z2, over, c)
	z3, _ = bits.Add64(z3, 0, c)

	xSign, ySign := signMask(x[2]), signMask(y[2])
	a0, a1, a2 := y[0]&xSign, y[1]&xSign, y[2]&xSign
	z1, c = bits.Sub64(z1, a0, 0)
	z2, c = bits.Sub64(z2, a1, c)
	z3, _ = bits.Sub64(z3, a2, c)
	a0, a1, a2 = x[0]&ySign, x[1]&ySign, x[2]&ySign
	z1, c = bits.Sub64(z1, a0, 0)
	z2, c = bits.Sub64(z2, a1, c)
	z3, _ = bits.Sub64(z3, a2, c)
	return z0, z1, z2, z3
}

// funnel returns the word at that shift, from 1 to 63, of hi·2^64 + lo.
func funnel(hi, lo uint64, shift uint) uint64 { return lo>>(shift&63) | hi<<(-shift&63) }

// complexProduct2 sets z to x·y over 2^(64+shift). Each holds a real and an imaginary part.
func complexProduct2(z, x, y *[4]uint64, shift uint) {
	var c uint64
	r0, r1, r2 := highProduct2(x[0], x[1], y[0], y[1])
	t0, t1, t2 := highProduct2(x[2], x[3], y[2], y[3])
	r0, c = bits.Sub64(r0, t0, 0)
	r1, c = bits.Sub64(r1, t1, c)
	r2, _ = bits.Sub64(r2, t2, c)
	i0, i1, i2 := highProduct2(x[0], x[1], y[2], y[3])
	t0, t1, t2 = highProduct2(x[2], x[3], y[0], y[1])
	i0, c = bits.Add64(i0, t0, 0)
	i1, c = bits.Add64(i1, t1, c)
	i2, _ = bits.Add64(i2, t2, c)
	z[0], z[1], z[2], z[3] = funnel(r1, r0, shift), funnel(r2, r1, shift), funnel(i1, i0, shift), funnel(i2, i1, shift)
}

// complexProduct3 sets z to x·y over 2^(128+shift).
func complexProduct3(z, x, y *[6]uint64, shift uint) {
	var c uint64
	xRe, xIm, yRe, yIm := (*[3]uint64)(x[:3]), (*[3]uint64)(x[3:]), (*[3]uint64)(y[:3]), (*[3]uint64)(y[3:])
	r0, r1, r2, r3 := highProduct3(xRe, yRe)
	i0, i1, i2, i3 := highProduct3(xIm, yRe)
	if y[3]|y[4]|y[5] != 0 {
		t0, t1, t2, t3 := highProduct3(xIm, yIm)
		r0, c = bits.Sub64(r0, t0, 0)
		r1, c = bits.Sub64(r1, t1, c)
		r2, c = bits.Sub64(r2, t2, c)
		r3, _ = bits.Sub64(r3, t3, c)
		t0, t1, t2, t3 = highProduct3(xRe, yIm)
		i0, c = bits.Add64(i0, t0, 0)
		i1, c = bits.Add64(i1, t1, c)
		i2, c = bits.Add64(i2, t2, c)
		i3, _ = bits.Add64(i3, t3, c)
	}
	z[0], z[1], z[2] = funnel(r1, r0, shift), funnel(r2, r1, shift), funnel(r3, r2, shift)
	z[3], z[4], z[5] = funnel(i1, i0, shift), funnel(i2, i1, shift), funnel(i3, i2, shift)
}

// fromBig sets z to n, which must fit.
func fromBig(z []uint64, n *big.Int) {
	clear(z)
	for i, word := range n.Bits() {
		z[i] = uint64(word)
	}
	if n.Sign() < 0 {
		negateWords(z, z)
	}
}

func toBig(x []uint64) *big.Int {
	sign := signMask(x[len(x)-1])
	words := make([]big.Word, len(x))
	for i, word := range x {
		words[i] = big.Word(word ^ sign)
	}
	n := new(big.Int).SetBits(words)
	if sign != 0 {
		n.Not(n)
	}
	return n
}
