"""Rough running times, in nanoseconds. They choose between methods, and have no bearing on accuracy."""

import math

from numerics.fast.gridding import LONGEST_SEGMENT, OVERSAMPLING
from numerics.fast.model import Model
from numerics.fast.narrowband import samples_per_period
from numerics.spectra import Panels, Series, Spectrum, Tones
from stepcheck.arithmetic.legendre import gauss_size

# The convolution's grid grows with the reach, and takes about 2 GB here when Bf is near 2.
MAX_CONVOLVED_REACH = 2e6
# Uneven positions are spread onto 3 to 12 times as many points as the reach.
MAX_SPREAD_REACH = 1e6
CONVOLUTION_SETUP = 600_000
_SETUP = 100_000
_SEGMENT = 200_000
_POINT = 50
_TERM = 18


def over_elements(model: Model, angles: int) -> float:
    return angles * (model.elements // 2) * _TERM * (1 + spectrum_terms(model.spectrum))


def over_band(model: Model, angles: int, reach: float) -> float:
    return 2 * _SETUP + narrowband(model, angles * node_count(model, reach))


def convolved(model: Model, angles: int, reach: float, ratio: float) -> float:
    """For angles whose largest |du| is `ratio` times their smallest."""
    # The slack lets a resampling grid overhang the limit by its margin.
    if reach > 1.01 * MAX_CONVOLVED_REACH:
        return math.inf
    samples = OVERSAMPLING * reach * (1 + model.bandwidth / 2) * (math.log(ratio) + model.bandwidth)
    points = angles + node_count(model, reach) + samples
    return CONVOLUTION_SETUP + narrowband(model, samples) + 2 * _POINT * points


def plain_sum(terms: int, spectrum: Spectrum) -> float:
    """Over uneven positions, which have no pairs to share a term."""
    return terms * 2 * _TERM * (1 + spectrum_terms(spectrum))


def spreading(reach: float) -> float:
    """Uneven positions onto an even grid, and the least that is then done with it."""
    return math.inf if reach > MAX_SPREAD_REACH else 2 * CONVOLUTION_SETUP + 20 * _POINT * reach


def interpolation(angles: float, samples: float) -> float:
    return _SETUP + _POINT * angles + _SEGMENT * min(angles, samples / LONGEST_SEGMENT)


def narrowband(model: Model, points: float) -> float:
    return interpolation(points, samples_per_period(model.elements)) + _TERM * points


def spectrum_terms(spectrum: Spectrum) -> int:
    """The work in one value of the autocorrelation, where a sine is 1."""
    if isinstance(spectrum, Tones):
        return len(spectrum.positions)
    if isinstance(spectrum, Panels):
        return 4 * len(spectrum.coefficients) * max(map(len, spectrum.coefficients))
    return 1 + len(spectrum.harmonics) // 8 if isinstance(spectrum, Series) else 1


def node_count(model: Model, reach: float) -> int:
    """About how many frequencies integrate the band out to `reach`, without building the rule."""
    spectrum, cycles = model.spectrum, reach * model.bandwidth / 2
    if isinstance(spectrum, Tones):
        return len(spectrum.positions)
    if isinstance(spectrum, Panels):
        panels = len(spectrum.coefficients)
        return panels * math.prod(gauss_size(cycles / panels, max(map(len, spectrum.coefficients))))
    return math.prod(gauss_size(cycles + (max(spectrum.harmonics) if isinstance(spectrum, Series) else 0)))
