"""Encloses formulas with matrices, in python-flint's ball matrices."""

import operator
from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from itertools import chain, count
from typing import Any

import sympy as sp
from flint import acb, acb_mat, arb

from stepcheck.arithmetic.balls import (
    UNDEFINED,
    Meter,
    Node,
    State,
    TooCostly,
    Unsupported,
    as_integer,
    whole,
)
from stepcheck.claims.binders import as_written, is_bound, map_arguments, peel
from stepcheck.claims.matrices import nodes as n
from stepcheck.claims.matrices.names import MatrixName
from stepcheck.claims.matrices.nodes import has_matrices, is_matrix
from stepcheck.claims.matrices.shapes import shape_of
from stepcheck.claims.unknowns import UnknownFunction
from stepcheck.errors import EvaluationError
from stepcheck.evaluation.balls.compiler import moves
from stepcheck.evaluation.balls.loops import Loop
from stepcheck.evaluation.estimates import EstimatingProgram
from stepcheck.evaluation.spectra import eigenvalue, singular_value

_LONGEST = 64


class Entries(acb):
    """The number that stands for a side which is a matrix. Its weights are independent over the rationals."""

    matrix: acb_mat


class _Lowered(n.ToMatrix):
    """A node that only `MatrixProgram` meets. It leaves SymPy no product to rearrange."""

    text = tex = "matrix({all})"
    keeps_real = False


class _Sampled(_Lowered):
    """(position, …): the unknown at that position, or a member of it."""


class _Times(_Lowered):
    pass


class _Power(_Lowered):
    pass


class _Unit(_Lowered):
    """(rows, columns, row, column)."""


class _Series(_Lowered):
    """(Lambda, first, last, rows, columns)."""


class _Chain(_Lowered):
    """The same for a product."""


def lowered(expr: sp.Basic, unknowns: Sequence[UnknownFunction]) -> sp.Basic:
    """The form that `MatrixProgram` takes."""
    known = {u.name: _Sampled(position) for position, u in enumerate(unknowns)}

    def lower(e: sp.Basic) -> sp.Basic:
        if not has_matrices(e):
            return e
        if isinstance(e, MatrixName):
            return known[e.name]
        if isinstance(e, n.Member):
            return _Sampled(*lower(e.args[0]).args, *map(lower, e.args[1:]))
        if isinstance(e, n.InducedNorm) and e.args[1] is sp.oo:
            return n.InducedNorm(lower(e.args[0]), -1)
        if isinstance(e, n.Slopes):
            return slopes(e.args[0].variables[0], e.args[0].expr)
        if is_matrix(e) and (e.is_Mul or e.is_Pow):
            return (_Times if e.is_Mul else _Power)(*map(lower, e.args))
        if is_matrix(e) and is_bound(e) and not isinstance(e, sp.Integral) and peel(e)[0].is_finite:
            (kind, k, first, last), body = peel(e)
            parts = sp.Lambda(k, lower(body)), lower(first), lower(last)
            return (_Series if kind is sp.Sum else _Chain)(*parts, *shape_of(e))
        if is_matrix(e) and isinstance(e, sp.Sum | sp.Integral | sp.Limit):
            return grid(*shape_of(e), lambda i, j: e.func(n.Entry(lower(e.args[0]), i, j), *e.args[1:]))
        if is_matrix(e) and not isinstance(e, n.Operation | sp.Add | sp.Piecewise):
            raise Unsupported(f"{type(e).__name__} of matrices cannot be enclosed")
        return map_arguments(e, lower, as_written)

    def grid(rows: sp.Expr, columns: sp.Expr, item: Callable[[sp.Expr, sp.Expr], sp.Expr]) -> sp.Expr:
        i, j = sp.Dummy("i", integer=True), sp.Dummy("j", integer=True)
        return n.Stack(sp.Lambda(i, n.Transposed(n.Stack(sp.Lambda(j, item(i, j)), columns))), rows)

    def slopes(direction: MatrixName, change: sp.Expr) -> sp.Expr:
        def along(i: sp.Expr, j: sp.Expr) -> sp.Expr:
            known[direction.name] = _Unit(direction.rows, direction.columns, i, j)
            return lower(change)

        if not is_matrix(change):
            return grid(direction.rows, direction.columns, along)
        k, is_row = sp.Dummy("k", integer=True), n.form(change)[0]
        item = along(k, sp.S.One)
        stacked = n.Stack(sp.Lambda(k, item if is_row else n.Transposed(item)), direction.rows)
        return stacked if is_row else n.Transposed(stacked)

    return lower(expr)


