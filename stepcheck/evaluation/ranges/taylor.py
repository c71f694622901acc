"""Taylor models in several variables: a polynomial about the centre of a box, and a bound on the rest.

Each variable is a power of one unknown, so chosen that no two monomials meet and that they come in order of
total degree. Arb's series in one variable then do all the arithmetic.
"""

from collections.abc import Collection, Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import sympy as sp
from flint import arb, arb_series, ctx

from stepcheck.arithmetic.balls import Meter
from stepcheck.evaluation.ranges.enclosure import Box, Divided, Enclosure, NotSmooth, series_of
from stepcheck.evaluation.ranges.intervals import ZERO, Interval

#: The order of the remainder, by the number of variables.
_ORDERS = (1, 12, 6, 4, 3)
MOST_VARIABLES = len(_ORDERS) - 1
_LONGEST = 3000  # terms of a series
_UNIT, _SQUARE = arb(0, 1), arb(0.5, 0.5)


class Model(NamedTuple):
    """The `values` over a box, the one at its `centre`, and each side's share of the `blame` for excess."""

    values: Interval
    centre: arb
    blame: list[float]


class _Layout(NamedTuple):
    """Where each monomial stands in a series. Those of one degree take up a `stride`."""

    stride: int
    steps: list[int]
    monomials: list[tuple[int, int, tuple[int, ...]]]  # place, degree, powers


@lru_cache(maxsize=64)
def _layout(count: int, degree: int) -> _Layout:
    stride = (degree + 1) ** max(count - 1, 0)
    steps = [stride + ((degree + 1) ** (i - 1) if i else 0) for i in range(count)]
    powers = (p for p in product(range(degree + 1), repeat=count) if sum(p) <= degree)
    places = ((sum(a * b for a, b in zip(p, steps, strict=True)), sum(p), p) for p in powers)
    return _Layout(stride, steps, sorted(places))


class TaylorModels(Enclosure):
    """Of an expression that may hold `Divided`, whose variable is then not negative."""

    def __init__(self, expr: sp.Expr, symbols: Sequence[sp.Symbol], meter: Meter) -> None:
        super().__init__(expr, symbols, meter)
        self._count = len(symbols)
        self._divisors = {places[1] for node, places in self._steps if isinstance(node, Divided)}

    def over(self, box: Box) -> Model | None:
        """None unless it is analytic over the box."""
        order, moving = _ORDERS[self._count], range(self._count)
        balls = [side.ball for side in box]
        reaches = [ball.rad() for ball in balls]
        near = {i for i in self._divisors if 2 * box[i].low <= box[i].high}
        hull = [ball.union(ZERO) if i in near else ball for i, ball in enumerate(balls)]
        try:
            rest = self._terms(hull, reaches, moving, order, near)
            terms = self._terms([ball.mid() for ball in balls], reaches, moving, order - 1, ())
        except (NotSmooth, ValueError, ZeroDivisionError):
            return None
        total, blame = terms[0][1], [0.0] * self._count
        for powers, term in [*terms[1:], *rest[len(terms) :]]:
            total += term * (_UNIT if any(power % 2 for power in powers) else _SQUARE)
            # The linear part adds no excess, but it does keep the centre from the worst corner.
            size = float(term.abs_upper()) / (degree if (degree := sum(powers)) > 1 else 8)
            blame = [old + size * power for old, power in zip(blame, powers, strict=True)]
        values = Interval.of(total).meet(Interval.of(rest[0][1]))
        return Model(values, terms[0][1], blame) if total.is_finite() else None

    def at(self, point: Sequence[arb], moving: int | None = None, degree: int = 0) -> list[arb] | None:
        """Its Taylor coefficients in one variable, if it is analytic there. A divisor may be exactly 0."""
        near = {i for i in self._divisors if point[i].is_zero()}
        varied = sorted(near | ({moving} if moving is not None else set()))
        try:
            terms = self._terms(point, [arb(1)] * self._count, varied, degree, near)
        except (NotSmooth, ValueError, ZeroDivisionError):
            return None
        own = varied.index(moving) if moving is not None else None
        found = [term for powers, term in terms if sum(powers) == (0 if own is None else powers[own])]
        return found if all(term.is_finite() for term in found) else None

    def _terms(
        self,
        about: Sequence[arb],
        reaches: Sequence[arb],
        moving: Sequence[int],
        degree: int,
        near: Collection[int],
    ) -> list[tuple[tuple[int, ...], arb]]:
        """Up to a degree, in units of the reaches. The balls of the variables `near` 0 must hold it."""
        lost = [0] * self._count
        for node, places in self._steps:
            own = int(node.args[2]) if isinstance(node, Divided) and places[1] in near else 0
            lost.append(own + max((lost[place] for place in places), default=0))
        highest = degree + lost[self._root]
        layout = _layout(len(moving), highest)
        length = layout.stride * (highest + 1)
        if length > _LONGEST:
            raise NotSmooth
        self._meter.charge(self._special_work)
        steps = dict(zip(moving, layout.steps, strict=True))
        values = [
            arb_series([ball, *[0] * (steps[i] - 1), reaches[i]] if i in steps else [ball], prec=length)
            for i, ball in enumerate(about)
        ]
        before, ctx.cap = ctx.cap, length
        try:
            for node, places in self._steps:
                parts = [values[place] for place in places]
                if isinstance(node, Divided) and (i := places[1]) in near:
                    count = int(node.args[2])
                    values.append(_shifted(parts[0], layout, moving.index(i), count) / reaches[i] ** count)
                else:
                    values.append(series_of(node, parts, length))
                self._meter.charge(_cost(node, values[-1].length()))
        finally:
            ctx.cap = before
        series = values[self._root]
        if series.prec < layout.stride * (degree + 1):
            raise NotSmooth
        return [(powers, series[place]) for place, total, powers in layout.monomials if total <= degree]


def _shifted(series: arb_series, layout: _Layout, variable: int, count: int) -> arb_series:
    """Each Taylor coefficient of f/tᵏ is a mean, between 0 and t, of the one of f that is k places on."""
    length = (series.prec // layout.stride - count) * layout.stride
    terms, shift = [ZERO] * length, count * layout.steps[variable]
    for place, _, powers in layout.monomials:
        if powers[variable] >= count and place - shift < length:
            terms[place - shift] = series[place]
    return arb_series(terms, prec=length)


def _cost(node: sp.Expr, length: int) -> float:
    return 10 + length * (0.2 if node.is_Add else (1 if node.is_Mul else 2) * (1 + length / 300))
