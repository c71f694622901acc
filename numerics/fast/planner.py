"""Chooses the quickest method for each range of angles.

`reach` is the largest M·d·|du|: the number of sidelobes from the main lobe to the farthest angle.
"""

import math
from collections.abc import Callable

import numpy as np

from numerics.fast import costs, sums
from numerics.fast.convolution import RATIO, convolved
from numerics.fast.gridding import MARGIN, OVERSAMPLING, Complexes, interpolate
from numerics.fast.model import Model
from numerics.fast.pairs import Pair
from stepcheck.arithmetic.legendre import Reals

Method = Callable[[Model, Reals, float], Complexes]

# Nanoseconds below which planning would cost more than it could save.
_TRIVIAL = 200_000


def evaluate(model: Model, du: Reals) -> Complexes:
    """The array factor at a flat, non-empty array of du."""
    lowest, highest = float(du.min()), float(du.max())
    reach = model.elements * model.spacing * max(highest, -lowest)
    if costs.over_elements(model, du.size) < _TRIVIAL:
        return sums.over_elements(model, du, reach)
    if lowest < 0 and np.isrealobj(model.weights):
        return _mirrored(model, du)
    return _choose(model, du.size, lowest, highest, reach)(model, du, reach)


def resampled(model: Model, du: Reals, reach: float) -> Complexes:
    """The pattern is band-limited in du, so its values on an even grid give all the others."""
    rate = _sampling_rate(model)
    first, last = math.floor(du.min() * rate) - MARGIN, math.ceil(du.max() * rate) + MARGIN
    return interpolate(evaluate(model, np.arange(first, last + 1) / rate), first, Pair(du * rate, 0.0))


def _choose(model: Model, angles: int, lowest: float, highest: float, reach: float) -> Method:
    options: dict[Method, float] = {
        sums.over_elements: costs.over_elements(model, angles),
        sums.over_band: costs.over_band(model, angles, reach),
    }
    near, far = sorted((abs(lowest), abs(highest)))
    is_one_block = lowest * highest > 0 and far <= RATIO * near
    if is_one_block:
        options[convolved] = costs.convolved(model, angles, reach, far / near)
    best = min(options, key=options.__getitem__)
    # The grid has at most half as many points as there are angles, so the recursion ends.
    grid = (highest - lowest) * _sampling_rate(model) + 2 * MARGIN + 3
    if 2 * grid < angles and costs.interpolation(angles, grid) < options[best] * (1 - grid / angles):
        return resampled
    if is_one_block or reach <= 1 or options[best] < _split_cost(angles):
        return best
    return _split


def _split_cost(angles: int) -> float:
    """What splitting costs at the least, if it is to lead to a convolution."""
    return 2 * costs.CONVOLUTION_SETUP + 2 * costs.interpolation(angles, 0)


def _split(model: Model, du: Reals, reach: float) -> Complexes:
    """The outermost block of angles, then the rest, which needs a coarser grid or a shorter rule."""
    farthest = du[np.abs(du).argmax()]
    outer = du >= farthest / RATIO if farthest > 0 else du <= farthest / RATIO
    values = np.empty(du.size, complex)
    for chosen in (outer, ~outer):
        values[chosen] = evaluate(model, du[chosen])
    return values


def _mirrored(model: Model, du: Reals) -> Complexes:
    """With real weights, the pattern at -du is the conjugate of that at du."""
    values = evaluate(model, np.abs(du))
    return np.conjugate(values, out=values, where=du < 0)


def _sampling_rate(model: Model) -> float:
    """Samples per unit of du. A power of two, so that scaling by it is exact."""
    nyquist = model.elements * model.spacing * (1 + model.bandwidth / 2)
    return 2.0 ** math.ceil(math.log2(OVERSAMPLING * nyquist))
