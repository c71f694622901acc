"""Turns what a survey found into parts of a judgement."""

from dataclasses import replace

from stepcheck.claims.claim import Claim
from stepcheck.judging.search.coverage import only_whole, unreached
from stepcheck.judging.search.criteria import Criterion
from stepcheck.judging.search.domain import Domain
from stepcheck.judging.search.measure import Gauge
from stepcheck.judging.search.shrink import shrink
from stepcheck.judging.search.survey import ENOUGH_POINTS, Survey
from stepcheck.judging.verdicts import Judgement
from stepcheck.judging.witnesses import confirmed, witness_of

#: Of the points that were swept or drawn, and not too costly, one in so many must hold.
_SMALL_PART = 5


def refutation(gauge: Gauge, domain: Domain, criterion: Criterion, found: Survey, words: str) -> Judgement:
    """`refuted`, if the survey's failure can be confirmed; otherwise `undecided`, with the suspect point."""
    assert found.failure is not None
    kind, failure = gauge.claim.step.kind, found.failure
    if not failure.is_rough and (witness := confirmed(gauge, shrink(gauge, domain, criterion, failure))):
        return with_counts(Judgement(kind, "refuted", words, witness), found)
    reason = f"{words} in a double-precision estimate, which no enclosure could confirm"
    return with_counts(Judgement(kind, "undecided", reason, worst=witness_of(gauge, failure)), found)


def is_enough(found: Survey, claim: Claim, fewest: int) -> bool:
    """Enough points held, or all that a small discrete domain has to offer, and they represent the domain."""
    if found.divergent or found.doubt or _gap(found) or _thinness(found):
        return False
    if claim.step.strict and found.unsettled:
        return False
    is_exhausted = found.may_be_small and set(found.skipped) <= {"outside the domain"}
    return len(found.held) >= fewest or is_exhausted


def is_vacuous(found: Survey, claim: Claim) -> bool:
    """Both sides vanished wherever it held, though neither is written as 0."""
    return 0 not in (claim.lhs, claim.rhs) and all(
        r.lhs.contains(0) and r.rhs.contains(0) for r in found.held
    )


def _gap(found: Survey) -> str | None:
    return unreached(found.unsettled, (reading.point for reading in found.held)) if found.unsettled else None


def _thinness(found: Survey) -> str | None:
    """Where alone it could be evaluated, if that is too little of the domain."""
    if name := only_whole(found.missed, [reading.point for reading in found.held]):
        return f"at whole or half values of {name}"
    count = len(found.held) - found.probed
    is_small = found.held and count * _SMALL_PART < count + len(found.missed)
    return "on a small part of its domain" if is_small else None


def too_few_points(found: Survey) -> str:
    count = len(found.held)
    if found.divergent:
        return f"{found.divergent[0][1]} on part of the domain; assume what makes it converge"
    if found.doubt:
        return f"it holds at {count} points, but {found.doubt}"
    if where := _thinness(found):
        cause = next(cause for cause, _ in found.skipped.most_common() if cause != "outside the domain")
        return f"it could be evaluated only {where} ({cause}); narrower assumptions would help"
    if count >= ENOUGH_POINTS and found.unsettled:
        where = f"where {gap}" if (gap := _gap(found)) else "where the sides may be equal"
        return (
            f"it holds at {count} points, but could not be settled {where}; narrower assumptions would help"
        )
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
