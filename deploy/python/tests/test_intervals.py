import math
import pickle
import random
from decimal import Decimal, localcontext
from fractions import Fraction

import mpmath
import pytest
from mpmath.libmp import to_rational

from grh import ComplexInterval, Interval


def intervals():
    generator = random.Random(1)
    for _ in range(500):
        places = generator.choice([0, 3, 10, 17, 32, 1002])
        lower = generator.randint(-10 ** generator.randint(0, places + 20), 10 ** generator.randint(0, places + 20))
        upper = lower + generator.choice([0, 1, 2, 19, 99, generator.randint(0, 10**6)])
        yield Interval(f"{lower}e-{places}", f"{upper}e-{places}")


@pytest.fixture(autouse=True)
def coarse_context():
    with localcontext() as context:
        context.prec = 2
        yield


def ends_of_ball(text):
    centre, _, radius = text.strip("[]").partition(" +/- ")
    return Fraction(centre) - Fraction(radius or 0), Fraction(centre) + Fraction(radius or 0)


def test_floats_are_the_closest_that_enclose():
    for x in intervals():
        lower, upper = x.to_floats()
        assert lower <= Fraction(x.lower) < math.nextafter(lower, math.inf)
        assert math.nextafter(upper, -math.inf) < Fraction(x.upper) <= upper
        assert float(x) == float((Fraction(x.lower) + Fraction(x.upper)) / 2)
    assert Interval("1e400", "2e400").to_floats() == (1.7976931348623157e308, math.inf)


def test_mpmath_encloses_with_all_digits():
    for x in intervals():
        slack = Fraction(10) ** x.lower.as_tuple().exponent / 100
        for converted in x.to_mpmath(), mpmath.iv.mpf(x), ComplexInterval(Interval("0", "0"), x).to_mpmath().imag:
            lower, upper = (Fraction(*to_rational(end)) for end in converted._mpi_)
            assert 0 <= Fraction(x.lower) - lower < slack and 0 <= upper - Fraction(x.upper) < slack


def test_text_encloses():
    for x in intervals():
        assert ends_of_ball(x.to_arb()) == (Fraction(x.lower), Fraction(x.upper))
        lower, upper = ends_of_ball(str(x))
        assert lower <= Fraction(x.lower) and Fraction(x.upper) <= upper
        assert upper - lower <= 3 * (Fraction(x.upper) - Fraction(x.lower))


def test_intervals_print_briefly():
    x, zero = Interval("14.1347251408", "14.1347251427"), Interval("0.0000000000", "0.0000000000")
    assert (f"{x}", f"{x:.4f}", f"{zero}") == ("[14.134725142 +/- 1.2e-9]", "14.1347", "0")
    assert repr(ComplexInterval(x, Interval("-1.00", "-1.00"))) == "[14.134725142 +/- 1.2e-9] - 1j"
    assert f"{ComplexInterval(zero, x):.2f}" == "0.00 + 14.13j"


def test_midpoints():
    x = Interval("0." + "3" * 40, "0." + "3" * 39 + "5")
    assert x.midpoint == Decimal("0." + "3" * 39 + "4")
    z = ComplexInterval(x, Interval("-2", "-1"))
    assert complex(z) == 1 / 3 - 1.5j
    with mpmath.workdps(50):
        assert mpmath.mpf(x) == mpmath.mpf(str(x.midpoint))
        assert mpmath.mpmathify(z) == mpmath.mpc(x, -1.5)
    assert Fraction(1, 3) in x and 0 not in x and 1 / 3 not in x and math.nan not in x
    assert pickle.loads(pickle.dumps({z})) == {z}
