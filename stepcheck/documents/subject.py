"""A document as something to judge."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TypeVar

import sympy as sp

from stepcheck import latex
from stepcheck.claims.claim import Claim
from stepcheck.claims.declarations import Scope
from stepcheck.claims.derivation import Derivation
from stepcheck.claims.step import Step
from stepcheck.documents.accounting import counted, passed_over
from stepcheck.documents.conventions import defined_sinc, remarks_on
from stepcheck.documents.entries import Entry
from stepcheck.documents.examination import Outcome, as_meant, examine, suspicion, understood
from stepcheck.documents.hints import Directive
from stepcheck.documents.inline import inline_steps, is_shown
from stepcheck.documents.outline import outline
from stepcheck.documents.placing import place_hints
from stepcheck.documents.standard_definitions import standard_definitions
from stepcheck.documents.steps import as_written
from stepcheck.documents.substitution import value_of
from stepcheck.errors import InputError, NoEquations, StepcheckError, in_brief
from stepcheck.judging.runner import unjudged, with_allowance
from stepcheck.judging.settings import TIME_LIMIT, Settings
from stepcheck.judging.subjects import Judged, Subject
from stepcheck.judging.verdicts import Judgement
from stepcheck.judging.workers.messages import Stopped
from stepcheck.judging.workers.pool import in_workers
from stepcheck.latex.scope import Convention
from stepcheck.latex.source.macros import Macros

T = TypeVar("T")

_SECONDS_TO_TRANSLATE = 3


class _Outline(Derivation):
    """The relations as they are written. They are translated only when they are judged."""

    def __init__(self, title: str, steps: Sequence[Step]) -> None:
        super().__init__(title)
        self._steps = list(steps)


@dataclass(frozen=True)
class DocumentSubject(Subject):
    entries: dict[Step, Entry] = field(default_factory=dict, repr=False)
    inline: Sequence[Entry] = field(default=(), repr=False)
    missing: Sequence[str] = ()
    may_fail: Mapping[Entry, bool] = field(default_factory=dict, repr=False)  # Of the inline steps.
    macros: Macros = field(default_factory=Macros, repr=False)

    @property
    def _every(self) -> list[Entry]:
        return [*(entry for entry in self.entries.values() if not entry.is_inline), *self.inline]

    def understood(self, step: Step, seconds: float) -> Step | Stopped:
        every = self._every
        task = partial(as_meant, sinc=defined_sinc(every, 1))
        return in_workers(task, [self.entries[step]], seconds, 1, context=every)[0]

    def judge(
        self, steps: Sequence[Step], settings: Settings, jobs: int | None, on_done: Callable[[Step], None]
    ) -> Judged:
        every = self._every
        sinc = defined_sinc(every, jobs)
        entries = [self.entries[step] for step in steps]
        step_of, macros = dict(zip(entries, steps, strict=True)), self.macros
        task: Callable[[Entry], Outcome | Stopped]
        task = with_allowance(lambda entry: examine(entry, settings, sinc, macros), settings)
        outcomes = self._examined(task, entries, settings, sinc, jobs, lambda entry: on_done(step_of[entry]))
        stopped = [i for i, outcome in enumerate(outcomes) if isinstance(outcome, Stopped)]

        def salvaged(look: Callable[[Entry], T]) -> dict[int, T]:
            found = in_workers(
                look, [entries[i] for i in stopped], _SECONDS_TO_TRANSLATE, jobs, context=every
            )
            return {i: each for i, each in zip(stopped, found, strict=True) if not isinstance(each, Stopped)}

        formulas = salvaged(lambda entry: understood(entry, sinc))
        slips = salvaged(lambda entry: suspicion(entry, settings, macros))
        results = [_settled(formulas.get(i, steps[i]), each, slips.get(i)) for i, each in enumerate(outcomes)]
        listed, unsettled = self._listed(entries, results)
        return Judged(listed, (*self.missing, *unsettled, *remarks_on(every, sinc)))

    def _examined(
        self,
        task: Callable[[Entry], Outcome | Stopped],
        entries: Sequence[Entry],
        settings: Settings,
        sinc: Convention | None,
        jobs: int | None,
        on_done: Callable[[Entry], None],
    ) -> list[Outcome | Stopped]:
        return in_workers(task, entries, settings.seconds, jobs, on_done, context=self._every)

    def _listed(
        self, entries: Sequence[Entry], results: Sequence[tuple[Step, Judgement]]
    ) -> tuple[list[tuple[Step, Judgement]], list[str]]:
        """Without the inline steps that are not settled, which a remark counts."""
        listed, hidden = [], []
        for entry, result in zip(entries, results, strict=True):
            if not entry.is_inline or is_shown(result[1], self.may_fail[entry]):
                listed.append(result)
            else:
                hidden.append(entry.relation.place)
        remarks = [f"Not settled, in running text: {counted(hidden, 'relation')}"] if hidden else []
        if len(hidden) == len(self.entries):
            raise NoEquations(f"{self.derivation.title} has no displayed relation to check. {remarks[0]}")
        return listed, remarks


def load_document(
    path: str | os.PathLike[str],
    hints: str | os.PathLike[str] | None = None,
    absent: list[latex.Unreadable] | None = None,
) -> Subject:
    """Hints for an equation that it lacks are an error, unless there is a list `absent` to take them."""
    document = latex.read_document(path)
    placed = place_hints(document, hints, absent)
    _check_hints(placed.every)
    displayed, inline = outline(document, placed)
    if standard := standard_definitions([*displayed, *inline]):
        displayed, inline = outline(document, placed, standard)
    steps, missing = inline_steps(document, inline), passed_over(document)
    if not displayed and not steps:
        cause = "; ".join(["none of its displays holds a sign such as = or ≤", *missing[:3]])
        raise NoEquations(f"{path} has no equations: {cause}")
    order = {r.place: i for i, item in enumerate(document.items) for r in getattr(item, "relations", ())}
    judged = sorted([*displayed, *steps], key=lambda entry: order[entry.relation.place])
    entries: dict[Step, Entry] = {as_written(entry): entry for entry in judged}
    return DocumentSubject(
        _Outline(str(path), list(entries)), None, entries, inline, missing, steps, document.macros
    )


def _settled(step: Step, outcome: Outcome | Stopped, slip: Judgement | None) -> tuple[Step, Judgement]:
    if not isinstance(outcome, Stopped):
        return outcome
    return step, slip if slip and not outcome.is_fault else unjudged(step, outcome)


def _check_hints(directives: list[Directive]) -> None:
    ranges = {name: (0, 1) for directive in directives for name in directive.hints.ranges}
    directives = [directive for directive in directives if directive.hints.formulas]
    faults = in_workers(partial(_fault, scope=latex.Scope(ranges=ranges)), directives, TIME_LIMIT, 1)
    for directive, fault in zip(directives, faults, strict=True):
        if isinstance(fault, Stopped) and fault.is_fault:
            raise StepcheckError(f"{directive.place}: the hint could not be checked: {fault.reason}")
        if fault is not None:
            reason = fault.reason if isinstance(fault, Stopped) else fault
            raise latex.Unreadable(f"bad hint `{directive.word}`: {reason}", directive.place)


def _fault(directive: Directive, scope: latex.Scope) -> str | None:
    try:
        values = [value_of(formula, scope) for formula in directive.hints.formulas]
        if directive.word == "assume":
            conditions = [c for c in values[0] if not c.has(latex.MuchLess)]
            claim = Claim(Step(None, "identity", sp.S.Zero, sp.S.Zero, Scope(), assume=conditions))
            return "it can never hold" if sp.false in claim.conditions else None
    except InputError as error:
        return getattr(error, "reason", str(error))
    except (ArithmeticError, TypeError, ValueError) as error:  # How SymPy refuses what has no meaning.
        return in_brief(error)
    return None
