"""Minimises the margin of an inequality or an error bound, on cheap readings of low precision.

It only suggests points. Whether the claim fails at them is for the balls to say.
"""

import math
import random
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from flint import acb

from stepcheck.arithmetic.balls import Meter, precision
from stepcheck.errors import EvaluationError
from stepcheck.judging.search.chart import Chart
from stepcheck.judging.search.criteria import error_of
from stepcheck.judging.search.domain import Domain, Point
from stepcheck.judging.search.exact import compressed
from stepcheck.judging.search.measure import BITS, Gauge, Reading
from stepcheck.judging.search.reach import reach_of, unmetered_work
from stepcheck.judging.search.simplex import minimised
from stepcheck.judging.search.tally import Visit

_ROUGH_BITS = 96
#: A reading at that precision is about so many times cheaper.
_SAVING = 2
_FEWEST_CALLS = 25
_CALLS = 45  # for each coordinate
_STARTS = 3
_MOST_SCATTERED = 150
_MODERATE = 50

#: Negative where the claim fails. nan where the reading is too rough to tell.
Margin = Callable[[Reading], float]


class _Stop(Exception):
    """The work is spent, or the margin is negative."""


def _sides(reading: Reading) -> tuple[acb, acb]:
    return (reading.lhs, reading.rhs) if reading.bound is None else (acb(reading.error), acb(reading.bound))


def absolute(reading: Reading) -> float:
    with precision(BITS):
        small, large = _sides(reading)
        gap = large - small
        return compressed(gap) if gap.is_zero() or not gap.contains(0) else math.nan


def relative(reading: Reading) -> float:
    """It finds a failure where both sides are small, but is flat where they differ in sign."""
    with precision(BITS):
        small, large = _sides(reading)
        gap = large - small
        return math.nan if gap.contains(0) else compressed(gap / (abs(small) + abs(large)))


def _smallness(reading: Reading) -> float:
    return 1 / (1 + error_of(reading)) if reading.error.rel_accuracy_bits() > 10 else math.nan


class Optimiser:
    """Without `has_margin`, it looks for the largest error among values of moderate size."""

    def __init__(self, gauge: Gauge, domain: Domain, work: float, has_margin: bool) -> None:
        self._gauge, self._domain, self._meter = gauge, domain, Meter(work)
        self._margins = (relative, absolute) if has_margin else (_smallness,)
        self._reach = math.log(reach_of(gauge.claim) if has_margin else _MODERATE)
        self._bits = _ROUGH_BITS
        self._overhead = unmetered_work(gauge.claim)

    def worst_points(self, known: Sequence[Visit], seed: int) -> Iterator[Point]:
        limit = _SAVING * self._meter.limit / _FEWEST_CALLS
        starts = [start.reading for start in known if start.work < limit]
        if not starts or not Chart(self._domain, starts[0].point, self._reach).origin:
            return
        with suppress(_Stop):
            starts += self._scattered(starts, random.Random(seed))
        ranked = [(margin, _best(starts, margin)) for margin in self._margins]
        for rank in range(_STARTS):
            for margin, best in ranked:
                if rank < len(best) and self._meter.used < 0.9 * self._meter.limit:
                    yield from self._descent(best[rank], margin)

    def _scattered(self, starts: Sequence[Reading], dice: random.Random) -> Iterator[Reading]:
        """Readings all over the chart, on a fifth of the work, in case the known ones lie in one valley."""
        charts = [Chart(self._domain, start.point, self._reach) for start in starts[:3]]
        for count in range(_MOST_SCATTERED):
            chart = charts[count % len(charts)]
            if self._meter.used > self._meter.limit / 5:
                return
            if reading := self._read(chart.point([dice.gauss(0, 2) for _ in chart.origin], 6)):
                yield reading

    def _descent(self, start: Reading, margin: Margin) -> Iterator[Point]:
        chart = Chart(self._domain, start.point, self._reach)
        lowest, place = margin(start), chart.origin
        if lowest < 0:
            yield start.point
            return

        def objective(at: Sequence[float]) -> float:
            nonlocal lowest, place
            value = margin(reading) if (reading := self._read(chart.point(at))) else math.nan
            if value < lowest:
                lowest, place = value, list(at)
            if value < 0:
                raise _Stop
            return value

        with suppress(_Stop):
            minimised(objective, chart.origin, 0.3, _CALLS * (1 + len(chart.origin)))
        # Short numbers read better, and may hit a point of equality exactly.
        lengths = (4, 8, 17) if lowest < 0 else (4,)
        yield from filter(None, (chart.point(place, digits) for digits in lengths))

    def _read(self, point: Point | None) -> Reading | None:
        meter = Meter(self._meter.limit / _FEWEST_CALLS)
        if self._meter.used > self._meter.limit:
            raise _Stop
        try:
            reading = self._gauge.read(point, meter, self._bits) if point else None
            if point and reading and self._bits < BITS and math.isnan(self._margins[-1](reading)):
                self._bits = BITS  # The margin has grown too fine for rough readings.
                reading = self._gauge.read(point, meter, BITS)
            return reading
        except EvaluationError:
            return None
        finally:
            self._meter.used += meter.used + self._overhead


def _best(readings: Sequence[Reading], margin: Margin) -> list[Reading]:
    """The lowest margin, then two from farther down the list, which may lie in other valleys."""
    by_value = {value: reading for reading in reversed(readings) if not math.isnan(value := margin(reading))}
    ranked = [by_value[value] for value in sorted(by_value)]
    return [ranked[rank] for rank in sorted({0, len(ranked) // 12, len(ranked) // 4})] if ranked[1:] else []
