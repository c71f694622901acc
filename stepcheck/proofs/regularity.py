"""Shows from its form that an expression is continuous, or smooth, or bounded."""

from collections.abc import Set

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.binders import is_bound, peel
from stepcheck.functions import Function, record_of
from stepcheck.functions.places import Cut, Domain
from stepcheck.functions.special import Sinc
from stepcheck.proofs.facts import Facts
from stepcheck.proofs.removable import fill_singularities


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
    if expr.is_Add or expr.is_Mul:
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
    record = record_of(expr)
    return record is not None and _is_regular_call(record, expr, poleless, facts, smooth)


def _is_regular_call(
    record: Function, call: sp.Basic, poleless: Set[sp.Symbol], facts: Facts, smooth: bool
) -> bool:
    if record.jumps or not (record.ball or record.real_ball):
        return False
    if record.switches or not record.holomorphic:
        return not smooth
    if not all(_is_within(domain, a, facts) for domain, a in zip(record.domain, call.args, strict=False)):
        return False
    if len(call.args) > 1 or record.domain[0].is_whole:
        return record.is_meromorphic and not record.poles
    (z,) = call.args
    may_meet_pole = any(points.meets_real_line or not z.is_real for points in record.poles)
    is_clear = not (may_meet_pole and z.free_symbols & poleless)
    return is_clear and all(is_off_cut(cut, cut.of(z), facts) for cut in record.cuts)


def _is_within(domain: Domain, argument: sp.Expr, facts: Facts) -> bool:
    if domain.is_whole:
        return facts.is_integer(argument) and (domain.numbers == "whole" or facts.is_nonnegative(argument))
    return domain.numbers == "complex" or bool(argument.is_real)


def is_off_cut(cut: Cut, z: sp.Expr, facts: Facts) -> bool:
    if cut.imaginary:
        return facts.is_real(z) and not cut.low <= 0 <= cut.high
    is_above = cut.high != sp.oo and facts.is_positive(z - cut.high)
    return is_above or (cut.low != -sp.oo and facts.is_positive(cut.low - z))
