"""A box in two variables in which the error stays under the tolerance, and a map around it."""

import math
from collections.abc import Sequence
from decimal import Decimal
from itertools import product

import numpy as np
from numpy.typing import NDArray

from stepcheck.regimes.grid import Array, Axis, ErrorGrid, across, measured
from stepcheck.regimes.rectangles import largest_rectangle
from stepcheck.regimes.sampling import Sampler, Samples
from stepcheck.regimes.scanning import FAR, NEAR, limit_of, marks_of, scan, window
from stepcheck.regimes.spans import Span, last_place, rounded

Box = tuple[Span, Span]

_DIGITS = 2
_MOST_CUTS = 30
_MOST_PROBES = 16
_ROWS, _CELLS = 48, 72


class Plane:
    """x is the first variable, and y the second."""

    def __init__(self, sampler: Sampler) -> None:
        self._sampler, self._variables = sampler, sampler.problem.variables
        self.limits = [limit_of(sampler.problem, variable) for variable in self._variables]
        self._marks = [marks_of(sampler.problem, variable) for variable in self._variables]
        self._rng = np.random.default_rng(0)
        #: Whether the exact side has zeros at which the approximation is not 0.
        self.misses_zeros = False
        axes = [scan(sampler, place, 3, 6) for place in (0, 1)]
        found = self._over(axes)
        has_value = np.isfinite(found.error)
        self._scanned = [axes[0][has_value.any(axis=0)], axes[1][has_value.any(axis=1)]]
        self._allowed = [axes[0][~found.barred.all(axis=0)], axes[1][~found.barred.all(axis=1)]]
        self._tiniest = [np.abs(values[values != 0]).min(initial=1) for values in self._scanned]
        kept = np.ix_(has_value.any(axis=1), has_value.any(axis=0))
        self._found = Samples._make(part[kept] for part in found)

    @property
    def least(self) -> tuple[float, list[float]] | None:
        """The least error of the scan, and its place."""
        if not self._found.error.size:
            return None
        row, column = np.unravel_index(np.nanargmin(self._found.error), self._found.error.shape)
        return self._found.error[row, column], [self._scanned[0][column], self._scanned[1][row]]

    def box(self) -> Box | None:
        """First from the scan, then from a finer grid around that, and then tried at fresh points."""
        if (rough := self._largest(self._scanned, self._found)) is None:
            return None
        count = max(10, math.isqrt(self._sampler.affordable(1600, 2e6)))
        axes = [self._around(place, span, count) for place, span in enumerate(rough)]
        return self.tried(self._largest(axes, self._over(axes)) or rough)

    def tried(self, box: Box | None) -> Box | None:
        """Cut down until no fresh point in it fails."""
        for _ in range(_MOST_CUTS):
            if box is None:
                break
            count = max(200, self._sampler.affordable(1500, 1e6))
            points = [self._drawn(place, span, count) for place, span in enumerate(box)]
            failing = ~self._passes(points, self._sampler(*points))
            if not failing.any():
                return box
            for point in zip(*(values[failing] for values in points), strict=True):
                box = box and self.without(box, point)
        return None

    def without(self, box: Box, point: Sequence[float]) -> Box | None:
        """The largest part of the box that one cut parts from the point."""
        if not all(span.low <= x <= span.high for span, x in zip(box, point, strict=True)):
            return box
        parts = []
        for place, up in product((0, 1), (True, False)):
            span, x, is_whole = box[place], point[place], self._variables[place].is_whole
            unit = last_place(min(abs(x), span.high - span.low) or NEAR, _DIGITS)
            unit = max(unit, Decimal(1)) if is_whole else unit
            end = rounded(math.nextafter(x, math.inf if up else -math.inf), unit, up)
            cut = span._replace(low=end, open_low=False) if up else span._replace(high=end, open_high=False)
            if cut.low < cut.high + is_whole and (self._holds(place, cut) or not self._holds(place, span)):
                parts.append((cut, box[1]) if place == 0 else (box[0], cut))
        return max(parts, key=self._size, default=None)

    def holds_limit(self, box: Box) -> bool:
        return all(self._holds(place, span) for place, span in enumerate(box))

    def reach(self, box: Box) -> float | None:
        """How far out an unbounded side was sampled."""
        ends = (
            zip(values[[0, -1]], span[1:3], strict=True)
            for values, span in zip(self._scanned, box, strict=True)
        )
        return min((abs(x) for pairs in ends for x, end in pairs if math.isinf(end)), default=None)

    def map(self, box: Box | None) -> ErrorGrid:
        points = self._sampler.affordable(8 * _ROWS * _CELLS, 4e5 if box else 2e5)
        in_a_cell = max(1, points // (_ROWS * _CELLS)) if not self._variables[0].is_whole else 1
        shrink = max(0.3, math.sqrt(self._sampler.affordable(_ROWS * _CELLS, 4e6) / (_ROWS * _CELLS)))
        axes = []
        for place, (count, each) in enumerate(((_CELLS, in_a_cell), (_ROWS, 1))):
            variable = self._variables[place]
            low, high, log = window(box and box[place], self._allowed[place], variable.is_whole)
            values = across(low, high, int(count * shrink) * each, log=log, whole=variable.is_whole)
            axes.append(Axis(variable.name, values, log, each))
        return measured(axes[0], axes[1], lambda xs, y: self._sampler(xs, y).error)

    def _over(self, axes: Sequence[Array]) -> Samples:
        found = self._sampler(axes[0][None, :], axes[1][:, None])
        return Samples._make(part.reshape(axes[1].size, axes[0].size) for part in found)

    def _passes(self, points: Sequence[Array], found: Samples) -> NDArray[np.bool_]:
        """A point that is not in the domain, or is out of reach, spoils no box."""
        x, y = map(np.abs, points)
        is_extreme = (x > FAR) | (y > FAR) | (x < NEAR) | (y < NEAR)
        return np.asarray(
            (found.error <= self._sampler.tolerance) | found.barred | (found.missed & is_extreme)
        )

    def _without_zeros(self, axes: Sequence[Array], found: Samples, passes: NDArray[np.bool_]) -> None:
        """If the approximation misses the zeros of the exact side, the samples beside them do not pass."""
        grid, fine = np.array(np.meshgrid(*axes)), found.error <= self._sampler.tolerance
        for place, (before, after) in enumerate(
            ((np.s_[:, :-1], np.s_[:, 1:]), (np.s_[:-1, :], np.s_[1:, :]))
        ):
            turns = (
                fine[before] & fine[after] & (np.real(found.phase[before] * np.conj(found.phase[after])) < 0)
            )
            if self._variables[place].is_whole or not turns.any():
                continue
            starts, ends = (np.array([values[part][turns] for values in grid]) for part in (before, after))
            # The least accurate of the plainest, since a zero that is missed by very little is hard to see.
            plainest = np.argsort(np.abs(starts).max(axis=0), kind="stable")[: 20 * _MOST_PROBES]
            some = plainest[np.argsort(-found.error[before][turns][plainest], kind="stable")[:_MOST_PROBES]]
            errors = self._sampler.at_turns(starts[:, some], ends[:, some], found.phase[before][turns][some])[
                1
            ]
            if (errors > self._sampler.tolerance).any():
                self.misses_zeros = True
                passes[before] &= ~turns
                passes[after] &= ~turns

    def _largest(self, axes: Sequence[Array], found: Samples) -> Box | None:
        """That holds the limits; and 0 for a variable with none, unless that costs much."""
        passes = self._passes(np.meshgrid(*axes), found)
        self._without_zeros(axes, found, passes)
        # Round numbers may all be zeros of both sides, which says nothing of the points between them.
        fine = (found.error <= self._sampler.tolerance) & ((found.phase != 0) | (axes[0] == 0))
        boxes = []
        for anchors in ([limit or 0.0 for limit in self.limits], self.limits, [None, None]):
            places = [
                None if a is None else _nearest(values, a) for values, a in zip(axes, anchors, strict=True)
            ]
            weights = [self._weights(place, values) for place, values in enumerate(axes)]
            if fine.any() and (corners := largest_rectangle(passes, fine, weights, places)):
                spans = [self._span(place, axes[place], *ends) for place, ends in enumerate(corners)]
                boxes.append((spans[0], spans[1]))
            if boxes and anchors is self.limits:
                break
        return next((box for box in boxes if self._size(box) >= self._size(boxes[-1]) / 4 > 0), None)

    def _span(self, place: int, values: Array, first: int, last: int) -> Span:
        variable, ends = self._variables[place], []
        width = values[last] - values[first]
        for index, side in ((first, -1), (last, 1)):
            x, is_outermost = float(values[index]), not 0 <= index + side < values.size
            if is_outermost and side * x >= FAR and x not in self._marks[place]:
                ends.append((side * math.inf, True))
            elif 0 < -side * x == self._tiniest[place] < NEAR and x not in self._marks[place]:
                ends.append((0.0, True))
            elif x in self._marks[place] and x not in self._allowed[place]:
                ends.append((x, True))
            else:
                is_short = variable.is_whole or x == 0 or (x in self._marks[place] and len(repr(x)) < 9)
                ends.append(
                    (x if is_short else rounded(x, last_place(min(abs(x), width), _DIGITS), side < 0), False)
                )
        return Span(variable.name, ends[0][0], ends[1][0], ends[0][1], ends[1][1])

    def _around(self, place: int, span: Span, count: int) -> Array:
        """Some of the scan, and short numbers from each end of the span to the next value of the scan."""
        scanned = self._scanned[place]
        values = [scanned[[0, -1]], scanned[:: max(1, 2 * scanned.size // count)]]
        values += [scanned[np.isin(scanned, [*self._marks[place], self.limits[place] or 0])]]
        if math.isfinite(span.high - span.low):
            values.append(across(span.low, span.high, count // 4))
        for end, side in ((span.low, -1), (span.high, 1)):
            beyond = scanned[side * scanned > side * end + min(abs(end), span.high - span.low) / 8][::side][
                :1
            ]
            if beyond.size and end and beyond[-1] * end > 0:
                near = across(end, beyond[-1], count // 2, log=True)
                unit = (last_place(min(abs(x), span.high - span.low) or 1, _DIGITS) for x in near)
                values.append(np.array([rounded(x, u, side < 0) for x, u in zip(near, unit, strict=True)]))
        found = np.concatenate(values)
        return np.unique(np.rint(found) if self._variables[place].is_whole else found)

    def _drawn(self, place: int, span: Span, count: int) -> Array:
        """Values all over the span, and many at its ends, where the error is likely to be largest."""
        low, high = np.clip(span[1:3], *self._scanned[place][[0, -1]])
        share = np.clip(self._rng.uniform(-0.25, 1.25, count), 0, 1)
        values = np.clip(np.sinh(np.arcsinh(low) + share * (np.arcsinh(high) - np.arcsinh(low))), low, high)
        values[share == 0], values[share == 1] = low, high
        if self._variables[place].is_whole:  # A few counts, since each is evaluated apart.
            return np.asarray(self._rng.choice(np.rint([low, high, *values[:20]]), count))
        return np.asarray(values)

    def _holds(self, place: int, span: Span) -> bool:
        limit, scanned = self.limits[place], self._scanned[place]
        return limit is None or bool(span.low <= scanned[_nearest(scanned, limit)] <= span.high)

    def _weights(self, place: int, values: Array) -> tuple[Array, Array]:
        """The width of a span is the second at its high end less the first at its low end."""
        half = self._variables[place].is_whole / 2
        centre = limit if (limit := self.limits[place]) and math.isfinite(limit) else 0
        low, high = (
            np.sign(x) * np.sqrt(np.arcsinh(np.abs(x)))
            for x in (values - centre - half, values - centre + half)
        )
        return low, high

    def _size(self, box: Box) -> float:
        ends = (np.clip(span[1:3], *values[[0, -1]]) for span, values in zip(box, self._scanned, strict=True))
        weights = (self._weights(place, values) for place, values in enumerate(ends))
        return math.prod(high[1] - low[0] for low, high in weights)


def _nearest(values: Array, limit: float) -> int:
    if math.isinf(limit):
        return values.size - 1 if values[-1] >= FAR or values[0] > -FAR else 0
    return int(np.argmin(np.abs(values - limit)))
