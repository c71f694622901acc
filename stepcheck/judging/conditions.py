"""Looks for a natural extra condition under which a failing claim holds."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import reduce
from itertools import combinations
from operator import and_

import sympy as sp

from stepcheck.arithmetic.balls import Meter
from stepcheck.claims.binders import binders_in
from stepcheck.claims.claim import Claim
from stepcheck.claims.understood import is_counter
from stepcheck.errors import EvaluationError, InputError
from stepcheck.evaluation.estimates import Divergent
from stepcheck.functions import record_of
from stepcheck.judging.corners import has_border, loose_border
from stepcheck.judging.evidence import is_enough, is_vacuous
from stepcheck.judging.regions import ANGLE_MARKS, Region, has_angles, radii_of_convergence, regions_for
from stepcheck.judging.search.closer import fine_failure
from stepcheck.judging.search.criteria import criterion_for
from stepcheck.judging.search.domain import Domain, Point
from stepcheck.judging.search.examine import examine
from stepcheck.judging.search.measure import Gauge
from stepcheck.judging.search.survey import ENOUGH_POINTS, SWEPT_WORK, Survey, survey
from stepcheck.judging.search.sweep import sweep
from stepcheck.judging.settings import Settings

_ATTEMPTS = 7
_MOST_CONDITIONS = 6
_MOST_CHOICES = 20_000
_FEWEST_VALUES = 4
_MOST_LOST = 5
_MOST_ALONE = 3


def condition_for(gauge: Gauge, found: Survey, settings: Settings) -> str | None:
    """The condition in words. It has passed the same search as any claim that is `checked`."""
    return _region_for(gauge, found, settings) or _for_whole_numbers(gauge.claim, found, settings)


def _region_for(gauge: Gauge, found: Survey, settings: Settings) -> str | None:
    claim, regions = gauge.claim, regions_for(gauge.claim, found.bad_points)
    only_diverges = found.failure is None and bool(found.divergent)
    if only_diverges:
        regions += radii_of_convergence(claim, found.divergent[0][0])
    if not regions:
        return None
    good, bad = _sorted_points(gauge)
    bad[:0] = found.bad_points
    good += [reading.point for reading in found.held if only_diverges]
    if not any(map(_is_ordinary, good)):
        return None
    refused: set[tuple[Region, ...]] = set()
    loose: list[sp.Expr] = []
    for attempt in range(_ATTEMPTS):
        # With many variables the fewest signs may take too many attempts to find, so the last takes them all.
        choices = _separating(regions, good, bad, all_signs=attempt == _ATTEMPTS - 1)
        untried = (c for c in choices if c not in refused and not (loose and has_border(c, loose)))
        if (choice := next(untried, None)) is None:
            return None
        domain = Domain(claim, [condition for region in choice for condition in region.conditions()])
        known = [*bad[:2], *bad[-2:]]
        trial = survey(gauge, domain, criterion_for(claim.step), settings.examples, settings.seed, known)
        symbols = [symbol for region in choice for symbol in region.symbols]
        if _holds_throughout(trial, gauge, symbols):
            if (border := loose_border(gauge, choice, settings, known)) is None:
                return " and ".join(map(str, choice))
            loose.append(border)
        refused.add(choice)
        bad += trial.bad_points
    return None


def _holds_throughout(trial: Survey, gauge: Gauge, symbols: Sequence[sp.Symbol]) -> bool:
    """On a region, not at a few special values, and not because both sides vanish there."""
    claim = gauge.claim
    if trial.failure is not None or not is_enough(trial, claim, ENOUGH_POINTS) or is_vacuous(trial, claim):
        return False
    if fine_failure(gauge, criterion_for(claim.step), trial):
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
    regions: Sequence[Region], good: Sequence[Point], bad: Sequence[Point], all_signs: bool
) -> Iterator[tuple[Region, ...]]:
    """Sets of regions that leave out all bad points: the smallest first, then those that keep the most."""
    kept, wrongly_kept = (_members(regions, points) for points in (good, bad))

    def is_useful(region: Region) -> bool:
        """A range that leaves out many good points for each bad one marks no border of the claim."""
        cured, lost = len(bad) - wrongly_kept[region].bit_count(), len(good) - kept[region].bit_count()
        return bool(kept[region] and cured) and (region.is_sign or lost <= _MOST_LOST * cured)

    useful = list(filter(is_useful, regions))
    ordinary = [_values(point) for point in good if _is_ordinary(point)]
    may_be_positive = {s for point in (*good, *bad) for s, n in _values(point).items() if n.real > 0}
    for choices in _by_size(useful, all_signs):
        scored = [
            (reduce(and_, map(kept.__getitem__, choice)).bit_count(), choice)
            for choice in choices
            if not reduce(and_, map(wrongly_kept.__getitem__, choice))
        ]
        scored.sort(key=lambda entry: -entry[0])
        yield from (
            choice for score, choice in scored if score and _has_room(choice, ordinary, may_be_positive)
        )


def _by_size(regions: Sequence[Region], all_signs: bool) -> Iterator[Iterable[tuple[Region, ...]]]:
    signs = [region for region in regions if region.is_positivity]
    for count in () if all_signs and len(signs) > 1 else range(1, _MOST_CONDITIONS + 1):
        pool = regions if count <= 3 and math.comb(len(regions), count) <= _MOST_CHOICES else signs
        yield combinations(pool, count) if math.comb(len(pool), count) <= _MOST_CHOICES else ()
    yield [tuple(signs)] if signs else []


def _is_ordinary(point: Point) -> bool:
    return all(symbol.is_integer or not number.is_integer for symbol, number in point.numbers.items())


def _has_room(
    choice: Sequence[Region], ordinary: Sequence[dict[sp.Symbol, complex]], may_be_positive: set[sp.Symbol]
) -> bool:
    """Does it surround a point at which its variables are positive?

    Conditions could add up to a line, as a ≥ b and b ≥ a do, or to x < 0, which would excuse a slip of sign.
    """
    ranges = [frozenset(region.symbols) for region in choice if not region.is_exception]
    if len(set(ranges)) < len(ranges):  # Two ranges of one variable make an interval that no author meant.
        return False
    symbols = {symbol for region in choice for symbol in region.symbols} & may_be_positive
    inside = (numbers for numbers in ordinary if all(region.surrounds(numbers) for region in choice))
    return any(all(numbers[symbol].real > 0 for symbol in symbols) for numbers in inside)


def _values(point: Point) -> dict[sp.Symbol, complex]:
    return {symbol: float(n) if symbol.is_real else complex(n) for symbol, n in point.numbers.items()}


def _members(regions: Sequence[Region], points: Sequence[Point]) -> dict[Region, int]:
    """For each region, one bit for each point in it."""
    values = [_values(point) for point in points]
    return {r: sum(r.holds_at(numbers) << place for place, numbers in enumerate(values)) for r in regions}


def _for_whole_numbers(claim: Claim, found: Survey, settings: Settings) -> str | None:
    """Only variables that may count are tried: for any other, the integers are a few special values."""
    counted = _counted(sp.Tuple(claim.lhs, claim.rhs))
    symbols = [v.symbol for v in claim.variables if is_counter(v.symbol) or v.symbol in counted]
    symbols = [symbol for symbol in symbols if symbol.is_real and not symbol.is_integer]
    groups = [[symbol] for symbol in symbols[:_MOST_ALONE]] + [symbols] * (len(symbols) > 1)
    trials = (_if_whole(claim, group, found, settings, group == symbols) for group in groups)
    return next(filter(None, trials), None)


def _counted(sides: sp.Basic) -> set[sp.Symbol]:
    """The symbols in the limits of a sum or a product, in a degree or in an index."""
    parts = [end for b in binders_in(sides) if not b.is_integral for end in (b.low, b.high)]
    for call in sides.atoms(sp.Function):
        domains = record.domain if (record := record_of(call)) else ()
        parts += [a for a, own in zip(call.args, domains, strict=False) if own.is_whole or own.understood]
    return set(sp.Tuple(*parts).free_symbols)


def _if_whole(
    claim: Claim, symbols: Sequence[sp.Symbol], found: Survey, settings: Settings, adds_region: bool
) -> str | None:
    whole = [sp.Contains(claim.as_written(symbol), sp.S.Integers) for symbol in symbols]
    try:
        narrowed = Claim(replace(claim.step, assume=(*claim.step.assume, *whole)))
    except InputError:
        return None
    gauge, names = Gauge(narrowed), [symbol.name for symbol in symbols]
    words = " and ".join(names) + (" is an integer" if len(names) == 1 else " are integers")
    search = settings.examples, settings.seed, found.bad_points[:2]
    trial = survey(gauge, Domain(narrowed), criterion_for(claim.step), *search)
    if _holds_throughout(trial, gauge, [v.symbol for v in narrowed.variables if v.symbol.name in names]):
        return words
    region = _region_for(gauge, trial, settings) if trial.bad_points and adds_region else None
    return region and f"{words} and {region}"
