"""Writes formulas as algebra in independent names: an unknown value, a sum or an integral is one name."""

import re
from collections.abc import Callable, Iterable

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.printing import plain
from stepcheck.documents.premises.floats import is_computed
from stepcheck.documents.premises.termwise import Termwise

Compare = Callable[[sp.Expr], sp.Expr]

_BLANK = sp.Symbol("·")
_PARTS = (sp.Abs, sp.conjugate, sp.re, sp.im, sp.arg)


class Atoms:
    """What follows for independent names follows for what they stand for. A failure may not carry over.

    One quantity has one name however it was read: x and x(t), x_k as a label and as a member, ẋ and dx/dt.
    With `is_complex` every name is. `compare` gives what counts of a side of the goal, if not all of it does.
    """

    def __init__(
        self, formulas: Iterable[sp.Basic], is_complex: bool, compare: Compare | None = None
    ) -> None:
        self.compare = compare
        whole = sp.Tuple(*formulas)
        self._names = {symbol.name for symbol in whole.free_symbols}
        self._calls = whole.atoms(AppliedUndef)
        self._nonreal = {symbol.name for symbol in whole.free_symbols if not symbol.is_real}
        self._nonreal |= {call.func.__name__ for call in sp.Tuple(*whole.atoms(*_PARTS)).atoms(AppliedUndef)}
        self._is_complex, self._has_unit = is_complex, whole.has(sp.I)
        self._known: dict[sp.Basic, sp.Expr] = {}
        self._symbols: dict[str, sp.Symbol] = {}
        self._termwise = Termwise(self._names)
        self._assumes: dict[sp.Basic, set[str]] = {}
        #: What each name that is no variable stands for.
        self.parts: dict[sp.Symbol, sp.Expr] = {}

    def of(self, expr: sp.Expr) -> sp.Expr:
        if expr not in self._known:
            outer, self._termwise.assumes = self._termwise.assumes, set()
            try:
                self._known[expr] = self._written(expr)
            finally:
                self._assumes[expr], self._termwise.assumes = self._termwise.assumes, outer
        self._termwise.assumes |= self._assumes[expr]
        return self._known[expr]

    def of_side(self, side: sp.Expr) -> sp.Expr:
        return self.of(self.compare(side) if self.compare else side)

    def assumed_for(self, formulas: Iterable[sp.Expr]) -> list[str]:
        """What was taken for granted in writing these."""
        written = (own for side in formulas for own in (side, self.compare and self.compare(side)))
        return sorted(set[str]().union(*(self._assumes.get(own, ()) for own in written)))

    def are_free(self, names: Iterable[sp.Symbol]) -> bool:
        """Can they have any values at once? Sums and integrals may not."""
        parts = [self.parts[name] for name in names if name in self.parts]
        return all(_is_value(part) for part in parts)

    def _written(self, expr: sp.Expr) -> sp.Expr:
        if expr.is_Symbol:
            return self._symbol(expr.name, expr.name in self._nonreal)
        if expr.is_Atom:
            return expr
        if (parts := self._termwise.of(expr)) != expr:
            return self.of(parts)
        return expr.func(*map(self.of, expr.args)) if is_computed(expr) else self._atom(expr)

    def _symbol(self, name: str, is_complex: bool) -> sp.Symbol:
        kind = "complex" if is_complex or self._is_complex else "real"
        return self._symbols.setdefault(name, sp.Symbol(name, **{kind: True}))

    def _atom(self, expr: sp.Expr) -> sp.Symbol:
        names = {s.name for s in expr.free_symbols} | {c.func.__name__ for c in expr.atoms(AppliedUndef)}
        name = self._name(expr)
        symbol = self._symbol(name, self._has_unit or bool({name, *names} & self._nonreal))
        self.parts.setdefault(symbol, expr)
        return symbol

    def _name(self, expr: sp.Expr) -> str:
        if isinstance(expr, sp.Derivative) and not (by := expr.variable_count[0][0]).is_Symbol:
            return f"{plain(expr.xreplace({by: _BLANK}))} at {self.of(by)}"
        if isinstance(expr, sp.Subs) and len(expr.point) == 1:
            (variable,), (point,) = expr.variables, expr.point
            if point.is_Symbol and not expr.expr.has(point):
                return self._name(expr.expr.xreplace({variable: point}))
            return f"{plain(expr.expr.xreplace({variable: _BLANK}))} at {self.of(point)}"
        if isinstance(expr, sp.Derivative) and isinstance(expr.expr, AppliedUndef):
            (variable, order), *others = expr.variable_count
            if variable.name == "t" and order in (1, 2) and not others:
                letter, mark, subscript = expr.expr.func.__name__.partition("_")
                dotted = f"{letter}{'d' * order}ot{mark}{subscript}"
                if dotted in self._names or any(call.func.__name__ == dotted for call in self._calls):
                    return self._name(sp.Function(dotted)(*expr.expr.args))
        if isinstance(expr, AppliedUndef) and all(argument.is_Atom for argument in expr.args):
            name, arguments = expr.func.__name__, [plain(argument) for argument in expr.args]
            if name.endswith("_"):
                return name + ",".join(arguments)
            is_only = not any(call.func == expr.func and call != expr for call in self._calls)
            if is_only and name in self._names and all(argument.is_Symbol for argument in expr.args):
                return name
        return re.sub(r"\[\]\(([^()]*)\)", r"[\1]", plain(expr))


def _is_value(part: sp.Expr) -> bool:
    """Of an unknown function or its derivative."""
    part = part.expr if isinstance(part, sp.Subs) else part
    return isinstance(part.expr if isinstance(part, sp.Derivative) else part, AppliedUndef)
