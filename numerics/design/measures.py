"""The figures that describe a pattern: beamwidth, peak sidelobe and grating lobes."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from numerics.design.linear_array import LinearArray
from numerics.design.lobes import CarrierBeam, Smear, main_peak
from numerics.design.peaks import Peak, Profile
from numerics.design.scan import Scan
from stepcheck.arithmetic.legendre import Reals

# Below this share of the peak, a ripple may be the array factor's own rounding.
_NOISE = 1e-10


@dataclass(frozen=True)
class Direction:
    """`angle` is θ in degrees, or None where no direction has this du."""

    du: float
    angle: float | None


@dataclass(frozen=True)
class Beamwidth:
    """Between the half-power points. If `is_cut_off`, one is out of the range, whose end stands in for it."""

    du: float
    degrees: float | None
    is_cut_off: bool


@dataclass(frozen=True)
class Sidelobe:
    level_db: float
    at: Direction


@dataclass(frozen=True)
class GratingLobe:
    """`centre` is where the carrier puts the lobe. `level_db` and `at` are of its top in the range."""

    order: int
    centre: Direction
    level_db: float
    at: Direction
    is_cut_off: bool


@dataclass(frozen=True, eq=False)
class PatternData:
    """A pattern's figures, and its curves: `levels_db` has "exact", "narrowband" and each approximation's
    label, sampled at `du`. `angle` is θ in degrees for each sample, and NaN where there is none."""

    main_lobe: Direction
    beamwidth: Beamwidth | None
    sidelobe: Sidelobe | None
    grating_lobes: tuple[GratingLobe, ...]
    du: Reals = field(repr=False)
    angle: Reals = field(repr=False)
    levels_db: dict[str, Reals] = field(repr=False)


class Measures:
    """Reads each figure off the exact pattern. Levels are relative to the top of the main lobe."""

    def __init__(self, array: LinearArray, scan: Scan, profile: Profile) -> None:
        self._scan, self._profile = scan, profile
        self._beam = CarrierBeam.of(array, scan)
        self._smears: list[Smear] = self._beam.grating_lobes(array, scan) if self._beam else []
        self.peak = main_peak(array, scan, self._beam)

    def decibels(self, values: ArrayLike) -> Reals:
        """Down to the level where only rounding is left."""
        return 20 * np.log10(np.maximum(np.abs(values) / self.peak.height, _NOISE))

    def direction(self, du: float) -> Direction:
        angle = float(self._scan.angle(du))
        return Direction(du, None if math.isnan(angle) else angle)

    def beamwidth(self) -> Beamwidth | None:
        left, right = (self._profile.half_power_point(self.peak, side) for side in (-1, 1))
        if left is None and right is None:
            return None
        low, high = self._scan.low if left is None else left, self._scan.high if right is None else right
        degrees = float(self._scan.angle(low) - self._scan.angle(high))
        return Beamwidth(high - low, None if math.isnan(degrees) else degrees, left is None or right is None)

    def sidelobe(self) -> Sidelobe | None:
        main_lobe = self._profile.foot(self.peak, -1), self._profile.foot(self.peak, 1)
        top = self._profile.highest_summit_outside([main_lobe, *(smear.span for smear in self._smears)])
        if top is None or top.height <= _NOISE * self.peak.height:
            return None
        return Sidelobe(self._level(top), self.direction(top.at))

    def grating_lobes(self) -> tuple[GratingLobe, ...]:
        tops = self._profile.highest([smear.span for smear in self._smears])
        return tuple(
            GratingLobe(order, self.direction(centre), self._level(top), self.direction(top.at), is_cut_off)
            for (order, centre, _, is_cut_off), top in zip(self._smears, tops, strict=True)
        )

    def _level(self, top: Peak) -> float:
        return float(self.decibels(top.height))
