"""Proves that an expression without corners is nowhere negative, cell by cell, apart from at its anchors."""

from collections.abc import Iterator, Sequence
from itertools import combinations, product

import sympy as sp
from flint import arb

from stepcheck.arithmetic.balls import Meter
from stepcheck.evaluation.ranges.cells import Anchors, Cell, anchored, anchors_of, cells, regular, variables
from stepcheck.evaluation.ranges.cubes import Limits, Point, obstacle_in_cube, unit_cube
from stepcheck.evaluation.ranges.intervals import Interval
from stepcheck.evaluation.ranges.line import recognised
from stepcheck.evaluation.ranges.region import Change, Region, interval_of, is_less, is_side
from stepcheck.evaluation.ranges.taylor import TaylorModels
from stepcheck.evaluation.ranges.zeros import charge_for, generic

_MOST_BLOW_UPS = 3
_MOST_NEW_ANCHORS = 3
#: A point of contact is a short exact number so close to where the search closes in.
_CLOSE, _LONGEST = 3e-5, 12


class Stuck(Exception):
    """At these `values` of the region's variables the gap `fails`, or else no sign could be told nearby."""

    def __init__(self, region: Region, values: Change, fails: bool) -> None:
        self.region, self.values, self.fails = region, values, fails


class Cover:
    def __init__(self, gap: sp.Expr, region: Region, meter: Meter) -> None:
        self._gap, self._region, self._meter = gap, region, meter
        self._anchors = anchors_of(gap, region, meter, at_zeros=True)
        self._spare = _MOST_NEW_ANCHORS
        own = (m.expr for m in region.margins if not m.any_sign and m.expr.free_symbols <= gap.free_symbols)
        self._margins = [margin for margin in own if margin.free_symbols and not is_side(margin)]

    def anchors_left(self) -> Anchors:
        """The gap is not negative wherever no variable is at one of these. Raises Stuck otherwise."""
        while True:
            try:
                for cell in cells(self._region, self._anchors):
                    self._over(cell, _MOST_BLOW_UPS)
                return self._anchors
            except Stuck as stuck:
                if stuck.fails or (more := self._with_contact(stuck.values)) == self._anchors:
                    raise
                self._anchors, self._spare = more, self._spare - 1

    def _over(self, cell: Cell, blow_ups: int) -> None:
        charge_for(self._gap, self._meter)
        cell, _, rest = regular(self._gap, cell, self._meter)
        margins = [regular(margin, cell, self._meter, takes_roots=False).rest for margin in self._margins]
        ts = [t for t in variables(cell) if sp.Tuple(rest, *margins).has(t)]
        function, limits = TaylorModels(rest, ts, self._meter), Limits(margins, ts, self._meter)

        def values(point: Point) -> Change:
            place = dict.fromkeys(variables(cell), sp.S.Half) | dict(zip(ts, point, strict=True))
            return {x: value.xreplace(place) for x, value in cell.items()}

        def is_contact(point: Point) -> bool:
            return self._with_contact(values(point)) != self._anchors

        if limits.exclude(unit_cube(len(ts))):
            return
        for point in _plain_points(cell, ts) if self._spare else ():
            balls = [interval_of((t, t)).ball for t in point]
            is_zero = (value := function.at(balls)) and value[0].contains(0)
            if is_zero and not limits.exclude([Interval.of(ball) for ball in balls]) and is_contact(point):
                raise Stuck(self._region, values(point), False)
        if blow_ups and (pair := _pinched(function, limits, ts, anchored(cell))):
            # Each half of the square is a square again in t and the ratio, and the corner becomes a face.
            for a, b in (pair, pair[::-1]):
                self._over({x: value.xreplace({a: a * b}) for x, value in cell.items()}, blow_ups - 1)
        elif found := obstacle_in_cube(function, len(ts), limits, is_contact):
            raise Stuck(self._region, values(found.point), found.fails)

    def _with_contact(self, values: Change) -> Anchors:
        more = dict(self._anchors)
        for x, number in values.items():
            if not (self._spare and number.is_finite):
                continue
            low, high = self._region.sides[x]
            near = [
                end
                for end in (sp.S.Zero, low, high, *sp.ordered(more[x]))
                if abs((end - number).evalf()) < _CLOSE
            ]
            guess = near[-1] if near else recognised(number, _CLOSE, _LONGEST) if abs(number) < 100 else None
            if guess is not None and not (is_less(guess, low) or is_less(high, guess)):
                more[x] |= {guess}
        return more


def _plain_points(cell: Cell, ts: Sequence[sp.Symbol]) -> Iterator[Point]:
    """Where contact in several variables is likely: on the anchored faces, with the others at 0 or an end."""
    rows = []
    for t in ts:
        if t.is_positive:
            rows.append([sp.S.Zero])
        else:
            value = next(value for value in cell.values() if value.has(t))
            start, end = (value.xreplace({t: share}) for share in (sp.S.Zero, sp.S.One))
            has_zero = is_less(start, sp.S.Zero) and is_less(sp.S.Zero, end)
            rows.append([*[start / (start - end)] * has_zero, sp.S.Zero, sp.S.One])
    return product(*rows) if len(ts) > 1 else iter(())


def _pinched(
    function: TaylorModels, limits: Limits, ts: Sequence[sp.Symbol], anchored: Sequence[sp.Symbol]
) -> tuple[sp.Symbol, sp.Symbol] | None:
    """Two variables such that it is 0 or 0/0 where both are 0, but not where just one is."""

    def is_clear(*zeros: sp.Symbol) -> bool:
        point = [arb(0) if t in zeros else c for t, c in zip(ts, generic(len(ts)), strict=True)]
        value = function.at(point)
        return bool(value and not value[0].contains(0)) or limits.exclude([Interval(c, c) for c in point])

    clear = [t for t in anchored if t in ts and is_clear(t)]
    return next((pair for pair in combinations(clear, 2) if not is_clear(*pair)), None)
