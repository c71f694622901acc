"""A closer look at a claim that has held everywhere, and has no proof."""

from contextlib import suppress

import sympy as sp
from flint import arb

from stepcheck.arithmetic.balls import Meter, precision
from stepcheck.errors import EvaluationError
from stepcheck.evaluation.balls import Program
from stepcheck.judging.search.criteria import Criterion
from stepcheck.judging.search.examine import confirmed_reading
from stepcheck.judging.search.measure import BITS, Gauge, Reading
from stepcheck.judging.search.reach import formulas_of, is_quick
from stepcheck.judging.search.survey import Survey

_POINTS = 3
_QUICK_BITS, _SERIES_BITS, _MOST_BITS = 32 * BITS, 14 * BITS, 8 * BITS
_SEEN_BITS = 90
_LAST_TERM = 1800
_SERIES_WORK, _WORK = 30_000, 600_000


def fine_failure(gauge: Gauge, criterion: Criterion, found: Survey) -> Reading | None:
    """A reading at which sides that agree to 30 digits differ further down."""
    ties = [r for r in found.held if r.lhs.overlaps(r.rhs) and not (r.is_rough or gauge.has_reference)]
    for first in ties[:: 1 + len(ties) // _POINTS]:
        for bits, work in _efforts(gauge, first):
            with suppress(EvaluationError):
                reading = gauge.read(first.point, meter := Meter(work), bits)
                finding = criterion(reading)
                if finding and not finding.holds and not reading.is_rigorous:
                    reading, finding = confirmed_reading(gauge, criterion, reading, meter, bits)
                if finding and not finding.holds:
                    return reading
    return None


def _efforts(gauge: Gauge, reading: Reading) -> list[tuple[int, int]]:
    """Precisions, and the work allowed at each: high where that is cheap, or where a term calls for it."""
    claim, formulas = gauge.claim, formulas_of(gauge.claim)
    if reading.is_rigorous and is_quick(formulas):
        return [(_QUICK_BITS, _WORK)]
    efforts = []
    if (depth := _faintest_term(gauge, reading)) > _SEEN_BITS:
        efforts.append((min(BITS * (2 + int(1.6 * depth) // BITS), _MOST_BITS), _WORK))
    is_sum = formulas.has(sp.Sum) and not formulas.has(sp.Integral, sp.Limit, sp.Product)
    if is_sum and not (claim.variables or claim.unknowns) and all(map(_is_brief, formulas.atoms(sp.Sum))):
        efforts.append((_SERIES_BITS, _SERIES_WORK))
    return efforts


def _is_brief(series: sp.Sum) -> bool:
    """Do its terms fall so fast that hundreds of digits can be had by adding them?"""
    if len(series.limits) > 1 or not is_quick(series.function):
        return False
    with suppress(EvaluationError), precision(BITS):
        term, k = Program(series.function), series.variables[0]
        far = (term({k: sp.Integer(_LAST_TERM + step)}, (), Meter(_SERIES_WORK)) for step in range(3))
        return all(value.abs_upper() < arb(2) ** -_LAST_TERM for value in far)
    return False


def _faintest_term(gauge: Gauge, reading: Reading) -> float:
    """How many bits below the sides the least term lies, of those that are plainly not 0."""
    claim, depth = gauge.claim, 0.0
    for term in (term for side in (claim.lhs, claim.rhs) for term in sp.Add.make_args(side)):
        with suppress(EvaluationError):
            if is_quick(term) and (size := gauge.value(term, reading.point).abs_lower()) > 0:
                depth = max(depth, min(float((reading.size.max(size) / size).log_base(2)), _MOST_BITS))
    return depth
