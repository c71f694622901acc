"""Finds the products of powers, such as v/c, on which alone an error depends. It is dimensional analysis."""

from collections.abc import Sequence

import sympy as sp

from stepcheck.claims.binders import is_bound, peel


def ratios(
    parts: Sequence[sp.Expr], symbols: Sequence[sp.Symbol], conditions: Sequence[sp.Basic] = ()
) -> dict[sp.Symbol, sp.Expr]:
    """Under each symbol that is kept, the product that it stands for once all the others are set to 1.

    A change of the symbols by positive factors that keeps these products multiplies all `parts` alike,
    and keeps the `conditions`. Earlier symbols are kept before later ones.
    """
    degrees = _Degrees()
    degrees.alike(parts)
    degrees.plain(conditions)
    degrees.plain([s for s in symbols if s.is_integer or s.is_nonpositive or not s.is_real])
    own = [degrees.of(symbol) for symbol in symbols]
    others = list(sp.ordered(sp.Tuple(*degrees.zeros).free_symbols - set(own)))
    system = sp.Matrix([[zero.coeff(degree) for degree in (*others, *own)] for zero in degrees.zeros] or [[]])
    reduced, pivots = system.rref()
    return {
        symbols[pivot - len(others)]: sp.Mul(*map(sp.Pow, symbols, reduced.row(row)[len(others) :]))
        for row, pivot in enumerate(pivots)
        if pivot >= len(others)
    }


class _Degrees:
    """Gives each expression its degree, as a sum of its symbols' degrees, and notes what must be 0."""

    def __init__(self) -> None:
        self.zeros: list[sp.Expr] = []
        self._known: dict[sp.Basic, sp.Expr] = {}

    def alike(self, parts: Sequence[sp.Basic]) -> sp.Expr:
        first, *rest = [self.of(p) for p in parts if p not in (0, sp.oo, -sp.oo)] or [sp.S.Zero]
        self.zeros += [other - first for other in rest if other != first]
        return first

    def plain(self, parts: Sequence[sp.Basic]) -> sp.Expr:
        return self.alike([sp.S.One, *parts])

    def of(self, expr: sp.Basic) -> sp.Expr:
        if expr not in self._known:
            self._known[expr] = self._found(expr)
        return self._known[expr]

    def _found(self, expr: sp.Basic) -> sp.Expr:
        if not expr.args:
            return sp.Dummy() if expr.is_Symbol else sp.S.Zero
        if expr.is_Mul:
            return sp.Add(*map(self.of, expr.args))
        if expr.is_Pow and expr.exp.is_Rational:
            return expr.exp * self.of(expr.base)
        if isinstance(expr, sp.Add | sp.Abs | sp.Max | sp.Min | sp.re | sp.im | sp.conjugate):
            return self.alike(expr.args)
        if expr.is_Relational:
            self.alike(expr.args)
            return sp.S.Zero
        if isinstance(expr, sp.Piecewise):
            self.plain([branch.cond for branch in expr.args])
            return self.alike([branch.expr for branch in expr.args])
        if is_bound(expr) and not isinstance(expr, sp.Product):
            binder, body = peel(expr)
            ends = (binder.variable, binder.low, binder.high)
            return self.of(body) + (self.alike(ends) if binder.is_integral else self.plain(ends))
        return self.plain(expr.args)
