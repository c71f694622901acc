"""Runs a claim over many points, steering toward the worst."""

import statistics
import zlib
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import hypothesis

from stepcheck.arithmetic.balls import Meter, TooCostly, Unsupported
from stepcheck.claims.claim import Claim
from stepcheck.errors import EvaluationError
from stepcheck.evaluation.estimates import Divergent
from stepcheck.judging.search.criteria import Criterion
from stepcheck.judging.search.domain import Domain, Point
from stepcheck.judging.search.drawing import draw_points
from stepcheck.judging.search.examine import examine
from stepcheck.judging.search.measure import Gauge, Reading, Undefined
from stepcheck.judging.search.sweep import sweep

#: Work allowed for a point that an author names, and on average for one that is drawn.
LEAD_WORK = 600_000
_EDGE_WORK = 250_000
_DRAWN_WORK = 6_000
_LEAST_BUDGET = 20  # points

#: Work allowed for one point of the sweep, and for all of them.
SWEPT_WORK = 150_000
_SWEEP_WORK = 2_000_000

#: Points that must hold before a claim with no proof is taken to hold.
ENOUGH_POINTS = 10


@dataclass
class Survey:
    """`held` are the readings at which the claim held; `skipped` counts the other points by cause.

    `unsettled` are the points of the sweep at which the sides may have values, but none could be had.
    """

    held: list[Reading] = field(default_factory=list)
    failure: Reading | None = None
    worst: Reading | None = None
    skipped: Counter[str] = field(default_factory=Counter)
    divergent: list[tuple[Point, str]] = field(default_factory=list)
    unsettled: list[Point] = field(default_factory=list)

    @property
    def bad_points(self) -> list[Point]:
        return [point for point, _ in self.divergent] + ([self.failure.point] if self.failure else [])


class _Finished(BaseException):
    """Ends a Hypothesis run without being taken for a failure of the test."""


def survey(gauge: Gauge, domain: Domain, criterion: Criterion, examples: int, seed: int) -> Survey:
    """Tries the step's leads and edges, the sweep and `examples` drawn points, until one fails.

    If nearly every point costs too much, it tries again with more work allowed.
    """
    result = _Search(gauge, domain, criterion, 1).run(examples, seed)
    is_starved = len(result.held) < ENOUGH_POINTS and result.skipped[TooCostly.cause] > 0
    if is_starved and not (result.failure or result.divergent or gauge.claim.step.leads):
        return _Search(gauge, domain, criterion, 20).run(examples, seed)
    return result


class _Search:
    def __init__(self, gauge: Gauge, domain: Domain, criterion: Criterion, effort: int) -> None:
        self._gauge, self._domain, self._criterion, self._effort = gauge, domain, criterion, effort
        self._result = Survey()
        self._scores: dict[Any, float | None] = {}
        self._work_left = self._usual_work = 0.0

    def run(self, examples: int, seed: int) -> Survey:
        domain, step = self._domain, self._gauge.claim.step
        self._work_left = max(examples, _LEAST_BUDGET) * _DRAWN_WORK * self._effort
        with suppress(_Finished):
            leads = (domain.completed(lead, count=number) for number, lead in enumerate(step.leads))
            for point in filter(domain.contains, leads):
                self._visit(point, LEAD_WORK)
            # Where only a rough estimate can be had, an edge would use up its work in vain.
            for point in () if any(r.is_rough for r in self._result.held) else domain.edge_points():
                self._visit(point, _EDGE_WORK)
            if _is_swept(domain.claim):
                self._sweep()
            if self._gauge.claim.variables or self._gauge.claim.unknowns or not self._scores:
                draw_points(self._draw, domain, examples, seed ^ zlib.crc32(step.name.encode()))
        return self._result

    def _sweep(self) -> None:
        work_left, costs = float(_SWEEP_WORK * min(self._effort, 4)), []
        for point in sweep(self._domain):
            if point.key not in self._scores:
                costs.append(self._visit(point, min(SWEPT_WORK * self._effort, work_left), is_swept=True))
                work_left -= costs[-1]
        if len(self._result.held) >= ENOUGH_POINTS:
            self._usual_work = statistics.median(costs or [0])
            self._work_left /= self._effort

    def _draw(self, point: Point | None) -> None:
        if point is None:
            self._result.skipped["outside the domain"] += 1
            return
        limit = max(_DRAWN_WORK * self._effort, self._work_left / 3)
        if self._usual_work and (self._work_left < 0 or limit < self._usual_work):
            raise _Finished
        if point.key not in self._scores:
            self._work_left -= self._visit(point, limit)
        if (score := self._scores[point.key]) and self._gauge.claim.step.kind != "identity":
            hypothesis.target(score)

    def _visit(self, point: Point, limit: float, is_swept: bool = False) -> float:
        result, scores, meter = self._result, self._scores, Meter(limit)
        scores[point.key] = None
        try:
            reading, finding = examine(self._gauge, self._criterion, point, meter)
        except EvaluationError as cause:
            self._skip(point, cause, is_swept)
            return meter.used
        if not finding.holds:
            result.failure = reading
            raise _Finished
        result.held.append(reading)
        if result.worst is None or finding.score > (scores[result.worst.point.key] or 0):
            result.worst = reading
        scores[point.key] = finding.score
        return meter.used

    def _skip(self, point: Point, cause: EvaluationError, is_swept: bool) -> None:
        self._result.skipped[str(cause)] += 1
        if isinstance(cause, Unsupported):
            raise _Finished from None
        if isinstance(cause, Divergent):
            self._result.divergent.append((point, str(cause)))
        elif is_swept and not isinstance(cause, Undefined):
            self._result.unsettled.append(point)


def _is_swept(claim: Claim) -> bool:
    """Not if weights or densities make each point dear, nor beside a written proof.

    An approximation is steered to its worst instead.
    """
    is_cheap = not any(unknown.is_costly for unknown in claim.unknowns)
    return is_cheap and claim.step.kind != "approximation" and claim.step.proof is None
