"""Shows that the verifier can fail: changes each formula in small ways, and judges the result."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import sympy as sp

from stepcheck.claims.claim import Claim
from stepcheck.claims.step import Step
from stepcheck.judging import changes
from stepcheck.judging.changes import changes_at, changes_in, in_arguments, where
from stepcheck.judging.places import Place
from stepcheck.judging.runner import judge_all
from stepcheck.judging.search.criteria import any_error, equal
from stepcheck.judging.search.domain import Domain
from stepcheck.judging.search.measure import Gauge
from stepcheck.judging.search.survey import survey
from stepcheck.judging.settings import Settings
from stepcheck.judging.verdicts import Judgement


class Mutant(NamedTuple):
    original: Step
    step: Step
    change: str


class Fate(NamedTuple):
    """`is_equivalent` marks a survivor that equals the original, so that it is no false claim at all."""

    mutant: Mutant
    judgement: Judgement
    is_equivalent: bool = False
    explanation: str = ""

    @property
    def is_caught(self) -> bool:
        return not self.judgement.holds


def mutants_of(step: Step) -> list[Mutant]:
    """Single changes to the right side of the claim that should hold: the correction, if there is one."""
    original = step.best
    # A changed inequality is often just a weaker truth, so its passing would show nothing.
    if original.kind in ("definition", "inequality"):
        return []
    rhs = original.rhs
    changed = {c.formula: c.words for c in changes_at(Place(rhs), changes.SIGN_FLIPPED, changes.DOUBLED)}
    # A density is a measure, not a function with values, so its argument cannot be changed.
    densities = [u.function for u in step.scope.unknowns.values() if u.is_measure]
    for change in changes_in(rhs, *_CHOICES, within=_is_no_range):
        if not densities or change.formula.atoms(*densities) == rhs.atoms(*densities):
            changed.setdefault(change.formula, change.words)
    changed.pop(rhs, None)
    return [
        Mutant(original, replace(original, rhs=formula, trend=None, outside=None), words)
        for formula, words in changed.items()
    ]


def run_mutants(mutants: Sequence[Mutant], settings: Settings, jobs: int | None = None) -> list[Fate]:
    judgements = judge_all([mutant.step for mutant in mutants], replace(settings, explains=False), jobs)
    return [
        _survivor(mutant, judgement, settings) if judgement.holds else Fate(mutant, judgement)
        for mutant, judgement in zip(mutants, judgements, strict=True)
    ]


def _survivor(mutant: Mutant, judgement: Judgement, settings: Settings) -> Fate:
    """Compares the mutant with the original formula, on a longer search with another seed."""
    comparison = replace(mutant.original, lhs=mutant.step.rhs, proof=None)
    gauge = Gauge(Claim(replace(comparison, kind="identity")))
    search = 3 * settings.examples, settings.seed + 1
    found = survey(gauge, Domain(gauge.claim), equal, *search)
    if found.failure is None and found.held:
        return Fate(mutant, judgement, True, f"equal to the original at all {len(found.held)} points tried")
    gauge = Gauge(Claim(comparison))
    worst = survey(gauge, Domain(gauge.claim), any_error, *search).worst
    if worst is None or worst.bound is None:
        return Fate(mutant, judgement, False, "differs from the original, and was missed")
    explanation = (
        f"moves the value by up to {float(worst.error):.2g}, where the bound is {float(worst.bound):.2g}"
    )
    return Fate(mutant, judgement, False, explanation)


def _is_no_range(at: Place) -> bool:
    """Limits stay as they are: a sum whose limits do not fit its indices is no formula at all."""
    return not (at.index and isinstance(at.around, sp.Sum | sp.Integral))


def _is_count(at: Place) -> bool:
    return bool(at.part.is_Symbol and at.part.is_integer and at.part.is_positive)


def _is_last_argument(at: Place) -> bool:
    call = at.around
    return call.is_Function and not isinstance(call, sp.Piecewise) and at.index == len(call.args) - 1


_CHOICES = (
    changes.PI_DROPPED,
    where(_is_count, changes.ONE_LESS),
    in_arguments(
        where(lambda at: at.is_term, changes.SIGN_FLIPPED),
        where(lambda at: at.is_term and at.part.is_number, changes.TERM_DROPPED),
    ),
    where(lambda at: isinstance(at.part, sp.sin | sp.cos), changes.LOOKALIKE),
    changes.SINC_UNNORMALISED,
    in_arguments(where(_is_last_argument, changes.DOUBLED, changes.SIGN_FLIPPED)),
)
