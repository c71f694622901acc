"""SymPy's functions on balls.

Rigorous quadrature bounds the integrand off the real line, so each function must say when it is not
analytic there. It does so by returning an undefined ball.
"""

import math
from collections.abc import Callable
from typing import Any

import sympy as sp
from flint import acb, arb

from stepcheck.arithmetic.balls import UNDEFINED, as_integer
from stepcheck.evaluation.balls import special
from stepcheck.functions.special import Cin, Rect, Sinc, SincIntegral
from stepcheck.proofs.removable import Dirichlet, MeanSinc

CONSTANTS: dict[sp.Expr, Callable[[], Any]] = {
    sp.pi: arb.pi,
    sp.E: arb.const_e,
    sp.EulerGamma: arb.const_euler,
    sp.Catalan: arb.const_catalan,
    sp.GoldenRatio: lambda: (1 + arb(5).sqrt()) / 2,
    sp.I: lambda: acb(0, 1),
    sp.nan: lambda: UNDEFINED,
    sp.zoo: lambda: UNDEFINED,
}


def _namesakes(names: str) -> dict[type, Callable[..., acb]]:
    return {getattr(sp, name): getattr(acb, name) for name in names.split()}


def _sinc_integral(x: acb) -> acb:
    return (x * arb.pi()).si() / arb.pi()


def _entire_cosine_integral(x: acb) -> acb:
    for z in (x, -x):
        if z.real > 1:
            return arb.const_euler() + z.log() - z.ci()
    return x * x / 4 * (-x * x / 4).hypgeom([1, 1], [2, 2, 1.5])


def _dirichlet(count: acb, x: acb) -> acb:
    if not x.is_finite():
        return UNDEFINED
    # The floor of an exact number is exact; that of a rounded sum could straddle two integers.
    whole = (x.real.mid() + 0.5).mid().floor()
    if x.rad() > 0.25 or abs(x - whole) > 0.25:
        return (count * x).sin_pi() / x.sin_pi()
    x -= whole
    return (whole * (count - 1)).cos_pi() * count * (count * x).sinc_pi() / x.sinc_pi()


def _mean_sinc(centre: acb, reach: acb) -> acb:
    if reach.contains(0):
        return (centre + reach * arb(0, 1)).sinc_pi()
    return (_sinc_integral(centre + reach) - _sinc_integral(centre - reach)) / (2 * reach)


def _binomial(n: acb, k: acb) -> acb:
    if k.is_exact() and k.contains_integer():
        count, top = as_integer(k, "k"), special.whole(n)
        if top is not None and 0 <= top < count:
            return acb(0)
        if top is not None and 0 <= count <= top <= 10_000:
            return acb(math.comb(top, count))
        return acb(0) if count < 0 else (n - count + 1).rising(count) * acb(count + 1).rgamma()
    return (n + 1).gamma() * (k + 1).rgamma() * (n - k + 1).rgamma()


def _kronecker(a: acb, b: acb) -> acb:
    return acb(1) if (a - b).is_zero() else UNDEFINED if a.overlaps(b) else acb(0)


#: Analytic apart from poles, where the ball is undefined of itself.
MEROMORPHIC: dict[type, Callable[..., acb]] = {
    **_namesakes("exp sin cos tan cot sec csc sinh cosh tanh coth sech csch sinc gamma erf erfc erfi"),
    sp.Si: acb.si,
    sp.Shi: acb.shi,
    sp.fresnels: acb.fresnel_s,
    sp.fresnelc: acb.fresnel_c,
    sp.airyai: acb.airy_ai,
    sp.airybi: acb.airy_bi,
    sp.factorial: lambda x: (x + 1).gamma(),
    sp.binomial: _binomial,
    sp.RisingFactorial: acb.rising,
    sp.beta: lambda a, b: a.gamma() * b.gamma() * (a + b).rgamma(),
    **special.MEROMORPHIC,
    Cin: _entire_cosine_integral,
    Sinc: acb.sinc_pi,
    SincIntegral: _sinc_integral,
    Dirichlet: _dirichlet,
    MeanSinc: _mean_sinc,
}


def _off_the_cut(function: Callable[..., acb]) -> Callable[..., acb]:
    """For a function whose last argument has a branch cut along the negative real line."""

    def guarded(analytic: bool, *arguments: acb) -> acb:
        z = arguments[-1]
        return UNDEFINED if analytic and z.imag.contains(0) and not z.real > 0 else function(*arguments)

    return guarded


def _entire_at_whole_orders(function: Callable[..., acb]) -> Callable[..., acb]:
    guarded = _off_the_cut(function)
    return lambda analytic, order, z: guarded(analytic and special.whole(order) is None, order, z)


#: Analytic in part. Each takes first whether it must be analytic on its arguments.
PIECEWISE_ANALYTIC: dict[type, Callable[..., acb]] = {
    sp.log: _off_the_cut(acb.log),
    sp.Ci: _off_the_cut(acb.ci),
    sp.loggamma: _off_the_cut(acb.lgamma),
    sp.besselj: _entire_at_whole_orders(lambda order, z: z.bessel_j(order)),
    sp.bessely: _off_the_cut(lambda order, z: z.bessel_y(order)),
    sp.besseli: _entire_at_whole_orders(lambda order, z: z.bessel_i(order)),
    sp.besselk: _off_the_cut(lambda order, z: z.bessel_k(order)),
}

#: As above, but for real arguments only.
OF_REALS: dict[type, Callable[..., acb]] = {
    sp.Abs: lambda analytic, x: x.real_abs(analytic),
    sp.sign: lambda analytic, x: x.real_sgn(analytic),
    sp.floor: lambda analytic, x: x.real_floor(analytic),
    sp.ceiling: lambda analytic, x: x.real_ceil(analytic),
    sp.Heaviside: lambda analytic, x, at_zero: at_zero if x.is_zero() else x.real_heaviside(analytic),
    sp.Min: lambda analytic, x, y: x.real_min(y, analytic),
    sp.Max: lambda analytic, x, y: x.real_max(y, analytic),
    Rect: lambda analytic, x: (x + 0.5).real_heaviside(analytic) - (x - 0.5).real_heaviside(analytic),
}

#: Not known to be analytic anywhere: usable under an integral only if free of its variable.
POINTWISE: dict[type, Callable[..., Any]] = {
    **_namesakes("asin acos atan asinh acosh atanh arg conjugate"),
    sp.Abs: abs,
    sp.sign: acb.sgn,
    sp.re: lambda z: z.real,
    sp.im: lambda z: z.imag,
    sp.atan2: lambda y, x: (x + acb(0, 1) * y).arg(),
    sp.zeta: acb.zeta,
    sp.Ei: acb.ei,
    sp.KroneckerDelta: _kronecker,
    **special.POINTWISE,
}
