"""Draws short exact numbers from an interval, often at or beside its edges."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import sympy as sp
from hypothesis import strategies as st

from stepcheck.claims.declarations import Variable

SIMPLE = tuple(map(sp.Rational, "1 2 3 -1 1/2 0 -2 5 1/4 1/10 10 -1/2 3/2 1/100 100".split()))

_STEPS = 1000
_REAL_SIZES = (0.02, 50.0)
_INTEGER_SIZES = (1.0, 40.0)
_WAYS = ("simple", "size", "anywhere", "edge", "size", "anywhere", "beside", "size", "edge", "anywhere")


class Choice(NamedTuple):
    """What Hypothesis picks. Steering nudges `position`, so the number moves smoothly with it."""

    way: str
    position: int
    negative: bool


choices = st.builds(Choice, st.sampled_from(_WAYS), st.integers(0, _STEPS), st.booleans())


def number_for(
    choice: Choice, variable: Variable, low: sp.Expr, high: sp.Expr, edges: Sequence[sp.Expr]
) -> sp.Expr:
    """A number in [low, high], if the interval holds one of the variable's type."""
    is_integer = bool(variable.symbol.is_integer)
    if is_integer:
        low, high = sp.ceiling(low), sp.floor(high)
    smallest, largest = variable.sizes or (_INTEGER_SIZES if is_integer else _REAL_SIZES)
    share, sign = choice.position / _STEPS, -1 if choice.negative else 1

    def fits(number: sp.Expr) -> bool:
        return float(low) <= float(number) <= float(high) and (not is_integer or bool(number.is_integer))

    if choice.way in ("simple", "edge", "beside"):
        marks = (
            SIMPLE
            if choice.way == "simple"
            else [*edges, *(e for e in (low, high) if e.is_finite), sp.S.Zero]
        )
        marks = [mark for mark in marks if fits(mark)]
        mark = marks[choice.position % len(marks)] if marks else low
        step = 1 if is_integer else (abs(mark) or 1) * sp.Rational(1, 10 ** (1 + choice.position % 11))
        candidates = [mark + sign * step, mark - sign * step] if choice.way == "beside" else [mark]
    elif choice.way == "size" or (is_integer and float(high - low) > 100 and largest > 100):
        # Large integers usually count terms, and so cost the most to try.
        size = rounded(smallest * (largest / smallest) ** (share**2 if is_integer else share), 3)
        candidates = [sp.floor(size) * s if is_integer else size * s for s in (sign, -sign)]
    else:
        candidates = []
    for candidate in candidates:
        if candidate.is_finite and fits(candidate):
            return candidate
    return _within(low, high, share, min(largest, 40 if is_integer else 8), is_integer)


def rounded(number: float, digits: int) -> sp.Rational:
    return sp.Rational(f"{number:.{digits}g}")


def _within(low: sp.Expr, high: sp.Expr, share: float, reach: float, is_integer: bool) -> sp.Expr:
    if low == high:
        return low
    start, end = float(low), float(high)
    if math.isinf(start):
        start = min(-reach, end - max(reach, abs(end)))
    if math.isinf(end):
        end = max(reach, start + max(reach, abs(start)))
    number = start + (end - start) * (share if is_integer else 0.0005 + 0.999 * share)
    if is_integer:
        return sp.Integer(round(number))
    return rounded(number, 4 + max(0, math.ceil(math.log10(abs(number) / abs(end - start) + 1e-9))))
