"""Exact values of plain fractions. No ball can tell 3·(1/3) from a number just below 1."""

import math
from collections.abc import Callable, Mapping

import sympy as sp
from flint import acb, fmpq

from stepcheck.arithmetic.balls import Node, State

_HIGHEST_POWER = 64
_LONGEST_EXPONENT = 2**14

#: None where a part of it is not known exactly.
Fraction = Callable[[State], fmpq | None]


def fraction(expr: sp.Expr, slots: Mapping[sp.Symbol, int]) -> Fraction:
    def value(node: sp.Basic, state: State) -> fmpq | None:
        if node.is_Rational:
            return fmpq(node.p, node.q)
        if node.is_Symbol:
            return _exactly(state.slots[slots[node]], state)
        is_power = node.is_Pow and node.exp.is_Integer and abs(node.exp) <= _HIGHEST_POWER
        if not (node.is_Add or node.is_Mul or is_power or isinstance(node, sp.floor | sp.ceiling)):
            return None
        parts = [part for argument in node.args if (part := value(argument, state)) is not None]
        if len(parts) < len(node.args) or (is_power and parts[0] == 0 and node.exp < 0):
            return None
        if node.is_Function:
            return fmpq(parts[0].floor() if isinstance(node, sp.floor) else parts[0].ceil())
        return (
            parts[0] ** int(node.exp)
            if is_power
            else sum(parts, fmpq(0))
            if node.is_Add
            else math.prod(parts)
        )

    return lambda state: value(expr, state)


def _exactly(ball: acb, state: State) -> fmpq | None:
    if id(ball) in state.fractions:
        return state.fractions[id(ball)][1]
    if not (ball.is_exact() and ball.imag.is_zero() and ball.is_finite()):
        return None
    mantissa, exponent = ball.real.man_exp()
    return mantissa * fmpq(2) ** int(exponent) if abs(exponent) < _LONGEST_EXPONENT else None


def snapped(ball: Node, exact: Fraction) -> Node:
    """For the argument of a step. Where its ball holds an integer, a ball on the same step that does not."""

    def evaluate(state: State) -> acb:
        value = ball(state)
        if value.is_exact() or not value.contains_integer() or (known := exact(state)) is None:
            return value
        return acb(known.p) if known.q == 1 else acb(known.floor()) + 0.5

    return evaluate
