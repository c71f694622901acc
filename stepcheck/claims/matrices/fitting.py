"""Gives the matrices of a claim their shapes and properties, and finds what the sizes must satisfy."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import count
from typing import NamedTuple

import sympy as sp

from stepcheck.claims.matrices import nodes as n
from stepcheck.claims.matrices.differentials import carried_out
from stepcheck.claims.matrices.names import Has, MatrixName, has
from stepcheck.claims.matrices.nodes import has_matrices, is_matrix
from stepcheck.claims.matrices.shapes import ONE, Shaped, ShapeFault, Shapes, shape_of
from stepcheck.claims.printing import plain
from stepcheck.errors import InputError

_MOST_PASSES = 4


class Fitted(NamedTuple):
    """Sides that are matrices are wrapped in `Whole`. `unmet` are conditions that no drawing honours.

    `sizes` count rows or columns, and `unstated` are those of them that were given a name here.
    """

    lhs: sp.Expr
    rhs: sp.Expr
    conditions: tuple[sp.Basic, ...]
    unmet: tuple[str, ...] = ()
    sizes: frozenset[sp.Symbol] = frozenset()
    unstated: tuple[sp.Symbol, ...] = ()


def fitted(lhs: sp.Expr, rhs: sp.Expr, conditions: Sequence[sp.Basic]) -> Fitted:
    """Raises ShapeFault."""
    own = [condition for condition in conditions if not has_matrices(condition)]
    sides = with_passed_as_numbers(sp.Tuple(lhs, rhs))
    if not has_matrices(sides):
        return Fitted(sides[0], sides[1], tuple(own))
    sides, unmet = _declared(sides, [c for c in conditions if c not in own], _free(sides, *own))
    shapes, (left, right) = _inferred(sides)
    shift = _fit_indices(shapes)
    whole = sp.Tuple(left.rows, left.columns, *(s for name in shapes.names.values() for s in name[1:]))
    _fit_constants(shapes, sp.Tuple(left.expr, right.expr), whole)
    taken = {symbol.name for symbol in _free(sides)}
    fresh = (
        sp.Symbol(f"size_{k}", integer=True, positive=True) for k in count(1) if f"size_{k}" not in taken
    )
    unstated = {size: next(fresh) for size in shapes.open_in(sp.Tuple(whole, left.expr, right.expr))}
    for size, symbol in unstated.items():
        shapes.agree(size, symbol, sides)

    done = sp.Tuple(left.expr, right.expr).replace(
        n.Entry, lambda x, *at: n.Entry(x, *(i + shift for i in at))
    )
    sized = {x: x.sized(*map(shapes.resolved, shapes.names[x.name][1:])) for x in done.atoms(MatrixName)}
    done = shapes.resolved(done).xreplace(sized)
    sizes = [shapes.resolved(size) for size in (*whole, *(s for s, _ in shapes.wide))]
    sizes += [s.args[1] for s in done.atoms(n.Stack)] + [f.args[2] for f in done.atoms(n.Filled)]
    sizes += [identity.args[0] for identity in done.atoms(n.Identity)]
    needs = [*_of_sizes(sizes), *_of_indices(shapes, shift), *_of_ranks(done)]
    done, shape = carried_out(done), [shapes.resolved(size) for size in (left.columns, left.rows)]
    if any(map(is_matrix, (left.expr, right.expr))):
        done = sp.Tuple(*(n.Whole(side if side != 0 else n.Filled(0, *shape)) for side in done))
    unmet += _not_drawn(done)
    counted = frozenset(_free(*sizes))
    return Fitted(done[0], done[1], (*own, *needs), tuple(unmet), counted, tuple(unstated.values()))


@lru_cache(maxsize=256)
def fits(lhs: sp.Expr, rhs: sp.Expr) -> bool:
    if any(getattr(call, "hides_shapes", False) for call in sp.Tuple(lhs, rhs).atoms(sp.Function)):
        return True
    with suppress(InputError, TypeError, ValueError):
        return not has_matrices(lhs, rhs) or bool(fitted(lhs, rhs, ()))
    return False


def _free(*parts: sp.Basic) -> set[sp.Symbol]:
    return {symbol for part in parts for symbol in part.free_symbols}


def with_passed_as_numbers(sides: sp.Tuple) -> sp.Tuple:
    """A vector that is only ever passed to arbitrary functions may as well be a number."""
    passed = {a: sp.Symbol(a.args[0].name, real=True) for a in sides.atoms(n.Argument) if a.args[0].is_Symbol}
    plain_sides = sides.xreplace(passed)
    return sides if has_matrices(plain_sides) else plain_sides


def _declared(
    sides: sp.Tuple, conditions: Sequence[sp.Basic], symbols: set[sp.Symbol]
) -> tuple[sp.Tuple, list[str]]:
    """One symbol for each name, with all that is said of it, and with sizes in the claim's symbols."""
    names, unmet = sorted(sides.atoms(MatrixName), key=sp.default_sort_key), []
    said = [has(x, word) for x in names for word in x.properties]
    for condition in conditions:
        if (found := as_properties(condition)) is not None:
            said += found
        elif {x.name for x in condition.atoms(MatrixName)} & {x.name for x in names}:
            unmet.append(plain(condition))
    # A root of a matrix has no other usual meaning.
    roots = (p.base for p in sides.atoms(sp.Pow) if is_matrix(p.base) and p.exp.is_integer is False)
    bases = (base.args[0] if isinstance(base, n.Inverse) else base for base in roots)
    said += [has(x, "positive definite") for x in bases if isinstance(x, MatrixName) and x.columns != 1]
    # Nor has the largest eigenvalue of one.
    extremes = (value.args[0] for value in sides.atoms(n.Eigenvalue) if not value.args[1].is_Symbol)
    said += [has(x, "Hermitian") for x in extremes if isinstance(x, MatrixName)]
    numbers = {symbol.name: symbol for symbol in symbols if not is_matrix(symbol)}

    def own(size: sp.Expr | None) -> sp.Expr | None:
        return size and size.xreplace({s: numbers.setdefault(s.name, s) for s in size.free_symbols})

    def declared(x: MatrixName) -> MatrixName:
        words = (str(c.args[1]) for c in said if c.args[0].name == x.name)
        return x.having(*words).sized(own(x.rows), own(x.columns))

    return sides.xreplace({x: declared(x) for x in names}), unmet


