"""What it takes for each kind of claim to hold, or to fail, at one point."""

import math
from collections.abc import Callable
from typing import NamedTuple

from flint import arb

from stepcheck.arithmetic.balls import precision
from stepcheck.claims.step import Step
from stepcheck.judging.search.measure import BITS, Reading, Undefined

DIGITS = 30
_TOLERANCE = arb(10) ** -DIGITS


class Finding(NamedTuple):
    """`score` grows as the claim comes closer to failing, and the more plainly it fails.

    It `rests_on_zero` if it holds only so far as balls about 0 are taken for 0.
    """

    holds: bool
    score: float
    rests_on_zero: bool = False


#: Gives None where the balls are too wide to tell.
Criterion = Callable[[Reading], Finding | None]


def criterion_for(step: Step) -> Criterion:
    if step.kind == "inequality":
        return lambda reading: ordered(reading, step.strict)
    return equal if step.kind == "identity" else within_bound


def equal(reading: Reading) -> Finding | None:
    if not reading.lhs.overlaps(reading.rhs):
        return Finding(False, float(reading.error / reading.size))
    return Finding(True, 0) if reading.is_rough else _agreement(reading, 0)


def ordered(reading: Reading, strict: bool) -> Finding | None:
    if not (reading.lhs.imag.contains(0) and reading.rhs.imag.contains(0)):
        raise Undefined("a side is not real")
    with precision(BITS):
        excess = reading.lhs.real - reading.rhs.real
    if excess > 0 or (strict and excess.is_zero()):
        return Finding(False, float(excess / reading.size) if excess > 0 else 0)
    if excess < 0:
        return Finding(True, 2 + float(excess / reading.size))
    return None if strict or reading.is_rough else _agreement(reading, 2)


def within_bound(reading: Reading) -> Finding | None:
    error, bound = reading.error, reading.bound
    assert bound is not None
    if bound < 0:
        return Finding(False, 1)
    if error > bound:
        return Finding(False, float((error - bound) / error))
    if error <= bound and bound > 0:
        return Finding(True, float(error.upper() / bound))
    if not bound.contains(0):
        return Finding(True, 0) if (error - bound).rad() <= _TOLERANCE * bound else None
    return _agreement(reading, 0) if bound.rad() < _TOLERANCE else None


def any_error(reading: Reading) -> Finding | None:
    """Never fails, and scores the error itself: for a claim with no bound."""
    return (
        Finding(True, math.log1p(error_of(reading)))
        if reading.error.rad() < 1e-3 * (1e-9 + reading.error)
        else None
    )


def error_of(reading: Reading) -> float:
    """On the stated scale; with none, the smaller of the absolute and the relative error."""
    return float(reading.error if reading.scale is not None else reading.error / reading.size.max(1))


def _agreement(reading: Reading, score: float) -> Finding | None:
    """Of sides that overlap. It is relative, however small they are, unless both may be 0."""
    radius = reading.lhs.rad() + reading.rhs.rad()
    if reading.lhs.contains(0) and reading.rhs.contains(0):
        return Finding(True, score, rests_on_zero=bool(radius > 0)) if radius <= _TOLERANCE else None
    return Finding(True, score) if radius <= _TOLERANCE * reading.size else None
