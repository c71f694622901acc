"""The stretches of one variable in which the error stays under the tolerance."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from stepcheck.regimes.grid import Array, across, margin
from stepcheck.regimes.sampling import Sampler
from stepcheck.regimes.scanning import FAR, NEAR, limit_of, scan, window
from stepcheck.regimes.spans import Span, last_place, rounded

MOST_STRETCHES = 4
_DIGITS = 3
_CLOSE = 1e-9
_MOST_PROBES = 12
#: A stretch is narrow if its width is less than this share of its distance from 0.
_NARROW = 0.05
#: So many zeros that the approximation misses are taken to go on, where the exact side goes on turning.
_MANY_ZEROS = 3


class Run(NamedTuple):
    """The places of its first and last sample."""

    first: int
    last: int


class Line:
    """All the samples so far, in order. Each method that looks closer adds to them."""

    def __init__(self, sampler: Sampler) -> None:
        self._sampler, self._problem = sampler, sampler.problem
        (self._variable,) = self._problem.variables
        self._whole, self._tolerance = self._variable.is_whole, sampler.tolerance
        self._samples: dict[float, tuple[float, complex, bool, bool]] = {}
        self._searched: list[tuple[float, float]] = []
        self._horizon = math.inf
        self.limit = limit_of(self._problem, self._variable)
        #: Zeros of the exact side at which the approximation is not 0.
        self.zeros: list[float] = []
        #: Where the tolerance is met only because the error passes through 0.
        self.slivers: list[float] = []
        self.add(scan(sampler, 0, 4, 12))
        self.add(scan(sampler, 0, max(4, sampler.affordable(1200, 2e6) // 30), 12))
        self._close_in(-1)
        # Where both sides are 0 there may be a stretch, or only that point.
        self.add(x * (1 + side * _CLOSE) for x in self.xs[self._phase == 0][:50] for side in (1, -1))

    def add(self, points: Iterable[float]) -> None:
        values = {float(round(x) if self._whole else x) + 0.0 for x in points}
        if new := sorted(values - self._samples.keys()):
            self._samples.update(zip(new, zip(*self._sampler(np.array(new)), strict=True), strict=True))
        xs = np.array(sorted(self._samples))
        error, phase, barred, missed = map(np.array, zip(*map(self._samples.get, xs), strict=True))
        kept = ~(missed & ((np.abs(xs) > FAR) | ((np.abs(xs) < NEAR) & (xs != 0))))
        if not self._whole:  # A lone point with no value, such as a 0/0, parts nothing.
            kept = np.flatnonzero(kept)
            x, fine = xs[kept], error[kept] <= self._tolerance
            lone = np.isnan(error[kept][1:-1]) & fine[:-2] & fine[2:]
            tight = (x[1:-1] == 0) | (x[2:] - x[:-2] <= 4 * _CLOSE * np.abs(x[1:-1]))
            beside = [y * (1 + side * _CLOSE) for y in x[1:-1][lone & ~tight] for side in (1, -1)]
            if set(beside) - self._samples.keys():
                return self.add(beside)
            self.holes = x[1:-1][lone & tight]
            kept = kept[~np.isin(x, self.holes)]
        else:
            self.holes = np.zeros(0)
            # Where only even numbers are allowed, say, the others part nothing.
            inner = np.maximum.accumulate(~barred) & np.maximum.accumulate(~barred[::-1])[::-1]
            kept &= ~(barred & inner)
        self.xs, self.error, self._phase, self._barred = xs[kept], error[kept], phase[kept], barred[kept]
        return None

    def reopen(self, failures: Iterable[float]) -> None:
        """Takes in points at which a stretch has been found to fail."""
        self._searched.clear()
        self.add(failures)

    @property
    def usable_error(self) -> Array:
        """Without the lone points at which both sides are 0."""
        return np.where(self._phase == 0, math.nan, self.error)

    def stretches(self) -> tuple[list[Span], int]:
        """The first few, that of the limit first; and how many more there are."""
        for _ in range(10 * MOST_STRETCHES):
            ends = [(self.xs[run.first], self.xs[run.last]) for run in self._runs()[:MOST_STRETCHES]]
            fresh = [end for end in ends if not self._is_searched(*end)]
            # One that proves narrow gives way to the next, and there may be no end of them.
            if not fresh or (ends[0] not in fresh and len(self._searched) >= MOST_STRETCHES):
                break
            self._search(*fresh[0])
        runs = self._runs()
        ends = [(self.xs[run.first], self.xs[run.last]) for run in runs[:MOST_STRETCHES]]
        found = [span for end in ends if self._is_searched(*end) and (span := self._span(*end))]
        spans = [span for span in found if not self._is_sliver(span)]
        self.slivers = [(span.low + span.high) / 2 for span in found if span not in spans]
        # Narrow ones that were not looked at count only if those that were are no slivers.
        sizes = [(self.xs[run.first], self.xs[run.last]) for run in runs]
        real = [end for end in sizes if not self._is_narrow(*end) or (spans[1:] and not self.slivers)]
        return spans, max(0, len(real) - len(spans))

    def holds_limit(self, span: Span) -> bool:
        if self.limit is None or math.isinf(self.limit):
            return self.limit is None or math.isinf(span.low) or math.isinf(span.high)
        return span.low - self._whole <= self.limit <= span.high + self._whole

    def reach(self, span: Span) -> float | None:
        """How far out an unbounded stretch was sampled."""
        ends = [x for x, end in ((self.xs[0], span.low), (self.xs[-1], span.high)) if math.isinf(end)]
        return min(map(abs, ends), default=None)

    def _around(self, run: Run) -> tuple[float, float]:
        return self.xs[max(run.first - 1, 0)], self.xs[min(run.last + 1, self.xs.size - 1)]

    def _is_narrow(self, low: float, high: float) -> bool:
        return not self._whole and high - low < _NARROW * min(abs(low), abs(high))

    def _is_sliver(self, span: Span) -> bool:
        """Narrow, away from the limit, and with an error shaped like a V, as where the sides cross."""
        if not self._is_narrow(span.low, span.high) or (self.limit is not None and self.holds_limit(span)):
            return False
        if span.high - span.low < 100 * _CLOSE * abs(span.low):  # Too thin for its shape to show.
            return True
        halfway = self._sampler(np.linspace(span.low, span.high, 5)[[1, 3]]).error / self._tolerance
        return bool(np.all(np.abs(halfway - 0.5) < 0.1))

    def _is_searched(self, low: float, high: float) -> bool:
        return any(start <= low and high <= end for start, end in self._searched)

    def _runs(self) -> list[Run]:
        fine = (self.error <= self._tolerance) & (np.abs(self.xs) <= self._horizon)
        edges = np.flatnonzero(np.diff(fine, prepend=False, append=False)).reshape(-1, 2)
        # Two sides that are both 0 at one point make no stretch.
        runs = [Run(a, b - 1) for a, b in edges if self._whole or b - a > 1 or self._phase[a] != 0]
        regime = self._problem.stated_regime
        stated = margin(regime, {self._variable.symbol: self.xs}) >= 0 if regime else np.zeros(self.xs.size)

        def rank(run: Run) -> tuple[float, ...]:
            low, high = self.xs[run.first], self.xs[run.last]
            # Beside an open end, the sample that is nearest the limit is the one outside.
            before, after = self._around(run)
            is_endless = run.first == 0 or run.last == self.xs.size - 1
            holds = self.limit is not None and (
                is_endless if math.isinf(self.limit) else before <= self.limit <= after
            )
            distance = 0 if low <= 0 <= high else min(abs(low), abs(high))
            in_regime = stated[run.first : run.last + 1].any()
            plainness = not before <= 0 <= after, not is_endless, high <= 0, distance
            return not holds, self._is_narrow(before, after), not in_regime, *plainness

        return sorted(runs, key=rank)

    def _search(self, low: float, high: float) -> None:
        """Finds the ends of a stretch, and then looks for what the samples have stepped over in it."""
        for _ in range(40):
            run = self._pieces(low, high)[0]
            low, high = self.xs[run.first], self.xs[run.last]
            edges = [i for i in (run.first - 1, run.last) if 0 <= i < self.xs.size - 1]
            if not (middles := [x for i in edges for x in self._between(self.xs[i], self.xs[i + 1])]):
                break
            self.add(middles)
        start, end = (low if low > self.xs[0] else None), (high if high < self.xs[-1] else None)
        near = 10 * max(abs(start or 0), abs(end or 0), 1)
        count = max(40, self._sampler.affordable(100 if self._searched else 400, 1e6))
        self.add(across(-near if start is None else start, near if end is None else end, count))
        # The error is nearest the tolerance at the ends, so the least ripple there crosses it.
        inward = min(high - low, near) * across(1e-4, 1, count, log=True)
        self.add([*(low + inward if start else ()), *(high - inward if end else ())])
        if not self._searched and start is not None and end is not None:  # For its nearest neighbours.
            self.add(across(2 * low - high, 2 * high - low, count))
        self._close_in(1, low, high)
        self._probe_zeros(low, high)
        if [(self.xs[run.first], self.xs[run.last]) for run in self._pieces(low, high)] == [(low, high)]:
            self._searched.append((low, high))

    def _pieces(self, low: float, high: float) -> list[Run]:
        return [run for run in self._runs() if self.xs[run.first] <= high and self.xs[run.last] >= low]

    def _between(self, a: float, b: float) -> list[float]:
        """Nothing, if they are as close as they need be."""
        if not self._whole and (a * b <= 0 or b - a <= _CLOSE * abs(a)):
            return []
        inner = across(a, b, 5, whole=self._whole)[1:-1]
        return [x for x in map(float, inner) if x not in self._samples]

    def _close_in(self, sign: int, low: float = -math.inf, high: float = math.inf) -> None:
        """On the peaks inside, which may rise above the tolerance; or with −1 on the dips outside."""
        for _ in range(4 if sign > 0 else 10):
            height, x = sign * self.error, self.xs[1:-1]
            is_top = (height[1:-1] > height[:-2]) & (height[1:-1] >= height[2:]) & (low <= x) & (x <= high)
            is_top &= (self.error[1:-1] <= self._tolerance) == (sign > 0)
            with np.errstate(invalid="ignore"):  # Rounding makes tops of its own where the error is level.
                is_top &= height[1:-1] - np.minimum(height[:-2], height[2:]) > 1e-4 * self.error[1:-1]
            tops = sorted(np.flatnonzero(is_top) + 1, key=lambda i: -height[i])[: _MOST_PROBES // 2]
            self.add(y for i in tops for y in across(self.xs[i - 1], self.xs[i + 1], 10)[1:-1])

    def _probe_zeros(self, low: float, high: float) -> None:
        """However good the approximation, its relative error is unbounded at a zero that it misses."""
        fine = (self.error <= self._tolerance) & (low <= self.xs) & (self.xs <= high)
        turns = fine[1:] & fine[:-1] & (np.real(self._phase[1:] * np.conj(self._phase[:-1])) < 0)
        places = sorted(
            np.flatnonzero(turns & (self.xs[1:] * self.xs[:-1] > 0)), key=lambda i: abs(self.xs[i])
        )
        if self._whole or not places:
            return
        first = np.array(places[:_MOST_PROBES])
        (points,), errors = self._sampler.at_turns([self.xs[first]], [self.xs[first + 1]], self._phase[first])
        self.add(missed := points[errors > self._tolerance])
        self.zeros += missed.tolist()
        if len(missed) >= _MANY_ZEROS and len(places) > len(first):
            self._horizon = min(self._horizon, float(np.abs(missed).max()))

    def _span(self, low: float, high: float) -> Span | None:
        first, last = np.searchsorted(self.xs, [low, high])
        width = high - low
        if width == 0 and not self._whole:
            return None
        ends = [self._end(int(first), -1, width), self._end(int(last), 1, width)]
        (low, open_low), (high, open_high) = ends
        return Span(self._variable.name, low, high, open_low, open_high) if low <= high else None

    def _end(self, place: int, side: int, width: float) -> tuple[float, bool]:
        """Rounded inward, and whether it is open."""
        x = float(self.xs[place])
        if not 0 <= place + side < self.xs.size:
            return (side * math.inf, True) if side * x >= FAR else (x, False)
        beyond = float(self.xs[place + side])
        if self._whole:
            return x, False
        if x == 0 or beyond == 0:
            return 0.0, x != 0
        unit = last_place(min(abs(x), width), _DIGITS)
        # An end of the domain, or a point where the error just reaches the tolerance, may be short itself.
        outward = rounded(x, unit, up=side > 0)
        if side * outward <= side * beyond:
            sample = self._sampler(outward)
            return outward, not sample.error[0] <= self._tolerance
        return rounded(x, unit, up=side < 0), False

    def curve(self, span: Span | None) -> tuple[Array, Array, bool]:
        """Samples of the stretch and of what lies around it, and whether to draw them by decades."""
        low, high, is_logarithmic = window(span, self.xs[~self._barred], self._whole)
        xs = across(
            low, high, max(60, self._sampler.affordable(400, 1e6)), log=is_logarithmic, whole=self._whole
        )
        self.add(xs)
        shown = (
            (low <= self.xs)
            & (self.xs <= high)
            & ((np.abs(self.xs) > 1e-3 * (high - low)) | is_logarithmic | self._whole | (self.xs == 0))
        )
        # A point at which both sides are 0 would draw a dip where there may be none.
        shown &= (
            (self._phase != 0) | (self.error != 0) | self._whole | (np.sum(shown & (self._phase != 0)) < 2)
        )
        return self.xs[shown], self.error[shown], is_logarithmic
