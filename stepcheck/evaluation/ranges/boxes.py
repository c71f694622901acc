"""Branch and bound: splits a box until an expression is plainly positive on every part."""

import heapq
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

import sympy as sp
from flint import arb

from stepcheck.evaluation.ranges.enclosure import Box, Enclosure
from stepcheck.evaluation.ranges.intervals import Interval, as_rational

#: A side is not split once it is this narrow beside its ends, or beside the first box.
_NARROWEST = 2.0**-60
_FARTHEST = 2.0**200


class Obstacle(NamedTuple):
    """A point within the margins at which the claim `fails`, or else near which no sign could be told."""

    point: tuple[sp.Expr, ...]
    fails: bool


def obstacle_in(
    box: Box,
    function: Enclosure,
    margins: Sequence[Enclosure] = (),
    wholes: Sequence[int] = (),
    *,
    strict: bool = True,
) -> Obstacle | None:
    """None if the function is positive, or 0 unless `strict`, wherever in the box no margin is negative.

    The sides at `wholes` hold integers. The enclosures' meter ends a search that is too long.
    """
    order, pending = count(), [(0.0, 0, list(box))]
    widths = [float(side.high - side.low) if side.is_bounded else 1.0 for side in box]
    while pending:
        part = heapq.heappop(pending)[2]
        for place in wholes:
            part[place] = Interval.between(part[place].low.ceil(), part[place].high.floor())
        if any(side.low > side.high for side in part) or any(_is_negative(m.plain(part)) for m in margins):
            continue
        if is_above(function.plain(part), strict) or is_above(function.tight(part), strict):
            continue
        middles = [side.middle.floor() if i in wholes else side.middle for i, side in enumerate(part)]
        centre = [Interval(middle, middle) for middle in middles]
        value = function.plain(centre)
        is_inside = all(is_above(margin.plain(centre), True) for margin in margins)
        # Where it is analytic it has a value, which a plain enclosure leaves open.
        fails = is_inside and _is_negative(value) and _is_negative(function.tight(centre))
        shares = [_share(side, width) for side, width in zip(part, widths, strict=True)]
        if fails or (is_inside and value is None) or not any(shares):
            return Obstacle(tuple(map(as_rational, middles)), fails)
        place = shares.index(max(shares))
        (low, high), middle = part[place], middles[place]
        # The lowest values first, since a failure or a point of contact ends the search.
        rank = float(value.low) if value and is_inside else 0.0
        for half in (Interval(low, middle), Interval(middle + 1 if place in wholes else middle, high)):
            heapq.heappush(pending, (rank, next(order) + 1, [*part[:place], half, *part[place + 1 :]]))
    return None


def _share(side: Interval, first_width: float) -> float:
    """How much a side is in need of a split."""
    nearest = side.size().low
    if not side.is_bounded:
        return 0.0 if nearest > _FARTHEST else 1 / (1 + float((1 + nearest).log()))
    width = side.high - side.low
    if width <= _NARROWEST * nearest.max(arb(min(first_width, 1.0))):
        return 0.0
    return float(width / (nearest + first_width))


def is_above(values: Interval | None, strict: bool) -> bool:
    return values is not None and bool(values.low > 0 if strict else values.low >= 0)


def _is_negative(values: Interval | None) -> bool:
    return values is not None and values.sign == -1
