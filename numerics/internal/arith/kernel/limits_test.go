package kernel

import (
	"fmt"
	"strings"
	"testing"

	"github.com/grh/grh/numerics/internal/arith/pagetest"
)

// Each call has room enough, but asks for no work, for more than a batch, or for a step that is negative or would overflow.
func TestSizesOutOfRangeAreRefused(t *testing.T) {
	const huge = 1 << 31
	v, f, s, b := AllocVecs(batch+64), Alloc(16*(batch+64)), make([]float32, 16*(batch+64)), AllocFloat32x16(batch+64)
	at, z, dots := make([]int32, batch+1), make([]complex128, 9), new([SingleLanes]float64)
	for complaint, calls := range map[string][]func(){
		"no such sweep":            {func() { (&Sweep{4, 1, -1}).Run(Plain, v[:4], nil) }},
		"sweep data":               {func() { (&Sweep{4, 1, 1}).Run(Plain, nil, nil) }},
		"no such Transpose":        {func() { Transpose(nil, b, 1) }, func() { Transpose(b[:batch+16], b, 0) }},
		"Transpose input":          {func() { Transpose(b[:16], b, -1) }},
		"DotAndPeakLanewise":       {func() { DotAndPeakLanewise(dots, &b[0], nil, f) }, func() { DotAndPeakLanewise(dots, &b[0], b[:batch+2], f) }},
		"no such ConvolveLanewise": {func() { ConvolveLanewise(nil, b, new(ShortFilter)) }, func() { ConvolveLanewise(b[:batch+LanewiseTile], b, new(ShortFilter)) }},
		"no such ScanLanewise":     {func() { ScanLanewise(new(LaneChanges), nil, b, b, new(LaneRadii), 0, new(PrefetchList)) }},
		"no such Interpolate":      {func() { Interpolate(nil, b, nil, new(PlaceFilter)) }, func() { Interpolate(make([]Places, batch+1), b, at, new(PlaceFilter)) }},
		"no such odd sweep":        {func() { OddSweep(v, 1<<15, 1, z, v) }, func() { OddSweep(nil, 3, 0, z, v) }, func() { OddSweep(v, 3, huge, z, v) }},
		"MulReal":                  {func() { MulReal(f[:16], f[:15], f) }},
		"GatherMul output":         {func() { GatherMul(v, -1, v, at[:1], z, nil) }},
		"no such Widen":            {func() { Widen(v[:batch+1], s, s, 0) }, func() { Widen(v[:1], s, s, -1) }},
		"Narrow":                   {func() { Narrow(v[:batch+1], s, v, 0) }},
		"no such Convolve":         {func() { Convolve(s[:Lanes], s, new(ShortFilter)) }, func() { Convolve(s[:batch+Lanes], s, new(ShortFilter)) }},
		"Move":                     {func() { Move(v, -1, v, 1, 1) }},
		"no such GatherToTiles":    {func() { GatherToTiles([][]Vec{v}, 0, v, at, batch+1) }},
		"Rotate":                   {func() { Rotate(nil, nil, 0) }, func() { Rotate(nil, nil, huge) }},
		"SumInto":                  {func() { SumInto(nil, v[:1]) }, func() { SumInto(&v[0], v[:batch+1]) }},
		"AddToEach":                {func() { AddToEach(v[:1], nil) }, func() { AddToEach(v[:batch+1], &v[0]) }},
	} {
		for i, call := range calls {
			func() {
				defer func() {
					if refusal := fmt.Sprint(recover()); !strings.HasPrefix(refusal, "kernel: "+complaint) {
						t.Errorf("%s, call %d: %s", complaint, i, refusal)
					}
				}()
				call()
			}()
		}
	}
}

// A number just below a tie loses nearly all that is allowed.
func TestConstantsOfSinglePrecision(t *testing.T) {
	if x := 1 + 0x0.fffp-24; x-float64(float32(x)) > SingleUnit {
		t.Errorf("%v loses more than %v", x, SingleUnit)
	}
	pagetest.Agree(t, "the term for underflow", SingleUnderflow, 0x1p-110)
}
