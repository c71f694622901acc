"""The integrals that define the Bessel functions and the elliptic integrals."""

import sympy as sp

from stepcheck.proofs.identities.case import Case, need
from stepcheck.proofs.identities.forms import coefficients, summands


def representation(body: sp.Expr, t: sp.Symbol, low: sp.Expr, high: sp.Expr, case: Case) -> sp.Expr:
    return case.first([_periodic, _macdonald, _elliptic], body, t, low, high)


def _exponents(body: sp.Expr, t: sp.Symbol, waves: tuple[sp.Expr, sp.Expr]) -> list[tuple[sp.Expr, ...]]:
    """Each term as (size, n, a, b), for size·exp(n·t + a·waves[0] + b·waves[1])."""
    found, p, q = [], sp.Dummy(), sp.Dummy()
    for term in summands(body, t):
        size, rest = term.as_independent(t, as_Add=False)
        need(rest != 1 and all(isinstance(factor, sp.exp) for factor in sp.Mul.make_args(rest)))
        exponent = sp.Add(*(factor.args[0] for factor in sp.Mul.make_args(rest)))
        exponent, a = coefficients(exponent.xreplace(dict(zip(waves, (p, q), strict=True))), p, 1)
        exponent, b = coefficients(exponent, q, 1)
        start, n = coefficients(exponent, t, 1)
        need(not a.has(t, q) and not b.has(t))
        found.append((size * sp.exp(start), n, a, b))
    return found


def _periodic(body: sp.Expr, t: sp.Symbol, low: sp.Expr, high: sp.Expr, case: Case) -> sp.Expr:
    terms = _exponents(body, t, (sp.cos(t), sp.sin(t)))
    if (low, high) == (0, sp.pi):
        need({(size, -n, a, -b) for size, n, a, b in terms} == set(terms) and len(set(terms)) == len(terms))
    else:
        need(high - low == 2 * sp.pi)
    total = sp.S.Zero
    for size, rate, a, b in terms:
        n = sp.expand(rate / sp.I)
        need(case.is_integer(n) and (a == 0 or b == 0))
        if b == 0:
            total += size * (sp.I**n * sp.besselj(n, a / sp.I) if a.has(sp.I) else sp.besseli(n, a))
        else:
            sign = -1 if (sp.I * b).could_extract_minus_sign() else 1
            total += size * sp.besselj(sign * n, sign * sp.I * b)
    case.cite("Bessel's integral", "the integrals for the Bessel functions")
    return (high - low) * total


def _macdonald(body: sp.Expr, t: sp.Symbol, low: sp.Expr, high: sp.Expr, case: Case) -> sp.Expr:
    need(high is sp.oo and low in (0, -sp.oo))
    terms = _exponents(body, t, (sp.cosh(t), sp.sinh(t)))
    need(all(b == 0 and case.is_positive(-a) for _, _, a, b in terms) and len(set(terms)) == len(terms))
    need(low != 0 or {(size, -n, a, b) for size, n, a, b in terms} == set(terms))
    case.cite("Bessel's integral", "the integrals for the Bessel functions")
    return (1 if low == 0 else 2) * sum(size * sp.besselk(n, -a) for size, n, a, _ in terms)


def _elliptic(body: sp.Expr, t: sp.Symbol, low: sp.Expr, high: sp.Expr, case: Case) -> sp.Expr:
    base, power = body.as_base_exp()
    need((low, high) == (0, sp.pi / 2) and abs(power) == sp.S.Half)
    y = sp.Dummy()
    c, slope = coefficients(base.xreplace({sp.sin(t) ** 2: y, sp.cos(t) ** 2: 1 - y}), y, 1)
    need(not c.has(t) and not slope.has(t) and case.is_positive(c) and case.is_positive(c + slope))
    case.cite("elliptic integral")
    return c**power * (sp.elliptic_e if power > 0 else sp.elliptic_k)(-slope / c)
