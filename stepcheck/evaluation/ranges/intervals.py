"""Intervals with exact ends. Unlike a ball, one can stop just at 0, or reach infinity."""

from collections.abc import Callable
from typing import NamedTuple

import sympy as sp
from flint import arb

ZERO, ONE, INFINITY = arb(0), arb(1), arb.pos_inf()


class NotReal(Exception):
    """A part of the expression may leave the real line."""


class Interval(NamedTuple):
    """Holds finite numbers only, so 0 times an infinite end is 0."""

    low: arb
    high: arb

    @classmethod
    def between(cls, low: arb, high: arb) -> "Interval":
        """From the least of one ball to the most of another."""
        low, high = low.lower(), high.upper()
        return cls(low if low.is_finite() else -INFINITY, high if high.is_finite() else INFINITY)

    @classmethod
    def of(cls, ball: arb) -> "Interval":
        return cls.between(ball, ball)

    @property
    def is_bounded(self) -> bool:
        return bool(self.low.is_finite() and self.high.is_finite())

    @property
    def ball(self) -> arb:
        return self.low.union(self.high)

    @property
    def sign(self) -> int | None:
        return 1 if self.low > 0 else -1 if self.high < 0 else None

    @property
    def middle(self) -> arb:
        """Where to split it: by orders of magnitude if it spans many."""
        low, high = self
        if low < 0 < high and not self.is_bounded:
            return ZERO
        if high <= 0 and low < high:
            return -self.negated().middle
        if not high.is_finite():
            return (2 * low + low * low / 16 + 1).mid()
        return ((low * high).sqrt() if low > 0 and high > 16 * low else (low + high) / 2).mid()

    def negated(self) -> "Interval":
        return Interval.between(-self.high, -self.low)

    def plus(self, other: "Interval") -> "Interval":
        return Interval.between(self.low + other.low, self.high + other.high)

    def times(self, other: "Interval") -> "Interval":
        ends = [ZERO if a.is_zero() or b.is_zero() else a * b for a in self for b in other]
        return Interval.between(min(end.lower() for end in ends), max(end.upper() for end in ends))

    def meet(self, other: "Interval") -> "Interval":
        return Interval(max(self.low, other.low), min(self.high, other.high))

    def size(self) -> "Interval":
        return Interval.between(max(self.low, -self.high, ZERO), max(-self.low, self.high))

    def inverse(self) -> "Interval":
        """Of its numbers other than 0."""
        if self.low >= 0 and self.high > 0:
            return Interval.between(1 / self.high, 1 / self.low)
        return self.negated().inverse().negated() if self.high <= 0 and self.low < 0 else WHOLE_LINE

    def power(self, count: int) -> "Interval":
        if count < 0:
            return self.power(-count).inverse()
        return (self if count % 2 else self.size()).rising(lambda end: end**count)

    def rising(self, function: Callable[[arb], arb]) -> "Interval":
        """Its image under a function that rises without end."""
        return Interval.between(*(function(end) if end.is_finite() else end for end in self))


WHOLE_LINE = Interval(-INFINITY, INFINITY)


def as_rational(end: arb) -> sp.Rational:
    mantissa, exponent = map(int, end.mid().man_exp())
    return mantissa * sp.Integer(2) ** exponent
