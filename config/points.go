package config

import (
	"iter"
	"math/big"
	"strings"

	"github.com/grh/grh/numerics"
)

const (
	// listSeparator joins the values of a flag that is repeated.
	listSeparator = ";"

	maxPoints    = 1_000_000_000
	maxArguments = 1_000_000
)

// A segment is one point, or all from one to another along an axis.
type segment struct {
	text     string
	from, to numerics.Point
	isRange  bool
}

// items yields the values of a setting that may be repeated.
func items(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for item := range strings.SplitSeq(text, listSeparator) {
			if !yield(strings.TrimFunc(item, isBlank)) {
				return
			}
		}
	}
}

func parseSegments(text string, parse func(string) (numerics.Point, error)) (list []segment, err error) {
	for item := range items(text) {
		s, err := parseSegment(item, parse)
		if err != nil {
			return nil, err
		}
		list = append(list, s)
	}
	return list, nil
}

// parseSegment reads A or A..B.
func parseSegment(text string, parse func(string) (numerics.Point, error)) (s segment, err error) {
	from, to, isRange := strings.Cut(strings.NewReplacer("...", "..", "…", "..").Replace(text), "..")
	s = segment{text: text, isRange: isRange}
	if s.from, err = parse(strings.TrimSpace(from)); err != nil || !isRange {
		return s, err
	}
	if s.to, err = parse(strings.TrimSpace(to)); err != nil {
		return s, err
	}
	switch sigma, t := s.extent(); {
	case sigma.Sign() != 0 && t.Sign() != 0:
		return s, refuse("the ends of %s must share their real or their imaginary part", quote(text))
	case sigma.Sign() < 0 || t.Sign() < 0:
		return s, refuse("%s runs backward; write the lower end first", quote(text))
	}
	return s, nil
}

// extent returns the parts of to − from.
func (s segment) extent() (sigma, t *big.Rat) {
	sigma, t = s.to.Rats()
	firstSigma, firstT := s.from.Rats()
	return sigma.Sub(sigma, firstSigma), t.Sub(t, firstT)
}

func parsePoint(text string) (numerics.Point, error) {
	if x, err := parseNumber(text); err == nil {
		return numerics.NewPoint(x.Rat(), new(big.Rat)), nil
	}
	s, err := numerics.ParsePoint(text)
	if err != nil {
		return s, refuse("%w", err)
	}
	return s, nil
}

func setPoints(s *Settings, text string) (err error) {
	s.points, err = parseSegments(text, parsePoint)
	return err
}

func setOrdinates(s *Settings, text string) (err error) {
	onLine := func(text string) (_ numerics.Point, err error) {
		s.T, err = parseOrdinate(text)
		return numerics.NewPoint(big.NewRat(1, 2), s.T.Rat()), err
	}
	s.ordinates, err = parseSegments(text, onLine)
	return err
}

func setStep(s *Settings, text string) error {
	step, err := parsePoint(text)
	length, t := step.Rats()
	if err != nil || length.Sign() <= 0 || t.Sign() != 0 {
		return refuse("a step is a number greater than 0, such as 0.01; got %s", quote(text))
	}
	s.step = length
	return nil
}

// ordersFrom reads the order of a derivative, or a range of them.
func ordersFrom(least int) func(string) ([2]int, error) {
	return func(text string) (orders [2]int, err error) {
		from, to, _ := cutRange(text)
		if to == "" {
			return orders, refuse("%s needs both ends, as in 1..3", quote(text))
		}
		for i, end := range []string{from, to} {
			if orders[i], err = wholeBetween(least, numerics.MaxDerivative)(end); err != nil {
				return orders, err
			}
		}
		if orders[1] < orders[0] {
			return orders, refuse("the range %s is empty; did you mean %d..%d?", quote(text), orders[1], orders[0])
		}
		return orders, nil
	}
}

// setDerivative also reads a switch, which is all that some commands make of it.
func setDerivative(s *Settings, text string) error {
	orders, err := ordersFrom(0)(text)
	if on, errSwitch := parseSwitch(text); err != nil && errSwitch == nil {
		if orders, err = [2]int{}, nil; on {
			orders = [2]int{1, 1}
		}
	}
	if s.Derivative, s.LastDerivative = orders[0], 0; orders[1] > orders[0] {
		s.LastDerivative = orders[1]
	}
	return err
}

// Points returns the points of the setting s, and those that t names on the
// critical line. A range needs the setting step.
func (s Settings) Points() (points, onLine []numerics.Progression, err error) {
	if points, err = s.progressions("--s", s.points); err != nil {
		return nil, nil, err
	}
	onLine, err = s.progressions("--t", s.ordinates)
	return points, onLine, err
}

func (s Settings) progressions(flag string, segments []segment) (list []numerics.Progression, err error) {
	for _, each := range segments {
		p := numerics.Progression{First: each.from, Count: 1}
		if each.isRange {
			if s.step == nil {
				return nil, refuse("%s %s is a range, and needs --step, such as --step 0.01", flag, quote(each.text))
			}
			length, t := each.extent()
			if p.Step = numerics.NewPoint(s.step, t); t.Sign() != 0 {
				p.Step, length = numerics.NewPoint(length, s.step), t
			}
			length.Quo(length, s.step)
			steps := new(big.Int).Quo(length.Num(), length.Denom())
			if steps.Cmp(big.NewInt(maxPoints)) > 0 {
				return nil, refuse("%s %s has more than %d steps; choose a greater --step", flag, quote(each.text), maxPoints)
			}
			p.Count += int(steps.Int64())
		}
		list = append(list, p)
	}
	return list, nil
}

func setArguments(s *Settings, text string) error {
	const limit = 1e18
	s.At = nil
	for item := range items(text) {
		from, to, isRange := strings.Cut(item, "..")
		if !isRange {
			to = from
		}
		first, firstOK := parseWhole(strings.TrimSpace(from))
		last, lastOK := parseWhole(strings.TrimSpace(to))
		switch {
		case !firstOK || !lastOK || first < -limit || last > limit || first > last:
			return refuse("%s is not a whole number between -10^18 and 10^18, or a range of them such as 1..10", quote(item))
		case last-first >= int64(maxArguments-len(s.At)):
			return refuse("there may be at most %d numbers", maxArguments)
		}
		for n := first; n <= last; n++ {
			s.At = append(s.At, n)
		}
	}
	return nil
}
