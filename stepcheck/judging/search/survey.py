"""Runs a claim over many points, and then hunts for its worst."""

import statistics
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from stepcheck.arithmetic.balls import Meter, TooCostly, Unsupported
from stepcheck.claims.claim import Claim
from stepcheck.errors import EvaluationError
from stepcheck.evaluation.estimates import Divergent
from stepcheck.judging.search.criteria import Criterion, any_error
from stepcheck.judging.search.domain import Domain, Point
from stepcheck.judging.search.drawing import draw_points
from stepcheck.judging.search.examine import examine
from stepcheck.judging.search.measure import Gauge, Reading, Undefined
from stepcheck.judging.search.optimiser import Optimiser, Start
from stepcheck.judging.search.probes import Probes
from stepcheck.judging.search.reach import unmetered_work
from stepcheck.judging.search.sweep import sweep
from stepcheck.judging.search.ties import exact_tie

#: Work allowed for a point that an author names, and on average for one that is drawn.
LEAD_WORK = 600_000
_EDGE_WORK = 250_000
_DRAWN_WORK = 6_000
_LEAST_BUDGET = 20  # points

#: Work allowed for one point of the sweep, and for all of them.
SWEPT_WORK = 150_000
_SWEEP_WORK = 2_000_000

#: Work allowed for a family of probes: at least the first, and up to the second for a few usual points.
_PROBE_WORK, _MOST_PROBE_WORK = 100_000, 400_000
_USUAL_POINTS = 12
_OPTIMISER_WORK = 5_000  # for each example

#: Each choice of smooth functions is compiled anew, so the drawn points share this many.
_MOST_COMPILED = 6

#: Points that must hold before a claim with no proof is taken to hold.
ENOUGH_POINTS = 10


@dataclass
class Survey:
    """`held` are the readings at which the claim held; `skipped` counts the other points by cause.

    `unsettled` are the points of the sweep at which the sides may have values, but none could be had.
    `missed` are the points, swept or drawn, that gave no answer for a cause other than their cost.
    """

    held: list[Reading] = field(default_factory=list)
    failure: Reading | None = None
    worst: Reading | None = None
    skipped: Counter[str] = field(default_factory=Counter)
    divergent: list[tuple[Point, str]] = field(default_factory=list)
    unsettled: list[Point] = field(default_factory=list)
    missed: list[Point] = field(default_factory=list)
    #: How many of `held` were probes, or came from the optimiser. They come last.
    probed: int = 0

    @property
    def bad_points(self) -> list[Point]:
        return [point for point, _ in self.divergent] + ([self.failure.point] if self.failure else [])


class _Finished(Exception):
    """The claim has failed, or can be evaluated nowhere."""


def survey(
    gauge: Gauge,
    domain: Domain,
    criterion: Criterion,
    examples: int,
    seed: int,
    known: Sequence[Point] = (),
    *,
    hunts: bool = True,
) -> Survey:
    """Tries leads and edges, the sweep, `examples` drawn points, probes and the optimiser, until one fails.

    `known` are the points at which another form of the claim failed. If nearly every point costs too much,
    it tries again with more work allowed. Without `hunts` it stops before the probes.
    """
    result = _Search(gauge, domain, criterion, 1).run(examples, seed, known, hunts)
    is_starved = len(result.held) - result.probed < ENOUGH_POINTS and result.skipped[TooCostly.cause] > 0
    if is_starved and not (result.failure or result.divergent or gauge.claim.step.leads):
        return _Search(gauge, domain, criterion, 20).run(examples, seed, known, hunts)
    return result