class MatrixProgram(EstimatingProgram):
    """Its samples are the unknowns as they are drawn."""

    def evaluate(
        self, values: Mapping[sp.Symbol, Any], samples: Sequence[Any], meter: Meter
    ) -> tuple[acb, bool]:
        try:
            return super().evaluate(values, samples, meter)
        except AttributeError:  # An estimate may take any part of a formula for a number.
            raise Unsupported("a limit or an integral of matrices cannot be estimated") from None

    def _bound(self, expr: sp.Expr, outer: Loop | None) -> Node:
        if not peel(expr)[0].is_finite and any(x.has(peel(expr)[0].variable) for x in expr.atoms(n.ToMatrix)):
            raise Unsupported("an infinite sum or integral of matrices cannot be estimated")
        # The base would remember a value by the numbers alone, whatever the matrices.
        return self._enclosed_or_estimated(expr, outer)

    def _function(self, expr: sp.Basic, loop: Loop | None) -> Any:
        if not isinstance(expr, n.Operation):
            return super()._function(expr, loop)
        if isinstance(expr, _Sampled):
            position, at = int(expr.args[0]), [self._compile(a, loop) for a in expr.args[1:]]
            return lambda state: _metered(state.samples[position](*(a(state) for a in at)), state, 8)
        if isinstance(expr, n.Stack | _Series | _Chain | n.Entrywise):
            return self._repeated(expr, loop)
        if type(expr) not in _OPERATIONS:
            raise Unsupported(f"the {type(expr).__name__.lower()} of a matrix cannot be enclosed")
        operation, parts = _OPERATIONS[type(expr)], [self._argument(a, loop) for a in expr.args]
        if moves(expr, loop) and isinstance(expr, _NOT_ANALYTIC):
            raise Unsupported("a conjugate or a norm of a matrix cannot be enclosed under an integral")
        return lambda state: _metered(_guarded(operation, *(part(state) for part in parts)), state)

    def _repeated(self, expr: sp.Expr, outer: Loop | None) -> Any:
        function, *rest = expr.args[::-1] if isinstance(expr, n.Entrywise) else expr.args
        (k,), others = function.variables, [self._compile(argument, outer) for argument in rest]
        if isinstance(expr, n.Entrywise) and moves(expr, outer):
            raise Unsupported("a function of each entry cannot be enclosed under an integral")
        loop = Loop(k, self._slots.setdefault(k, self._new_slot()), False, outer)
        body = self._compile(function.expr, loop)

        def evaluate(state: State) -> acb_mat:
            values = [other(state) for other in others]
            if isinstance(expr, n.Entrywise):
                each = [item for x in values[0].entries() for item in loop.terms(state, body, x, x)]
                return acb_mat(values[0].nrows(), values[0].ncols(), each)
            if isinstance(expr, n.Stack):
                return _guarded(
                    _table, *([item] for item in loop.terms(state, body, acb(1), acb(_count(*values))))
                )
            terms = loop.terms(state, body, *values[:2])
            if isinstance(expr, _Chain):
                return _guarded(reduce, operator.mul, terms, _identity(values[2]))
            return _guarded(sum, terms, acb_mat(*map(_count, values[2:])))

        return evaluate


