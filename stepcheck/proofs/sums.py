"""Rules that evaluate finite sums."""

import sympy as sp

from stepcheck.claims.binders import Binder
from stepcheck.proofs.algebra import is_zero
from stepcheck.proofs.calculus import divisors_are_safe, finite_or_none
from stepcheck.proofs.facts import Facts
from stepcheck.proofs.rule import Rule, at_each_binder, exponential_terms


def telescope(index: sp.Symbol | None = None, partial: sp.Expr | None = None) -> Rule:
    """Evaluates a sum whose term is partial(index + 1) − partial(index), which is checked.

    With no `partial`, Gosper's algorithm proposes one.
    """

    def change(binder: Binder, body: sp.Expr, facts: Facts) -> sp.Expr | None:
        if binder.is_integral or not binder.is_finite:
            return None
        candidate = (
            _proposed(body, binder.variable) if partial is None else facts.inside(binder).local(partial)
        )
        return None if candidate is None else _telescoped(binder, body, candidate, facts)

    return Rule("telescoping", at_each_binder(change, index))


def _telescoped(binder: Binder, body: sp.Expr, partial: sp.Expr, facts: Facts) -> sp.Expr | None:
    if binder.is_integral or not facts.has_whole_length(binder):
        return None
    k = binder.variable
    # Functions with poles of their own could hide a division that is not checked below.
    new_calls = (call for call in partial.atoms(sp.Function) - body.atoms(sp.Function) if call.has(k))
    if not all(isinstance(call, sp.exp | sp.sin | sp.cos) for call in new_calls):
        return None
    one_past = facts.inside(binder._replace(high=binder.high + 1))
    if not divisors_are_safe(partial, body.as_independent(k, as_Add=False)[0], one_past):
        return None
    if not is_zero(partial.xreplace({k: k + 1}) - partial - body, facts.inside(binder)):
        return None
    return finite_or_none(partial.xreplace({k: binder.high + 1}) - partial.xreplace({k: binder.low}))


def _proposed(body: sp.Expr, k: sp.Symbol) -> sp.Expr | None:
    from sympy.concrete.gosper import gosper_term

    if any(call.has(k) and not isinstance(call, sp.exp) for call in body.atoms(sp.Function)):
        return None
    try:
        ratio = gosper_term(body, k)
    except (sp.PolynomialError, NotImplementedError, ZeroDivisionError):
        return None
    return None if ratio is None else sp.factor(ratio * body)


def _geometric_sum(binder: Binder, body: sp.Expr, facts: Facts) -> sp.Expr | None:
    k = binder.variable
    terms = None if binder.is_integral else exponential_terms(body, k)
    if terms is None:
        return None
    partial = sp.Add(*(size * (sp.exp(rate * k) / (sp.exp(rate) - 1) if rate else k) for rate, size in terms))
    return _telescoped(binder, body, partial, facts)


def geometric_sum(index: sp.Symbol | None = None) -> Rule:
    """Sums exponentials, sines and cosines of a multiple of the index."""
    return Rule("geometric sum, by telescoping", at_each_binder(_geometric_sum, index))
