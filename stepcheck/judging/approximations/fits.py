"""How good a formula is over its whole domain, where no limit speaks for it."""

import math
from dataclasses import dataclass, replace

import sympy as sp

from stepcheck.claims.claim import Claim
from stepcheck.claims.step import Step
from stepcheck.judging.search.criteria import Finding
from stepcheck.judging.search.domain import Domain
from stepcheck.judging.search.measure import Gauge, Reading
from stepcheck.judging.search.survey import ENOUGH_POINTS, survey
from stepcheck.judging.settings import Settings


@dataclass(frozen=True)
class Fit:
    """`spread` is how far the left side varies, which is what a fit has to follow."""

    worst: Reading
    spread: float

    @property
    def error(self) -> float:
        return float(self.worst.error)

    @property
    def share(self) -> float:
        return self.error / self.spread if self.spread else math.inf

    @property
    def words(self) -> str:
        return f"the error reaches {self.error:.3g}, while the left side varies by {self.spread:.3g}"

    def bounded(self, step: Step) -> Step:
        return replace(
            step, bound=sp.Rational(f"{1.1 * self.error:.1e}"), scale=None, small=(), remainder=None
        )


def has_range(domain: Domain) -> bool:
    """Does every variable lie between two ends?"""
    point = domain.completed({})
    return all(end.is_finite for own in domain.ranges for end in own.interval(point.numbers))


def fit_of(step: Step, settings: Settings) -> Fit | None:
    claim = Claim(replace(step, scale=None))
    found = survey(Gauge(claim), Domain(claim), _size_of_error, settings.examples, settings.seed)
    if found.worst is None or len(found.held) < ENOUGH_POINTS:
        return None
    values = [reading.lhs for reading in found.held]
    end = max(values, key=lambda value: float(abs(value - values[0])))
    return Fit(found.worst, max(float(abs(value - end)) for value in values))


def _size_of_error(reading: Reading) -> Finding | None:
    error = reading.error
    return Finding(True, float(error.log1p())) if error.rad() < 1e-3 * (1e-9 + error) else None
