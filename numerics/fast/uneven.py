"""Elements anywhere on a line, by a type-3 NUFFT in its two halves.

A type-1 transform spreads the elements onto an even grid, and the methods for even arrays do the rest.
FINUFFT's own type 3 would round each phase to a double, and would need a source for every element at every
frequency of the band.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from numerics.fast import costs, planner
from numerics.fast.gridding import MARGIN, OVERSAMPLING, Complexes, spread
from numerics.fast.model import Model
from numerics.fast.pairs import Pair
from numerics.spectra import Spectrum
from stepcheck.arithmetic.legendre import Reals
from stepcheck.arithmetic.phases import exact_product, phasor

_BLOCK = 1 << 13


def evaluate(
    du: Reals, weights: NDArray[Any], positions: Reals, bandwidth: float, spectrum: Spectrum
) -> Complexes:
    """The array factor at a flat, non-empty array of du."""
    farthest = float(np.abs(du).max())
    reach = 2 * float(np.abs(positions).max()) * farthest
    if reach < 1e-100 or costs.plain_sum(weights.size * du.size, spectrum) < costs.spreading(reach):
        return over_elements(du, weights, positions, bandwidth, spectrum)
    taps, spacing = even_equivalent(weights, positions, farthest * (1 + bandwidth / 2))
    return planner.evaluate(Model(taps, spacing, bandwidth, spectrum), du)


def even_equivalent(weights: NDArray[Any], positions: Reals, farthest: float) -> tuple[NDArray[Any], float]:
    """The weights and spacing of an even array with the same narrowband pattern for |du| ≤ `farthest`."""
    rate = 2.0 ** math.ceil(math.log2(2 * OVERSAMPLING * farthest))  # a power of two scales exactly
    places = Pair(positions * rate, 0.0)
    taps, first = spread(weights.real, places)
    last = math.ceil(np.abs(places.high).max()) + MARGIN
    centred = np.zeros(2 * last + 1, weights.dtype)
    centred[last + first :][: taps.size] = (
        taps if np.isrealobj(weights) else taps + 1j * spread(weights.imag, places)[0]
    )
    return centred, 1 / rate


def over_elements(
    du: Reals, weights: NDArray[Any], positions: Reals, bandwidth: float, spectrum: Spectrum
) -> Complexes:
    """Σ w·R(x·du·Bf)·exp(j2πx·du), term by term."""
    values = np.empty(du.size, complex)
    rows = max(1, _BLOCK // weights.size)
    for begin in range(0, du.size, rows):
        paths = Pair(*exact_product(du[begin : begin + rows, None], positions))
        kernel = spectrum.autocorrelation(paths.times(Pair(bandwidth, 0.0)).rounded())
        turns = (paths.high - np.rint(paths.high)) + paths.low
        values[begin : begin + rows] = np.einsum("ij,j->i", kernel * phasor(turns), weights)
    return values
