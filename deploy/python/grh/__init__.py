"""Proved zeros and values of Dirichlet L-functions.

    >>> import grh
    >>> [round(float(z.ordinate), 6) for z in grh.zeros("5.2", first=2)]
    [6.183578, 8.457229]

Each function runs the command of the same name, and returns its `Rows`. Targets
come first: a modulus, a range of moduli, or a string such as "5.2", "zeta" or
"d=-163". Each flag is a keyword: --per-character is per_character=True, and
--from is from_. `grh COMMAND --help` lists them.

A float is read as the shortest decimal that rounds to it, so 0.1 is 1/10.
Nothing is stored unless state="DIRECTORY" is given.
"""

from ._commands import central, character, count, plan, status, sums, value, verify, zeros
from ._errors import Error, InputError, UnresolvedError
from ._fields import Row
from ._intervals import ComplexInterval, Interval
from ._rows import Rows

__all__ = [
    "central", "character", "count", "plan", "status", "sums", "value", "verify", "zeros",
    "ComplexInterval", "Interval", "Row", "Rows",
    "Error", "InputError", "UnresolvedError",
]

# Tracebacks and pickles then hold the names that are promised.
for _name in __all__:
    globals()[_name].__module__ = __name__
