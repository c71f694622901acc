"""Gives one relation of a document its verdict."""

from contextlib import suppress
from dataclasses import replace

import sympy as sp

from stepcheck.documents import wording
from stepcheck.documents.approximations import judge_approximate, within_rounding
from stepcheck.documents.blame import acquittal
from stepcheck.documents.choosing import as_definition, main_meaning, other_meanings
from stepcheck.documents.entries import Entry
from stepcheck.documents.exact import judge_meaning
from stepcheck.documents.meanings import Meaning
from stepcheck.documents.restating import is_miswritten, is_new_meaning
from stepcheck.documents.roles import objection
from stepcheck.documents.steps import ORDERS, WrittenStep, as_written, kind_of, printed, unknowns_in
from stepcheck.documents.upholding import against_holding
from stepcheck.errors import InputError
from stepcheck.functions.special import Sinc
from stepcheck.judging.settings import Settings
from stepcheck.judging.verdicts import FAILING, Judgement
from stepcheck.latex import Unreadable
from stepcheck.latex.scope import Convention

Outcome = tuple[WrittenStep, Judgement]

_JUDGED = ("=", "≡", "≈", *ORDERS)


def examine(entry: Entry, settings: Settings, sinc: Convention | None) -> Outcome:
    step, judgement = _outcome(entry, settings, sinc)
    return printed(step), judgement


def _outcome(entry: Entry, settings: Settings, sinc: Convention | None) -> Outcome:
    relation, kind = entry.relation, kind_of(entry)
    if entry.hints.skip:
        place = entry.hints.skip
        reason = f"not checked: the hint at {place.file}:{place.line} takes it as given"
        return understood(entry, sinc), Judgement(kind, "defined", reason)
    if kind != "definition" and relation.sign not in _JUDGED:
        reason = f"a relation with {relation.sign} is not judged; {wording.SKIP}"
        return as_written(entry), Judgement(kind, "undecided", reason)
    try:
        if kind == "definition":
            return as_definition(entry, sinc), Judgement(kind, "defined", "it introduces a name")
        return _Examination(entry, settings, sinc).outcome()
    except Unreadable as problem:
        return as_written(entry), Judgement(kind, "unreadable", str(problem))
    except InputError as error:  # Such as a side condition that contradicts a hint.
        return understood(entry, sinc), Judgement(kind, "undecided", str(error))


def understood(entry: Entry, sinc: Convention | None) -> WrittenStep:
    """The usual meaning, with no verdict."""
    with suppress(Unreadable):
        if kind_of(entry) == "definition":
            return printed(as_definition(entry, sinc))
        if entry.relation.sign in _JUDGED:
            return printed(main_meaning(entry, sinc).step)
    return as_written(entry)


class _Examination:
    def __init__(self, entry: Entry, settings: Settings, sinc: Convention | None) -> None:
        self._entry, self._settings, self._sinc = entry, settings, sinc
        self._main = main_meaning(entry, sinc)
        self._others: list[Meaning] = []

    def outcome(self) -> Outcome:
        entry, main = self._entry, self._main
        if entry.relation.sign == "≈":
            return self._told(main, self._unless_acquitted(judge_approximate(entry, main, self._settings)))
        found = None if main.probe.fails else judge_meaning(main, self._settings)
        if found and found.holds:
            return self._told(main, self._upheld(main, found))
        if other := self._other_that_holds():
            return other
        if entry.restated and is_new_meaning(entry, main):
            reason = f"it gives a new meaning to {entry.restated}"
            return as_definition(entry, self._sinc), Judgement("definition", "defined", reason)
        if main.step.kind == "identity" and (
            rounded := within_rounding(entry, main, self._settings, sp.S.Half)
        ):
            return self._told(main, rounded)
        return self._told(main, self._failure(found))

    def _failure(self, found: Judgement | None) -> Judgement:
        entry, main = self._entry, self._main
        if found and found.verdict not in FAILING:
            return found
        if entry.restated:
            doubt = None if is_miswritten(entry, main) else wording.differs_from(entry.restated)
        else:
            doubt = objection(entry, main)
        if doubt and (main.probe.fails_throughout or main.step.kind == "inequality"):
            return wording.not_claimed(main.step.kind, doubt)
        found = found or judge_meaning(main, self._settings)
        if found.holds:  # The search missed the points at which the quick look failed.
            return Judgement(found.kind, "undecided", "it holds at most points tried, but not at all")
        is_self_contained = not (main.used or main.unknown or unknowns_in(main.step.lhs - main.step.rhs))
        if doubt and found.verdict in FAILING and not (found.verdict == "conditional" and is_self_contained):
            return wording.not_claimed(found.kind, doubt)
        return self._unless_acquitted(found)

    def _unless_acquitted(self, found: Judgement) -> Judgement:
        if found.verdict not in FAILING:
            return found
        others = self._others or list(other_meanings(self._entry, self._main, self._sinc))
        reason = acquittal(self._entry, self._main, others, self._sinc, found)
        return Judgement(found.kind, "undecided", reason, worst=found.counterexample) if reason else found

    def _other_that_holds(self) -> Outcome | None:
        for meaning in other_meanings(self._entry, self._main, self._sinc):
            self._others.append(meaning)
            if meaning.probe.holds and (found := judge_meaning(meaning, self._settings)).holds:
                return self._told(meaning, self._upheld(meaning, found))
        return None

    def _upheld(self, meaning: Meaning, found: Judgement) -> Judgement:
        """It holds in this meaning; but is that the author's?"""
        reason = against_holding(self._entry, meaning, self._main) or self._outdated(meaning)
        return Judgement(found.kind, "undecided", reason) if reason else found

    def _outdated(self, meaning: Meaning) -> str | None:
        """An earlier statement of a name stays in force only if the line that restated it is wrong."""
        for used in meaning.used:
            current = self._entry.definitions[used.head.key]
            if used is current or current.entry is None:
                continue
            if examine(current.entry, self._settings, self._sinc)[1].verdict not in FAILING:
                return f"it holds with {used}, but not with {current}"
        return None

    def _told(self, meaning: Meaning, found: Judgement) -> Outcome:
        has_sinc = sp.Tuple(meaning.step.lhs, meaning.step.rhs).has(Sinc, sp.sinc)
        chosen = self._sinc if has_sinc and not self._entry.hints.sinc else None
        return meaning.step, replace(found, reason=wording.with_context(found.reason, meaning, chosen))
