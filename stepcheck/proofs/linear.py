"""Linearity, and the order of sums and integrals."""

from collections import defaultdict
from collections.abc import Callable
from itertools import product
from typing import NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.binders import Binder, fresh_variable, is_bound, peel, substitute
from stepcheck.proofs.algebra import is_zero, tidy
from stepcheck.proofs.facts import Facts
from stepcheck.proofs.regularity import is_bounded_wave, is_continuous
from stepcheck.proofs.rule import Rewrite, Rule


class Term(NamedTuple):
    """A body under a row of sum and integral signs, the outermost first."""

    binders: tuple[Binder, ...]
    body: sp.Expr

    def whole(self) -> sp.Expr:
        expr = self.body
        for binder in reversed(self.binders):
            expr = binder.over(expr)
        return expr

    @property
    def has_independent_limits(self) -> bool:
        variables = [binder.variable for binder in self.binders]
        return not any(binder.low.has(*variables) or binder.high.has(*variables) for binder in self.binders)

    def is_continuous(self, facts: Facts) -> bool:
        variables = {binder.variable for binder in self.binders if binder.is_integral}
        return is_continuous(self.body, variables, facts.inside(*self.binders))


def terms_of(expr: sp.Expr) -> list[Term]:
    """`expr` as a sum of terms, with every factor moved under the signs beside it."""
    if not expr.has(sp.Sum, sp.Integral):
        return [Term((), expr)]
    if expr.is_Add:
        return [term for part in expr.args for term in terms_of(part)]
    if expr.is_Pow and expr.exp.is_Integer and 1 < expr.exp <= 4:
        return _products([expr.base] * expr.exp)
    if expr.is_Mul:
        return _products(expr.args)
    if is_bound(expr) and not isinstance(expr, sp.Product):
        binder, body = peel(expr)
        return [Term((binder, *term.binders), term.body) for term in terms_of(body)]
    return [Term((), expr)]


def at_each_term(change: Callable[[Term, Facts], Term | None]) -> Rewrite:
    def rewrite(expr: sp.Expr, facts: Facts) -> sp.Expr:
        terms = terms_of(expr)
        changed = [change(term, facts) for term in terms]
        if not any(changed):
            return expr
        return sp.Add(*((new or old).whole() for old, new in zip(terms, changed, strict=True)))

    return rewrite


def vanishes(expr: sp.Expr, facts: Facts) -> bool:
    """Gathers the terms with the same signs and limits, and shows that each gathered body is 0."""
    groups: dict[tuple[Binder, ...], sp.Expr] = defaultdict(lambda: sp.S.Zero)
    variables: dict[tuple[Binder, ...], sp.Dummy] = {}
    for term in terms_of(expr):
        binders, body = _standard(term, variables)
        groups[binders] += body
    return all(is_zero(body, facts.inside(*binders)) for binders, body in groups.items())


def _products(factors: list[sp.Expr]) -> list[Term]:
    terms = []
    for choice in product(*(terms_of(substitute(factor, {})) for factor in factors)):
        rows = sorted((term.binders for term in choice if term.binders), key=lambda row: _rank(row[0]))
        terms.append(Term(sum(rows, ()), sp.Mul(*(term.body for term in choice))))
    return terms


def _standard(term: Term, variables: dict[tuple[Binder, ...], sp.Dummy]) -> Term:
    """Starts sums at 0, runs integrals one way, and gives like signs the same variable."""
    binders: tuple[Binder, ...] = ()
    renamed: dict[sp.Symbol, sp.Expr] = {}
    body = term.body
    for kind, old, low, high in term.binders:
        low, high, shift = low.xreplace(renamed), high.xreplace(renamed), sp.S.Zero
        if kind is sp.Sum and low is not -sp.oo:
            low, high, shift = sp.S.Zero, high - low, low
        elif kind is sp.Integral and tidy(high - low).could_extract_minus_sign():
            low, high, body = high, low, -body
        anonymous = Binder(kind, sp.Symbol("x"), tidy(low), tidy(high))
        variable = variables.setdefault((*binders, anonymous), fresh_variable(anonymous))
        binders += (anonymous._replace(variable=variable),)
        renamed[old] = variable + shift
    return Term(binders, body.xreplace(renamed))


def _rank(binder: Binder) -> tuple[int, str]:
    return 0 if binder.is_finite_sum else 2 if binder.is_finite else 1, binder.variable.name


def _is_dominated(term: Term, binder: Binder, facts: Facts) -> bool:
    """Is the body an integrable function of this variable, times factors that are bounded in it?"""
    factors = [factor for factor in sp.Mul.make_args(term.body) if factor.has(binder.variable)]
    rest = [factor for factor in factors if not is_bounded_wave(factor)]
    if not binder.is_integral or len(rest) != 1 or not isinstance(rest[0], AppliedUndef):
        return False
    return rest[0].args == (binder.variable,) and facts.unknown(rest[0].func).integrable


def linearity() -> Rule:
    """Moves factors and sums of terms through the signs. Every proof ends with it, listed or not."""
    return Rule("linearity", at_each_term(lambda term, facts: term))


def swap(innermost: sp.Symbol | None = None) -> Rule:
    """Puts finite sums outermost, then infinite integrals, then finite ones, and `innermost` last."""

    def reordered(term: Term, facts: Facts) -> Term | None:
        last = None if innermost is None else innermost.name
        ordered = tuple(sorted(term.binders, key=lambda b: (b.variable.name == last, _rank(b))))
        if ordered == term.binders or not (term.has_independent_limits and term.is_continuous(facts)):
            return None
        infinite = [binder for binder in term.binders if not binder.is_finite]
        return Term(ordered, term.body) if all(_is_dominated(term, b, facts) for b in infinite) else None

    return Rule("swap the order of sums and integrals", at_each_term(reordered), ("Fubini's theorem",))
