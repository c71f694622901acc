"""Encloses the values of an expression over a box: by intervals, and more tightly by Taylor's theorem."""

import math
from collections.abc import Sequence
from functools import reduce
from typing import Any

import sympy as sp
from flint import arb, arb_series, ctx, fmpq

from stepcheck.arithmetic.balls import Meter, Unsupported
from stepcheck.evaluation.ranges.intervals import WHOLE_LINE, Interval, NotReal
from stepcheck.evaluation.ranges.shapes import domain_of, image, power_image, shape_of
from stepcheck.functions import record_of
from stepcheck.functions.constants import CONSTANTS
from stepcheck.functions.shapes import Series, by_coefficients

Box = Sequence[Interval]

#: The order of the remainder in one variable.
_ORDER = 8
_NODE_WORK = 10
_CHEAP = 12
#: FLINT aborts the process on the root or the arcsine of some longer, sparse series. Products are safe.
_LONGEST_DIRECT = 32


class NotSmooth(Exception):
    """A part of the expression may not be analytic."""


class Divided(sp.Function):
    """Divided(f, t, k) is f/tᵏ, for an f that is known to vanish to that order at t = 0."""

    nargs = 3


class Enclosure:
    """Of a real expression in `symbols`, at the points where it has a value, and at the working precision.

    Raises Unsupported for a function that has no shape.
    """

    def __init__(self, expr: sp.Expr, symbols: Sequence[sp.Symbol], meter: Meter) -> None:
        self._meter = meter
        self._places: dict[sp.Basic, int] = {symbol: place for place, symbol in enumerate(symbols)}
        self._steps: list[tuple[sp.Expr, list[int]]] = []
        self._root = self._place_of(expr)
        costs = (record.cost for node, _ in self._steps if (record := record_of(node)))
        #: The work of its special functions, each of whose Taylor coefficients takes a call or two.
        self._special_work = sum(_ORDER * cost for cost in costs if cost > _CHEAP)

    def _place_of(self, expr: sp.Expr) -> int:
        if expr not in self._places:
            is_known = (
                isinstance(expr, sp.Rational | sp.Add | sp.Mul | sp.Pow | sp.Abs | sp.Max | sp.Min | Divided)
                or (expr.is_NumberSymbol and expr in CONSTANTS)
                or shape_of(expr)
            )
            if not is_known:
                raise Unsupported(f"{expr.func.__name__} cannot be enclosed over a range")
            self._steps.append((expr, [self._place_of(argument) for argument in expr.args]))
            self._places[expr] = len(self._places)
        return self._places[expr]

    def plain(self, box: Box, *, is_real: bool = False) -> Interval | None:
        """None if a part may not be real, unless `is_real` vouches that every part is."""
        try:
            return self._run(list(box), lambda expr, parts: _interval(expr, parts, is_real))
        except NotReal:
            return None

    def tight(self, box: Box) -> Interval | None:
        """Its excess falls like the width to the eighth in one variable, and like its square in more."""
        if not all(side.is_bounded for side in box):
            return None
        balls = [side.ball for side in box]
        try:
            return Interval.of(self._taylor(balls[0]) if len(balls) == 1 else self._mean_value(balls))
        except (NotSmooth, ValueError, ZeroDivisionError):
            return None

    def coefficients(self, ball: arb, length: int) -> list[arb] | None:
        """The first Taylor coefficients at every point of a ball, if it is analytic there."""
        try:
            series = self._series([ball], 0, length)
        except (NotSmooth, ValueError, ZeroDivisionError):
            return None
        return [series[k] for k in range(length)]

    def _taylor(self, ball: arb) -> arb:
        last = self._series([ball], 0, _ORDER + 1)[_ORDER]
        centred, reach = self._series([ball.mid()], 0, _ORDER), arb(0, ball.rad())
        return reduce(lambda total, k: total * reach + centred[k], reversed(range(_ORDER)), last)

    def _mean_value(self, balls: list[arb]) -> arb:
        slopes = (self._series(balls, i, 2)[1] * arb(0, ball.rad()) for i, ball in enumerate(balls))
        return sum(slopes, self._series([ball.mid() for ball in balls], 0, 1)[0])

    def _series(self, balls: list[arb], moving: int, length: int) -> arb_series:
        inputs = [arb_series([ball, int(i == moving)], prec=length) for i, ball in enumerate(balls)]
        before, ctx.cap = ctx.cap, length
        try:
            return self._run(inputs, lambda expr, parts: series_of(expr, parts, length))
        finally:
            ctx.cap = before

    def _run(self, values: list[Any], operation: Any) -> Any:
        self._meter.charge(_NODE_WORK * (len(self._steps) + 1) + self._special_work)
        for expr, places in self._steps:
            values.append(operation(expr, [values[place] for place in places]))
        return values[self._root]


