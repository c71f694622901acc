"""Where the main lobe and the grating lobes lie.

At the carrier the pattern is periodic in the phase step x = d·du, and a grating lobe is a repeat of the main
lobe. At another frequency it stands elsewhere, so the band smears it.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from numerics.design.linear_array import LinearArray
from numerics.design.peaks import Peak, Profile, Span
from numerics.design.response import level_of, squints
from numerics.design.scan import Scan

# The nulls are known to about 1e-5 of a lobe, so less than this much of a lobe in the range is none.
_SLIVER = 1e-4
_LEAST_GAIN_ON_AXIS = 0.99


class Smear(NamedTuple):
    """The part of a repeat that is in the range, in du. Of a skirt, the top is outside at every frequency."""

    order: int
    centre: float
    span: Span
    is_cut_off: bool
    is_skirt: bool


def moved(du: float, nu: float, sine: float) -> float:
    """Where the carrier's `du` is at (1 + nu)·fc, if phase shifters steer by `sine`: the step `squint`."""
    return (du + nu * sine) / (1 + nu)


def phased_sines(array: LinearArray, scan: Scan) -> tuple[float, ...]:
    """The `sine` with which lobes move. Subarrays have two kinds of lobe, and the highest is of either."""
    if not squints(array, scan):
        return (0.0,)
    if array.steering == "phase":
        return (scan.steer_sine,)
    half_band = array.fractional_bandwidth / 2
    # A subarray's own beam must move by half the gap between the delays' lobes to favour the next one.
    hops = abs(scan.steer_sine) * half_band * array.subarray * array.spacing >= 0.5
    return 0.0, scan.steer_sine * (1 if hops else (array.subarray / array.elements) ** 2)


def swept(span: Span, array: LinearArray, scan: Scan) -> Span:
    """All the du that a stretch of the carrier's pattern, given in x, passes over in the band."""
    edges = (-array.fractional_bandwidth / 2, array.fractional_bandwidth / 2)
    ends = [moved(x / array.spacing, nu, s) for x in span for nu in edges for s in phased_sines(array, scan)]
    return min(ends), max(ends)


@dataclass(frozen=True)
class CarrierBeam:
    """The main lobe at the carrier, in x: its top, the minima beside it, and how soon it repeats."""

    centre: float
    height: float
    feet: Span
    period: float

    @classmethod
    def of(cls, array: LinearArray, scan: Scan) -> "CarrierBeam | None":
        """None for a lone element, which forms no beam."""
        if np.count_nonzero(array.weights) < 2:
            return None
        period, in_steps = array.period, replace(array, spacing=1.0)
        repeats = math.isfinite(period)
        searched = (
            (-period / 2, period / 2) if repeats else (scan.low * array.spacing, scan.high * array.spacing)
        )
        margin = period / 2 if repeats else 0.5
        low, high = searched[0] - margin, searched[1] + margin
        lobes = (high - low) * array.elements
        profile = Profile(lambda x: np.abs(in_steps.narrowband(x)), low, high, lobes, fewest=2001)
        (top,) = profile.highest([searched])
        on_axis = float(abs(array.weights.sum()))
        top = Peak(0.0, on_axis) if on_axis >= top.height * (1 - 1e-9) else top
        feet = max(profile.foot(top, -1), top.at - period / 2), min(profile.foot(top, 1), top.at + period / 2)
        # Phases in the weights can move the nearest repeat out of the range, and the next one into it.
        shifts = [s for s in (0, period, -period) if scan.low <= (top.at + s) / array.spacing <= scan.high]
        shift = shifts[0] if shifts else 0
        return cls(top.at + shift, top.height, (feet[0] + shift, feet[1] + shift), period)

    def is_on_axis(self, array: LinearArray) -> bool:
        """False if the weights themselves steer."""
        return bool(abs(array.weights.sum()) >= _LEAST_GAIN_ON_AXIS * self.height)

    def own_side(self, spacing: float) -> Span:
        """The du that are nearer to the main lobe than to any repeat of it."""
        return (self.centre - self.period / 2) / spacing, (self.centre + self.period / 2) / spacing

    def repeats(self, array: LinearArray, scan: Scan) -> list[Smear]:
        """Every repeat that reaches into the range at some frequency of the band."""
        if math.isinf(self.period):
            return []
        half_band, squint = array.fractional_bandwidth / 2, max(map(abs, phased_sines(array, scan)))
        farthest = array.spacing * (scan.farthest * (1 + half_band) + squint * half_band)
        last = math.ceil(farthest / self.period) + 2
        least = _SLIVER / array.lobes_per_du
        smears = [self._smear(order, array, scan, least) for order in range(-last, last + 1) if order]
        return [smear for smear in smears if smear.span[1] - smear.span[0] > least]

    def _smear(self, order: int, array: LinearArray, scan: Scan, least: float) -> Smear:
        offset = order * self.period
        low, high = swept((self.feet[0] + offset, self.feet[1] + offset), array, scan)
        left, right = self.own_side(array.spacing)
        low, high = (max(low, right), high) if order > 0 else (low, min(high, left))
        span = max(low, scan.low), min(high, scan.high)
        first, last = swept((self.centre + offset, self.centre + offset), array, scan)
        is_skirt = first > scan.high + least or last < scan.low - least
        return Smear(order, (self.centre + offset) / array.spacing, span, span != (low, high), is_skirt)


def aim_of_weights(array: LinearArray, scan: Scan) -> float | None:
    """The du to which the weights' own phases steer at the carrier, if they do."""
    is_real = np.isrealobj(array.weights)
    beam = None if is_real and array.weights.min() >= 0 else CarrierBeam.of(array, scan)
    if beam is None or beam.is_on_axis(array):
        return None
    # Real weights split the beam, as in a difference pattern, and steer it only if their signs alternate.
    is_split = is_real and not math.isclose(abs(beam.centre), beam.period / 2, rel_tol=1e-4)
    return None if is_split else beam.centre / array.spacing


def exact_profile(array: LinearArray, scan: Scan, fewest: int = 201) -> Profile:
    lobes = array.lobes_per_du * (scan.high - scan.low)
    return Profile(level_of(array, scan), scan.low, scan.high, lobes, fewest)


def main_peak(array: LinearArray, scan: Scan, beam: CarrierBeam | None) -> Peak:
    """The top of the main lobe. With that out of the range, the highest point that is in it."""
    if not squints(array, scan) and (beam is None or beam.centre == 0):
        return Peak(0.0, float(abs(array.weights.sum())))
    profile = exact_profile(array, scan)
    on_axis = Peak(0.0, float(profile.function(np.zeros(1))[0]))
    if beam is None:
        return on_axis
    spans = [(scan.low, scan.high)]
    if scan.low <= beam.centre / array.spacing <= scan.high:
        spans.append(beam.own_side(array.spacing))
        if squints(array, scan):  # a sidelobe nearer broadside is smeared less, and may be higher
            spans.append(swept(beam.feet, array, scan))
    lows, highs = zip(*spans, strict=True)
    (top,) = profile.highest([(max(lows), min(highs))])
    return on_axis if beam.centre == 0 and on_axis.height >= top.height * (1 - 1e-9) else top
