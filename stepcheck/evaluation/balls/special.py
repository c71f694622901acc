"""The special functions of textbooks on balls, with SymPy's conventions and order of arguments."""

from collections.abc import Callable

import sympy as sp
from flint import acb, arb, fmpz

from stepcheck.arithmetic.balls import UNDEFINED, TooCostly, as_integer

_HIGHEST_DEGREE = 5000


def whole(ball: acb) -> int | None:
    """The integer that the ball is exactly, if it is one."""
    return int(ball.unique_fmpz()) if ball.is_exact() and ball.contains_integer() else None


def _degree(ball: acb, *, may_be_negative: bool = False) -> int | None:
    degree = as_integer(ball, "a degree or an index")
    if abs(degree) > _HIGHEST_DEGREE:
        raise TooCostly(TooCostly.cause)
    return degree if degree >= 0 or may_be_negative else None


def _polynomial(function: Callable[..., acb], *, may_be_negative: bool = False) -> Callable[..., acb]:
    """Takes the degree first and the argument last. A degree that is no whole number is refused."""

    def at(n: acb, *arguments: acb) -> acb:
        degree = _degree(n, may_be_negative=may_be_negative)
        return UNDEFINED if degree is None else function(arguments[-1], degree, *arguments[:-1])

    return at


def _legendre(x: acb, degree: int) -> acb:
    degree = max(degree, -degree - 1)
    return acb(x.real.legendre_p(degree)) if x.imag.is_zero() else x.legendre_p(degree)


def _sequence(function: Callable[[int], object]) -> Callable[[acb], acb]:
    return lambda n: UNDEFINED if (index := _degree(n)) is None else acb(function(index))


def _fibonacci(n: acb) -> acb:
    if (index := whole(n)) is not None and 0 <= index <= _HIGHEST_DEGREE:
        return acb(fmpz.fib_ui(index))
    growth = acb((1 + arb(5).sqrt()) / 2) ** n
    return (growth - n.cos_pi() / growth) / arb(5).sqrt()


def _double_factorial(n: acb) -> acb:
    index = as_integer(n, "the argument of a double factorial")
    if 0 <= index <= 400:
        return acb(int(sp.factorial2(index)))
    value = acb(2) ** (n / 2) * (n / 2 + 1).gamma()
    return value * (2 / arb.pi()).sqrt() if index % 2 else value


def _harmonic(n: acb, order: acb | None = None) -> acb:
    if order is None or order == 1:
        return (n + 1).digamma() + arb.const_euler()
    return order.zeta() - order.zeta(n + 1)


def _bernoulli(n: acb, x: acb | None = None) -> acb:
    """Authors differ on the sign of B₁, and so do versions of SymPy. This is SymPy's: +½."""
    index = _degree(n)
    if index is None:
        return UNDEFINED
    return (
        (acb(1) if x is None else x).bernoulli_poly(index)
        if x is not None or index == 1
        else acb(arb.bernoulli(index))
    )


def _spherical_j(order: acb, z: acb) -> acb:
    """Entire for a whole order ≥ 0, so it has no trouble at 0 or on the negative line."""
    series = (-z * z / 4).hypgeom_0f1(order + 1.5, regularized=True)
    return (
        arb.pi().sqrt()
        / 2
        * (z / 2) ** as_integer(order, "the order of a spherical Bessel function")
        * series
    )


def _spherical_y(order: acb, z: acb) -> acb:
    return (order + 1).cos_pi() * _spherical_j(-order - 1, z)


def _harmonic_on_sphere(n: acb, m: acb, theta: acb, phi: acb) -> acb:
    degree, order = _degree(n), _degree(m, may_be_negative=True)
    return UNDEFINED if degree is None else acb.spherical_y(degree, order, theta, phi)


def _associated_legendre(n: acb, m: acb, x: acb) -> acb:
    degree, order = _degree(n), _degree(m, may_be_negative=True)
    if degree is None or order is None or order < -degree:
        return UNDEFINED
    return x.legendre_p(degree, order)


def _whole_numbers(function: Callable[..., object]) -> Callable[..., acb]:
    return lambda *balls: acb(function(*(fmpz(as_integer(ball, "an argument")) for ball in balls)))


