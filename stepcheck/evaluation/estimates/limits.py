"""Limits, and derivatives that SymPy cannot take, from values very near the point."""

from collections.abc import Callable
from itertools import pairwise
from math import comb

from flint import acb, arb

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
_DOUBLINGS = 7


def limit_of(sequence: Callable[[acb], acb], goal: int, is_whole: bool) -> acb:
    """Of sequence(n) as n grows. Balls have no trouble with an n of a thousand digits."""
    stretch = 1 if is_whole else arb(3).log().mid()
    sizes: list[arb] = []
    magnitudes: list[arb] = []
    for doubling in range(_DOUBLINGS):
        n = 2 ** ((goal + 16) << doubling)
        # Odd and even, and in no simple ratio, so that an oscillation shows.
        first, *others = (sequence(acb(index) * stretch) for index in (n, 37 * n + 1, 1021 * n + 2))
        if not all(value.is_finite() for value in (first, *others)):
            break
        largest = size(first).max(size(others[0])).max(size(others[1]))
        error = tolerance(goal) * largest
        if all(size(other - first) <= error for other in others):
            return widened(others[-1], error)
        if sizes and largest < tolerance(goal) and largest < sizes[-1] * tolerance(goal // 4):
            return widened(acb(0), tolerance(goal))
        if first.rel_accuracy_bits() < 8 and not largest < tolerance(goal):
            break
        magnitudes.append(abs(first))
        sizes.append(largest)
    if sizes and sizes[-1] < tolerance(goal):
        return widened(acb(0), tolerance(goal))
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


def limit_of_costly(sequence: Callable[[acb], acb], goal: int) -> acb:
    """The same from small n alone, for a sequence that is a series in 1/n, such as a Riemann sum."""

    def member(j: int) -> tuple[int, acb, acb]:
        n = 20 + 3 * j
        return n, sequence(acb(n)), 1 / acb(n)

    value = extrapolated(member, goal, size(sequence(acb(5))) + size(sequence(acb(20))), goal // 2)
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
    """Central differences with two steps, which must agree."""
    results = []
    for step in (tolerance(step_bits(goal)), tolerance(step_bits(goal) - 2)):
        values = (function(x + (order / 2 - j) * step) * (-1) ** j * comb(order, j) for j in range(order + 1))
        results.append(sum(values, acb(0)) / step**order)
    error = tolerance(goal) * (size(results[0]) + size(function(x)))
    if results[0].is_finite() and not size((results[0] - results[1]).mid()) <= error + 2 * results[0].rad():
        raise Unsettled("a derivative could not be computed to enough digits")
    return widened(results[0], error)
