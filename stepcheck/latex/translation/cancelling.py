"""SymPy builds x/x as 1, and S − S or 0·S as 0. This notes what that takes for granted."""

from collections.abc import Iterable

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.latex.places import Place
from stepcheck.latex.translation.context import Context
from stepcheck.latex.translation.numbers import power

_BINDERS = (sp.Sum, sp.Product, sp.Integral, sp.Limit)


def raised(base: sp.Expr, exponent: sp.Expr, place: Place, context: Context) -> sp.Expr:
    if exponent.is_Number and exponent < 0:
        factors = (factor.as_base_exp() for factor in sp.Mul.make_args(base))
        context.divisors += [(root, place) for root, order in factors if order.is_Number and order > 0]
    return check_kept([base], power(base, exponent, place), place, context)


def check_kept(parts: Iterable[sp.Expr], whole: sp.Expr, place: Place, context: Context) -> sp.Expr:
    before = sp.Tuple(*parts).atoms(*_BINDERS)
    if before and any(map(_may_diverge, before - whole.atoms(*_BINDERS))):
        message = "a sum, integral or limit cancels out of it, and may have no value"
        context.warn("cancelled", None, message, place)
    return whole


def settle_divisors(variable: sp.Symbol, first: sp.Expr | None, body: sp.Expr, context: Context) -> None:
    """One point is nothing to an integral or a limit, but a sum needs every term from its `first`."""
    own = [(divisor, place) for divisor, place in context.divisors if variable in divisor.free_symbols]
    context.divisors = [found for found in context.divisors if found not in own]
    if first is None:
        return
    index = first + sp.Dummy(integer=True, nonnegative=True)
    for divisor, place in _cancelled(own, body):
        if _is_unknown_or_signed(divisor):
            continue
        if index.is_infinite or divisor.xreplace({variable: index}).is_zero is not False:
            context.warn("cancelled", None, f"it divides by {divisor}, which may be 0 in some term", place)


def _is_unknown_or_signed(divisor: sp.Expr) -> bool:
    """Whoever divides by p_k, or by 1 + exp(a_k), says that it is not 0. An x_j − x_k may well be."""
    unknowns = {call: sp.Dummy(real=True) for call in divisor.atoms(AppliedUndef)}
    return divisor in unknowns or bool(unknowns and divisor.xreplace(unknowns).is_positive)


def nonzero_divisors(value: sp.Expr, context: Context) -> tuple[sp.Basic, ...]:
    """The conditions for the divisors that have cancelled out of `value`."""
    conditions = []
    for divisor, place in _cancelled(context.divisors, value):
        if divisor.has(*_BINDERS) and not divisor.free_symbols:
            context.warn("cancelled", None, "it divides by a sum or integral that may be 0", place)
        elif divisor.free_symbols and not divisor.has(AppliedUndef, sp.Derivative, sp.Dummy, *_BINDERS):
            conditions.append(sp.Ne(divisor, 0))
    context.divisors.clear()
    return tuple(dict.fromkeys(c for c in conditions if c is not sp.true))


def _cancelled(divisors: list[tuple[sp.Expr, Place]], value: sp.Expr) -> list[tuple[sp.Expr, Place]]:
    kept = {p.base for p in value.atoms(sp.Pow) if not (p.exp.is_Number and p.exp > 0)} if divisors else ()
    return [(divisor, place) for divisor, place in divisors if divisor not in kept]


def _may_diverge(binder: sp.Expr) -> bool:
    if isinstance(binder, sp.Limit) or sp.Tuple(*binder.limits).has(sp.oo, -sp.oo):
        return True
    poles = (p.base for p in binder.function.atoms(sp.Pow) if not p.exp.is_nonnegative)
    return isinstance(binder, sp.Integral) and any(pole.has(*binder.variables) for pole in poles)
