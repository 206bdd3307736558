"""One function for each command."""

from __future__ import annotations

from ._arguments import Option, Target, spell_options, spell_targets
from ._errors import InputError
from ._process import Process
from ._rows import Rows

_PLANNED = ("verify", "central", "zeros", "count", "sums", "value", "character")


def verify(*targets: Target, **options: Option) -> Rows:
    """Prove that every zero up to a height is simple and on the critical line.

    list(grh.verify(range(3, 301), height=100, state="runs"))

    Options: height, from_, per_character, algorithm, shard, slice.
    Rows: modulus or label, from_, height, characters, zeros, status, digest.
    """
    return _run(["verify"], targets, options)


def central(*targets: Target, **options: Option) -> Rows:
    """Prove that L(1/2) is not zero.

    list(grh.central("d=-1000..1000"))

    Rows: modulus, characters, status, smallest_label, smallest.
    """
    return _run(["central"], targets, options)


def zeros(*targets: Target, **options: Option) -> Rows:
    """List zeros by height or by number, each in a proved interval.

    grh.zeros("5.2", first=100, digits=30)

    Options: height and from_, or first, or index; digits, derivative.
    Rows: label, index, ordinate; with derivative=True also deriv, which is L′(ρ).
    """
    return _run(["zeros"], targets, options)


def count(*targets: Target, **options: Option) -> Rows:
    """Count the zeros up to a height, without visiting them.

    (row,) = grh.count("zeta", height=1e9)

    Rows: label, height, zeros.
    """
    return _run(["count"], targets, options)


def sums(*targets: Target, **options: Option) -> Rows:
    """Enclose sums over the zeros of each character.

    (row,) = grh.sums("zeta", height=1e4, residues=True)

    Options: height, from_, digits, residues.
    Rows: label, height, zeros, lowest, inv_gamma, inv_rho, inv_rho2, and those that options add.
    """
    return _run(["sums"], targets, options)


def value(*targets: Target, **options: Option) -> Rows:
    """Enclose L(s) or a derivative, or L(1/2 + it) and Z(t).

    (row,) = grh.value("zeta", s=0.5 + 14j, derivative=1)

    Options: s or t, each a point or a list; step, derivative, digits.
    Rows: label, sigma, t, derivative, value; with t alone: label, t, value, z.
    """
    return _run(["value"], targets, options)


def character(*targets: Target, **options: Option) -> Rows:
    """Say which character a label is.

    grh.character(5, at=2)

    Rows: label, parity, order, conjugate, discriminant, root; with at also at and turn.
    """
    return _run(["character"], targets, options)


def plan(*targets: Target, **options: Option) -> Rows:
    """Estimate the size, time and memory of a run.

    (row,) = grh.plan(range(3, 1001), height=1000)

    Rows: targets, characters, zeros, cpu_seconds, workers, wall_seconds, memory_bytes.
    """
    if targets and isinstance(targets[0], str) and targets[0] in _PLANNED:
        return _run(["plan", targets[0]], targets[1:], options)
    return _run(["plan"], targets, options)


def status(*targets: Target, **options: Option) -> Rows:
    """Say what a state proves. If a target is missing, `UnresolvedError` follows the rows.

    (row,) = grh.status(state="runs")
    """
    return _run(["status"], targets, options)


def _run(command: list[str], targets: tuple[Target, ...], options: dict[str, Option]) -> Rows:
    flags = spell_options(options)
    for name in ("help", "log-format") + (() if "output" in flags else ("format",)):
        if name in flags:
            raise InputError(f"--{name} is no option in Python, which reads the program's output itself")
    # As flags, these overrule the variables and the settings file.
    ours = {"log-format": ["json"]}
    if "output" not in flags:
        ours.update({"format": ["json"], "midpoints": ["false"]})
    if command != ["status"]:
        ours["no-default-state"] = ["true"]
    words = [f"--{name}={text}" for name, texts in {**ours, **flags}.items() for text in texts]
    return Rows(Process(command, words, spell_targets(targets)), midpoints=bool(options.get("midpoints")))
