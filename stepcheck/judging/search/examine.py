"""Decides a claim at one point, at whatever precision that takes."""

import math
from contextlib import suppress

from flint import arb

from stepcheck.arithmetic.balls import Meter
from stepcheck.errors import EvaluationError
from stepcheck.judging.search.criteria import Criterion, Finding
from stepcheck.judging.search.domain import Point
from stepcheck.judging.search.measure import BITS, Gauge, Reading, Undefined

_MOST_BITS, _MOST_ESTIMATED_BITS = 32 * BITS, 8 * BITS
_AGREEING_BITS = 100
#: The share of the working precision that an estimate keeps.
_KEPT = 5 / 8

#: Once a claim has plainly held so often, a zero is no longer followed down as far as its form allows.
_VOUCHERS = 3
_CHEAP_WORK = 300

_TOO_FEW_DIGITS = "too few digits could be had"


def examine(
    gauge: Gauge, criterion: Criterion, point: Point, meter: Meter, *, confirms: bool = True
) -> tuple[Reading, Finding]:
    """Raises EvaluationError if no precision tried can tell whether the claim holds here.

    With `confirms`, a failure that rests on an estimate must show again at a higher precision, and sides that
    seem to vanish must go on doing so.
    """
    bits, reading, before = BITS, None, meter.used
    with suppress(Undefined):
        reading = gauge.read(point, meter)
    if reading is None:
        reading = gauge.read(point, meter, bits := 4 * BITS)
    is_cheap = meter.used - before < _CHEAP_WORK and reading.is_rigorous
    while (finding := criterion(reading)) is None:
        reading = gauge.read(point, meter, bits := _raised(reading, bits, _lost_bits(reading)))
    if not confirms or reading.is_rough or (not finding.holds and reading.is_rigorous):
        return reading, finding
    if finding.rests_on_zero and (gauge.vouchers < _VOUCHERS or is_cheap):
        depth = gauge.depth(point) if gauge.vouchers < _VOUCHERS else 0
        reading, finding, bits = _followed_down(gauge, criterion, reading, meter, bits, depth)
    if finding.holds:
        gauge.vouchers += 1
        return reading, finding
    if reading.is_rigorous:
        return reading, finding
    return confirmed_reading(gauge, criterion, reading, meter, bits)


def _bits_in(size: arb) -> float:
    return float(size.log_base(2)) if size > 0 else -math.inf


def _radius(reading: Reading) -> arb:
    return reading.lhs.rad() + reading.rhs.rad()


def _lost_bits(reading: Reading) -> float:
    """How many more it takes for 30 digits of a side that is clear of 0, or else for 30 decimals."""
    known = reading.lhs.abs_lower().max(reading.rhs.abs_lower())
    return _bits_in(_radius(reading)) - (_bits_in(known) if known > 0 else 0) + _AGREEING_BITS


def _raised(reading: Reading, bits: int, wanted: float) -> int:
    """A precision that gains so many bits. A multiple of the first, so that tables of nodes are shared."""
    most = _MOST_BITS if reading.is_rigorous else _MOST_ESTIMATED_BITS
    needed = max(
        bits + (wanted + 16) / (1 if reading.is_rigorous else _KEPT),
        (2 if reading.is_rigorous else 1.5) * bits,
    )
    if (
        reading.is_rough
        or needed > most
        or (wanted <= 0 and bits >= (4 if reading.is_rigorous else 2) * BITS)
    ):
        raise EvaluationError(_TOO_FEW_DIGITS)
    return BITS * math.ceil(needed / BITS)


def _followed_down(
    gauge: Gauge, criterion: Criterion, reading: Reading, meter: Meter, bits: int, depth: float
) -> tuple[Reading, Finding, int]:
    """A ball about 0 counts as 0 only if it shrinks with the precision, to below what the form suggests."""
    meter, has_shrunk = Meter(20 * meter.limit), False
    while True:
        width = _bits_in(_radius(reading))
        finding = criterion(reading)
        wanted = width + depth + _AGREEING_BITS
        if finding is not None and (not finding.rests_on_zero or (has_shrunk and wanted <= 0)):
            return reading, finding, bits
        wanted = _lost_bits(reading) if finding is None else max(wanted, 1)
        if reading.is_rigorous and finding is not None and bits <= _MOST_BITS / 2:
            # An enclosure is cheap, and what stays 0 to two thousand places is taken for 0 whatever its form.
            wanted = min(max(wanted, 2 * BITS), _MOST_BITS - bits - BITS)
            depth = min(depth, wanted - width - _AGREEING_BITS - 64)
        elif not reading.is_rigorous:
            # The value may show itself long before the depth is reached.
            wanted = min(wanted, bits * _KEPT - 16)
        bits = _raised(reading, bits, wanted)
        reading = gauge.read(reading.point, meter, bits)
        if not (has_shrunk := _bits_in(_radius(reading)) < width - 16):
            # A reference has a precision of its own, and is never asked for more.
            if gauge.has_reference and (finding := criterion(reading)) is not None:
                return reading, finding, bits
            raise EvaluationError(_TOO_FEW_DIGITS)


def confirmed_reading(
    gauge: Gauge, criterion: Criterion, first: Reading, meter: Meter, bits: int
) -> tuple[Reading, Finding]:
    second = gauge.read(first.point, Meter(5 * meter.limit * bits / BITS), bits + BITS // 2)
    finding = criterion(second)
    is_same = first.lhs.overlaps(second.lhs) and first.rhs.overlaps(second.rhs)
    if finding is None or finding.rests_on_zero or not (finding.holds or is_same):
        raise EvaluationError("two precisions disagree")
    return second, finding
