"""A strict inequality fails where its sides are equal, and balls can seldom show that they are."""

from contextlib import suppress
from dataclasses import replace

import sympy as sp

from stepcheck.arithmetic.balls import Meter
from stepcheck.claims.binders import substitute
from stepcheck.claims.claim import unfold
from stepcheck.claims.size import has_tower
from stepcheck.errors import EvaluationError
from stepcheck.judging.search.domain import Point
from stepcheck.judging.search.measure import Gauge, Reading

_LARGEST = 10**6
_WORK = 100_000


def exact_tie(gauge: Gauge, point: Point) -> Reading | None:
    """A reading with one exact number for both sides, if exact arithmetic shows them to be equal here."""
    claim, parts = gauge.claim, sp.Tuple(*point.numbers.values()).atoms(sp.Rational)
    if any(u.is_costly for u in claim.unknowns) or any(max(abs(n.p), n.q) > _LARGEST for n in parts):
        return None
    with suppress(EvaluationError, ArithmeticError, TypeError, ValueError):
        reading = gauge.read(point, Meter(_WORK))
        sides = unfold(sp.Tuple(claim.lhs, claim.rhs), {u.key: u.formula(point[u]) for u in claim.unknowns})
        is_real = reading.lhs.imag.contains(0) and reading.rhs.imag.contains(0)
        if is_real and reading.is_rigorous and reading.lhs.overlaps(reading.rhs) and not has_tower(sides):
            lhs, rhs = substitute(sides, point.numbers)
            if sp.expand((lhs - rhs).doit(integrals=False)) == 0:
                value = 0 * reading.lhs.mid() if reading.lhs.contains(0) else reading.lhs.mid()
                return replace(reading, lhs=value, rhs=value)
    return None
