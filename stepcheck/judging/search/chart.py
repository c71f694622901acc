"""Coordinates in which an optimiser may move freely, and still meet every linear condition."""

import math
from collections.abc import Iterable, Sequence

import sympy as sp

from stepcheck.claims.unknowns.number import as_float, rounded
from stepcheck.claims.unknowns.unknown import Numbers
from stepcheck.judging.search.domain import Domain, Point
from stepcheck.judging.search.ranges import Range
from stepcheck.judging.search.reach import NEAR

_NEAR_AN_END = 9.0
_AT_AN_END = 25.0


class Chart:
    """The points with the same discrete variables and unknown functions as `start`.

    If all are discrete, and cheap however large, they move too, in whole steps.
    A coordinate is logarithmic toward each end of its variable's range, and goes no farther than `reach`.
    """

    def __init__(self, domain: Domain, start: Point, reach: float) -> None:
        self._domain, self._start, self._reach = domain, start, reach
        is_discrete = all(own.is_discrete for own in domain.ranges)
        moves_all = is_discrete and reach > math.log(NEAR)
        self._fixed = [own for own in domain.ranges if own.is_solved or (own.is_discrete and not moves_all)]
        self.origin: list[float] = []
        for own in domain.ranges:
            number = start.numbers[own.symbol]
            if own not in self._fixed and own.symbol.is_real:
                self.origin.append(_coordinate(as_float(number), *map(as_float, own.interval(start.numbers))))
            elif own not in self._fixed:
                self.origin += [math.asinh(complex(number).real), math.asinh(complex(number).imag)]

    def point(self, place: Sequence[float], digits: int = 17) -> Point | None:
        coordinates = (max(-self._reach, min(self._reach, t)) for t in place)

        def offers(own: Range, earlier: Numbers) -> Iterable[sp.Expr]:
            if own in self._fixed:
                return (self._start.numbers[own.symbol],)
            if not own.symbol.is_real:
                real, imaginary = (rounded(math.sinh(next(coordinates)), digits) for _ in range(2))
                return (real + sp.I * imaginary,)
            low, high = map(as_float, own.interval(earlier))
            number = _number(next(coordinates), low, high)
            if own.variable.sizes and math.isinf(high - low):
                number = max(-own.variable.sizes[1], min(own.variable.sizes[1], number))
            if not math.isfinite(number):
                return ()
            return (sp.Integer(round(number)) if own.symbol.is_integer else rounded(number, digits),)

        return self._domain.placed(offers, self._start.samples)


def _number(t: float, low: float, high: float) -> float:
    if math.isinf(low):
        return math.sinh(t) if math.isinf(high) else high - math.exp(-t)
    if math.isinf(high):
        return low + math.exp(t)
    gap = (high - low) / (1 + math.exp(min(abs(t), _AT_AN_END)))
    return high - gap if t > 0 else low + gap


def _coordinate(x: float, low: float, high: float) -> float:
    if math.isinf(low) and math.isinf(high):
        return math.asinh(x)
    above, below = (0 if math.isinf(d) else math.log(d) if d > 0 else None for d in (x - low, high - x))
    return -_NEAR_AN_END if above is None else _NEAR_AN_END if below is None else above - below
