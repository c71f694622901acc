"""Limits of sequences from their first members. None of these tells whether there is a limit."""

from collections.abc import Callable, Sequence
from functools import cache
from math import comb

from flint import acb, arb, fmpq

from stepcheck.evaluation.estimates.accuracy import size, tolerance, widened

_ORDER_STEP = 4


def extrapolated(
    member: Callable[[int], tuple[int, acb, acb]], goal: int, scale: arb, highest_order: int
) -> acb | None:
    """Levin's transformation, of rising order until three orders agree.

    `member(j)` gives an evenly spaced position r, a value, and the size of that value's distance from the
    limit, up to a factor that is a series in 1/r.
    """
    positions, weights, weighted = [], [], []
    results: list[acb] = []
    for j in range(highest_order + 1):
        position, value, distance = member(j)
        if not value.is_finite() or distance.contains(0):
            return None
        positions.append(position)
        weights.append(1 / distance)
        weighted.append(value / distance)
        if j >= goal // 10 and j % _ORDER_STEP == 0:
            factors = [(-1) ** i * comb(j, i) * r ** (j - 1) for i, r in enumerate(positions)]
            results.append(_dot(factors, weighted) / _dot(factors, weights))
            error = tolerance(goal) * scale
            if _has_settled(results, error):
                return widened(results[-1], error)
    return None


def _has_settled(results: list[acb], error: arb) -> bool:
    if len(results) < 3 or not results[-1].is_finite():
        return False
    earlier, before, last = (result.mid() for result in results[-3:])
    return bool(size(last - before) <= error * 2**8 and size(before - earlier) <= error * 2**40)


def _dot(factors: Sequence[int], values: Sequence[acb]) -> acb:
    return sum((value * factor for factor, value in zip(factors, values, strict=True)), acb(0))


def gregory_correction(terms: Sequence[acb]) -> tuple[acb, arb]:
    """A smooth sum from the first of `terms` onward, less its integral; and the last summand of that."""
    total, last, differences = acb(0), acb(0), list(terms)
    for order in range(len(terms)):
        last = differences[0] * _gregory_coefficient(order + 1)
        total += last
        differences = [b - a for a, b in zip(differences, differences[1:], strict=False)]
    return total, size(last)


@cache
def _gregory_coefficient(n: int) -> fmpq:
    """Of z^n in z/log(1 + z)."""
    if n == 0:
        return fmpq(1)
    return -sum((_gregory_coefficient(n - k) * fmpq((-1) ** k, k + 1) for k in range(1, n + 1)), fmpq(0))
