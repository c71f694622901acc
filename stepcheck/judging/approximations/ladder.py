"""Ball values at ever smaller sizes, and where the ratio of two quantities is heading."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from statistics import median
from typing import Literal, NamedTuple

import sympy as sp
from flint import acb

from stepcheck.arithmetic.balls import Meter, TooCostly, precision
from stepcheck.errors import EvaluationError
from stepcheck.functions import calls_in
from stepcheck.judging.approximations.approach import Approach
from stepcheck.judging.search.domain import Domain, Point
from stepcheck.judging.search.measure import Gauge

#: Values of 1/h. The first are close together, for errors that are exponentially small and for long sums.
_INVERSES = (4, 6, 8, 12, 16, 24, 32, 64, 128, 256, 1024, 4096, *(2**k for k in (16, 32, 64, 128, 256)))
_DEEPEST_ESTIMATE = 4096
_FEWEST_RUNGS = 4
_BITS, _MOST_BITS, _MOST_ESTIMATED_BITS = 192, 6144, 384
_POINT_WORK, _LADDER_WORK = 250_000, 700_000
#: Steps beside each rung, where the sides oscillate.
_BESIDE = (0, 1, 2, 3, 5)
_WAVES = (sp.besselj, sp.bessely, sp.hankel1, sp.hankel2, sp.jn, sp.yn, sp.airyai, sp.airybi, sp.Si, sp.Ci)

Way = Literal["falls", "steady", "grows", "unclear"]


class Sample(NamedTuple):
    point: Point
    bits: int
    lhs: acb
    rhs: acb
    error: acb


class Rung(NamedTuple):
    inverse: int
    samples: list[Sample]


@dataclass(frozen=True)
class Ratio:
    """It goes like h**slope. A steady one that does not oscillate tends to `value`, give or take `doubt`."""

    way: Way
    slope: float = 0.0
    value: acb | None = None
    doubt: float = math.inf


Quantity = Callable[[Sample], acb]


class Ladder:
    """lhs − `rhs` along an approach, for as long as it can be told from 0 within the work allowed."""

    def __init__(
        self,
        gauge: Gauge,
        domain: Domain,
        approach: Approach,
        base: Point,
        rhs: sp.Expr,
        deepest: int = 2**256,
    ) -> None:
        self.gauge, self.domain, self.approach, self.base, self.rhs = gauge, domain, approach, base, rhs
        self.is_rigorous, self.work, self.ties = True, 0.0, 0
        self._bits = _BITS
        self._written = gauge.claim.literal_sides[1] if rhs == gauge.claim.rhs else rhs
        self.oscillates = self._oscillates()
        self.rungs = list(self._descend(deepest))

    @property
    def is_long(self) -> bool:
        return len(self.rungs) >= _FEWEST_RUNGS and self.rungs[-1].inverse >= 16

    @property
    def last(self) -> Sample:
        return self.rungs[-1].samples[0]

    def of(self, expr: sp.Expr) -> Quantity:
        return lambda sample: self.gauge.ball(expr, sample.point, Meter(_POINT_WORK), sample.bits)[0]

    def power(self, exponent: sp.Expr | int = 1) -> Quantity:
        return self.of(self.approach.sizes[0] ** exponent)

    def error_over(self, below: Quantity) -> Ratio:
        return self.ratio(lambda sample: sample.error, below)

    def ratio(self, above: Quantity, below: Quantity) -> Ratio:
        rows: list[tuple[int, list[acb]]] = []
        for rung in reversed(self.rungs):
            if values := [q for s in rung.samples if (q := quotient(above, below, s)) is not None]:
                rows.insert(0, (rung.inverse, values))
            if len(rows) == _FEWEST_RUNGS:
                return _heading(rows)
        return Ratio("unclear")

    def sample(self, point: Point, bits: int = _BITS) -> Sample | None:
        """None where the sides cannot be told apart. Raises EvaluationError where they cannot be had."""
        while True:
            meter, cause = Meter(_POINT_WORK), None
            try:
                lhs, is_left_sure = self.gauge.ball(self.gauge.claim.literal_sides[0], point, meter, bits)
                rhs, is_right_sure = self.gauge.ball(self._written, point, meter, bits)
                self.is_rigorous &= is_left_sure and is_right_sure
                with precision(bits):
                    error = lhs - rhs
                if error.rel_accuracy_bits() > (100 if self.is_rigorous else 24) and not error.contains(0):
                    return Sample(point, bits, lhs, rhs, error)
            except TooCostly:
                raise
            except EvaluationError as undefined:
                cause = undefined
            finally:
                self.work += meter.used
            is_cheap = self.is_rigorous and meter.used < 2000
            if (bits := 2 * bits) > (
                _MOST_BITS if is_cheap else _MOST_ESTIMATED_BITS * (1 + self.is_rigorous)
            ):
                if cause is not None:
                    raise cause
                return None

    def _descend(self, deepest: int) -> Iterator[Rung]:
        found = misses = 0
        for inverse in _INVERSES:
            is_far = inverse > (deepest if self.is_rigorous else min(deepest, _DEEPEST_ESTIMATE))
            if is_far or self.work > _LADDER_WORK * (1 if found >= _FEWEST_RUNGS + 1 else 2):
                return
            steps = _BESIDE if self.oscillates else (0,)
            points = [
                p for k in steps if (p := self.approach.point(self.domain, self.base, sp.S(inverse + k)))
            ]
            samples = []
            for point in points:
                try:
                    sample = self.sample(point, self._bits)
                except TooCostly:
                    return
                except EvaluationError:
                    continue
                if sample is None:
                    self.ties += 1
                else:
                    samples.append(sample)
                    self._bits = sample.bits
            if samples:
                found += 1
                yield Rung(inverse, samples)
            elif points and (found >= _FEWEST_RUNGS or (misses := misses + 1) > _FEWEST_RUNGS):
                return

    def _oscillates(self) -> bool:
        sides, moving = sp.Tuple(self.gauge.claim.lhs, self.rhs), set(self.approach.moves)
        phases = [
            call.args[-1] for call in (*calls_in(sides, lambda f: f.takes_angle), *sides.atoms(*_WAVES))
        ]
        phases += [call.args[0] for call in sides.atoms(sp.exp) if call.has(sp.I)]
        phases += [call.args[0] for call in sides.atoms(sp.floor, sp.ceiling, sp.fresnels, sp.fresnelc)]
        phases += [power.exp for power in sides.atoms(sp.Pow) if power.base.is_negative]
        if any(b.free_symbols & moving and any(map(b.has, phases)) for b in sides.atoms(sp.Sum)):
            return True
        far = self.approach.point(self.domain, self.base, sp.S(2**40))
        for phase in (phase for phase in phases if phase.free_symbols & moving and far):
            assert far is not None
            inner = dict.fromkeys(phase.free_symbols - far.numbers.keys(), sp.S.Half)
            with suppress(EvaluationError):
                if abs(self.gauge.ball(phase.xreplace(inner), far, Meter(1e4), _BITS)[0]) > 1000:
                    return True
        return False


def quotient(above: Quantity, below: Quantity, sample: Sample) -> acb | None:
    with suppress(EvaluationError), precision(sample.bits):
        value = above(sample) / below(sample)
        if value.is_finite() and not value.contains(0) and value.rel_accuracy_bits() > 12:
            return value
    return None


def log_size(value: acb) -> float:
    return max(-1e200, min(1e200, float(abs(value).log())))


def _heading(rows: list[tuple[int, list[acb]]]) -> Ratio:
    depths = [math.log(inverse) for inverse, _ in rows]
    logs = [median(map(log_size, values)) for _, values in rows]
    slopes = [(logs[i] - logs[i + 1]) / (depths[i + 1] - depths[i]) for i in range(len(rows) - 1)]
    last = rows[-1][1]
    if any(not abs(value / last[0] - 1) < 0.05 for value in last):
        # Amid oscillation, only a power of h shows.
        span = depths[-1] - depths[0]
        slope = (logs[0] - logs[-1]) / span
        if abs(slope) > max(0.15, 1.5 / span):
            return Ratio("falls" if slope > 0 else "grows", slope)
        return Ratio("steady" if abs(slope) < 0.1 and span > 10 else "unclear")
    # The power of ln(1/h) that would give each slope.
    before, latest = (
        slopes[i] * (depths[i] + depths[i + 1]) / 2 for i in (-2 + len(slopes), len(slopes) - 1)
    )
    if abs(latest) < 0.15 and abs(before) < 0.4 and abs(latest) <= 0.8 * abs(before) + 0.02:
        limit, doubt = _extrapolated([(inverse, values[0]) for inverse, values in rows])
        return Ratio("steady", 0.0, limit, max(doubt, *(float(abs(value / last[0] - 1)) for value in last)))
    if min(slopes) > 0.4 or (min(abs(before), abs(latest)) > 0.4 and latest / before > 0.8):
        return Ratio("falls" if latest > 0 else "grows", slopes[-1])
    return Ratio("unclear")


def _extrapolated(rows: list[tuple[int, acb]]) -> tuple[acb, float]:
    """The last value, or Neville's extrapolation to h = 0 where that settles better."""
    with precision(1024):
        column = [value for _, value in rows]
        best = column[-1], float(abs(column[-2] / column[-1] - 1).upper())
        for gap in range(1, len(rows) - 1):
            pairs = zip(column, column[1:], rows, rows[gap:], strict=False)
            column = [(b * far - a * near) / (far - near) for a, b, (near, _), (far, _) in pairs]
            if (doubt := float(abs(column[-2] / column[-1] - 1).upper())) < best[1] / 4:
                best = column[-1], doubt
        return best
