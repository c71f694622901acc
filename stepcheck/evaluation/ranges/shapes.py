"""The real functions that can be bounded over an interval, and expanded about a ball."""

from collections.abc import Callable
from functools import partial, reduce
from typing import NamedTuple

import sympy as sp
from flint import arb, arb_series

from stepcheck.evaluation.ranges.intervals import INFINITY, WHOLE_LINE, Interval, NotReal
from stepcheck.functions.special import Sinc
from stepcheck.proofs.inequalities.bounds import QUOTIENTS


class Shape(NamedTuple):
    """Real and analytic strictly between `low` and `high`; with a `trend`, monotonic from end to end.

    `least` and `most` bound its values.
    """

    ball: Callable[[arb], arb]
    series: Callable[[arb_series], arb_series]
    trend: int = 0
    low: int | None = None
    high: int | None = None
    least: float = -float("inf")
    most: float = float("inf")
    is_even: bool = False

    @property
    def domain(self) -> Interval:
        return Interval(
            -INFINITY if self.low is None else arb(self.low),
            INFINITY if self.high is None else arb(self.high),
        )

    def image(self, x: Interval, is_inside: bool) -> Interval:
        """`is_inside` says that the true arguments are known to lie in the domain."""
        domain, x = self.domain, x.size() if self.is_even else x
        if not is_inside and (x.low < domain.low or x.high > domain.high):
            raise NotReal
        x = x.meet(domain)
        if self.trend:
            values = Interval.between(*[self.ball(end) for end in x][:: self.trend])
        else:
            values = Interval.of(self.ball(x.ball)) if x.is_bounded else WHOLE_LINE
        return values.meet(Interval(arb(self.least), arb(self.most)))


def _integrated(ball: Callable[[arb], arb], slope: Callable[[arb_series], arb_series]) -> Callable:
    return lambda s: (slope(s) * s.derivative()).integral() + ball(s[0])


def _sinc(x: arb) -> arb:
    return x.sinc() if x.contains(0) else x.sinc().intersection(x.sin() / x)


def _composed(coefficients: Callable[[arb, int], list[arb]], s: arb_series) -> arb_series:
    """f(s), from so many Taylor coefficients of f about a ball."""
    step = arb_series([0, *s.coeffs()[1:]], prec=s.prec)
    count = -(-s.prec // step.valuation()) if step.length() else 1
    return reduce(lambda total, c: total * step + c, reversed(coefficients(s[0], count)), 0 * step)


def _sinc_coefficients(x: arb, count: int) -> list[arb]:
    if abs(x) > 8 * x.rad():
        s = arb_series([x, 1], prec=count)
        series = s.sin() * s.inv()
        return [series[k] for k in range(count)]
    # The kth derivative is the mean of uᵏ cos(ux + kπ/2) over 0 ≤ u ≤ 1.
    sine, cosine = x.union(0).sin_cos()
    return [(cosine, -sine, -cosine, sine)[k % 4] / arb.fac_ui(k + 1) for k in range(count)]


SHAPES: dict[type, Shape] = {
    sp.exp: Shape(arb.exp, arb_series.exp, 1, least=0),
    sp.log: Shape(arb.log, arb_series.log, 1, low=0),
    sp.sin: Shape(arb.sin, arb_series.sin, least=-1, most=1),
    sp.cos: Shape(arb.cos, arb_series.cos, least=-1, most=1),
    sp.sinc: Shape(_sinc, partial(_composed, _sinc_coefficients), least=-0.25, most=1),
    sp.atan: Shape(arb.atan, arb_series.atan, 1),
    sp.asin: Shape(arb.asin, arb_series.asin, 1, low=-1, high=1),
    sp.acos: Shape(arb.acos, arb_series.acos, -1, low=-1, high=1),
    sp.sinh: Shape(arb.sinh, lambda s: (s.exp() - (-s).exp()) / 2, 1),
    sp.cosh: Shape(arb.cosh, lambda s: (s.exp() + (-s).exp()) / 2, 1, least=1, is_even=True),
    sp.tanh: Shape(arb.tanh, lambda s: 1 - 2 * ((2 * s).exp() + 1).inv(), 1, least=-1, most=1),
    sp.asinh: Shape(arb.asinh, _integrated(arb.asinh, lambda s: (s * s + 1).rsqrt()), 1),
    sp.acosh: Shape(arb.acosh, _integrated(arb.acosh, lambda s: (s * s - 1).rsqrt()), 1, low=1, least=0),
    sp.atanh: Shape(arb.atanh, lambda s: ((1 + s).log() - (1 - s).log()) / 2, 1, low=-1, high=1),
    sp.erf: Shape(arb.erf, arb_series.erf, 1, least=-1, most=1),
    sp.erfc: Shape(arb.erfc, arb_series.erfc, -1, least=0, most=2),
    sp.Si: Shape(arb.si, arb_series.si, least=-2, most=2),
    sp.gamma: Shape(arb.gamma, arb_series.gamma, low=0, least=0.875),
    sp.loggamma: Shape(arb.lgamma, arb_series.lgamma, low=0, least=-0.125),
    sp.LambertW: Shape(arb.lambertw, arb_series.lambertw, 1, low=0, least=0),
}


def shape_of(call: sp.Basic) -> Shape | None:
    """As a function of its last argument."""
    if isinstance(call, sp.besselj | sp.besseli) and call.order.is_Integer:
        return _bessel(int(call.order), isinstance(call, sp.besseli))
    return SHAPES.get(type(call)) if len(call.args) == 1 else None


def _bessel(order: int, is_modified: bool) -> Shape:
    ball, sign = (arb.bessel_i, 1) if is_modified else (arb.bessel_j, -1)

    def coefficients(x: arb, count: int) -> list[arb]:
        # 2Jₙ′ = Jₙ₋₁ − Jₙ₊₁, and with a plus for Iₙ.
        row, found = [ball(x, order + k) for k in range(1 - count, count)], []
        for k in range(count):
            found.append(row[len(row) // 2])
            row = [(below + sign * above) / (2 * k + 2) for below, above in zip(row, row[2:], strict=False)]
        return found

    shape = Shape(lambda x: ball(x, order), partial(_composed, coefficients))
    return shape if is_modified else shape._replace(least=-1, most=1)


_EQUAL = {
    **QUOTIENTS,
    sp.coth: lambda u: 1 / sp.tanh(u),
    Sinc: lambda u: sp.sinc(sp.pi * u),
    sp.factorial: lambda u: sp.gamma(u + 1),
}


def in_shapes(expr: sp.Expr) -> sp.Expr:
    """The same, and defined wherever it was, with fewer functions that have no shape."""
    return expr.replace(lambda node: type(node) in _EQUAL, lambda node: _EQUAL[type(node)](*node.args))
