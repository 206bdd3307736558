package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/grh/grh/numerics"
)

var kinds = []kind{
	{"arb", "a value takes at most 3·(Arb's time + 0.05 s)", 1, besideArb},
	{"digits", "20 significant digits take at most 6 times as long as 8, plus 0.3 s, and 3 times the memory", 1.0 / 3, besideFewerDigits},
	{"line", "300 points 0.01 apart take at most 6 times as long as one, plus 0.3 s", 1.0 / 3, besideOnePoint},
	{"derivative", "one more derivative takes at most 6 times as long, plus 0.3 s", 1.0 / 6, besideLowerDerivative},
	{"character", "the root numbers of a modulus take no longer than its L(1), plus 0.05 s", 1.0 / 30, besideValuesAtOne},
}

// A value is a request of grh value.
type value struct {
	modulus, label        uint64
	sigma, t              float64
	points, order, digits int
}

// spread draws from 1 to most, evenly in the logarithm.
func spread(random *rand.Rand, most float64) float64 { return math.Pow(most, random.Float64()) }

// drawValue covers the whole range of one character at one point, or with that chance of a whole modulus.
func drawValue(random *rand.Rand, whole float64) (v value) {
	v = value{modulus: 1, label: 1, points: 1, digits: int(spread(random, numerics.MaxDigits+1))}
	switch chance := random.Float64(); {
	case chance < whole:
		for v.label = 0; numerics.CountCharacters(v.modulus) < 2; {
			v.modulus = uint64(spread(random, 1e6))
		}
	case chance > whole+0.25:
		for err := strconv.ErrRange; err != nil; _, err = numerics.NewCharacter(v.modulus, v.label) {
			v.modulus = 2 + uint64(spread(random, spread(random, 1e3)*1e6)) // more small ones, where Arb is quick
			if random.IntN(2) == 0 {
				v.modulus = 2 + uint64(spread(random, 1e3))
			}
			v.label = 1 + random.Uint64N(v.modulus)
		}
	}
	sign := func() float64 { return float64(2*random.IntN(2) - 1) }
	if most := min(numerics.MaxHeight, 1e15/float64(v.modulus)) - 4; random.IntN(5) > 0 {
		v.t = sign() * math.Floor(1000*(spread(random, []float64{1e3, min(1e6, most), most}[random.IntN(3)])-1)) / 1000
	}
	v.sigma = []float64{
		0.5, 0.5, float64(random.IntN(9) - 4), math.Round(7000*random.Float64()-3000) / 1000, math.Round(sign()*10*spread(random, numerics.MaxSigma-4)) / 10,
	}[random.IntN(5)]
	if random.IntN(5) < 2 {
		v.order = int(spread(random, numerics.MaxDerivative))
	}
	return v
}

func decimal(x float64) string { return strconv.FormatFloat(math.Round(x*1000)/1000, 'f', -1, 64) }

func (v value) point(t float64) string {
	if t < 0 {
		return decimal(v.sigma) + decimal(t) + "i"
	}
	return decimal(v.sigma) + "+" + decimal(math.Abs(t)) + "i"
}

func (v value) String() string {
	target, points := fmt.Sprint(v.modulus), v.point(v.t)
	if v.label != 0 {
		target += fmt.Sprint(".", v.label)
	}
	if v.points > 1 {
		points += ".." + v.point(v.t+0.01*float64(v.points-1)) + " --step 0.01"
	}
	return fmt.Sprintf("value %s --s=%s --derivative %d --digits %d", target, points, v.order, v.digits)
}

// estimate is infinite for a request that is refused.
func (v value) estimate() float64 {
	first, err := numerics.ParsePoint(v.point(v.t))
	step, _ := numerics.ParsePoint("0.01i")
	cost, refusal := numerics.EstimateValues(numerics.ValueRequest{
		Modulus: v.modulus, Label: v.label, Derivative: v.order, Digits: v.digits, Points: []numerics.Progression{{First: first, Step: step, Count: v.points}},
	})
	if err != nil || refusal != nil {
		return math.Inf(1)
	}
	return cost.Seconds
}

func besideArb(random *rand.Rand, p programs) (t trial, err error) {
	v := drawValue(random, 0.1)
	if v.label == 0 { // Arb has no derivatives in bulk
		v.order = 0
	}
	t.beside, t.estimate = "Arb", v.estimate()
	arb := func(limit float64) (usage, error) {
		return p.runArb(limit, "time", v.modulus, v.label, decimal(v.sigma), decimal(v.t), v.order, v.digits)
	}
	switch {
	case v.modulus == 1 && v.sigma == 1 && v.t == 0:
		return trial{}, nil
	case t.estimate > p.patience: // which is no reason to leave it out, if Arb is quick
		if t.theirs, err = arb(p.patience); err != nil || t.theirs.stopped {
			return trial{}, err
		}
		t.ours, err = p.run(v.String())
	default:
		if t.ours, err = p.run(v.String()); err == nil {
			t.theirs, err = arb(max(2*t.ours.seconds, 0.11))
		}
	}
	t.request, t.allowance = v.String(), 3*(t.theirs.seconds+0.05)
	return t, err
}

// beside compares two requests, unless the cheaper is too costly.
func (p programs) beside(v, cheaper value) (t trial, err error) {
	if t.estimate = v.estimate(); cheaper.estimate() > p.patience/4 || math.IsInf(t.estimate, 1) {
		return trial{}, nil
	}
	t.theirs, err = p.run(cheaper.String())
	t.request, t.beside, t.allowance = v.String(), cheaper.String(), 6*t.theirs.seconds+0.3
	if t.estimate > max(2*t.allowance, p.patience) { // it counts as over, without the wait
		t.ours, t.estimate = usage{seconds: t.estimate, stopped: true}, 0
	} else if err == nil {
		t.ours, err = p.run(v.String())
	}
	return t, err
}

func besideFewerDigits(random *rand.Rand, p programs) (trial, error) {
	v := drawValue(random, 0.5)
	conductor := max(float64(v.modulus)*(math.Abs(v.t)+math.Abs(v.sigma)+2)/(2*math.Pi), 3)
	whole := int(max(0.5-v.sigma, 0)*math.Log10(conductor) + float64(v.order)*math.Log10(math.Log(conductor))) // the digits before the point
	if whole > 7 {
		return trial{}, nil
	}
	if v.label != 0 && random.IntN(2) == 0 {
		v.points = int(spread(random, 1e5))
	}
	fewer := v
	v.digits, fewer.digits = 20-whole, 8-whole
	t, err := p.beside(v, fewer)
	t.memory = 3 * t.theirs.bytes
	return t, err
}

func besideOnePoint(random *rand.Rand, p programs) (trial, error) {
	one := drawValue(random, 0)
	line := one
	line.points = 300
	return p.beside(line, one)
}

func besideLowerDerivative(random *rand.Rand, p programs) (trial, error) {
	lower := drawValue(random, 0.3)
	v := lower
	v.order++
	return p.beside(v, lower)
}

func besideValuesAtOne(random *rand.Rand, p programs) (t trial, err error) {
	modulus := 1e4 + int(spread(random, 2e6))
	t.request, t.beside = fmt.Sprintf("character %d --at 2", modulus), fmt.Sprintf("value %d --s 1", modulus)
	if t.theirs, err = p.run(t.beside); err == nil {
		t.ours, err = p.run(t.request)
	}
	t.allowance = t.theirs.seconds + 0.05
	return t, err
}
