"""Tells a mistyped identity, which one small change mends, from an equation never meant as one."""

from collections.abc import Iterator
from itertools import islice

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.documents.forms import has_calculus
from stepcheck.documents.probe import Probe

_MOST_CHANGES = 60
_LOOKALIKES = {sp.sin: sp.cos, sp.cos: sp.sin, sp.sinh: sp.cosh, sp.cosh: sp.sinh}


def is_slip(probe: Probe, *, may_be_trivial: bool = False, on_the_right: bool = False) -> bool:
    """A change that only makes the two sides the same formula does not count, unless `may_be_trivial`."""
    left, right = probe.step.lhs, probe.step.rhs
    changed = [(left, other) for other in _changes(right, left)]
    if not on_the_right:
        changed += [(other, right) for other in _changes(left, right)]
    if not may_be_trivial and (any(a == b for a, b in changed) or (left / right).is_number):
        return False
    return _is_multiple(probe) or any(
        probe.would_hold(a, b) for a, b in dict.fromkeys(changed) if (a, b) != (0, 0)
    )


def _is_multiple(probe: Probe) -> bool:
    """Is one side a constant times the other, while both vary?"""
    readings = [r for r in probe.readings() if not (r.lhs.contains(0) or r.rhs.contains(0))]
    if len(readings) < 3 or all(r.lhs.overlaps(readings[0].lhs) for r in readings):
        return False
    ratios = [complex(r.lhs / r.rhs) for r in readings]
    return all(abs(ratio / ratios[0] - 1) < 1e-6 for ratio in ratios) and abs(ratios[0] - 1) > 1e-6


def _changes(side: sp.Expr, other: sp.Expr) -> Iterator[sp.Expr]:
    if side not in (0, 1) and has_calculus(other):  # With 1, it may be a condition of normalisation.
        for lost in sorted(other.free_symbols - side.free_symbols, key=str):
            yield from (side * lost, side / lost)
    if side != 0:
        yield from (-side, 2 * side, side / 2, 1 / side, side**2)
    yield from islice(_inner_changes(side), _MOST_CHANGES)


def _inner_changes(expr: sp.Basic) -> Iterator[sp.Basic]:
    if expr.is_Rational:
        yield from sorted({expr + 1, expr - 1, 2 * expr, expr / 2, -expr} - {expr, 0})
    if expr.func in _LOOKALIKES:
        yield _LOOKALIKES[expr.func](*expr.args)
    for index, part in enumerate(expr.args):
        for other in _for_part(expr, index, part):
            try:
                yield expr.func(*expr.args[:index], other, *expr.args[index + 1 :])
            except (TypeError, ValueError):
                continue


def _for_part(whole: sp.Basic, index: int, part: sp.Basic) -> Iterator[sp.Basic]:
    if isinstance(part, sp.Tuple) and isinstance(whole, sp.Sum | sp.Product):
        variable, first, last = part
        yield from (sp.Tuple(variable, first + a, last + b) for a, b in ((1, 0), (-1, 0), (0, 1), (0, -1)))
    if not isinstance(part, sp.Expr) or (index and isinstance(whole, sp.Limit)):
        return
    is_argument = isinstance(whole, sp.Function) and not isinstance(whole, AppliedUndef)
    if not part.is_Rational and (whole.is_Add or is_argument or (whole.is_Pow and index)):
        yield from (-part, 2 * part, part / 2)
    if isinstance(whole, sp.gamma | sp.factorial):
        yield from (part + 1, part - 1)
    yield from _inner_changes(part)
