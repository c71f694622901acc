"""Formulas and conditions, compiled for exact numbers. SymPy is asked only what nothing quicker can tell."""

import math
import operator
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache, reduce

import sympy as sp
from flint import acb, fmpq

from stepcheck.arithmetic.balls import UNDEFINED, Meter, as_ball, precision
from stepcheck.claims.binders import substitute
from stepcheck.claims.conditions import is_wholeness
from stepcheck.claims.size import has_tower
from stepcheck.claims.unknowns.unknown import Numbers
from stepcheck.errors import EvaluationError
from stepcheck.evaluation.balls import Program

Test = Callable[[Numbers], bool]

_BITS = 200
_WORK = 100_000
_HIGHEST_POWER = 64
_FOLDS: dict[type, Callable[[fmpq, fmpq], fmpq]] = {
    sp.Add: operator.add,
    sp.Mul: operator.mul,
    sp.Max: max,
    sp.Min: min,
}
_SIGNS = {"<": (-1,), "<=": (-1, 0), ">": (1,), ">=": (0, 1), "==": (0,), "!=": (-1, 1)}


class Formula:
    def __init__(self, expr: sp.Expr) -> None:
        self.expr = expr
        self._symbols = expr.free_symbols
        try:
            self._fraction: Callable[[Numbers], fmpq] | None = _in_fractions(expr)
        except NotImplementedError:
            self._fraction = None

    def fraction(self, numbers: Numbers) -> fmpq | None:
        """None unless all is rational. Raises ZeroDivisionError at a pole."""
        if self._fraction and all(numbers[symbol].is_Rational for symbol in self._symbols):
            return self._fraction(numbers)
        return None

    def ball(self, numbers: Numbers) -> acb:
        with precision(_BITS), suppress(EvaluationError):
            values = {symbol: ball_of(numbers[symbol]) for symbol in self._symbols}
            return program_of(self.expr)(values, (), Meter(_WORK))
        return UNDEFINED

    def __call__(self, numbers: Numbers) -> sp.Expr:
        """The exact value, or nan."""
        if not self._symbols:
            return self.expr
        try:
            value = self.fraction(numbers)
            return substitute(self.expr, numbers) if value is None else _rational(value)
        except (ZeroDivisionError, TypeError, ValueError, EvaluationError):
            return sp.nan


def _rational(value: fmpq) -> sp.Rational:
    return sp.Rational.from_coprime_ints(int(value.p), int(value.q))


@lru_cache(maxsize=1024)
def program_of(expr: sp.Expr) -> Program:
    return Program(expr)


def ball_of(number: sp.Expr) -> acb:
    return acb(fmpq(number.p, number.q)) if number.is_Rational else as_ball(program_of(number)({}))


def _in_fractions(expr: sp.Basic) -> Callable[[Numbers], fmpq]:
    if expr.is_Symbol:
        return lambda numbers: fmpq(numbers[expr].p, numbers[expr].q)
    if expr.is_Rational:
        constant = fmpq(expr.p, expr.q)
        return lambda numbers: constant
    if expr.is_Pow and expr.exp.is_Integer and abs(expr.exp) <= _HIGHEST_POWER:
        base, power = _in_fractions(expr.base), int(expr.exp)
        return lambda numbers: base(numbers) ** power if power > 0 else 1 / base(numbers) ** -power
    if isinstance(expr, sp.Abs):
        inner = _in_fractions(expr.args[0])
        return lambda numbers: abs(inner(numbers))
    if type(expr) not in _FOLDS:
        raise NotImplementedError
    fold, parts = _FOLDS[type(expr)], [_in_fractions(part) for part in expr.args]
    return lambda numbers: reduce(fold, [part(numbers) for part in parts])


@lru_cache(maxsize=1024)
def compiled(condition: sp.Basic) -> Test:
    """A condition that has no meaning at a point, or cannot be decided there, is not met."""
    if isinstance(condition, sp.And | sp.Or):
        tests, join = (
            [compiled(part) for part in condition.args],
            all if isinstance(condition, sp.And) else any,
        )
        return lambda numbers: join(test(numbers) for test in tests)
    if is_wholeness(condition):
        test = _wholeness(Formula(condition.args[0]))
    elif condition.is_Relational and isinstance(condition.lhs, sp.Expr):
        test = _comparison(condition)
    else:
        test = _by_sympy(condition)

    def guarded(numbers: Numbers) -> bool:
        try:
            return test(numbers)
        except (TypeError, ValueError, ZeroDivisionError, EvaluationError):
            # SymPy refuses to order numbers that are not real.
            return False

    return guarded


def is_dear(expr: sp.Basic) -> bool:
    """SymPy must not be given numbers for it: nothing would limit the work."""
    return has_tower(expr) or bool(expr.has(sp.Sum, sp.Product, sp.Integral, sp.Limit))


def _by_sympy(condition: sp.Basic) -> Test:
    return lambda numbers: not is_dear(condition) and substitute(condition, numbers) is sp.true


def _wholeness(formula: Formula) -> Test:
    def test(numbers: Numbers) -> bool:
        if (fraction := formula.fraction(numbers)) is not None:
            return bool(fraction.q == 1)
        # SymPy cannot tell that log(8)/log(2) is whole.
        value = formula.ball(numbers)
        return bool(value.is_finite() and value.rad() < 1e-40 and value.contains_integer())

    return test


def _comparison(condition: sp.Rel) -> Test:
    left, right, signs = Formula(condition.lhs), Formula(condition.rhs), _SIGNS[condition.rel_op]
    is_order, by_sympy = condition.rel_op not in ("==", "!="), _by_sympy(condition)

    def test(numbers: Numbers) -> bool:
        if (a := left.fraction(numbers)) is not None and (b := right.fraction(numbers)) is not None:
            return (a > b) - (a < b) in signs
        with precision(_BITS):
            gap = left.ball(numbers) - right.ball(numbers)
        if not gap.is_finite():
            return by_sympy(numbers)
        if not gap.imag.contains(0):
            return condition.rel_op == "!="
        if not gap.contains(0) and (gap.imag.is_zero() or not is_order):
            return (1 if gap.real > 0 else -1) in signs
        if gap.is_zero() or (not is_dear(condition) and sp.expand(left(numbers) - right(numbers)) == 0):
            return 0 in signs
        return by_sympy(numbers)

    return test


def compressed(value: acb) -> float:
    """A real ball as a double of moderate size, with its sign and its order kept. nan if it is not real."""
    return float(value.real.mid().asinh()) if value.is_finite() and value.imag.contains(0) else math.nan
