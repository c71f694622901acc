"""The figures that describe a pattern: beamwidth, peak sidelobe and grating lobes."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from numerics.design.gain import NOISE, BandEdge, known
from numerics.design.linear_array import LinearArray
from numerics.design.lobes import CarrierBeam, Smear, main_peak
from numerics.design.peaks import Peak, Profile
from numerics.design.response import is_power
from numerics.design.scan import Scan
from stepcheck.arithmetic.legendre import Reals


@dataclass(frozen=True)
class Direction:
    """`angle` is θ in degrees, or None where no direction has this du."""

    du: float
    angle: float | None


@dataclass(frozen=True)
class Beamwidth:
    """Between the half-power points. If `is_cut_off`, one is out of the range, whose end stands in for it.

    If `is_cone`, the beam covers the array's axis, and `degrees` is measured right across that.
    """

    du: float
    degrees: float | None
    is_cut_off: bool
    is_cone: bool = False


@dataclass(frozen=True)
class Sidelobe:
    """If `is_skirt`, it is the flank of a grating lobe whose top is out of the range."""

    level_db: float
    at: Direction
    is_skirt: bool = False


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
    peak_loss_db: float
    steered_loss_db: float
    directivity_dbi: float | None
    band_edges: tuple[BandEdge, ...]
    main_lobe_is_ambiguous: bool


class Measures:
    """Reads each figure off the exact pattern. Levels are relative to the top of the main lobe."""

    def __init__(self, array: LinearArray, scan: Scan, profile: Profile) -> None:
        self._array, self._scan, self._profile = array, scan, profile
        self.beam = CarrierBeam.of(array, scan)
        repeats: list[Smear] = self.beam.repeats(array, scan) if self.beam else []
        self._smears = [smear for smear in repeats if not smear.is_skirt]
        self._skirts = [smear.span for smear in repeats if smear.is_skirt]
        self.peak = main_peak(array, scan, self.beam)
        # It is the power that is right to NOISE, and the level is its root.
        self.floor = math.sqrt(NOISE) if is_power(array) else NOISE

    def decibels(self, values: ArrayLike, floor: float = NOISE) -> Reals:
        """Down to the level where only rounding is left."""
        return 20 * np.log10(np.maximum(np.abs(values) / self.peak.height, floor))

    def direction(self, du: float) -> Direction:
        return Direction(du, known(self._scan.angle(du)))

    def is_ambiguous(self) -> bool:
        """Weights that may steer cannot tell the beam from an alias that the carrier has in the range."""
        array, scan = self._array, self._scan
        if not self.beam or not any(
            scan.low - 1e-6 <= lobe.centre <= scan.high + 1e-6 for lobe in self._smears
        ):
            return False
        return not self.beam.is_on_axis(array) or (np.iscomplexobj(array.weights) and not scan.steer)

    def beamwidth(self) -> Beamwidth | None:
        scan = self._scan
        left, right = (self._profile.half_power_point(self.peak, side) for side in (-1, 1))
        if left is None and right is None:
            return None
        low, high = scan.low if left is None else left, scan.high if right is None else right
        is_cut_off = left is None or right is None
        for axis, inner, outer, edge in ((1, high, low, right), (-1, low, high, left)):
            # The pattern is the same all round the array's axis, so a beam that reaches it goes on past it.
            if edge is not None and axis * scan.sine(outer) >= 1 - 1e-12 and abs(scan.sine(inner)) < 1:
                return Beamwidth(high - low, 2 * float(90 - axis * scan.angle(inner)), is_cut_off, True)
        return Beamwidth(high - low, known(scan.angle(low) - scan.angle(high)), is_cut_off)

    def sidelobe(self) -> Sidelobe | None:
        main_lobe = self._profile.foot(self.peak, -1), self._profile.foot(self.peak, 1)
        top = self._profile.highest_summit_outside([main_lobe, *(smear.span for smear in self._smears)])
        if top is None or top.height <= self.floor * self.peak.height:
            return None
        is_skirt = any(low <= top.at <= high for low, high in self._skirts)
        return Sidelobe(self._level(top), self.direction(top.at), is_skirt)

    def grating_lobes(self) -> tuple[GratingLobe, ...]:
        tops = self._profile.highest([smear.span for smear in self._smears])
        return tuple(
            GratingLobe(order, self.direction(centre), self._level(top), self.direction(top.at), is_cut_off)
            for (order, centre, _, is_cut_off, _), top in zip(self._smears, tops, strict=True)
        )

    def _level(self, top: Peak) -> float:
        return float(self.decibels(top.height, self.floor))
