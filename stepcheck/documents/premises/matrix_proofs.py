"""Which lines an equation of matrices follows from. As numbers it may follow from too few."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import sympy as sp

from stepcheck.claims.assumptions import assumptions
from stepcheck.claims.claim import Claim
from stepcheck.claims.lowering import named
from stepcheck.claims.matrices.nodes import Together, has_matrices
from stepcheck.claims.printing import plain
from stepcheck.documents.matrices import declared_in, with_kinds
from stepcheck.documents.neighbours import has_lapsed
from stepcheck.documents.premises.floats import NO_VALUE
from stepcheck.documents.premises.inference import Inference, Line, Support
from stepcheck.documents.premises.lines import as_stated, is_bound, is_value, read_beside
from stepcheck.documents.premises.matrices import eliminated
from stepcheck.documents.steps import WrittenStep
from stepcheck.errors import InputError, ProofError
from stepcheck.judging.verdicts import Judgement
from stepcheck.proofs.matrices.completion import from_premises

_MOST_PREMISES = 6


class Derived(NamedTuple):
    support: Support
    judgement: Judgement


def derived(inference: Inference) -> Derived | None:
    """From the lines that it needs as an equation of numbers, or else from the fewest of those near it."""
    goal, support = inference.goal, inference.support or Support([], {})
    if not any(map(_has_matrices, (goal, *support.premises))):
        return None
    if support.premises and (found := _proof(goal, support.premises)):
        return Derived(support, found)
    lines = _with_near(inference, support.premises)
    if len(lines) == len(support.premises) or not (found := _proof(goal, lines)):
        return None
    for line in lines[::-1]:
        others = [other for other in lines if other is not line]
        if shorter := _proof(goal, others):
            lines, found = others, shorter
    return Derived(Support(lines, support.at), found) if lines else None


def _with_near(inference: Inference, premises: Sequence[Line]) -> list[Line]:
    """Add the definitions of its names, and the lines in just those names. No two have one left side."""
    goal, chosen = inference.goal, list(premises)
    others = [line for line in inference.lines if _may_serve(line, goal)]
    for line in others * 2:
        names = set().union(*(_names(own) for own in (goal, *chosen)))
        left = line.meaning.step.lhs
        is_needed = _names(line) <= names or (left.is_Symbol and left.name in names)
        if is_needed and line not in chosen and all(left != own.meaning.step.lhs for own in chosen):
            chosen.append(line)
    return chosen[:_MOST_PREMISES]


def _may_serve(line: Line, goal: Line) -> bool:
    """One that gives the goal's left side another value is more likely replaced by it, as in an update."""
    is_rival = line.entry.first is goal.entry.first or line.meaning.step.lhs == goal.meaning.step.lhs
    return not (
        is_rival or is_value(line.entry) or has_lapsed(line.entry, goal.entry) or is_bound(line.entry)
    )


def _names(line: Line) -> set[str]:
    symbols = sp.Tuple(line.meaning.step.lhs, line.meaning.step.rhs).free_symbols
    return {symbol.name for symbol in symbols}


def _has_matrices(line: Line) -> bool:
    return has_matrices(line.meaning.step.lhs, line.meaning.step.rhs)


def read_alike(goal: Line, premises: Sequence[Line]) -> list[WrittenStep]:
    """The goal and its premises. A letter that is a matrix in one of them is one in all."""
    lines = [goal, *premises]
    kinds = {key: kind for line in lines[::-1] for key, kind in declared_in(line.entry).kinds.items()}
    steps = []
    for line in lines:
        step, entry = line.meaning.step, with_kinds(line.entry, kinds)
        if entry is not line.entry and (line is goal or line.entry is not goal.entry):
            relation = entry.relation if line is goal else as_stated(line.entry)
            version, sinc = line.meaning.version, line.meaning.scope.sinc
            step = next(
                read_beside(goal.entry, entry, relation, version if version.symbols else None, sinc)
            ).step
        steps.append(step)
    return steps


def _proof(goal: Line, premises: Sequence[Line]) -> Judgement | None:
    with suppress(InputError, ProofError, RecursionError, *NO_VALUE):
        own, *others = read_alike(goal, premises)
        if any(step.kind == "inequality" for step in (own, *others)):
            return None
        step, unsolved, inherited = eliminated(own, others)
        gaps = Together(*named(sp.Tuple(step.lhs - step.rhs, *unsolved, *inherited)))
        if not has_matrices(*gaps.args) or _is_captured(gaps):
            return None
        claim = Claim(replace(step, kind="identity", lhs=gaps, rhs=sp.S.Zero, model=None))
        rules, divisors = from_premises(claim)
        assumes = (*assumptions(claim), *(plain(sp.Ne(divisor, 0)) for divisor in divisors))
        return Judgement("identity", "proved", ", ".join(rules), proof=tuple(rules), assumes=assumes)
    return None


def _is_captured(gaps: sp.Expr) -> bool:
    """What a premise says of one index need not hold throughout a sum over that letter."""
    indices = {index for total in gaps.atoms(sp.Sum, sp.Product) for index in total.variables}
    return bool(indices & sp.Tuple(*gaps.args[1:]).free_symbols)
