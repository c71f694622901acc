"""Closed forms of sums and products. Each rule shows convergence before it gives a value."""

from collections import defaultdict

import sympy as sp

from stepcheck.claims.binders import Binder, peel
from stepcheck.proofs.identities.case import Case, need
from stepcheck.proofs.identities.field import need_zero
from stepcheck.proofs.identities.forms import coefficients, linear_factors, partial_fractions, summands
from stepcheck.proofs.identities.generating import bessel_series, generating_function
from stepcheck.proofs.identities.hypergeometric import Term, classical_sum, term_of
from stepcheck.proofs.identities.polylogarithms import alternating, hurwitz, is_in_disc, lerch
from stepcheck.proofs.identities.recurrences import defined
from stepcheck.proofs.regularity import is_continuous

_MOST_WRITTEN_OUT = 30


def closed_sum(binder: Binder, body: sp.Expr, case: Case) -> sp.Expr:
    kind, k, low, high = binder
    if binder.is_finite and binder.length.is_Integer and 0 <= binder.length <= _MOST_WRITTEN_OUT:
        case.cite("write out the terms")
        return (sp.Add if kind is sp.Sum else sp.Mul)(*(body.subs(k, low + j) for j in range(binder.length)))
    if kind is sp.Sum and (low, high) == (-sp.oo, sp.oo) and body.has(sp.besselj, sp.besseli):
        return bessel_series(body, k, case)
    if kind is sp.Sum and (low is -sp.oo or any(call.has(k) for call in body.atoms(sp.Abs))) and k.is_integer:
        need(high is sp.oo or high.is_integer)
        need(case.is_nonnegative(-low) and case.is_nonnegative(high))
        return _from_zero(body, k, 0, 1, high, case) + _from_zero(body, k, -1, -1, -low - 1, case)
    need(not low.is_infinite and (high is sp.oo or case.has_whole_length(binder)))
    if kind is sp.Product:
        return _product(body.xreplace({k: k + low}), k, high - low, case)
    return _from_zero(body, k, low, 1, high - low, case)


def riemann_sum(expr: sp.Expr, n: sp.Symbol, case: Case) -> sp.Expr | None:
    """The integral that `expr` tends to, if it is the mean of a continuous function of k/n."""
    sums = [factor for factor in sp.Mul.make_args(expr) if isinstance(factor, sp.Sum)]
    if len(sums) != 1 or not n.is_integer:
        return None
    (_, k, low, high), body = peel(sums[0])
    if (low, high) not in ((1, n), (0, n - 1)):
        return None
    u = sp.Dummy("u", nonnegative=True)
    f = sp.factor(n * expr / sums[0] * body.xreplace({k: n * u}))
    whole = Binder(sp.Integral, u, sp.S.Zero, sp.S.One)
    if f.has(n) or not is_continuous(f, {u}, case.inside(whole)):
        return None
    case.cite("Riemann sum", "the convergence of Riemann sums")
    return whole.over(f)


def _from_zero(body: sp.Expr, k: sp.Symbol, first: sp.Expr, step: int, last: sp.Expr, case: Case) -> sp.Expr:
    j = sp.Dummy("j", integer=True, nonnegative=True)
    body, last = body.xreplace({k: first + step * j}), sp.oo if last.has(sp.oo) else sp.expand(last)
    inside = case.inside(Binder(sp.Sum, j, sp.S.Zero, last))
    if isinstance(body, sp.log) and last is sp.oo:
        need(inside.is_positive(body.args[0]))
        return sp.log(_product(body.args[0], j, last, case))
    body = body.xreplace({call: defined(call, case) for call in body.atoms(sp.fibonacci, sp.lucas)})
    total, rational = sp.S.Zero, defaultdict[sp.Expr, sp.Expr](lambda: sp.S.Zero)
    for part in summands(body, j, keeps_rational=True):
        if part == 0:
            continue
        term = term_of(part, j, case if last is not sp.oo else inside)
        if term.other != 1:
            need(last is sp.oo)
            total += case.first([_dirichlet, generating_function], term)
        elif term.upper or term.lower:
            total += classical_sum(term, last, case)
        else:
            rational[term.z] += term.size * term.rational
    return total + sum(_rational(weight, z, j, last, case) for z, weight in rational.items())


