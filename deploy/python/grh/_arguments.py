"""Targets and keywords as words of the command line. The program alone judges them."""

from __future__ import annotations

import os
import reprlib
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import SupportsComplex, SupportsFloat, SupportsIndex, Union, cast

from ._errors import InputError
from ._numbers import as_bool, as_integer, spell_number, spell_real

Target = Union[str, SupportsIndex, Iterable["Target"]]
Number = Union[complex, SupportsIndex, SupportsFloat, SupportsComplex]
Option = Union[None, str, "os.PathLike[str]", Number, Iterable[Union[str, Number]]]

# For these flags A..B is a line that needs a step, not the integers on it.
_POINTS = ("s", "t")

# These are I/N, which as a number would lose its common factors.
_PARTS = ("shard", "slice")

# For these True would name a file "true".
_PATHS = ("state", "output", "config")

# Linux takes 128 KiB in one word.
_LONGEST_WORD = 100_000

# An endless iterator must not fill the memory.
_MOST_ITEMS = 10**7


def spell_targets(targets: Iterable[object]) -> list[str]:
    return [word for target in targets for word in _target(target)]


def _target(x: object) -> Iterator[str]:
    if isinstance(x, str):
        yield x
    elif hasattr(x, "modulus"):  # a character or a residue of Sage; the latter would pass for an integer
        raise InputError(f'{reprlib.repr(x)} is not a target; give its Conrey label as a string, such as "5.2"')
    elif (n := as_integer(x)) is not None:
        yield str(Decimal(n))
    elif isinstance(x, range) and x.step == 1 and x:
        yield f"{x[0]}..{x[-1]}"
    elif isinstance(x, (Decimal, Fraction)) and (text := spell_real(x) or "").isdigit():
        yield text
    elif spell_number(x) is not None:
        raise InputError(
            f"the target {reprlib.repr(x)} is neither an integer nor a string; "
            'write a label in quotes, since "101.10" is not "101.1"')
    elif (items := _items(x)) is None:
        raise InputError(f'{reprlib.repr(x)} is not a target; give a modulus, a range, or a string such as "5.2"')
    elif isinstance(x, tuple) and len(x) == 2 and None not in map(as_integer, x):
        yield "({}, {})".format(*x)  # a label, an interval or two moduli: the program says how to write each
    else:
        yield from spell_targets(items)


def spell_options(options: Mapping[str, object]) -> dict[str, list[str]]:
    """Map the name of each flag to its values. There are several only for a very long list."""
    flags = {}
    for keyword, option in options.items():
        name = keyword.rstrip("_").replace("_", "-")
        if not name.replace("-", "_").isidentifier():
            raise InputError(f"{keyword!r} is not the name of an option")
        if name in _PARTS and not isinstance(option, (str, type(None))):
            raise InputError(f'write {keyword} in quotes, since "2/6" is not "1/3"')
        if name in _PATHS and as_bool(option) is not None:
            raise InputError(f'{keyword} takes a path, such as "results", or None')
        if option is not None:
            flags[name] = _values(name, option)
    return flags


def _values(name: str, option: object) -> list[str]:
    if (text := _single(option)) is not None:
        return [text]
    if isinstance(option, range) and option.step == 1 and option and name not in _POINTS:
        return [f"{option[0]}..{option[-1]}"]
    items = _items(option)
    if items == []:
        raise InputError(f"--{name}: {reprlib.repr(option)} is empty")
    items = items or [option]
    if name not in _POINTS and len(items) > 1 and (first := as_integer(items[0])) is not None:
        if all(as_integer(item) == first + i for i, item in enumerate(items)):
            return [f"{first}..{first + len(items) - 1}"]
    # Joined, a list is refused by a flag that takes one value. Repeated, its last item would win.
    words: list[list[str]] = [[]]
    length = 0
    for item in items:
        if (text := _single(item)) is None:
            raise InputError(f"--{name}: {reprlib.repr(item)} is neither a string nor an exact number")
        if length > _LONGEST_WORD:
            words, length = [*words, []], 0
        words[-1].append(text)
        length += len(text) + 1
    return [";".join(word) for word in words]


def _single(x: object) -> str | None:
    if isinstance(x, (str, os.PathLike)):
        return os.fsdecode(x)
    if (switch := as_bool(x)) is not None:
        return "true" if switch else "false"
    return spell_number(x)


def _items(x: object) -> list[object] | None:
    """Return the items of a collection. Bytes, and Sage's intervals, polynomials and the like, are none."""
    is_element = hasattr(x, "parent") and not hasattr(x, "__len__")
    if isinstance(x, (bytes, bytearray, Mapping)) or is_element:
        return None
    try:
        members = iter(cast("Iterable[object]", x))
    except TypeError:
        return None
    items = list(islice(members, _MOST_ITEMS + 1))
    if len(items) > _MOST_ITEMS:
        raise InputError(f"{reprlib.repr(x)} has more than {_MOST_ITEMS:,} members")
    return items
