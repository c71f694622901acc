"""Looks for one simple change that makes a false claim true."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import chain, islice

import sympy as sp

from stepcheck.arithmetic.balls import Meter
from stepcheck.claims.claim import Claim
from stepcheck.claims.step import Step
from stepcheck.claims.text import plain
from stepcheck.errors import EvaluationError, InputError
from stepcheck.judging.evidence import is_enough, is_vacuous
from stepcheck.judging.search.criteria import criterion_for
from stepcheck.judging.search.domain import Domain, Point
from stepcheck.judging.search.measure import Gauge, Reading
from stepcheck.judging.search.survey import ENOUGH_POINTS, SWEPT_WORK, examine, survey
from stepcheck.judging.search.sweep import sweep
from stepcheck.judging.settings import Settings

#: What was wrong, in words, and the step with that put right.
Change = tuple[str, Step]

_MOST_TERMS = 10
_MOST_SEARCHES = 3
_ROOTS = (sp.pi, sp.pi**2, sp.sqrt(sp.pi), sp.sqrt(2), sp.sqrt(2 * sp.pi), sp.E, sp.log(2), sp.log(10))
_CONSTANTS = (sp.S.One, *_ROOTS, *(1 / root for root in _ROOTS))


def mend_for(gauge: Gauge, failure: Reading, settings: Settings) -> str | None:
    """The change in words. The changed claim has passed the same search as any that is `checked`."""
    claim = gauge.claim
    if claim.step.kind == "inequality":
        changes, failures = _of_inequality(claim.step), [failure]
    else:
        failures = _ordinary_failures(gauge) or [failure]
        changes = _of_identity(claim, failures)
    promising = (
        (words, mended) for words, step in changes if (mended := _holding_at(step, failures[0].point))
    )
    for words, mended in islice(promising, _MOST_SEARCHES):
        new = mended.claim
        trial = survey(mended, Domain(new), criterion_for(new.step), settings.examples, settings.seed)
        where_it_converges = replace(trial, divergent=[], unsettled=[]) if trial.divergent else trial
        if not (trial.failure or is_vacuous(trial, new)) and is_enough(
            where_it_converges, new, ENOUGH_POINTS
        ):
            return words + ", where it converges" * bool(trial.divergent)
    return None


def _ordinary_failures(gauge: Gauge) -> list[Reading]:
    failures, meter = [], Meter(2 * SWEPT_WORK)
    for point in sweep(Domain(gauge.claim))[:3]:
        with suppress(EvaluationError):
            reading, finding = examine(gauge, criterion_for(gauge.claim.step), point, meter, confirms=False)
            failures += [] if finding.holds else [reading]
    return failures


def _holding_at(step: Step, point: Point) -> Gauge | None:
    with suppress(EvaluationError, InputError, KeyError):
        gauge, values = Gauge(Claim(step)), {symbol.name: n for symbol, n in point.numbers.items()}
        there = replace(point, numbers={v.symbol: values[v.symbol.name] for v in gauge.claim.variables})
        if examine(gauge, criterion_for(step), there, Meter(SWEPT_WORK), confirms=False)[1].holds:
            return gauge
    return None


def _of_inequality(step: Step) -> Iterator[Change]:
    if step.strict:
        yield "it holds if the sides may be equal", replace(step, strict=False)
    yield "it holds the other way round", replace(step, lhs=step.rhs, rhs=step.lhs)


def _of_identity(claim: Claim, failures: Sequence[Reading]) -> Iterator[Change]:
    step = claim.step
    yield from _moved_limits(step)
    yield from _factors(claim, failures)
    if all(reading.lhs.overlaps(reading.rhs.conjugate()) for reading in failures):
        yield "the right side is the conjugate of the left", replace(step, rhs=sp.conjugate(step.rhs))
    yield from islice(_flipped_terms(step), _MOST_TERMS)
    yield from _offsets(claim, failures)


def _parts(step: Step) -> Iterator[tuple[str, sp.Basic]]:
    sides = (("rhs", step.rhs), ("lhs", step.lhs))
    return iter(dict.fromkeys((side, node) for side, expr in sides for node in sp.preorder_traversal(expr)))


def _swapped(step: Step, side: str, old: sp.Basic, new: sp.Basic) -> Step:
    return replace(step, **{side: getattr(step, side).xreplace({old: new})})


def _moved_limits(step: Step) -> Iterator[Change]:
    loops = [(side, node) for side, node in _parts(step) if isinstance(node, sp.Sum | sp.Product)]
    for side, node in loops[:3]:
        *inner, (index, low, high) = node.limits
        name = f"the {type(node).__name__.lower()}" + f" of {plain(node.function)}" * (len(loops) > 1)
        for shift in (1, -1):
            if not low.is_infinite:
                moved = node.func(node.function, *inner, (index, low + shift, high))
                yield f"holds if {name} starts at {plain(low + shift)}", _swapped(step, side, node, moved)
            if not high.is_infinite:
                moved = node.func(node.function, *inner, (index, low, high + shift))
                yield f"holds if {name} ends at {plain(high + shift)}", _swapped(step, side, node, moved)


def _flipped_terms(step: Step) -> Iterator[Change]:
    for side, node in _parts(step):
        where = "right" if side == "rhs" else "left"
        for term in node.args if node.is_Add else node.args[:1] if isinstance(node, sp.exp) else ():
            new = sp.exp(-term) if isinstance(node, sp.exp) else node - 2 * term
            words = f"holds with {plain(-term)} in place of {plain(term)} on the {where}"
            yield words, _swapped(step, side, node, new)


def _factors(claim: Claim, failures: Sequence[Reading]) -> Iterator[Change]:
    if any(reading.lhs.contains(0) or reading.rhs.contains(0) for reading in failures):
        return
    ratios = [complex(reading.rhs / reading.lhs) for reading in failures]
    for factor in _recognised(ratios, claim, failures):
        words = "the sign is flipped" if factor == -1 else f"the right side is {plain(factor)} times the left"
        yield words, replace(claim.step, lhs=factor * claim.step.lhs)


def _offsets(claim: Claim, failures: Sequence[Reading]) -> Iterator[Change]:
    for offset in _recognised([complex(r.rhs - r.lhs) for r in failures], claim, failures):
        amount = f"{plain(-offset)} less" if offset.could_extract_minus_sign() else f"{plain(offset)} more"
        yield f"the right side is {amount} than the left", replace(claim.step, lhs=claim.step.lhs + offset)


def _recognised(values: Sequence[complex], claim: Claim, failures: Sequence[Reading]) -> Iterator[sp.Expr]:
    """Short formulas with these values at the failing points: a fraction times a constant or a variable."""
    symbols = [variable.symbol for variable in claim.variables]
    powers = [x**power for power in (1, -1, 2, -2) for x in symbols]
    powers += [form for n in symbols if n.is_integer for form in ((-1) ** n, sp.factorial(n))]
    for form in chain(_CONSTANTS, powers):
        sizes = [form.xreplace(reading.point.numbers) for reading in failures]
        if all(size.is_finite and size != 0 for size in sizes):
            multiples = {_fraction(value / complex(size)) for value, size in zip(values, sizes, strict=True)}
            if len(multiples) == 1 and (multiple := multiples.pop()):
                yield multiple * form.xreplace({symbol: claim.as_written(symbol) for symbol in symbols})


def _fraction(number: complex) -> sp.Expr | None:
    """A short real or imaginary fraction that the number is, to double precision."""
    part, unit = (number.real, 1) if abs(number.real) >= abs(number.imag) else (number.imag, sp.I)
    if not math.isfinite(part) or abs(part) > 1000:
        return None
    fraction = Fraction(part).limit_denominator(100)
    is_close = abs(number - float(fraction) * complex(unit)) < 1e-12 * abs(number)
    return sp.Rational(fraction.numerator, fraction.denominator) * unit if is_close else None
