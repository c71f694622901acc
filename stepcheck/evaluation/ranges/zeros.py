"""Takes a power of t out of an expression, for t > 0, so that a zero or a 0/0 at t = 0 is gone.

Balls suggest the order of a zero. Only exact algebra may confirm it.
"""

import math
from collections.abc import Callable
from functools import lru_cache, reduce

import sympy as sp
from flint import arb

from stepcheck.arithmetic.balls import Meter, Unsupported
from stepcheck.evaluation.ranges.enclosure import Divided, Enclosure
from stepcheck.evaluation.ranges.intervals import ONE, WHOLE_LINE, ZERO, Interval
from stepcheck.evaluation.ranges.shapes import shape_of
from stepcheck.evaluation.ranges.taylor import TaylorModels

_HIGHEST_ORDER = 20
_LARGEST = 600  # operations
_ALGEBRA_WORK = 150  # for each operation
_Z = sp.Dummy("z", real=True)

#: The power of t, and what is left.
Split = tuple[sp.Rational, sp.Expr]


def generic(count: int) -> list[arb]:
    """A point of the unit cube at which nothing special is likely to happen."""
    return [arb(0.2 + (0.1713 + 0.2371 * i) % 0.5) for i in range(count)]


def charge_for(expr: sp.Expr, meter: Meter) -> None:
    """For rewriting it once."""
    meter.charge(_ALGEBRA_WORK * (10 + sum(1 for _ in sp.preorder_traversal(expr))))


def pulled(expr: sp.Expr, t: sp.Symbol, divide: Callable[[sp.Expr], Split] | None = None) -> Split:
    """Takes out the power that shows in its form, and with `divide` that which is left when terms cancel."""

    def whole(part: sp.Expr) -> sp.Expr:
        power, rest = split(part, False)
        # A pole that a zero cancels must not be left in an argument.
        power, rest = split(part, True) if power < 0 else (power, rest)
        return t**power * rest

    @lru_cache(maxsize=None)  # noqa: UP033
    def split(part: sp.Expr, fully: bool) -> Split:
        if part == t or not part.has(t):
            return (sp.S.One, sp.S.One) if part == t else (sp.S.Zero, part)
        if part.is_Mul:
            powers, rests = zip(*(split(factor, fully) for factor in part.args), strict=True)
            return sum(powers), sp.Mul(*rests)
        if part.is_Pow and part.exp.is_Rational:
            power, rest = split(part.base, fully or not (part.exp.is_Integer and part.exp > 0))
            return power * part.exp, rest**part.exp
        if isinstance(part, sp.Abs | Divided) and t not in part.args[1:]:
            power, rest = split(part.args[0], fully)
            return power, part.func(rest, *part.args[1:])
        if part.is_Add:
            terms = [split(term, False) for term in part.args]
            power = min(own for own, _ in terms)
            rest = sp.Add(*(t ** (own - power) * term for own, term in terms))
        elif isinstance(part, sp.log):
            inner, rest = split(part.args[0], True)
            power, rest = sp.S.Zero, inner * sp.log(t) + sp.log(rest)
        else:
            power, rest = sp.S.Zero, part.func(*map(whole, part.args))
        more, rest = divide(rest) if fully and divide and rest.has(t) else (sp.S.Zero, rest)
        return power + more, rest

    return split(expr, True)


def without_zero(expr: sp.Expr, t: sp.Symbol, meter: Meter) -> Split:
    """What is left may hold `Divided`. Its other variables lie in the unit cube."""

    def divide(part: sp.Expr) -> Split:
        order = _order(part, t, meter)
        return sp.Integer(order), Divided(part, t, order) if order else part

    def is_exponential(node: sp.Basic) -> bool:
        return bool(
            node.is_Pow
            and node.exp.has(t)
            and (node.base.is_positive or _over_cube(node.base, meter).low > 0)
        )

    return pulled(
        expr.replace(is_exponential, lambda power: sp.exp(power.exp * sp.log(power.base))), t, divide
    )


def _over_cube(expr: sp.Expr, meter: Meter) -> Interval:
    symbols = list(expr.free_symbols)
    return Enclosure(expr, symbols, meter).plain([Interval(ZERO, ONE)] * len(symbols)) or WHOLE_LINE


def _order(expr: sp.Expr, t: sp.Symbol, meter: Meter) -> int:
    """It vanishes to at least this order at t = 0, whatever the other variables are."""
    others = list(sp.ordered(expr.free_symbols - {t}))
    models = TaylorModels(expr, [t, *others], meter)
    point = [arb(0), *generic(len(others))]
    if not (value := models.at(point)) or not value[0].contains(0):
        return 0
    terms = models.at(point, 0, _HIGHEST_ORDER) or []
    order = next((k for k, term in enumerate(terms) if not term.contains(0)), 0)
    if not order or (not others and all(term.is_zero() for term in terms[:order])):
        return order
    try:
        exact = _Expansion(t, meter).of(expr, order)
        return next((k for k, term in enumerate(exact) if not is_zero(_in_cube(term, meter), meter)), order)
    except Unsupported:
        return 0