def as_properties(condition: sp.Basic) -> list[Has] | None:
    """What a condition on matrices says, if that can be drawn. Drawn matrices are never special."""
    if isinstance(condition, sp.Ne) or (isinstance(condition, sp.Gt) and condition.args[0].is_nonnegative):
        return [] if isinstance(condition, sp.Ne) or condition.args[1] == 0 else None
    if isinstance(condition, sp.Contains) and condition.args[0].is_Symbol:
        return {sp.S.Reals: [has(condition.args[0], "real")], sp.S.Complexes: []}.get(condition.args[1])
    if len(names := condition.atoms(MatrixName)) != 1:
        return None
    (x,) = names
    if isinstance(condition, Has):
        return [condition] if condition.args[0] == x else None
    if isinstance(condition, sp.Gt | sp.Ge) and condition.args == (x, 0) and x.columns != 1:
        return [has(x, "positive definite" if isinstance(condition, sp.Gt) else "positive semidefinite")]
    if not isinstance(condition, sp.Eq):
        return None
    sides = set(condition.replace(n.Identity, lambda *_: ONE).replace(n.Scalar, lambda a: a).args)
    t, h = n.Transposed(x), n.Adjoint(x)
    for pair, words in (
        ({t, x}, ["symmetric"]),
        ({t, -x}, ["skew-symmetric"]),
        ({h, x}, ["Hermitian"]),
        ({x**2, x}, ["idempotent"]),
        ({h * x, ONE}, ["orthonormal"]),
        ({t * x, ONE}, ["orthonormal", "real"]),
        ({n.Inverse(x), h}, ["unitary"]),
        ({n.Inverse(x), t}, ["orthogonal"]),
        *(({n.Norm(x) ** p, ONE}, ["orthonormal"]) for p in (1, 2) if x.columns == 1),
    ):
        if sides == pair:
            return [has(x, word) for word in words]
    return None


