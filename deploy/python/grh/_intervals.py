"""Proved intervals, and their conversions. Every enclosure that comes out holds the interval."""

from __future__ import annotations

import math
from decimal import ROUND_CEILING, Context, Decimal
from fractions import Fraction
from typing import TYPE_CHECKING

from ._arguments import Number
from ._numbers import EXACT, spell_real

if TYPE_CHECKING:
    import mpmath
    import sage.all

_HALF = Decimal("0.5")
_RADIUS = Context(prec=2, rounding=ROUND_CEILING, traps=[])


class Interval:
    """The real numbers from `lower` to `upper`, which are exact decimals.

    It prints as Arb does, in a short form that holds it. float() and format() give its midpoint.
    """

    __slots__ = ("_lower", "_upper")

    def __init__(self, lower: Decimal | str, upper: Decimal | str) -> None:
        self._lower, self._upper = Decimal(lower), Decimal(upper)
        if not self._lower <= self._upper:
            raise ValueError(f"the lower bound {lower} is above the upper bound {upper}")

    @property
    def lower(self) -> Decimal:
        return self._lower

    @property
    def upper(self) -> Decimal:
        return self._upper

    @property
    def midpoint(self) -> Decimal:
        """The exact middle, which is no bound."""
        return EXACT.multiply(EXACT.add(self._lower, self._upper), _HALF)

    def to_floats(self) -> tuple[float, float]:
        """Return the closest floats that enclose the interval."""
        lower, upper = float(self._lower), float(self._upper)
        if Decimal.from_float(lower) > self._lower:
            lower = math.nextafter(lower, -math.inf)
        if Decimal.from_float(upper) < self._upper:
            upper = math.nextafter(upper, math.inf)
        return lower, upper

    def to_mpmath(self) -> mpmath.iv.mpf:
        """Return an interval of mpmath.iv with all the digits, whatever iv.prec is."""
        from mpmath import iv
        return iv.make_mpf(self._mpi_)

    def to_sage(self) -> sage.all.RealIntervalFieldElement:
        """Return an element of a RealIntervalField that is precise enough for all the digits."""
        from sage.all import RealIntervalField
        return self._real_mpfi_(RealIntervalField(self._bits()))

    def to_arb(self) -> str:
        """Return exactly this interval, as arb_set_str and python-flint's arb read it."""
        return _ball(self.midpoint, EXACT.subtract(self._upper, self.midpoint))

    def __float__(self) -> float:
        return float(self.midpoint)

    def __contains__(self, x: Number) -> bool:
        if (text := spell_real(x)) is None:
            raise TypeError(f"{x!r} is not a real number")
        if "/" in text:
            return Fraction(self._lower) <= Fraction(text) <= Fraction(self._upper)
        return not (number := Decimal(text)).is_nan() and self._lower <= number <= self._upper

    def __repr__(self) -> str:
        width = EXACT.subtract(self._upper, self._lower)
        if not width:
            return self.to_arb()
        centre = EXACT.plus(self.midpoint.quantize(Decimal((0, (1,), width.adjusted())), context=EXACT))
        return _ball(centre, max(_RADIUS.subtract(self._upper, centre), _RADIUS.subtract(centre, self._lower)))

    def __format__(self, spec: str) -> str:
        return format(self.midpoint, spec) if spec else repr(self)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Interval):
            return NotImplemented
        return (self._lower, self._upper) == (other._lower, other._upper)

    def __hash__(self) -> int:
        return hash((self._lower, self._upper))

    def __reduce__(self) -> tuple[type[Interval], tuple[Decimal, Decimal]]:
        return Interval, (self._lower, self._upper)

    def _bits(self) -> int:
        """Return a precision at which rounding is far below the last decimal place."""
        digits = max(len(bound.as_tuple().digits) for bound in (self._lower, self._upper))
        return max(53, 10 * digits // 3 + 10)

    # The libraries look for the members below. Without them, some would make an "interval" of float(self).

    @property
    def _mpi_(self) -> tuple[object, object]:
        from mpmath.libmp import from_rational, round_ceiling, round_floor
        return (from_rational(*self._lower.as_integer_ratio(), self._bits(), round_floor),
                from_rational(*self._upper.as_integer_ratio(), self._bits(), round_ceiling))

    def _mpmath_(self, precision: int, rounding: str) -> mpmath.mpf:
        from mpmath import libmp, mp
        return mp.make_mpf(libmp.from_rational(*self.midpoint.as_integer_ratio(), precision, rounding))

    def _mpfr_(self, field: sage.all.Parent) -> sage.all.RealNumber:
        return field(str(self.midpoint))

    def _real_mpfi_(self, field: sage.all.Parent) -> sage.all.RealIntervalFieldElement:
        from sage.all import QQ
        return field(QQ(self._lower.as_integer_ratio()), QQ(self._upper.as_integer_ratio()))


class ComplexInterval:
    """The rectangle of complex numbers with the parts `real` and `imag`. complex() gives its midpoint."""

    __slots__ = ("_real", "_imag")

    def __init__(self, real: Interval, imag: Interval) -> None:
        self._real, self._imag = real, imag

    @property
    def real(self) -> Interval:
        return self._real

    @property
    def imag(self) -> Interval:
        return self._imag

    def to_mpmath(self) -> mpmath.iv.mpc:
        """Return a complex interval of mpmath.iv with all the digits, whatever iv.prec is."""
        from mpmath import iv
        return iv.make_mpc((self._real._mpi_, self._imag._mpi_))

    def to_sage(self) -> sage.all.ComplexIntervalFieldElement:
        """Return an element of a ComplexIntervalField that is precise enough for all the digits."""
        from sage.all import ComplexIntervalField
        return self._complex_mpfi_(ComplexIntervalField(max(self._real._bits(), self._imag._bits())))

    def __complex__(self) -> complex:
        return complex(float(self._real), float(self._imag))

    def __repr__(self) -> str:
        return format(self)

    def __format__(self, spec: str) -> str:
        return f"{self._real:{spec}} + {self._imag:{spec}}j".replace("+ -", "- ")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ComplexInterval):
            return NotImplemented
        return (self._real, self._imag) == (other._real, other._imag)

    def __hash__(self) -> int:
        return hash((self._real, self._imag))

    def __reduce__(self) -> tuple[type[ComplexInterval], tuple[Interval, Interval]]:
        return ComplexInterval, (self._real, self._imag)

    def _mpmath_(self, precision: int, rounding: str) -> mpmath.mpc:
        from mpmath import mp
        return mp.make_mpc(tuple(part._mpmath_(precision, rounding)._mpf_ for part in (self._real, self._imag)))

    def _complex_mpfr_field_(self, field: sage.all.Parent) -> sage.all.ComplexNumber:
        return field(str(self._real.midpoint), str(self._imag.midpoint))

    def _complex_mpfi_(self, field: sage.all.Parent) -> sage.all.ComplexIntervalFieldElement:
        return field(self._real.to_sage(), self._imag.to_sage())


def _ball(centre: Decimal, radius: Decimal) -> str:
    if not radius:
        return f"{centre.normalize(EXACT):f}"
    return f"[{centre:f} +/- {radius.normalize(EXACT):e}]"
