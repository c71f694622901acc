"""Gives one relation of a document the verdict that goes with what the rules take it for."""

from contextlib import suppress
from dataclasses import replace

import sympy as sp

from stepcheck.documents import wording
from stepcheck.documents.case import Case, Finding
from stepcheck.documents.choosing import as_definition, main_meaning
from stepcheck.documents.entries import Entry
from stepcheck.documents.rules.rule import Decision, Role
from stepcheck.documents.rules.table import decide, is_claimed
from stepcheck.documents.steps import JUDGED_SIGNS, WrittenStep, as_written, kind_of, printed
from stepcheck.errors import InputError
from stepcheck.functions.special import Sinc
from stepcheck.judging.settings import Settings
from stepcheck.judging.verdicts import FAILING, Judgement, Verdict
from stepcheck.latex import Unreadable
from stepcheck.latex.scope import Convention

Outcome = tuple[WrittenStep, Judgement]


def examine(entry: Entry, settings: Settings, sinc: Convention | None) -> Outcome:
    step, judgement = _outcome(Case(entry, settings, sinc, _verdict_on, is_claimed))
    return printed(step), judgement


def understood(entry: Entry, sinc: Convention | None) -> WrittenStep:
    """The usual meaning, with no verdict."""
    with suppress(Unreadable):
        if kind_of(entry) == "definition":
            return printed(as_definition(entry, sinc))
        if entry.relation.sign in JUDGED_SIGNS:
            return printed(main_meaning(entry, sinc).step)
    return as_written(entry)


def _verdict_on(case: Case) -> Verdict:
    return _outcome(case)[1].verdict


def _outcome(case: Case) -> Outcome:
    entry = case.entry
    try:
        decision = decide(case)
        step, judgement = _carry_out(decision, case)
        return step, replace(judgement, decided_by=decision.rule.name)
    except Unreadable as problem:
        return as_written(entry), Judgement(kind_of(entry), "unreadable", str(problem))
    except InputError as error:  # Such as a side condition that contradicts a hint.
        return understood(entry, case.sinc), Judgement(kind_of(entry), "undecided", str(error))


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
            return _with_context(case.as_claim, case)
        case Role.PREMISE | Role.UNCLEAR:
            is_failing = case.plainly_fails or case.judged.verdict in FAILING
            found = wording.not_claimed(case.main.step.kind, reason) if is_failing else case.judged
            return _with_context(Finding(case.main, found), case)
        case Role.IN_DOUBT:
            meaning, found = case.as_claim
            doubted = Judgement(found.kind, "undecided", reason, worst=found.counterexample)
            return _with_context(Finding(meaning, doubted), case)


def _with_context(finding: Finding, case: Case) -> Outcome:
    meaning, found = finding
    has_sinc = sp.Tuple(meaning.step.lhs, meaning.step.rhs).has(Sinc, sp.sinc)
    chosen = case.sinc if has_sinc and not case.entry.hints.sinc else None
    return meaning.step, replace(found, reason=wording.with_context(found.reason, meaning, chosen))
