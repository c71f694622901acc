"""A certified upper bound on a band-limited function over a range, from its samples."""

import math
import sys
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from numerics.design import chebyshev
from numerics.design.peaks import Peak, Span, refine
from stepcheck.arithmetic.legendre import Reals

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
    return max(found, key=lambda peak: peak.height), _bound(function, span, float(heights.max()))


def _bound(function: BandLimited, span: Span, highest: float) -> float:
    at_exact_nodes = (
        highest * chebyshev.OVERSHOOT * (1 + _ARITHMETIC)
        + chebyshev.LEBESGUE * function.noise
        + chebyshev.REMAINDER * function.supremum
    )
    # Rounding moves each node, which costs this much for each unit of the function's slope.
    leverage = chebyshev.LEBESGUE * 4 * sys.float_info.epsilon * max(map(abs, span))
    slope = function.rate * function.supremum
    first = at_exact_nodes + leverage * slope
    # Landau's inequality: a function that is small in the span has a far smaller slope than Bernstein allows.
    share = math.sqrt(first / function.supremum)
    if function.rate * (span[1] - span[0]) >= 2 * share:
        return min(first, at_exact_nodes + leverage * 2 * share * slope)
    return first


def _tops(function: BandLimited, centres: Reals, half_width: float) -> Reals:
    """The place and the height of each panel's highest dense point."""
    samples = function.evaluate(centres[:, None] + half_width * chebyshev.NODES)
    magnitudes = chebyshev.dense_magnitudes(samples)
    return np.array(
        [centres + half_width * chebyshev.DENSE[magnitudes.argmax(axis=1)], magnitudes.max(axis=1)]
    )
