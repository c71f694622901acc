"""Shapes that an equation to solve has, and an identity hardly ever."""

import sympy as sp

from stepcheck.documents.steps import unknowns_in
from stepcheck.latex import Node
from stepcheck.latex.syntax.tree import Name, alone

_PARTS = {sp.Abs, sp.re, sp.im, sp.conjugate}
_BINDERS = (sp.Sum, sp.Product, sp.Integral, sp.Limit, sp.Derivative, sp.Subs)


def has_calculus(expr: sp.Basic) -> bool:
    return bool(expr.has(*_BINDERS))


def is_worked_out(left: sp.Expr, right: sp.Expr) -> bool:
    """Is the left a sum, an integral or the like of known functions, and the right a closed form?"""
    return has_calculus(left) and not has_calculus(right) and not unknowns_in(left)


def is_plain(tree: Node | None) -> bool:
    """Is there nothing to rewrite in it, as in 3x² − 2xy + 1 and 2 sin x?"""
    terms = tree.children if tree else ()
    return all(_is_plain_term(term.children[-1] if term.kind == "signed" else term) for term in terms)


def _is_plain_term(term: Node) -> bool:
    items = [item for item in term.children if not _is_numeral(item)]
    if len(items) == 2 and items[0].kind == "function" and term.children[-2:] == tuple(items):
        argument = items[1].children[0] if items[1].kind == "bracket" else items[1]
        return len(items[0].children) == 1 and isinstance(alone(argument), Name)
    bases = [_base(item) for item in items]
    return None not in bases and len(set(bases)) == len(bases)


def _is_numeral(item: Node) -> bool:
    return item.kind in ("times", "slash") or not any(
        isinstance(n, Name) or n.kind == "function" for n in item.walk()
    )


def _base(item: Node) -> str | None:
    """The x of x, x², 2ˣ and |x|."""
    if item.kind == "power" and (item.children[0].text == "e" or _is_numeral(item.children[0])):
        item = alone(item.children[1])
    elif (item.kind == "power" and _is_numeral(item.children[1])) or item.text == "||":
        item = alone(item.children[0])
    return item.text if isinstance(item, Name) else None


def is_algebraic(expr: sp.Expr) -> bool:
    return (
        not has_calculus(expr) and not _functions(expr) and all(p.exp.is_number for p in expr.atoms(sp.Pow))
    )


def _functions(expr: sp.Basic) -> set[type]:
    return {call.func for call in expr.atoms(sp.Function) if call.free_symbols} - _PARTS


def is_polynomial(expr: sp.Expr) -> bool:
    """Magnitudes aside."""
    return not has_calculus(expr) and bool(expr.replace(sp.Abs, lambda inside: inside).is_polynomial())


def is_monomial(expr: sp.Expr) -> bool:
    return is_algebraic(expr) and not expr.has(sp.Add)


def is_linear(expr: sp.Expr) -> bool:
    return not has_calculus(expr) and all(expr.diff(s).is_number for s in expr.free_symbols)


def are_unlike(left: sp.Expr, right: sp.Expr) -> bool:
    """Do the sides look set equal to find a value, the one being no attempt to rewrite the other?"""
    symbols = sorted((left - right).free_symbols, key=str)
    if has_calculus(sp.Tuple(left, right)) or not symbols:
        return False
    if is_algebraic(left) and is_algebraic(right):
        is_solvable = len(symbols) == 1 and is_linear(left) and is_linear(right)
        return is_solvable or _grow_apart(left, right, symbols)
    if len(symbols) == 1 and _functions(sp.Tuple(left, right)) <= {sp.exp, sp.log}:
        return changes_sign(left - right, symbols[0])
    if isinstance(left, sp.Function) and isinstance(right, sp.Function) and len(symbols) == 1:
        return left.func != right.func and left.args != right.args
    return is_algebraic(left) or is_algebraic(right)


def are_two_waves(left: sp.Expr, right: sp.Expr) -> bool:
    """As in sin 2x = sin x and sin²x = cos x: each side is one circular function of the one variable."""
    bases = [side.as_base_exp()[0] for side in (left, right)]
    return len((left - right).free_symbols) == 1 and all(
        isinstance(b, sp.sin | sp.cos | sp.tan) for b in bases
    )


def changes_sign(gap: sp.Expr, symbol: sp.Symbol) -> bool:
    values = (gap.evalf(subs={symbol: sp.Rational(step, 4) + sp.Rational(1, 17)}) for step in range(-20, 40))
    return len({value > 0 for value in values if value.is_Float}) == 2


def _grow_apart(left: sp.Expr, right: sp.Expr, symbols: list[sp.Symbol]) -> bool:
    near, far = (
        abs((left / right).evalf(subs={s: size * sp.prime(i + 2) for i, s in enumerate(symbols)}))
        for size in (10**6, 10**12)
    )
    return not (near.is_positive and far.is_positive and 0.1 < near / far < 10)
