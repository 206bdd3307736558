package numerics

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strings"
	"sync"
)

// maxPointBits keeps a power such as 9^999^999 from taking all memory.
const maxPointBits = 16 * maxDecimalDigits

var (
	// A number may have the exponent of PARI (1.5 E10) or Mathematica (1.5*^10), and Mathematica's mark of precision.
	pointToken = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile("^ *(?:([\\d_.]+)(?:`+[\\d.]*)?(?:(?: ?e|\\*\\^)([+-]?\\d+))?|(im|[ij]|\\*\\*|//|[-+*/^()]))")
	})
	pointSigns = strings.NewReplacer("−", "-", "×", "*", "·", "*", "⋅", "*", "{", "(", "}", ")")

	// Plain numbers with only hyphens between them may be meant as a range or a date.
	hyphenated = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^([+-]?[\d_.]+) *- *([\d_.]+)((?: *- *[\d_.]+)*)$`) })

	errPointSyntax = errors.New("is not a complex number such as 2, 0.4+453i, -1.5-3i or 1/2+10^6*I")
)

// ParsePoint reads a number such as 2, 0.4+453i, -1.5-3i or 1/2+14i: any exact expression
// in decimals, + − * / ^, brackets and the imaginary unit, which is i, I, j or im.
func ParsePoint(text string) (Point, error) {
	z, err := parseExpression(strings.TrimSpace(pointSigns.Replace(strings.ToLower(text))))
	if err != nil {
		return Point{}, fmt.Errorf("%.80q %w", text, err)
	}
	return NewPoint(z.re, z.im), nil
}

func parseExpression(text string) (gaussian, error) {
	if len(text) > 2*maxDecimalDigits {
		return gaussian{}, errPointSyntax
	}
	if m := hyphenated().FindStringSubmatch(text); m != nil {
		a, _ := ParseDecimal(m[1])
		if b, _ := ParseDecimal(m[2]); a.Cmp(b) <= 0 || m[3] != "" {
			return gaussian{}, errors.New("is ambiguous: write A..B for a range, or (A-B) for a difference")
		}
	}
	p := expression{rest: text}
	p.next()
	z := p.sum()
	if p.token != "" {
		p.fail(errPointSyntax)
	}
	return z, p.err
}

// A gaussian is a complex number with rational parts, which are never changed.
type gaussian struct{ re, im *big.Rat }

func realGaussian(x *big.Rat) gaussian { return gaussian{x, new(big.Rat)} }

func (z gaussian) add(w gaussian) gaussian {
	return gaussian{new(big.Rat).Add(z.re, w.re), new(big.Rat).Add(z.im, w.im)}
}

func (z gaussian) mul(w gaussian) gaussian {
	times := func(x, y *big.Rat) *big.Rat { return new(big.Rat).Mul(x, y) }
	return gaussian{times(z.re, w.re), times(z.re, w.im)}.add(gaussian{times(z.im, new(big.Rat).Neg(w.im)), times(z.im, w.re)})
}

// An expression is read by recursive descent. After an error no token is left, and values mean nothing.
type expression struct {
	rest   string
	token  string // an operator, "i", "number", or empty at the end
	number *big.Rat
	err    error
}

func (p *expression) fail(err error) {
	p.token, p.rest, p.err = "", "", cmp.Or(p.err, err)
}

func (p *expression) next() {
	m := pointToken().FindStringSubmatch(p.rest)
	switch p.token = ""; {
	case p.rest == "":
		return
	case m == nil:
		p.fail(errPointSyntax)
		return
	}
	if p.rest = p.rest[len(m[0]):]; m[3] != "" {
		p.token = cmp.Or(map[string]string{"im": "i", "j": "i", "**": "^", "//": "/"}[m[3]], m[3])
		return
	}
	d, err := ParseDecimal(strings.TrimSuffix(m[1]+"e"+m[2], "e"))
	if p.token, p.number = "number", d.Rat(); err != nil {
		p.fail(fmt.Errorf("is not a number: %w", err))
	}
}

func (p *expression) accept(token string) bool {
	found := p.token == token
	if found {
		p.next()
	}
	return found
}

func (p *expression) bounded(z gaussian) gaussian {
	if max(z.re.Num().BitLen(), z.re.Denom().BitLen(), z.im.Num().BitLen(), z.im.Denom().BitLen()) > maxPointBits {
		p.fail(errors.New("has too many digits"))
		return realGaussian(new(big.Rat))
	}
	return z
}

func (p *expression) sum() gaussian {
	z := p.product()
	for p.token == "+" || p.token == "-" { // the sign goes with the next factor
		z = p.bounded(z.add(p.product()))
	}
	return z
}

// product takes the unit beside a factor as one more, so 1/3i is i/3.
func (p *expression) product() gaussian {
	z, afterUnit := p.signed()
	for units := 0; ; {
		var w gaussian
		switch {
		case p.accept("*"):
			w, afterUnit = p.signed()
		case p.accept("/"):
			w, afterUnit = p.signed()
			w = p.inverse(w)
		case units == 0 && (p.token == "i" && !afterUnit || p.token == "number" && afterUnit):
			w, afterUnit = p.signed()
			units++
		default:
			return z
		}
		z = p.bounded(z.mul(w))
	}
}

// signed reads a power with its sign, and says whether that is the unit. Systems differ on a^b^c, so it is no power.
func (p *expression) signed() (z gaussian, isUnit bool) {
	sign := p.sign()
	isUnit = p.token == "i"
	if z = p.atom(); p.accept("^") {
		z = p.power(z, p.sign().mul(p.atom()))
	}
	return sign.mul(z), isUnit
}

func (p *expression) sign() gaussian {
	if p.accept("-") || p.accept("+") && p.accept("-") { // as in 1 + -2i
		return realGaussian(big.NewRat(-1, 1))
	}
	return realGaussian(big.NewRat(1, 1))
}

func (p *expression) atom() gaussian {
	switch number := p.number; {
	case p.accept("number"):
		return realGaussian(number)
	case p.accept("i"):
		return gaussian{new(big.Rat), big.NewRat(1, 1)}
	case p.accept("("):
		if z := p.sum(); p.accept(")") {
			return z
		}
	}
	p.fail(errPointSyntax)
	return realGaussian(new(big.Rat))
}

func (p *expression) inverse(z gaussian) gaussian {
	conjugate := gaussian{z.re, new(big.Rat).Neg(z.im)}
	norm := z.mul(conjugate).re
	if norm.Sign() == 0 {
		p.fail(errors.New("divides by 0"))
		return z
	}
	return conjugate.mul(realGaussian(norm.Inv(norm)))
}

func (p *expression) power(z, exponent gaussian) gaussian {
	n := exponent.re.Num()
	if exponent.im.Sign() != 0 || !exponent.re.IsInt() || n.BitLen() > 16 {
		p.fail(errors.New("has an exponent that is not a small whole number"))
		return z
	}
	if n.Sign() <= 0 { // which refuses 0^0
		z, n = p.inverse(z), new(big.Int).Neg(n)
	}
	result := realGaussian(big.NewRat(1, 1))
	for bit := n.BitLen() - 1; bit >= 0; bit-- {
		if result = p.bounded(result.mul(result)); n.Bit(bit) == 1 {
			result = p.bounded(result.mul(z))
		}
	}
	return result
}
