"""The order of the rules of meaning. The first that applies decides; docs/documents.md lists them."""

from enum import Enum, auto
from typing import cast

from stepcheck.documents.case import Case
from stepcheck.documents.rules import (
    approximate,
    context,
    differences,
    equations,
    evidence,
    failing,
    functions,
    holding,
    inequalities,
    inexact,
    restating,
    written,
)
from stepcheck.documents.rules.rule import Decision, Role, Rule
from stepcheck.errors import InputError
from stepcheck.judging.verdicts import FAILING


class Stage(Enum):
    """Which relations a part of the table is for. A rule may count on those above it not having applied."""

    #: Every relation.
    WRITTEN = auto()
    #: One that holds in some meaning. The last rule takes all.
    HOLDS = auto()
    #: One that is not shown to hold.
    UNSETTLED = auto()
    #: One that fails for some values: was it claimed for all? The last rule takes all.
    FAILS = auto()
    #: One that was taken for a claim, and is conditional or refuted.
    CLAIM_FAILS = auto()
    #: One that was taken for an exact claim, and is refuted.
    CLAIM_REFUTED = auto()


TABLE: dict[Stage, tuple[Rule, ...]] = {
    Stage.WRITTEN: (
        written.skip_hint,
        written.definition,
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
        holding.unexplained_bar,
        holding.hidden_dependence,
        holding.misleading_notation,
        holding.other_reading,
        holding.special_values,
        holding.other_definition,
        holding.both_sides_vanish,
        holding.holds_as_read,
    ),
    Stage.UNSETTLED: (
        restating.new_meaning,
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
        functions.mistyped_general_rule,
        functions.function_property,
        context.chain_link,
        context.arithmetic,
        context.for_all,
        inequalities.range_of_one_variable,
        inequalities.general_inequality,
        inequalities.bound_on_a_range,
        inequalities.other_inequality,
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
        differences.rounding_error,
        differences.chain_recovers,
        differences.earlier_equation,
    ),
}

RULES = tuple(rule for rules in TABLE.values() for rule in rules)


def decide(case: Case) -> Decision:
    """The first rule that applies; but where that makes a claim fail, the first that puts this in doubt."""
    decision = _first(case, Stage.WRITTEN) or cast(
        Decision, _first(case, Stage.HOLDS) if case.held else _first(case, Stage.UNSETTLED, Stage.FAILS)
    )
    if decision.rule.role is Role.CLAIM and case.is_approximate and case.as_claim.judgement.holds:
        return holding.matrices.decide(case) or decision
    if decision.rule.role is not Role.CLAIM or (verdict := case.as_claim.judgement.verdict) not in FAILING:
        return decision
    if verdict == "refuted" and not case.is_approximate:
        return _first(case, Stage.CLAIM_FAILS, Stage.CLAIM_REFUTED) or decision
    return _first(case, Stage.CLAIM_FAILS) or decision


def is_claimed(case: Case) -> bool:
    """Of a relation that fails for some values. The search is not run."""
    return cast(Decision, _first(case, Stage.FAILS)).rule.role is Role.CLAIM


def is_sound(case: Case) -> bool:
    """Does it hold, or is it a law that the document lays down?"""
    try:
        case = case.as_meant()
        role = decide(case).rule.role
    except InputError:
        return False
    return role in (Role.GIVEN, Role.PREMISE) or (role is Role.CLAIM and case.as_claim.judgement.holds)


def _first(case: Case, *stages: Stage) -> Decision | None:
    return next(filter(None, (rule.decide(case) for stage in stages for rule in TABLE[stage])), None)
