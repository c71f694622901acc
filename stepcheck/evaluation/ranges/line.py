"""The sign of an expression in one variable, over a range that may be infinite.

The line is cut at exact points: ends of the range, poles, corners and points of contact. Each is judged by
itself, the stretches beside it as an Approach, and the rest by branch and bound. A cut is only a guess at
where the trouble lies, so a wrong or a missing one can cost a proof, but cannot make one.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

import sympy as sp
from flint import arb

from stepcheck.arithmetic.balls import Meter, Unsupported
from stepcheck.claims.binders import substitute
from stepcheck.evaluation.ranges.boxes import Obstacle, is_above, obstacle_in
from stepcheck.evaluation.ranges.enclosure import Enclosure, enclosed, sign_of
from stepcheck.evaluation.ranges.ends import Approach
from stepcheck.evaluation.ranges.intervals import INFINITY, Interval, as_rational
from stepcheck.evaluation.ranges.limits import T
from stepcheck.evaluation.ranges.shapes import shape_of

#: How many halvings nearer an end each attempt starts, and how many derivatives it may take.
_ATTEMPTS = ((1, 1), (3, 3), (6, 5), (12, 8), (30, 12), (90, 12), (1000, 2))
_MOST_NEW_CUTS = 6


class Margin(NamedTuple):
    """A condition: `expr` is at least 0, and not 0 if `strict`. With `any_sign` it is only not 0."""

    expr: sp.Expr
    strict: bool
    any_sign: bool = False


class Line:
    """`trusts` and `methods` gather what the answers have rested on."""

    def __init__(self, x: sp.Symbol, margins: Sequence[Margin], meter: Meter) -> None:
        self._x, self._margins, self._meter = x, margins, meter
        self._worked: set[sp.Expr] = set()
        self.trusts: set[str] = set()
        self.uses_slopes = False

    def obstacle(self, expr: sp.Expr, strict: bool, is_whole: bool) -> Obstacle | None:
        """None if `expr` is positive, or 0 unless `strict`, wherever it has a value within the margins."""
        cuts = {
            sp.S.Zero,
            *(c for part in (expr, *(m.expr for m in self._margins)) for c in cuts_of(part, self._x)),
        }
        cuts |= {root for margin in self._margins for root in roots_of(margin.expr, self._x)}
        if self._sign_at(expr, sp.S.One) == 0:
            cuts.add(sp.S.One)
        if is_whole:
            cuts = {end(cut) + step for cut in cuts for end in (sp.floor, sp.ceiling) for step in (-1, 0, 1)}
        ordered = sorted(sp.ordered(cuts), key=lambda cut: cut.evalf(40))
        ordered[1:] = [cut for before, cut in pairwise(ordered) if sign_of(cut - before) != 0]
        for cut in ordered:
            if found := self._at(expr, cut, strict):
                return found
        pending, spare = list(pairwise([-sp.oo, *ordered, sp.oo])), _MOST_NEW_CUTS
        while pending:
            low, high = pending.pop()
            if (is_whole and low.is_Integer and high - low == 1) or self._is_outside(low, high):
                continue
            found = self._between(expr, low, high, strict, self._margins, is_whole)
            if found is None:
                continue
            cut = None if found.fails or not spare else recognised(found.point[0])
            if cut is None or not sign_of(cut - low) == sign_of(high - cut) == 1:
                return found
            if found := self._at(expr, cut, strict):
                return found
            pending, spare = [*pending, (low, cut), (cut, high)], spare - 1
        return None

    def _at(self, expr: sp.Expr, cut: sp.Expr, strict: bool) -> Obstacle | None:
        signs = [self._sign_at(margin.expr, cut) for margin in self._margins]
        for margin, sign in zip(self._margins, signs, strict=True):
            if (sign == 0 and margin.strict) or (sign == -1 and not margin.any_sign):
                return None
        sign = self._sign_at(expr, cut)
        if sign == 1 or (sign == 0 and not strict) or self._is_undefined(expr, cut):
            return None
        return Obstacle((cut,), None not in (sign, *signs))

    def _sign_at(self, expr: sp.Expr, point: sp.Expr) -> int | None:
        values = Enclosure(expr, [self._x], self._meter).coefficients(_ball(point), 1)
        if values and (sign := Interval.of(values[0]).sign):
            return sign
        with suppress(Unsupported, ValueError):
            return None if (value := self._value(expr, point)).is_infinite else sign_of(value)
        return None

    def _is_undefined(self, expr: sp.Expr, point: sp.Expr) -> bool:
        for node in sp.postorder_traversal(expr):
            is_divisor = isinstance(node, sp.log) or (node.is_Pow and node.exp.is_negative)
            if is_divisor and self._sign_at(node.args[0], point) == 0:
                return True
        return bool(self._value(expr, point).has(sp.zoo, sp.nan, sp.oo, -sp.oo))

    def _value(self, expr: sp.Expr, point: sp.Expr) -> sp.Expr:
        return substitute(expr, {self._x: point})

    def _is_outside(self, low: sp.Expr, high: sp.Expr) -> bool:
        inside = (low + high) / 2 if (high - low).is_finite else low + 1 if low.is_finite else high - 1
        margins = (m.expr for m in self._margins if not m.any_sign)
        failing = (m for m in margins if self._sign_at(m, inside) == -1)
        uses_slopes = self.uses_slopes
        is_outside = any(self._between(-margin, low, high, True, (), False) is None for margin in failing)
        self.uses_slopes = uses_slopes
        return is_outside

    def _between(
        self,
        expr: sp.Expr,
        low: sp.Expr,
        high: sp.Expr,
        strict: bool,
        margins: Sequence[Margin],
        is_whole: bool,
    ) -> Obstacle | None:
        """The same for the open stretch between two cuts, of which one may be infinite."""
        function = Enclosure(expr, [self._x], self._meter)
        start, stop = _ball(low), _ball(high)
        if is_above(function.plain([Interval.between(start, stop)]), strict):
            return None
        inner, signs = [], []
        for end, other, way in ((low, high, 1), (high, low, -1)):
            point, sign = self._beside(expr, end, other, way)
            if sign is None and self._fails_toward(expr, end, way, margins):
                return Obstacle((end,), True)
            if sign is None or sign < 0 or (sign == 0 and strict):
                near = as_rational(point)
                if sign is None:
                    return Obstacle((near,), False)
                return self._at(expr, sp.floor(near) if is_whole else near, strict) or Obstacle(
                    (near,), False
                )
            inner.append(point)
            signs.append(sign)
        if signs == [0, 0] and self._vanishes(expr, low, high):
            return None
        limits = [Enclosure(m.expr, [self._x], self._meter) for m in margins if not m.any_sign]
        return obstacle_in([Interval.between(*inner)], function, limits, [0] * is_whole, strict=strict)

    def _fails_toward(self, expr: sp.Expr, end: sp.Expr, way: int, margins: Sequence[Margin]) -> bool:
        """Is it negative in the end, too far out for a point to be named?"""
        approach = Approach(arb(2) ** _ATTEMPTS[-1][0], True, self._meter, self._worked)
        far = {self._x: -way * T}
        is_allowed = not end.is_finite and all(approach.sign(m.expr.xreplace(far), 2) == 1 for m in margins)
        return is_allowed and approach.eventual_sign(expr.xreplace(far)) == -1

    def _vanishes(self, expr: sp.Expr, low: sp.Expr, high: sp.Expr) -> bool:
        """Do the terms cancel over the whole stretch?"""
        end, way = (low, 1) if low.is_finite else (high, -1)
        return bool(expr.xreplace({self._x: end + way * T}) == 0)

    def _beside(self, expr: sp.Expr, end: sp.Expr, other: sp.Expr, way: int) -> tuple[arb, int | None]:
        """A point, and the sign from the end as far as there. `way` leads from the end to the other."""
        is_far = not end.is_finite
        local = expr.xreplace({self._x: -way * T if is_far else end + way * T})
        span = (
            abs(_ball(other)).upper() + 1 if is_far else min(abs(_ball(other) - _ball(end)).lower(), arb(1))
        )
        if not span > 0:
            raise Unsupported("two cuts cannot be told apart")
        for halvings, depth in _ATTEMPTS:
            reach = (span * 2**halvings if is_far else span / 2**halvings).mid()
            approach = Approach(reach, is_far, self._meter, self._worked)
            if (sign := approach.sign(local, depth)) is not None:
                break
        self.trusts |= approach.trusts
        self.uses_slopes |= approach.uses_slopes
        return -way * reach if is_far else _ball(end) + way * reach, sign


def cuts_of(expr: sp.Expr, x: sp.Symbol) -> Iterator[sp.Expr]:
    """Some of its poles, corners and branch points."""
    for node in sp.preorder_traversal(expr):
        if isinstance(node, sp.Abs | sp.sinc) or (node.is_Pow and not (node.exp.is_Integer and node.exp > 0)):
            yield from roots_of(node.args[0], x)
        elif isinstance(node, sp.Max | sp.Min):
            yield from roots_of(node.args[0] - node.args[1], x)
        elif shape := shape_of(node):
            ends = (end for end in (shape.low, shape.high) if end is not None)
            yield from (root for end in ends for root in roots_of(node.args[-1] - end, x))


def roots_of(expr: sp.Expr, x: sp.Symbol) -> list[sp.Expr]:
    if size := next(iter(sp.ordered(expr.atoms(sp.Abs))), None):
        return [r for sign in (1, -1) for r in roots_of(expr.xreplace({size: sign * size.args[0]}), x)]
    above = sp.together(expr).as_numer_denom()[0]
    if above.free_symbols != {x} or not above.is_polynomial(x) or sp.degree(above, x) > 6:
        return []
    roots = sp.roots(above, x, cubics=False, quartics=False)
    return [root for root in roots if root.is_real and not root.has(sp.I)]


def _ball(number: sp.Expr) -> arb:
    if not number.is_finite:
        return INFINITY if number > 0 else -INFINITY
    if (values := enclosed(number)) is None or not values.is_bounded:
        raise Unsupported(f"{number} cannot be enclosed")
    return values.ball


def recognised(number: sp.Expr, tolerance: float = 1e-12, longest: int = 1000) -> sp.Expr | None:
    """A short exact number that is very close to it."""
    if abs(number) > 10**6:
        return None
    near = number.evalf(30)
    forms = [(near, lambda r: r), (near / sp.pi, lambda r: r * sp.pi), (near / sp.E, lambda r: r * sp.E)]
    forms.append((near**2, lambda r: sp.sign(near) * sp.sqrt(r)))
    if abs(near) < 10:
        forms.append((sp.exp(near), sp.log))
    if near > 0:
        forms.append((sp.log(near), sp.exp))
    for value, undo in forms:
        short = sp.Rational(value.evalf(30)).limit_denominator(longest)
        if short and abs(value.evalf(30) - short) < tolerance:
            return undo(short)
    return None
