"""The names of vectors and matrices: constants, entries, and members of a sequence or a function."""

from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.matrices import nodes as n
from stepcheck.claims.matrices.names import MatrixName
from stepcheck.claims.matrices.nodes import is_matrix
from stepcheck.latex.places import Unreadable
from stepcheck.latex.syntax.looks import TRANSPOSING, is_spectral
from stepcheck.latex.syntax.matrices import FILLED
from stepcheck.latex.syntax.tree import Name, Node, alone, core
from stepcheck.latex.syntax.usage import function_name, has_upper_index, without_last_accent
from stepcheck.latex.translation.context import Context
from stepcheck.latex.translation.linear import declared
from stepcheck.latex.translation.matrix_marks import as_indices, marked
from stepcheck.latex.translation.standard import is_no_matrix
from stepcheck.latex.translation.symbols import (
    indices_of,
    is_conjugate,
    symbol,
    with_bound_variables,
    with_upper_indices,
)


def name_value(name: Node, context: Context) -> sp.Expr | None:
    assert isinstance(name, Name)
    own, text = declared(name, context), name.text
    if text in TRANSPOSING[:3]:
        raise Unreadable("a transpose is read only on a vector or a matrix", name.place)
    if own is None:
        return _entry(name, context)
    if text in context.bound:
        raise Unreadable(f"an integral or a sum over the vector {name.letter} is not read", name.place)
    value = context.scope.values.get(text)
    if value is not None and value != sp.Symbol(text, real=True):
        return with_bound_variables(value, context)
    if text.endswith("^+") and own.columns != 1 and "pseudoinverse" in context.scope.matrices.words:
        return n.Pseudoinverse(MatrixName(text[:-2], own.rows, own.columns, own.properties))
    if name.primes and context.scope.matrices.has_primes:
        return n.Transposed(context.value(_unprimed(name)))
    if name.letter in FILLED.values() or text in context.scope.matrices.identities:
        return _constant(name, context)
    if "real" not in own.properties and is_conjugate(name, context):
        return n.conjugate(context.value(without_last_accent(name)))
    if name.primes or {"dot", "ddot"} & set(name.accents):
        message = f"{text} is read as a name of its own, but may be a transpose or a derivative"
        context.warn("prime", text, message, name.place)
    if (indices := indices_of(name, context)) is not None:
        return _member(context.function(name.stem)(*indices), own)
    if variables := sorted(x for y, x in context.usage.dependent if y == text):
        message = f"only {text} is read as depending on {', '.join(variables)}; other names are constants"
        context.warn("dependence", text, message, name.place)
        matrices = context.scope.matrices.names
        return _member(sp.Function(text)(*(matrices.get(x) or symbol(x, context) for x in variables)), own)
    return own


def _unprimed(name: Name) -> Name:
    return replace(name, text=name.text[:-1], primes=name.primes - 1)


def _member(value: sp.Expr, own: MatrixName) -> sp.Expr:
    """A function that has no definition is arbitrary."""
    if not isinstance(value, AppliedUndef):
        return value
    key = value.func.__name__
    name = MatrixName(key if key.endswith(("_", "]")) else key + "()", own.rows, own.columns, own.properties)
    return n.Member(name, *map(n.Argument, value.args))


def _constant(name: Name, context: Context) -> sp.Expr:
    """I, 1 or 0. A subscript gives its size, as in I_n and 0_{m×n}."""
    index = alone(name.children[0]) if len(name.children) == 1 else None
    is_pair = index is not None and [item.text for item in index.children[1:2]] == ["\\times"]
    sizes = [context.value(x) for x in (index.children[::2] if index and is_pair else name.children)]
    if index is None or any(size.has(sp.I) or n.has_matrices(size) or size == 0 for size in sizes):
        sizes = []
    if name.text in context.scope.matrices.identities:
        return n.Identity(*sizes[:1])
    if name.letter == FILLED["0"]:
        return sp.S.Zero
    return n.Filled(1, sizes[1], sizes[0]) if len(sizes) == 2 else n.Filled(1, 1, *sizes)


