"""Turns what a survey found into parts of a judgement."""

from dataclasses import replace

from derivations.claim import Claim
from stepcheck.search.criteria import Criterion
from stepcheck.search.domain import Domain
from stepcheck.search.measure import Gauge
from stepcheck.search.shrink import shrink
from stepcheck.search.survey import Survey
from stepcheck.verdicts import Judgement
from stepcheck.witnesses import confirmed, witness_of


def refutation(gauge: Gauge, domain: Domain, criterion: Criterion, found: Survey, words: str) -> Judgement:
    """`refuted`, if the survey's failure can be confirmed; otherwise `undecided`, with the suspect point."""
    assert found.failure is not None
    kind, failure = gauge.claim.step.kind, found.failure
    if failure.is_rigorous and (witness := confirmed(gauge, shrink(gauge, domain, criterion, failure))):
        return with_counts(Judgement(kind, "refuted", words, witness), found)
    reason = f"{words} in a double-precision estimate, which no enclosure could confirm"
    return with_counts(Judgement(kind, "undecided", reason, worst=witness_of(gauge, failure)), found)


def is_enough(found: Survey, claim: Claim, fewest: int) -> bool:
    """Enough points held, or all that a small discrete domain has to offer."""
    is_discrete = all(variable.symbol.is_integer for variable in claim.variables) and not claim.unknowns
    is_exhausted = is_discrete and found.held and set(found.skipped) <= {"outside the domain"}
    return len(found.held) >= fewest or bool(is_exhausted)


def too_few_points(found: Survey) -> str:
    count = len(found.held)
    opening = (
        f"it could be evaluated at only {count} point{'s' * (count != 1)}"
        if count
        else "it could be evaluated nowhere"
    )
    if not found.skipped:
        return f"{opening}; raise --examples"
    return f"{opening} ({found.skipped.most_common(1)[0][0]}); leads or narrower assumptions would help"


def with_counts(judgement: Judgement, found: Survey) -> Judgement:
    return replace(judgement, points=len(found.held), skipped=dict(sorted(found.skipped.items())))
