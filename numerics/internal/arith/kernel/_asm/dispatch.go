package main

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
)

// calls has, for each kernel, the Go function that picks a version and what it
// hands to the assembly. Its twin takes the same parameters, and has "Portable"
// after its name. The assembly takes steps in bytes.
var calls = []struct{ function, arguments string }{
	{"(s *Sweep) sweep(form Form, data []Vec, w []complex128, repeat, groups, spans int)",
		"form, s.Radix, base(data), unsafe.SliceData(w), s.Stride*vecBytes, repeat, groups, spans"},
	{"matMul(c []float64, ldc int, a []float64, rowStep, colStep int, b []Vec, rows int, add bool)",
		"&c[0], &a[0], base(b), ldc*floatBytes, rowStep*floatBytes, colStep*floatBytes, len(b), rows, add"},
	{"horner(dst, coef []Vec, x []float64)",
		"base(dst), base(coef[len(coef)-1:]), &x[0], len(coef)-1, len(x)"},
	{"oddButterfly(x, scratch []Vec, roots []complex128, half, stride, columns int)",
		"base(x), base(scratch), &roots[0], half, stride*vecBytes, columns"},
	{"mul(dst, a, b []Vec)",
		"base(dst), base(a), base(b), len(dst)"},
	{"mulReal(dst, a, b []float64)",
		"&dst[0], &a[0], &b[0], len(dst)/Lanes"},
	{"gatherMul(dst []Vec, step int, src []Vec, at []int32, z []complex128, lane *Vec) bool",
		"base(dst), base(src), (*float64)(unsafe.Pointer(lane)), &at[0], &z[0], step*vecBytes, len(src), len(at)"},
	{"fold(dst []Vec, at [][2]int32, u1, v1, u2, v2 []Vec, coef *[4]Vec) bool",
		"base(dst), base(u1), base(v1), base(u2), base(v2), base(coef[:]), &at[0][0], len(dst), len(at)"},
	{"dotAndPeak(y, w []float64) (dot, peak float64)",
		"&y[0], &w[0], len(y)/vecFloats"},
	{"scan(out *Masks, y *ScanSamples, m *ScanMidpoints, sampleRadius, midpointRadius, suspicionWeight float32)",
		"&out.NegY, &y[0], &m[0], sampleRadius, midpointRadius, suspicionWeight"},
	{"sumDiff(sum, diff []Vec, dstStep int, a, b []Vec, srcStep, n int)",
		"base(sum), base(diff), base(a), base(b), dstStep*vecBytes, srcStep*vecBytes, n"},
	{"move(dst []Vec, dstStep int, src []Vec, srcStep, n int)",
		"base(dst), base(src), dstStep*vecBytes, srcStep*vecBytes, n"},
	{"rotate(x []Vec, w []complex128, repeat int)",
		"base(x), &w[0], repeat, len(w)"},
	{"addWaves(dst []Vec, waves []Wave, scale *[Lanes]float64) bool",
		"base(dst), &waves[0].Hi, &scale[0], len(dst), len(waves)"},
	{"foldWaves(dst []Vec, waves []FoldedWave, scale *[Lanes]float64, coef *[4]Vec) bool",
		"base(dst), &waves[0].Hi, &scale[0], base(coef[:]), len(dst), len(waves)"},
	{"addGaussians(dst []Vec, terms []Gaussian, lanes *gaussianLanes) bool",
		"base(dst), &terms[0].Square, &lanes.hi[0], len(dst), len(terms)"},
	{"sumInto(total *Vec, x []Vec)",
		"&total.Re[0], base(x), len(x)"},
	{"addToEach(x []Vec, v *Vec)",
		"&v.Re[0], base(x), len(x)"},
	{"hornerPairs(dst []Vec, at [][2]int32, points []Point, coef []Vec) bool",
		"base(dst), base(coef), &at[0][0], &points[0].X, len(dst), len(coef), len(at)"},
	{"gatherToTiles(tiles [][]Vec, offset int, src []Vec, at []int32, width int, stream bool) bool",
		"(*uintptr)(unsafe.Pointer(&tiles[0])), base(src), &at[0], offset*vecBytes, len(src), width, len(tiles), stream"},
	{"gatherMulSingle(dst []float32, src []Vec, at []int32, z []complex128) bool",
		"&dst[0], base(src), &at[0], &z[0], len(src), len(at)"},
	{"widen(dst []Vec, singles, src []float32, step int)",
		"base(dst), &singles[0], &src[0], step*vecBytes/2, len(dst)"},
	{"narrow(dst []Vec, singles []float32, src []Vec, step int)",
		"base(dst), &singles[0], base(src), step*vecBytes, len(dst)"},
	{"convolve(dst, y []float32, w *ShortFilter)",
		"&dst[0], &y[0], &w[0], len(dst)/scanCells"},
	{"transpose(dst, src []Float32x16, step int)",
		"&dst[0][0], &src[0][0], step*lineBytes, len(dst)/SingleLanes"},
	{"dotAndPeakLanewise(dots *[SingleLanes]float64, peaks *Float32x16, y []Float32x16, w []float64)",
		"&dots[0], &peaks[0], &y[0][0], &w[0], len(y)/2"},
	{"convolveLanewise(dst, y []Float32x16, w *ShortFilter)",
		"&dst[0][0], &y[0][0], &w[0], len(dst)/LanewiseTile"},
	{"scanLanewise(sums *[2]Float32x16, suspects []uint16, y, m []Float32x16, radii *LaneRadii, suspicionWeight float32, ahead *PrefetchList)",
		"&sums[0][0], &suspects[0], &y[0][0], &m[0][0], &radii.Sample[0], &ahead[0], len(suspects)/LanewiseTile, suspicionWeight"},
	{"interpolate(dst []Places, y []Float32x16, at []int32, w *PlaceFilter)",
		"&dst[0][0], &y[0][0], &w[0][0], &at[0], len(at)"},
	{"addBalls(dst, x, y, w []BallVec)", ballArguments},
	{"subBalls(dst, x, y, w []BallVec)", ballArguments},
	{"mulBalls(dst, x, y, w []BallVec)", ballArguments},
	{"splitBalls(dst, x, y, w []BallVec)", ballArguments},
	{"joinBalls(dst, x, y, w []BallVec)", ballArguments},
	{"mulAddBalls(dst, x, y, w []BallVec)", ballArguments},
}

