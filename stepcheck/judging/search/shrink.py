"""Makes a counterexample simple, while it stays plain to see."""

from contextlib import suppress

from stepcheck.arithmetic.balls import Meter
from stepcheck.errors import EvaluationError
from stepcheck.judging.search.criteria import Criterion
from stepcheck.judging.search.domain import Domain
from stepcheck.judging.search.examine import examine
from stepcheck.judging.search.measure import Gauge, Reading
from stepcheck.judging.search.survey import LEAD_WORK

_PLAIN_TO_SEE = 0.05
_PASSES = 2


def shrink(gauge: Gauge, domain: Domain, criterion: Criterion, failure: Reading) -> Reading:
    """Works on any failing point, also one from a lead, which Hypothesis's shrinker could not start from."""
    finding, meter = criterion(failure), Meter(2 * LEAD_WORK)
    assert finding is not None
    least_score = min(finding.score / 2, _PLAIN_TO_SEE)
    if not failure.is_rigorous:
        meter = Meter(LEAD_WORK / 4)
    claim = domain.claim
    for unknown in [*claim.unknowns, *claim.variables] * (_PASSES if failure.is_rigorous else 1):
        simpler = [
            failure.point.with_value(unknown, value) for value in unknown.simpler(failure.point[unknown])
        ]
        for point in filter(domain.contains, simpler):
            with suppress(EvaluationError):
                reading, finding = examine(gauge, criterion, point, meter)
                if not finding.holds and finding.score >= least_score:
                    failure = reading
                    break
    return failure
