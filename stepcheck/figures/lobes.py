"""The envelope (44) beside the grating lobes that it describes."""

from dataclasses import dataclass

import numpy as np

from stepcheck.figures.setting import Array, Setting

_SAMPLES_IN_A_LOBE = 1001


@dataclass(frozen=True)
class Lobes:
    """The grating lobes in 0 < Δu ≤ 1. Levels are magnitudes, as fractions of the main lobe's peak."""

    u_g: Array
    exact: Array
    envelope: Array
    summit_at: Array
    summit: Array


def grating_lobes(setting: Setting) -> Lobes:
    u_g = np.arange(1, int(setting.spacing) + 1) / setting.spacing
    du = np.linspace(*_extent(setting, u_g), _SAMPLES_IN_A_LOBE)
    level = np.abs(setting.pattern(du))
    highest = level.argmax(axis=0), np.arange(len(u_g))
    return Lobes(
        u_g, np.abs(setting.pattern(u_g)), setting.evaluate(44, u_g=u_g), du[highest], level[highest]
    )


def _extent(setting: Setting, u_g: Array) -> tuple[Array, Array]:
    """Where some frequency of the band puts the lobe. Lobes that overlap are parted half-way."""
    half_band, half_beam = setting.fractional_bandwidth / 2, 0.5 / setting.length
    half_gap = 0.5 / setting.spacing
    low = np.maximum(u_g / (1 + half_band) - half_beam, u_g - half_gap)
    high = np.minimum(u_g / (1 - half_band) + half_beam, u_g + half_gap)
    return low, np.minimum(high, 1)
