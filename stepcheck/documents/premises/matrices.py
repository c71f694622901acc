"""Equations of matrices: the search for premises reads them as numbers, and the verdict does not."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.declarations import Scope
from stepcheck.claims.matrices import nodes
from stepcheck.claims.matrices.fitting import as_properties
from stepcheck.claims.matrices.names import Has, MatrixName
from stepcheck.claims.matrices.nodes import has_matrices, is_matrix
from stepcheck.documents.steps import WrittenStep
from stepcheck.errors import InputError

#: Those that keep their laws for 1 × 1 matrices, and gain no others but that factors commute.
_AS_FOR_NUMBERS = (
    *(nodes.Transposed, nodes.Adjoint, nodes.Conjugated, nodes.Inverse, nodes.Exponential),
    *(nodes.Scalar, nodes.Trace, nodes.Determinant, nodes.Norm, nodes.Argument),
)
#: To solve for one of these does not use up a premise, for it also binds their parts.
_COMPOUNDS = (sp.Sum, sp.Integral, nodes.ToNumber)
_VALUES = (sp.Symbol, AppliedUndef, nodes.Member, nodes.Gradient, sp.Derivative, *_COMPOUNDS)


def as_numbers(expr: sp.Expr) -> sp.Expr:
    """What follows for matrices mostly follows for these numbers, and what fails for them mostly fails."""
    if isinstance(expr, MatrixName):
        return sp.Symbol(expr.name, real=True)
    if not has_matrices(expr):
        return expr
    if isinstance(expr, nodes.Identity | nodes.Filled):
        return expr.args[0] if isinstance(expr, nodes.Filled) else sp.S.One
    if isinstance(expr, nodes.Member):
        return sp.Function(str(expr.args[0]))(*map(as_numbers, expr.args[1:]))
    if isinstance(expr, _AS_FOR_NUMBERS) or not isinstance(expr, nodes.Operation):
        return expr.func(*map(as_numbers, expr.args))
    return sp.Function(str(expr))(*sorted(map(as_numbers, expr.free_symbols), key=str))


def has_any_size(step: WrittenStep) -> bool:
    """Is it only sums and products? Then numbers at which it fails are 1 × 1 matrices at which it does."""
    marks = (nodes.Transposed, nodes.Adjoint, nodes.Conjugated, nodes.Inverse)
    plain = (*marks, nodes.Scalar, nodes.Identity, nodes.Norm, nodes.Member)
    return all(isinstance(node, plain) for node in sp.Tuple(step.lhs, step.rhs).atoms(nodes.Operation))


def eliminated(
    goal: WrittenStep, premises: Sequence[WrittenStep]
) -> tuple[WrittenStep, list[sp.Expr], list[sp.Expr]]:
    """The goal with each premise solved for one of its values, and that written in.

    Then what else is 0: by the premises that could not be solved, and by the properties of those values.
    """
    steps = [goal, *premises]
    whole = sp.Tuple(*(sp.Tuple(step.lhs, step.rhs, *step.assume) for step in steps))
    sides, *pending = whole.xreplace(unified(whole))
    conditions = sp.Tuple(*(c for line in (sides, *pending) for c in line[2:]))
    inverted = [as_numbers(inverse.args[0]) for inverse in whole.atoms(nodes.Inverse)]
    for line in list(pending):  # As QᵀQ = I, which cannot be solved for Q.
        if said := as_properties(sp.Eq(*line[:2], evaluate=False)):
            conditions, pending = conditions + sp.Tuple(*said), [own for own in pending if own is not line]
    binding, inherited = list[sp.Expr](), list[sp.Expr]()
    while pending:
        found = [
            (*pivot, line) for line in pending for pivot in _pivots(line[0], line[1], inverted, conditions)
        ]
        if not found:
            break
        _, value, solution, line = min(
            found, key=lambda pivot: (isinstance(pivot[1], _COMPOUNDS), pivot[0], not sides.has(pivot[1]))
        )
        binding += [value - solution] * isinstance(value, _COMPOUNDS)
        pending = [other.xreplace({value: solution}) for other in pending if other is not line]
        sides = sides.xreplace({value: solution})
        inherited = [gap.xreplace({value: solution}) for gap in (*inherited, *_laws_of(value))]
        if not is_matrix(value):
            conditions += sp.Tuple(*(sp.Ne(d, 0) for d in [sp.denom(solution)] if d.free_symbols))
        conditions = sp.Tuple(
            *(c if isinstance(c, Has) else c.xreplace({value: solution}) for c in conditions)
        )
    if goal.rhs != 0 and goal.lhs != 0 and sides[0] == nodes.Filled(0):
        raise InputError("once its left side is set to 0, a wrong sign or factor on the right is hidden")
    unknowns = {function: unknown for step in steps for function, unknown in step.scope.unknowns.items()}
    assume = tuple(dict.fromkeys(conditions))
    step = replace(goal, lhs=sides[0], rhs=sides[1], assume=assume, scope=Scope(unknowns=unknowns))
    return step, [*binding, *(line[0] - line[1] for line in pending)], inherited


def _laws_of(value: sp.Expr) -> Iterator[sp.Expr]:
    name = value.args[0] if isinstance(value, nodes.Member) else value
    own = name.properties if isinstance(name, MatrixName) else frozenset()
    if "Hermitian" in own:
        yield nodes.Adjoint(value) - value
    if "orthonormal" in own:
        yield nodes.Adjoint(value) * value - nodes.Identity()


def unified(whole: sp.Tuple) -> dict[sp.Symbol, sp.Symbol]:
    """One matrix for each name, with all that any line says of it."""
    chosen: dict[str, MatrixName] = {}
    for name in sorted(whole.atoms(MatrixName), key=lambda name: str(name._hashable_content())):
        old = chosen.get(name.name, name)
        # A line with no ᴴ is read as real, which says nothing of one that has it.
        both = [old.properties, name.properties]
        kept = [own for own in both if "real" not in own] or both
        rows, columns = old.rows or name.rows, old.columns or name.columns
        chosen[name.name] = MatrixName(name.name, rows, columns, frozenset().union(*kept))
    return {name: chosen[name.name] for name in whole.atoms(MatrixName)}


def _pivots(
    left: sp.Expr, right: sp.Expr, inverted: list[sp.Expr], conditions: sp.Tuple
) -> Iterator[tuple[int, sp.Expr, sp.Expr]]:
    """With a cost. Only what the author inverts is inverted, for any other matrix need not be square."""
    gap = left - right
    for value in sp.ordered(gap.atoms(*_VALUES)):
        if is_matrix(value) != is_matrix(gap) or not (
            value.free_symbols and value.free_symbols <= gap.free_symbols
        ):
            continue
        if value in (left, right) and not (other := right if value == left else left).has(value):
            yield (
                2 * conditions.has(value),
                value,
                nodes.Filled(0) if other == 0 and is_matrix(gap) else other,
            )
            continue
        if (inverse := nodes.Inverse(value)) in (left, right) and is_matrix(value):
            other = right if inverse == left else left
            yield from [(3, value, nodes.Inverse(other))] * (not other.has(value))
        for end in (-1, 0):
            if (parts := _linear(gap, value, end)) is None or parts[0] == 0 or parts[1] == 0:
                continue
            slope, rest = parts[0], -parts[1]
            if not is_matrix(number := slope.xreplace({nodes.Identity(): sp.S.One})):
                yield 1 + (not number.is_number) + 2 * conditions.has(value), value, rest / number
            elif as_numbers(slope).free_symbols in (other.free_symbols for other in inverted):
                yield 4, value, nodes.Inverse(slope) * rest if end else rest * nodes.Inverse(slope)


def _linear(expr: sp.Expr, value: sp.Expr, end: int) -> tuple[sp.Expr, sp.Expr] | None:
    """A and b, if it is A·value + b; or for `end` 0, value·A + b."""
    if expr == value:
        return nodes.Identity() if is_matrix(value) else sp.S.One, sp.S.Zero
    if not expr.has(value):
        return sp.S.Zero, expr
    inside = [argument for argument in expr.args if argument.has(value)]
    parts = [_linear(argument, value, end) for argument in (expr.args if expr.is_Add else inside)]
    if None in parts or not (expr.is_Add or expr.is_Mul):
        return None
    if expr.is_Add:
        return sp.Add(*(part[0] for part in parts if part)), sp.Add(*(part[1] for part in parts if part))
    word = list(filter(is_matrix, expr.args))
    if len(inside) > 1 or (is_matrix(value) and word[end:][:1] != inside) or not (part := parts[0]):
        return None
    slope, rest = (sp.Mul(*(new if a == inside[0] else a for a in expr.args)) for new in part)
    return slope, rest
