"""Carries out what is done by rule and not by numbers: derivatives, and integrals against a delta."""

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational

from stepcheck.arithmetic.balls import Unsupported
from stepcheck.claims.binders import Binder, is_bound, map_arguments, peel, substitute
from stepcheck.functions import calls_in, record_of
from stepcheck.proofs.rule import slope_of


class NumericDerivative(sp.Function):
    """NumericDerivative(Lambda, point, order): one that only a difference quotient can give."""


class Interchanged(sp.Function):
    """Interchanged(Lambda, point, otherwise): a derivative taken under an improper sum or integral.

    That is valid only where one majorant serves for all points nearby.
    """


def carried_out(expr: sp.Basic, is_pointwise: bool = True) -> sp.Basic:
    """Leaves a Derivative only where its order is not yet known.

    Unless `is_pointwise`, as under an integral, its value at a lone kink does not matter.
    """
    if not expr.has(sp.Derivative, sp.Subs, sp.DiracDelta, sp.Limit):
        return expr
    if isinstance(expr, sp.Derivative):
        return _differentiated(carried_out(expr.expr, False), expr.variable_count, is_pointwise)
    if isinstance(expr, sp.Subs):
        return _at_point(carried_out(expr.expr, is_pointwise), expr)
    is_pointwise &= not isinstance(expr, sp.Integral)
    expr = map_arguments(expr, lambda argument: carried_out(argument, is_pointwise))
    if isinstance(expr, sp.Limit):
        return _as_infinite_range(expr)
    if is_bound(expr) and isinstance(expr, sp.Integral) and expr.has(sp.DiracDelta):
        binder, body = peel(expr)
        return _sifted(binder, carried_out(body, False))
    return expr


def _at_point(body: sp.Expr, expr: sp.Subs) -> sp.Expr:
    return substitute(body, dict(zip(expr.variables, expr.point, strict=True)))


def _differentiated(body: sp.Expr, counts: sp.Tuple, is_pointwise: bool) -> sp.Expr:
    if not all(count.is_Integer for _, count in counts):
        return sp.Derivative(body, *counts)
    for place, (variable, count) in enumerate(counts, 1):
        body = _derivative(body, variable, int(count), is_pointwise and place == len(counts))
    return body


def _derivative(body: sp.Expr, x: sp.Symbol, order: int, is_pointwise: bool = False) -> sp.Expr:
    if order and x not in body.free_symbols:
        return sp.S.Zero
    if not x.is_real and any(call.has(x) for call in calls_in(body, lambda f: not f.holomorphic)):
        raise Unsupported(f"a conjugate or a magnitude has no derivative in the complex {x.name}")
    # Under an integral sign a jump that moves has a derivative, which SymPy would drop.
    hides_a_jump = any(_has_silent_jump(integral.function) for integral in body.atoms(sp.Integral))
    if hides_a_jump or body.has(sp.Limit, sp.Product, NumericDerivative, Interchanged):
        return NumericDerivative(_as_function(body, x), x, order)
    result = body
    for _ in range(order):
        result = result.diff(x)
    if result.has(sp.Derivative, sp.Subs):
        return NumericDerivative(_as_function(body, x), x, order)
    result = carried_out(result, False)
    # Weights and densities are data, which the estimates cannot read.
    if not order or body.has(AppliedUndef):
        return result
    if _is_improper(body, x):
        return Interchanged(_as_function(result, x), x, NumericDerivative(_as_function(body, x), x, order))
    if is_pointwise and not result.has(sp.DiracDelta) and (switches := _switches(body, x)):
        at_a_kink = NumericDerivative(_as_function(body, x), x, order)
        return sp.Piecewise((at_a_kink, sp.Eq(sp.Mul(*switches), 0)), (result, True))
    return result


def _as_function(body: sp.Expr, x: sp.Symbol) -> sp.Lambda:
    moving = sp.Dummy(x.name, **x.assumptions0)
    return sp.Lambda(moving, substitute(body, {x: moving}))


def _is_improper(body: sp.Expr, x: sp.Symbol) -> bool:
    """Does x stand under an infinite range, or under an integral that may be singular?"""
    for node in body.atoms(sp.Sum, sp.Integral):
        if node.function.has(x):
            powers = (power for power in node.function.atoms(sp.Pow) if not power.exp.is_nonnegative)
            is_singular = isinstance(node, sp.Integral) and any(p.base.has(*node.variables) for p in powers)
            if is_singular or sp.Tuple(*node.limits).has(sp.oo, -sp.oo):
                return True
    return False


def _switches(body: sp.Expr, x: sp.Symbol) -> list[sp.Expr]:
    """What vanishes where the body changes its formula. The rule for either side need not hold there."""
    found = [relation.lhs - relation.rhs for relation in body.atoms(Relational)]
    for call in calls_in(body, lambda f: f.switches):
        record = record_of(call)
        found += record.switches(*call.args) if record and record.switches else []
    return [s for s in sp.ordered(set(found)) if s.has(x) and s.free_symbols <= body.free_symbols]


def _has_silent_jump(body: sp.Expr) -> bool:
    return bool(body.has(sp.Piecewise) or calls_in(body, lambda f: f.jumps and not f.diff_keeps_jumps))


def _as_infinite_range(limit: sp.Limit) -> sp.Expr:
    """The limit of partial sums is the series itself, and likewise for products and integrals."""
    body, x, target, _ = limit.args
    if target is sp.oo and is_bound(body):
        binder, inner = peel(body)
        if binder.high == x and not (inner.has(x) or binder.low.has(x)):
            return binder._replace(high=sp.oo).over(inner)
    return limit


def _sifted(binder: Binder, body: sp.Expr) -> sp.Expr:
    x, total, rest = binder.variable, sp.S.Zero, sp.S.Zero
    for term in sp.Add.make_args(sp.expand_mul(body, deep=False)):
        deltas = [f for f in sp.Mul.make_args(term) if isinstance(f, sp.DiracDelta) and f.has(x)]
        slope = slope_of(deltas[0].args[0], x) if len(deltas) == 1 else None
        if slope is None:
            rest += term
        else:
            total += _picked(binder, term / deltas[0], deltas[0], slope)
    return total + (binder.over(rest) if rest != 0 else 0)


def _picked(binder: Binder, factor: sp.Expr, delta: sp.DiracDelta, slope: sp.Expr) -> sp.Expr:
    x, order = binder.variable, int(delta.args[1]) if len(delta.args) > 1 else 0
    place = -delta.args[0].xreplace({x: sp.S.Zero}) / slope
    value = substitute(_derivative(factor, x, order), {x: place}) / (abs(slope) * (-slope) ** order)
    return value * (_passed(binder.high, place) - _passed(binder.low, place))


def _passed(end: sp.Expr, place: sp.Expr) -> sp.Expr:
    """1 if the delta lies below this end. On the end itself conventions differ, so it is undefined."""
    if end.is_infinite:
        return sp.Integer(end is sp.oo)
    return (1 + (end - place) / abs(end - place)) / 2
