"""Rules that evaluate integrals."""

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.binders import Binder
from stepcheck.functions.special import Sinc
from stepcheck.proofs.algebra import is_zero
from stepcheck.proofs.facts import Facts
from stepcheck.proofs.regularity import is_continuous, is_smooth
from stepcheck.proofs.rule import Rule, at_each_binder, exponential_terms, slope_of

_LARGEST_INTEGRAND = 12
_ELEMENTARY = (sp.exp, sp.log, sp.sin, sp.cos, sp.sinh, sp.cosh)


def antiderivative(variable: sp.Symbol | None = None, primitive: sp.Expr | None = None) -> Rule:
    """Evaluates a finite integral from a primitive, which is checked by differentiating it.

    With no primitive SymPy proposes one. It gets the same checks, since SymPy's can be wrong or jump.
    """

    def change(binder: Binder, body: sp.Expr, facts: Facts) -> sp.Expr | None:
        x, inside = binder.variable, facts.inside(binder)
        if not (binder.is_integral and binder.is_finite and binder.low.is_real and binder.high.is_real):
            return None
        if not is_continuous(body, {x}, inside):
            return None
        candidate = _proposed(body, x) if primitive is None else inside.local(primitive)
        if candidate is None or not (
            is_smooth(candidate, x, inside) and divisors_are_safe(candidate, body, inside)
        ):
            return None
        if not is_zero(candidate.diff(x) - body, inside):
            return None
        return finite_or_none(candidate.xreplace({x: binder.high}) - candidate.xreplace({x: binder.low}))

    name = "antiderivative, checked by differentiation"
    return Rule(name, at_each_binder(change, variable), ("the fundamental theorem of calculus",))


def divisors_are_safe(new: sp.Expr, old: sp.Expr, facts: Facts) -> bool:
    """May the proof divide by all that `new` divides by, and `old` did not?"""
    known = {power.base for power in sp.Mul.make_args(old) if power.is_Pow and power.exp.is_negative}
    divisors = {power.base for power in new.atoms(sp.Pow) if not facts.is_nonnegative(power.exp)}
    return all(facts.may_divide_by(divisor) for divisor in divisors - known)


def finite_or_none(value: sp.Expr) -> sp.Expr | None:
    return None if value.has(sp.nan, sp.zoo, sp.oo, -sp.oo) else value


def _proposed(body: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    if body.has(sp.Sum, sp.Integral) or any(call.has(x) for call in body.atoms(AppliedUndef)):
        return None
    size, body = body.replace(Sinc, lambda z: sp.sin(sp.pi * z) / (sp.pi * z)).as_independent(x, as_Add=False)
    if sp.count_ops(body) > _LARGEST_INTEGRAND or not _is_routine(body, x):
        return None
    # SymPy's other methods can take minutes to give up.
    candidate = size * sp.integrate(body, x, conds="none", manual=not body.is_rational_function(x) or None)
    candidate = candidate.replace(sp.Piecewise, lambda *branches: branches[0].expr)
    return None if candidate.has(sp.Integral) else candidate


def _is_routine(body: sp.Expr, x: sp.Symbol) -> bool:
    """Elementary functions of linear arguments. On other forms SymPy searches long, and mostly in vain."""
    calls = [call for call in body.atoms(sp.Function) if call.has(x)]
    is_elementary = all(isinstance(call, _ELEMENTARY) and slope_of(call.args[0], x) for call in calls)
    return is_elementary and all(p.exp.is_Rational or not p.has(x) or not calls for p in body.atoms(sp.Pow))


def _exponential_integral(binder: Binder, body: sp.Expr, facts: Facts) -> sp.Expr | None:
    terms = exponential_terms(body, binder.variable) if binder.is_integral else None
    if terms is None:
        return None
    values = [_integral_of_exponential(rate, binder, facts) for rate, _ in terms]
    if any(value is None for value in values):
        return None
    return sp.Add(*(size * value for (_, size), value in zip(terms, values, strict=True)))


def _integral_of_exponential(rate: sp.Expr, binder: Binder, facts: Facts) -> sp.Expr | None:
    low, high = binder.low, binder.high
    if binder.is_finite:
        # In this form it holds at rate 0 too.
        cycles = sp.factor(rate * binder.length / (2 * sp.pi * sp.I))
        return binder.length * sp.exp(rate * sp.expand(low + high) / 2) * Sinc(cycles)
    if high is sp.oo and low.is_real and facts.is_positive(-sp.re(rate)):
        return -sp.exp(rate * low) / rate
    if low is -sp.oo and high.is_real and facts.is_positive(sp.re(rate)):
        return sp.exp(rate * high) / rate
    return None


def exponential_integral(variable: sp.Symbol | None = None) -> Rule:
    """Integrates exponentials, sines and cosines over a finite range, or a half-line on which they decay."""
    return Rule("integral of an exponential", at_each_binder(_exponential_integral, variable))
