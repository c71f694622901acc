"""The verdict on a step with expectations or densities: a proof for every distribution, or one that fails."""

import re
from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.lowering import Lowered
from stepcheck.claims.matrices.nodes import has_matrices
from stepcheck.claims.printing import plain
from stepcheck.claims.probability.customs import with_customs
from stepcheck.claims.probability.measures import Measure
from stepcheck.claims.probability.model import Model, inside
from stepcheck.claims.probability.nodes import (
    Density,
    Mean,
    Moment,
    Total,
    has_statistics,
    names_in,
)
from stepcheck.claims.step import Step
from stepcheck.judging.probability.inequalities import by_a_theorem
from stepcheck.judging.probability.mends import Judge, Mend, are_equal, has_stray_slot, is_trivial, mend_of
from stepcheck.judging.probability.models import is_idle, other_models
from stepcheck.judging.probability.tables import case_of
from stepcheck.judging.settings import Settings
from stepcheck.judging.verdicts import Judgement


def judge_statistics(step: Step, settings: Settings, judge: Judge) -> Judgement:
    """`judge` is that of ordinary steps."""
    if step.kind == "approximation" or step.strict:
        return Judgement(step.kind, "undecided", "such a relation between statistics is not judged")
    plainly, quiet = Lowered(step, Model((step.model or Model()).random)), replace(settings, explains=False)
    own = plainly if is_trivial(plainly) else Lowered(step)
    if is_trivial(own):
        found = Judgement(step.kind, "proved", "the two sides are the same", proof=("expand",))
    elif not (found := judge(own.general, quiet)).holds:
        sides, assumed = with_customs(sp.Tuple(step.lhs, step.rhs))
        if assumed and not own.model.is_claimed:
            found = judge_statistics(replace(step, lhs=sides[0], rhs=sides[1]), settings, judge)
            return replace(found, assumes=(*assumed, *found.assumes))
        if step.kind == "inequality" and (bounded := by_a_theorem(own, settings, judge)):
            return _told(bounded, own)
        return _unproved(own, found, quiet, judge) if settings.explains else _open(step)
    rule = (
        "linearity of expectation" if sp.Tuple(step.lhs, step.rhs).has(Moment) else "the rules of probability"
    )
    proof = (rule, *found.proof) if found.proof else ()
    return _told(replace(found, reason=f"by {rule}, {found.reason}", proof=proof), own)


def _told(found: Judgement, own: Lowered) -> Judgement:
    sides = sp.Tuple(own.step.lhs, own.step.rhs)
    constants = sorted(inside(sides) - own.random - {call.name for call in sides.atoms(AppliedUndef)})
    said = [f"{', '.join(constants)} {'are' if constants[1:] else 'is'} not random"] * bool(constants)
    said += ["each moment exists"] * (bool(sides.has(Moment)) and found.holds)
    said += ["each density is positive"] * bool(sides.has(Density))
    said += ["each entropy is finite"] * bool(sides.has(Measure))
    said += ["a derivative may be taken under the integral"] * (sides.has(Total) and sides.has(sp.Derivative))
    kept = [text for text in found.assumes if not re.match(r"\S+[\[(]|∫|Im |.* in outcome", text)]
    lines = tuple(dict.fromkeys(filter(None, own.used.values())))
    return replace(found, assumes=(*kept, *own.used, *said), follows_from=lines)


def _open(step: Step, words: str = "it does not hold for every distribution by the rules known") -> Judgement:
    return Judgement(step.kind, "undecided", words)


def _unproved(own: Lowered, general: Judgement, settings: Settings, judge: Judge) -> Judgement:
    step, model = own.step, own.model
    if step.kind != "identity" and not model.is_claimed:
        return _open(step)
    for words, other, is_offered in other_models(own) if step.kind == "identity" else ():
        if are_equal(*other.sides) and not is_idle(other) and not has_stray_slot(own):
            # E[Y|X] = E[Y] is as a rule an assumption of its own.
            is_offered &= not any(moment.given for moment in own.sides.atoms(Mean))
            if is_offered and not model.unread and judge(other.general, settings).holds:
                return _told(
                    Judgement(step.kind, "conditional", f"it holds if {words}", condition=words), own
                )
            return replace(_open(step, f"it holds if {words}"), condition=words)
    if _reduces_a_higher_moment(own) and not model.is_claimed:
        return _open(step)
    mend, is_sure, _ = mend_of(own, settings, judge) if step.kind == "identity" else Mend()
    is_closed = not has_statistics(own.sides) and names_in(own.sides[0]) == names_in(own.sides[1])
    is_closed &= any(" is " in words for words in own.used) and not any(own.used.values())
    is_closed &= bool(own.sides.free_symbols) or not model.unread
    is_closed = (is_closed and not model.is_presumed) or model.is_claimed
    if not (mend or is_closed):
        left, right = map(names_in, own.sides)
        is_worked_out = not has_statistics(own.sides) and bool(right) and right <= left and bool(own.used)
        if is_worked_out and not model.is_presumed and general.counterexample and step.kind == "identity":
            reason = f"its left side works out as {plain(sp.factor_terms(own.sides[0]))}"
            return _told(replace(_open(step), suspect=reason, worst=general.counterexample), own)
        return _open(step)
    case = case_of(own)
    if case is None and has_matrices(own.sides):  # Moments of matrices are tied in too many ways.
        return _open(step)
    found = judge(case[0], settings) if case else general
    if case is None or found.counterexample is None:
        return replace(_open(step), suspect=mend, mend=mend) if found.counterexample else _open(step)
    witness = replace(found.counterexample, at=found.counterexample.at | case[1])
    reason = "; ".join(filter(None, (found.reason.partition(";")[0], mend)))
    found = _told(
        replace(found, reason=reason, mend=mend, counterexample=witness, more_counterexamples=()), own
    )
    is_doubted = model.unread or model.is_presumed or found.follows_from
    if is_closed or ((is_sure or model.is_by_a_rule) and not is_doubted):
        return found
    return replace(_open(step), suspect=reason, mend=mend, worst=witness, assumes=found.assumes)


def _reduces_a_higher_moment(own: Lowered) -> bool:
    """No rule gives a third or higher moment by lower ones. A distribution does, as in Isserlis' theorem."""

    def order(moment: Moment) -> int:
        factors = (f.as_base_exp() for operand in moment.operands for f in sp.Mul.make_args(operand))
        return sum(int(power) if power.is_Integer else 1 for _, power in factors)

    low, high = sorted(max(map(order, side.atoms(Moment)), default=0) for side in own.sides)
    return high > max(low, 2)
