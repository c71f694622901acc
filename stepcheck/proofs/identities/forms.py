"""Takes a term apart, as a function of one variable."""

from itertools import product
from math import prod
from typing import NamedTuple

import sympy as sp

from stepcheck.proofs.identities.case import Case, need

_MOST_TERMS = 40
_HIGHEST_DEGREE = 12
_WAVES = (sp.sin, sp.cos, sp.sinh, sp.cosh)


class Pole(NamedTuple):
    """The term size/(t − place)^order."""

    place: sp.Expr
    order: int
    size: sp.Expr


def coefficients(expr: sp.Expr, t: sp.Symbol, degree: int = _HIGHEST_DEGREE) -> list[sp.Expr]:
    """Those of a polynomial of at most this degree, from the constant up. The last may vanish."""
    need(expr.is_polynomial(t))
    found = [sp.S.Zero] * (degree + 1)
    for term in sp.Add.make_args(sp.expand(expr, power_exp=False, log=False)):
        size, monomial = term.as_independent(t, as_Add=False)
        base, power = monomial.as_base_exp() if monomial.has(t) else (t, sp.S.Zero)
        need(base == t and power.is_Integer and 0 <= power <= degree)
        found[power] += size
    return found


def summands(expr: sp.Expr, t: sp.Symbol, keeps_rational: bool = False) -> list[sp.Expr]:
    """`expr` multiplied out, with the sines and cosines above the line as exponentials."""
    if not expr.has(t) or (keeps_rational and expr.is_rational_function(t)):
        return [expr]
    if isinstance(expr, _WAVES):
        return list(sp.Add.make_args(sp.expand_mul(expr.rewrite(sp.exp, deep=False), deep=False)))
    if expr.is_Add:
        return [term for part in expr.args for term in summands(part, t, keeps_rational)]
    is_power = expr.is_Pow and expr.exp.is_Integer and 0 < expr.exp <= _HIGHEST_DEGREE
    if not (is_power or expr.is_Mul):
        return [expr]
    terms = [sp.S.One]
    for factor in [expr.base] * expr.exp if is_power else expr.args:
        choices = product(terms, summands(factor, t, keeps_rational))
        terms = list(sp.Add.make_args(sp.Add(*(a * b for a, b in choices))))
        need(len(terms) <= _MOST_TERMS)
    return terms


def square_root(expr: sp.Expr, case: Case) -> sp.Expr:
    """One of the two, with no needless radical."""
    root, rest = sp.S.One, sp.S.One
    for factor in sp.Mul.make_args(sp.factor(expr)):
        base, power = factor.as_base_exp()
        if base is sp.E or power.is_even:
            root *= base ** (power / 2)
        else:
            rest *= factor
    return root * (sp.I * sp.sqrt(-rest) if case.is_positive(-rest) else sp.sqrt(rest))


def linear_factors(polynomial: sp.Expr, t: sp.Symbol, case: Case) -> tuple[sp.Expr, dict[sp.Expr, int]]:
    """The leading coefficient, and the roots with their orders."""
    lead, roots = sp.S.One, dict[sp.Expr, int]()
    for factor in sp.Mul.make_args(sp.factor(polynomial)):
        if not factor.has(t):
            lead *= factor
            continue
        base, power = factor.as_base_exp()
        c, b, a = coefficients(base, t, 2)
        lead *= case.divisor(a or b) ** power
        gap = square_root(b**2 - 4 * a * c, case) if a else 0
        for root in [(sign * gap - b) / (2 * a) for sign in (1, -1)] if a else [-c / b]:
            roots[root] = roots.get(root, 0) + int(power)
    need(sum(roots.values()) <= _HIGHEST_DEGREE)
    return lead, roots


def partial_fractions(expr: sp.Expr, t: sp.Symbol, case: Case) -> tuple[sp.Expr, list[Pole]]:
    """The polynomial part of a rational function, and the rest."""
    need(expr.is_rational_function(t))
    above, below = sp.fraction(sp.together(expr))
    need(above.is_polynomial(t) and below.is_polynomial(t))
    if not below.has(t):
        return expr, []
    case.ledger.spend(20)
    lead, roots = linear_factors(below, t, case)
    poles = []
    for root, order in roots.items():
        others = {other: n for other, n in roots.items() if other != root}
        for other in others:
            case.divisor(sp.expand(root - other))
        regular = above / lead / prod((t - other) ** n for other, n in others.items())
        for j in range(order):
            poles.append(Pole(root, order - j, regular.diff(t, j).xreplace({t: root}) / sp.factorial(j)))
    poles = [pole for pole in poles if pole.size != 0]
    is_proper = sp.degree(above, t) < sum(roots.values())
    return sp.S.Zero if is_proper else sp.quo(above, below, t), poles
