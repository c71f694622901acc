"""Rules for a claim that is refuted as it stands: has the difference between its sides an innocent cause?"""

from contextlib import suppress
from dataclasses import replace

import sympy as sp

from stepcheck.documents.case import Case
from stepcheck.documents.meanings import meanings
from stepcheck.documents.rounding import may_be_rounded
from stepcheck.documents.rules.rule import Match, Role, rule
from stepcheck.latex import Unreadable


@rule(
    Role.IN_DOUBT,
    "the two sides differ, but only by a constant, which C may absorb or the text may have dropped",
    undecided=[r"\[ C + \ln|2x| = C + \ln|x| \]"],
)
def constant_of_integration(case: Case) -> Match:
    left, right = case.sides
    shared = set(sp.Add.make_args(left)) & set(sp.Add.make_args(right))
    has_c = any(term.is_Symbol and term.name.partition("_")[0] == "C" for term in shared)
    fields, shift = case.entry.setting.fields if left.free_symbols else {}, sp.Rational(1, 7)
    gaps = [left - right] if has_c or "dropped terms" in fields else []
    gaps += [right / left] if "dropped factors" in fields else []
    shifted = ((gap, gap.subs(x, x + shift)) for gap in gaps for x in gap.free_symbols)
    return any(gap.is_number for gap in gaps) or any(case.main.probe.would_hold(*pair) for pair in shifted)


@rule(
    Role.IN_DOUBT,
    "the two sides differ, but by no more than the rounding of its numbers could explain",
    undecided=[r"\[ \pi = 3.1415 \]", r"\[ 0.1 + 0.2 = 0.4 \]"],
)
def rounding_error(case: Case) -> Match:
    return case.main.step.kind == "identity" and may_be_rounded(case.entry, case.main)


@rule(
    Role.IN_DOUBT,
    "it returns to the value that the chain had before line {}: the slip is there",
    undecided=[r"\[ (x+1)^2 - 1 = x^2 + 2x + 1 = x(x+2) \]"],
)
def chain_recovers(case: Case) -> Match:
    """In a = b = c with only b mistyped, both links fail. The first is the finding."""
    entry, before = case.entry, case.entry.previous
    if before is None or before.defines or (before.relation.sign, entry.relation.sign) != ("=", "="):
        return False
    bridged = replace(entry, relation=replace(entry.relation, left=before.relation.left))
    with suppress(Unreadable):
        if next(meanings(bridged, case.main.version, case.sinc)).probe.holds:
            return str(before.relation.place.line)
    return False
