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
    """`score` grows as the claim comes closer to failing, and the more plainly it fails."""

    holds: bool
    score: float


#: Gives None where the balls are too wide to tell.
Criterion = Callable[[Reading], Finding | None]


def criterion_for(step: Step) -> Criterion:
    if step.kind == "inequality":
        return lambda reading: ordered(reading, step.strict)
    return equal if step.kind == "identity" else within_bound


def equal(reading: Reading) -> Finding | None:
    if not reading.lhs.overlaps(reading.rhs):
        return Finding(False, float(reading.error / reading.size))
    return Finding(True, 0) if _agree_closely(reading) or reading.is_rough else None


def ordered(reading: Reading, strict: bool) -> Finding | None:
    if not (reading.lhs.imag.contains(0) and reading.rhs.imag.contains(0)):
        raise Undefined("a side is not real")
    with precision(BITS):
        excess = reading.lhs.real - reading.rhs.real
    if excess > 0 or (strict and excess.is_zero()):
        return Finding(False, float(excess / reading.size) if excess > 0 else 0)
    if excess < 0:
        return Finding(True, 2 + float(excess / reading.size))
    return Finding(True, 2) if not strict and not reading.is_rough and _agree_closely(reading) else None


def within_bound(reading: Reading) -> Finding | None:
    error, bound = reading.error, reading.bound
    assert bound is not None
    if error > bound:
        return Finding(False, float((error - bound) / error))
    if error <= bound and bound > 0:
        return Finding(True, float(error.upper() / bound))
    return Finding(True, 0) if (error - bound).rad() < _TOLERANCE else None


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


def _agree_closely(reading: Reading) -> bool:
    both_vanish = reading.lhs.contains(0) and reading.rhs.contains(0)
    return bool(reading.lhs.rad() + reading.rhs.rad() <= _TOLERANCE * (1 if both_vanish else reading.size))