def without_squares(expr: sp.Expr) -> sp.Expr:
    """With |u| for the root of a polynomial that is the square of u."""

    def root(power: sp.Expr) -> sp.Expr:
        number, factors = sp.sqf_list(power.base)
        if not number.is_positive or any(count % 2 for _, count in factors):
            return power
        return (sp.sqrt(number) * sp.Mul(*(abs(u) ** (count // 2) for u, count in factors))) ** power.exp.p

    def is_root(node: sp.Basic) -> bool:
        is_half = node.is_Pow and node.exp.is_Rational and node.exp.q == 2 and node.base.is_Add
        return bool(is_half and node.base.free_symbols and _is_polynomial(node.base))

    return expr.replace(is_root, root)


def _is_polynomial(expr: sp.Expr) -> bool:
    """With rational coefficients, and so real."""
    if expr.is_Pow:
        return bool(expr.exp.is_Integer and 0 < expr.exp <= _HIGHEST_ORDER and _is_polynomial(expr.base))
    return (
        all(map(_is_polynomial, expr.args))
        if expr.is_Add or expr.is_Mul
        else expr.is_Rational or expr.is_Symbol
    )


def _in_cube(expr: sp.Expr, meter: Meter) -> sp.Expr:
    """With ±u for each |u| or root of u² whose sign is the same all over the unit cube."""

    def signed(u: sp.Expr) -> sp.Expr:
        low, high = _over_cube(u, meter)
        return u if low >= 0 else -u if high <= 0 else abs(u)

    return without_squares(expr).replace(sp.Abs, signed)


def is_zero(expr: sp.Expr, meter: Meter) -> bool:
    """Wherever it has a value. False if that cannot be shown."""
    if expr.is_Atom or expr.has(sp.nan, sp.zoo):
        return bool(expr == 0)
    for form in (lambda: expr, lambda: expr.rewrite(sp.exp)):
        if (size := sp.count_ops(expr)) > _LARGEST:
            return False
        meter.charge(4 * _ALGEBRA_WORK * size)
        if sp.expand(sp.together(form()).as_numer_denom()[0]) == 0:
            return True
    return False


class _Expansion:
    """Exact Taylor coefficients at t = 0. They count only where balls find the expression analytic."""

    def __init__(self, t: sp.Symbol, meter: Meter) -> None:
        self._t, self._meter = t, meter
        self._known: dict[sp.Expr, list[sp.Expr]] = {}

    def of(self, expr: sp.Expr, count: int) -> list[sp.Expr]:
        if len(self._known.get(expr, ())) < count:
            self._known[expr] = [*self._terms(expr, count), *[sp.S.Zero] * count][:count]
            if any(term.has(sp.nan, sp.zoo, sp.oo, -sp.oo) for term in self._known[expr]):
                raise Unsupported("it is not analytic")
        return self._known[expr][:count]

    def _terms(self, expr: sp.Expr, count: int) -> list[sp.Expr]:
        if isinstance(expr, Divided):
            inner, variable, order = expr.args
            if variable == self._t:
                return self.of(inner, count + order)[order:]
            return [term / variable**order for term in self.of(inner, count)]
        if expr == self._t:
            return [sp.S.Zero, sp.S.One]
        if not expr.has(self._t, Divided):
            return [expr]
        if expr.is_Add:
            return [sp.Add(*row) for row in zip(*(self.of(term, count) for term in expr.args), strict=True)]
        if expr.is_Mul:
            return reduce(self._times, (self.of(factor, count) for factor in expr.args))
        if expr.is_Pow and expr.exp.has(self._t, Divided):
            return self.of(sp.exp(expr.exp * sp.log(expr.base), evaluate=False), count)
        if isinstance(expr, sp.Abs | sp.Max | sp.Min):
            raise Unsupported("it has a corner")
        inner = self.of(expr.base if expr.is_Pow else expr.args[-1], count)
        outer = _Z**expr.exp if expr.is_Pow else expr.func(*expr.args[:-1], _Z)
        step, total = [sp.S.Zero, *inner[1:]], [sp.S.Zero] * count
        for k in reversed(range(count)):
            total = self._times(total, step)
            total[0] = _coefficient(outer, inner[0], k)
        return total

    def _times(self, a: list[sp.Expr], b: list[sp.Expr]) -> list[sp.Expr]:
        def size(term: sp.Expr) -> int:
            return 0 if term == 0 else len(sp.Add.make_args(term))

        pairs = [[(a[i], b[k - i]) for i in range(k + 1)] for k in range(len(a))]
        self._meter.charge(_ALGEBRA_WORK * sum(size(p) * size(q) for row in pairs for p, q in row))
        return [
            sp.Add(*(u * v for p, q in row for u in sp.Add.make_args(p) for v in sp.Add.make_args(q)))
            for row in pairs
        ]


def _coefficient(function: sp.Expr, point: sp.Expr, order: int) -> sp.Expr:
    if point == 0 and (shape := shape_of(function)) and shape.maclaurin:
        return shape.maclaurin(order)
    return _derivative(function, order).xreplace({_Z: point}) / math.factorial(order)


@lru_cache(maxsize=256)
def _derivative(function: sp.Expr, order: int) -> sp.Expr:
    return sp.expand_mul(_derivative(function, order - 1).diff(_Z)) if order else function