def _inferred(sides: sp.Tuple) -> tuple[Shapes, list[Shaped]]:
    """A matrix that turns out to be a column makes numbers of some products, so then it starts again."""
    for _ in range(_MOST_PASSES):
        shapes = Shapes()
        parts = shapes.alike([shapes.of(side) for side in sides], sides)
        found = {name: known for name, known in shapes.names.items() if shapes.resolved(known.columns) == 1}
        columns = {
            x: x.sized(x.rows, 1) for x in sides.atoms(MatrixName) if x.name in found and x.columns is None
        }
        if not columns:
            break
        sides = sides.xreplace(columns)
    shapes.settle()
    for size, matrix in shapes.wide:
        if shapes.resolved(size) == 1:
            raise ShapeFault(f"its shapes agree only if {plain(matrix).rstrip('·')} has one row")
    return shapes, parts


def _fit_indices(shapes: Shapes) -> int:
    """A sum over the entries of a vector runs to its end. Gives 1 if entries are counted from 0."""

    def extreme(index: sp.Expr, limits: Sequence[sp.Tuple], end: int) -> sp.Expr:
        for limit in limits:
            index = index.xreplace({limit[0]: limit[end]})
        return sp.expand(index)

    shift = int(any(extreme(index, limits, 1) == 0 for index, _, limits in shapes.indices))
    lasts = [
        (extreme(index, limits, 2) + shift, size)
        for index, size, limits in shapes.indices
        if any(index.has(limit[0]) for limit in limits)
    ]
    for last, size in sorted(lasts, key=lambda pair: -pair[0].as_coeff_Add()[0]):
        if shapes.is_open(size) and last.is_finite is not False:
            shapes.agree(size, last, size)
    return shift


def _fit_constants(shapes: Shapes, sides: sp.Tuple, others: sp.Tuple) -> None:
    """Identities and vectors of ones that meet no named matrix are all of one size."""
    named = shapes.open_in(others[2:])
    loose = [size for size in shapes.open_in(sides) if size not in named]
    for size in loose[1:] if not sides.has(n.Kronecker, n.Table) else ():
        shapes.agree(size, loose[0], sides)


def _of_sizes(sizes: Sequence[sp.Expr]) -> Iterator[sp.Basic]:
    yield from (sp.Contains(symbol, sp.S.Integers) for symbol in sp.ordered(_free(*sizes)))
    yield from (size >= 1 for size in dict.fromkeys(sizes))


def _of_indices(shapes: Shapes, shift: int) -> Iterator[sp.Basic]:
    for index, size, limits in shapes.indices:
        if not any(index.has(limit[0]) for limit in limits):
            yield from (sp.Contains(symbol, sp.S.Integers) for symbol in sp.ordered(index.free_symbols))
            yield from (index + shift >= 1, index + shift <= shapes.resolved(size))


def _of_ranks(expr: sp.Basic) -> Iterator[sp.Basic]:
    """A product has an inverse only if it passes through no smaller size."""
    for inverse in sp.ordered(expr.atoms(n.Inverse)):
        factors = list(filter(is_matrix, sp.Mul.make_args(inverse.args[0])))
        yield from (shape_of(factor)[1] >= shape_of(inverse)[0] for factor in factors[:-1])
    for x in sp.ordered(expr.atoms(MatrixName)):
        yield from [x.columns <= x.rows] if "orthonormal" in x.properties else []


def _not_drawn(sides: sp.Tuple) -> list[str]:
    """The derivative of a matrix is drawn apart from the matrix."""
    names = {x.name: x for x in sides.atoms(MatrixName)}
    moved = [names.get(name.partition("′")[0]) for name in sorted(names) if "′" in name]
    is_tied = any(x and x.properties & {"orthonormal", "idempotent"} for x in moved)
    return ["what ties a matrix to its derivative"] * bool(
        is_tied or (moved and sides.has(sp.Integral, sp.Limit))
    )
