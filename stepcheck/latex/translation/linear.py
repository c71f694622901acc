"""Products, functions and derivatives of matrices, for the rules of numbers to call on."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import reduce

import sympy as sp

from stepcheck.claims.matrices import nodes as n
from stepcheck.claims.matrices.names import MatrixName
from stepcheck.claims.matrices.nodes import form, is_matrix
from stepcheck.latex.places import Unreadable
from stepcheck.latex.syntax.looks import (
    INNER_PRODUCT,
    NORM,
    TRANSPOSING,
    WRITTEN_OUT,
    by_its_look,
    is_list,
    is_vector,
    mark_of,
    names_of,
)
from stepcheck.latex.syntax.tree import Name, Node, alone, core
from stepcheck.latex.syntax.usage import function_name
from stepcheck.latex.translation.arrays import list_value
from stepcheck.latex.translation.context import Context

#: The signs of products that numbers do not have. The first binds least.
PRODUCTS = {"\\otimes": n.Kronecker, "\\odot": n.Hadamard, "\\circ": n.Hadamard}
_FUNCTIONS = {"tr": n.Trace, "det": n.Determinant, "rank": n.Rank, "vec": n.Vec, "diag": n.Diag}


def declared(name: Name, context: Context) -> MatrixName | None:
    """The matrix that a name is, if it is one. A bold name needs no declaring."""
    text = name.text.rstrip("'")
    own = context.scope.matrices.names.get(text)
    if own is None and is_vector(name):
        own = MatrixName(text, None, 1 if by_its_look(name) == "column" else None, ["real"])
    return own and MatrixName(name.text, own.rows, own.columns, own.properties)


def mentions_matrix(tree: Node, context: Context) -> bool:
    matrices = context.scope.matrices

    def is_one(node: Node) -> bool:
        if isinstance(node, Name):
            text = node.text.rstrip("'")
            is_named = is_vector(node) or text in matrices.names or text in matrices.entries
            return is_named or node.text in TRANSPOSING[:3]
        if node.kind == "power" and is_list(node.children[0]) and mark_of(node.children[1])[0]:
            return True
        return node.text in (NORM, INNER_PRODUCT, WRITTEN_OUT, "∇", "∇×") or (
            is_list(node) and bool(matrices.names)
        )

    return is_one(tree) if isinstance(tree, Name) else any(map(is_one, tree.walk()))


def is_matrix_call(head: Node, bracket: Node, context: Context) -> bool | None:
    """For the name of a matrix before a bracket. None for any other name."""
    name = core(head)
    assert isinstance(name, Name)
    if (own := declared(name, context)) is None:
        return None
    key, inside = function_name(name, bracket), alone(bracket.children[0])
    if key in context.scope.functions or (name.stem in context.scope.functions and inside.kind == "name"):
        return inside.kind != "sum" or not mentions_matrix(bracket, context) or own.columns == 1
    if len(bracket.children) > 1:
        return not any(alone(child).kind == "dots" for child in bracket.children)
    if mentions_matrix(bracket, context):
        is_applied = key in context.usage.functions or (key in context.usage.called and not is_vector(name))
        is_column = own.columns == 1 and head is name and not name.primes and is_applied
        return (
            name.letter.startswith("grad")
            or is_column
            or (inside.kind == "name" and not inside.text.endswith("'"))
        )
    if inside.kind in ("name", "number") or bracket.text == "[]":
        return True
    usual = key in context.usage.functions or key not in context.own_usage.variables
    return context.decide(
        "call", key, usual, f"{name.text} is a function", f"{name.text} is a factor", name.place
    )


def product_of(factors: Sequence[sp.Expr], signs: Sequence[tuple[int, Node]], context: Context) -> sp.Expr:
    """Each of the `signs` stands before the factor with that index. Factors side by side bind the most."""
    for text in (*PRODUCTS, "\\cdot", "\\times"):
        if cuts := [(index, sign) for index, sign in signs if sign.text == text]:
            ends = [0, *(index for index, _ in cuts), len(factors)]
            parts = [
                product_of(factors[a:b], [(k - a, sign) for k, sign in signs if a < k < b], context)
                for a, b in zip(ends, ends[1:], strict=False)
            ]
            if PRODUCTS.get(text) is n.Hadamard and sum(map(is_matrix, factors)) > len(parts):
                context.warn("extent", None, "⊙ is read as binding less than a product", cuts[0][1].place)
            return reduce(lambda a, b: _joined(a, b, cuts[0][1]), parts)
    return n.product(*factors)


def _joined(a: sp.Expr, b: sp.Expr, sign: Node) -> sp.Expr:
    if sign.text in PRODUCTS:
        if not (is_matrix(a) and is_matrix(b)) and 0 not in (a, b):
            raise Unreadable(f"{sign.text} is read only between vectors or matrices", sign.place)
        return PRODUCTS[sign.text](a, b) if 0 not in (a, b) else sp.S.Zero
    is_gradient = isinstance(b, n.Member) and b.args[0].name.startswith("∇[") and not any(form(b))
    if is_gradient and sign.text == "\\cdot" and form(a) == (False, True):
        return n.product(n.Transposed(b), a)
    if not form(a) == form(b) == (False, True):
        return n.product(a, b)
    return n.Cross(a, b) if sign.text == "\\times" else n.product(n.Transposed(a), b)


def function_value(
    name: str, arguments: list[sp.Expr], node: Node, of_numbers: Callable[..., sp.Expr]
) -> sp.Expr:
    first = arguments[0]
    if name not in _FUNCTIONS:
        is_square = not any(form(first)) and not first.has(n.Transposed, n.Adjoint)
        if name in ("exp", "Re", "Im") and (is_square or name != "exp"):
            return (
                n.Exponential(first)
                if name == "exp"
                else n.function_of(sp.re if name == "Re" else sp.im, [first])
            )
        return n.function_of(of_numbers, arguments)
    if name == "diag" and len(arguments) > 1:
        rows = ([x if i == j else sp.S.Zero for j in range(len(arguments))] for i, x in enumerate(arguments))
        return n.Table(*(sp.Tuple(*row) for row in rows))
    if len(arguments) > 1 or not (n.has_matrices(first) or first == 0):
        raise Unreadable(f"{name} is read only of one matrix", node.place)
    return _FUNCTIONS[name](first)


def arguments_of(bracket: Node, context: Context) -> list[sp.Expr]:
    """Those with dots among them are one vector, as in diag(a₁, …, aₙ)."""
    if len(bracket.children) > 2 and any(alone(child).kind == "dots" for child in bracket.children):
        return [list_value(bracket, context)]
    return [context.value(argument) for argument in bracket.children]


def gradient_value(derivative: Node, body: Node, context: Context) -> sp.Expr | None:
    """None unless it is taken by a vector or a matrix."""
    steps = [by for by in derivative.children if by.kind == "by"]
    if not any(isinstance(x := by.children[0], Name) and declared(x, context) for by in steps):
        return None
    value = context.value(body)
    for by in steps:
        name, upper = by.children[0], by.child("upper")
        assert isinstance(name, Name)
        mark = alone(upper.children[0]).text if upper else "T" * bool(name.primes)
        x = context.value(replace(name, kind="name", text=name.text.rstrip("'"), primes=0, children=()))
        if not isinstance(x, MatrixName) or mark not in ("", "2", "star", *TRANSPOSING):
            raise Unreadable("this derivative of a matrix is not read", derivative.place)
        # ∂f(β̂)/∂β is taken at β̂.
        places = [y for y in names_of(body) if y.letter == name.letter and declared(y, context)]
        if not value.has(x) and len(places) == 1 and isinstance(at := context.value(places[0]), MatrixName):
            x = at
        if not value.has(x):
            context.warn("dependence", None, "nothing here is written to depend on the variable", by.place)
        for _ in range(2 if mark == "2" else 1):
            value = _gradient(value, x, mark, by, context)
    return value


def _gradient(value: sp.Expr, x: MatrixName, mark: str, by: Node, context: Context) -> sp.Expr:
    place, factor, sign = by.place, 1, -1 if mark in ("star", "herm", "H") else 1
    if "real" not in x.properties and not mark:
        readings = ("by z, with z̄ held fixed", "by z̄", "twice that by z̄")
        said = [f"a derivative by a complex {x.name} is {words}" for words in readings]
        factor, sign = ((1, 1), (1, -1), (2, -1))[
            context.choose("matrix", "∂", "Wirtinger's derivatives differ", place, *said)
        ]
    if is_matrix(value) and not any(form(value)) and not value.has(n.Gradient):
        value = n.Scalar(value)
    slopes = factor * n.gradient(value, x, sign)
    if mark in TRANSPOSING:
        return slopes if is_matrix(value) else n.Transposed(slopes)
    usual, other = "a gradient has the shape of its variable", "a gradient is transposed"
    if is_matrix(value):
        usual, other = "each row of a Jacobian matrix is of one component", "each column is of one component"
    return (
        slopes
        if context.decide("layout of derivatives", usual, True, usual, other, place)
        else n.Transposed(slopes)
    )


def range_over_entries(index: sp.Symbol, term: sp.Expr) -> sp.Expr | None:
    """Where a sum with no range ends, if it runs over the entries of a matrix."""
    for entry in sp.ordered(term.atoms(n.Entry, n.Eigenvalue, n.SingularValue)):
        matrix, *at = entry.args
        if index in at and not matrix.has(index):
            return n.Size(matrix, at.index(index) if len(at) == 2 else int(form(matrix)[0]))
    return None
