"""Gives one relation of a document the verdict that goes with what the rules take it for."""

from contextlib import suppress
from dataclasses import replace
from typing import cast

from stepcheck.claims.assumptions import assumptions
from stepcheck.claims.claim import Claim
from stepcheck.claims.printing import transcribing
from stepcheck.documents import wording
from stepcheck.documents.approximations import as_claimed
from stepcheck.documents.case import Case
from stepcheck.documents.choosing import as_definition, main_meaning
from stepcheck.documents.conventions import conventions_in
from stepcheck.documents.entries import Entry
from stepcheck.documents.excerpts import with_excerpt
from stepcheck.documents.meanings import Finding, Meaning
from stepcheck.documents.rules.rule import Decision, Role
from stepcheck.documents.rules.table import RULES, by_spelling, case_of, decide, misspelt
from stepcheck.documents.steps import JUDGED_SIGNS, WrittenStep, as_written, kind_of, name_of, printed
from stepcheck.errors import InputError
from stepcheck.judging.display import with_display
from stepcheck.judging.settings import Settings
from stepcheck.judging.verdicts import FAILING, Judgement
from stepcheck.latex import Unreadable
from stepcheck.latex.scope import Convention
from stepcheck.latex.source.macros import Macros

Outcome = tuple[WrittenStep, Judgement]

#: A line that may follow from others is no new statement.
_PREMISE_RULES = {rule.name for rule in RULES if rule.role is Role.PREMISE} - {"may-follow"}


def examine(
    entry: Entry, settings: Settings, sinc: Convention | None, macros: Macros | None = None
) -> Outcome:
    with transcribing() as transcript:
        step, judgement, meaning = _outcome(case := case_of(entry, settings, sinc))
        is_open = judgement.verdict in ("undecided", "unreadable", "defined") and not judgement.suspect
        if is_open and (decision := by_spelling(case, judgement.decided_by)):
            judgement = _suspected(judgement.kind, decision)
        step = printed(step)
    judgement = with_display(step, judgement, transcript, (key.rstrip("_[]{}") for key in entry.definitions))
    if wording.SKIP in judgement.reason and judgement.decided_by in _PREMISE_RULES:
        judgement = replace(judgement, display=replace(judgement.display, is_premise=True))
    if meaning or judgement.suspect:
        judgement = with_excerpt(entry, meaning, judgement, transcript, macros or Macros())
    return step, judgement


def suspicion(entry: Entry, settings: Settings, macros: Macros) -> Judgement | None:
    """What its spelling alone shows."""
    if (decision := misspelt(case_of(entry, settings, None))) is None:
        return None
    with transcribing() as transcript:
        return with_excerpt(entry, None, _suspected(kind_of(entry), decision), transcript, macros)


def _suspected(kind: str, decision: Decision) -> Judgement:
    found = wording.suspected(Judgement(kind, "undecided", decision.reason))
    return replace(found, decided_by=decision.rule.name)


def understood(entry: Entry, sinc: Convention | None) -> WrittenStep:
    """The usual meaning, with no verdict."""
    with suppress(Unreadable):
        if kind_of(entry) == "definition":
            return printed(as_definition(entry, sinc))
        if entry.is_approximate:
            return printed(as_claimed(entry, main_meaning(entry, sinc)))
        if entry.relation.sign in JUDGED_SIGNS:
            return printed(main_meaning(entry, sinc).step)
    return as_written(entry)


def as_meant(entry: Entry, sinc: Convention | None) -> WrittenStep:
    """The two sides that would be judged. Raises InputError if there are none."""
    if entry.relation.sign not in JUDGED_SIGNS and not entry.is_approximate:
        raise InputError(f"{entry.relation.place}: {entry.relation.sign} claims no value for its left side")
    case = case_of(entry, Settings(), sinc).as_meant()
    return as_claimed(case.entry, case.main) if case.is_approximate else case.main.step


def _outcome(case: Case) -> tuple[WrittenStep, Judgement, Meaning | None]:
    """With the meaning in which it is wrong, if it is."""
    entry = case.entry
    try:
        case = case.as_meant()
        decision = decide(case)
        step, judgement = _carry_out(decision, case)
        is_wrong = judgement.verdict in FAILING or judgement.suspect
        meaning = (decision.finding or case.as_claim).meaning if is_wrong else None
        return step, replace(judgement, decided_by=decision.rule.name), meaning
    except Unreadable as problem:
        return as_written(entry), Judgement(kind_of(entry), "unreadable", str(problem)), None
    except InputError as error:  # Such as a side condition that contradicts a hint.
        return understood(entry, case.sinc), Judgement(kind_of(entry), "undecided", str(error)), None


def _carry_out(decision: Decision, case: Case) -> Outcome:
    entry, reason = case.entry, decision.reason
    match decision.rule.role:
        case Role.GIVEN:
            return understood(entry, case.sinc), Judgement(kind_of(entry), "defined", reason)
        case Role.DEFINITION:
            return as_definition(entry, case.sinc), Judgement("definition", "defined", reason)
        case Role.UNJUDGED:
            return as_written(entry), Judgement(kind_of(entry), "undecided", reason)
        case Role.CLAIM:
            step, found = _with_context(case.as_claim)
            used = (name_of(used) for used in case.as_claim.meaning.used if used.origin != "hint")
            return step, replace(found, follows_from=tuple(dict.fromkeys(used)))
        case Role.STEP:
            return _with_context(cast(Finding, decision.finding))
        case Role.SUSPECT:
            meaning, found = cast(Finding, decision.finding)
            return _with_context(Finding(meaning, wording.suspected(found)))
        case Role.PREMISE | Role.UNCLEAR:
            is_failing = case.is_approximate or case.plainly_fails or case.judged.verdict in FAILING
            found = wording.not_claimed(case.main.step.kind, reason) if is_failing else case.judged
            return _with_context(Finding(case.main, found))
        case Role.IN_DOUBT if case.holds_only_otherwise:
            return _with_context(Finding(case.main, Judgement(case.main.step.kind, "undecided", reason)))
        case Role.IN_DOUBT:
            meaning, found = case.as_claim
            doubted = Judgement(
                found.kind, "undecided", reason, worst=found.counterexample, assumes=found.assumes
            )
            return _with_context(Finding(meaning, doubted))


def _with_context(finding: Finding) -> Outcome:
    meaning, found = finding
    assumes = tuple(dict.fromkeys((*(found.assumes or _assumed_by(meaning.step)), *conventions_in(meaning))))
    return meaning.step, replace(found, reason=wording.with_context(found.reason, meaning), assumes=assumes)


def _assumed_by(step: WrittenStep) -> tuple[str, ...]:
    """For a verdict that the quick look has settled."""
    with suppress(InputError):
        return () if step.model else assumptions(Claim(step))
    return ()
