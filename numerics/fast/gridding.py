"""From an even grid to any positions, and back, for signals sampled at OVERSAMPLING times their Nyquist rate.

FINUFFT rounds each position relative to the whole period, so its error grows with the size of the transform.
The grid is therefore cut into short overlapping segments, and positions are measured from each one's centre.
"""

import math
import threading
from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from numerics.fast.pairs import Pair
from stepcheck.arithmetic.legendre import Reals

Complexes = NDArray[np.complex128]

OVERSAMPLING = 1.5
# The length of a smooth ramp whose spectrum fits, to 1e-13, in the room that the oversampling leaves.
RAMP = 112
# Samples needed beyond the outermost positions. The spare ones absorb rounding.
MARGIN = RAMP + 4
LONGEST_SEGMENT = 8192
_BATCH = 1 << 17
_TOLERANCE = 1e-11
_thread = threading.local()


def interpolate(samples: Complexes, first: int, positions: Pair) -> Complexes:
    """The signal at `positions`, given its samples at first, first + 1, … to MARGIN beyond them."""
    values = np.empty(positions.high.size, complex)
    for start, size, chosen, angles in _segments(positions):
        modes = _modes(samples[start - first : start - first + size], size)
        if isinstance(chosen, slice):
            _plan(2, size, angles).execute(modes, out=values[chosen])
        else:
            values[chosen] = _plan(2, size, angles).execute(modes)
    return values


def spread(weights: Reals, positions: Pair) -> tuple[Reals, int]:
    """Taps, and the first one's index, with Σ taps[k]·signal(first + k) = Σ weights·signal(positions)."""
    first, stop = span(positions)
    taps = np.zeros(stop - first + LONGEST_SEGMENT)
    for start, size, chosen, angles in _segments(positions):
        modes = _plan(1, size, angles).execute(weights[chosen].astype(complex))[: size // 2]
        modes[1::2] *= -1
        taps[start - first : start - first + size] += np.fft.irfft(modes * _low_pass(size), size)
    return taps[: stop - first], first


def span(positions: Pair) -> tuple[int, int]:
    """The range of grid indices that `positions` depend on."""
    rounded = positions.rounded()
    return math.floor(rounded.min()) - MARGIN + 2, math.ceil(rounded.max()) + MARGIN - 1


def _modes(samples: Complexes, size: int) -> Complexes:
    """The Fourier series of a segment, faded out at both ends so that it is periodic."""
    segment = np.zeros(size, complex)
    segment[: samples.size] = samples
    segment[:RAMP] *= _edge_ramp()
    segment[samples.size - RAMP : samples.size] *= _edge_ramp()[::-1]
    modes = np.fft.fft(segment, norm="forward")
    modes[1::2] *= -1  # moves the origin to the segment's centre
    return modes


def _segments(positions: Pair) -> Iterator[tuple[int, int, Any, Reals]]:
    """Each segment's start and size, which positions it serves, and their angles from its centre."""
    first, stop = span(positions)
    size = min(LONGEST_SEGMENT, 1 << (stop - first - 1).bit_length())
    for start, chosen in _groups(positions, first, size, stop - first <= size):
        offsets = positions.high[chosen] - (start + size // 2)
        if np.ndim(positions.low):
            offsets += positions.low[chosen]
        offsets *= 2 * np.pi / size
        yield start, size, chosen, offsets


def _groups(positions: Pair, first: int, size: int, single: bool) -> Iterator[tuple[int, Any]]:
    if single:
        for begin in range(0, positions.high.size, _BATCH):
            yield first, slice(begin, begin + _BATCH)
        return
    stride = size - 2 * MARGIN
    numbers = ((positions.rounded() - (first + RAMP)) / stride).astype(np.uint16)
    order = np.argsort(numbers, kind="stable")  # a radix sort, on 16 bits
    begin = 0
    for number, end in enumerate(np.cumsum(np.bincount(numbers)).tolist()):
        for batch in range(begin, end, _BATCH):
            yield first + number * stride, order[batch : min(end, batch + _BATCH)]
        begin = end


def _plan(kind: int, size: int, angles: Reals) -> Any:
    """A FINUFFT plan set to `angles`. Plans hold state, so each thread keeps its own."""
    plans = vars(_thread).setdefault("plans", {})
    if (kind, size) not in plans:
        import finufft

        # One thread: FINUFFT's workers spin while they wait, which is ruinous on a busy machine.
        plans[kind, size] = finufft.Plan(
            kind,
            (size,),
            eps=_TOLERANCE,
            isign=-1 if kind == 1 else 1,
            modeord=1,
            upsampfac=2.0,
            spread_sort=0,
            nthreads=1,
        )
    plans[kind, size].setpts(angles)
    return plans[kind, size]


@cache
def _edge_ramp() -> Reals:
    return _smooth_step(np.linspace(0, 1, RAMP))


@cache
def _low_pass(size: int) -> Reals:
    """1 over the signal's band, and 0 at the grid's Nyquist frequency."""
    return _smooth_step((1 - 2 * np.arange(size // 2) / size) / (1 - 1 / OVERSAMPLING))


def _smooth_step(rise: Reals) -> Reals:
    """From 0 at rise = 0 to 1 at rise = 1, both to 1e-13."""
    return np.array([math.erfc(10.4 * (0.5 - value)) / 2 for value in rise.tolist()])
