"""The convolution (34), really integrated. Its evaluator returns the exact sum, which it equals."""

from functools import cache
from itertools import pairwise
from math import ceil

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import roots_legendre

from numerics.figures.setting import Array, Setting

# A Gauss–Legendre rule needs π/2 nodes a cycle, and these few more bring it to rounding error.
_SPARE_NODES = 14
_MOST_CYCLES = 64


def cut_convolution(setting: Setting, du: ArrayLike, cuts: ArrayLike) -> Array:
    """(34) over |u_τ| ≤ cut, as a fraction of the peak: a row for each Δu, a column for each rising cut."""
    rules = [_rule(low, high, setting.length) for low, high in pairwise([0, *np.ravel(cuts)])]
    nodes, weights = np.concatenate(rules, axis=1)
    equation = 41 if setting.spectrum == "uniform" else 36  # The closed form is ten times quicker.
    column = np.reshape(du, (-1, 1))
    # The narrowband pattern is even, so the two halves of the range share it.
    kernel = sum(setting.evaluate(equation, du=column, u_tau=side * nodes) for side in (1, -1))
    running = np.cumsum(kernel * setting.narrowband(nodes) * weights, axis=1)
    return running[:, np.cumsum([rule.shape[1] for rule in rules]) - 1]


def _rule(low: float, high: float, length: float) -> Array:
    """Nodes and weights for the integrand, which has fewer than M·d cycles in a unit of u_τ."""
    cycles = (high - low) * length
    panels = ceil(cycles / _MOST_CYCLES)
    nodes, weights = _gauss_legendre(ceil(1.7 * cycles / panels) + _SPARE_NODES)
    width = (high - low) / panels
    starts = low + width * np.arange(panels)[:, None]
    return np.array([(starts + width * (nodes + 1) / 2).ravel(), np.tile(weights * width / 2, panels)])


_gauss_legendre = cache(roots_legendre)
