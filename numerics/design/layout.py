"""Positions on a line: whether they are even, and the lattice that they may share."""

import numpy as np

from stepcheck.arithmetic.legendre import Reals
from stepcheck.errors import InputError

# Typed positions are rounded, but never by more than this share of a gap.
_MOST_ROUNDING = 0.015
# In wavelengths. A finer lattice repeats the beam too far away for any range or band to reach.
_FINEST_LATTICE = 0.2
_OFF_LATTICE = 1e-3


def last_place(values: Reals) -> float:
    """The unit of the last decimal that any of the values needs, and so what rounding may have cost."""
    noise = 1e-12 * float(np.abs(values).max())
    places = (places for places in range(13) if np.abs(values - values.round(places)).max() <= noise)
    return max(10.0 ** -next(places, 300), noise)


def even_gap(positions: Reals, rounding: float = 0.0) -> float | None:
    """The step from each position to the next, if it is the same for all but for `rounding`."""
    if positions.size < 2:
        return 0.0
    line, gap = np.linspace(positions[0], positions[-1], positions.size, retstep=True)
    allowed = min(rounding, _MOST_ROUNDING * abs(gap)) + 1e-14 * np.abs(positions).max()
    return float(gap) if np.abs(positions - line).max() <= allowed else None


def rising_order(positions: Reals) -> np.ndarray:
    order = np.argsort(positions)
    (shared,) = np.nonzero(np.diff(positions[order]) == 0)
    if shared.size:
        first, second = sorted(order[shared[0] : shared[0] + 2] + 1)
        raise InputError(
            f"elements {first} and {second} have the same position; each needs its own, "
            "and a planar layout is not supported"
        )
    return order


def lattice_pitch(positions: Reals) -> float | None:
    """The coarsest lattice that holds these rising positions, as that of a thinned array does."""
    gaps, distances = np.diff(positions), positions - positions[0]
    for parts in range(1, min(1000, int(gaps.min() / _FINEST_LATTICE)) + 1):
        steps = np.concatenate([[0], np.cumsum(np.rint(gaps * parts / gaps.min()))])
        pitch = distances[-1] / steps[-1]
        if np.abs(distances - pitch * steps).max() <= _OFF_LATTICE:
            return float(pitch)
    return None
