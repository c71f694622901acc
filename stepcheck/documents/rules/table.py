"""The order of the rules of meaning. The first that applies decides; docs/documents.md lists them."""

from enum import Enum, auto
from typing import cast

from stepcheck.documents.case import Case
from stepcheck.documents.entries import Entry
from stepcheck.documents.premises.lines import is_loose
from stepcheck.documents.rules import (
    approximate,
    bounds,
    chain_rule,
    context,
    differences,
    equations,
    evidence,
    failing,
    following,
    functions,
    gradients,
    holding,
    inequalities,
    inexact,
    matrices,
    numbers,
    probability,
    replaced,
    restating,
    signals,
    spelling,
    standard,
    withheld,
    written,
)
from stepcheck.documents.rules.rule import Decision, Role, Rule
from stepcheck.errors import InputError
from stepcheck.judging.settings import Settings
from stepcheck.judging.verdicts import FAILING
from stepcheck.latex.scope import Convention
from stepcheck.latex.syntax.claimless import COMPUTED


class Stage(Enum):
    """Which relations a part of the table is for. A rule may count on those above it not having applied."""

    #: Every relation.
    WRITTEN = auto()
    #: One that holds in some meaning. The last rule takes all.
    HOLDS = auto()
    #: An equation that does not plainly hold by itself, or that defines a name.
    FOLLOWS = auto()
    #: One that is not shown to hold.
    UNSETTLED = auto()
    #: One that fails for some values: was it claimed for all? The last rule takes all.
    FAILS = auto()
    #: One that was taken for a claim, and is conditional or refuted.
    CLAIM_FAILS = auto()
    #: One that was taken for an exact claim, and is refuted.
    CLAIM_REFUTED = auto()
    #: One that has been taken for a definition, a premise or the like: is a counterexample being withheld?
    WITHHELD = auto()
    #: One that is still open, or could not be read.
    SPELT = auto()


TABLE: dict[Stage, tuple[Rule, ...]] = {
    Stage.WRITTEN: (
        written.skip_hint,
        probability.normal_result,
        gradients.written_gradient,
        written.no_claim,
        numbers.worked_number,
        numbers.wrong_number,
        written.definition,
        signals.transform_definition,
        written.sinc_definition,
        written.unjudged_sign,
        approximate.approximate_law,
        approximate.approximate_value,
        approximate.unrelated_regime,
        approximate.announced_approximation,
        approximate.remainder_term,
        approximate.asymptotic_equality,
        approximate.approximation,
    ),
    Stage.HOLDS: (
        holding.matrices,
        holding.assumed_itself,
        holding.unexplained_bar,
        holding.hidden_dependence,
        holding.misleading_notation,
        holding.other_reading,
        holding.special_values,
        holding.other_definition,
        holding.both_sides_vanish,
        holding.holds_as_read,
    ),
    Stage.FOLLOWS: (
        chain_rule.chain_rule,
        evidence.same_terms,
        numbers.rounded_coefficients,
        following.rests_on_a_fault,
        following.follows,
        signals.transformed_line,
        signals.partial_fractions,
        replaced.follows_by_replacing,
        matrices.parts_of_matrices,
        following.misordered_step,
        following.may_follow,
    ),
    Stage.UNSETTLED: (
        restating.new_meaning,
        probability.stated_density,
        probability.wrong_moment,
        restating.marked_definition,
        probability.open_moment,
        probability.distribution_property,
        evidence.rounded_value,
        evidence.perhaps_real,
        evidence.no_counterexample,
        evidence.conditional_identity,
    ),
    Stage.FAILS: (
        restating.worked_out_definition,
        restating.mistyped_restatement,
        restating.other_restatement,
        context.claim_hint,
        context.open_range,
        context.denied,
        context.after_arrow,
        context.condition_in_words,
        context.solved_next,
        context.unreadable_definition,
        context.unreliable_definition,
        functions.arbitrary_function,
        signals.signal_property,
        signals.worked_out_transform,
        functions.mistyped_general_rule,
        functions.function_property,
        context.chain_link,
        context.arithmetic,
        context.for_all,
        matrices.commuting_matrices,
        matrices.matrix_identity,
        inequalities.range_of_one_variable,
        inequalities.general_inequality,
        inequalities.bound_on_a_range,
        inequalities.other_inequality,
        standard.standard_identity,
        equations.cancelling_variables,
        equations.mistyped_simplification,
        equations.law,
        equations.one_unknown,
        equations.mistyped_plain_equation,
        equations.plain_equation,
        equations.two_waves,
        equations.rewriting,
        equations.mistyped_identity,
        equations.other_equation,
    ),
    Stage.CLAIM_FAILS: (
        inexact.unreliable_approximation,
        failing.doubtful_notation,
        bounds.bound_in_words,
        functions.particular_function,
        failing.normalized_si,
        inexact.approximate_property,
        inexact.approximate_condition,
        inexact.equation_in_a_limit,
        inexact.opposite_limit,
        inexact.order_of_magnitude,
        inexact.further_condition,
        inexact.ambiguous_approximation,
    ),
    Stage.CLAIM_REFUTED: (
        failing.too_many_readings,
        failing.open_reading,
        failing.open_definition,
        differences.constant_of_integration,
        failing.few_values,
        differences.rounding_error,
        differences.chain_recovers,
        matrices.tied_matrices,
        standard.constraint_in_text,
    ),
    Stage.WITHHELD: (
        following.wrong_step,
        following.mistyped_step,
        following.contradiction,
        replaced.mistyped_replacing,
        matrices.mistyped_matrices,
        matrices.mistyped_parts,
        matrices.misshapen_definition,
        withheld.mistyped_rewriting,
        withheld.wrong_link,
        withheld.wrong_result,
        withheld.wrong_value,
        numbers.wrong_coefficient,
    ),
    Stage.SPELT: (
        spelling.mistyped_link,
        spelling.mistyped_copy,
        spelling.stray_index,
        spelling.broken_pattern,
        spelling.stray_letter,
        spelling.lost_operator,
        spelling.near_copy,
    ),
}

