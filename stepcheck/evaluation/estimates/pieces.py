"""Cuts the range of an integral into pieces in which quadrature can miss nothing."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import acb, arb

from stepcheck.evaluation.estimates import ladders
from stepcheck.evaluation.estimates.accuracy import Unsettled, size, tolerance
from stepcheck.evaluation.estimates.profiles import Profile, falls, largest, reach

_MOST_SURVEYS = 600
_DEEPEST = 6

Masses = list[tuple[arb, arb | None]]


class Piece(NamedTuple):
    """From `start` to `end`; or, with no end, to infinity in `direction`."""

    start: acb
    end: acb | None
    direction: int = 1


class _View(NamedTuple):
    """A piece as it looks from one of its ends. A distance is in units of `step`."""

    origin: acb
    step: acb
    masses: Masses
    sharp: list[tuple[arb, arb | None]]

    def place(self, distance: arb) -> acb:
        return self.origin + self.step * distance


class Cutter:
    """Each piece is surveyed from its ends, and cut again at every sharp feature and every deep valley."""

    def __init__(self, profile: Profile, goal: int, is_dominated: bool) -> None:
        self._profile, self._goal, self._is_dominated = profile, goal, is_dominated
        self._surveys, self._has_trimmed = 0, False
        self._peak = arb(0)

    @property
    def neglected(self) -> arb:
        """A bound on all that was left out."""
        return self._peak * tolerance(self._goal + 6) if self._has_trimmed else arb(0)

    def cut(self, pieces: Sequence[Piece], depth: int = 0) -> list[Piece]:
        views = [self._views(piece) for piece in pieces]
        found = []
        for piece, seen in zip(pieces, views, strict=True):
            if not (stops := self._stops(piece, seen)):
                found += self._trimmed(piece, seen)
            elif depth == _DEEPEST:
                raise Unsettled("an integrand has too many peaks")
            else:
                inner = [Piece(a, b) for a, b in pairwise([piece.start, *stops])]
                inner = (
                    inner
                    if piece.end is not None or piece.direction > 0
                    else [Piece(b, a) for a, b, _ in inner]
                )
                found += self.cut([*inner, piece._replace(start=stops[-1])], depth + 1)
        return found

    def end_of(self, piece: Piece) -> acb:
        """Where an infinite piece may be cut off."""
        (view,) = self._views(piece)
        if (last := reach(view.masses, self._negligible)) is None:
            raise Unsettled("the tail of an integral could not be bounded")
        self._has_trimmed = True
        return view.place(self._narrowed(view, last))

    @property
    def _negligible(self) -> arb:
        return self._peak * tolerance(self._goal + 16)

    def _views(self, piece: Piece) -> list[_View]:
        profile = self._profile
        near = ladders.near_rungs(profile.extent)
        if piece.end is None:
            rungs = [*(near if profile.is_cheap else near[-3:]), *profile.rungs(self._goal)]
            return [self._view(piece.start, acb(piece.direction), rungs, True)]
        rungs, width = [*near[:-1], arb(0.375), arb(0.5), arb(0.625)], piece.end - piece.start
        return [
            self._view(*end, rungs, profile.is_cheap) for end in ((piece.start, width), (piece.end, -width))
        ]

    def _view(self, origin: acb, step: acb, rungs: list[arb], is_weighed: bool) -> _View:
        self._surveys += 1
        if self._surveys > _MOST_SURVEYS:
            raise Unsettled("an integrand has too many peaks")
        profile, unit = self._profile.seen_from(origin, step), size(step)
        masses, peaks = profile.masses(rungs) if is_weighed else ([], [])
        if self._is_dominated and not (masses and falls(masses[::-1]) and (rungs[-1] < 1 or falls(masses))):
            raise Unsettled("a derivative may not be taken under the integral sign")
        sharp = [turn.distance for turn in (*peaks, *profile.features(rungs)) if turn.is_sharp]
        masses = [(distance, None if mass is None else (mass * unit).upper()) for distance, mass in masses]
        # A narrow peak has far less mass than its height suggests, and must not dwarf the rest.
        self._peak = self._peak.max(
            largest([rung for rung in masses if not any(rung[0] is d for d in sharp)])
        )
        bounds = ((d, profile.bound(d) if profile.is_cheap else None) for d in sharp)
        return _View(origin, step, masses, [(d, None if b is None else b * d * unit) for d, b in bounds])

    def _stops(self, piece: Piece, views: list[_View]) -> list[acb]:
        stops: list[acb] = []
        for view in views:
            # At a zero of one part the whole may vanish too, between two peaks.
            found = [
                d
                for d, mass in view.sharp
                if mass is None or not mass <= self._negligible or self._is_beside_mass(view, d)
            ]
            stops += [
                view.place(distance)
                for distance in [*found, *self._valleys(view)]
                if distance > 2.0**-140 or view.origin.is_zero()
            ]

        def along(stop: acb) -> arb:
            return size(stop - piece.start).mid()

        stops.sort(key=along)
        apart = [*stops[:1], *(b for a, b in pairwise(stops) if along(b) > along(a) * 1.001)]
        return [acb(stop.real.mid()) if stop.imag.is_zero() else stop for stop in apart]

    def _is_beside_mass(self, view: _View, distance: arb) -> bool:
        profile = self._profile.seen_from(view.origin, view.step)
        bounds = (
            profile.bound(distance * (1 + arb(2) ** -octave)) for octave in (4, 8, 12, 16, 24, 32, 48, 64)
        )
        return any(b is not None and b * distance * size(view.step) > self._negligible for b in bounds)

    def _valleys(self, view: _View) -> list[arb]:
        """Where quadrature would take the integrand to have died, though it has mass on both sides."""
        known = [(distance, mass) for distance, mass in view.masses if mass is not None]
        for index, (distance, mass) in enumerate(known):
            if 0 < index < len(known) - 1 and mass <= known[index - 1][1] and mass < known[index + 1][1]:
                sides = largest(known[:index]), largest(known[index + 1 :])
                is_deep = mass <= sides[0].max(sides[1]) * tolerance(self._goal // 4) and mass * 16 < min(
                    sides
                )
                if is_deep and min(sides) > self._negligible:
                    return [distance]
        return []

    def _trimmed(self, piece: Piece, views: list[_View]) -> list[Piece]:
        """Without a middle in which there is nothing: a hump in a long piece is hard to converge on."""
        if piece.end is None or not views[0].masses:
            return [piece]
        lasts = [reach([r for r in v.masses if r[0] < 0.55], self._negligible) for v in views]
        if any(last is None for last in lasts):
            return [piece]
        self._has_trimmed = True
        ends = [
            None
            if last is None or largest(view.masses[:-1]) <= self._negligible
            else view.place(self._narrowed(view, last))
            for view, last in zip(views, lasts, strict=True)
        ]
        return [
            Piece(a, b)
            for a, b in ((piece.start, ends[0]), (ends[1], piece.end))
            if a is not None and b is not None
        ]

    def _narrowed(self, view: _View, last: arb) -> arb:
        """A distance nearer than the rung `last` at which all is negligible too."""
        profile = self._profile.seen_from(view.origin, view.step)
        low = max((distance for distance, _ in view.masses if distance < last), default=last)
        while last > 1.2 * low:
            bound = profile.bound(middle := (low * last).sqrt().mid())
            is_small = bound is not None and bound * middle * size(view.step) <= self._negligible
            low, last = (low, middle) if is_small else (middle, last)
        return last
