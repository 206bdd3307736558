package kernel

import "math"

// Wave is the term Amp·exp(−2πi·t·(Hi+Lo)), to be added at Index.
type Wave struct {
	Hi, Lo, Amp float64
	Index       int64
}

// A FoldedWave is a term of [FoldWaves].
type FoldedWave struct {
	Wave
	Mirror int64
	Later  complex128
}

// Gaussian is the term Amp·exp(−Square·decay)·exp(−2πi·Square·(hi+lo)), to be
// added at Index.
type Gaussian struct {
	Square, Amp float64
	Index       int64
}

const (
	// WaveError bounds the modulus of the error of the unit phasor in AddWaves and FoldWaves,
	// for |t·Hi| ≤ 2^45 and |Lo| ≤ u·|Hi|.
	WaveError = 40 * unit

	// GaussianError bounds the error of a term of AddGaussians before the FMA
	// that adds it: with E = Square·decay ≥ 0, its modulus is at most
	// |Amp|·(GaussianError·exp(−E/2) + 2^-900). It needs |Square·hi| ≤ 2^45,
	// |lo| ≤ u·|hi|, and Amp = 0 or |Amp| ≥ 2^-100.
	GaussianError = 56 * unit
)

const (
	// Adding rounder to a number below 2^51 rounds it to an integer, which the
	// low bits of the sum then hold.
	rounder = 0x1.8p52

	// leastExponent is where the decay of a Gaussian stops, short of underflow.
	leastExponent = -902

	exponentBias = 1023
	mantissaBits = 52
)

// AddWaves adds Amp·exp(−2πi·t[l]·(Hi+Lo)) to lane l of dst[Index] for each wave
// in order. Each part is added by one FMA of Amp and the unit phasor.
func AddWaves(dst []Vec, waves []Wave, t *[Lanes]float64) {
	scale := halfTurns(t)
	for i := 0; i < len(waves); i += batch {
		require(addWaves(dst, waves[i:min(i+batch, len(waves))], &scale), "kernel: wave index is out of range")
	}
}

// FoldWaves is [AddWaves] and [Fold] for a wave w that is Later·w at a second ordinate. With
// c = coef, it adds (c0 + c2·Later)·w to dst[Index], and then (c1 + c3·Later)·w to dst[Mirror].
// Each part of w is rounded once, each of a bracket is two FMAs, and their [Product] is added.
func FoldWaves(dst []Vec, waves []FoldedWave, t *[Lanes]float64, coef *[4]Vec) {
	scale := halfTurns(t)
	for i := 0; i < len(waves); i += batch {
		require(foldWaves(dst, waves[i:min(i+batch, len(waves))], &scale, coef), "kernel: wave index is out of range")
	}
}

func halfTurns(t *[Lanes]float64) (scale [Lanes]float64) {
	for l := range Lanes {
		scale[l] = -2 * t[l]
	}
	return scale
}

// AddGaussians adds Amp·exp(−Square·decay[l])·exp(−2πi·Square·(hi[l]+lo[l])) to
// lane l of dst[Index] for each term in order.
func AddGaussians(dst []Vec, terms []Gaussian, hi, lo, decay *[Lanes]float64) {
	var lanes gaussianLanes
	for l := range Lanes {
		lanes.hi[l], lanes.lo[l], lanes.rate[l] = -2*hi[l], -2*lo[l], decay[l]*-math.Log2E
	}
	for i := 0; i < len(terms); i += batch {
		ok := addGaussians(dst, terms[i:min(i+batch, len(terms))], &lanes)
		require(ok, "kernel: Gaussian index is out of range")
	}
}

// gaussianLanes holds the frequencies in half turns and the decays in base 2.
type gaussianLanes struct{ hi, lo, rate [Lanes]float64 }

func addWavesPortable(dst []Vec, waves []Wave, scale *[Lanes]float64) bool {
	for _, w := range waves {
		if uint64(w.Index) >= uint64(len(dst)) {
			return false
		}
		for l := range Lanes {
			dst[w.Index].addPhasor(l, w.Amp, scale[l], w.Hi, w.Lo)
		}
	}
	return true
}

func foldWavesPortable(dst []Vec, waves []FoldedWave, scale *[Lanes]float64, coef *[4]Vec) bool {
	for _, w := range waves {
		if max(uint64(w.Index), uint64(w.Mirror)) >= uint64(len(dst)) {
			return false
		}
		for l := range Lanes {
			amp, cos, sin := turn(w.Amp, scale[l], w.Hi, w.Lo)
			for side, to := range [...]int64{w.Index, w.Mirror} {
				first, second := &coef[side], &coef[2+side]
				re := math.FMA(-second.Im[l], imag(w.Later), math.FMA(second.Re[l], real(w.Later), first.Re[l]))
				im := math.FMA(second.Re[l], imag(w.Later), math.FMA(second.Im[l], real(w.Later), first.Im[l]))
				dst[to].set(l, dst[to].at(l)+Product(complex(re, im), complex(amp*cos, amp*sin)))
			}
		}
	}
	return true
}

func addGaussiansPortable(dst []Vec, terms []Gaussian, lanes *gaussianLanes) bool {
	for _, g := range terms {
		if uint64(g.Index) >= uint64(len(dst)) {
			return false
		}
		for l := range Lanes {
			amp := g.Amp * power2(float64(g.Square*lanes.rate[l]))
			dst[g.Index].addPhasor(l, amp, g.Square, lanes.hi[l], lanes.lo[l])
		}
	}
	return true
}

// addPhasor adds amp·exp(πi·scale·(hi+lo)) to one lane.
func (v *Vec) addPhasor(lane int, amp, scale, hi, lo float64) {
	amp, cos, sin := turn(amp, scale, hi, lo)
	v.Re[lane], v.Im[lane] = math.FMA(amp, cos, v.Re[lane]), math.FMA(amp, sin, v.Im[lane])
}

// turn returns that term as ±amp and a unit phasor. Whole half turns only
// flip the sign, and the FMA takes them out of the unrounded product.
func turn(amp, scale, hi, lo float64) (signed, cos, sin float64) {
	rounded := math.FMA(scale, hi, rounder)
	x := math.FMA(scale, hi, rounder-rounded)
	x = math.FMA(scale, lo, x)
	square := x * x
	return math.Float64frombits(math.Float64bits(amp) ^ math.Float64bits(rounded)<<63), polynomial(cosPi[:], square), x * polynomial(sinPi[:], square)
}

// power2 approximates 2^max(y, leastExponent) for y ≤ 0.
func power2(y float64) float64 {
	if y < leastExponent {
		y = leastExponent
	}
	rounded := y + (rounder + exponentBias)
	fraction := y - (rounded - (rounder + exponentBias))
	return polynomial(exp2[:], fraction) * math.Float64frombits(math.Float64bits(rounded)<<mantissaBits)
}
