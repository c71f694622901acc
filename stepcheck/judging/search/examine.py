"""Decides a claim at one point, at whatever precision that takes."""

from contextlib import suppress

from stepcheck.arithmetic.balls import Meter
from stepcheck.errors import EvaluationError
from stepcheck.judging.search.criteria import Criterion, Finding
from stepcheck.judging.search.domain import Point
from stepcheck.judging.search.measure import BITS, Gauge, Reading, Undefined

_CONFIRMING_BITS = 3 * BITS // 2


def examine(
    gauge: Gauge, criterion: Criterion, point: Point, meter: Meter, *, confirms: bool = True
) -> tuple[Reading, Finding]:
    """Raises EvaluationError if no precision tried can tell whether the claim holds here.

    With `confirms`, a failure that rests on an estimate must show again at a higher precision.
    """
    reading = None
    with suppress(Undefined):
        reading = gauge.read(point, meter)
        if (finding := criterion(reading)) is not None:
            is_doubtful = confirms and not (finding.holds or reading.is_rigorous or reading.is_rough)
            return _confirmed(gauge, criterion, reading, meter) if is_doubtful else (reading, finding)
    is_estimate = reading is not None and not reading.is_rigorous
    reading = gauge.read(point, meter, 2 * BITS if is_estimate else 4 * BITS)
    finding = criterion(reading)
    if finding is None or not (finding.holds or reading.is_rigorous or reading.is_rough):
        raise EvaluationError("too few digits could be had")
    return reading, finding


def _confirmed(gauge: Gauge, criterion: Criterion, first: Reading, meter: Meter) -> tuple[Reading, Finding]:
    second = gauge.read(first.point, Meter(5 * meter.limit), _CONFIRMING_BITS)
    finding = criterion(second)
    is_same = first.lhs.overlaps(second.lhs) and first.rhs.overlaps(second.rhs)
    if finding is None or not (finding.holds or is_same):
        raise EvaluationError("two precisions disagree")
    return second, finding
