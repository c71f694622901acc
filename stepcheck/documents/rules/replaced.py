"""Rules for a line that is an identity, or nearly one, once equals are put for equals."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from stepcheck.claims.probability.nodes import has_statistics
from stepcheck.documents.case import Case
from stepcheck.documents.entries import Entry
from stepcheck.documents.exact import judge_meaning
from stepcheck.documents.meanings import Finding
from stepcheck.documents.mentions import lone_name
from stepcheck.documents.premises.lines import chain_before
from stepcheck.documents.replacing.rewritten import has_whole_parts, keeps_kinds, rewritten
from stepcheck.documents.replacing.ways import Way
from stepcheck.documents.rules import failing
from stepcheck.documents.rules.following import is_called_a_step, is_false, may_be_cut_short
from stepcheck.documents.rules.rule import Match, Role, rule
from stepcheck.documents.slips import slip_of
from stepcheck.documents.steps import name_of, unknowns_in
from stepcheck.errors import InputError
from stepcheck.judging.verdicts import Judgement

_SHORTEST = 20
_SAME = "the two sides are the same"


@rule(
    Role.STEP,
    "it is an identity once some earlier equations are written in",
    holds=[
        r"\[ E[x_i] = \mu \] \[ \sum_{k=1}^N \sup_t (t\,E[x_k]) = N \sup_t (t \mu) \]",
        r"\[ x_{t+1} = x_t + \sin x_t \] \[ \sum_{k=0}^9 x_{k+1}^2 = \sum_{k=0}^9 (x_k + \sin x_k)^2 \]",
    ],
)
def follows_by_replacing(case: Case) -> Match:
    for way in case.ways:
        if way.is_verbatim and case.entry.relation.sign not in "<>" and _is_sound(case, way):
            found = Judgement(case.main.step.kind, "proved", _SAME, proof=("substitution",))
            return _finding(case, way, found, "follows from", f": with that written in, {_SAME}")
    for way, other in _rewritten(case):
        if other.main.probe.holds and case.is_held(other) and _is_sound(case, way, other):
            found = other.as_claim.judgement
            return _finding(case, way, found, "follows from", f": {found.reason}", other)
    return None


@rule(
    Role.SUSPECT,
    "it is nearly an identity, or should be one, once some earlier equations are written in",
    undecided=[r"\[ x_i^2 - x_i = c_i \] \[ S = \sum_{k=1}^9 k^{x_k^2 - x_k} = \sum_{k=1}^9 k^{-c_k} \]"],
)
def mistyped_replacing(case: Case) -> Match:
    entry, lead = case.entry, case.entry.around.lead
    if entry.cues.denial or not (entry.previous or ((lead.step or lead.cited) and not lead.hedge)):
        return None
    for way, other in _rewritten(case):
        is_near = all(_may_convict(equation.line, entry) for equation in way.equations)
        is_evident = is_near and _needs_no_more(case, way, other)
        if not (is_evident or (is_near and not way.distance[0])) or not other.main.probe.fails_throughout:
            continue
        mend = _mend_of(way, other)
        if (mend or is_evident) and _is_sound(case, way, other) and not other.held:
            found = replace(judge_meaning(other.main, replace(case.settings, explains=False)), mend=None)
            if mend or (found.verdict == "refuted" and not _is_doubted(case, other)):
                return _finding(case, way, found, "does not follow from", f", {mend}" if mend else "")
    return None


def _needs_no_more(case: Case, way: Way, other: Case) -> bool:
    """Is it evidently a step from just these lines, after which its sides have the same names?"""
    entry, main = case.entry, other.main
    lines = {equation.line.first for equation in way.equations}
    pointed = {line.first for line in entry.around.cited or chain_before(entry)}
    is_result = entry.previous or entry.restated or lone_name(entry.relation.left)
    if not (is_called_a_step(entry) and is_result and pointed <= lines) or entry.cues.asks_to_solve:
        return False
    is_general = main.has_same_names and not (main.unknown or has_statistics(*other.sides))
    return is_general and not may_be_cut_short(entry, *other.sides) and not case.argument.ground


def _is_doubted(case: Case, other: Case) -> bool:
    """A member such as D₀, which the earlier line has brought in, is no special function."""
    has_members = {name[-1] for name in unknowns_in(other.main.step.rhs)} == {"_"}
    return failing.doubtful_notation.decide(other) is not None if has_members else case.is_doubted(other)


def _may_convict(line: Entry, entry: Entry) -> bool:
    """A displayed "where" that contradicts its line is reported itself."""
    is_reported = line in entry.around.explanations and not line.is_inline
    return not is_reported and (line.section == entry.section or line in entry.around.cited)


def _mend_of(way: Way, other: Case) -> str | None:
    """One that makes the sides the same counts only inside a side: a whole one may be of another case."""
    is_inside = not all(step.is_of_a_whole_side for step in way.steps)
    if change := slip_of(other.main.probe, may_be_trivial=is_inside):
        return f"but would with {change}"
    is_one = is_inside and len(way.odd_symbols) == 1 and min(map(len, way.sides)) > _SHORTEST
    return f"and with that written in, only a `{way.odd_symbols[0]}` parts its sides" if is_one else None


def _rewritten(case: Case) -> Iterator[tuple[Way, Case]]:
    """Those that can be read."""
    for way in case.ways:
        with suppress(InputError):
            other = case.about(rewritten(case.entry, way))
            if other.main:
                yield way, other


def _is_sound(case: Case, way: Way, other: Case | None = None) -> bool:
    if other and not keeps_kinds(case.entry, way, other.main, case.sinc):
        return False
    is_true = not any(is_false(case, equation.line) for equation in way.equations)
    return is_true and has_whole_parts(case.entry, way, case.sinc)


def _finding(
    case: Case, way: Way, found: Judgement, verb: str, rest: str, other: Case | None = None
) -> Finding:
    """It is shown as it was written."""
    lines = sorted({x.line for x in way.equations}, key=lambda line: line.relation.place.line)
    used = other.main.used if other else ()
    names = tuple(dict.fromkeys((*map(name_of, lines), *map(name_of, used))))
    found = replace(found, reason=f"it {verb} {' and '.join(names)}{rest}", follows_from=names)
    return Finding(replace(case.main, used=()), found)
