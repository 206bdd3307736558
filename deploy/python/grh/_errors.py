"""The exceptions that exit codes become."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._fields import Row


class Error(Exception):
    """The program failed, or was stopped before its last row."""


class InputError(Error, ValueError):
    """Bad input, or a limit exceeded. No work was done."""


class UnresolvedError(Error):
    """The run finished, but not all that was asked for is proved.

    It comes after the last row. `cases` has a row for each case that the program
    named: its `label`, and the interval `from_`, `to` where nothing is claimed.
    """

    def __init__(self, message: str, cases: Sequence[Row] = ()) -> None:
        super().__init__(message)
        self.cases = list(cases)
