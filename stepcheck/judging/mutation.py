"""Shows that the verifier can fail: spoils each formula in small ways, and judges the result."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import sympy as sp

from stepcheck.claims.claim import Claim
from stepcheck.claims.step import Step
from stepcheck.claims.text import plain
from stepcheck.functions.special import Sinc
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
    spoiled = {-rhs: "the sign of the whole", 2 * rhs: "twice the whole"}
    # A density is a measure, not a function with values, so its argument cannot be changed.
    densities = [u.function for u in step.scope.unknowns.values() if u.kind == "density"]
    for formula, change in _variants(rhs):
        if not densities or formula.atoms(*densities) == rhs.atoms(*densities):
            spoiled.setdefault(formula, change)
    spoiled.pop(rhs, None)
    return [
        Mutant(original, replace(original, rhs=formula, trend=None, outside=None), c)
        for formula, c in spoiled.items()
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


def _variants(expr: sp.Basic) -> Iterator[tuple[sp.Basic, str]]:
    yield from _changes_of(expr)
    # Limits stay as they are: a sum whose limits do not fit its indices is no formula at all.
    arguments = expr.args[:1] if isinstance(expr, sp.Sum | sp.Integral) else expr.args
    for position, argument in enumerate(arguments):
        for changed, change in _variants(argument):
            yield expr.func(*expr.args[:position], changed, *expr.args[position + 1 :]), change


def _changes_of(node: sp.Basic) -> Iterator[tuple[sp.Basic, str]]:
    if node is sp.pi:
        yield sp.S.One, "π dropped"
    elif node.is_Symbol and node.is_integer and node.is_positive:
        yield node - 1, f"{node} − 1 for {node}"
    elif node.is_Add:
        for term in node.args:
            yield node - 2 * term, f"the sign of {plain(term)}"
            if term.is_number:
                yield node - term, f"{plain(node - term)} for {plain(node)}"
    elif isinstance(node, sp.sin | sp.cos):
        other = sp.cos if isinstance(node, sp.sin) else sp.sin
        yield other(node.args[0]), f"{other.__name__} for {node.func.__name__}"
    if isinstance(node, Sinc):
        yield Sinc(node.args[0] / sp.pi), "π dropped from a sinc"
    if node.is_Function and not isinstance(node, sp.Piecewise):
        *others, last = node.args
        yield node.func(*others, 2 * last), f"twice the argument of {node.func.__name__}"
        yield node.func(*others, -last), f"the sign of the argument of {node.func.__name__}"