def _rational(weight: sp.Expr, z: sp.Expr, k: sp.Symbol, last: sp.Expr, case: Case) -> sp.Expr:
    """The sum of weight(k)·z^k."""
    if z == 0:
        need(case.is_nonnegative(last))
        return weight.xreplace({k: sp.S.Zero})
    polynomial, poles = partial_fractions(weight, k, case)
    total = sp.S.Zero if polynomial == 0 else _geometric(polynomial, z, k, last, case)
    for place, order, size in poles:
        c, m = -place, sp.S(order)
        need(_misses_poles(c, case))
        if z == 1:
            total += size * (hurwitz(m, c) - (0 if last is sp.oo else hurwitz(m, c + last + 1)))
        else:
            need(last is sp.oo)
            total += size * (alternating(m, c, case) if z == -1 else lerch(z, order, c, case))
        case.cite("partial fractions", "the series of the polygamma functions and the polylogarithms")
    if z == 1 and last is sp.oo:
        need_zero(sp.Add(*(pole.size for pole in poles if pole.order == 1)), case)
    return total


def _misses_poles(c: sp.Expr, case: Case) -> bool:
    """Is c none of 0, −1, −2, …?"""
    return case.is_positive(c) or c.is_integer is False or case.is_nonzero(case.parts(c)[1])


def _geometric(polynomial: sp.Expr, z: sp.Expr, k: sp.Symbol, last: sp.Expr, case: Case) -> sp.Expr:
    sizes = coefficients(polynomial, k)
    need(last is not sp.oo or is_in_disc(z, case))
    if z == 1:
        case.cite("sums of powers", "Faulhaber's formula")
        x = sp.Dummy()
        ends = {n: sp.bernoulli(n + 1, x) for n, size in enumerate(sizes) if size != 0}
        return sum(sizes[n] * (b.subs(x, last + 1) - b.subs(x, 0)) / (n + 1) for n, b in ends.items())
    case.cite("geometric series")
    if last is not sp.oo and not _turns_partly(z, case):
        case.divisor(1 - z)
    # Σ (k + start)^n z^k is (start + z·d/dz)^n applied to 1/(1 − z).
    x, start = sp.Dummy(), sp.Dummy()
    tail, moment = sp.S.Zero, 1 / (1 - x)
    for size in sizes[: max(n for n, size in enumerate(sizes) if size != 0 or n == 0) + 1]:
        tail, moment = tail + size * moment, sp.factor(start * moment + x * moment.diff(x))
    whole = tail.xreplace({x: z, start: sp.S.Zero})
    return whole if last is sp.oo else whole - z ** (last + 1) * tail.xreplace({x: z, start: last + 1})


def _turns_partly(z: sp.Expr, case: Case) -> bool:
    turns = z.args[0] / (2 * sp.pi * sp.I) if isinstance(z, sp.exp) else sp.S.Zero
    return any(case.is_positive(t) and case.is_positive(1 - t) for t in (turns, -turns))


def _dirichlet(term: Term, case: Case) -> sp.Expr:
    base, power = term.other.as_base_exp()
    need(not (term.upper or term.lower) and term.z in (1, -1) and not power.has(term.k))
    start, step = coefficients(base, term.k, 1)
    need(case.is_positive(start) and case.is_positive(step))
    size, extra = sp.factor(term.rational).as_independent(term.k, as_Add=False)
    if extra != 1:
        need(extra.as_base_exp()[0] == base)
        power += extra.as_base_exp()[1]
    need(case.is_positive(case.parts(-power)[0] - int(term.z == 1)))
    case.cite("Dirichlet series", "the series of the zeta function")
    value = hurwitz(-power, start / step) if term.z == 1 else alternating(-power, start / step, case)
    return term.size * size * step**power * value


def _product(body: sp.Expr, k: sp.Symbol, last: sp.Expr, case: Case) -> sp.Expr:
    """An infinite product of a rational function is a quotient of Γ functions."""
    need(last.has(sp.oo) and body.is_rational_function(k))
    (top, zeros), (bottom, poles) = (linear_factors(p, k, case) for p in sp.fraction(sp.together(body)))
    need(sum(zeros.values()) == sum(poles.values()) and all(_misses_poles(-p, case) for p in poles))
    need_zero(top - bottom, case)
    need_zero(sp.S(sum(r * n for r, n in zeros.items()) - sum(r * n for r, n in poles.items())), case)
    case.cite("product of a rational function", "Euler's product for the gamma function")
    return sp.Mul(
        *(sp.gamma(-r) ** n for r, n in poles.items()), *(sp.gamma(-r) ** -n for r, n in zeros.items())
    )
