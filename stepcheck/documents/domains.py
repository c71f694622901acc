"""A definition that holds under a condition is written in only where the condition is met."""

from collections.abc import Sequence

import sympy as sp

from stepcheck.claims.binders import Binder, is_bound, map_arguments, peel

_WEAK = {sp.Lt: sp.Le, sp.Gt: sp.Ge}


class Where(sp.Function):
    """Where(value, condition, call) is `value` if the condition holds, and otherwise the unknown `call`."""

    is_commutative = True
    is_number = False

    def _eval_derivative(self, variable: sp.Symbol) -> sp.Expr:
        value, condition, call = self.args
        return Where(value.diff(variable), condition, sp.Derivative(call, variable))


class Domains:
    """`needed` collects the conditions on free variables under which the values were written in.

    `stated` conditions are known to hold. Unless it `may_assume`, no other is added.
    """

    def __init__(self, stated: Sequence[sp.Basic], may_assume: bool) -> None:
        self.needed: list[sp.Basic] = []
        self.refused: list[sp.Expr] = []
        self._stated = {_canonical(condition) for condition in stated}
        self._may_assume = may_assume

    def resolved(self, expr: sp.Basic, outer: tuple[Binder, ...] = ()) -> sp.Basic:
        if not expr.has(Where):
            return expr
        if is_bound(expr):
            binder, body = peel(expr)
            binder = binder._replace(
                low=self.resolved(binder.low, outer), high=self.resolved(binder.high, outer)
            )
            return binder.over(self.resolved(body, (*outer, binder)))
        if isinstance(expr, Where):
            return self.resolved(self._chosen(expr, outer), outer)
        return map_arguments(expr, lambda part: self.resolved(part, (*outer, *_bound_by(expr))))

    def _chosen(self, where: Where, outer: tuple[Binder, ...]) -> sp.Expr:
        value, condition, call = where.args
        conditions = list(sp.And.make_args(condition))
        for binder in reversed(outer):
            conditions = [c for condition in conditions for c in _throughout(condition, binder)]
        left = [c for c in map(_canonical, conditions) if c is not sp.true and c not in self._stated]
        if left and (not self._may_assume or any(not c.free_symbols or c.has(Where) for c in left)):
            self.refused.append(call)
            return call
        self.needed += left
        return value


def unconditionally(expr: sp.Basic) -> sp.Basic:
    """With the unknown call wherever a condition is not plainly met."""
    return Domains((), may_assume=False).resolved(expr)


def _bound_by(expr: sp.Basic) -> list[Binder]:
    if isinstance(expr, sp.Limit):
        return [Binder(sp.Integral, expr.args[1], expr.args[2], expr.args[2])]
    if isinstance(expr, sp.Subs):
        return [Binder(sp.Sum, x, at, at) for x, at in zip(expr.variables, expr.point, strict=True)]
    return (
        [Binder(sp.Integral, x, -sp.oo, sp.oo) for x in expr.variables] if isinstance(expr, sp.Lambda) else []
    )


def _throughout(condition: sp.Basic, binder: Binder) -> list[sp.Basic]:
    """What makes `condition` hold over the whole range. A linear inequality does if it holds at the ends."""
    variable = binder.variable
    if variable not in condition.free_symbols:
        return [condition]
    if isinstance(condition, sp.Ne) and binder.is_integral:
        return []
    if isinstance(condition, sp.Ne):
        gap = (condition.lhs - condition.rhs).xreplace({variable: binder.low + sp.Dummy(nonnegative=True)})
        return [sp.S(binder.low.is_finite is True and gap.is_zero is False)]
    if isinstance(condition, sp.Contains):
        whole = {variable: sp.Dummy(real=True) if binder.is_integral else binder.low}
        if binder.low.is_infinite and not binder.is_integral:
            whole = {variable: sp.S.Zero}
        slope = condition.args[0].diff(variable)
        is_kept = condition.args[1] is not sp.S.Integers or (slope.is_integer and not binder.is_integral)
        return [condition.xreplace(whole) if is_kept else sp.false]
    if not isinstance(condition, sp.Lt | sp.Le | sp.Gt | sp.Ge):
        return [sp.false]
    gap = condition.lhs - condition.rhs
    if gap.diff(variable).has(variable):
        return [sp.false]
    order = _WEAK.get(condition.func, condition.func) if binder.is_integral else condition.func
    ends = [gap.xreplace({variable: end}) for end in (binder.low, binder.high)]
    return [order(end, 0) if not end.has(sp.nan) else sp.false for end in ends]


def _canonical(condition: sp.Basic) -> sp.Basic:
    """Evaluated, where SymPy can."""
    condition = condition.func(*condition.args) if condition.args else condition
    if isinstance(condition, sp.Contains) and condition.args[1] is sp.S.Integers:
        return sp.true if condition.args[0].is_integer else condition
    return condition.canonical if condition.is_Relational else condition
