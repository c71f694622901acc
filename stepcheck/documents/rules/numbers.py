"""Rules for a number that is worked out from the values given before it, or as a coefficient."""

import math
import re
from dataclasses import replace

import sympy as sp

from stepcheck.claims.printing import plain
from stepcheck.documents.approximations import within_rounding
from stepcheck.documents.case import Case
from stepcheck.documents.coefficients import Coefficient, coefficients_of
from stepcheck.documents.entries import Entry
from stepcheck.documents.exact import judge_meaning
from stepcheck.documents.meanings import Finding, Meaning
from stepcheck.documents.mentions import is_number, letters_in
from stepcheck.documents.premises.lines import is_value
from stepcheck.documents.rounding import may_be_rounded
from stepcheck.documents.rules.rule import Match, Role, rule
from stepcheck.documents.steps import kind_of, name_of, unknowns_in
from stepcheck.documents.units import UNSTATED, units_in
from stepcheck.documents.values import with_values
from stepcheck.judging.verdicts import Judgement

_GIVING = re.compile("if|when|example|assum|suppos|set|let|case|now", re.IGNORECASE)
#: As in "For $N = 64$ and $f = 2$ MHz," with no verb that may make it a measurement or a choice.
_ONLY_VALUES = re.compile(r".*_(?:\W*\w{1,3})?\W*")
#: Besides a power of ten: minutes, hours, bytes, turns, degrees and nats.
_CONVERSIONS = (1, 60, 3600, 8, math.tau, 180 / math.pi, math.log(2))


@rule(
    Role.STEP,
    "it is the number that the values given before it lead to",
    bounded=[r"Let $N = 1024$ and $f = 48$ kHz. \[ T = N/f \] \[ f/N \approx 46.9\,\mathrm{Hz} \]"],
)
def worked_number(case: Case) -> Match:
    entry = case.entry
    for meaning in with_values(entry, case.sinc) if _is_worked_number(entry) else ():
        is_exact, units = meaning.probe.holds, sp.S.One if entry.is_approximate else sp.S.Half
        found = _exactly(meaning, case) if is_exact else within_rounding(entry, meaning, case.settings, units)
        if found and found.holds:
            return Finding(meaning, replace(found, follows_from=tuple(map(name_of, meaning.used))))
    return None


@rule(
    Role.SUSPECT,
    "it is arithmetic, with units or with the values given before it, and is wrong",
    undecided=[r"\[ f = 8000/256 = 32.25\,\mathrm{Hz} \]"],
)
def wrong_number(case: Case) -> Match:
    """Where it is evidently a result, and by more than rounding or an unsaid unit could explain."""
    entry, relation = case.entry, case.entry.relation
    if relation.sign not in "=≈" or entry.cues.denial or not is_number(relation.right.tree):
        return False
    if is_number(relation.left.tree):
        tried = [case.main] if len(re.findall(r"[\d.]+", relation.left.source)) > 1 else []
    else:
        is_result = _is_worked_number(entry) and (entry.previous or _is_called_a_result(entry))
        tried = list(with_values(entry, case.sinc)) if is_result else []
    if not tried or _is_plain_arithmetic(case) or not all(_is_wrong(meaning, case) for meaning in tried):
        return False
    return (found := _exactly(tried[0], case)).verdict == "refuted" and Finding(tried[0], found)


def _is_called_a_result(entry: Entry) -> bool:
    """Of a name that has a formula: by words such as "hence", or by values in the same sentence."""
    lead = entry.around.lead
    is_given = any(line.is_inline and is_value(line) for line in entry.around.beside)
    is_plain = not lead.hedge or (is_given and _GIVING.match(lead.hedge))
    is_worded = lead.step or lead.consequence or (is_given and _ONLY_VALUES.fullmatch(lead.words))
    return bool(entry.defines and is_plain and is_worded) and not entry.cues.asks_to_solve


def _is_plain_arithmetic(case: Case) -> bool:
    """Then later rules can refute it."""
    is_unstated = any(doubt.subject == UNSTATED for doubt in case.main.doubts)
    sides = sp.Tuple(*case.sides)
    return not (case.is_approximate or is_unstated or sides.free_symbols or unknowns_in(sides))


