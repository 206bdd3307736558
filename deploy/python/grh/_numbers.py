"""Numbers of Python, numpy, mpmath and Sage as exact text. None of those libraries is imported."""

from __future__ import annotations

import operator
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal
from fractions import Fraction
from itertools import count
from typing import SupportsIndex

from ._errors import InputError

# Sums and products never round in it, whatever the caller's context is.
EXACT = Context(prec=MAX_PREC, Emax=MAX_EMAX, Emin=MIN_EMIN)

# A binary exponent beyond this is refused unexpanded, as it could fill the memory.
_MAX_EXPONENT = 100_000


def spell_number(x: object) -> str | None:
    """Write a real or complex number. Return None for anything else."""
    if (text := spell_real(x)) is not None:
        return text
    real, imag = spell_real(_member(x, "real")), spell_real(_member(x, "imag"))
    if real is None or imag is None:
        return None
    if imag in ("0", "0.0", "-0.0"):
        return real
    return f"{real}{'' if imag.startswith('-') else '+'}{imag}i"


def spell_real(x: object) -> str | None:
    """Write a real number as a decimal if it is one, and else as p/q. Return None for anything else."""
    x = _member(x, "pyobject", x)  # the number in one of Sage's expressions
    if (n := as_integer(x)) is not None:
        return str(Decimal(n))  # str(n) has a limit on its length
    if isinstance(x, float):
        return float.__repr__(x)
    if isinstance(x, Decimal) or _is_numpy(x, "f"):
        return str(x)
    if hasattr(x, "_mpi_"):  # an interval of mpmath
        return None
    if isinstance(parts := getattr(x, "_mpf_", None), tuple):
        sign, mantissa, exponent, bits = map(int, parts)
        precision = as_integer(_member(_member(x, "context"), "prec")) or bits
        if not mantissa and exponent:  # not finite
            return str(x)
        return _shortest(-mantissa if sign else mantissa, exponent, max(precision, bits))
    if precision := as_integer(_member(x, "prec")) or 0:  # Sage's floats
        if _member(x, "is_NaN") or _member(x, "is_infinity"):
            return str(x)
        if isinstance(parts := _member(x, "sign_mantissa_exponent"), tuple):
            sign, mantissa, exponent = map(int, parts)
            return _shortest(sign * mantissa, exponent, precision)
        return None
    above, below = as_integer(_member(x, "numerator")), as_integer(_member(x, "denominator"))
    if above is None or below is None:
        return None
    places = below.bit_length()
    if 10**places % below:
        return f"{Decimal(above)}/{Decimal(below)}"
    return f"{Decimal(above * 10**places // below).scaleb(-places, EXACT).normalize(EXACT):f}"


def as_integer(x: object) -> int | None:
    """Return an integer of any library as an int. A truth value is none."""
    if as_bool(x) is not None or not isinstance(x, SupportsIndex):
        return None
    try:
        return operator.index(x)
    except (TypeError, ValueError):
        return None


def as_bool(x: object) -> bool | None:
    return bool(x) if isinstance(x, bool) or _is_numpy(x, "b") else None


def _is_numpy(x: object, kind: str) -> bool:
    return getattr(getattr(x, "dtype", None), "kind", None) == kind and getattr(x, "ndim", None) == 0


def _member(x: object, name: str, absent: object = None) -> object:
    """Return an attribute, or the result of the method that Sage has in its place."""
    try:
        member: object = getattr(x, name)
        return member() if callable(member) and hasattr(member, "__self__") else member
    except (AttributeError, TypeError):
        return absent


def _shortest(mantissa: int, exponent: int, precision: int) -> str:
    """Write the shortest decimal that rounds to mantissa·2^exponent at that many bits."""
    if not mantissa:
        return "0"
    if abs(exponent) > _MAX_EXPONENT:
        raise InputError(f"a number with the binary exponent {exponent} is out of range")
    size = abs(mantissa)
    x = size * Fraction(2) ** exponent
    above = Fraction(2) ** (exponent + size.bit_length() - precision - 1)  # half the way to the next float
    below = above if size & (size - 1) else above / 2  # floats are twice as dense below a power of 2
    numerator, denominator = Decimal(x.numerator), Decimal(x.denominator)
    roundings = (Context(digits, "ROUND_HALF_EVEN", traps=[]).divide(numerator, denominator) for digits in count(1))
    shortest = next(d for d in roundings if x - below < Fraction(d) < x + above)
    return f"{'-' if mantissa < 0 else ''}{shortest}"
