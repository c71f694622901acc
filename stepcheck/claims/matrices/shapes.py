"""Infers the most general shapes that fit a formula, by unification."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.matrices import nodes as n
from stepcheck.claims.matrices.names import MatrixName
from stepcheck.claims.matrices.nodes import form, has_matrices, is_matrix
from stepcheck.claims.printing import plain
from stepcheck.errors import InputError

ONE = sp.S.One
_OF_SQUARES = n.Inverse | n.Exponential | n.Trace | n.Determinant | n.Eigenvalue
_OVER_A_BODY = sp.Sum | sp.Product | sp.Integral | sp.Derivative | sp.Limit | sp.Subs


class ShapeFault(InputError):
    """`sizes` are the two that would have to be equal, if both were stated."""

    def __init__(self, message: str, sizes: tuple[sp.Expr, sp.Expr] | None = None) -> None:
        super().__init__(message)
        self.sizes = sizes


class Shaped(NamedTuple):
    expr: sp.Expr
    rows: sp.Expr
    columns: sp.Expr


class _Open(sp.Dummy):
    """A size that is not stated."""


def _open_in(expr: sp.Basic) -> list[sp.Expr]:
    return [node for node in sp.preorder_traversal(expr) if isinstance(node, _Open)]


class _Joined(sp.Function):
    """The size of blocks side by side. It keeps their order, so that two partitions can be matched."""


class _Nested(sp.Function):
    """The same for a product of sizes."""


class Shapes:
    """`of` gives a formula with every size written in. Those that are open are bound as it goes on."""

    def __init__(self) -> None:
        self.names: dict[str, Shaped] = {}
        #: Sizes that cannot be 1, since a matrix or a vector is written there.
        self.wide: list[tuple[sp.Expr, sp.Expr]] = []
        #: Each index of an entry, with its size and the sums around it.
        self.indices: list[tuple[sp.Expr, sp.Expr, tuple[Any, ...]]] = []
        self._bound: dict[sp.Expr, sp.Expr] = {}
        self._postponed: list[tuple[sp.Expr, sp.Expr, sp.Basic]] = []
        self._limits: tuple[Any, ...] = ()

    def resolved(self, expr: sp.Basic) -> sp.Expr:
        return self._followed(expr).replace(_Joined, sp.Add).replace(_Nested, sp.Mul)

    def open_in(self, expr: sp.Basic) -> list[sp.Expr]:
        return list(dict.fromkeys(end for size in _open_in(expr) for end in _open_in(self._followed(size))))

    def is_open(self, size: sp.Expr) -> bool:
        return isinstance(self._followed(size), _Open)

    def agree(self, a: sp.Expr, b: sp.Expr, where: sp.Basic) -> None:
        a, b = self._followed(a), self._followed(b)
        for size, other in ((a, b), (b, a)):
            if isinstance(size, _Open) and not other.has(size):
                self._bound[size] = other
                return
        if a != b:
            self._postponed.append((a, b, where))

    def settle(self) -> None:
        """Compound sizes come last, so that they bind no more than they must."""
        while self._postponed:
            a, b, where = self._postponed.pop(0)
            a, b = self._followed(a), self._followed(b)
            if sp.expand(self.resolved(a) - self.resolved(b)) == 0:
                continue
            if not self.open_in(sp.Tuple(a, b)):
                sizes = self.resolved(a), self.resolved(b)
                words = f"the shapes in {_brief(where)} agree only if {plain(sizes[0])} = {plain(sizes[1])}"
                raise ShapeFault(words, None if 1 in sizes else sizes)
            if not (isinstance(a, _Joined | _Nested) and a.func == b.func and len(a.args) == len(b.args)):
                raise ShapeFault(f"no shapes were found that fit {_brief(where)}")
            for pair in zip(a.args, b.args, strict=True):
                self.agree(*pair, where)

    def alike(self, parts: Sequence[Shaped], where: sp.Basic) -> list[Shaped]:
        """Terms of one sum. A 0 has any shape."""
        first, *others = [part for part in parts if part.expr != 0] or parts
        for other in others:
            self.agree(first.rows, other.rows, where)
            self.agree(first.columns, other.columns, where)
        if all(is_matrix(part.expr) or part.expr == 0 for part in parts):
            return [first._replace(expr=part.expr) for part in parts]
        return [Shaped(n.Scalar(part.expr), ONE, ONE) for part in parts]

    def of(self, expr: sp.Expr) -> Shaped:
        if not has_matrices(expr):
            return Shaped(expr, ONE, ONE)
        if isinstance(expr, MatrixName):
            return self._name(expr)
        if isinstance(expr, n.Member) and not isinstance(expr.args[0], MatrixName):
            raise InputError("only a name has members")  # A small change has been made to the name.
        if isinstance(expr, n.Table):
            return self._table(expr)
        if isinstance(expr, n.Identity | n.Filled):
            return self._constant(expr)
        if isinstance(expr, n.Stack | n.Gradient | n.Slopes):
            return self._of_lambda(expr)
        if isinstance(expr, _OVER_A_BODY):
            return self._over_a_body(expr)
        if isinstance(expr, sp.Piecewise):
            values = self.alike([self.of(branch.expr) for branch in expr.args], expr)
            branches = ((v.expr, self.of(b.cond).expr) for v, b in zip(values, expr.args, strict=True))
            return values[0]._replace(expr=sp.Piecewise(*branches))
        parts = [self.of(argument) for argument in expr.args]
        arguments = [part.expr for part in parts]
        if expr.is_Add:
            terms = self.alike(parts, expr)
            return terms[0]._replace(expr=sp.Add(*(term.expr for term in terms)))
        if expr.is_Mul:
            return self._product(parts, expr)
        if isinstance(expr, n.Operation):
            return self._operation(expr, parts)
        if expr.is_Pow and is_matrix(arguments[0]) and not is_matrix(arguments[1]):
            self.agree(parts[0].rows, parts[0].columns, expr)
            return parts[0]._replace(expr=n.power(*arguments))
        if isinstance(expr, AppliedUndef):
            return Shaped(expr.func(*map(n.Argument, arguments)), ONE, ONE)
        if expr.is_Function and any(map(is_matrix, arguments)):
            return self.of(n.function_of(expr.func, expr.args))
        arguments = [self.of(n.Scalar(a)).expr if is_matrix(a) else a for a in arguments]
        return Shaped(expr.func(*arguments), ONE, ONE)

    def _followed(self, expr: sp.Basic) -> sp.Expr:
        """Each size on the way is then bound to the end, so that chains stay short."""
        if expr.args:
            return expr.xreplace({size: self._followed(size) for size in expr.atoms(_Open)})
        chain = []
        while expr in self._bound:
            chain.append(expr)
            expr = self._bound[expr]
        expr = self._followed(expr) if expr.args else expr
        self._bound.update(dict.fromkeys(chain, expr))
        return expr

    def _name(self, name: MatrixName) -> Shaped:
        rows, columns = (_Open() if size is None else size for size in (name.rows, name.columns))
        known = self.names.setdefault(name.name, Shaped(name, rows, columns))
        self.agree(known.rows, rows, name)
        self.agree(known.columns, columns, name)
        if "square" in name.properties:
            self.agree(rows, columns, name)
        if name.rows != 1 or name.columns is None:
            self.wide.append((columns if name.rows == 1 else rows, name))
        return known._replace(expr=name)

    def _constant(self, expr: sp.Expr) -> Shaped:
        if isinstance(expr, n.Identity):
            size = expr.args[0] if expr.args else _Open()
            self.wide += [(size, expr)] * (not expr.args)
            return Shaped(n.Identity(size), size, size)
        value, columns, rows = (*expr.args, _Open(), _Open())[:3]
        return Shaped(n.Filled(value, columns, rows), rows, columns)

    def _product(self, parts: Sequence[Shaped], where: sp.Expr) -> Shaped:
        numbers, word = [part.expr for part in parts if not is_matrix(part.expr)], list[Shaped]()

        def joined(run: Sequence[Shaped]) -> sp.Expr:
            for left, right in zip(run, run[1:], strict=False):
                self.agree(left.columns, right.rows, where)
            return sp.Mul(*(part.expr for part in run))

        for part in (part for part in parts if is_matrix(part.expr)):
            word.append(part)
            starts = [i for i, own in enumerate(word) if self._followed(own.rows) == 1]
            if starts and self._followed(part.columns) == 1:
                numbers.append(n.Scalar(joined(word[starts[-1] :])))
                del word[starts[-1] :]
        whole = sp.Mul(*numbers, joined(word))
        return Shaped(whole, word[0].rows, word[-1].columns) if word else Shaped(whole, ONE, ONE)

    def _operation(self, expr: sp.Expr, parts: Sequence[Shaped]) -> Shaped:
        (first, rows, columns), last = parts[0], parts[-1]
        if isinstance(expr, n.Scalar):
            return self._only_entry(expr, parts[0])
        built = expr.func(*(part.expr for part in parts))
        if isinstance(expr, n.Eigenvalue):
            self.indices.append((last.expr, rows, self._limits))
        if isinstance(expr, _OF_SQUARES):
            self.agree(rows, columns, expr)
        elif isinstance(expr, n.Hadamard | n.Cross):
            self.alike([*parts, *[Shaped(expr, sp.Integer(3), ONE)] * isinstance(expr, n.Cross)], expr)
        elif isinstance(expr, n.Size):
            return Shaped((rows, columns)[expr.args[1]], ONE, ONE)
        elif isinstance(expr, n.Entry) and is_matrix(first):
            built = self._entry(expr, parts)
        elif isinstance(expr, n.Transposed | n.Adjoint | n.Pseudoinverse):
            rows, columns = columns, rows
        elif isinstance(expr, n.Kronecker):
            rows, columns = _nested(rows, last.rows), _nested(columns, last.columns)
        elif isinstance(expr, n.Vec):
            rows, columns = _nested(columns, rows), ONE
        elif isinstance(expr, n.Diag) and any(form(first)):
            rows = columns = columns if form(first)[0] else rows
        elif isinstance(expr, n.Diag):
            self.agree(rows, columns, expr)
            columns = ONE
        return Shaped(built, rows, columns) if is_matrix(built) else Shaped(built, ONE, ONE)

    def _only_entry(self, expr: sp.Expr, inside: Shaped) -> Shaped:
        self.agree(inside.rows, ONE, expr)
        self.agree(inside.columns, ONE, expr)
        return Shaped(n.Scalar(inside.expr), ONE, ONE)

    def _entry(self, expr: sp.Expr, parts: Sequence[Shaped]) -> sp.Expr:
        (matrix, *sizes), indices = parts[0], [part.expr for part in parts[1:]]
        axes = [0, 1] if len(indices) == 2 else [int(form(matrix)[0])]
        if len(axes) == 1:
            self.agree(sizes[1 - axes[0]], ONE, expr)
        self.indices += [
            (index, sizes[axis], self._limits) for axis, index in zip(axes, indices, strict=True)
        ]
        return n.Entry(matrix, *indices)

    def _over_a_body(self, expr: sp.Expr) -> Shaped:
        rest, outer = [self.of(argument).expr for argument in expr.args[1:]], self._limits
        if isinstance(expr, sp.Sum | sp.Product):
            self._limits = (*rest, *outer)
        body = self.of(expr.args[0])
        self._limits = outer
        if isinstance(expr, sp.Product):
            self.agree(body.rows, body.columns, expr)
        return body._replace(expr=expr.func(body.expr, *rest))

    def _of_lambda(self, expr: sp.Expr) -> Shaped:
        (variable,), rest = expr.args[0].variables, [self.of(argument) for argument in expr.args[1:]]
        outer = self._limits
        if isinstance(expr, n.Stack):
            self._limits = ((variable, ONE, rest[0].expr), *outer)
        else:
            by = self.alike([self.of(variable), *rest[:1]], expr)[0]
        body = self.of(expr.args[0].expr)
        self._limits = outer
        built = expr.func(sp.Lambda(variable, body.expr), *(part.expr for part in rest))
        if isinstance(expr, n.Stack):
            return Shaped(built, _nested(rest[0].expr, body.rows), body.columns)
        if not is_matrix(body.expr):
            return by._replace(expr=built)
        self.agree(by.columns, ONE, expr)
        if form(body.expr)[0]:
            return Shaped(built, by.rows, body.columns)
        self.agree(body.columns, ONE, expr)
        return Shaped(built, body.rows, by.rows)

    def _table(self, table: n.Table) -> Shaped:
        has_blocks = any(is_matrix(item) for row in table.args for item in row)
        if not has_blocks:
            rows = (sp.Tuple(*(self.of(item).expr for item in row)) for row in table.args)
            return Shaped(n.Table(*rows), sp.Integer(len(table.args)), sp.Integer(len(table.args[0])))
        items = [[self.of(n.Filled(0) if item == 0 else item) for item in row] for row in table.args]
        for row in items:
            for item, top in zip(row, items[0], strict=True):
                self.agree(item.rows, row[0].rows, table)
                self.agree(item.columns, top.columns, table)
        built = n.Table(*(sp.Tuple(*(item.expr for item in row)) for row in items))
        return Shaped(built, _joined(row[0].rows for row in items), _joined(i.columns for i in items[0]))


@lru_cache(maxsize=4096)
def shape_of(expr: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """Of a formula whose sizes are all written in."""
    shapes = Shapes()
    _, rows, columns = shapes.of(expr)
    return shapes.resolved(rows), shapes.resolved(columns)


def _nested(outer: sp.Expr, inner: sp.Expr) -> sp.Expr:
    return outer * inner if 1 in (outer, inner) else _Nested(outer, inner)


def _joined(sizes: Iterable[sp.Expr]) -> sp.Expr:
    first, *others = sizes
    return _Joined(first, *others) if others else first


def _brief(expr: sp.Basic) -> str:
    if isinstance(expr, sp.Tuple):
        return "its two sides"
    return text if len(text := plain(expr)) < 80 else "it"
