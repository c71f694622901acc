"""The public function: checks its arguments and its limits, and hands over to the planner."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from numerics.arguments import check_fractional_bandwidth, check_spacing
from numerics.fast import costs, planner
from numerics.fast.model import Model
from numerics.spectra import as_spectrum, ofdm
from numerics.tapers import taper_weights
from stepcheck.arithmetic.arguments import check_real_array
from stepcheck.errors import InputError

MAX_ANGLES = 100_000_000
MAX_REACH = 1e15
MAX_TERMS = 2_000_000_000


def array_factor(
    du: ArrayLike,
    *,
    elements: int,
    spacing: float,
    fractional_bandwidth: float,
    taper: Any = "uniform",
    spectrum: Any = "uniform",
) -> Any:
    """The exact wideband array factor (23) of a uniform linear array with true-time-delay steering.

    `du` is sin θ′ − sin θ, of any shape, and the complex result has the same shape. `spacing` is in
    wavelengths of the carrier, and 0 ≤ `fractional_bandwidth` < 2.

    `taper` is a SciPy window ("hann", ("taylor", 4, 30), "chebwin:40"), made symmetric with unit energy, or
    an array of real or complex weights, used as given. `spectrum` is a shape of |S|² over f/B in
    [-1/2, 1/2], scaled to unit energy: a name ("hann", "ofdm:64"), samples, a function, or a `Spectrum`.

    The error is at most 1e-10 of Σ|w| while elements·spacing·|du| ≤ 1e5.

    >>> round(float(abs(array_factor(0, elements=16, spacing=0.5, fractional_bandwidth=0.1))), 12)
    4.0
    """
    if getattr(du, "size", 0) > MAX_ANGLES:
        raise InputError(
            f"du holds {np.size(du):,} values, and the limit is {MAX_ANGLES:,}; pass it in parts"
        )
    angles = check_real_array(du, "du")
    # Only spacing·du matters. Moving a power of two from one to the other is exact, and rules out overflow.
    mantissa, exponent = math.frexp(check_spacing(spacing))
    bandwidth = check_fractional_bandwidth(fractional_bandwidth)
    shape = as_spectrum(spectrum)
    model = Model(taper_weights(taper, elements), mantissa, bandwidth, shape if bandwidth else ofdm(1))
    if angles.size == 0:
        return np.empty(angles.shape, complex)
    _check_limits(model, angles.size, float(np.abs(angles).max()) * float(spacing) * model.elements)
    return planner.evaluate(model, np.ldexp(angles.ravel(), exponent)).reshape(angles.shape)[()]


def _check_limits(model: Model, angles: int, reach: float) -> None:
    if reach <= costs.MAX_CONVOLVED_REACH:
        return
    past = f"elements·spacing·|du| is {reach:.3g}"
    if reach > MAX_REACH:
        raise InputError(f"{past}, and the limit is {MAX_REACH:g}; is spacing in wavelengths?")
    terms = angles * min(
        model.elements * costs.spectrum_terms(model.spectrum), costs.node_count(model, reach)
    )
    if terms > MAX_TERMS:
        raise InputError(
            f"{past}. Past {costs.MAX_CONVOLVED_REACH:g} only plain sums apply, which would take {terms:.3g} "
            f"terms, and the limit is {MAX_TERMS:g}; use fewer angles or a narrower range of du"
        )
