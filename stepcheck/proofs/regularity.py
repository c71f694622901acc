"""Shows from its form that an expression is continuous, or smooth, or bounded."""

from collections.abc import Set

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.binders import is_bound, peel
from stepcheck.functions.special import Cin, Sinc, SincIntegral
from stepcheck.proofs.facts import Facts
from stepcheck.proofs.removable import Dirichlet, MeanSinc, fill_singularities

_ENTIRE = (
    *(sp.exp, sp.sin, sp.cos, sp.sinh, sp.cosh, sp.sinc, sp.Si, sp.erf, sp.erfc),
    *(Cin, Sinc, SincIntegral, Dirichlet, MeanSinc),
)
_KINKED = (sp.Abs, sp.Min, sp.Max, sp.conjugate, sp.re, sp.im)
_WITH_POLES = (sp.tan, sp.cot, sp.sec, sp.csc, sp.tanh, sp.coth)


def is_continuous(expr: sp.Expr, variables: Set[sp.Symbol], facts: Facts) -> bool:
    """Continuous in `variables` over their whole range. A density counts, as the measure of its integral."""
    return _regular(fill_singularities(expr), variables, variables, facts, smooth=False)


def is_smooth(expr: sp.Expr, variable: sp.Symbol, facts: Facts) -> bool:
    calls = (call for call in expr.atoms(AppliedUndef) if call.has(variable))
    if not all(facts.unknown(call.func).is_smooth for call in calls):
        return False
    return _regular(fill_singularities(expr), {variable}, {variable}, facts, smooth=True)


def is_continuous_where_defined(expr: sp.Expr, facts: Facts) -> bool:
    return _regular(fill_singularities(expr), facts.continuous_variables(), set(), facts, smooth=False)


def is_bounded_wave(factor: sp.Expr) -> bool:
    if isinstance(factor, sp.exp):
        return bool(sp.expand(factor.args[0] / sp.I).is_real)
    return isinstance(factor, sp.sin | sp.cos | Sinc) and bool(factor.args[0].is_real)


def _regular(
    expr: sp.Basic, moving: Set[sp.Symbol], poleless: Set[sp.Symbol], facts: Facts, smooth: bool
) -> bool:
    """Regular in `moving`, apart from poles that involve none of `poleless`."""
    if expr.is_Symbol or not expr.free_symbols & moving:
        return True
    if is_bound(expr):
        binder, body = peel(expr)
        ends = (binder.low, binder.high)
        if not binder.is_finite or not all(_regular(end, moving, poleless, facts, smooth) for end in ends):
            return False
        own = {binder.variable} if binder.is_integral else set()
        return _regular(body, moving | own, poleless | own, facts.inside(binder), smooth)
    if not _keeps_regularity(expr, poleless, facts, smooth):
        return False
    return all(_regular(argument, moving, poleless, facts, smooth) for argument in expr.args)


def _keeps_regularity(expr: sp.Basic, poleless: Set[sp.Symbol], facts: Facts, smooth: bool) -> bool:
    if expr.is_Add or expr.is_Mul or isinstance(expr, _ENTIRE):
        return True
    if expr.is_Pow:
        base, power = expr.args
        if facts.is_integer(power):
            return facts.is_nonnegative(power) or not base.free_symbols & poleless or facts.is_nonzero(base)
        return facts.is_positive(base) or (
            not smooth and facts.is_nonnegative(base) and facts.is_positive(power)
        )
    if isinstance(expr, AppliedUndef):
        unknown = facts.unknown(expr.func)
        return unknown.is_smooth or any(
            binder.variable == expr.args[0] and unknown.is_measure_of(binder) for binder in facts.binders
        )
    if isinstance(expr, sp.log):
        return facts.is_positive(expr.args[0])
    if isinstance(expr, sp.atan | sp.asinh | sp.tanh) and expr.args[0].is_real:
        return True
    if isinstance(expr, _WITH_POLES):
        return not expr.free_symbols & poleless
    return isinstance(expr, _KINKED) and not smooth
