"""One line of progress, in a terminal or a notebook."""

from __future__ import annotations

import os
import sys
from typing import TYPE_CHECKING

from ._fields import Cells

if TYPE_CHECKING:
    from IPython.display import DisplayHandle


def describe(entry: Cells) -> str:
    """Word the fields of a line of the log. Any of them may be absent."""
    rest = dict(entry)
    parts = []
    if "done" in rest and "total" in rest:
        parts.append(f"{rest.pop('done')} of {rest.pop('total')} done")
    if "left" in rest:
        parts.append(f"{rest.pop('left')} left")
    if "height" in rest and "goal" in rest:
        parts.append(f"height {rest.pop('height')} of {rest.pop('goal')}")
    for name, cell in rest.items():
        words = name.replace("_", " ")
        parts.append(f"{cell:,} {words}" if isinstance(cell, int) else f"{words} {cell}")
    return ", ".join(parts)


class Display:
    """Shows nothing, as befits a script whose standard error is a file."""

    def update(self, text: str) -> None:
        """Take the latest progress."""

    def show(self) -> None:
        """The caller is about to wait."""

    def hide(self) -> None:
        """The caller's own code is about to run, and may print."""

    def close(self) -> None:
        """The run is over."""


class _Terminal(Display):
    def __init__(self) -> None:
        self._text = self._shown = ""

    def update(self, text: str) -> None:
        try:
            columns = os.get_terminal_size(sys.stderr.fileno()).columns or 80
        except OSError:
            columns = 80
        # A line that wraps cannot be erased.
        self._text = text if len(text) < columns else text[:columns - 1].rpartition(", ")[0]

    def show(self) -> None:
        self._draw(self._text)

    def hide(self) -> None:
        self._draw("")

    close = hide

    def _draw(self, text: str) -> None:
        if text != self._shown:
            print("\r" + text.ljust(len(self._shown)), end="\r", file=sys.stderr, flush=True)
            self._shown = text


class _Notebook(Display):
    def __init__(self) -> None:
        self._handle: DisplayHandle | None = None

    def update(self, text: str) -> None:
        if self._handle is None:
            from IPython.display import display
            self._handle = display({"text/plain": text}, raw=True, display_id=True)
        else:
            self._handle.update({"text/plain": text}, raw=True)

    def close(self) -> None:
        if self._handle is not None:
            self.update("")


def choose_display() -> Display:
    ipython = sys.modules.get("IPython")
    if ipython is not None and hasattr(ipython.get_ipython(), "kernel"):
        return _Notebook()
    return _Terminal() if sys.stderr is not None and sys.stderr.isatty() else Display()
