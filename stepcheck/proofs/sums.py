"""Rules that evaluate finite sums, or shift them."""

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.binders import Binder, fresh_variable
from stepcheck.claims.unknowns import Weights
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


def _over_weights(binder: Binder, body: sp.Expr, facts: Facts) -> sp.Expr | None:
    k = binder.variable
    calls = list(sp.ordered(call for call in body.atoms(AppliedUndef) if call.has(k)))
    if not (calls and binder.is_finite_sum and facts.has_whole_length(binder)):
        return None
    marks = {call: sp.Dummy() for call in calls}
    marked, sums = body.xreplace(marks), []
    factors = {call: marked.diff(mark) for call, mark in marks.items()}
    if (
        not marked.is_polynomial(*marks.values())
        or marked.xreplace(dict.fromkeys(marks.values(), sp.S.Zero)) != 0
    ):
        return None
    for call, factor in factors.items():
        weights, shift = facts.unknown(call.func), call.args[0] - k
        if not isinstance(weights, Weights) or shift.has(k) or factor.has(*marks.values()):
            return None
        first, last = weights.support
        spare = (first - shift - binder.low, binder.high - last + shift)
        if not all(facts.is_integer(count) and facts.is_nonnegative(count) for count in spare):
            return None
        index = fresh_variable(Binder(sp.Sum, sp.Symbol(k.name), first, last))
        sums.append(sp.Sum((call * factor).xreplace({k: index - shift}), (index, first, last)))
    return sp.Add(*sums)


def over_weights() -> Rule:
    """Shifts each term of a sum that is linear in weights onto their range, outside which they are 0."""
    return Rule("shift each term onto the range of the weights", at_each_binder(_over_weights))
