"""A certified upper bound on a band-limited function over a range, from its samples."""

import sys
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from numerics.legendre import Reals
from stepcheck.design import chebyshev
from stepcheck.design.peaks import Peak, Span, refine

_BLOCK = 2048
_CANDIDATES = 8
# Rounding in the matrices that interpolate, relative to the largest sample, with a wide margin.
_ARITHMETIC = 1e-9


class BandLimited(NamedTuple):
    """A function with no frequency above `rate` radians a unit, and no magnitude above `supremum` on the
    whole real line. `evaluate` computes it to within `noise`."""

    evaluate: Callable[[Reals], NDArray[Any]]
    rate: float
    supremum: float
    noise: float


def certify(function: BandLimited, span: Span) -> tuple[Peak, float]:
    """The largest magnitude found in `span`, and a bound that the magnitude exceeds nowhere in it."""
    centres, half_width = chebyshev.panels(*span, function.rate)
    blocks = np.split(centres, range(_BLOCK, centres.size, _BLOCK))
    places, heights = np.hstack([_tops(function, block, half_width) for block in blocks])

    starts, gap = places[np.argsort(-heights)[:_CANDIDATES]], half_width * np.diff(chebyshev.DENSE).max()
    found = refine(lambda x: np.abs(function.evaluate(x)), starts, gap, *span)

    # Rounding moves each node, and by Bernstein the slope is at most rate·supremum.
    displacement = 4 * sys.float_info.epsilon * max(map(abs, span))
    sample_error = function.noise + displacement * function.rate * function.supremum
    bound = (
        heights.max() * chebyshev.OVERSHOOT * (1 + _ARITHMETIC)
        + chebyshev.LEBESGUE * sample_error
        + chebyshev.REMAINDER * function.supremum
    )
    return max(found, key=lambda peak: peak.height), float(bound)


def _tops(function: BandLimited, centres: Reals, half_width: float) -> Reals:
    """The place and the height of each panel's highest dense point."""
    samples = function.evaluate(centres[:, None] + half_width * chebyshev.NODES)
    magnitudes = chebyshev.dense_magnitudes(samples)
    return np.array(
        [centres + half_width * chebyshev.DENSE[magnitudes.argmax(axis=1)], magnitudes.max(axis=1)]
    )
