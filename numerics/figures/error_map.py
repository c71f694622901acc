"""The data behind a map: an approximation's error over two parameters, and where it is said to hold."""

from collections.abc import Sequence
from dataclasses import dataclass

from derivations.wideband import paper
from numerics.figures.conditions import our_regime, printed_condition
from numerics.figures.measures import Measure, Point
from stepcheck.claims.step import Step
from stepcheck.regimes.grid import Array, Axis, ErrorGrid, measured


@dataclass(frozen=True)
class Survey:
    """What to measure. `equations` are equal forms, and the last of them is evaluated."""

    equations: Sequence[str | int]
    measure: Measure
    x: Axis
    y: Axis
    fixed: Point
    scale: str = "the peak"

    @property
    def step(self) -> Step:
        return next(step for step in paper.find(self.equations[-1]) if step.kind == "approximation")


@dataclass(frozen=True)
class ErrorMap(ErrorGrid):
    """The margins have the shape of the error, and are positive inside."""

    survey: Survey
    printed_margin: Array
    regime_margin: Array


def measure(survey: Survey) -> ErrorMap:
    x, y, step = survey.x, survey.y, survey.step

    def point(across: Array, up: Array) -> Point:
        return {**survey.fixed, x.keyword: across, y.keyword: up}

    grid = measured(x, y, lambda across, up: survey.measure(survey.equations[-1], point(across, up)))
    whole = point(x.values, y.values[:, None])
    margins = (region.margin(whole) for region in (printed_condition(step), our_regime(step)))
    return ErrorMap(x, y, grid.error, survey, *margins)
