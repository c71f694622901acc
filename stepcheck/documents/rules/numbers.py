"""Rules for a number that is worked out from the values given before it."""

import re
from dataclasses import replace

import sympy as sp

from stepcheck.documents.approximations import within_rounding
from stepcheck.documents.case import Case
from stepcheck.documents.exact import judge_meaning
from stepcheck.documents.meanings import Finding, Meaning
from stepcheck.documents.mentions import is_number
from stepcheck.documents.rounding import may_be_rounded
from stepcheck.documents.rules.rule import Match, Role, rule
from stepcheck.documents.steps import name_of
from stepcheck.documents.units import UNSTATED, units_in
from stepcheck.documents.worked import is_far_off, is_worked_number, may_be_converted, with_values
from stepcheck.judging.verdicts import Judgement


@rule(
    Role.STEP,
    "it is the number that the values given before it lead to",
    bounded=[r"Let $N = 1024$ and $f = 48$ kHz. \[ T = N/f \] \[ f/N \approx 46.9\,\mathrm{Hz} \]"],
)
def worked_number(case: Case) -> Match:
    entry = case.entry
    for meaning in with_values(entry, case.sinc) if is_worked_number(entry) else ():
        if meaning.probe.holds:
            found: Judgement | None = _exactly(meaning, case)
        else:
            found = within_rounding(entry, meaning, case.settings, sp.S(2 if entry.is_approximate else 1) / 2)
        if found and found.holds:
            return Finding(meaning, replace(found, follows_from=tuple(map(name_of, meaning.used))))
    return None


@rule(
    Role.SUSPECT,
    "it is arithmetic, with units or with the values given before it, and is wrong",
    undecided=[r"\[ f = 8000/256 = 32.25\,\mathrm{Hz} \]"],
)
def wrong_number(case: Case) -> Match:
    """In a chain, and by more than rounding or a unit that is left unsaid could explain."""
    entry, relation = case.entry, case.entry.relation
    if relation.sign not in "=≈" or entry.cues.denial or not is_number(relation.right.tree):
        return False
    if is_number(relation.left.tree):
        tried = [case.main] if len(re.findall(r"[\d.]+", relation.left.source)) > 1 else []
    else:
        tried = list(with_values(entry, case.sinc)) if entry.previous and is_worked_number(entry) else []
    if not tried or _is_plain_arithmetic(case) or not all(_is_wrong(meaning, case) for meaning in tried):
        return False
    return (found := _exactly(tried[0], case)).verdict == "refuted" and Finding(tried[0], found)


def _is_plain_arithmetic(case: Case) -> bool:
    """Then later rules can refute it."""
    is_unstated = any(doubt.subject == UNSTATED for doubt in case.main.doubts)
    return not (case.is_approximate or is_unstated or sp.Tuple(*case.sides).free_symbols)


def _is_wrong(meaning: Meaning, case: Case) -> bool:
    left, right, doubts = meaning.step.lhs, meaning.step.rhs, [d for d in meaning.doubts if d.options]
    if not (left - right).is_number or any(doubt.subject != UNSTATED for doubt in doubts):
        return False
    if not all(used.is_current_at(case.entry) for used in meaning.used) or not meaning.probe.fails:
        return False
    if case.is_approximate and not is_far_off(meaning, case.entry):
        return False
    has_units = not doubts and all(units_in(used.bodies[0].tree) for used in meaning.used if used.is_value)
    return (has_units or not may_be_converted(meaning)) and not may_be_rounded(case.entry, meaning)


def _exactly(meaning: Meaning, case: Case) -> Judgement:
    return judge_meaning(replace(meaning, step=replace(meaning.step, kind="identity")), case.settings)