def _is_wrong(meaning: Meaning, case: Case) -> bool:
    left, right, doubts = meaning.step.lhs, meaning.step.rhs, [d for d in meaning.doubts if d.options]
    if not (left - right).is_number or any(doubt.subject != UNSTATED for doubt in doubts):
        return False
    if not all(used.is_current_at(case.entry) for used in meaning.used) or not meaning.probe.fails:
        return False
    if case.is_approximate and not _is_far_off(meaning, case.entry):
        return False
    if case.entry.defines and right.is_Integer and right > 1 > abs(left - right):  # A count is rounded.
        return False
    has_units = not doubts and all(units_in(used.bodies[0].tree) for used in meaning.used if used.is_value)
    return (has_units or not _may_be_converted(meaning)) and not may_be_rounded(case.entry, meaning)


def _exactly(meaning: Meaning, case: Case) -> Judgement:
    return judge_meaning(replace(meaning, step=replace(meaning.step, kind="identity")), case.settings)


def _is_worked_number(entry: Entry) -> bool:
    """`x = 3` gives a value, and `x + y = 1` is as a rule an equation."""
    relation = entry.relation
    if relation.sign not in "=≈" or not is_number(relation.right.tree) or not letters_in(relation.left.tree):
        return False
    if entry.defines:
        old = entry.definitions.get(entry.defines.head.key)
        return old is not None and bool(old.bodies) and not old.is_value
    return entry.previous is not None or len(relation.right.source) > 1


def _is_far_off(meaning: Meaning, entry: Entry) -> bool:
    """Of two numbers with ≈ between them. One of three digits is no rough guess."""
    left, right = abs(meaning.step.lhs.evalf()), abs(meaning.step.rhs.evalf())
    is_precise = re.search(r"[1-9]\.?\d\.?[1-9]", entry.relation.right.source)
    return bool(0 < min(left, right) * (1.1 if is_precise else 3) < max(left, right))


def _may_be_converted(meaning: Meaning) -> bool:
    """Could a change of unit make up for the difference of its two numbers?"""
    left, right = meaning.step.lhs, meaning.step.rhs
    ratio = abs(left / right).evalf()
    is_a_count = left.is_Integer and right.is_Integer and right % 10 != 0  # So it was not rounded either.
    if not ratio.is_positive or (is_a_count and abs(ratio - 1) < 0.01):
        return False
    decades = (math.log10(ratio * factor**power) for factor in _CONVERSIONS for power in (1, -1))
    return any(abs(count - round(count)) < 0.003 and abs(round(count)) != 1 for count in decades)


@rule(
    Role.STEP,
    "its coefficients are right to the digits that are written",
    bounded=[r"\[ \frac{1}{(z+1)(z-2)} = \frac{0.333}{z-2} - \frac{0.333}{z+1} \]"],
)
def rounded_coefficients(case: Case) -> Match:
    found = _coefficients(case)
    if not found or not 0 < max(coefficient.error for coefficient in found) <= sp.S.Half:
        return False
    values = ", ".join(f"{plain(c.exact)} for {c.written}" for c in found if c.error)
    reason = f"it holds to the digits that are written: it is an identity with {values}"
    return Finding(case.main, Judgement("approximation", "bounded", reason))


@rule(
    Role.SUSPECT,
    "one of its coefficients is wrong",
    undecided=[
        r"\[ H(z) = \frac{1}{(z+1)(z-2)} \] Expanded, "
        r"\[ H(z) = \frac{0.333}{z-2} - \frac{0.353}{z+1} \]"
    ],
)
def wrong_coefficient(case: Case) -> Match:
    """A rounded one that is right shows that the same function is meant. Errors of a few units add up."""
    found = _coefficients(case)
    wrong = [c for c in found if c.error > 5 and abs(c.exact / sp.Rational(c.written) - 1) > 0.01]
    if len(wrong) != 1 or not any(0 < c.error <= 1 for c in found) or case.entry.cues.denial:
        return False
    written, exact, _ = wrong[0]
    reason = f"its other coefficients agree, but it would have {exact.n(4)} in place of {written}"
    return Finding(case.main, Judgement("identity", "undecided", reason))


def _coefficients(case: Case) -> list[Coefficient]:
    is_equation = case.entry.relation.sign == "=" and kind_of(case.entry) == "identity"
    return coefficients_of(case.entry, case.main) if is_equation and not case.held else []
