"""The rules that turn the fields of the program into attributes."""

from __future__ import annotations

import keyword
import re
from collections.abc import Callable, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from types import SimpleNamespace
from typing import Union

from ._intervals import ComplexInterval, Interval

Cell = Union[None, bool, int, float, str]
Cells = Mapping[str, Cell]
Attribute = Union[Cell, Decimal, Fraction, complex, Interval, ComplexInterval]
Reader = Callable[[Cells], Attribute]

# JSON has exact numbers and labels both as strings, so only its name tells which a field is.
_EXACT = re.compile(r"(.*_)?(height|from|to|sigma|t)")
_TEXT = re.compile(r".*label|conjugate|digest")
_NUMBER = re.compile(r"-?\d+(\.\d+|/\d+|e\d+)?")


class Row(SimpleNamespace):
    """One row of a command, with an attribute for each field. vars(row) is its dictionary.

    x_lower and x_upper become the `Interval` x, and x_re and x_im the `ComplexInterval` x.
    Without a stem they are `ordinate` and `value`. An empty number is None.
    """

    # The commonest attributes, for type checkers. A row has only those of its command.
    label: str
    status: str
    modulus: int
    index: int
    characters: int
    zeros: int
    derivative: int
    from_: Decimal
    height: Decimal
    sigma: Decimal | Fraction
    t: Decimal | Fraction
    turn: Fraction | None
    ordinate: Interval
    z: Interval
    smallest: Interval | None
    lowest: Interval | None
    value: ComplexInterval
    deriv: ComplexInterval
    root: ComplexInterval

    def __getattr__(self, name: str) -> Attribute:
        raise AttributeError(f"this row has no {name!r}; it has {', '.join(vars(self))}")


def read_row(cells: Cells, midpoints: bool = False) -> Row:
    return Row(**{name: read(cells) for name, read in _readers(tuple(cells), midpoints)})


@lru_cache(maxsize=64)
def layout(fields: tuple[str, ...]) -> dict[str, list[tuple[str, ...]]]:
    """Map each attribute to its one or two parts, and each part to its one or two fields."""
    reals = _pair({field: (field,) for field in fields}, "lower", "upper", "ordinate")
    parts = _pair({name: (name,) for name in reals}, "re", "im", "value")
    return {name + "_" * keyword.iskeyword(name): [reals[part] for part in parts[name]] for name in parts}


def _pair(named: dict[str, tuple[str, ...]], first: str, second: str, bare: str) -> dict[str, tuple[str, ...]]:
    """Join x_first and x_second as x, in the place of the former."""
    paired = {}
    for name, members in named.items():
        stem, joint, last = name.rpartition("_")
        if last not in (first, second) or not {stem + joint + first, stem + joint + second} <= named.keys():
            paired[name] = members
        elif last == first:
            paired[stem or bare] = members + named[stem + joint + second]
    return paired


@lru_cache(maxsize=64)
def _readers(fields: tuple[str, ...], midpoints: bool) -> list[tuple[str, Reader]]:
    readers = []
    for name, parts in layout(fields).items():
        real, *imag = (_interval(*part) if len(part) == 2 else _single(part[0], midpoints) for part in parts)
        readers.append((name, _complex(real, *imag) if imag else real))
    return readers


def _interval(lower: str, upper: str) -> Reader:
    return lambda cells: Interval(str(cells[lower]), str(cells[upper])) if cells[lower] else None


def _complex(read_real: Reader, read_imag: Reader) -> Reader:
    def read(cells: Cells) -> Attribute:
        real, imag = read_real(cells), read_imag(cells)
        if isinstance(real, Interval) and isinstance(imag, Interval):
            return ComplexInterval(real, imag)
        return complex(real, imag) if isinstance(real, Decimal) and isinstance(imag, Decimal) else None
    return read


def _single(field: str, midpoints: bool) -> Reader:
    def number(cells: Cells) -> Attribute:
        cell = cells[field]
        if not isinstance(cell, str) or not _NUMBER.fullmatch(cell):
            return None if cell == "" else cell
        return Fraction(cell) if "/" in cell or field == "turn" else Decimal(cell)

    if field == "turn" or _EXACT.fullmatch(field) or midpoints and not _TEXT.fullmatch(field):
        return number
    return lambda cells: cells[field]
