"""The limit of an expression that is analytic on the way to T = 0 or T = ∞."""

from collections.abc import Callable
from functools import lru_cache

import sympy as sp
from flint import arb

from stepcheck.arithmetic.balls import Meter, precision
from stepcheck.evaluation.ranges.enclosure import Enclosure, enclosed, sign_of
from stepcheck.evaluation.ranges.intervals import Interval

#: The distance from a point; or, on the way to infinity, from 0.
T = sp.Dummy("t", positive=True)

_BITS = 2000
_CLOSE = (2**40, 2**80)


def limit_of(expr: sp.Expr, is_far: bool, sign: Callable[[sp.Expr], int | None]) -> sp.Expr | None:
    """By continuity alone, so None for any indeterminate form. `sign` tells from which side 0 is neared."""
    if not expr.has(T):
        return expr
    if expr == T:
        return sp.oo if is_far else sp.S.Zero
    if expr.is_Pow and expr.exp.has(T):
        exponent = limit_of(sp.Mul(expr.exp, sp.log(expr.base)), is_far, sign)
        return None if exponent is None else sp.exp(exponent)
    waves = [f for f in sp.Mul.make_args(expr) if isinstance(f, sp.sin | sp.cos) and f.args[0].is_real]
    if waves and limit_of(expr / sp.Mul(*waves), is_far, sign) == 0:
        return sp.S.Zero
    limits = []
    for part in expr.args:
        # A zero in disguise must not pass for a number that can be divided by.
        if (limit := limit_of(part, is_far, sign)) is None or (own := sign_of(limit)) is None:
            return None
        limits.append(limit if own else sp.S.Zero)
    if isinstance(expr, sp.log) and limits[0] == 0:
        return -sp.oo
    if expr.is_Pow and limits[0] == 0 and sign_of(expr.exp) == -1:
        return None if (side := sign(expr.base)) is None else sp.Integer(side) ** expr.exp * sp.oo
    value = expr.func(*limits)
    is_plain = value in (sp.oo, -sp.oo) or not value.has(sp.oo, -sp.oo, sp.zoo, sp.nan, sp.AccumBounds, sp.I)
    return value if is_plain else None


@lru_cache(maxsize=128)
def sympy_limit(expr: sp.Expr, is_far: bool) -> sp.Expr | None:
    """A finite limit by SymPy, if the values close in on it."""
    if is_far and expr.has(sp.sin, sp.cos, sp.gamma):
        return None
    try:
        limit = sp.limit(expr, T, sp.oo if is_far else 0)
    except (NotImplementedError, ValueError, sp.PoleError):
        return None
    if not limit.is_real or limit.has(sp.Limit, sp.AccumBounds):
        return None
    with precision(_BITS):
        gap = Enclosure(expr - limit, [T], Meter())
        points = [arb(close) if is_far else 1 / arb(close) for close in _CLOSE]
        near, nearer = (gap.plain([Interval(point, point)]) for point in points)
        if not (near and nearer and enclosed(limit)):
            return None
        return limit if nearer.size().high < max(near.size().low / 4, arb(2) ** (-_BITS // 2)) else None
