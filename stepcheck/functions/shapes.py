"""What a record may say of its function on the real line, for the provers of inequalities and of bounds."""

from collections.abc import Callable
from functools import partial, reduce
from typing import NamedTuple

import sympy as sp
from flint import arb, arb_series

Series = Callable[[arb_series], arb_series]

#: In what Z3 is told, U stands for the argument and V for the value.
U, V = sp.symbols("U V", real=True, cls=sp.Dummy)


class Shape(NamedTuple):
    """Real and analytic strictly between `low` and `high`; with a `trend`, monotonic from end to end.

    `least` and `most` bound its values. `maclaurin` gives its exact coefficients at 0, where SymPy's
    derivatives would be 0/0. For any u > 0, the function equals `far_out(u, θ)` for some θ in [0, 1].
    """

    ball: Callable[[arb], arb]
    series: Series
    trend: int = 0
    low: int | None = None
    high: int | None = None
    least: float = -float("inf")
    most: float = float("inf")
    is_even: bool = False
    maclaurin: Callable[[int], sp.Expr] | None = None
    far_out: Callable[[sp.Expr, sp.Expr], sp.Expr] | None = None


class Known(NamedTuple):
    """What Z3 is told. `where` it is defined and real, it has its `values` and keeps its `bounds`.

    It may have a strict `trend`, and no chord of it is steeper than 1 if it `is_gentle`. From a call with a
    real argument, `ties` gives pairs of equal expressions that tie it to other calls.
    """

    values: sp.Basic = sp.true
    bounds: sp.Basic = sp.true
    where: sp.Basic = sp.true
    trend: int = 0
    is_gentle: bool = False
    ties: Callable[[sp.Expr], list[tuple[sp.Expr, sp.Expr]]] = lambda _: []


def touching(point: int, value: sp.Expr, *elsewhere: sp.Basic) -> sp.Basic:
    return sp.Or(sp.And(sp.Eq(U, point), sp.Eq(V, value)), sp.And(sp.Ne(U, point), *elsewhere))


def odd(*beyond_zero: sp.Basic) -> sp.Basic:
    above = sp.And(U > 0, *beyond_zero)
    return sp.Or(sp.And(sp.Eq(U, 0), sp.Eq(V, 0)), above, above.xreplace({U: -U, V: -V}))


def flatter() -> sp.Basic:
    return odd(V > 0, V < U)


def steeper() -> sp.Basic:
    return odd(V > U)


def by_slope(ball: Callable[[arb], arb], slope: Series) -> Series:
    return lambda s: (slope(s) * s.derivative()).integral() + ball(s[0])


def by_coefficients(coefficients: Callable[[arb, int], list[arb]]) -> Series:
    """From so many Taylor coefficients of the function about a ball."""

    def series(s: arb_series) -> arb_series:
        step = arb_series([0, *s.coeffs()[1:]], prec=s.prec)
        count = -(-s.prec // step.valuation()) if step.length() else 1
        return reduce(lambda total, c: total * step + c, reversed(coefficients(s[0], count)), 0 * step)

    return series


def by_monotonic_derivatives(
    derivative: Callable[[int, arb], arb], trend: int, low: int | None = None, high: int | None = None
) -> Shape:
    """Each derivative is enclosed by its values at the ends, which is far tighter than on a wide ball."""

    def coefficients(x: arb, count: int) -> list[arb]:
        ends = [x] if x.is_exact() else [x.lower(), x.upper()]
        return [reduce(arb.union, (derivative(k, end) for end in ends)) / arb.fac_ui(k) for k in range(count)]

    return Shape(partial(derivative, 0), by_coefficients(coefficients), trend, low, high)
