"""Offers each node that mentions a matrix to the rule for matrices, before the rule for numbers."""

from collections.abc import Callable, Mapping

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.matrices import nodes as n
from stepcheck.claims.matrices.names import MatrixName
from stepcheck.claims.matrices.nodes import form, is_matrix
from stepcheck.latex.places import Unreadable
from stepcheck.latex.syntax.tree import Node
from stepcheck.latex.translation.cancelling import raised
from stepcheck.latex.translation.context import Context, Rule
from stepcheck.latex.translation.linear import mentions_matrix
from stepcheck.latex.translation.matrix_brackets import bracket_value, scripted_value
from stepcheck.latex.translation.matrix_marks import overline_value, postfix_value
from stepcheck.latex.translation.matrix_names import call_value, name_value

#: Gives None where the rule for numbers will do.
MatrixRule = Callable[[Node, Context], sp.Expr | None]


def with_matrices(rules: Mapping[str, Rule]) -> dict[str, Rule]:
    def joined(kind: str) -> Rule:
        def rule(node: Node, context: Context) -> sp.Expr:
            value = _RULES[kind](node, context) if mentions_matrix(node, context) else None
            if value is None and kind not in rules:
                raise Unreadable(f"{node.text or 'this'} is not understood here", node.place)
            return _tidied(rules[kind](node, context) if value is None else value, node, context)

        return rule

    return {**rules, **{kind: joined(kind) for kind in _RULES}}


def _tidied(value: sp.Expr, node: Node, context: Context) -> sp.Expr:
    """What the rules for numbers have made of matrices."""
    if not is_matrix(value):
        return value
    if node.kind == "call":
        passed = (call for call in value.atoms(AppliedUndef) if any(map(is_matrix, call.args)))
        return value.xreplace({call: call.func(*map(n.Argument, call.args)) for call in passed})
    number = sp.Add(*(term for term in value.args if not is_matrix(term))) if value.is_Add else 0
    if number == 0:
        return value
    if any(form(value)) or value.has(n.Transposed, n.Adjoint):
        return number + n.Scalar(value - number)
    context.warn("matrix", "+", "a number that is added to a matrix is read as a multiple of I", node.place)
    return value - number + number * n.Identity()


def _fraction(fraction: Node, context: Context) -> sp.Expr:
    above, below = map(context.value, fraction.children)
    return above * raised(n.Scalar(below), sp.S.NegativeOne, fraction.place, context)


def _root(root: Node, context: Context) -> sp.Expr | None:
    value = context.value(root.children[0])
    exponent = 1 / context.value(root.children[1]) if len(root.children) > 1 else sp.S.Half
    is_named = isinstance(value, MatrixName) and not any(form(value))
    return (
        n.function_of(lambda x: x**exponent, [value])
        if is_matrix(value) and not is_named
        else value**exponent
    )


_RULES: dict[str, MatrixRule] = {
    "name": name_value,
    "call": call_value,
    "bracket": bracket_value,
    "between": scripted_value,
    "fraction": _fraction,
    "root": _root,
    "overline": overline_value,
    "sum": lambda node, context: None,
    **dict.fromkeys(("power", "star", "side", "prime"), postfix_value),
}
