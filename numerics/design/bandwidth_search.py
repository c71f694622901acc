"""A search over the bandwidth that skips no solution, though the lobes do not fall monotonically.

One point of a grating lobe that is above the level is a witness against that bandwidth. The search takes the
highest point, follows it as the band widens until it falls to the level, and only there looks again.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from numerics import evaluator
from numerics.design import chebyshev
from numerics.design.linear_array import LinearArray
from numerics.design.lobes import CarrierBeam, exact_profile
from numerics.design.peaks import Peak
from numerics.design.response import lag_array
from numerics.design.scan import Scan
from stepcheck.errors import InputError

WIDEST = 1.999
# Witnesses are followed to just below the level, so that the search ends on the right side of it.
_UNDERSHOOT = 1e-7
_ROUNDING = 1e-9
_PASSES_DB = (1.0, 0.1, 0.01)
# In terms of the sum (23), which take about 0.1 µs each. A sample of the whole pattern costs about 20.
_MAX_WORK = 1e9
_WORK_PER_SAMPLE = 20


class Trial(NamedTuple):
    """A bandwidth, and the du and the height (over the peak) of the highest grating lobe there."""

    bandwidth: float
    at: float
    height: float


@dataclass
class Search:
    array: LinearArray
    scan: Scan
    beam: CarrierBeam
    work: float = 0

    @property
    def _peak(self) -> float:
        return float(abs(self.array.weights.sum()))

    @property
    def _order(self) -> int:
        """The power of the level that is band-limited."""
        return 2 if self.array.quantity == "power" else 1

    @cached_property
    def _summed(self) -> LinearArray:
        """The array whose sum (23) is that power of the level."""
        return lag_array(self.array) if self._order == 2 else self.array

    def trial(self, bandwidth: float) -> Trial:
        array = replace(self.array, fractional_bandwidth=bandwidth)
        profile = exact_profile(array, self.scan)
        self._spend(_WORK_PER_SAMPLE * profile.grid.size)
        peaks = profile.highest([lobe.span for lobe in self.beam.repeats(array, self.scan)])
        top = max(peaks, key=lambda peak: peak.height, default=Peak(math.nan, 0.0))
        return Trial(bandwidth, top.at, top.height / self._peak)

    def first_to_meet(self, level: float) -> Trial | None:
        trial = self.trial(0.0)
        while trial.height > level * (1 + _ROUNDING):
            bandwidth = self._ruled_out_until(trial, level * (1 - _UNDERSHOOT))
            if bandwidth >= WIDEST:
                return None
            trial = self.trial(bandwidth)
        return trial

    def lowest(self) -> Trial:
        """The same search, for a level that is kept just below the best so far. Coarse passes come first,
        since a fine one would creep down every slope."""
        best = min(self.trial(0.0), self.trial(WIDEST), key=lambda trial: trial.height)
        for margin in _PASSES_DB:
            bandwidth = 0.0
            while bandwidth < WIDEST:
                trial = self.trial(bandwidth)
                best = trial if trial.height < best.height else best
                bandwidth = self._ruled_out_until(trial, best.height * 10 ** (-margin / 20))
        return best

    def _ruled_out_until(self, witness: Trial, level: float) -> float:
        """The witness may stand still, or ride on either edge of the smear, where the overshoots are."""
        bandwidth = witness.bandwidth
        for edge in (0.0, 0.5, -0.5):
            bandwidth = self._follow(witness, edge, bandwidth, level)
        # The floor matters only for levels so low that rounding hides the witness.
        return max(bandwidth, witness.bandwidth + _ROUNDING / self.array.lobes_per_du)

    def _follow(self, witness: Trial, edge: float, start: float, level: float) -> float:
        """The first bandwidth from `start` where the witness is at the level, or leaves the lobes' range.

        The path keeps |du|·(1 + edge·Bf) fixed, so it stays inside its lobe. Along it the pattern is
        band-limited in the smear s = |du|·Bf.
        """
        anchor = abs(witness.at) * (1 + edge * witness.bandwidth)
        first, last = start * anchor / (1 + edge * start), self._widest_smear(witness, edge, anchor)
        if last <= first:
            return start
        rate = math.pi * self._summed.elements * self.array.spacing * (0.5 + abs(edge))
        centres, half_width = chebyshev.panels(first, last, rate)
        for centre in centres:
            smear = centre + half_width * chebyshev.NODES
            distance = anchor - edge * smear
            fall = chebyshev.first_fall(
                self._exact(np.copysign(distance, witness.at), smear / distance), level**self._order
            )
            if fall is not None:
                last = centre + half_width * fall
                break
        reached = float(last / (anchor - edge * last))
        return WIDEST if reached > WIDEST - _ROUNDING else max(start, reached)

    def _widest_smear(self, witness: Trial, edge: float, anchor: float) -> float:
        widest = WIDEST * anchor / (1 + edge * WIDEST)
        if not edge:
            return widest
        limits = self.beam.own_side(self.array.spacing) if edge > 0 else (self.scan.low, self.scan.high)
        return min(widest, (anchor - abs(limits[witness.at > 0])) / edge)

    def _exact(self, du: np.ndarray, bandwidths: np.ndarray) -> np.ndarray:
        # Unlike `array_factor`, the evaluator of (23) takes a bandwidth for each du.
        self._spend(du.size * self._summed.elements)
        arguments = self._summed.arguments | {"du": du, "fractional_bandwidth": bandwidths}
        return evaluator("wb_af_r_sum")(**arguments) / self._peak**self._order

    def _spend(self, work: float) -> None:
        self.work += work
        if self.work > _MAX_WORK:
            floor = -20 / self._order * math.log10(self.array.elements)
            raise InputError(
                "the search is too long for this array at this level; the lobes stop falling near "
                f"{floor:.0f} dB, so ask for a level well above that, or narrow the range with --du-max"
            )
