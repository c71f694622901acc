"""The sign of an expression beside a point where balls cannot tell: a zero, a 0/0, a pole, or infinity.

A product has the sign of its factors, and a zero of an analytic function is divided out by Taylor's theorem.
Otherwise the derivative's sign shows it to be monotonic, and its limit or its inner value settles it.
"""

import math
from collections.abc import Iterator
from functools import lru_cache

import sympy as sp
from flint import arb

from stepcheck.arithmetic.balls import Meter, Unsupported
from stepcheck.evaluation.ranges.enclosure import Enclosure, sign_of
from stepcheck.evaluation.ranges.intervals import INFINITY, ZERO, Interval
from stepcheck.evaluation.ranges.limits import T, limit_of, sympy_limit
from stepcheck.evaluation.ranges.shapes import shape_of

_LARGEST = 400  # nodes
_LARGEST_DIFFERENTIATED = 1500
_HIGHEST_ORDER = 16
_INVERSES = (sp.log, sp.atan, sp.asin, sp.acos, sp.asinh, sp.atanh, sp.erf, sp.erfc)
_ALGEBRA_WORK = 100  # for each node


class Approach:
    """T in (0, inner], or in [inner, ∞) if it `is_far`. A sign is strict there, or 0 all the way."""

    def __init__(self, inner: arb, is_far: bool, meter: Meter, worked: set[sp.Expr]) -> None:
        self._inner, self._is_far, self._meter, self._worked = inner, is_far, meter, worked
        self._range = Interval(inner, INFINITY) if is_far else Interval(ZERO, inner)
        self._signs: dict[sp.Expr, tuple[int, int | None]] = {}
        self.trusts: set[str] = set()
        self.uses_slopes = False

    def sign(self, expr: sp.Expr, depth: int) -> int | None:
        """Where it has one, the expression is real. `depth` is the number of derivatives allowed."""
        tried, sign = self._signs.get(expr, (-1, None))
        if sign is None and tried < depth:
            try:
                sign = self._sign(expr, depth) if expr.has(T) else sign_of(expr)
            except Unsupported:
                sign = None
            self._signs[expr] = depth, sign
        return sign

    def _sign(self, expr: sp.Expr, depth: int) -> int | None:
        if expr == T:
            return 1
        enclosure = Enclosure(expr, [T], self._meter)
        if (values := enclosure.plain([self._range])) and values.sign and not _may_divide_by_zero(expr):
            return values.sign
        if (smooth := self._without_corners(expr, depth)) != expr:
            return None if smooth is None else self.sign(smooth, depth)
        if not all(self.sign(guard, depth) in signs for guard, signs in _guards(expr)):
            return None
        # From here on it is analytic over the whole approach.
        if (values := enclosure.plain([self._range], is_real=True)) and values.sign:
            return values.sign
        if isinstance(expr, sp.exp | sp.erfc) or (expr.is_Pow and not expr.exp.is_Integer):
            return 1
        if expr.is_Mul or expr.is_Pow:
            signs = [self.sign(part, depth) for part in (expr.args if expr.is_Mul else [expr.base])]
            if None not in signs:
                return math.prod(sign or 0 for sign in signs) ** (abs(int(expr.exp)) if expr.is_Pow else 1)
            return None
        if not self._is_far and (orders := self._by_taylor(expr, enclosure)):
            return orders[1]
        if not self._affords(expr):
            return None
        # Marks this attempt, so that another form of the same cannot lead back here.
        self._signs[expr] = depth, None
        for form in self._forms(expr, depth):
            if form != expr and (sign := self.sign(form, depth)) is not None:
                return sign
        return self._by_slope(expr, enclosure, depth) if depth else None

    def _by_taylor(self, expr: sp.Expr, enclosure: Enclosure) -> tuple[int, int | None] | None:
        """At a zero of order k, f(T) = f⁽ᵏ⁾(ξ)Tᵏ/k!. Gives k and the sign, if f is analytic at 0."""
        for order, coefficient in enumerate(enclosure.coefficients(ZERO, _HIGHEST_ORDER + 1) or ()):
            if not coefficient.contains(0):
                over = enclosure.coefficients(self._range.ball, order + 1)
                self.uses_slopes |= order > 0
                return order, Interval.of(over[order]).sign if over else None
            if not coefficient.is_zero() and not self._vanishes(expr, order):
                break
        return None

    def _vanishes(self, expr: sp.Expr, order: int) -> bool:
        """Is this derivative exactly 0 at 0? A ball about 0 does not show it."""
        for _ in range(order):
            if not self._affords(expr, _LARGEST_DIFFERENTIATED):
                return False
            expr = _derivative(expr)
        value = expr.xreplace({T: sp.S.Zero})
        return not value.has(sp.nan, sp.zoo) and sign_of(value) == 0

    def _forms(self, expr: sp.Expr, depth: int) -> Iterator[sp.Expr]:
        """Expressions with the same sign, which may be easier."""
        if not (factored := _factored(expr)).is_Add:
            yield factored
        if not expr.is_Add:
            return
        if len(expr.args) == 2 and any(map(_grows_by_powers, expr.args)):
            lesser, greater = sorted(expr.args, key=lambda term: self.sign(term, depth) or 0)
            if (self.sign(lesser, depth), self.sign(greater, depth)) == (-1, 1):
                yield sp.expand_log(sp.log(greater) - sp.log(-lesser))
        # A logarithm or the like vanishes from the derivative once it stands alone.
        for term in expr.args:
            calls = [f for f in sp.Mul.make_args(term) if isinstance(f, _INVERSES) and f.has(T)]
            if len(calls) == 1 and (factor := term / calls[0]).has(T) and expr.count(calls[0]) == 1:
                if sign := self.sign(factor, depth):
                    yield sp.Add(*(sign * each / factor for each in expr.args))
                return

    def eventual_sign(self, expr: sp.Expr) -> int | None:
        """The sign close enough to the end, where its limit tells."""
        if not all(self.sign(guard, 2) in signs for guard, signs in _guards(expr)):
            return None
        limit = limit_of(expr, self._is_far, lambda part: self.sign(part, 2))
        limit = sympy_limit(expr, self._is_far) if limit is None else limit
        return None if limit is None else sign_of(limit) or None

    def _by_slope(self, expr: sp.Expr, enclosure: Enclosure, depth: int) -> int | None:
        if (slope := self.sign(_derivative(expr), depth - 1)) is None:
            return None
        self.uses_slopes = True
        outward = slope if self._is_far else -slope
        inner = enclosure.plain([Interval(self._inner, self._inner)], is_real=True)
        if inner and inner.sign and outward in (0, inner.sign):
            return inner.sign
        limit = limit_of(expr, self._is_far, lambda part: self.sign(part, depth - 1))
        if limit is None and (limit := sympy_limit(expr, self._is_far)) is not None:
            self.trusts.add("a limit by SymPy")
        if limit is None or (sign := sign_of(limit)) is None:
            return None
        return -outward if sign in (0, -outward) else None

    def _affords(self, expr: sp.Expr, largest: int = _LARGEST) -> bool:
        if expr not in self._worked:
            if (size := sum(1 for _ in sp.preorder_traversal(expr))) > largest:
                return False
            self._meter.charge(_ALGEBRA_WORK * size)
            self._worked.add(expr)
        return True

    def _without_corners(self, expr: sp.Expr, depth: int) -> sp.Expr | None:
        """With one innermost |u|, max, min or sinc written out; None if which form it has is not known."""
        kinds = sp.Abs | sp.Max | sp.Min | sp.sinc
        corner = next((n for n in sp.postorder_traversal(expr) if isinstance(n, kinds) and n.has(T)), None)
        if corner is None:
            return expr
        first, *rest = corner.args
        other = corner.func(*rest) if rest else sp.S.Zero
        if (sign := self.sign(first - other, depth)) is None:
            return None
        if isinstance(corner, sp.sinc):
            return expr.xreplace({corner: sp.sin(first) / first if sign else sp.S.One})
        if isinstance(corner, sp.Abs):
            return expr.xreplace({corner: sign * first})
        return expr.xreplace({corner: first if (sign > 0) == isinstance(corner, sp.Max) else other})


