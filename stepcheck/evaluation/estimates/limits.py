"""Limits, and derivatives that SymPy cannot take, from values very near the point."""

import math
from functools import cache
from itertools import pairwise
from math import comb

from flint import acb, arb

from stepcheck.arithmetic.balls import UNDEFINED
from stepcheck.evaluation.estimates.accuracy import (
    Divergent,
    Function,
    Unsettled,
    log2,
    size,
    tolerance,
    widened,
)
from stepcheck.evaluation.estimates.convergence import steepens
from stepcheck.evaluation.estimates.extrapolation import extrapolated

_NOT_SETTLED = "a limit could not be computed to enough digits"
_TOO_FAR = "a limit changes its form too far out"
#: Of the exponent of n: as a rule, and while the values draw together like a power of n, however low.
_DOUBLINGS, _MOST_DOUBLINGS = 7, 12
_FURTHEST_START = 2000


def limit_of(sequence: Function, goal: int, is_whole: bool, horizon: arb) -> acb:
    """Of a steady sequence(n) as n grows. Balls have no trouble with an n of a thousand digits."""
    if not horizon < arb(2) ** 2**14:
        raise Unsettled(_TOO_FAR)
    stretch = (1 if is_whole else arb(3).log().mid()) * arb(2) ** max(0, math.ceil(log2(horizon)))
    sizes: list[arb] = []
    magnitudes: list[arb] = []
    is_falling = False
    spreads: list[arb] = []
    for doubling in range(_MOST_DOUBLINGS):
        if doubling >= _DOUBLINGS and not spreads[-1] * 64 < spreads[-2]:
            break
        n = 2 ** ((goal + 16) << doubling)
        first, *others = (sequence(acb(index) * stretch) for index in (n, 37 * n + 1, 1021 * n + 2))
        if not all(value.is_finite() for value in (first, *others)):
            break
        largest = size(first).max(size(others[0])).max(size(others[1]))
        error = tolerance(goal) * largest
        if all(size(other - first) <= error for other in others):
            # The later they agree, the lower the power, and the more is left beyond them.
            return widened(others[-1], error * 2**doubling)
        has_fallen = sizes and largest < sizes[-1] * tolerance(goal // 4)
        is_rounding = not sizes and all(value.contains(0) for value in (first, *others))
        if largest < tolerance(goal) and (has_fallen or is_rounding):
            return widened(acb(0), largest)
        if sizes and first.rel_accuracy_bits() < 8 and not largest <= sizes[-1]:
            break
        magnitudes.append(abs(first))
        sizes.append(largest)
        spreads.append(size(others[1] - first))
        is_falling = bool(size(others[1]) * 4 < size(first))
    if is_falling and sizes[-1] < tolerance(goal):
        return widened(acb(0), sizes[-1])
    if _grows_for_ever(magnitudes, goal):
        raise Divergent("a limit is infinite")
    raise Unsettled(_NOT_SETTLED)


def _grows_for_ever(magnitudes: list[arb], goal: int) -> bool:
    """Exponentially, or like a steady power. Each magnitude is at the square of the n before."""
    if magnitudes and log2(magnitudes[-1]) > 2**40:
        return True
    decays = [(a / b).log() / 2**step for step, (a, b) in enumerate(pairwise(magnitudes))]
    is_growing = len(decays) >= 3 and magnitudes[-1] * tolerance(goal) > magnitudes[-2].max(1)
    return bool(is_growing and not steepens(decays[-3:]))


def limit_of_costly(sequence: Function, goal: int, horizon: float) -> acb:
    """The same from small n alone, for a sequence that is a series in 1/n, such as a Riemann sum."""
    if horizon > _FURTHEST_START:
        raise Unsettled(_TOO_FAR)
    start = 20 + 2 * math.ceil(horizon)

    def member(j: int) -> tuple[int, acb, acb]:
        n = start + 3 * j
        return n, sequence(acb(n)), 1 / acb(n)

    value = extrapolated(
        member, goal, size(sequence(acb(start // 4))) + size(sequence(acb(start))), goal // 2
    )
    if value is None:
        raise Unsettled(_NOT_SETTLED)
    return value


def both_sided(left: acb, right: acb) -> acb:
    if not left.overlaps(right):
        raise Divergent("a limit differs from the two sides")
    return left.union(right)


def step_bits(goal: int) -> int:
    """The step of a central difference is 2 to the minus this. Each order loses as many bits."""
    return goal // 2 + 12


def derivative(function: Function, x: acb, order: int, goal: int) -> acb:
    """Central differences with two steps, which must agree. Undefined at a kink, which they would average."""
    unit = tolerance(step_bits(goal) + 1)
    at = cache(lambda count: function(x + count * unit))

    def difference(degree: int, stride: int) -> acb:
        values = (at((degree - 2 * j) * stride) * (-1) ** j * comb(degree, j) for j in range(degree + 1))
        return sum(values, acb(0)) / (2 * stride * unit) ** order

    result, scale = difference(order, 1), size(at(0))
    if not result.is_finite():
        return result
    # The difference between the derivatives on the two sides halves with the step, unless there is a kink.
    fine, coarse = (abs(difference(order + 1, stride)) for stride in (1, 2))
    if fine > 0.6 * coarse:
        return UNDEFINED
    error = tolerance(goal) * (size(result) + scale)
    other = difference(order, 2)
    if size(result) * 3 < size(other):
        return widened(acb(0), size(other))
    if not size((result - other).mid()) <= error + 2 * result.rad():
        raise Unsettled("a derivative could not be computed to enough digits")
    return widened(result, error)
