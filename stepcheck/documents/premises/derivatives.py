"""A premise differentiated on both sides, with the same names varying as in the line that may follow."""

import re
from collections.abc import Iterator, Sequence

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.matrices.nodes import has_matrices
from stepcheck.claims.probability.nodes import Density, Moment, names_in, outermost
from stepcheck.documents.entries import Entry
from stepcheck.documents.meanings import Meaning
from stepcheck.documents.premises.instances import sides_of, with_sides
from stepcheck.documents.premises.lines import Premise

_DOTTED = re.compile(r"(?P<letter>[A-Za-z]+?)(?P<dots>d?dot)(?P<label>_.*)?")
_MOST = 8


def derivatives_for(entry: Entry, goal: Meaning, premises: Sequence[Premise]) -> list[Premise]:
    """By the variables of its derivatives, and by t if it has dots."""
    found: dict[tuple[sp.Basic, ...], Premise] = {}
    is_partial = "partial" in entry.relation.source or "∂" in entry.relation.source
    usable = [(line, fact) for line, fact in premises if _holds_along(line, fact, entry)]
    for variables, operands in _wanted(sides_of(goal), usable):
        lines = list(usable)
        for x in variables:
            lines += list(_differentiated(lines, x, operands, is_partial))
        found |= {fact.formula: (line, fact) for line, fact in lines[len(usable) :]}
    return list(found.values())[:_MOST]


def _holds_along(line: Entry, fact: Meaning, entry: Entry) -> bool:
    """An equation that is to be solved holds only at its roots, unless the text differentiates it."""
    is_general = entry.around.lead.differentiates or not (
        line.cues.asks_to_solve or line.around.lead.is_a_case
    )
    is_general &= not line.first.is_particular
    return is_general and fact.step.kind == "identity" and not has_matrices(sides_of(fact))


def _wanted(sides: sp.Tuple, premises: Sequence[Premise]) -> Iterator[tuple[list[sp.Symbol], list[sp.Expr]]]:
    """The variables in turn, and the quantities that vary with them."""
    found: dict[tuple[str, ...], tuple[list[sp.Symbol], list[sp.Expr]]] = {}
    for derivative in sp.ordered(sides.atoms(sp.Derivative)):
        if all(x.is_Symbol and count.is_Integer for x, count in derivative.variable_count):
            operands = found.setdefault(
                tuple(map(str, derivative.variables)), (list(derivative.variables), [])
            )[1]
            operands += outermost(derivative.expr, AppliedUndef | Density | Moment)
    time = sp.Symbol("t", real=True)
    for dotted in filter(None, map(_DOTTED.fullmatch, sorted(names_in(sides)))):
        order = 1 + (dotted["dots"] == "ddot")
        operands = found.setdefault(("t",) * order, ([time] * order, []))[1]
        operands.append(sp.Function(dotted["letter"] + (dotted["label"] or ""))(time))
    every = [operand for _, operands in found.values() for operand in operands]
    for variables, operands in found.values():
        shared = [operand for operand in every if {*map(str, variables)} <= {*map(str, operand.free_symbols)}]
        yield variables, [*operands, *shared]


def _differentiated(
    premises: Sequence[Premise], by: sp.Symbol, operands: Sequence[sp.Expr], is_partial: bool
) -> Iterator[Premise]:
    """Those that tie some of the `operands` to the variable. What a line gives by the variable varies."""
    wanted = {own.name: own for own in operands if isinstance(own, AppliedUndef)}
    tied = tied_to({by.name, *wanted}, premises) - {by.name, *wanted}
    for line, fact in premises:
        sides = sides_of(fact)
        x = next((name for name in sides.free_symbols if name.name == by.name), by)
        is_held = is_partial and fact.step.rhs.has_free(x)
        varying = {
            name: sp.Function(name)(x) for name in (tied & names_in(fact.step.lhs) if is_held else tied)
        }
        varying |= {name: call.xreplace({by: x}) for name, call in wanted.items()}
        sides = sides.xreplace({name: varying.get(name.name, name) for name in sides.free_symbols - {x}})
        is_about_it = names_in(sides) & {*wanted, *tied} or sides.has(*operands)
        may_hide_it = any(moment not in operands for moment in sides.atoms(Moment))
        if is_about_it and not may_hide_it and _moves_with(sides, x):
            slopes = (sp.Derivative(side, x) if side.has_free(x) else sp.S.Zero for side in sides)
            yield line, with_sides(fact, *slopes)


def _moves_with(sides: sp.Tuple, x: sp.Symbol) -> bool:
    """In f(x) = 0 the x may be a root, and in L(x) = ε² the ε may hide it. Neither gives a slope of 0."""
    moving = {own for own in outermost(sides, AppliedUndef | Density | Moment) if own.has_free(x)}
    is_written = sides.xreplace(dict.fromkeys(moving, sp.Dummy())).has_free(x)
    is_a_total = sides.has(sp.Integral, sp.Sum) and any(side.is_number for side in sides)
    return len(moving) > 1 or (bool(moving) and (is_written or is_a_total))


def tied_to(names: set[str], premises: Sequence[Premise]) -> set[str]:
    """With the lone names that lines give in terms of these, or of one another."""
    found = set(names)
    for _, fact in (*premises[::-1], *premises):
        if fact.step.lhs.is_Symbol and names_in(fact.step.rhs) & found:
            found.add(fact.step.lhs.name)
    return found
