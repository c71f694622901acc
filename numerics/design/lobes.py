"""Where the main lobe and the grating lobes lie.

At the carrier the pattern is periodic in the phase step x = d·du, and a grating lobe is a repeat of the main
lobe. At another frequency it stands at x·fc/f, so the band smears it.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from numerics.design.linear_array import LinearArray
from numerics.design.peaks import Peak, Profile, Span
from numerics.design.scan import Scan

# The nulls are known to about 1e-5 of a lobe, so less than this much of a lobe in the range is none.
_SLIVER = 1e-4


class Smear(NamedTuple):
    """The part of a grating lobe that is in the range. All in du."""

    order: int
    centre: float
    span: Span
    is_cut_off: bool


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
        (active,) = np.nonzero(array.weights)
        if active.size < 2:
            return None
        period = 1 / int(np.gcd.reduce(np.diff(active)))  # below 1 if only every n-th element is fed
        in_steps = replace(array, spacing=1.0)
        lobes = 2 * period * array.elements
        profile = Profile(lambda x: np.abs(in_steps.narrowband(x)), -period, period, lobes, fewest=2001)
        (top,) = profile.highest([(-period / 2, period / 2)])
        on_axis = float(abs(array.weights.sum()))
        top = Peak(0.0, on_axis) if on_axis >= top.height * (1 - 1e-9) else top
        feet = max(profile.foot(top, -1), top.at - period / 2), min(profile.foot(top, 1), top.at + period / 2)
        # Phases in the weights can move the nearest repeat out of the range, and the next one into it.
        shifts = [s for s in (0, period, -period) if scan.low <= (top.at + s) / array.spacing <= scan.high]
        shift = shifts[0] if shifts else 0
        return cls(top.at + shift, top.height, (feet[0] + shift, feet[1] + shift), period)

    def own_side(self, spacing: float) -> Span:
        """The du that are nearer to the main lobe than to any repeat of it."""
        return (self.centre - self.period / 2) / spacing, (self.centre + self.period / 2) / spacing

    def grating_lobes(self, array: LinearArray, scan: Scan) -> list[Smear]:
        """Every repeat that reaches into the range at some frequency of the band."""
        farthest = array.spacing * scan.farthest * (1 + array.fractional_bandwidth / 2)
        last = math.ceil(farthest / self.period) + 2
        smears = [self._smear(order, array, scan) for order in range(-last, last + 1) if order]
        least = _SLIVER / array.lobes_per_du
        return [smear for smear in smears if smear.span[1] - smear.span[0] > least]

    def _smear(self, order: int, array: LinearArray, scan: Scan) -> Smear:
        offset, half_band = order * self.period, array.fractional_bandwidth / 2
        ends = [(x + offset) / array.spacing / (1 + edge * half_band) for x in self.feet for edge in (-1, 1)]
        left, right = self.own_side(array.spacing)
        low, high = (max(min(ends), right), max(ends)) if order > 0 else (min(ends), min(max(ends), left))
        span = max(low, scan.low), min(high, scan.high)
        return Smear(order, (self.centre + offset) / array.spacing, span, span != (low, high))


def exact_profile(array: LinearArray, scan: Scan, fewest: int = 201) -> Profile:
    lobes = array.lobes_per_du * (scan.high - scan.low)
    return Profile(lambda du: np.abs(array.exact(du)), scan.low, scan.high, lobes, fewest)


def main_peak(array: LinearArray, scan: Scan, beam: CarrierBeam | None) -> Peak:
    """The top of the main lobe. With that out of the range, the highest point that is in it."""
    if beam is None or beam.centre == 0:
        return Peak(0.0, float(abs(array.weights.sum())))
    low, high = scan.low, scan.high
    if low <= beam.centre / array.spacing <= high:
        left, right = beam.own_side(array.spacing)
        low, high = max(low, left), min(high, right)
    return exact_profile(array, scan).highest([(low, high)])[0]
