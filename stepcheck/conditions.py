"""Looks for a natural extra condition under which a failing claim holds."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce
from itertools import combinations
from operator import and_

import sympy as sp

from derivations.claim import Claim
from derivations.errors import EvaluationError, InputError
from numerics.balls import Meter
from numerics.estimates import Divergent
from stepcheck.evidence import is_enough, is_vacuous
from stepcheck.regions import ANGLE_MARKS, Region, has_angles, regions_for
from stepcheck.search.criteria import criterion_for
from stepcheck.search.domain import Domain, Point
from stepcheck.search.measure import Gauge
from stepcheck.search.survey import ENOUGH_POINTS, SWEPT_WORK, Survey, examine, survey
from stepcheck.search.sweep import sweep
from stepcheck.settings import Settings

_ATTEMPTS = 6
_FEWEST_VALUES = 4
_COUNTING_NAMES = frozenset("jklmnKLMN")


def condition_for(gauge: Gauge, found: Survey, settings: Settings) -> str | None:
    """The condition in words. It has passed the same search as any claim that is `checked`."""
    return _region_for(gauge, found, settings) or _for_whole_numbers(gauge.claim, settings)


def _region_for(gauge: Gauge, found: Survey, settings: Settings) -> str | None:
    claim, regions = gauge.claim, regions_for(gauge.claim)
    if not regions:
        return None
    good, bad = _sorted_points(gauge)
    bad += found.bad_points
    refused: set[tuple[Region, ...]] = set()
    for _ in range(_ATTEMPTS):
        choice = next((c for c in _separating(regions, good, bad) if c not in refused), None)
        if choice is None:
            return None
        domain = Domain(claim, [condition for region in choice for condition in region.conditions()])
        trial = survey(gauge, domain, criterion_for(claim.step), settings.examples, settings.seed)
        symbols = [symbol for region in choice for symbol in region.symbols]
        if _holds_throughout(trial, claim, symbols):
            return " and ".join(map(str, choice))
        refused.add(choice)
        bad += trial.bad_points
    return None


def _holds_throughout(trial: Survey, claim: Claim, symbols: Sequence[sp.Symbol]) -> bool:
    """On a region, not at a few special values, and not because both sides vanish there."""
    if trial.failure is not None or not is_enough(trial, claim, ENOUGH_POINTS) or is_vacuous(trial, claim):
        return False
    return all(len({r.point.numbers[symbol] for r in trial.held}) >= _FEWEST_VALUES for symbol in symbols)


def _sorted_points(gauge: Gauge) -> tuple[list[Point], list[Point]]:
    """Points at which the claim holds, and points at which it fails or diverges."""
    claim, work_left = gauge.claim, 4.0 * SWEPT_WORK
    good: list[Point] = []
    bad: list[Point] = []
    for point in sweep(Domain(claim), ANGLE_MARKS if has_angles(claim) else ()):
        meter = Meter(min(SWEPT_WORK, work_left))
        try:
            holds = examine(gauge, criterion_for(claim.step), point, meter, confirms=False)[1].holds
            (good if holds else bad).append(point)
        except EvaluationError as cause:
            bad += [point] * isinstance(cause, Divergent)
        work_left -= meter.used
    return good, bad


def _separating(
    regions: Sequence[Region], good: Sequence[Point], bad: Sequence[Point]
) -> Iterator[tuple[Region, ...]]:
    """Sets of regions that leave out all bad points: the smallest first, then those that keep the most."""
    kept, wrongly_kept = (_members(regions, points) for points in (good, bad))
    useful = [region for region in regions if kept[region] and wrongly_kept[region].bit_count() < len(bad)]
    ordinary = [_values(point) for point in good if _is_ordinary(point)]
    may_be_positive = {s for point in (*good, *bad) for s, n in _values(point).items() if n.real > 0}
    signs = [region for region in useful if region.is_sign]
    for count in range(1, 7):
        choices = combinations(useful if count <= 2 or (count == 3 and len(useful) < 50) else signs, count)
        scored = [
            (reduce(and_, map(kept.__getitem__, choice)).bit_count(), choice)
            for choice in choices
            if not reduce(and_, map(wrongly_kept.__getitem__, choice))
        ]
        scored.sort(key=lambda entry: -entry[0])
        yield from (
            choice for score, choice in scored if score and _has_room(choice, ordinary, may_be_positive)
        )


def _is_ordinary(point: Point) -> bool:
    return all(symbol.is_integer or not number.is_integer for symbol, number in point.numbers.items())


def _has_room(
    choice: Sequence[Region], ordinary: Sequence[dict[sp.Symbol, complex]], may_be_positive: set[sp.Symbol]
) -> bool:
    """Does it surround a point at which its variables are positive?

    Conditions could add up to a line, as a ≥ b and b ≥ a do, or to x < 0, which would excuse a slip of sign.
    """
    symbols = {symbol for region in choice for symbol in region.symbols} & may_be_positive
    inside = (numbers for numbers in ordinary if all(region.surrounds(numbers) for region in choice))
    return any(all(numbers[symbol].real > 0 for symbol in symbols) for numbers in inside)


def _values(point: Point) -> dict[sp.Symbol, complex]:
    return {symbol: float(n) if symbol.is_real else complex(n) for symbol, n in point.numbers.items()}


def _members(regions: Sequence[Region], points: Sequence[Point]) -> dict[Region, int]:
    """For each region, one bit for each point in it."""
    values = [_values(point) for point in points]
    return {r: sum(r.holds_at(numbers) << place for place, numbers in enumerate(values)) for r in regions}


def _for_whole_numbers(claim: Claim, settings: Settings) -> str | None:
    """Only letters that usually count are tried: for any other, the integers are a few special values."""
    symbols = [v.symbol for v in claim.variables if v.symbol.name in _COUNTING_NAMES]
    symbols = [symbol for symbol in symbols if symbol.is_real and not symbol.is_integer]
    if not symbols:
        return None
    whole = [sp.Contains(claim.as_written(symbol), sp.S.Integers) for symbol in symbols]
    try:
        narrowed = Claim(replace(claim.step, assume=(*claim.step.assume, *whole)))
    except InputError:
        return None
    gauge, names = Gauge(narrowed), [symbol.name for symbol in symbols]
    words = " and ".join(names) + (" is an integer" if len(names) == 1 else " are integers")
    trial = survey(gauge, Domain(narrowed), criterion_for(claim.step), settings.examples, settings.seed)
    if _holds_throughout(trial, narrowed, [v.symbol for v in narrowed.variables if v.symbol.name in names]):
        return words
    region = _region_for(gauge, trial, settings) if trial.bad_points else None
    return region and f"{words} and {region}"
