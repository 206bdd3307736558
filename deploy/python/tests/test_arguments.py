import os
import random
from decimal import Decimal, localcontext
from fractions import Fraction
from pathlib import Path

import mpmath
import numpy
import pytest

import grh
from grh._numbers import spell_number


@pytest.mark.parametrize("s, sigma, t", [
    (2, "2", "0"),
    ("0.4+453i", "0.4", "453"),
    (0.1, "0.1", "0"),
    (-1e-5 - 14.1j, "-0.00001", "-14.1"),
    (Decimal("0.1000000000000000000000000000000001"), "0.1000000000000000000000000000000001", "0"),
    (Fraction(-1, 3), "-1/3", "0"),
    (numpy.int8(3), "3", "0"),
    (numpy.float32(0.1), "0.1", "0"),
    (numpy.array(0.3), "0.3", "0"),
    (numpy.complex64(0.1 + 0.7j), "0.1", "0.7"),
    (mpmath.mpc("0.1", "-14.3"), "0.1", "-14.3"),
])
def test_points_arrive_exactly(s, sigma, t):
    with localcontext() as context:
        context.prec = 3
        (row,) = grh.value("zeta", s=s)
    assert (Fraction(row.sigma), Fraction(row.t)) == (Fraction(sigma), Fraction(t))


def test_mpmath_is_read_as_python_reads_floats():
    generator = random.Random(1)
    for _ in range(300):
        x = generator.uniform(-1, 1) * 2.0 ** generator.randint(-60, 50)
        assert Decimal(spell_number(mpmath.mpf(x))) == Decimal(repr(x))
    for exponent in range(-200, 200):
        assert float(spell_number(mpmath.mpf(2) ** exponent)) == 2.0 ** exponent


def test_mpmath_keeps_its_digits():
    with mpmath.workdps(50):
        third = 1 / mpmath.mpf(3)
        assert spell_number(mpmath.mpf("0.1")) == "0.1"
        assert spell_number(mpmath.mpf(0.1)).startswith("0.1000000000000000055511151231257827")
    assert spell_number(third).startswith("0." + "3" * 50)


def test_a_fraction_serves_as_a_height():
    (row,) = grh.count("zeta", height=Fraction(2001, 16))
    assert row.height == Decimal("125.0625")


def test_collections_stand_for_their_members():
    moduli = [row.modulus for row in grh.central(range(3, 5), range(7, 12, 4), numpy.array([13]), [Decimal(17), ["19"]])]
    assert moduli == [3, 4, 7, 11, 13, 17, 19]
    for index in range(2, 4), [2, 3], numpy.arange(2, 4):
        assert [z.index for z in grh.zeros("zeta", index=index)] == [2, 3]
    assert [row.t for row in grh.value("zeta", t=range(3))] == [0, 1, 2]
    assert [row.at for row in grh.character("5.2", at=[-1, 7])] == [-1, 7]


def test_long_lists_fit():
    assert next(grh.character(["5.2"] * 300_000)).label == "5.2"
    arguments = range(10**17, 10**17 + 20_000, 2)
    assert grh.character("5.2", at=arguments).to_numpy("at").tolist() == list(arguments)


@pytest.mark.parametrize("target", [101.10, 5.0, numpy.float32(5.2), mpmath.mpf(5.2), Decimal("5.2"), [3, 5.2]])
def test_a_label_is_no_number(target):
    with pytest.raises(grh.InputError, match="in quotes"):
        grh.zeros(target, first=1)


@pytest.mark.parametrize("target", ["--help", "-h", "--state=x", "$(touch x)", "3\0", True, None, b"5", (59, 9)])
def test_a_target_is_only_a_target(target):
    with pytest.raises(grh.InputError):
        grh.verify(target, height=10)
    assert not os.listdir()


@pytest.mark.parametrize("options, message", [
    ({"height": -1}, "--height"),
    ({"height": float("nan")}, "--height"),
    ({"height": mpmath.inf}, "--height"),
    ({"height": mpmath.mpf(10) ** 10**9}, "out of range"),
    ({"height": mpmath.iv.mpf([1, 2])}, "exact number"),
    ({"height": 10**5000}, "digits"),
    ({"height": [10, 20]}, "--height"),
    ({"height": []}, "empty"),
    ({"height": object()}, "exact number"),
    ({"heigth": 10}, "unknown flag: --heigth"),
    ({"state=x": 1}, "not the name"),
    ({"shard": Fraction(2, 6)}, "in quotes"),
    ({"state": True}, "takes a path"),
    ({"format": "csv"}, "--format"),
    ({"help": True}, "--help"),
])
def test_bad_options_are_raised_by_the_call(options, message):
    with pytest.raises(ValueError, match=message):
        grh.verify(3, **options)


def test_keywords_become_flags_by_rule(fake):
    fake("row(words=' '.join(sys.argv[1:]))")
    (row,) = grh.plan("value", "zeta", log_derivative=range(1, 4), deflate=True, gaps=numpy.False_, from_=1, digits=None)
    assert row.words.startswith("plan value --")
    assert row.words.endswith(" --log-derivative=1..3 --deflate=true --gaps=false --from=1 -- zeta")


def test_a_state_appears_only_when_it_is_asked_for(monkeypatch):
    list(grh.verify(3, height=10))
    assert not os.listdir()
    list(grh.verify(3, height=10, state=Path("-a b")))
    monkeypatch.setenv("GRH_STATE", "named")
    list(grh.central(3))
    assert sorted(os.listdir()) == ["-a b", "named"]


def test_variables_do_not_change_the_form_of_rows(monkeypatch):
    monkeypatch.setenv("GRH_FORMAT", "csv")
    monkeypatch.setenv("GRH_MIDPOINTS", "true")
    assert isinstance(next(grh.zeros("zeta", first=1)).ordinate, grh.Interval)


def test_a_list_goes_to_a_file():
    assert list(grh.zeros("zeta", first=1, output="z.csv", format="csv", midpoints=True)) == []
    assert Path("z.csv").read_text() == "label,index,ordinate\n1.1,1,14.13472514\n"