def _grows_by_powers(term: sp.Expr) -> bool:
    return any(factor.as_base_exp()[1].has(T) for factor in sp.Mul.make_args(term))


def _may_divide_by_zero(expr: sp.Expr) -> bool:
    """An enclosure passes over the points with no value, but a monotonic stretch must have none."""
    return any(
        not (guard.is_positive or (len(signs) > 1 and guard.is_negative)) for guard, signs in _guards(expr)
    )


def _guards(expr: sp.Expr) -> Iterator[tuple[sp.Expr, tuple[int, ...]]]:
    """The signs that make every part analytic, innermost first."""
    for node in sp.postorder_traversal(expr):
        if node.is_Pow and not (node.exp.is_Integer and node.exp > 0):
            yield node.base, (1, -1) if node.exp.is_Integer else (1,)
        elif shape := shape_of(node):
            if shape.low is not None:
                yield node.args[-1] - shape.low, (1,)
            if shape.high is not None:
                yield shape.high - node.args[-1], (1,)


@lru_cache(maxsize=512)
def _derivative(expr: sp.Expr) -> sp.Expr:
    return expr.diff(T)


@lru_cache(maxsize=512)
def _factored(expr: sp.Expr) -> sp.Expr:
    """Over one denominator, with the common factors taken out."""
    above, below = sp.together(expr).as_numer_denom()
    above = sp.expand_mul(sp.expand_multinomial(above, deep=False), deep=False)
    if expr.is_rational_function(T):
        above = sp.expand(above)
    return sp.factor_terms(above) / below
