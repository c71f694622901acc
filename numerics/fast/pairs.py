"""Numbers held as the sum of two doubles.

A phase of 1e5 turns, rounded once, is already off by 7e-11. So positions carry extra digits until their whole
part has been taken off. NumPy's long double would do, but on Windows and Apple silicon it is a plain double.
"""

from decimal import Context, Decimal
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from stepcheck.arithmetic.phases import exact_product

# Logarithms and exponentials are exact at whole multiples of 1/CELLS, and rounded only in between.
CELLS = 64


class Pair(NamedTuple):
    high: Any
    low: Any

    def at(self, index: Any) -> "Pair":
        return Pair(self.high[index], self.low[index])

    def rounded(self) -> Any:
        return self.high + self.low if np.any(self.low) else self.high

    def times(self, other: "Pair") -> "Pair":
        high, error = exact_product(self.high, other.high)
        return Pair(high, error + self.high * other.low + self.low * other.high)

    def signed(self, sign: float) -> "Pair":
        return Pair(sign * self.high, sign * self.low)


def exact_sum(larger: Any, smaller: Any) -> Pair:
    high = larger + smaller
    return Pair(high, smaller - (high - larger))


def log_position(values: Pair, per_cell: int) -> Pair:
    """Where positive values lie on the grid exp(k / (CELLS·per_cell))."""
    cells = np.rint(CELLS * np.log(values.high))
    anchor = _cell_values(cells.astype(np.intp))
    excess = ((values.high - anchor.high) + (values.low - anchor.low)) / anchor.high
    return Pair(cells * per_cell, np.log1p(excess) * (CELLS * per_cell))


def log_grid(start: int, stop: int, per_cell: int) -> Pair:
    """exp(k / (CELLS·per_cell)) for k from `start` up to `stop`."""
    cells, rest = np.divmod(np.arange(start, stop), per_cell)
    anchor = _cell_values(cells)
    return exact_sum(anchor.high, anchor.high * np.expm1(rest / (CELLS * per_cell)) + anchor.low)


def _cell_values(cells: NDArray[np.intp]) -> Pair:
    first = int(cells.min())
    high, low = zip(*map(_cell_value, range(first, int(cells.max()) + 1)), strict=True)
    return Pair(np.array(high), np.array(low)).at(cells - first)


@cache
def _cell_value(cell: int) -> tuple[float, float]:
    context = Context(prec=34)
    value = context.exp(context.divide(cell, CELLS))
    return float(value), float(context.subtract(value, Decimal.from_float(float(value))))