#: Analytic in the last argument, apart from poles.
MEROMORPHIC: dict[type, Callable[..., acb]] = {
    sp.legendre: _polynomial(_legendre, may_be_negative=True),
    sp.chebyshevt: _polynomial(acb.chebyshev_t, may_be_negative=True),
    sp.chebyshevu: _polynomial(acb.chebyshev_u, may_be_negative=True),
    sp.hermite: _polynomial(acb.hermite_h),
    sp.hermite_prob: _polynomial(lambda x, n: (x / arb(2).sqrt()).hermite_h(n) / arb(2).sqrt() ** n),
    sp.laguerre: _polynomial(acb.laguerre_l),
    sp.assoc_laguerre: _polynomial(acb.laguerre_l),
    sp.gegenbauer: _polynomial(acb.gegenbauer_c),
    sp.jacobi: _polynomial(acb.jacobi_p),
    sp.jn: _spherical_j,
    sp.yn: _spherical_y,
    sp.airyaiprime: lambda z: z.airy_ai(derivative=1),
    sp.airybiprime: lambda z: z.airy_bi(derivative=1),
    sp.FallingFactorial: lambda x, k: (x - k + 1).rising(k),
    sp.fibonacci: _fibonacci,
    sp.lucas: lambda n: _fibonacci(n - 1) + _fibonacci(n + 1),
    sp.catalan: lambda n: (2 * n + 1).gamma() * (n + 1).rgamma() * (n + 2).rgamma(),
    sp.digamma: acb.digamma,
    sp.trigamma: lambda z: z.polygamma(1),
}

#: Evaluated at points only, so an integral of one is estimated.
POINTWISE: dict[type, Callable[..., acb]] = {
    sp.acot: lambda z: (1 / z).atan() if not z.is_zero() else acb.pi() / 2,
    sp.asec: lambda z: (1 / z).acos(),
    sp.acsc: lambda z: (1 / z).asin(),
    sp.acoth: lambda z: (1 / z).atanh(),
    sp.asech: lambda z: (1 / z).acosh(),
    sp.acsch: lambda z: (1 / z).asinh(),
    sp.Chi: acb.chi,
    sp.li: acb.li,
    sp.Li: lambda z: z.li(offset=True),
    sp.expint: lambda order, z: z.expint(order),
    sp.uppergamma: lambda s, z: z.gamma_upper(s),
    sp.lowergamma: lambda s, z: z.gamma_lower(s),
    sp.polygamma: _polynomial(lambda z, order: z.polygamma(order)),
    sp.harmonic: _harmonic,
    sp.dirichlet_eta: acb.dirichlet_eta,
    sp.polylog: lambda s, z: z.polylog(s),
    sp.lerchphi: acb.lerch_phi,
    sp.LambertW: lambda z, branch=0: z.lambertw(as_integer(acb(branch), "a branch")),
    sp.erfinv: lambda x: acb(x.real.erfinv()) if x.imag.is_zero() else UNDEFINED,
    sp.elliptic_k: acb.elliptic_k,
    sp.elliptic_e: lambda z, m=None: z.elliptic_e() if m is None else acb.elliptic_e_inc(z, m),
    sp.elliptic_f: acb.elliptic_f,
    sp.hankel1: lambda order, z: z.bessel_j(order) + acb(0, 1) * z.bessel_y(order),
    sp.hankel2: lambda order, z: z.bessel_j(order) - acb(0, 1) * z.bessel_y(order),
    sp.assoc_legendre: _associated_legendre,
    sp.Ynm: _harmonic_on_sphere,
    sp.factorial2: _double_factorial,
    sp.subfactorial: _sequence(lambda n: int(sp.subfactorial(n))),
    sp.bell: _sequence(fmpz.bell_number),
    sp.bernoulli: _bernoulli,
    sp.totient: _whole_numbers(lambda n: n.euler_phi() if 0 < n < 2**60 else UNDEFINED),
}

#: Work of one call, where that is well above an elementary function's.
COSTS: dict[type, int] = {
    **dict.fromkeys((sp.legendre, sp.hermite, sp.laguerre, sp.assoc_laguerre, sp.gegenbauer, sp.jacobi), 15),
    **dict.fromkeys((sp.gamma, sp.factorial, sp.binomial, sp.beta, sp.loggamma, sp.erf, sp.erfc), 12),
    **dict.fromkeys((sp.besselj, sp.besseli, sp.jn, sp.yn, sp.airyai, sp.airybi, sp.Ei, sp.harmonic), 40),
    **dict.fromkeys((sp.polygamma, sp.uppergamma, sp.lowergamma, sp.expint, sp.elliptic_k), 80),
    **dict.fromkeys((sp.bessely, sp.besselk, sp.hankel1, sp.hankel2, sp.zeta, sp.polylog, sp.hyper), 300),
}
