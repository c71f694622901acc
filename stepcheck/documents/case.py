"""One relation and the evidence on it, which is worked out only when a rule asks for it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, tee

import sympy as sp

from stepcheck.claims.probability.nodes import has_statistics
from stepcheck.documents.approximations import judge_approximate, within_rounding
from stepcheck.documents.choosing import main_meaning, other_meanings
from stepcheck.documents.entries import Entry
from stepcheck.documents.exact import judge_meaning
from stepcheck.documents.meanings import Finding, Meaning
from stepcheck.documents.premises.argument import Argument
from stepcheck.documents.replacing.ways import Way, ways_for
from stepcheck.documents.steps import kind_of, unknowns_in
from stepcheck.judging.settings import Settings
from stepcheck.judging.verdicts import Judgement
from stepcheck.latex.scope import Convention


@dataclass(eq=False)
class Case:
    """`is_sound`, `is_claimed`, `is_doubted` and `is_held` let a rule ask other parts of the table."""

    entry: Entry
    settings: Settings
    sinc: Convention | None
    is_sound: Callable[["Case"], bool]
    is_claimed: Callable[["Case"], bool]
    is_doubted: Callable[["Case"], bool]
    is_held: Callable[["Case"], bool]

    def about(self, entry: Entry) -> "Case":
        """The case of another relation in the same document."""
        return replace(self, entry=entry)

    def stands(self, entry: Entry) -> bool:
        return self.is_sound(self.about(entry))

    @cached_property
    def main(self) -> Meaning:
        """Raises Unreadable if there is none."""
        return main_meaning(self.entry, self.sinc)

    @cached_property
    def argument(self) -> Argument:
        return Argument(self.entry, self.settings, self.sinc)

    @cached_property
    def ways(self) -> list[Way]:
        """In which earlier equations may be written into it."""
        return ways_for(self.entry)

    @property
    def sides(self) -> tuple[sp.Expr, sp.Expr]:
        return self.main.step.lhs, self.main.step.rhs

    @property
    def is_approximate(self) -> bool:
        return self.entry.is_approximate

    @property
    def is_bare_approximation(self) -> bool:
        """Is it an approximation that no hint makes a claim?"""
        return self.is_approximate and not self.entry.hints.claim and not self.entry.hints.bound

    def as_meant(self) -> "Case":
        """An = that fails is judged as the approximation that the text has announced."""
        entry = self.entry
        if (
            not entry.stated.announcement
            or entry.hints.claim
            or entry.hints.skip
            or kind_of(entry) != "identity"
        ):
            return self
        if (entry.cues.asks_to_solve and not entry.previous) or not self.main.probe.fails or self.held:
            return self
        announced = self.about(replace(entry, is_announced=True, definitions=entry.exact_definitions))
        step = announced.main.step
        is_about_it = step.small or entry.stated.announcement not in (limit.source for limit in entry.limits)
        is_general = step.lhs.free_symbols and unknowns_in(step.lhs) == unknowns_in(step.rhs)
        return announced if is_about_it and is_general and announced.main.adds_no_variable else self

    @property
    def others(self) -> Iterator[Meaning]:
        """The other meanings. None is made twice, or early."""
        self._pending, others = tee(self._pending)
        return others

    @cached_property
    def _pending(self) -> Iterator[Meaning]:
        return other_meanings(self.entry, self.main, self.sinc)

    @property
    def plainly_fails(self) -> bool:
        """Of a relation that fails: would the search be wasted on it, unless it is a claim?"""
        return self.main.probe.fails_throughout or self.main.step.kind == "inequality"

    @property
    def _is_seen_to_fail(self) -> bool:
        """The quick look takes statistics for any numbers, which a theorem of probability does not."""
        return self.main.probe.fails and not has_statistics(*self.sides)

    @cached_property
    def judged(self) -> Judgement:
        """The verdict of the full search on the main meaning."""
        if self.is_approximate:
            return judge_approximate(self.entry, self.main, self.settings)
        found = judge_meaning(self.main, self.settings)
        if found.holds and self._is_seen_to_fail:  # The search missed the points where the quick look failed.
            return Judgement(found.kind, "undecided", "it holds at most points tried, but not at all")
        return found

    @cached_property
    def held(self) -> Finding | None:
        """The first meaning in which it holds exactly. The rules say whether that is the document's."""
        if self.is_approximate:
            return None
        if not self._is_seen_to_fail and self.judged.holds:
            return Finding(self.main, self.judged)
        likeliest = (meaning for meaning in self.others if not meaning.departures)
        for meaning in chain(likeliest, (meaning for meaning in self.others if meaning.departures)):
            if meaning.probe.holds and (found := judge_meaning(meaning, self.settings.on_trial)).holds:
                return Finding(meaning, found)
        return None

    @property
    def holds_only_otherwise(self) -> bool:
        return self.held is not None and self.held.meaning is not self.main

    @cached_property
    def to_its_digits(self) -> Judgement | None:
        """The verdict, if it is an equation of two numbers that is right to the digits written."""
        if self.main.step.kind != "identity":
            return None
        return within_rounding(self.entry, self.main, self.settings, sp.S.Half)

    @property
    def as_claim(self) -> Finding:
        """What is found if it is taken for a claim."""
        return self.held or Finding(self.main, self.to_its_digits or self.judged)