def _entry(name: Name, context: Context) -> sp.Expr | None:
    """The x_i of a vector x, and the a_{ij} of a matrix A."""
    whole = context.scope.matrices.entries.get(name.text.rstrip("'"))
    if whole is None or name.primes or not is_matrix(matrix := context.value(whole)):
        return None
    return n.Entry(matrix, *as_indices(name.children, context))


def call_value(call: Node, context: Context) -> sp.Expr | None:
    head, bracket = call.children
    name = core(head)
    assert isinstance(name, Name)
    if is_spectral(name, bracket) and (value := _of_spectrum(name, bracket, context)) is not None:
        return value if head is name else marked(head, value, context)
    is_moving = bool(name.primes) or name.accents[-1:] == ("dot",)
    if (
        is_moving
        and head is name
        and not declared(name, context)
        and name.text not in context.scope.functions
    ):
        passed = list(map(context.value, bracket.children))
        if n.has_matrices(*passed):  # Also for σ′(wᵀx): SymPy's Subs hides the sizes of what it holds.
            message = f"{name.text} is read as a name of its own, but may be a derivative"
            context.warn("prime", name.text, message, name.place)
            return sp.Function(name.text)(*passed)
    if (own := declared(name, context)) is None or is_no_matrix(head, bracket, context):
        return None
    is_transposed = bool(name.primes) and context.scope.matrices.has_primes
    plain = _unprimed(name) if is_transposed else name
    indices, key = indices_of(plain, context), function_name(plain, bracket)
    key = key if indices is None else plain.stem + "[]" * key.endswith("[]")
    arguments = [*(indices or ()), *map(context.value, bracket.children)]
    if plain.primes and any(map(is_matrix, arguments)):
        key = key.rstrip("'") + "'" * plain.primes
        context.warn("prime", key, f"{key} is read as a name of its own, but may be a derivative", name.place)
    value = with_bound_variables(_member(context.function(key)(*arguments), own), context)
    if (plain.primes or plain.accents[-1:] == ("dot",)) and not any(map(is_matrix, arguments)):
        moving = sp.Dummy("t", real=True)
        if len(bracket.children) > 1 or plain.primes > 2:
            raise Unreadable("a prime is read only on a function of one number", name.place)
        key = key if plain.primes else function_name(without_last_accent(plain), bracket)
        general = _member(context.function(key.rstrip("'"))(*arguments[:-1], moving), own)
        value = sp.Subs(sp.Derivative(general, (moving, plain.primes or 1)), moving, arguments[-1])

    def with_marks(node: Node) -> sp.Expr:
        if node is name:
            return n.Transposed(value) if is_transposed else value
        if has_upper_index(node):
            stem, at = with_upper_indices(name, node.children[1], context)
            return _member(sp.Function(stem)(*at, *map(context.value, bracket.children)), own)
        return marked(node, with_marks(node.children[0]), context)

    return with_marks(head)


def _of_spectrum(name: Name, bracket: Node, context: Context) -> sp.Expr | None:
    """λ_max(A) or σ_i(A). Only the text tells the second from a deviation or an activation."""
    matrix, is_eigenvalue = context.value(bracket.children[0]), name.letter == "lambda"
    node, word = (n.Eigenvalue, "eigenvalues") if is_eigenvalue else (n.SingularValue, "singular values")
    if not is_matrix(matrix) or any(n.form(matrix)):
        return None
    if name.subscript == "max":
        return node(matrix, 1)
    if name.subscript == "min":
        context.warn("matrix", "λ", "the least of a spectrum may be 0, or the least above 0", name.place)
        rows, columns = n.Size(matrix, 0), n.Size(matrix, 1)
        return node(matrix, rows if is_eigenvalue else sp.Min(rows, columns))
    if word not in context.scope.matrices.words or len(name.children) != 1:
        return None
    context.warn("matrix", "λ", f"{word} may be in another order, or only those that are not 0", name.place)
    return node(matrix, *as_indices(name.children, context))
