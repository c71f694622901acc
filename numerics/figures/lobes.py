"""The envelope (44) beside the grating lobes that it describes."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from numerics.figures.setting import Array, Setting

_SAMPLES_IN_A_LOBE = 1001


@dataclass(frozen=True)
class Lobes:
    """The grating lobes in 0 < Δu ≤ 1. Levels are magnitudes, as fractions of the main lobe's peak."""

    u_g: Array
    exact: Array
    envelope: Array
    summit_at: Array
    summit: Array
    #: False for a lobe that overlaps a neighbour, whose summit may then be the neighbour's too.
    stands_alone: NDArray[np.bool_]


def grating_lobes(setting: Setting) -> Lobes:
    gap = 1 / setting.spacing
    u_g = np.arange(1, int(setting.spacing) + 1) / setting.spacing
    low, high = _extent(setting, u_g)
    next_begins, _ = _extent(setting, u_g + gap)
    du = np.linspace(low, np.minimum(high, 1), _SAMPLES_IN_A_LOBE)
    level = np.abs(setting.pattern(du))
    highest = level.argmax(axis=0), np.arange(len(u_g))
    stands_alone = (np.minimum(high, 1) < next_begins) & (low > _extent(setting, u_g - gap)[1])
    exact, envelope = np.abs(setting.pattern(u_g)), setting.evaluate(44, u_g=u_g)
    return Lobes(u_g, exact, envelope, du[highest], level[highest], stands_alone)


def _extent(setting: Setting, u_g: Array) -> tuple[Array, Array]:
    """Where some frequency of the band puts the lobe, give or take half a beamwidth."""
    half_band, half_beam = setting.fractional_bandwidth / 2, 0.5 / setting.length
    return u_g / (1 + half_band) - half_beam, u_g / (1 - half_band) + half_beam
