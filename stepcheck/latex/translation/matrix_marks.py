"""The marks on a matrix: those that transpose, conjugate or invert, and those that make a name."""

from collections.abc import Iterable
from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.matrices import nodes as n
from stepcheck.claims.matrices.names import MatrixName
from stepcheck.claims.matrices.nodes import form, is_matrix
from stepcheck.latex.places import Unreadable
from stepcheck.latex.syntax.looks import is_an_index, is_list, mark_of
from stepcheck.latex.syntax.tree import Name, Node, alone
from stepcheck.latex.translation.arrays import list_value
from stepcheck.latex.translation.cancelling import raised
from stepcheck.latex.translation.context import Context
from stepcheck.latex.translation.linear import declared
from stepcheck.latex.translation.symbols import indices_of, with_upper_indices


def postfix_value(node: Node, context: Context) -> sp.Expr | None:
    base = node.children[0]
    if isinstance(base, Name) and (signed := _signed_name(node, base, context)):
        transpose = alone(node.children[1]).children[-1]
        return marked(replace(node, children=(signed, transpose)), context.value(signed), context)
    if isinstance(base, Name) and (own := declared(base, context)) and (mark := _label(node, own, context)):
        key = base.text + mark
        if mark == "^" and any(context.scope.functions.get(x + "^") for x in (base.text, base.stem)):
            defined, at = with_upper_indices(base, node.children[1], context)
            if not isinstance(value := context.function(defined)(*at), AppliedUndef):
                return value
        indices = indices_of(base, context) or []
        if mark == "^":
            key, indices = (
                (base.stem if indices else base.text) + "^_",
                [*indices, *as_indices(node.children[1:], context)],
            )
        elif indices:
            key = base.stem + mark + "_"
        named = MatrixName(key, own.rows, own.columns, own.properties)
        return n.Member(named, *indices) if indices else named
    return marked(node, list_value(base, context) if is_list(base) else context.value(base), context)


def _signed_name(node: Node, base: Name, context: Context) -> Name | None:
    """Where P⁻ is a name, as in a Kalman filter, P⁻ᵀ is its transpose."""
    letter, mark, subscript = base.text.partition("_")
    text = f"{letter}^-{mark}{subscript}"
    if node.kind != "power" or not mark_of(node.children[1])[1] or text not in context.usage.variables:
        return None
    own, inverse = f"the minus belongs to the name {text}", "it inverts"
    return replace(base, text=text) if context.decide("star", text, True, own, inverse, node.place) else None


def _label(node: Node, own: MatrixName, context: Context) -> str | None:
    """The mark, if it makes a new name, as in x*, P⁺, x⁽ᵏ⁾ and the xᵗ of an iteration."""
    matrices, text = context.scope.matrices, node.children[0].text
    if node.kind == "side":
        sign = node.children[1].text
        if sign == "+" and own.columns != 1:
            inverse, other = f"{text}⁺ is the pseudoinverse", f"{text}⁺ is a name"
            usual = "pseudoinverse" in matrices.words
            return None if context.decide("star", text + "+", usual, inverse, other, node.place) else "^+"
        return "^" + sign
    if node.kind == "star":
        usual = text not in matrices.starred and "real" in own.properties
        return "*" * context.decide(
            "star", text + "*", usual, f"{text}* is a name", "* is an operation", node.place
        )
    exponent = alone(node.children[1]) if node.kind == "power" else None
    if exponent is None or mark_of(exponent)[0]:
        return None
    if exponent.text == "perp":
        return "^perp"
    is_iterate = own.columns == 1 or (
        "iterates" in matrices.words and (exponent.kind != "number" or exponent.text == "0")
    )
    return "^" if exponent.kind == "bracket" or (is_iterate and is_an_index(exponent)) else None


def as_indices(trees: Iterable[Node], context: Context) -> list[sp.Expr]:
    """In an index, i and j are no imaginary units."""
    trees = [part for tree in trees for part in (alone(tree).children if is_list(alone(tree)) else [tree])]
    context.own_usage.counters |= {node.text for tree in trees for node in tree.walk()} & {"i", "j"}
    context.own_usage.indices -= {"i", "j"} - context.bound.keys()
    return list(map(context.value, trees))


def marked(node: Node, value: sp.Expr, context: Context) -> sp.Expr:
    matrices = context.scope.matrices
    if node.kind == "prime":
        if not matrices.has_primes:
            raise Unreadable("this prime may be a transpose or a derivative", node.place)
        return n.Transposed(value)
    if node.kind == "star" and is_matrix(value):
        usual, plain = "adjoint" not in matrices.words, "* conjugates, and does not transpose"
        transposes = context.decide("star", "*", usual, "* conjugates and transposes", plain, node.place)
        return n.Adjoint(value) if transposes else n.Conjugated(value)
    if node.kind == "star":
        return sp.conjugate(value)
    if node.kind == "side" and node.children[1].text == "+" and is_matrix(value):
        return n.Pseudoinverse(value)
    if node.kind == "side" and node.children[1].text == "+":
        return sp.Max(value, 0)
    if node.kind != "power":
        raise Unreadable("this mark on a matrix is not read", node.place)
    mark, inverts = mark_of(node.children[1])
    if mark and (n.has_matrices(value) or value == 0):
        if mark == "dagger" and is_matrix(value):
            usual = "pseudoinverse" in matrices.words or "adjoint" in matrices.words
            if context.decide("star", "†", usual, "† is the pseudoinverse", "† is the adjoint", node.place):
                return n.Pseudoinverse(value)
        turned = (n.Transposed if mark in ("top", "T") else n.Adjoint)(value)
        return n.Inverse(turned) if inverts else turned
    exponent = context.value(node.children[1])
    if is_matrix(exponent):
        is_square = value is sp.E and not any(form(exponent)) and not exponent.has(n.Transposed, n.Adjoint)
        return n.Exponential(exponent) if is_square else n.function_of(lambda x: value**x, [exponent])
    if not is_matrix(value):
        return raised(value, exponent, node.place, context)
    if any(form(value)):
        is_squared = exponent == 2 and context.decide(
            "matrix",
            "²",
            True,
            "the square of a vector is that of its length",
            "it is taken of each entry",
            node.place,
        )
        return n.Norm(value) ** 2 if is_squared else n.function_of(lambda x: x**exponent, [value])
    if not exponent.is_number:
        context.warn(
            "superscript", None, "the superscript is read as a power, but may be an index", node.place
        )
    return n.power(value, exponent)


def overline_value(node: Node, context: Context) -> sp.Expr:
    context.warn("bar", None, "the line is read as a conjugate, but may be a mean", node.place)
    if "mean" in context.usage.conventions:
        raise Unreadable("the text takes a bar for a mean or the like, which is not read", node.place)
    return n.conjugate(context.value(node.children[0]))
