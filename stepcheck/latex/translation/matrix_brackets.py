"""Brackets round vectors and matrices: lists, norms, determinants, inner products and entries."""

import sympy as sp

from stepcheck.claims.matrices import nodes as n
from stepcheck.claims.matrices.names import MatrixName
from stepcheck.claims.matrices.nodes import form, is_matrix
from stepcheck.latex.places import Unreadable
from stepcheck.latex.syntax.looks import INNER_PRODUCT, NORM, is_list
from stepcheck.latex.syntax.tree import Node, alone, core
from stepcheck.latex.translation.arrays import list_value
from stepcheck.latex.translation.context import Context
from stepcheck.latex.translation.matrix_marks import as_indices, marked

_NORMS = {"F": None, "f": None, "Fro": None, "fro": None, "HS": None, "op": 2, "sp": 2}


def bracket_value(bracket: Node, context: Context) -> sp.Expr | None:
    if is_list(bracket):
        value = list_value(bracket, context)
        is_tuple = bracket.text == "()" and ";" not in bracket.marks and form(value)[0]
        if bracket.text == "[]" and ";" not in bracket.marks and form(value) == (True, False):
            is_tuple = context.decide(
                "matrix", "[]", False, "a list is a column", "it is a row", bracket.place
            )
        return n.Transposed(value) if is_tuple else value
    if bracket.text == INNER_PRODUCT and len(bracket.children) == 2:
        return _inner_product(*map(context.value, bracket.children), bracket=bracket, context=context)
    if bracket.text == INNER_PRODUCT:
        raise Unreadable("averages in angle brackets are not read", bracket.place)
    if len(bracket.children) > 1 or bracket.text not in ("||", NORM, "[]", "{}"):
        return None
    value = context.value(bracket.children[0])
    if bracket.text in ("[]", "{}"):
        return value
    if any(form(value)):
        return n.Norm(value)
    if bracket.text == "||":
        return n.Determinant(value)
    readings = [("Frobenius's norm", n.Norm), ("the spectral norm", lambda x: n.InducedNorm(x, 2))]
    readings.insert(
        0 if "determinant bars" in context.scope.matrices.words else 2, ("a determinant", n.Determinant)
    )
    said = [f"‖·‖ of a matrix is {words}" for words, _ in readings]
    return readings[context.choose("matrix", "‖", "the norm of a matrix is not named", bracket.place, *said)][
        1
    ](value)


def _inner_product(*parts: sp.Expr, bracket: Node, context: Context) -> sp.Expr:
    a, b = parts
    if not (is_matrix(a) or is_matrix(b)):
        raise Unreadable("an inner product is read only of vectors and matrices", bracket.place)
    is_complex = any("real" not in x.properties for x in (a * b).atoms(MatrixName)) or (a * b).has(sp.I)
    second, first = "⟨·,·⟩ conjugates its second argument", "it conjugates its first"
    if is_complex and context.decide("matrix", "⟨", True, second, first, bracket.place):
        a, b = b, a
    return n.Trace(n.product((n.Adjoint if is_complex else n.Transposed)(a), b))


def scripted_value(node: Node, context: Context) -> sp.Expr | None:
    """‖x‖₂², ‖x‖_A, [A]_{ij} and (A_k)ᵀ with both its scripts on the bracket."""
    body, lower, upper = node.children[0], node.child("lower"), node.child("upper")
    chains = lower.children[0].children if lower else ()
    if core(body).text == "" or core(body).kind == "name" or any(len(chain.children) > 1 for chain in chains):
        return None
    indices = [alone(chain) for chain in chains]
    if body.text == NORM and len(indices) == 1:
        value = _norm(context.value(body.children[0]), indices[0], context)
    elif any(node.text == "\\times" for index in indices for node in index.walk()):
        value = context.value(body)  # The subscript only repeats its size.
    elif is_matrix(matrix := context.value(body)) and not (
        upper and not any(form(matrix)) and len(indices) == 1 and indices[0].kind != "term"
    ):
        is_run = len(indices) == 1 and indices[0].kind == "term" and not any(form(matrix))
        is_digits = len(indices) == 1 and len(indices[0].text) == 2 and indices[0].text.isdigit()
        if is_digits and not any(form(matrix)):
            at = [sp.Integer(digit) for digit in map(int, indices[0].text)]
        else:
            at = as_indices(indices[0].children if is_run else indices, context)
        if len(at) != (1 if any(form(matrix)) else 2) or n.has_matrices(*at):
            raise Unreadable("a subscript on a matrix is read only if it picks one entry", node.place)
        value = n.Entry(matrix, *at)
    else:
        return None
    return marked(Node("power", node.place, (body, upper.children[0])), value, context) if upper else value


def _norm(value: sp.Expr, index: Node, context: Context) -> sp.Expr:
    if index.text in _NORMS:
        return n.InducedNorm(value, 2) if _NORMS[index.text] else n.Norm(value)
    order = context.value(index)
    if is_matrix(order):
        return sp.sqrt(n.Trace(n.product(n.Adjoint(value), order, value)))
    if order == 2 and any(form(value)):
        return n.Norm(value)
    if not (order is sp.oo or (order.is_Rational and order >= 1) or index.text in ("p", "q")):
        context.warn("extremum", "‖", f"the norm {index.text} is not worked out", index.place)
        return sp.Function(f"norm[{order}]")(n.Argument(value))
    if not any(form(value)):
        context.warn(
            "matrix", "‖p", "the norm is read as the induced one, but may be of the entries", index.place
        )
    return n.InducedNorm(value, order)
