"""Branch and bound with Taylor models over the unit cube."""

import heapq
import math
from collections.abc import Callable, Iterator, Sequence
from itertools import count

import sympy as sp
from flint import arb

from stepcheck.arithmetic.balls import Meter
from stepcheck.evaluation.ranges.boxes import Obstacle, is_above
from stepcheck.evaluation.ranges.enclosure import Box, Divided
from stepcheck.evaluation.ranges.intervals import ONE, WHOLE_LINE, ZERO, Interval, as_rational
from stepcheck.evaluation.ranges.taylor import Model, TaylorModels

_NARROWEST, _NARROW = 2.0**-48, 2.0**-18

Point = tuple[sp.Expr, ...]


def unit_cube(dimension: int) -> list[Interval]:
    return [Interval(ZERO, ONE)] * dimension


def centre_of(box: Box) -> list[arb]:
    return [((side.low + side.high) / 2).mid() for side in box]


def halves(box: Box, model: Model | None) -> list[list[Interval]]:
    """Across the side that is most to blame. Empty if that is too narrow."""
    widths = [float(side.high - side.low) for side in box]
    blame = model.blame if model and 0 < sum(model.blame) < math.inf else widths
    if not box or widths[place := blame.index(max(blame))] <= _NARROWEST:
        return []
    (low, high), middle = box[place], centre_of(box)[place]
    return [
        [*box[:place], half, *box[place + 1 :]] for half in (Interval(low, middle), Interval(middle, high))
    ]


class Limits:
    """The margins over a cube."""

    def __init__(self, margins: Sequence[sp.Expr], ts: Sequence[sp.Symbol], meter: Meter) -> None:
        self._all = [(TaylorModels(margin, ts, meter), margin.has(Divided)) for margin in margins]

    def _values(self, box: Box) -> Iterator[Interval]:
        for margin, is_divided in self._all:
            values = margin.plain(box) or WHOLE_LINE
            yield model.values if is_divided and not values.sign and (model := margin.over(box)) else values

    def exclude(self, box: Box) -> bool:
        return any(values.sign == -1 for values in self._values(box))

    def allow(self, point: Sequence[arb]) -> bool:
        return all(is_above(margin.plain([Interval(c, c) for c in point]), False) for margin, _ in self._all)


def obstacle_in_cube(
    function: TaylorModels, dimension: int, limits: Limits, is_contact: Callable[[Point], bool]
) -> Obstacle | None:
    """None if the function, which is known to be real there, is nowhere negative within the limits.

    When it first closes in on a point, it asks whether that `is_contact`, and if so it stops there.
    """
    order, pending, has_asked = count(1), [(0.0, 0, unit_cube(dimension))], False
    while pending:
        box = heapq.heappop(pending)[2]
        if limits.exclude(box) or is_above(function.plain(box, is_real=True), False):
            continue
        if (model := function.over(box)) and model.values.low >= 0:
            continue
        centre, widths = centre_of(box), [side.high - side.low for side in box]
        value = [model.centre] if model else function.at(centre)
        is_inside, parts = limits.allow(centre), halves(box, model)
        fails = bool(is_inside and value and value[0] < 0)
        is_lost = not parts or (is_inside and not value and max(widths) <= _NARROW)
        if not (fails or is_lost or has_asked) and min(widths) <= _NARROW:
            is_lost, has_asked = is_contact(tuple(map(as_rational, centre))), True
        if fails or is_lost:
            return Obstacle(tuple(map(as_rational, centre)), fails)
        # The worst first, and of equals the latest, since a failure or a point of contact ends the search.
        rank = float(model.centre) if model else -math.inf
        for part in reversed(parts):
            heapq.heappush(pending, (rank, -next(order), part))
    return None
