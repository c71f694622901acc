"""Follows the error of an approximation as its small parameter goes to 0."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import sympy as sp

from stepcheck.arithmetic.balls import Meter
from stepcheck.claims.step import Lead, Trend
from stepcheck.errors import EvaluationError
from stepcheck.judging.search.criteria import any_error, error_of
from stepcheck.judging.search.domain import Domain
from stepcheck.judging.search.examine import examine
from stepcheck.judging.search.measure import Gauge, Reading
from stepcheck.judging.search.survey import LEAD_WORK, survey

_LADDER = tuple(sp.Rational(1, n) for n in (4, 10, 40, 100, 1000, 10**6, 10**12))
_TREND_LEVELS = _LADDER[2:4]
_SEARCHED_LEVELS = tuple(sp.Rational(1, 10**n) for n in (2, 4, 8, 16))


class Rung(NamedTuple):
    """A reading, with the largest of the parameters that the step calls small."""

    smallness: float
    error: float
    reading: Reading


def along(gauge: Gauge, domain: Domain, path: Lead) -> list[Rung]:
    """Down the path, as far as can be afforded."""
    return [_rung(gauge, reading) for reading in _readings(gauge, domain, path, _LADDER)]


def at_worst(gauge: Gauge, examples: int, seed: int) -> list[Rung]:
    """The worst error that the search finds under ever stricter forms of the step's condition."""
    claim, rungs = gauge.claim, []
    for level in _SEARCHED_LEVELS:
        domain = Domain(claim, [abs(claim.expand(size)) <= level for size in claim.step.small])
        if (worst := survey(gauge, domain, any_error, examples, seed).worst) is None:
            break
        rungs.append(_rung(gauge, worst)._replace(smallness=float(level)))
    return rungs


def stays_large(rungs: Sequence[Rung]) -> bool:
    """Has the error stopped falling over the last three rungs, while the parameter fell fivefold or more?"""
    if len(rungs) < 3:
        return False
    first, middle, last = rungs[-3:]
    is_descent = last.smallness < middle.smallness < first.smallness and last.smallness <= first.smallness / 5
    is_plain = not last.reading.is_rough and last.error > 1e-3
    return is_descent and is_plain and last.error >= 0.9 * middle.error and last.error >= 0.75 * first.error


def measured_order(gauge: Gauge, domain: Domain, trend: Trend) -> float | None:
    errors = [error_of(reading) for reading in _readings(gauge, domain, trend.path, _TREND_LEVELS)]
    if len(errors) < 2 or not all(errors):
        return None
    return math.log(errors[0] / errors[1]) / math.log(_TREND_LEVELS[0] / _TREND_LEVELS[1])


def _readings(gauge: Gauge, domain: Domain, path: Lead, levels: Sequence[sp.Expr]) -> Iterator[Reading]:
    for point in filter(domain.contains, (domain.completed(path, level) for level in levels)):
        try:
            yield examine(gauge, any_error, point, Meter(LEAD_WORK))[0]
        except EvaluationError:
            return


def _rung(gauge: Gauge, reading: Reading) -> Rung:
    sizes = (float(abs(gauge.value(size, reading.point))) for size in gauge.claim.step.small)
    return Rung(max(sizes), error_of(reading), reading)
