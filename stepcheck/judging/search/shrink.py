"""Makes a counterexample simple, while it stays plain to see."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from stepcheck.arithmetic.balls import Meter
from stepcheck.claims.unknowns import Unknown
from stepcheck.errors import EvaluationError
from stepcheck.judging.search.criteria import Criterion
from stepcheck.judging.search.domain import Domain, Point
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
    for unknown in [None, *claim.unknowns, *claim.variables] * (_PASSES if failure.is_rigorous else 1):
        for point in filter(domain.contains, _simpler(failure.point, unknown)):
            with suppress(EvaluationError):
                reading, finding = examine(gauge, criterion, point, meter)
                if not finding.holds and finding.score >= least_score:
                    failure = reading
                    break
    return failure


def _simpler(point: Point, unknown: Unknown | None) -> Iterator[Point]:
    """In one unknown; with None, in all the integers together, whose ratio may be what matters."""
    if unknown is not None:
        yield from (point.with_value(unknown, value) for value in unknown.simpler(point[unknown]))
        return
    wholes = {symbol: number for symbol, number in point.numbers.items() if symbol.is_integer}
    if len(wholes) > 1 and (factor := math.gcd(*map(int, wholes.values()))) > 1:
        yield replace(point, numbers=point.numbers | {symbol: n / factor for symbol, n in wholes.items()})
