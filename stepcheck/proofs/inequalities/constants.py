"""Rational numbers on both sides of a constant such as π or ln 2."""

import math

import sympy as sp
from flint import acb

from stepcheck.arithmetic.balls import UNDEFINED, as_ball, precision
from stepcheck.functions import record_of
from stepcheck.functions.constants import CONSTANTS

_BITS = 64
_LARGEST_EXPONENT = 1000


def rational_bounds(expr: sp.Basic) -> tuple[sp.Rational, sp.Rational] | None:
    """None unless it is a real number that can be enclosed."""
    if expr.free_symbols:
        return None
    with precision(_BITS):
        ball = _ball(expr)
        if not (ball.is_finite() and ball.imag.is_zero()):
            return None
        ends = [tuple(map(int, end.man_exp())) for end in (ball.real.lower(), ball.real.upper())]
    if any(abs(exponent) > _LARGEST_EXPONENT for _, exponent in ends):
        return None
    low, high = (mantissa * sp.Integer(2) ** exponent for mantissa, exponent in ends)
    return low, high


def _ball(expr: sp.Basic) -> acb:
    if expr.is_Rational:
        return as_ball(expr)
    if expr in CONSTANTS:
        return acb(CONSTANTS[expr]())
    if expr.is_Add or expr.is_Mul:
        return (sum if expr.is_Add else math.prod)(map(_ball, expr.args))
    if expr.is_Pow:
        return _ball(expr.base) ** _ball(expr.exp)
    record = record_of(expr)
    if record and record.ball and len(expr.args) == 1:
        return acb(record.ball(_ball(expr.args[0])))
    return UNDEFINED
