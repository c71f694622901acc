"""A band-limited function on a short panel is a polynomial, but for a remainder that Bernstein bounds.

docs/paper/array-design.md derives the constants. `rate` is the function's highest frequency, in radians
a unit.
"""

import math
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

from stepcheck.arithmetic.legendre import Reals

_COUNT = 40
_HALF_PHASE = 13.0
_DENSE_COUNT = 512

NODES = chebyshev.chebpts1(_COUNT)
DENSE = chebyshev.chebpts1(_DENSE_COUNT)

#: The interpolant misses the function by at most this share of its supremum over the whole real line.
REMAINDER = 2 * (_HALF_PHASE / 2) ** _COUNT / math.factorial(_COUNT)
#: Errors in the samples move the interpolant by at most this many times the largest of them.
LEBESGUE = 1 + 2 / math.pi * math.log(_COUNT)
#: The interpolant is nowhere more than this many times its largest value at DENSE.
OVERSHOOT = 1 / math.cos((_COUNT - 1) * math.pi / (2 * _DENSE_COUNT))

# The polynomials are orthogonal over the nodes. Tables use einsum, not `@`: at this size, waking the BLAS
# threads costs more than the product.
_TO_SERIES = chebyshev.chebvander(NODES, _COUNT - 1).T * 2 / _COUNT
_TO_SERIES[0] /= 2
_TO_DENSE = np.einsum("dk,kn->dn", chebyshev.chebvander(DENSE, _COUNT - 1), _TO_SERIES)


def panels(low: float, high: float, rate: float) -> tuple[Reals, float]:
    """The centres and the half width of panels that are short enough, and cover just this range."""
    count = max(1, math.ceil(rate * (high - low) / (2 * _HALF_PHASE)))
    half_width = (high - low) / (2 * count)
    return low + half_width * np.arange(1, 2 * count, 2, dtype=np.float64), half_width


def dense_magnitudes(samples: NDArray[Any]) -> Reals:
    """From rows of values at NODES, rows of magnitudes at DENSE."""
    return np.hypot(
        *(np.einsum("pn,dn->pd", part.copy(), _TO_DENSE) for part in (samples.real, samples.imag))
    )


def first_fall(samples: NDArray[Any], level: float) -> float | None:
    """The first place in [-1, 1] where the magnitude of the interpolant is at or below `level`."""
    series = _TO_SERIES @ samples
    excess = chebyshev.chebsub(chebyshev.chebmul(series, series.conj()).real, [level**2])
    if chebyshev.chebval(-1, excess) <= 0:
        return -1.0
    if excess[0] > np.abs(excess[1:]).sum():
        return None
    roots = chebyshev.chebroots(chebyshev.chebtrim(excess, 1e-14 * np.abs(excess).max()))
    # Where the curve only grazes the level, rounding may move the double root off the real line.
    inside = roots.real[(np.abs(roots.imag) < 1e-7) & (np.abs(roots.real) <= 1)]
    return float(inside.min()) if inside.size else None