class _Search:
    def __init__(self, gauge: Gauge, domain: Domain, criterion: Criterion, effort: int) -> None:
        self._gauge, self._domain, self._criterion, self._effort = gauge, domain, criterion, effort
        self._result = Survey()
        self._overhead = unmetered_work(domain.claim)
        self._seen: set[Any] = set()
        self._starts: list[Start] = []
        self._worst_score = self._work_left = self._usual_work = 0.0

    def run(self, examples: int, seed: int, known: Sequence[Point], hunts: bool) -> Survey:
        domain, claim = self._domain, self._domain.claim
        self._work_left = max(examples, _LEAST_BUDGET) * _DRAWN_WORK * self._effort
        hunts = hunts and claim.step.proof is None
        with suppress(_Finished):
            leads = (domain.completed(lead, count=number) for number, lead in enumerate(claim.step.leads))
            for point in filter(domain.contains, leads):
                self._visit(point, LEAD_WORK)
            # Where only a rough estimate can be had, an edge would use up its work in vain.
            for point in () if self._is_rough else domain.edge_points():
                self._visit(point, _EDGE_WORK)
            if _is_swept(claim) and self._criterion is not any_error:
                self._sweep()
            if claim.variables or claim.unknowns or not self._seen:
                self._draw(draw_points(domain, examples, seed))
            if (claim.variables or claim.unknowns) and hunts and not self._is_rough:
                self._hunt(examples, seed, known)
        return self._result

    @property
    def _is_rough(self) -> bool:
        return any(reading.is_rough for reading in self._result.held)

    def _sweep(self) -> None:
        work_left, costs = float(_SWEEP_WORK * min(self._effort, 4)), []
        for point in sweep(self._domain):
            if point.key not in self._seen:
                costs.append(self._visit(point, min(SWEPT_WORK * self._effort, work_left), is_swept=True))
                work_left -= costs[-1]
        if len(self._result.held) >= ENOUGH_POINTS:
            self._usual_work = statistics.median(costs or [0])
            self._work_left /= self._effort

    def _draw(self, points: Iterable[Point | None]) -> None:
        smooth = [unknown.key for unknown in self._domain.claim.unknowns if not unknown.is_costly]
        choices: list[dict[Any, Any]] = []
        for count, point in enumerate(points):
            if point is None:
                self._result.skipped["outside the domain"] += 1
                continue
            limit = max(_DRAWN_WORK * self._effort, self._work_left / 3)
            if self._usual_work and (self._work_left < 0 or limit < self._usual_work):
                return
            choice = {key: point.samples[key] for key in smooth}
            if choice not in choices and len(choices) >= _MOST_COMPILED and point.numbers:
                point = replace(point, samples=point.samples | choices[count % _MOST_COMPILED])
            elif choice not in choices:
                choices.append(choice)
            if point.key not in self._seen:
                self._work_left -= self._visit(point, limit)

    def _hunt(self, examples: int, seed: int, known: Sequence[Point]) -> None:
        """An error with no bound is only measured, and so is not followed to extremes."""
        probes, claim = Probes(self._domain), self._domain.claim
        is_exact, can_fail = claim.step.kind == "identity", self._criterion is not any_error
        usual = statistics.median([start.work for start in self._starts] or [0])
        work = min(max(_PROBE_WORK, _USUAL_POINTS * usual), _MOST_PROBE_WORK)
        if known:
            self._probe(probes.moved_in(known), work)
        if not (is_exact and not self._domain.conditions):
            self._probe(probes.corners(), work)
        if can_fail and not self._result.divergent:
            families = probes.equal, probes.whole_numbers, probes.marked, probes.runs, probes.far
            for family in families if _is_swept(claim) else families[:3]:
                self._probe(family(), work if _is_swept(claim) else _PROBE_WORK / 2)
            self._probe(probes.functions(), _MOST_PROBE_WORK)
        if not is_exact:
            optimiser = Optimiser(
                self._gauge, self._domain, max(examples, _LEAST_BUDGET) * _OPTIMISER_WORK, can_fail
            )
            self._probe(optimiser.worst_points(list(self._starts), seed), LEAD_WORK)

    def _probe(self, points: Iterable[Point | None], work: float) -> None:
        before, limit = len(self._result.held), work / 2
        for point in points:
            if point is not None and point.key not in self._seen:
                work -= self._visit(point, min(limit, work), is_probe=True) + self._overhead
            if work <= 0:
                break
        self._result.probed += len(self._result.held) - before

    def _visit(self, point: Point, limit: float, is_swept: bool = False, is_probe: bool = False) -> float:
        """Gives the work spent."""
        result, meter = self._result, Meter(limit)
        self._seen.add(point.key)
        try:
            reading, finding = examine(self._gauge, self._criterion, point, meter)
        except EvaluationError as cause:
            self._skip(point, cause, is_swept, is_probe)
            return meter.used
        if not finding.holds:
            result.failure = reading
            raise _Finished
        result.held.append(reading)
        self._starts.append(Start(reading, meter.used))
        if result.worst is None or finding.score > self._worst_score:
            result.worst, self._worst_score = reading, finding.score
        return meter.used

    def _skip(self, point: Point, cause: EvaluationError, is_swept: bool, is_probe: bool) -> None:
        result = self._result
        may_be_tied = self._gauge.claim.step.strict and not isinstance(
            cause, Undefined | TooCostly | Divergent
        )
        if may_be_tied and (tie := exact_tie(self._gauge, point)):
            result.failure = tie
            raise _Finished from None
        if isinstance(cause, Divergent):
            result.divergent.append((point, str(cause)))
        elif is_probe:
            return
        result.skipped[str(cause)] += 1
        if isinstance(cause, Unsupported):
            raise _Finished from None
        if not isinstance(cause, TooCostly | Divergent):
            result.missed.append(point)
        if is_swept and not isinstance(cause, Undefined | Divergent):
            result.unsettled.append(point)


def _is_swept(claim: Claim) -> bool:
    """Not if weights or densities make each point dear, nor beside a written proof."""
    return not any(unknown.is_costly for unknown in claim.unknowns) and claim.step.proof is None
