"""An error over one or two axes, and the boundary of a condition among its samples."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from stepcheck.evaluation.arrays.printer import array_function
from stepcheck.evaluation.prepare import prepare

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Axis:
    """Errors may oscillate along it, so a cell of a map shows the worst of `in_a_cell` samples."""

    label: str
    values: NDArray[Any]
    is_logarithmic: bool = False
    in_a_cell: int = 1
    #: What an evaluator calls it.
    keyword: str = ""

    @property
    def counts(self) -> bool:
        """Whether it runs through a few whole numbers, with nothing between them."""
        return bool(np.all(np.diff(self.values) == 1))

    @property
    def edges(self) -> Array:
        """Of its samples: half-way between them, on the scale that they are drawn to."""
        if len(self.values) == 1:
            return np.asarray(self.values[0] + np.array([-0.5, 0.5]))
        values = np.log(self.values) if self.is_logarithmic else self.values
        extended = np.pad(values, 1, mode="reflect", reflect_type="odd")
        edges = (extended[:-1] + extended[1:]) / 2
        return np.asarray(np.exp(edges) if self.is_logarithmic else edges)


def across(low: float, high: float, count: int, *, log: bool = False, whole: bool = False) -> NDArray[Any]:
    """Evenly spread values. Whole ones may be fewer."""
    values = (np.geomspace if log else np.linspace)(low, high, count)
    return np.unique(np.rint(values)).astype(int) if whole else values


@dataclass(frozen=True)
class ErrorGrid:
    """`error` has a row for each value of y and a column for each x. It is NaN where it has no value."""

    x: Axis
    y: Axis
    error: Array

    @property
    def worst_in_cells(self) -> Array:
        return np.asarray(np.fmax.reduce(self.error.reshape(len(self.error), -1, self.x.in_a_cell), axis=2))

    def within(self, tolerance: float) -> Array:
        """The margin of the tolerance, which like that of a condition is positive inside."""
        return np.asarray(np.nan_to_num(2 * tolerance / (tolerance + self.error) - 1, nan=-1))


def measured(x: Axis, y: Axis, row: Callable[[Any, Any], Any]) -> ErrorGrid:
    """`row` gives the error at all the values of x, for one of y."""
    return ErrorGrid(x, y, np.abs([row(x.values, value) for value in y.values]))


def margin(conditions: Iterable[sp.Basic], values: Mapping[sp.Symbol, Any]) -> Array:
    """From −1 to 1, and positive where all these inequalities hold. The values broadcast together."""
    shape = np.broadcast_shapes(*map(np.shape, values.values()))
    columns = [np.broadcast_to(value, shape).astype(float).ravel() for value in values.values()]
    least = np.ones(shape)
    for condition in conditions:
        if not condition.free_symbols:
            least = least if condition else -np.ones(shape)
            continue
        greater, lesser = (
            np.real(array_function(prepare(side), list(values), extended=False)(*columns))
            for side in (condition.gts, condition.lts)
        )
        size = np.abs(greater) + np.abs(lesser)
        with np.errstate(all="ignore"):
            least = np.fmin(least, np.where(size == 0, 0, (greater - lesser) / size).reshape(shape))
    return least
