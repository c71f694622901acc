"""Joins compiled bodies to the methods that estimate their sums and integrals."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import flint
from flint import acb, arb

from stepcheck.arithmetic.balls import UNDEFINED, Node, State, TooCostly, precision
from stepcheck.evaluation.balls.loops import Loop
from stepcheck.evaluation.estimates.accuracy import Function, Unsettled
from stepcheck.evaluation.estimates.quadrature import over_segment
from stepcheck.evaluation.estimates.series import Series, infinite_sum
from stepcheck.evaluation.estimates.tails import Wave, tail

_SPARE_BITS = 70
_OVERHEAD = 6
_MOST_PIECES = 100


class Body(NamedTuple):
    """An expression in one variable. `is_nested` says that it holds estimates of its own."""

    loop: Loop
    node: Node
    is_nested: bool

    def function(self, state: State, origin: acb | int = 0, direction: int = 1) -> Function:
        """At origin + direction·x."""
        at = self.loop.integrand(state, self.node)
        if direction == 1 and origin == 0:
            return lambda x: at(x, False)
        return lambda x: at(origin + direction * x, False)

    def thrifty(self, state: State, direction: int = 1) -> Function:
        """Tries a lower precision first, which is enough except beside a singularity."""
        function, context, goal = self.function(state, 0, direction), flint.ctx, state.goal
        if self.is_nested:
            return function

        def at(x: acb) -> acb:
            state.meter.charge(_OVERHEAD)
            full, context.prec = context.prec, goal + _SPARE_BITS
            try:
                value = function(x)
            finally:
                context.prec = full
            return value if value.rel_accuracy_bits() > goal + 10 else function(x)

        return at


class WaveBody(NamedTuple):
    body: Body
    frequency: Node
    degree: int


class Breakpoints(NamedTuple):
    """Where an integral is split: single places, and places that repeat at a spacing."""

    places: Sequence[Node]
    lattices: Sequence[tuple[Node, Node]]

    def stops(self, state: State, low: acb | None, high: acb | None) -> list[acb]:
        places = [place(state) for place in self.places]
        if low is not None and high is not None:
            for origin, spacing in self.lattices:
                places += _repeats(origin(state), spacing(state), low, high)
        return _stops(low, high, places)


def _repeats(origin: acb, spacing: acb, low: acb, high: acb) -> list[acb]:
    counts = sorted(float(((end - origin) / spacing).real) for end in (low, high))
    if not all(map(math.isfinite, counts)):
        return []
    if counts[1] - counts[0] > _MOST_PIECES:
        raise TooCostly(TooCostly.cause)
    return [origin + count * spacing for count in range(math.floor(counts[0]), math.ceil(counts[1]) + 1)]


def estimate(compute: Node) -> Node:
    def node(state: State) -> acb:
        state.is_estimated = True
        with precision(state.bits):
            return compute(state)

    return node


def one_way_sum(
    body: Body, parts: Sequence[Body], kinks: Sequence[Node], start: Node, direction: int, reaches_far: bool
) -> Node:
    def compute(state: State) -> acb:
        first = start(state)
        places = (float((kink(state) - first).real * direction) for kink in kinks)
        horizon = max((math.ceil(place) + 1 for place in places if 0 <= place < math.inf), default=0)
        term, *pieces = (each.function(state, first, direction) for each in (body, *parts))
        return infinite_sum(Series(term, pieces, horizon, reaches_far), state.goal)

    return estimate(compute)


def integral(
    body: Body,
    waves: Sequence[WaveBody],
    breakpoints: Breakpoints,
    ends: tuple[Node | None, Node | None],
    reaches_far: bool,
) -> Node:
    """An end that is None is infinite: the first at −∞, the second at +∞."""

    def toward(direction: int, start: acb, state: State) -> acb:
        turning = [Wave(w.body.thrifty(state, direction), abs(w.frequency(state)), w.degree) for w in waves]
        return tail(body.thrifty(state, direction), turning, direction * start, state.goal, reaches_far)

    def compute(state: State) -> acb:
        low, high = (None if end is None else end(state) for end in ends)
        if not all(end is None or end.is_finite() for end in (low, high)):
            return UNDEFINED
        stops = breakpoints.stops(state, low, high)
        total = acb(0)
        for direction, end, start in ((1, high, stops[-1]), (-1, low, stops[0])):
            total += toward(direction, start, state) if end is None else 0
        function = body.thrifty(state)
        pieces = ((a, b) for a, b in pairwise(stops) if not (b - a).contains(0))
        return sum((over_segment(function, a, b, state.goal) for a, b in pieces), total)

    return estimate(compute)


def _stops(low: acb | None, high: acb | None, breakpoints: Sequence[acb]) -> list[acb]:
    """The finite ends, and the breakpoints between them, in order."""
    ends = [end for end in (low, high) if end is not None]
    if not all(end.imag.contains(0) for end in ends):
        if len(ends) < 2:
            raise Unsettled("an infinite integral starts off the real line")
        return ends
    if low is not None and high is not None and low.real > high.real:
        return _stops(high, low, breakpoints)[::-1]
    inside = [
        place
        for place in (point.real for point in breakpoints if point.is_finite())
        if (low is None or place > low.real) and (high is None or place < high.real)
    ]
    between = [acb(place) for place in sorted(inside, key=arb.mid)]
    return [*ends[: low is not None], *between, *([] if high is None else [high])] or [acb(0)]


def rigorous_if_regular(rigorous: Node, estimated: Node, is_regular: Callable[[State], bool]) -> Node:
    def compute(state: State) -> acb:
        if not is_regular(state):
            return estimated(state)
        if not (value := rigorous(state)).is_finite():
            raise Unsettled("an integrand is singular inside its range")
        return value

    return compute


def regularity_test(
    loop: Loop, body: Node, ends: tuple[Node, Node], breakpoints: Breakpoints
) -> Callable[[State], bool]:
    """Is the integrand analytic at the ends and breakpoints? Else a rigorous rule would crawl, or fail."""

    def is_regular(state: State) -> bool:
        stops = breakpoints.stops(state, ends[0](state), ends[1](state))
        at, blur = loop.integrand(state, body), arb(0, 2.0**-60)
        return all(at(stop + acb(blur, blur), True).is_finite() for stop in stops)

    return is_regular
