"""What the beam does at single frequencies: its directivity at the carrier, and its squint at the edges."""

import math
from dataclasses import dataclass

import numpy as np

from numerics.design.linear_array import LinearArray
from numerics.design.lobes import CarrierBeam, moved, phased_sines
from numerics.design.peaks import Profile
from numerics.design.response import at_frequency, power_over_sphere, squints
from numerics.design.scan import Scan

#: Below this share of the peak, a level may be the array factor's own rounding.
NOISE = 1e-10


@dataclass(frozen=True)
class BandEdge:
    """The beam at `frequency` times the carrier.

    `angle` is where it points and `squint` how far that is from the carrier's beam, in degrees, or None
    beyond the horizon. `loss_db` is below Σ|w|, in the direction of the carrier's beam, and
    `squint_loss_db` is how much of that the carrier does not lose too. If `is_quantisation_lobe`, such a lobe
    of the subarrays has outgrown the beam, and `angle` and `squint` are its own.
    """

    frequency: float
    angle: float | None
    squint: float | None
    loss_db: float
    squint_loss_db: float
    is_quantisation_lobe: bool


def loss_db(array: LinearArray, level: float) -> float:
    """Below what the weights give when all arrive in phase."""
    share = level / array.weight_sum
    return 0.0 if share > 1 - NOISE else -20 * math.log10(max(share, NOISE))


def directivity_dbi(array: LinearArray, scan: Scan, beam: CarrierBeam | None) -> float | None:
    """At the carrier, in the best direction. None if the weights cancel so well that rounding is left."""
    if beam is None:
        return 0.0
    mean = power_over_sphere(array, scan)
    if mean < 1e-9:
        return None
    visible, height = Scan.checked(scan.steer, None), beam.height
    is_seen = visible.low <= beam.centre / array.spacing <= visible.high or beam.period <= 2 * array.spacing
    if not is_seen or (math.isinf(beam.period) and scan != visible):
        lobes = 2 * array.lobes_per_du
        profile = Profile(lambda du: np.abs(array.narrowband(du)), visible.low, visible.high, lobes)
        height = profile.highest([(visible.low, visible.high)])[0].height
    return 10 * math.log10(height**2 / mean)


def band_edges(array: LinearArray, scan: Scan, beam: CarrierBeam | None) -> tuple[BandEdge, ...]:
    if beam is None or not array.fractional_bandwidth:
        return ()
    aim, edges = beam.centre / array.spacing, []
    for nu in (-array.fractional_bandwidth / 2, array.fractional_bandwidth / 2):
        top = _beam_at(nu, array, scan, beam)
        angle = scan.angle(top)
        loss = loss_db(array, float(abs(at_frequency(array, scan, nu, aim))))
        # The delays repeat the beam at each whole step of phase from one subarray to the next.
        steps = abs(top * (1 + nu) - aim) * array.subarray * array.spacing
        has_hopped = array.steering == "subarrays" and bool(steps > 0.5)
        squint, extra = known(angle - scan.angle(aim)), loss - loss_db(array, beam.height)
        edges.append(BandEdge(1 + nu, known(angle), squint, loss, extra, has_hopped))
    return tuple(edges)


def known(value: float | np.ndarray) -> float | None:
    return None if math.isnan(value) else float(value)


def _beam_at(nu: float, array: LinearArray, scan: Scan, beam: CarrierBeam) -> float:
    sines = phased_sines(array, scan)
    if not squints(array, scan) or array.steering == "phase":
        return moved(beam.centre / array.spacing, nu, sines[0])
    ends = [moved(x / array.spacing, nu, sine) for x in beam.feet for sine in sines]
    low, high = min(ends), max(ends)
    lobes = array.lobes_per_du * (high - low)
    profile = Profile(lambda du: np.abs(at_frequency(array, scan, nu, du)), low, high, lobes)
    return profile.highest([(low, high)])[0].at
