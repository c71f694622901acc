"""How much bandwidth holds the grating lobes below a level?"""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.optimize import brentq

from numerics import evaluator
from numerics.design.bandwidth_search import WIDEST, Search, Trial
from numerics.design.linear_array import LinearArray
from numerics.design.lobes import CarrierBeam
from numerics.design.scan import Scan
from stepcheck.arithmetic.arguments import check_real
from stepcheck.errors import InputError

_MAX_REACH = 1e5
_LEAST_GAIN_ON_AXIS = 0.99


@dataclass(frozen=True)
class Outcome:
    """At this bandwidth, the highest grating lobe of the exact pattern has this level, at this du."""

    fractional_bandwidth: float
    level_db: float
    at: float


@dataclass(frozen=True)
class Requirement:
    """`fractional_bandwidth` is None if `lobe_db` is out of reach, and 0 if no grating lobe is in the range.

    `achieved` is the outcome at that bandwidth or, out of reach, the best that can be had. `envelope` is the
    outcome at the bandwidth that the paper's (44) asks for, if it finds one. Without lobes both are None.
    """

    fractional_bandwidth: float | None
    lobe_db: float
    achieved: Outcome | None
    envelope: Outcome | None
    _array: LinearArray = field(repr=False)
    _scan: Scan = field(repr=False)

    def __str__(self) -> str:
        from numerics.design.summaries import bandwidth_summary

        return bandwidth_summary(self, self._array, self._scan)


def required_bandwidth(
    *,
    elements: int,
    spacing: float,
    lobe_db: float,
    taper: Any = "uniform",
    spectrum: Any = "uniform",
    steer: float = 0.0,
    du_max: float | None = None,
) -> Requirement:
    """The smallest fractional bandwidth at which no point of a grating lobe in the range is above `lobe_db`.

    Both -15 and 15 mean 15 dB below the peak. The range is all that is visible when steered to `steer`
    degrees, or |du| ≤ `du_max` if that is given. The other arguments are those of `numerics.array_factor`.

    >>> print(f"{required_bandwidth(elements=27, spacing=2, lobe_db=-15).fractional_bandwidth:.3f}")
    0.250
    """
    array = LinearArray.checked(elements, spacing, 0.0, taper, spectrum)
    scan = Scan.checked(steer, du_max)
    lobe_db = 0.0 - abs(check_real(lobe_db, "lobe_db"))
    array.check_reach(scan.farthest, _MAX_REACH)
    beam = CarrierBeam.of(array, scan)
    if beam is None or not beam.grating_lobes(array, scan):
        return Requirement(0.0, lobe_db, None, None, array, scan)
    _check_on_axis(array, beam)

    search = Search(array, scan.longer_side() if np.isrealobj(array.weights) else scan, beam)
    level = 10 ** (lobe_db / 20)
    found, by_envelope = search.first_to_meet(level), _by_envelope(array, scan, level)
    return Requirement(
        None if found is None else found.bandwidth,
        lobe_db,
        _outcome(found or search.lowest()),
        None if by_envelope is None else _outcome(search.trial(by_envelope)),
        array,
        scan,
    )


def _check_on_axis(array: LinearArray, beam: CarrierBeam) -> None:
    """Only at du = 0 is the peak the same for every bandwidth."""
    if abs(array.weights.sum()) < _LEAST_GAIN_ON_AXIS * beam.height:
        raise InputError(
            f"these weights put the beam at du = {beam.centre / array.spacing:.3g}, and the search needs it "
            "at 0; take the steering phases out of the weights, and use --steer"
        )


def _by_envelope(array: LinearArray, scan: Scan, level: float) -> float | None:
    """(44) falls steadily with Bf·|u_g|, so the first lobe decides, and there is one root at the most."""

    def excess(bandwidth: float) -> float:
        sizes = {"elements": array.elements, "spacing": array.spacing, "fractional_bandwidth": bandwidth}
        return float(evaluator("gl_env_approx")(u_g=1 / array.spacing, **sizes)) - level

    if array.spacing * scan.farthest < 1 - 1e-12 or excess(0.0) <= 0:
        return 0.0
    return None if excess(WIDEST) > 0 else float(brentq(excess, 0.0, WIDEST))


def _outcome(trial: Trial) -> Outcome:
    return Outcome(trial.bandwidth, 20 * math.log10(trial.height), trial.at)
