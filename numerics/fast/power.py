"""Power as a pattern: |A|² is the narrowband pattern of 2M − 1 elements, one for each lag between two."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from stepcheck.arithmetic.legendre import Reals


def lag_weights(weights: NDArray[Any]) -> NDArray[Any]:
    """Σ w(m)·conj w(n) over m − n = k, for k from 1 − M to M − 1.

    Their array factor is the band-averaged power, by the step `band_power`.
    """
    count = weights.size
    transform = np.fft.fft(weights, 1 << (2 * count - 1).bit_length())
    upper = np.fft.ifft(transform.real**2 + transform.imag**2)[:count]
    lags = np.concatenate([upper[:0:-1].conj(), upper])
    return lags.real.copy() if np.isrealobj(weights) else lags


def mean_power(weights: NDArray[Any], spacing: float) -> float:
    """The mean of |A|² over the sphere, at the carrier: the step `mean_power`."""
    lags: Reals = np.arange(1.0 - weights.size, weights.size)
    return float(np.sum(lag_weights(weights).real * np.sinc(2 * spacing * lags)))
