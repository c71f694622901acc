"""Rules in which a sum or an integral of an exponential picks out one value of another variable."""

from itertools import permutations

import sympy as sp

from stepcheck.claims.binders import Binder
from stepcheck.proofs.facts import Facts
from stepcheck.proofs.linear import Term, at_each_term
from stepcheck.proofs.regularity import is_smooth
from stepcheck.proofs.rule import Rule, slope_of, split_exponential


def _orthogonality(term: Term, facts: Facts) -> Term | None:
    """Over a whole period, exp(j2π(k − k₀)x/period) adds up to the period at k = k₀, and to 0 elsewhere."""
    if not all(b.is_finite if b.is_integral else facts.has_whole_length(b) for b in term.binders):
        return None
    if not (term.has_independent_limits and term.is_continuous(facts)):
        return None
    inside = facts.inside(*term.binders)
    for period in term.binders:
        rate, rest = split_exponential(term.body, period.variable)
        cycles = sp.expand(rate * period.length / (2 * sp.pi * sp.I))
        if rest.has(period.variable) or not inside.is_integer(cycles):
            continue
        # In a sum, a multiple of the period would pass for 0 cycles.
        if not period.is_integral and not all(
            inside.is_positive(period.length + s * cycles) for s in (1, -1)
        ):
            continue
        for index in term.binders:
            slope = slope_of(cycles, index.variable)
            if index.is_integral or slope not in (1, -1):
                continue
            picked = sp.expand(index.variable - cycles / slope)
            if inside.is_nonnegative(picked - index.low) and inside.is_nonnegative(index.high - picked):
                return _picking(term, period, index, picked, period.length * rest)
    return None


def _fourier_inversion(term: Term, facts: Facts) -> Term | None:
    """∫ dv ∫ g(x)·exp(jav(x − x₀)) dx = 2π·g(x₀)/|a|, for a smooth g and x₀ strictly inside its range."""
    if not (term.has_independent_limits and term.is_continuous(facts)):
        return None
    inside = facts.inside(*term.binders)
    for line, span in permutations((binder for binder in term.binders if binder.is_integral), 2):
        if (line.low, line.high) != (-sp.oo, sp.oo) or term.binders.index(line) > term.binders.index(span):
            continue
        others = [binder for binder in term.binders if binder != line]
        rate, rest = split_exponential(term.body, line.variable)
        frequency = sp.expand(rate / sp.I)
        slope = slope_of(frequency, span.variable)
        if rest.has(line.variable) or not all(binder.is_finite for binder in others):
            continue
        if slope is None or not (frequency.is_real and inside.is_nonzero(slope)):
            continue
        # Other integrals belong to g, so the point picked out must not depend on them.
        if any(frequency.has(binder.variable) for binder in others if binder.is_integral and binder != span):
            continue
        picked = sp.expand(span.variable - frequency / slope)
        is_inside = inside.is_positive(picked - span.low) and inside.is_positive(span.high - picked)
        if is_inside and is_smooth(rest, span.variable, inside):
            return _picking(term, line, span, picked, 2 * sp.pi / abs(slope) * rest)
    return None


def _picking(term: Term, outer: Binder, inner: Binder, value: sp.Expr, body: sp.Expr) -> Term:
    remaining = tuple(binder for binder in term.binders if binder not in (outer, inner))
    return Term(remaining, body.xreplace({inner.variable: value}))


def orthogonality() -> Rule:
    """Collapses a sum or an integral over a whole period, together with the sum that it picks a term from."""
    return Rule("orthogonality of exponentials", at_each_term(_orthogonality))


def fourier_inversion() -> Rule:
    """Collapses an integral over the whole line, together with the finite transform that it inverts."""
    return Rule("Fourier inversion", at_each_term(_fourier_inversion), ("the Fourier inversion theorem",))
