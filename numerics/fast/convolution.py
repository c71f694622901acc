"""The integral over the band as a convolution: in t = ln x, scaling x by 1 + ν is a shift by ln(1 + ν)."""

import math

import numpy as np

from numerics.fast import costs
from numerics.fast.gridding import MARGIN, OVERSAMPLING, Complexes, interpolate, span, spread
from numerics.fast.model import Model
from numerics.fast.pairs import CELLS, Pair, log_grid, log_position
from numerics.fast.sums import dilated_sum
from stepcheck.arithmetic.legendre import Reals

# The grid is as fine as its top end needs, so it is wasted on values more than this factor below.
RATIO = 4


def convolved(model: Model, du: Reals, reach: float) -> Complexes:
    """The array factor at values of du that have one sign and lie within RATIO of each other."""
    x = model.steps(du)
    scales, weights = model.frequencies(reach)
    values = np.zeros(du.size, complex)
    # As Bf nears 2, ln(1 + ν) runs away, so the band is cut into parts too. Up to Bf = 1.2 there is one.
    parts = (np.log(scales.high.max() / scales.high) / math.log(RATIO)).astype(int)
    for part in range(parts.max() + 1):
        chosen = parts == part
        terms = int(np.count_nonzero(chosen)) * du.size
        if terms:
            is_few = costs.narrowband(model, terms) < costs.CONVOLUTION_SETUP
            values += (dilated_sum if is_few else _dilated_by_fft)(
                model, x, scales.at(chosen), weights[chosen]
            )
    return values


def _dilated_by_fft(model: Model, x: Pair, scales: Pair, weights: Reals) -> Complexes:
    """Σ weights·A(x·scales), by filtering samples of A(±eᵗ)."""
    sign = math.copysign(1.0, x.high[0])
    x = x.signed(sign)
    nyquist = model.elements * x.high.max() * scales.high.max()
    # A(eᵗ) goes on speeding up through the two margins above the top; 2·MARGIN more samples allow for that.
    per_cell = math.ceil((OVERSAMPLING * nyquist + 2 * MARGIN) / CELLS)
    taps, first_tap = spread(weights, log_position(scales, per_cell))
    positions = log_position(x, per_cell)
    first, stop = span(positions)
    samples = _log_samples(model, sign, first + first_tap, stop - first + taps.size - 1, per_cell)
    return interpolate(_correlate(samples, taps), first, positions)


def _log_samples(model: Model, sign: float, first: int, count: int, per_cell: int) -> Complexes:
    samples = np.empty(count, complex)
    for begin in range(0, count, model.narrowband.batch):
        end = min(count, begin + model.narrowband.batch)
        samples[begin:end] = model.narrowband(log_grid(first + begin, first + end, per_cell).signed(sign))
    return samples


def _correlate(samples: Complexes, taps: Reals) -> Complexes:
    """Σ taps[j]·samples[k + j], for each k at which all the taps meet samples."""
    from scipy import fft

    size = fft.next_fast_len(samples.size)
    product = fft.fft(samples, size)
    product *= fft.ifft(taps, size, norm="forward")
    return fft.ifft(product, overwrite_x=True)[: samples.size - taps.size + 1]
