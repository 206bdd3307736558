import pickle
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy
import pytest

import grh
from grh._fields import read_row


def test_values_agree_with_mpmath():
    (z,) = grh.zeros("zeta", index=2, digits=30, derivative=True)
    (v,) = grh.value("zeta", s=0.5 + 14j, derivative=1, digits=30)
    with mpmath.workdps(45):
        rho = mpmath.zetazero(2)
        assert rho.imag in z.ordinate
        for enclosure, s in (z.deriv, rho), (v.value, 0.5 + 14j):
            expected = mpmath.zeta(s, derivative=1)
            assert expected.real in enclosure.real and expected.imag in enclosure.imag
    assert z.ordinate.upper - z.ordinate.lower <= Decimal("1e-30")
    assert pickle.loads(pickle.dumps(z)) == z


def test_fields_have_their_types():
    (row,) = grh.verify("101.10", from_=0.5, height=10)
    assert (row.label, row.from_, row.height) == ("101.10", Decimal("0.5"), 10)
    assert [row.turn for row in grh.character("5.2", at=[1, 2, 5])] == [0, Fraction(1, 4), None]
    assert next(grh.central(6)).smallest is None
    (row,) = grh.value("4.3", t=0, midpoints=True)
    assert vars(row) == {"label": "4.3", "t": 0, "value": 0.66769146, "z": Decimal("0.66769146")}
    with pytest.raises(AttributeError, match="it has label, t, value, z"):
        row.re


def test_new_fields_become_attributes_by_rule():
    row = read_row({"min_gap_at_lower": "1", "min_gap_at_upper": "2", "to_d": 8, "gaps": "6", "digest": "1e5", "re": "x"})
    assert vars(row) == {"min_gap_at": grh.Interval("1", "2"), "to_d": 8, "gaps": "6", "digest": "1e5", "re": "x"}


@pytest.mark.parametrize("midpoints", [False, True])
@pytest.mark.parametrize("name, convert", [("ordinate", float), ("deriv", complex), ("index", int)])
def test_arrays_hold_what_rows_do(name, convert, midpoints):
    def call():
        return grh.zeros("5.2", first=1500, derivative=True, digits=5, midpoints=midpoints)
    rows = call()
    next(rows)
    array = rows.to_numpy(name)
    assert array.dtype == convert
    numpy.testing.assert_allclose(array, [convert(getattr(row, name)) for row in call()][1:], rtol=5e-16)


def test_arrays_of_any_spelling(fake):
    for cells in ["9.25", "-100000000.50", "0.75"], ["1.5", "2.25", "12"], ["1.50", "", "1/4"], ["9" * 20 + ".5"]:
        fake(f"sys.stdout.write(''.join('{{\"n\":123456,\"t\":\"%s\"}}\\n' % cell for cell in {cells}))")
        expected = [float(Fraction(cell)) if cell else numpy.nan for cell in cells]
        numpy.testing.assert_equal(grh.value().to_numpy("t"), expected)


def test_arrays_of_awkward_columns():
    assert grh.zeros("zeta", height=1).to_numpy().shape == (0,)
    numpy.testing.assert_equal(grh.character("5.2", at=[2, 5]).to_numpy("turn"), [0.25, numpy.nan])
    numpy.testing.assert_equal(grh.character(5).to_numpy("discriminant"), [numpy.nan, numpy.nan, 5])
    for name, message in ("gamma", "they have modulus"), ("digest", "is text"), ("modulus", "only some|have no"):
        with pytest.raises(grh.InputError, match=message):
            grh.verify(3, "5.2", height=10).to_numpy(name)


def test_rows_can_be_shown_and_then_read_once():
    rows = grh.zeros("zeta", first=12)
    assert repr(rows).startswith("Row(label='1.1', index=1, ordinate=[14.134725")
    assert [z.index for z in rows] == list(range(1, 13))
    with pytest.raises(grh.Error, match="only once"):
        list(rows)
