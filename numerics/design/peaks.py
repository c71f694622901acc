"""The peaks of a smooth function, found among samples and then refined on the function itself."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from stepcheck.arithmetic.legendre import Reals

Function = Callable[[Reals], Reals]
Span = tuple[float, float]

HALF_POWER = math.sqrt(0.5)
_SAMPLES_PER_LOBE = 8
_CANDIDATES = 8
_ZOOM = 8
_ROUNDS = 5


class Peak(NamedTuple):
    at: float
    height: float


def refine(function: Function, starts: ArrayLike, step: float, low: ArrayLike, high: ArrayLike) -> list[Peak]:
    """The top of `function` within `step` of each start and inside its limits, to 3e-5 of a step.

    All starts move together, since one call of the array factor costs about the same for one point or many.
    """
    places = np.asarray(starts, float)
    rows = np.arange(places.size)
    for _ in range(_ROUNDS):
        nearby = np.clip(places + step * np.linspace(-1, 1, 2 * _ZOOM + 1)[:, None], low, high)
        values = function(nearby)
        best = values.argmax(axis=0)
        places, heights, step = nearby[best, rows], values[best, rows], step / _ZOOM
    return list(map(Peak, places.tolist(), heights.tolist()))


class Profile:
    """A magnitude sampled from `low` to `high`, finely enough to show each of its `lobes` lobes."""

    def __init__(self, function: Function, low: float, high: float, lobes: float, fewest: int = 201) -> None:
        self.function = function
        self.grid = np.linspace(low, high, max(fewest, 2 * math.ceil(_SAMPLES_PER_LOBE * lobes / 2) + 1))
        self.step = (high - low) / (self.grid.size - 1)
        self.values = function(self.grid)
        self.summits = self._summits()

    def _summits(self) -> Reals:
        """A row (place, height) for each local maximum, ends included, with heights from a parabola."""
        padded = np.concatenate([[-np.inf], self.values, [-np.inf]])
        (tops,) = np.nonzero((self.values > padded[:-2]) & (self.values >= padded[2:]))
        heights = self.values[tops]
        inner = (tops > 0) & (tops < self.values.size - 1)
        rise, fall = (heights[inner] - self.values[tops[inner] + side] for side in (-1, 1))
        heights[inner] += (rise - fall) ** 2 / (8 * (rise + fall))
        return np.column_stack([self.grid[tops], heights])

    def highest(self, spans: Sequence[Span]) -> list[Peak]:
        """The highest point of each span, which may be one of its ends."""
        if not spans:
            return []
        starts = [[*self._best_of(self._summits_in(span)), *span] for span in spans]
        counts = list(map(len, starts))
        low, high = np.repeat(spans, counts, axis=0).T
        peaks = iter(refine(self.function, np.concatenate(starts), self.step, low, high))
        return [max((next(peaks) for _ in range(count)), key=lambda peak: peak.height) for count in counts]

    def highest_summit_outside(self, spans: Sequence[Span]) -> Peak | None:
        """Unlike `highest`, this takes no point on the flank of a lobe inside the spans."""
        is_free = np.ones(len(self.summits), bool)
        for low, high in spans:
            is_free &= (self.summits[:, 0] < low) | (self.summits[:, 0] > high)
        if not is_free.any():
            return None
        starts = self._best_of(self.summits[is_free])
        peaks = refine(self.function, starts, self.step, self.grid[0], self.grid[-1])
        return max(peaks, key=lambda peak: peak.height)

    def half_power_point(self, peak: Peak, side: int) -> float | None:
        """Where the magnitude first falls to half power, on the side -1 or 1. None if it does not."""
        grid, _ = self._below_half_power(peak, side)
        if not grid.size:
            return None
        level, ends = peak.height * HALF_POWER, sorted((grid[0], grid[0] - side * self.step))
        (closest,) = refine(lambda x: -np.abs(self.function(x) - level), grid[:1], self.step, *ends)
        return closest.at

    def foot(self, peak: Peak, side: int) -> float:
        """The first minimum beyond the half-power point, or else the end of the range."""
        grid, values = self._below_half_power(peak, side)
        (rising,) = np.nonzero(np.diff(values) > 0)
        if not rising.size:
            return float(self.grid[-1 if side > 0 else 0])
        return refine(lambda x: -self.function(x), grid[rising[:1]], self.step, *self.grid[[0, -1]])[0].at

    def _below_half_power(self, peak: Peak, side: int) -> tuple[Reals, Reals]:
        """The samples going outwards from the first that is below half power."""
        grid, values = self.grid[::side], self.values[::side]
        is_past = (side * grid > side * peak.at) & (values < peak.height * HALF_POWER)
        first = int(is_past.argmax()) if is_past.any() else grid.size
        return grid[first:], values[first:]

    def _summits_in(self, span: Span) -> Reals:
        first, last = np.searchsorted(self.summits[:, 0], span)
        return self.summits[first:last]

    @staticmethod
    def _best_of(summits: Reals) -> Reals:
        return summits[np.argsort(-summits[:, 1])[:_CANDIDATES], 0]
