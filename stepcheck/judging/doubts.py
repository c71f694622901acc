"""Tests the points at which a prover thinks that a claim fails. They count only as any other point does."""

import sympy as sp

from stepcheck.arithmetic.balls import Meter
from stepcheck.claims.printing import plain
from stepcheck.errors import EvaluationError
from stepcheck.judging.search.criteria import Criterion
from stepcheck.judging.search.domain import Domain
from stepcheck.judging.search.examine import examine
from stepcheck.judging.search.measure import Gauge, Reading, Undefined
from stepcheck.judging.search.survey import LEAD_WORK
from stepcheck.judging.search.ties import exact_tie
from stepcheck.proofs.inequalities.goal import Outcome

_LONGEST_NUMBER = 20


def tested(
    outcome: Outcome, gauge: Gauge, domain: Domain, criterion: Criterion
) -> tuple[Reading | None, str | None]:
    """A reading that fails; or else, if the prover is sure, why the claim cannot be said to hold."""
    is_false = outcome.is_false
    for lead in outcome.leads:
        try:
            if all(n.is_finite for n in lead.values()) and domain.contains(point := domain.completed(lead)):
                if gauge.claim.step.strict and (tie := exact_tie(gauge, point)):
                    return tie, None
                reading, finding = examine(gauge, criterion, point, Meter(LEAD_WORK))
                if not finding.holds:
                    return reading, None
        except EvaluationError as cause:
            # Nothing is claimed where a side as written has no value.
            is_false &= not (isinstance(cause, Undefined) and lead is outcome.leads[0])
    if not is_false:
        return None, None
    place = ", ".join(_coordinate(x, number) for x, number in outcome.leads[0].items())
    return None, f"a prover finds that it fails{place and ' '}{place}, but no enclosure could confirm a point"


def _coordinate(x: sp.Symbol, number: sp.Expr) -> str:
    if number.is_infinite:
        return f"as {x} → {'∞' if number > 0 else '−∞'}"
    is_short = len(str(number)) < _LONGEST_NUMBER
    return f"at {x} = {plain(number)}" if is_short else f"near {x} = {number.evalf(10)}"
