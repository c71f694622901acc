"""The narrowband pattern A(x) = Σ w(m)·exp(j2πmx) at any x."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from numerics.fast.gridding import MARGIN, OVERSAMPLING, Complexes, interpolate
from numerics.fast.pairs import Pair
from stepcheck.arithmetic.phases import phasor


def samples_per_period(elements: int) -> int:
    """A power of two, so that scaling x by it is exact."""
    return 1 << math.ceil(math.log2(OVERSAMPLING * elements))


class Narrowband:
    """One period of A, sampled by an FFT and read between the samples."""

    def __init__(self, weights: NDArray[Any]) -> None:
        count = weights.size
        self._period = samples_per_period(count)
        # With an even count, m is a half-integer: A changes sign from each period to the next.
        self._alternates = count % 2 == 0
        padded = np.zeros(self._period, complex)
        padded[np.arange(count) - count // 2] = weights
        self._first = -(self._period // 2 + MARGIN)
        indices = np.arange(self._first, 1 - self._first)
        self._samples = np.fft.ifft(padded, norm="forward", out=padded)[indices % self._period]
        if self._alternates:
            self._samples *= phasor(indices / (2 * self._period))

    @property
    def batch(self) -> int:
        """Points for one call: enough to repay the cost of visiting every segment, in bounded memory."""
        return max(1 << 17, self._period // 4)

    def __call__(self, x: Pair) -> Complexes:
        whole = np.rint(x.high)
        positions = Pair(((x.high - whole) * self._period).ravel(), (x.low * self._period).ravel())
        values = interpolate(self._samples, self._first, positions).reshape(whole.shape)
        if self._alternates:
            values *= 1 - 2 * (whole.astype(np.int64) & 1)
        return values
