package lfunction

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/grh/grh/numerics/internal/arith/bigball"
)

const (
	// The first precision of Z serves widths down to 2^-coarseBits.
	coarseBits = 36
	// interpolated is the number of recent samples that predict the zero.
	interpolated = 6
	// straddleRatio is the most that straddle tries to shrink an interval by.
	straddleRatio = 1 << 16
)

// A sample is a value of Z.
type sample struct {
	t *big.Rat
	z bigball.Real
}

// A signer returns Z(t) accurately enough to place a zero within 2^-bits.
type signer func(t *big.Rat, bits uint) (bigball.Real, error)

// leadingZeros returns about −log₂ x, for an x below 1.
func leadingZeros(x *big.Rat) uint { return uint(max(x.Denom().BitLen()-x.Num().BitLen(), 0)) }

// Narrow takes an interval that holds exactly one zero, a simple one, and
// returns a part of it, no wider than width, at whose ends Z has certain and
// opposite signs. An interval that is narrow enough is returned as it is.
func (f *Function) Narrow(ctx context.Context, lo, hi, width *big.Rat) (lo2, hi2 *big.Rat, err error) {
	if width.Sign() <= 0 || lo.Cmp(hi) > 0 {
		return nil, nil, errors.New("narrowing needs ordered ends and a positive width")
	}
	if difference(hi, lo).Cmp(width) <= 0 {
		return new(big.Rat).Set(lo), new(big.Rat).Set(hi), nil
	}
	bits := leadingZeros(width)
	z := func(t *big.Rat, bits uint) (bigball.Real, error) { return f.signedZ(ctx, t, bits) }
	if lo2, hi2, err = straddle(lo, hi, width, bits, z); lo2 == nil && err == nil {
		lo2, hi2, err = narrow(lo, hi, width, bits, z)
	}
	if err != nil {
		return nil, nil, fmt.Errorf("narrowing the zero of %s between %s and %s: %w", f.label(), lo.FloatString(9), hi.FloatString(9), err)
	}
	return lo2, hi2, nil
}

// signedZ is a signer whose sign is certain if some precision finds one.
func (f *Function) signedZ(ctx context.Context, t *big.Rat, bits uint) (z bigball.Real, err error) {
	if bits <= coarseBits {
		rough, _, err := f.sign(ctx, t, false)
		return bigball.FromBall(rough, 0), err
	}
	for _, spare := range []uint{16, 128, 512} {
		var out oneValue
		out, err = f.onLine(ctx, t, bits+spare, false)
		if z = out.z; err != nil || z.Sign() != 0 {
			break
		}
	}
	return z, err
}

// straddle looks for a change of sign across the middle of the interval, and
// then across the zero that those two values predict. It returns nil if it finds
// none. An enclosure's middle is far better than its radius, so two values
// often do what takes narrow four.
func straddle(lo, hi, width *big.Rat, bits uint, z signer) (lo2, hi2 *big.Rat, err error) {
	if difference(hi, lo).Cmp(scaled(width, straddleRatio, 1)) > 0 {
		return nil, nil, nil
	}
	zero := scaled(new(big.Rat).Add(lo, hi), 1, 2)
	for try := 0; try < 2 && zero != nil; try++ {
		left := difference(zero, scaled(width, 1, 2))
		pair := []sample{{t: left}, {t: new(big.Rat).Add(left, width)}}
		if pair[0].t.Cmp(lo) < 0 || pair[1].t.Cmp(hi) > 0 {
			break
		}
		for i := range pair {
			if pair[i].z, err = z(pair[i].t, bits); err != nil {
				return nil, nil, err
			}
		}
		if pair[0].z.Sign()*pair[1].z.Sign() < 0 {
			return pair[0].t, pair[1].t, nil
		}
		zero = predict(pair, bits)
	}
	return nil, nil, nil
}

// narrow keeps a bracket of certain signs. Where it probes is only a matter of speed.
func narrow(lo, hi, width *big.Rat, bits uint, z signer) (lo2, hi2 *big.Rat, err error) {
	var samples []sample
	var spans []*big.Rat // the distance from each sample to the next
	left, right := new(big.Rat).Set(lo), new(big.Rat).Set(hi)
	for t := left; ; {
		// While the steps are long, fewer bits predict as well.
		last := difference(right, left)
		if len(spans) > 0 {
			last = spans[len(spans)-1]
		}
		value, err := z(t, min(6*leadingZeros(last)+64, bits))
		if err == nil && value.Sign() == 0 {
			value, err = z(t, bits)
		}
		if err != nil {
			return nil, nil, err
		}
		samples = append(samples, sample{t, value})
		switch {
		case value.Sign() == 0:
			return nil, nil, fmt.Errorf("the sign of Z at %s is undecided at every precision", t.FloatString(9))
		case len(samples) == 1:
			t = right
			continue
		case value.Sign() != samples[0].z.Sign():
			right = t
		case len(samples) == 2:
			return nil, nil, fmt.Errorf("%w: Z has the same sign at both ends", ErrInconsistent)
		default:
			left = t
		}
		if difference(right, left).Cmp(width) <= 0 {
			return left, right, nil
		}

		// Bisect unless the prediction is inside and the steps are shrinking.
		next := probe(predict(samples, bits), left, right, width)
		if next == nil || len(spans) >= 2 && distance(next, t).Cmp(scaled(spans[len(spans)-2], 1, 2)) > 0 {
			next = scaled(new(big.Rat).Add(left, right), 1, 2)
		}
		spans, t = append(spans, distance(next, t)), next
	}
}

// predict interpolates t as a polynomial in Z, by Neville's scheme, and returns
// its value at 0 on a grid finer than 2^-bits, or nil.
func predict(samples []sample, bits uint) *big.Rat {
	samples = samples[max(len(samples)-interpolated, 0):]
	point := int(bits) + 5
	table := make([]bigball.Real, len(samples))
	for i, s := range samples {
		table[i] = bigball.FromRat(s.t, bits+96)
		for j := i - 1; j >= 0; j-- {
			near, far := s.z.Centre(), samples[j].z.Centre()
			share := near.WithPrec(bits + 96).Div(near.Sub(far))
			table[j] = table[j+1].Add(table[j].Sub(table[j+1]).Mul(share))
		}
	}
	if table[0].Exponent() > 64 {
		return nil
	}
	var n big.Int
	table[0].Fixed(&n, point)
	return new(big.Rat).SetFrac(&n, new(big.Int).Lsh(big.NewInt(1), uint(point)))
}

// probe returns a point strictly inside the bracket, or nil. It keeps clear of
// the predicted zero, where the sign is dear, and closes the bracket if it can.
func probe(zero, left, right, width *big.Rat) *big.Rat {
	if zero == nil {
		return nil
	}
	near := scaled(width, 3, 4)
	switch {
	case distance(zero, left).Cmp(near) <= 0:
		return new(big.Rat).Add(left, width)
	case distance(zero, right).Cmp(near) <= 0:
		return difference(right, width)
	case zero.Cmp(left) < 0 || zero.Cmp(right) > 0:
		return nil
	}
	return difference(zero, scaled(width, 1, 2))
}

func difference(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }

func distance(a, b *big.Rat) *big.Rat {
	d := difference(a, b)
	return d.Abs(d)
}

func scaled(a *big.Rat, numerator, denominator int64) *big.Rat {
	return new(big.Rat).Mul(a, big.NewRat(numerator, denominator))
}
