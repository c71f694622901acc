"""Where the mass of a term or an integrand may lie, and how far out its form goes on changing."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import flint
from flint import acb, arb

from stepcheck.arithmetic.balls import precision
from stepcheck.evaluation.estimates import ladders
from stepcheck.evaluation.estimates.accuracy import Function, Unsettled, log2, size, tolerance
from stepcheck.evaluation.estimates.ladders import Turn

_WIDEST_EXTENT = 2**14
_SCANNING_BITS = 160


class Signal(NamedTuple):
    """A part of the formula. `is_hull` says that its ball is wide by design."""

    function: Function
    dips: bool
    is_hull: bool


@dataclass(frozen=True)
class Profile:
    """The functions that show the form of one body, at one point, each of a distance from some origin.

    `majorant` is its hull, and `is_cheap` says that this can be had at any distance. `constants` are the
    values of whatever stands still in it.
    """

    majorant: Signal
    is_cheap: bool
    parts: Sequence[Signal]
    scales: Sequence[Signal]
    constants: Sequence[acb]

    def seen_from(self, origin: acb | int, direction: acb | int) -> "Profile":
        def moved(signal: Signal) -> Signal:
            return signal._replace(function=lambda distance: signal.function(origin + direction * distance))

        parts, scales = ([*map(moved, row)] for row in (self.parts, self.scales))
        return Profile(moved(self.majorant), self.is_cheap, parts, scales, self.constants)

    @cached_property
    def extent(self) -> int:
        """In octaves: no product of a few of the constants is as large, or as small."""
        sizes = (abs(log2(size(c))) for c in self.constants if c.is_finite() and not c.is_zero())
        return int(min(max(64, 3 * max(sizes, default=0) + 24), _WIDEST_EXTENT))

    @cached_property
    def largest_constant(self) -> float:
        return max((min(float(size(c)), 1e300) for c in self.constants if c.is_finite()), default=0)

    def features(self, rungs: Sequence[arb]) -> list[Turn]:
        return [turn for part in self.parts for turn in ladders.features(part.function, rungs, *part[1:])]

    def horizon(self) -> arb:
        """Past this distance no part of the formula overtakes another, or turns back."""

        def last_change(scale: Signal) -> arb:
            # A logarithm takes long to cross.
            for extent in (max(self.extent, 256), _WIDEST_EXTENT):
                found = ladders.last_change(scale.function, ladders.far_rungs(extent), scale.is_hull)
                if found.is_finite():
                    break
            return found

        with precision(_SCANNING_BITS):
            changes = [last_change(scale) for scale in self.scales]
        return max(changes, key=log2, default=arb(0))

    def bound(self, distance: arb) -> arb | None:
        """On the magnitude there. None if rounding hides it, and so it changes with the precision."""
        value = self.majorant.function(acb(distance))
        if not value.is_finite():
            return None
        if value.contains(0) and self.is_cheap and size(value) * distance > tolerance(flint.ctx.prec / 2):
            with precision(flint.ctx.prec // 2):
                if not size(self.majorant.function(acb(distance))) < size(value) * 2**32:
                    return None
        return size(value)

    def masses(
        self, rungs: Sequence[arb], is_whole: bool = False
    ) -> tuple[list[tuple[arb, arb | None]], list[Turn]]:
        """The bound times the distance, on the rungs and at its peaks between them; and those peaks."""

        def mass(distance: arb) -> arb | None:
            bound = self.bound((distance + 0.5).floor().mid() if is_whole else distance)
            return None if bound is None else (bound * distance).upper()

        def level(value: arb | None) -> arb | None:
            return value.log().mid() if value is not None and value > 0 else None

        found = [(distance, mass(distance)) for distance in rungs]
        levels = [(distance, level(value)) for distance, value in found]
        peaks = list(ladders.turns(lambda d: level(mass(d)), levels, False)) if self.is_cheap else []
        found += [(peak.distance, mass(peak.distance)) for peak in peaks]
        return sorted(found, key=lambda rung: rung[0].mid()), peaks

    def rungs(self, goal: int) -> list[arb]:
        """From 1 to beyond what the constants suggest. A costly majorant is followed until it dies."""
        if self.is_cheap:
            return ladders.far_rungs(self.extent)
        rungs: list[arb] = []
        peak = arb(0)
        while len(rungs) < 14:
            rungs.append(arb(2) ** len(rungs))
            if (bound := self.bound(rungs[-1])) is None:
                continue
            peak = peak.max(bound)
            if rungs[-1] > max(4 * self.largest_constant, 32) and bound * 2 ** (goal + 40) <= peak:
                return rungs
        if self.largest_constant > 2**11:
            raise Unsettled("a formula may change its form too far out")
        return rungs


def reach(masses: Sequence[tuple[arb, arb | None]], negligible: arb, is_strict: bool = False) -> arb | None:
    """The rung from which on all is negligible, if there is one.

    A mass that rounding or overflow hides is taken to go on falling, unless `is_strict`.
    """
    found = None
    for distance, mass in masses:
        if mass is None:
            found = None if is_strict else found
        elif not mass <= negligible:
            found = None
        elif found is None:
            found = distance
    return found


def falls(masses: Sequence[tuple[arb, arb | None]]) -> bool:
    """Is it bounded throughout, and like a convergent power at the end?"""
    known = [mass for _, mass in masses if mass is not None]
    return len(known) == len(masses) and bool(
        known[-1] * 2**8 <= known[-2] or known[-1] <= largest(masses) / 2**200
    )


def largest(masses: Sequence[tuple[arb, arb | None]]) -> arb:
    return max((mass for _, mass in masses if mass is not None), default=arb(0))


def as_count(distance: arb) -> float:
    return math.ceil(float(distance)) if distance < 2**60 else math.inf