const ballArguments = "&dst[0].Re[0], &x[0].Re[0], &y[0].Re[0], &w[0].Re[0], ballStep(x), ballStep(y), ballStep(w), len(dst)"

var (
	declaration = regexp.MustCompile(`^(?:\((\w+) \S+\) )?(\w+)\((.*?)\)(.*)$`) // receiver, name, parameters, results
	typeName    = regexp.MustCompile(`(\w) [^,]+`)
)

// dispatch returns the file that picks among the sets of an architecture and the twins.
func dispatch(arch, constraint string) []byte {
	var body bytes.Buffer
	for _, call := range calls {
		parts := declaration.FindStringSubmatch(call.function)
		name, verb := parts[2], ""
		if parts[4] != "" {
			verb = "return "
		}
		twin := fmt.Sprintf("%sPortable(%s)", name, typeName.ReplaceAllString(parts[3], "$1"))
		if parts[1] != "" {
			twin = parts[1] + "." + twin
		}
		cases := ""
		for _, set := range sets {
			if set.arch == arch {
				cases += fmt.Sprintf("case %s:\n%s%s%s(%s)\n", strings.ToLower(set.name), verb, name, set.name, call.arguments)
			}
		}
		if cases == "" {
			fmt.Fprintf(&body, "\nfunc %s {\n%s%s\n}\n", call.function, verb, twin)
		} else {
			fmt.Fprintf(&body, "\nfunc %s {\nswitch active {\n%sdefault:\n%s%s\n}\n}\n", call.function, cases, verb, twin)
		}
	}
	head := generatedBy + "//go:build " + constraint + "\n\npackage kernel\n\n"
	if bytes.Contains(body.Bytes(), []byte("unsafe.")) {
		head += "import \"unsafe\"\n\n"
	}
	return append([]byte(head+"// The callers have checked the lengths, and left out empty work.\n"), body.Bytes()...)
}
