"""Finds where a steady function turns, from its values on a ladder of ever larger distances."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import acb, arb

from stepcheck.evaluation.estimates.accuracy import Function, size

#: The logarithm of a magnitude, at a distance. None where it cannot be told.
Level = Callable[[arb], arb | None]

_NEAR = (-32, -16, -10, -6, -4, -2, -1)
_FAR = (0, 1, 2, 3, 4, 5, 6, 8, 10, 13, 16, 24, 32)
_LEAST_MOVE = 2.0**-20
_MOST_REFINEMENTS = 170


class Turn(NamedTuple):
    """It `is_sharp` if quadrature could step over it."""

    distance: arb
    is_peak: bool
    is_sharp: bool


def far_rungs(extent: int) -> list[arb]:
    """From 1 to at least 2^extent."""
    return [arb(2) ** octave for octave in (*_FAR, *_doublings(extent))]


def near_rungs(extent: int) -> list[arb]:
    return [arb(2) ** octave for octave in (*(-o for o in reversed(_doublings(extent))), *_NEAR)]


def _doublings(extent: int) -> list[int]:
    return [64 << step for step in range(max(0, math.ceil(math.log2(extent / 64))) + 1)]


def level_of(value: acb, is_hull: bool = False) -> arb | None:
    """The ball of a hull is wide by design. In any other, a ball about 0 is rounding."""
    if not value.is_finite() or value.is_zero() or (not is_hull and value.rel_accuracy_bits() < 24):
        return None
    return size(value).log().mid()


def turns(level: Level, known: Sequence[tuple[arb, arb | None]], valleys: bool = True) -> Iterator[Turn]:
    """The peaks of a function, and its valleys, from its levels on the rungs."""
    rungs = [(distance, height) for distance, height in known if height is not None]
    before: tuple[int, int] | None = None
    for index, ((_, a), (end, b)) in enumerate(pairwise(rungs)):
        if not abs(b - a) > _LEAST_MOVE:
            continue
        sense = 1 if b > a else -1
        if before and before[1] != sense and (valleys or sense < 0):
            yield _refined(level, rungs[before[0]], rungs[index], (end, b), -sense)
        before = index, sense


def _refined(
    level: Level, low: tuple[arb, arb], best: tuple[arb, arb], high: tuple[arb, arb], sense: int
) -> Turn:
    """Golden section, until the function is flat over the bracket."""
    for _ in range(_MOST_REFINEMENTS):
        if high[0] < 4 * low[0] and all(abs(best[1] - end[1]) < 0.3 for end in (low, high)):
            break
        is_upper = high[0] / best[0] > best[0] / low[0]
        place = (best[0] * ((high if is_upper else low)[0] / best[0]) ** 0.382).mid()
        if (height := level(place)) is None:
            return Turn(place, sense > 0, sense < 0)
        if sense * (height - best[1]) > 0:
            low, best, high = (best, (place, height), high) if is_upper else (low, (place, height), best)
        else:
            low, high = (low, (place, height)) if is_upper else ((place, height), high)
    drops = (None if (h := level(best[0] * ratio)) is None else abs(h - best[1]) for ratio in (0.87, 1.15))
    return Turn(
        best[0], sense > 0, all(drop is not None and drop > (5 if sense > 0 else 1) for drop in drops)
    )


def sign_changes(
    function: Callable[[arb], arb], known: Sequence[tuple[arb, arb]], bits: int
) -> Iterator[arb]:
    """The places where a real function passes through 0, each to so many bits."""
    signed = [(distance, bool(value > 0)) for distance, value in known if value > 0 or value < 0]
    for (low, before), (high, after) in pairwise(signed):
        if before == after:
            continue
        while high > low * (1 + arb(2) ** -bits):
            middle = (low * high).sqrt().mid()
            if not ((value := function(middle)) > 0 or value < 0):
                low = high = middle
            low, high = (middle, high) if (value > 0) == before else (low, middle)
        yield high


def features(signal: Function, rungs: Sequence[arb], valleys: bool, is_hull: bool) -> list[Turn]:
    """Where a part of a formula peaks; and with `valleys`, where it dips or vanishes too."""
    values = [(distance, signal(acb(distance))) for distance in rungs]
    is_real = valleys and not is_hull and all(v.imag.contains(0) for _, v in values if v.is_finite())
    reals = [(distance, value.real) for distance, value in values] if is_real else []
    if zeros := list(sign_changes(lambda d: signal(acb(d)).real, reals, 150)):
        valleys = False
    levels = [(distance, level_of(value, is_hull)) for distance, value in values]
    found = turns(lambda distance: level_of(signal(acb(distance)), is_hull), levels, valleys)
    return [*found, *(Turn(zero, False, True) for zero in zeros)]


def last_change(signal: Function, rungs: Sequence[arb], is_hull: bool = False) -> arb:
    """The distance past which |signal| neither turns nor crosses 1. Infinite if it has yet to cross."""

    def level(distance: arb) -> arb | None:
        return level_of(signal(acb(distance)), is_hull)

    levels = [(distance, level(distance)) for distance in rungs]
    known = [(distance, height) for distance, height in levels if height is not None]
    if len(known) >= 3 and known[-1][0] == rungs[-1]:
        first, second, third = (abs(height) for _, height in known[-3:])
        if second - third > _LEAST_MOVE and second - third > 0.7 * (first - second):
            return arb("inf")
    clear = [(distance, height) for distance, height in known if abs(height) > _LEAST_MOVE]
    places = [*sign_changes(lambda distance: level(distance) or arb(0), clear, 2)]
    places += [turn.distance for turn in turns(level, levels)]
    return max(places, default=arb(0))
