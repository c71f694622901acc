"""Infinite sums. Far terms are looked at first, so that a divergent sum is never extrapolated."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

from flint import acb, arb

from stepcheck.evaluation.estimates.accuracy import Divergent, Function, Unsettled, size, tolerance, widened
from stepcheck.evaluation.estimates.convergence import FAR, converges
from stepcheck.evaluation.estimates.extrapolation import extrapolated, gregory_correction
from stepcheck.evaluation.estimates.tails import smooth_tail

_NEAR = tuple(3 * 2**power for power in range(11))
_QUIET_RUN = 6
_LONGEST_SILENCE = 256
_MOST_ADDED = 6000
_WORTH_ADDING = 400
_LONGEST_STRIDE = 130
_TOO_SLOW = "a sum converges too slowly, if at all"
_DIVERGES = "a sum diverges"


@dataclass(frozen=True)
class Series:
    """Σ term(k) for k = 0, 1, …

    `parts` add up to the term, and each has at most one frequency. There are none if the terms are too
    irregular to extrapolate. Beyond `horizon` the formula of the term does not change. `reaches_far` says
    that a term with a huge index is cheap.
    """

    term: Function
    parts: Sequence[Function]
    horizon: int
    reaches_far: bool


def infinite_sum(series: Series, goal: int) -> acb:
    if series.horizon > _MOST_ADDED:
        raise Unsettled("a sum changes its form too far out")
    reach = _reach(series, goal)
    if reach is not None and reach <= _WORTH_ADDING + series.horizon:
        return _added_up(series.term, reach, goal)
    if series.parts and series.reaches_far:
        ratios = [_far_ratio(part) for part in series.parts]
        totals = [_accelerated(p, r, series.horizon, goal) for p, r in zip(series.parts, ratios, strict=True)]
        found = [total for total in totals if total is not None]
        if len(found) == len(totals):
            return sum(found, acb(0))
    if reach is None:
        raise Unsettled(_TOO_SLOW)
    return _added_up(series.term, reach, goal)


def _envelope(term: Function, index: int) -> arb:
    """Of four neighbours, since some terms may vanish."""
    return sum((size(term(acb(index + step))) for step in range(4)), arb(0))


def _reach(series: Series, goal: int) -> int | None:
    """An index up to which the terms may matter, or None if they all do."""
    peak, reach, quiet = _envelope(series.term, 0), series.horizon, 0
    envelope = peak
    for index in (series.horizon + offset for offset in _NEAR):
        envelope = _envelope(series.term, index)
        if not envelope.is_finite():
            return None
        peak = peak.max(envelope)
        is_noise = envelope < tolerance(4 * goal) and series.term(acb(index)).contains(0)
        if envelope * index > tolerance(goal) * peak and not is_noise:
            reach, quiet = index, 0
        elif (quiet := quiet + 1) == 2:
            returns = series.reaches_far and _returns(series.term, tolerance(goal) * peak)
            return None if returns else reach
    if not series.reaches_far and envelope >= peak and envelope > 2**100:
        raise Divergent(_DIVERGES)
    return None


def _returns(term: Function, negligible: arb) -> bool:
    """The terms of an asymptotic series fall for a long time before they grow."""
    return any(term(acb(index)).abs_lower() * index > negligible for index in (2**12, 2**24, FAR))


def _added_up(term: Function, reach: int, goal: int) -> acb:
    total, mass, quiet, small = acb(0), arb(0), 0, tolerance(goal + 12)
    for index in range(2 * _MOST_ADDED):
        value = term(acb(index))
        if not value.is_finite():
            return value
        total += value
        mass += size(value)
        quiet = quiet + 1 if value.abs_lower() <= small * mass else 0
        if index > reach and quiet >= _QUIET_RUN and (mass > 0 or index > _LONGEST_SILENCE):
            return widened(total, tolerance(goal) * mass)
    raise Unsettled(_TOO_SLOW)


def _far_ratio(part: Function) -> acb | None:
    """The limit of the ratio of neighbours, for a part that converges; None if that cannot be told."""
    ratio = part(acb(FAR + 1)) / part(acb(FAR))
    if not ratio.is_finite():
        return None
    verdict = converges(lambda index: abs(part(acb(index))), turns=not _is_one(ratio))
    if verdict is False:
        raise Divergent(_DIVERGES)
    return ratio if verdict else None


def _is_one(ratio: acb) -> bool:
    return bool(size(ratio - 1) < 2**10 / FAR)


def _accelerated(part: Function, ratio: acb | None, horizon: int, goal: int) -> acb | None:
    if ratio is None:
        reach = _reach(Series(part, (), horizon, True), goal)
        return None if reach is None else _added_up(part, reach, goal)
    # Partial sums are sampled far enough apart for the terms to have turned, or fallen, in between.
    stride = 1 if _is_one(ratio) else math.ceil(1.2 / float(size(ratio - 1)))
    if stride > _LONGEST_STRIDE:
        return None
    sums = _PartialSums(part)
    for start in (horizon + 12 + stride, horizon + 200 + stride):
        scale = sums.mass(start)
        if (total := extrapolated(sums.members(start, stride), goal, scale, goal // 2)) is not None:
            return total
    return _by_its_integral(part, sums, horizon + 2 * goal, goal) if _is_one(ratio) else None


class _PartialSums:
    def __init__(self, term: Function) -> None:
        self.term = cache(lambda index: term(acb(index)))
        self._sums = [acb(0)]

    def before(self, index: int) -> acb:
        while len(self._sums) <= index:
            self._sums.append(self._sums[-1] + self.term(len(self._sums) - 1))
        return self._sums[index]

    def mass(self, count: int) -> arb:
        return sum((size(self.term(index)) for index in range(count)), arb(0))

    def members(self, start: int, stride: int) -> Callable[[int], tuple[int, acb, acb]]:
        def member(j: int) -> tuple[int, acb, acb]:
            index = start + j * stride
            return index, self.before(index), self.term(index) * index

        return member


def _by_its_integral(part: Function, sums: _PartialSums, start: int, goal: int) -> acb | None:
    """Gregory's formula, for smooth terms with logarithms, which Levin's model does not fit."""
    correction, last = gregory_correction([sums.term(start + step) for step in range(goal // 4)])
    error = tolerance(goal) * sums.mass(start)
    if not last <= error:
        return None
    return widened(sums.before(start) + correction + smooth_tail(part, acb(start), goal), error)
