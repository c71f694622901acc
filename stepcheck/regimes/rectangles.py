"""The largest rectangle of passing samples in a grid."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from stepcheck.regimes.grid import Array


def largest_rectangle(
    passes: NDArray[np.bool_],
    fine: NDArray[np.bool_],
    weights: Sequence[tuple[Array, Array]],
    anchors: Sequence[int | None],
) -> tuple[tuple[int, int], tuple[int, int]] | None:
    """Its first and last column, and row. All its samples pass, and each column has a `fine` one.

    A side's length is its second weight at the last place less its first at the first. It holds the
    column and the row in `anchors`, where they are given.
    """
    (left_of, right_of), (below, above), (column, row) = *weights, anchors
    best, corners = 0.0, None
    for first in range(len(passes) if row is None else row + 1):
        is_open = np.logical_and.accumulate(passes[first:]) & np.logical_or.accumulate(fine[first:])
        for last in range(max(first, row or 0), len(passes)):
            edges = np.flatnonzero(np.diff(is_open[last - first], prepend=False, append=False))
            for left, right in zip(edges[::2], edges[1::2] - 1, strict=True):
                size = (right_of[right] - left_of[left]) * (above[last] - below[first])
                if size > best and (column is None or left <= column <= right):
                    best, corners = size, ((left, right), (first, last))
    return corners