def _constant(atom: sp.Expr) -> arb:
    return arb(fmpq(atom.p, atom.q)) if atom.is_Rational else CONSTANTS[atom]()


def _interval(expr: sp.Expr, parts: list[Interval], is_real: bool) -> Interval:
    if not parts:
        return Interval.of(_constant(expr))
    if expr.is_Add or expr.is_Mul:
        return reduce(Interval.plus if expr.is_Add else Interval.times, parts)
    if expr.is_Pow:
        if expr.exp.is_Integer:
            return parts[0].power(int(expr.exp))
        if parts[0].low < 0 and expr.exp.is_integer:
            return WHOLE_LINE
        return power_image(parts[0], parts[1], is_real)
    if isinstance(expr, Divided):
        return parts[0].times(parts[1].power(-int(expr.args[2])))
    if isinstance(expr, sp.Max | sp.Min):
        return Interval(*map(max if isinstance(expr, sp.Max) else min, zip(*parts, strict=True)))
    return image(shape, parts[-1], is_real) if (shape := shape_of(expr)) else parts[0].size()


def series_of(expr: sp.Expr, parts: list[arb_series], length: int) -> arb_series:
    """Raises NotSmooth unless the operation is analytic at every value of its arguments."""
    if not parts:
        return arb_series([_constant(expr)], prec=length)
    first = parts[0]
    if not all(part[0].is_finite() for part in parts):
        raise NotSmooth
    if expr.is_Add or expr.is_Mul:
        return sum(parts[1:], first) if expr.is_Add else math.prod(parts[1:], start=first)
    if expr.is_Pow and expr.exp.is_Integer and (expr.exp > 0 or not first[0].contains(0)):
        return _power(first if expr.exp > 0 else _applied(arb_series.inv, first), abs(int(expr.exp)))
    if isinstance(expr, Divided) and parts[1][0] > 0:
        return first * _power(_applied(arb_series.inv, parts[1]), int(expr.args[2]))
    if expr.is_Pow and first[0] > 0 and expr.exp in (sp.S.Half, -sp.S.Half):
        return _applied(arb_series.sqrt if expr.exp > 0 else arb_series.rsqrt, first)
    if expr.is_Pow and first[0] > 0:
        return _applied(arb_series.exp, _applied(arb_series.log, first) * parts[1])
    if isinstance(expr, sp.Abs) and not first[0].contains(0):
        return first if first[0] > 0 else -first
    if isinstance(expr, sp.Max | sp.Min):
        sign = 1 if isinstance(expr, sp.Max) else -1
        for part in parts:
            if sum(sign * part[0] > sign * other[0] for other in parts) == len(parts) - 1:
                return part
    if (shape := shape_of(expr)) and (domain := domain_of(shape)).low < parts[-1][0] < domain.high:
        return _applied(shape.series, parts[-1])
    raise NotSmooth


def _applied(function: Series, series: arb_series) -> arb_series:
    """A long series, which stands for several variables, is put into the function's own short one."""

    def coefficients(ball: arb, count: int) -> list[arb]:
        short = function(arb_series([ball, 1], prec=max(count, 2)))
        return [short[k] for k in range(count)]

    return function(series) if series.prec <= _LONGEST_DIRECT else by_coefficients(coefficients)(series)


def _power(series: arb_series, count: int) -> arb_series:
    if count == 1:
        return series
    half = _power(series, count // 2)
    return half * half * series if count % 2 else half * half


def enclosed(number: sp.Expr) -> Interval | None:
    return Enclosure(number, (), Meter()).plain(())


def sign_of(number: sp.Expr) -> int | None:
    """Of a real constant, where it is certain. Only algebra can show that one is 0."""
    if number.is_Rational or number in (sp.oo, -sp.oo):
        return int(sp.sign(number))
    if (values := enclosed(number)) is None or not values.is_bounded:
        return None
    return values.sign or (0 if sp.expand(number) == 0 or sp.simplify(number) == 0 else None)
