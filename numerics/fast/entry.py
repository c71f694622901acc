"""The public function: checks its arguments and its limits, and hands over to the planner."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from numerics.arguments import check_elements, check_fractional_bandwidth, check_positions, check_spacing
from numerics.fast import costs, planner, uneven
from numerics.fast.model import Model
from numerics.spectra import Spectrum, as_spectrum, ofdm
from numerics.tapers import taper_weights
from stepcheck.arithmetic.arguments import check_real_array
from stepcheck.arithmetic.legendre import Reals
from stepcheck.errors import InputError

MAX_ANGLES = 100_000_000
MAX_REACH = 1e15
MAX_TERMS = 2_000_000_000


def array_factor(
    du: ArrayLike,
    *,
    elements: int | None = None,
    spacing: float | None = None,
    fractional_bandwidth: float,
    taper: Any = "uniform",
    spectrum: Any = "uniform",
    positions: ArrayLike | None = None,
) -> Any:
    """The exact wideband array factor (23) of a linear array with true-time-delay steering.

    It is the matched filter's output at zero delay, and not the power.

    `du` is sin θ′ − sin θ, of any shape, and the complex result has the same shape. `spacing` is in
    wavelengths of the carrier, and 0 ≤ `fractional_bandwidth` < 2.

    `taper` is a SciPy window ("hann", ("taylor", 4, 30), "chebwin:40"), made symmetric with unit energy, or
    an array of real or complex weights, used as given. `spectrum` is a shape of |S|² over f/B in
    [-1/2, 1/2], scaled to unit energy: a name ("hann", "ofdm:64"), samples, a function, or a `Spectrum`.

    `positions` puts the elements anywhere on a line, in wavelengths. They replace `elements` and
    `spacing`, and are used as given: the delay is zero at position 0, which (23) has at the array's centre.

    The error is at most 1e-10 of Σ|w| while elements·spacing·|du| ≤ 1e5.

    >>> round(float(abs(array_factor(0, elements=16, spacing=0.5, fractional_bandwidth=0.1))), 12)
    4.0
    """
    if getattr(du, "size", 0) > MAX_ANGLES:
        raise InputError(
            f"du holds {np.size(du):,} values, and the limit is {MAX_ANGLES:,}; pass it in parts"
        )
    angles = check_real_array(du, "du")
    bandwidth = check_fractional_bandwidth(fractional_bandwidth)
    shape = as_spectrum(spectrum)
    shape = shape if bandwidth else ofdm(1)
    if positions is None:
        weights = taper_weights(taper, check_elements(elements))
        values = _even(angles.ravel(), weights, check_spacing(spacing), bandwidth, shape)
    else:
        places = check_positions(positions, elements, spacing)
        values = _uneven(angles.ravel(), taper_weights(taper, places.size), places, bandwidth, shape)
    return values.reshape(angles.shape)[()]


def _even(du: Reals, weights: NDArray[Any], spacing: float, bandwidth: float, spectrum: Spectrum) -> Any:
    if du.size == 0:
        return np.empty(0, complex)
    # Only spacing·du matters. Moving a power of two from one to the other is exact, and rules out overflow.
    mantissa, exponent = math.frexp(spacing)
    model = Model(weights, mantissa, bandwidth, spectrum)
    reach = float(np.abs(du).max()) * spacing * model.elements
    if reach > costs.MAX_CONVOLVED_REACH:
        _check_reach(reach, "elements·spacing·|du|", "is spacing")
        terms = min(model.elements * costs.spectrum_terms(spectrum), costs.node_count(model, reach))
        _check_terms(du.size * terms, reach, "elements·spacing·|du|", costs.MAX_CONVOLVED_REACH)
    return planner.evaluate(model, np.ldexp(du, exponent))


def _uneven(du: Reals, weights: NDArray[Any], positions: Reals, bandwidth: float, spectrum: Spectrum) -> Any:
    if du.size == 0:
        return np.empty(0, complex)
    outermost = float(np.abs(positions).max())
    reach = float(np.abs(du).max()) * outermost * 2
    if reach > costs.MAX_SPREAD_REACH:
        _check_reach(reach, "2·|position|·|du|", "are the positions")
        terms = weights.size * costs.spectrum_terms(spectrum)
        _check_terms(du.size * terms, reach, "2·|position|·|du|", costs.MAX_SPREAD_REACH)
    _, exponent = math.frexp(outermost)
    scaled = np.ldexp(du, exponent) if outermost else np.zeros(du.size)
    return uneven.evaluate(scaled, weights, np.ldexp(positions, -exponent), bandwidth, spectrum)


def _check_reach(reach: float, name: str, question: str) -> None:
    if reach > MAX_REACH:
        raise InputError(f"{name} is {reach:.3g}, and the limit is {MAX_REACH:g}; {question} in wavelengths?")


def _check_terms(terms: int, reach: float, name: str, fast_reach: float) -> None:
    if terms > MAX_TERMS:
        raise InputError(
            f"{name} is {reach:.3g}. Past {fast_reach:g} only plain sums apply, which would take {terms:.3g} "
            f"terms, and the limit is {MAX_TERMS:g}; use fewer angles or a narrower range of du"
        )
