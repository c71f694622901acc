"""The terms that an approximation keeps, at any depth, and what each adds to its value."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.judging.approximations.approach import Approach

_MOST_TERMS = 24
_FACTOR = sp.Dummy("k", positive=True)
_OF_A_PHASE = (sp.exp, sp.sin, sp.cos)

#: "series": in a sum that stands alone, as a factor or in an exponent or a phase. "form": anywhere else,
#: or in a quotient of sums. "logarithm": the constant factor under a logarithm.
Role = Literal["whole", "series", "form", "logarithm"]


@dataclass(frozen=True)
class Term:
    """`scaled` is the right side with this term times a factor. `is_copied` if its sum is on the left too."""

    expr: sp.Expr
    scaled: sp.Expr
    share: sp.Expr
    role: Role
    parent: sp.Expr
    is_copied: bool

    def times(self, factor: sp.Expr) -> sp.Expr:
        return self.scaled.xreplace({_FACTOR: factor})


_Build = Callable[[sp.Expr], sp.Expr]


def terms_of(lhs: sp.Expr, rhs: sp.Expr, approach: Approach, *also: sp.Symbol) -> list[Term]:
    """The outermost first. Near a point other than 0, they are the terms in the distance from it."""
    zeros = dict.fromkeys(approach.levels, sp.S.Zero)
    shifts = {
        x: m for x, m in approach.moves.items() if m.is_Add and not m.xreplace(zeros).has(sp.zoo, sp.nan)
    }
    back = dict(zip(approach.levels, approach.sizes, strict=True))
    lhs, rhs = lhs.subs(shifts), rhs.subs(shifts)
    moving = {*approach.moves, *approach.levels, *also}
    common = {*sp.Mul.make_args(lhs)} & {*sp.Mul.make_args(rhs)} - {rhs}

    def is_sum(expr: sp.Expr) -> bool:
        return bool(expr.is_Add and expr.free_symbols & moving)

    def walk(expr: sp.Expr, build: _Build, role: Role) -> Iterator[tuple[sp.Expr, sp.Expr, Role, sp.Expr]]:
        is_opaque = isinstance(expr, AppliedUndef | sp.Piecewise) or not expr.free_symbols & moving
        if is_opaque or expr in common or not (expr.is_Add or expr.is_Mul or expr.is_Pow or expr.is_Function):
            return
        if expr.is_Mul and any(f.is_Pow and is_sum(f.base) and not lhs.has(f.base) for f in expr.args):
            role = "form"
        deeper = []
        for place, part in enumerate(expr.args):

            def put(new: sp.Expr, place: int = place) -> sp.Expr:
                return build(expr.func(*expr.args[:place], new, *expr.args[place + 1 :]))

            if not isinstance(part, sp.Expr):
                continue
            is_phase = isinstance(expr, _OF_A_PHASE) or (expr.is_Pow and place == 1)
            inner: Role = role if expr.is_Add or expr.is_Mul or is_phase else "form"
            is_argument = (expr.is_Function or is_phase) and not part.is_Add and part.free_symbols & moving
            if isinstance(expr, sp.log) and is_argument:
                if part.as_independent(*part.free_symbols, as_Add=False)[0] != 1:
                    yield part, put(_FACTOR * part), "logarithm", expr
            elif expr.is_Add or is_argument:
                yield part, put(_FACTOR * part), inner, expr
            deeper.append(walk(part, put, inner))
        for each in deeper:
            yield from each

    found = [(rhs, _FACTOR * rhs, "whole", rhs), *walk(rhs, lambda new: new, "series")][:_MOST_TERMS]
    terms = []
    for expr, scaled, role, parent in found:
        share = scaled.diff(_FACTOR).subs(_FACTOR, 1)
        if share != 0:
            is_copied = lhs.has(parent) or (parent == rhs and expr in sp.Add.make_args(lhs))
            expr, scaled, share, parent = (part.xreplace(back) for part in (expr, scaled, share, parent))
            terms.append(Term(expr, scaled, share, role, parent, is_copied))
    return terms
