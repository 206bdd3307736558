"""One attribute of many rows as a numpy array, without making the rows."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, Union

import numpy

from ._errors import InputError
from ._fields import layout, read_row

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Array = NDArray[Union[numpy.int64, numpy.float64, numpy.complex128]]

# A float holds every integer of so many digits.
_EXACT_DIGITS = 15

_BATCH_BYTES = 1 << 18


def read_column(blocks: Iterable[bytes], name: str) -> Array:
    """Read an attribute from blocks of whole lines of JSON."""
    arrays = [_read_block(block, name) for block in _batches(blocks)]
    return numpy.concatenate(arrays) if arrays else numpy.empty(0)


def _batches(blocks: Iterable[bytes]) -> Iterator[bytes]:
    """Join blocks, to spread the cost of numpy's calls. The first comes alone, so that a wrong name fails at once."""
    batch, room = [], 0
    for block in blocks:
        batch.append(block)
        if (room := room - len(block)) <= 0:
            yield b"".join(batch)
            batch, room = [], _BATCH_BYTES
    if batch:
        yield b"".join(batch)


def _read_block(block: bytes, name: str) -> Array:
    first = json.loads(block[:block.index(b"\n")])
    attributes = layout(tuple(first))
    if name not in attributes:
        raise InputError(f"these rows have no {name!r}; they have {', '.join(attributes)}")
    if isinstance(getattr(read_row(first, midpoints=True), name), str):
        raise InputError(f"{name} is text, not a number")
    parts = []
    for fields in attributes[name]:
        lower, *upper = _read_decimals(block, fields) or [
            _read_field(block, field, whole=isinstance(first[field], int)) for field in fields]
        parts.append(lower / 2 + upper[0] / 2 if upper else lower)
    column: Array = parts[0] + 1j * parts[1] if len(parts) == 2 else parts[0]
    return column


def _read_decimals(block: bytes, fields: tuple[str, ...]) -> list[Array]:
    """Read the usual bounds in all rows at once: short decimals with one number of places. Give up on any others."""
    data = numpy.frombuffer(block, numpy.uint8)
    quotes, rows = numpy.flatnonzero(data == ord('"')), block.count(b"\n")
    if len(quotes) % rows:
        return []
    quotes = quotes.reshape(rows, -1)
    if (data[quotes[:, 0] - 1] != ord("{")).any():  # the rows differ in their fields
        return []
    columns = []
    for field in fields:
        found = re.match(rb'[^\n]*"%s":"(?=-?\d+\.(\d+)")' % field.encode(), block)
        if not found:
            return []
        opened, places = found[0].count(b'"'), len(found[1])
        start, point = quotes[:, opened - 1] + 1, quotes[:, opened] - places - 1
        lengths = point - start
        if max(lengths.max(), places) > _EXACT_DIGITS or lengths.min() < 1 or (data[point] != ord(".")).any():
            return []
        negative = data[start] == ord("-")
        size = _integers(data, start + negative, point) + _integers(data, point + 1, point + 1 + places) / 10**places
        columns.append(numpy.where(negative, -size, size))
    return columns


def _integers(data: NDArray[numpy.uint8], start: NDArray[numpy.int64], end: NDArray[numpy.int64]) -> NDArray[numpy.int64]:
    """Read the digits from each start up to its end."""
    lengths = end - start
    n, shortest = numpy.zeros_like(lengths), lengths.min()
    for k in range(lengths.max(), 0, -1):
        digits = data.take(end - k) & 15
        n *= 10
        n += digits if k <= shortest else digits * (k <= lengths)
    return n


def _read_field(block: bytes, field: str, whole: bool) -> Array:
    cells = re.findall(b'"' + field.encode() + b'":"?([^",}]*)', block)
    if len(cells) != block.count(b"\n"):
        raise InputError(f"only some of these rows have {field}")
    try:
        if whole:
            return numpy.fromiter(map(int, cells), numpy.int64, len(cells))
        return numpy.fromiter(map(float, cells), numpy.float64, len(cells))
    except ValueError:
        return numpy.array([numpy.nan if cell in (b"", b"null") else float(Fraction(cell.decode())) for cell in cells])
