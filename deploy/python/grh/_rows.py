"""The stream of rows that a call returns."""

from __future__ import annotations

import json
import weakref
from collections import deque
from collections.abc import Iterator
from typing import TYPE_CHECKING

from ._errors import Error
from ._fields import Row, read_row
from ._process import Process, warn

if TYPE_CHECKING:
    from ._arrays import Array

_ROWS_SHOWN = 10

# How long to wait for a run that is probably about to end.
_MOMENT = 0.5


class Rows:
    """The rows of a run, as they are proved. They can be read once: list() keeps them.

    A failure or an unresolved case is raised after the last row. Leaving a loop over
    the rows stops the run, as do Ctrl-C, `close` and the end of a `with` block.
    """

    def __init__(self, process: Process, midpoints: bool) -> None:
        self._stream = stream = _Stream(process)
        self._midpoints = midpoints
        weakref.finalize(self, stream.abandon)
        # So that bad input is raised by the call itself.
        process.wait()
        if not process.output and (error := process.error()):
            stream.closed = True
            raise error

    def __iter__(self) -> Iterator[Row]:
        self._stream.check_unspent()
        return self._loop()

    def _loop(self) -> Iterator[Row]:
        # The loop alone refers to this generator, so leaving it ends the run even if the rows have a name.
        try:
            while (line := self._stream.line()) is not None:
                yield self._row(line)
        finally:
            self.close()

    def __next__(self) -> Row:
        if (line := self._stream.line()) is None:
            raise StopIteration
        return self._row(line)

    def to_numpy(self, name: str = "ordinate") -> Array:
        """Read one attribute of all the remaining rows, far faster than a loop does.

        An interval gives its midpoint as a float or a complex number, which is no longer a bound.
        """
        self._stream.check_unspent()
        with self:
            from ._arrays import read_column
            return read_column(iter(self._stream.lines, b""), name)

    def close(self) -> None:
        """Stop the run, which saves its progress if it has a state."""
        self._stream.close()

    def __enter__(self) -> Rows:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        """Show the next few rows, without using them up."""
        stream, process = self._stream, self._stream.process
        if stream.closed:
            return f"<rows of {process.name}, {'all read' if stream.finished else 'stopped'}>"
        process.wait(_ROWS_SHOWN + 1, _MOMENT)
        lines = [*stream.waiting, *bytes(process.output).split(b"\n")[:-1]]
        shown = [repr(self._row(line)) for line in lines[:_ROWS_SHOWN]]
        if len(lines) > len(shown) or not process.ended:
            shown.append("... (a loop or list() reads the rest)")
        elif error := process.error():
            shown.append(f"{type(error).__name__}: {error}")
        return "\n".join(shown) or f"<no rows of {process.name}>"

    def _row(self, line: bytes) -> Row:
        return read_row(json.loads(line.decode()), self._midpoints)


class _Stream:
    """The lines of a run, apart from `Rows` so that it can be closed when they are collected."""

    def __init__(self, process: Process) -> None:
        self.process = process
        self.waiting: deque[bytes] = deque()
        self.begun = self.closed = self.finished = False

    def line(self) -> bytes | None:
        if not self.waiting:
            self.waiting.extend(self.lines().splitlines())
        return self.waiting.popleft() if self.waiting else None

    def lines(self) -> bytes:
        """Return some whole lines, or none at the end of a run that proved everything."""
        if self.finished:
            return b""
        self.check_unspent()
        self.begun = True
        if self.waiting:
            lines = b"\n".join(self.waiting) + b"\n"
            self.waiting.clear()
        elif not (lines := self.process.take()):
            self.closed = True
            if error := self.process.error():
                raise error
            self.finished = True
        return lines

    def check_unspent(self) -> None:
        if self.closed:
            raise Error(f"the rows of {self.process.name} can be read only once; list() keeps them")
        if self.process.inherited:
            raise Error(f"the rows of {self.process.name} belong to the process that made the call")

    def close(self) -> None:
        if self.closed or self.process.inherited:
            return
        self.closed = True
        self.waiting.clear()
        self.process.stop()
        if unreported := self.process.unreported():
            warn(f"{self.process.name}: {unreported}")

    def abandon(self) -> None:
        """Close rows that nothing refers to. A call whose rows nobody read must not pass for a proof."""
        process = self.process
        unread = not (self.begun or self.closed or process.inherited)
        if unread:
            process.wait(lines=1000, seconds=_MOMENT)
            unread = not process.ended
        self.close()
        if unread:
            warn(f"{process.name} was stopped unfinished, as nothing read its rows; use a loop or list()")
