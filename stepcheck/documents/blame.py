"""The last reasons not to call a failing relation wrong."""

from contextlib import suppress
from dataclasses import replace

import sympy as sp

from stepcheck.documents.constraints import constraint_for
from stepcheck.documents.entries import Entry
from stepcheck.documents.meanings import MOST_READINGS, Meaning, has_antiderivative, meanings
from stepcheck.documents.roles import is_firm
from stepcheck.documents.rounding import may_be_rounded
from stepcheck.documents.wording import may_mean_else
from stepcheck.functions.special import SincIntegral
from stepcheck.judging.verdicts import Judgement
from stepcheck.latex import Doubt, Unreadable
from stepcheck.latex.scope import Convention


def acquittal(
    entry: Entry, main: Meaning, others: list[Meaning], sinc: Convention | None, found: Judgement
) -> str | None:
    reason = _from_doubts(main) or _from_si(entry, main)
    if main.step.kind == "approximation":
        doubtful = [*main.unknown, *(d for d in main.used if not is_firm(d, entry))]
        is_ambiguous = any(other.departures for other in others)
        if doubtful and not entry.hints.claim:
            return may_mean_else(doubtful[0])
        return reason or ("it fails in its usual reading, but has others" if is_ambiguous else None)
    if found.verdict == "conditional":
        return reason
    return (
        reason
        or _from_other_meanings(main, others)
        or _from_constant(main)
        or _from_rounding(entry, main)
        or _from_chain(entry, main, sinc)
        or _from_constraint(entry, main, sinc)
    )


def _from_doubts(main: Meaning) -> str | None:
    open_doubts = [doubt for doubt in main.doubts if doubt.options == 1 and not _is_settled(doubt, main)]
    return f"it fails as read, but {open_doubts[0].message}" if open_doubts else None


def _is_settled(doubt: Doubt, main: Meaning) -> bool:
    """The judge compares antiderivatives up to a constant."""
    sides = sp.Tuple(main.step.lhs, main.step.rhs)
    variables = {limit[0] for i in sides.atoms(sp.Integral) for limit in i.limits if len(limit) == 1}
    return doubt.kind == "antiderivative" and has_antiderivative(sides) and len(variables) == 1


def _from_si(entry: Entry, main: Meaning) -> str | None:
    sides = sp.Tuple(main.step.lhs, main.step.rhs)
    if (
        entry.hints.si
        or not sides.has(sp.Si)
        or not main.probe.would_hold(*sides.replace(sp.Si, SincIntegral))
    ):
        return None
    return (
        "it holds only if Si(x) is the integral of sin(πt)/(πt); add the hint `% stepcheck: Si = normalized`"
    )


def _from_other_meanings(main: Meaning, others: list[Meaning]) -> str | None:
    if sum(other.version is main.version for other in others) >= MOST_READINGS:
        return "it fails in its usual reading, but has too many others to try; more brackets would help"
    for other in others:
        if other.departures and not other.probe.fails_throughout:
            return f"it fails in its usual reading, and another is open: {other.departures[0].message}"
        if other.used and other.probe.holds:
            return f"it fails as first read, but may hold with {', '.join(map(str, other.used))}"
    return None


def _from_constant(main: Meaning) -> str | None:
    """Between two antiderivatives that both end in + C, that C may absorb what does not vary."""
    left, right = main.step.lhs, main.step.rhs
    shared = set(sp.Add.make_args(left)) & set(sp.Add.make_args(right))
    if not any(term.is_Symbol and term.name.partition("_")[0] == "C" for term in shared):
        return None
    gap, shift = left - right, sp.Rational(1, 7)
    if gap.is_number or any(main.probe.would_hold(gap, gap.subs(x, x + shift)) for x in gap.free_symbols):
        return "the two sides differ, but only by a constant, which C may absorb"
    return None


def _from_rounding(entry: Entry, main: Meaning) -> str | None:
    if main.step.kind == "identity" and may_be_rounded(entry, main):
        return "the two sides differ, but by no more than the rounding of its numbers could explain"
    return None


def _from_chain(entry: Entry, main: Meaning, sinc: Convention | None) -> str | None:
    """In a = b = c with only b mistyped, both links fail. The first is the finding."""
    before = entry.previous
    if before is None or before.defines or (before.relation.sign, entry.relation.sign) != ("=", "="):
        return None
    bridged = replace(entry, relation=replace(entry.relation, left=before.relation.left))
    with suppress(Unreadable):
        if next(meanings(bridged, main.version, sinc)).probe.holds:
            line = before.relation.place.line
            return f"it returns to the value that the chain had before line {line}: the slip is there"
    return None


def _from_constraint(entry: Entry, main: Meaning, sinc: Convention | None) -> str | None:
    if entry.hints.claim or (earlier := constraint_for(entry, main, sinc)) is None:
        return None
    return f"it is no identity, but may follow from the equation at line {earlier.relation.place.line}"