RULES = tuple(rule for rules in TABLE.values() for rule in rules)
#: These take a ∝ or an ≈ for a new statement, which it may not be.
_LOOSE = (written.unjudged_sign, approximate.approximate_law, approximate.approximate_value)
#: These account for a failure, so that no slip is looked for.
_EXPLAINED = (
    differences.constant_of_integration,
    failing.few_values,
    differences.chain_recovers,
    differences.rounding_error,
    holding.other_reading,
    standard.constraint_in_text,
)
#: A line that agrees with others differs from them on purpose.
_OF_COPIES = (spelling.mistyped_link, spelling.mistyped_copy, spelling.near_copy)


def case_of(entry: Entry, settings: Settings, sinc: Convention | None) -> Case:
    return Case(entry, settings, sinc, is_sound, is_claimed, is_doubted, is_held)


def decide(case: Case) -> Decision:
    """The first rule that applies, unless a later stage casts doubt on a failure or brings one to light."""
    decision = _first(case, Stage.WRITTEN) or (_first(case, Stage.HOLDS) if case.held else None)
    if decision is None or decision.rule.role in (Role.DEFINITION, Role.IN_DOUBT):
        decision = _first(case, Stage.FOLLOWS) or decision
    elif decision.rule in _LOOSE and is_loose(case.entry):
        decision = _first(case, Stage.FOLLOWS) or following.mistyped_step.decide(case) or decision
    decision = _doubted(case, decision or cast(Decision, _first(case, Stage.UNSETTLED, Stage.FAILS)))
    is_open = decision.rule.role in (Role.DEFINITION, Role.PREMISE, Role.UNCLEAR, Role.IN_DOUBT)
    is_open |= decision.rule is evidence.no_counterexample
    is_explained = decision.rule in _EXPLAINED
    return (is_open and not is_explained and _first(case, Stage.WITHHELD)) or decision


def by_spelling(case: Case, decided_by: str | None) -> Decision | None:
    """For a relation that neither holds nor has a finding."""
    is_excused = any(decided_by == rule.name for rule in _EXPLAINED)
    found = None if is_excused else misspelt(case)
    return None if found and found.rule in _OF_COPIES and case.argument.ground else found


def misspelt(case: Case) -> Decision | None:
    """It needs no algebra but the sketches', so it also serves for a relation that ran out of time."""
    entry = case.entry
    is_excused = entry.cues.denial or entry.hints.skip or entry.relation.no_claim == COMPUTED
    return None if is_excused else _first(case, Stage.SPELT)


def _doubted(case: Case, decision: Decision) -> Decision:
    if decision.rule.role is Role.CLAIM and case.is_approximate and case.as_claim.judgement.holds:
        return holding.matrices.decide(case) or decision
    if decision.rule.role is not Role.CLAIM or (verdict := case.as_claim.judgement.verdict) not in FAILING:
        return decision
    if verdict == "refuted" and not case.is_approximate:
        return _first(case, Stage.CLAIM_FAILS, Stage.CLAIM_REFUTED) or decision
    return _first(case, Stage.CLAIM_FAILS) or decision


def is_held(case: Case) -> bool:
    """Does it hold, with no doubt of its meaning?"""
    return bool(case.held) and cast(Decision, _first(case, Stage.HOLDS)).rule is holding.holds_as_read


def is_claimed(case: Case) -> bool:
    """Of a relation that fails for some values. The search is not run, unless it has statistics."""
    if probability.distribution_property.decide(case):
        return bool(probability.wrong_moment.decide(case)) and case.judged.verdict == "refuted"
    return cast(Decision, _first(case, Stage.FAILS)).rule.role is Role.CLAIM


def is_doubted(case: Case) -> bool:
    """Of a relation that the search refutes: would that be put in doubt, if it were a claim?"""
    rules = (*TABLE[Stage.CLAIM_FAILS], *TABLE[Stage.CLAIM_REFUTED])
    return any(rule.decide(case) for rule in rules)


def is_sound(case: Case) -> bool:
    """Does it hold, or is it a law that the document lays down?"""
    try:
        case = case.as_meant()
        role = (decision := decide(case)).rule.role
    except InputError:
        return False
    if role is Role.STEP:
        return bool(decision.finding and decision.finding.judgement.holds)
    return role in (Role.GIVEN, Role.PREMISE) or (role is Role.CLAIM and case.as_claim.judgement.holds)


def _first(case: Case, *stages: Stage) -> Decision | None:
    return next(filter(None, (rule.decide(case) for stage in stages for rule in TABLE[stage])), None)
