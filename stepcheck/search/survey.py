"""Runs a claim over many points, steering toward the worst."""

import zlib
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import Any
from unittest import mock

import hypothesis
from hypothesis.internal.conjecture import providers

from derivations.errors import EvaluationError
from numerics.balls import Meter, TooCostly, Unsupported
from stepcheck.search.criteria import Criterion, Finding
from stepcheck.search.domain import Domain, Point
from stepcheck.search.measure import BITS, Gauge, Reading, Undefined

#: Work allowed for a point that an author names, and on average for one that is drawn.
LEAD_WORK = 600_000
_LANDMARK_WORK = 250_000
_DRAWN_WORK = 6_000

#: Points that must hold before a claim with no proof is taken to hold.
ENOUGH_POINTS = 10


@dataclass
class Survey:
    """`held` are the readings at which the claim held; `skipped` counts the other points by cause."""

    held: list[Reading] = field(default_factory=list)
    failure: Reading | None = None
    worst: Reading | None = None
    skipped: Counter[str] = field(default_factory=Counter)


class _Finished(BaseException):
    """Ends a Hypothesis run without being taken for a failure of the test."""


def examine(gauge: Gauge, criterion: Criterion, point: Point, meter: Meter) -> tuple[Reading, Finding]:
    """Raises EvaluationError if no precision tried can tell whether the claim holds here."""
    with suppress(Undefined):
        reading = gauge.read(point, meter)
        if (finding := criterion(reading)) is not None:
            return reading, finding
    reading = gauge.read(point, meter, 4 * BITS)
    if (finding := criterion(reading)) is None:
        raise EvaluationError("too few digits could be had")
    return reading, finding


def survey(gauge: Gauge, domain: Domain, criterion: Criterion, examples: int, seed: int) -> Survey:
    """Tries the step's leads, then landmarks, then `examples` drawn points, and stops at a failure.

    If nearly every point costs too much, it tries again with more work allowed.
    """
    result = _survey(gauge, domain, criterion, examples, seed, _DRAWN_WORK)
    is_starved = len(result.held) < ENOUGH_POINTS and result.skipped[TooCostly.cause] > 0
    if is_starved and result.failure is None and not gauge.claim.step.leads:
        return _survey(gauge, domain, criterion, examples, seed, 20 * _DRAWN_WORK)
    return result


def _survey(
    gauge: Gauge, domain: Domain, criterion: Criterion, examples: int, seed: int, work: int
) -> Survey:
    result, scores, step = Survey(), dict[Any, float | None](), gauge.claim.step
    work_left = float(max(examples, 40) * work)

    def visit(point: Point, limit: float) -> float:
        meter = Meter(limit)
        scores[point.key] = None
        try:
            reading, finding = examine(gauge, criterion, point, meter)
        except EvaluationError as cause:
            result.skipped[str(cause)] += 1
            if isinstance(cause, Unsupported):
                raise _Finished from None
            return meter.used
        if not finding.holds:
            result.failure = reading
            raise _Finished
        result.held.append(reading)
        if result.worst is None or finding.score > (scores[result.worst.point.key] or 0):
            result.worst = reading
        scores[point.key] = finding.score
        return meter.used

    def draw(point: Point | None) -> None:
        nonlocal work_left
        if point is None:
            result.skipped["outside the domain"] += 1
            return
        if point.key not in scores:
            work_left -= visit(point, max(work, work_left / 3))
        if (score := scores[point.key]) and step.kind != "identity":
            hypothesis.target(score)

    with suppress(_Finished):
        leads = (domain.completed(lead, variant=number) for number, lead in enumerate(step.leads))
        for point in filter(domain.contains, leads):
            visit(point, LEAD_WORK)
        for point in domain.landmarks():
            visit(point, _LANDMARK_WORK)
        _run_hypothesis(draw, domain, examples, seed ^ zlib.crc32(step.name.encode()))
    return result


def _run_hypothesis(test: Callable[[Point | None], None], domain: Domain, examples: int, seed: int) -> None:
    @hypothesis.seed(seed)
    @hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=examples,
        phases=[hypothesis.Phase.generate, hypothesis.Phase.target],
        database=None,
        deadline=None,
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(domain.strategy())
    def run(point: Point | None) -> None:
        test(point)

    with _repeatable():
        run()


@contextmanager
def _repeatable() -> Iterator[None]:
    """Hypothesis also draws constants from whichever modules are loaded, which a seed would not repeat."""
    with mock.patch.object(
        providers.HypothesisProvider, "_maybe_draw_constant", lambda *_, **__: None, create=True
    ):
        yield