def _guarded(operation: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return operation(*arguments)
    except (AttributeError, IndexError, TypeError, ValueError, ZeroDivisionError):
        # A part that has no value is a number, whatever its shape would have been.
        raise EvaluationError("a matrix is undefined") from None


def _metered(value: Any, state: State, each: float = 2) -> Any:
    state.meter.charge(each * value.nrows() * value.ncols() if isinstance(value, acb_mat) else 10)
    return value


def _count(size: acb) -> int:
    if not 1 <= (number := as_integer(size, "the size of a matrix")) <= _LONGEST:
        raise TooCostly(TooCostly.cause)
    return number


def _identity(size: acb) -> acb_mat:
    return acb_mat(_count(size), _count(size)) + 1


def _adjoint(a: acb_mat) -> acb_mat:
    return a.transpose().conjugate()


def _inverse(a: acb_mat) -> acb_mat:
    return a.inv(nonstop=True)


def _pseudoinverse(a: acb_mat) -> acb_mat:
    """It has a value only where the rank is full."""
    h = _adjoint(a)
    return _inverse(h * a) * h if a.nrows() >= a.ncols() else h * _inverse(a * h)


def _power(a: acb_mat, exponent: acb) -> acb_mat:
    if (times := whole(exponent)) is not None:
        if abs(times) > 10**6:
            raise TooCostly(TooCostly.cause)
        return (a if times >= 0 else _inverse(a)) ** abs(times)
    values, vectors = a.eig(right=True, nonstop=True)
    # An eigenvalue that may lie on the cut leaves the root open.
    roots = [value.pow(exponent, analytic=True) for value in values]
    return vectors * _diag(acb_mat([roots])) * _inverse(vectors) if len(roots) > 1 else acb_mat([roots])


def _table(*rows: Sequence[Any]) -> acb_mat:
    blocks = ([item.tolist() if isinstance(item, acb_mat) else [[item]] for item in row] for row in rows)
    return acb_mat([list(chain(*lines)) for row in blocks for lines in zip(*row, strict=True)])


def _diag(a: acb_mat) -> acb_mat:
    if a.nrows() > 1 and a.ncols() > 1:
        return acb_mat([[a[k, k]] for k in range(a.nrows())])
    entries = a.entries()
    return acb_mat([[x if i == j else 0 for j in range(len(entries))] for i, x in enumerate(entries)])


def _entry(a: acb_mat, *indices: acb) -> acb:
    at = [as_integer(index, "the index of an entry") - 1 for index in indices]
    row, column = at if len(at) == 2 else (0, *at) if a.nrows() == 1 else (*at, 0)
    return a[row, column] if 0 <= row < a.nrows() and 0 <= column < a.ncols() else UNDEFINED


def _norm(a: acb_mat) -> acb:
    return acb(
        sum((x.real * x.real + x.imag * x.imag for x in a.entries()), arb(0)).nonnegative_part().sqrt()
    )


def _induced_norm(a: acb_mat, p: acb) -> acb:
    """The order −1 stands for ∞."""
    sizes = [[abs(x) for x in row] for row in (a if a.nrows() > 1 else a.transpose()).tolist()]
    if (order := whole(p)) in (1, -1):
        lines = sizes if order == -1 else zip(*sizes, strict=True)
        return acb(reduce(arb.max, (sum(line, arb(0)) for line in lines)))
    if len(sizes[0]) == 1:
        return sum((acb(x) ** p for (x,) in sizes), acb(0)) ** (1 / p) if p.real > 0 else UNDEFINED
    if order != 2:
        raise Unsupported("only the norms 1, 2, ∞ and F of a matrix can be enclosed")
    return singular_value(a, acb(1))


def _weighed(entries: Sequence[acb], salt: int) -> acb:
    weights = ((-1) ** (k * salt) * (arb(k + 1) / (3 + salt)).cos() + arb(k + 2).log() / 9 for k in count())
    return sum(map(operator.mul, entries, weights), acb(0))


def _digest(a: acb_mat, salt: acb) -> acb:
    return _weighed([acb(x.real + x.imag / 3) for x in a.entries()], 1 + as_integer(salt, "a count"))


def _whole(a: acb_mat | acb) -> acb:
    if not isinstance(a, acb_mat):
        return a
    value = Entries(_weighed(a.entries(), 0))
    value.matrix = a
    return value


def _unit(*places: acb) -> acb_mat:
    rows, columns, row, column = map(_count, places)
    unit = acb_mat(rows, columns)
    unit[row - 1, column - 1] = 1
    return unit


_OPERATIONS: dict[type, Callable[..., Any]] = {
    _Times: lambda *factors: reduce(operator.mul, factors),
    _Power: _power,
    _Unit: _unit,
    n.Transposed: acb_mat.transpose,
    n.Adjoint: _adjoint,
    n.Conjugated: acb_mat.conjugate,
    n.Inverse: _inverse,
    n.Pseudoinverse: _pseudoinverse,
    n.Exponential: acb_mat.exp,
    n.Identity: _identity,
    n.Filled: lambda x, columns, rows: acb_mat([[x] * _count(columns)] * _count(rows)),
    n.Table: _table,
    n.Kronecker: lambda a, b: _table(*([x * b for x in row] for row in a.tolist())),
    n.Hadamard: lambda a, b: acb_mat(a.nrows(), a.ncols(), list(map(operator.mul, a.entries(), b.entries()))),
    n.Cross: lambda a, b: acb_mat(
        [[a[i, 0] * b[j, 0] - a[j, 0] * b[i, 0]] for i, j in ((1, 2), (2, 0), (0, 1))]
    ),
    n.Vec: lambda a: acb_mat([[x] for x in a.transpose().entries()]),
    n.Diag: _diag,
    n.Scalar: lambda a: a[0, 0],
    n.Trace: acb_mat.trace,
    n.Determinant: acb_mat.det,
    n.Norm: _norm,
    n.InducedNorm: _induced_norm,
    n.Eigenvalue: eigenvalue,
    n.SingularValue: singular_value,
    n.Entry: _entry,
    n.Digest: _digest,
    n.Whole: _whole,
}
_SPECTRAL = n.Eigenvalue | n.SingularValue | n.InducedNorm | _Power
_NOT_ANALYTIC = n.Adjoint | n.Conjugated | n.Pseudoinverse | n.Norm | n.Digest | _SPECTRAL
