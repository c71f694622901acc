"""Follows the margin of a dear inequality outward, for as long as it is heading for 0."""

import math
from collections.abc import Sequence
from itertools import pairwise

import sympy as sp

from stepcheck.arithmetic.balls import precision
from stepcheck.judging.search.measure import BITS
from stepcheck.judging.search.probes import Probes
from stepcheck.judging.search.tally import Tally

_RUNGS = [sp.Integer(4) ** power for power in range(1, 13)]
#: Work allowed for the rungs that show a trend, and for each of those that follow it.
_FIRST_WORK, _FURTHER_WORK = 30_000, 600_000
_FEWEST_RUNGS = 4


def follow(tally: Tally, probes: Probes, symbol: sp.Symbol) -> None:
    """Leaves a doubt if the work runs out first, as it does for a sum that grows like ln n."""
    margins: list[float] = []
    for rung in _RUNGS:
        if (point := probes.at(symbol, rung)) is None:
            if margins:
                return
            continue
        if tally.is_new(point):
            tally.visit(point, _FURTHER_WORK if len(margins) > 2 else _FIRST_WORK, "probe")
        if (reading := next((r for r in tally.result.held if r.point.key == point.key), None)) is None:
            break
        with precision(BITS):
            margins.append(float((reading.rhs - reading.lhs).real.lower()))
        if len(margins) > 2 and not _will_cross(margins[-3:]):
            return
    if len(margins) >= _FEWEST_RUNGS:
        tally.result.doubt = f"its margin falls steadily toward a failure as {symbol} grows"


def _will_cross(margins: Sequence[float]) -> bool:
    """If its falls go on as a geometric series, do they add up to clearly more than is left?"""
    first, second = (a - b for a, b in pairwise(margins))
    if not (0 < first < math.inf and second > 0 and margins[-1] > 0):
        return False
    return second >= first or second**2 / (first - second) > 1.5 * margins[-1]
