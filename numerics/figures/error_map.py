"""The data behind a map: an approximation's error over two parameters, and where it is said to hold."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from derivations.wideband import paper
from numerics.figures.conditions import our_regime, printed_condition
from numerics.figures.measures import Measure, Point
from numerics.figures.setting import Array
from stepcheck.claims.step import Step

#: Errors oscillate along a row, so a cell shows the worst of this many neighbouring samples.
SAMPLES_IN_A_CELL = 8


@dataclass(frozen=True)
class Axis:
    keyword: str
    label: str
    values: NDArray[Any]
    is_logarithmic: bool = False

    @property
    def counts(self) -> bool:
        """Whether it runs through a few whole numbers, with nothing between them."""
        return bool(np.all(np.diff(self.values) == 1))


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
class ErrorMap:
    """Each array has a row for each value of y, and a column for each x. A margin is positive inside."""

    survey: Survey
    error: Array
    printed_margin: Array
    regime_margin: Array

    @property
    def worst_in_cells(self) -> Array:
        return self.error.reshape(len(self.error), -1, SAMPLES_IN_A_CELL).max(axis=2)


def measure(survey: Survey) -> ErrorMap:
    x, y, step = survey.x, survey.y, survey.step
    row = {**survey.fixed, x.keyword: x.values}
    error = np.abs([survey.measure(survey.equations[-1], {**row, y.keyword: value}) for value in y.values])
    grid = {**row, y.keyword: y.values[:, None]}
    return ErrorMap(survey, error, printed_condition(step).margin(grid), our_regime(step).margin(grid))
