"""Carries out what is done by rule and not by numbers: derivatives, and integrals against a delta."""

import sympy as sp

from stepcheck.arithmetic.balls import Unsupported
from stepcheck.claims.binders import Binder, is_bound, map_arguments, peel, substitute
from stepcheck.functions import calls_in
from stepcheck.proofs.rule import slope_of


class NumericDerivative(sp.Function):
    """NumericDerivative(Lambda, point, order): one that only a difference quotient can give."""


def carried_out(expr: sp.Basic) -> sp.Basic:
    """Leaves a Derivative only where its order is not yet known."""
    if not expr.has(sp.Derivative, sp.Subs, sp.DiracDelta, sp.Limit):
        return expr
    if isinstance(expr, sp.Derivative):
        return _differentiated(carried_out(expr.expr), expr.variable_count)
    if isinstance(expr, sp.Subs):
        return _at_point(carried_out(expr.expr), expr)
    expr = map_arguments(expr, carried_out)
    if isinstance(expr, sp.Limit):
        return _as_infinite_range(expr)
    if is_bound(expr) and isinstance(expr, sp.Integral) and expr.has(sp.DiracDelta):
        binder, body = peel(expr)
        return _sifted(binder, carried_out(body))
    return expr


def _at_point(body: sp.Expr, expr: sp.Subs) -> sp.Expr:
    return substitute(body, dict(zip(expr.variables, expr.point, strict=True)))


def _differentiated(body: sp.Expr, counts: sp.Tuple) -> sp.Expr:
    if not all(count.is_Integer for _, count in counts):
        return sp.Derivative(body, *counts)
    for variable, count in counts:
        body = _derivative(body, variable, int(count))
    return body


def _derivative(body: sp.Expr, x: sp.Symbol, order: int) -> sp.Expr:
    if not x.is_real and any(call.has(x) for call in calls_in(body, lambda f: not f.holomorphic)):
        raise Unsupported(f"a conjugate or a magnitude has no derivative in the complex {x.name}")
    # Under an integral sign a jump that moves has a derivative, which SymPy would drop.
    hides_a_jump = any(_has_silent_jump(integral.function) for integral in body.atoms(sp.Integral))
    if not hides_a_jump and not body.has(sp.Limit, sp.Product, NumericDerivative):
        result = body
        for _ in range(order):
            result = result.diff(x)
        if not result.has(sp.Derivative, sp.Subs):
            return carried_out(result)
    moving = sp.Dummy(x.name, **x.assumptions0)
    return NumericDerivative(sp.Lambda(moving, substitute(body, {x: moving})), x, order)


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
