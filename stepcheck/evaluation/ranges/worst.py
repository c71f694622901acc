"""Encloses the greatest size that an expression reaches over a box."""

import heapq
from collections.abc import Mapping
from contextlib import suppress
from itertools import count
from typing import Any, NamedTuple

import sympy as sp
from flint import arb

from stepcheck.arithmetic.balls import Meter, TooCostly, Unsupported, precision
from stepcheck.evaluation.ranges.cells import Cell, anchors_of, cells, regular, variables
from stepcheck.evaluation.ranges.cover import Stuck
from stepcheck.evaluation.ranges.cubes import centre_of, halves, unit_cube
from stepcheck.evaluation.ranges.enclosure import Box
from stepcheck.evaluation.ranges.intervals import INFINITY, WHOLE_LINE, ZERO, Interval, as_rational
from stepcheck.evaluation.ranges.moduli import RealParts
from stepcheck.evaluation.ranges.nonnegative import BITS, Prover
from stepcheck.evaluation.ranges.region import Region, is_undefined
from stepcheck.evaluation.ranges.shapes import in_shapes
from stepcheck.evaluation.ranges.taylor import MOST_VARIABLES, TaylorModels
from stepcheck.proofs.inequalities.goal import Outcome

_WORK = 4_000_000


class Worst(NamedTuple):
    """The supremum lies between `low` and `high`, and `low` is reached `at` a point."""

    low: arb
    high: arb
    at: dict[sp.Symbol, sp.Expr]


def worst_error(
    expr: sp.Expr, box: Mapping[sp.Symbol, tuple[Any, Any]], tolerance: float = 1e-3, work: float = _WORK
) -> Worst:
    """The supremum of |expr| where it has a value, to a relative tolerance if the work allows.

    The ends of the box are exact, and may be infinite. Raises Unsupported for what cannot be enclosed.
    """
    plain = {x: sp.Dummy(x.name, real=True) for x in sp.ordered(expr.free_symbols)}
    if missing := [x.name for x in plain if x not in box]:
        raise Unsupported(f"no range is given for {', '.join(missing)}")
    fixed = {plain[x]: sp.S(box[x][0]) for x in plain if box[x][0] == box[x][1]}
    conditions = [c for x, u in plain.items() for c in (u >= box[x][0], u <= box[x][1])]
    region = Region((), plain).where(*conditions).moved(fixed)
    expr, parts = in_shapes(expr.xreplace(plain).xreplace(fixed)), RealParts()
    real, imaginary = parts.up_to_phase(expr.args[0] if isinstance(expr, sp.Abs) else expr)
    if (
        region.is_empty
        or is_undefined(real)
        or len(real.free_symbols | imaginary.free_symbols) > MOST_VARIABLES
    ):
        raise Unsupported(f"it needs a box with points in it, of at most {MOST_VARIABLES} variables")
    search = _Search(region, Meter(work))
    with precision(BITS):
        if any(search.may_be_negative(guard) for guard in parts.guards):
            raise Unsupported("a part of it may not be real")
        if imaginary == 0:
            return search.run(real, tolerance)
        low, high, at = search.run(real**2 + imaginary**2, 2 * tolerance)
        return Worst(low.sqrt().lower(), high.sqrt().upper() if high.is_finite() else high, at)


class _Search:
    def __init__(self, region: Region, meter: Meter) -> None:
        self._region, self._meter = region, meter
        self._low, self._at = ZERO, region.point({})
        self._order = count()
        self._pending: list[tuple[arb, int, Any, list[list[Interval]]]] = []

    def may_be_negative(self, guard: sp.Expr) -> bool:
        try:
            Prover(self._meter, lambda _: Outcome()).show(guard, self._region)
        except (Stuck, TooCostly):
            return True
        return False

    def run(self, expr: sp.Expr, tolerance: float) -> Worst:
        high = INFINITY
        with suppress(TooCostly):
            self._start(expr, self._region)
            while self._pending:
                rank, _, piece, parts = heapq.heappop(self._pending)
                high = -rank
                if not parts or high <= self._low * (1 + tolerance):
                    break
                for part in parts:
                    self._visit(piece, part)
        return Worst(self._low, high, self._at)

    def _start(self, expr: sp.Expr, region: Region) -> None:
        anchors = anchors_of(expr, region, self._meter, at_zeros=False)
        for cell in cells(region, anchors):
            cell, powers, rest = regular(expr, cell, self._meter)
            ts = variables(cell)
            self._visit((TaylorModels(powers * rest, ts, self._meter), cell, region), unit_cube(len(ts)))
        for x, values in anchors.items():
            for value in sp.ordered(values):
                if not is_undefined(face := expr.xreplace({x: value})):
                    self._start(face, region.moved({x: value}))

    def _visit(self, piece: tuple[TaylorModels, Cell, Region], box: Box) -> None:
        function, cell, region = piece
        model = function.over(box) if box else None
        values = model.values if model else WHOLE_LINE
        # Intervals can only help where the model is far too wide.
        if not model or values.size().high > 2 * max(self._low, model.centre.abs_upper()):
            values = values.meet(function.plain(box, is_real=True) or WHOLE_LINE)
        value = [model.centre] if model else function.at(centre_of(box))
        if value and (size := value[0].abs_lower()) > self._low:
            place = dict(zip(variables(cell), map(as_rational, centre_of(box)), strict=True))
            self._low, self._at = size, region.point({x: v.xreplace(place) for x, v in cell.items()})
        heapq.heappush(self._pending, (-values.size().high, next(self._order), piece, halves(box, model)))
