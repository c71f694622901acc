"""Makes a counterexample simple, while it stays plain to see."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from stepcheck.arithmetic.balls import Meter
from stepcheck.errors import EvaluationError
from stepcheck.judging.search.criteria import Criterion
from stepcheck.judging.search.domain import Domain, Point, with_number
from stepcheck.judging.search.functions import PLAIN_VARIANTS
from stepcheck.judging.search.measure import Gauge, Reading
from stepcheck.judging.search.numbers import SIMPLE, rounded
from stepcheck.judging.search.samples import simplest
from stepcheck.judging.search.survey import LEAD_WORK, examine

_PLAIN_TO_SEE = 0.05
_PASSES = 2


def shrink(gauge: Gauge, domain: Domain, criterion: Criterion, failure: Reading) -> Reading:
    """Works on any failing point, also one from a lead, which Hypothesis's shrinker could not start from."""
    finding, meter = criterion(failure), Meter(2 * LEAD_WORK)
    assert finding is not None
    least_score = min(finding.score / 2, _PLAIN_TO_SEE)
    if not failure.is_rigorous:
        meter = Meter(LEAD_WORK / 4)
    for name in [None, *failure.point.samples, *failure.point.numbers] * (
        _PASSES if failure.is_rigorous else 1
    ):
        for point in filter(domain.contains, _simpler(failure.point, name, domain)):
            with suppress(EvaluationError):
                reading, finding = examine(gauge, criterion, point, meter)
                if not finding.holds and finding.score >= least_score:
                    failure = reading
                    break
    return failure


def _simpler(point: Point, name: object, domain: Domain) -> Iterator[Point]:
    if name is None and point.variant >= PLAIN_VARIANTS:
        yield from (replace(point, variant=variant) for variant in range(PLAIN_VARIANTS))
    for unknown in domain.claim.unknowns:
        if unknown.function == name and point.samples[name] != simplest(unknown):
            yield replace(point, samples={**point.samples, name: simplest(unknown)})
    if name in point.numbers:
        current = point.numbers[name]
        for number in (*SIMPLE, *(_rounded(current, digits) for digits in (1, 2, 3))):
            if number == current:
                return
            yield with_number(point, name, number)


def _rounded(number: sp.Expr, digits: int) -> sp.Expr:
    real, imaginary = (rounded(float(part), digits) for part in number.as_real_imag())
    return real + sp.I * imaginary
