"""The two plain sums: (23) over the elements, and (2) over the band."""

import numpy as np

from numerics.fast.gridding import Complexes
from numerics.fast.model import Model
from numerics.fast.pairs import Pair
from stepcheck.arithmetic.legendre import Reals
from stepcheck.arithmetic.phases import phasor

_BLOCK = 1 << 13
# Up to this reach, phases in plain doubles are right to 1e-12.
_PLAIN_REACH = 1e3


def over_elements(model: Model, du: Reals, reach: float) -> Complexes:
    """Σ w(m)·R(m·x·Bf)·exp(j2πmx). Elements m and -m have conjugate factors, so half are computed."""
    weights, count = model.weights, model.elements
    values = np.full(du.size, weights[count // 2] if count % 2 else 0, complex)
    for first in range(0, count // 2, _BLOCK):
        stop = min(count // 2, first + _BLOCK)
        m: Reals = np.arange((count - 1) / 2 - first, (count - 1) / 2 - stop, -1.0)
        upper, lower = weights[::-1][first:stop], weights[first:stop]
        even, odd = upper + lower, upper - lower
        rows = _BLOCK // m.size
        for begin in range(0, du.size, rows):
            lags, turns = _lags_and_turns(model, du[begin : begin + rows, None], m, reach)
            values[begin : begin + rows] += _paired_sum(
                model.spectrum.autocorrelation(lags), turns, even, odd
            )
    return values


def over_band(model: Model, du: Reals, reach: float) -> Complexes:
    """∫ S(ν)·A(x·(1 + ν)) dν, by the spectrum's own quadrature."""
    return dilated_sum(model, model.steps(du), *model.frequencies(reach))


def dilated_sum(model: Model, x: Pair, scales: Pair, weights: Reals) -> Complexes:
    """Σ weights·A(x·scales), term by term."""
    values = np.empty(x.high.size, complex)
    rows = max(1, model.narrowband.batch // weights.size)
    for begin in range(0, values.size, rows):
        column = x.at(np.s_[begin : begin + rows, None])
        values[begin : begin + rows] = _weighted(model.narrowband(column.times(scales)), weights)
    return values


def _lags_and_turns(model: Model, du: Reals, m: Reals, reach: float) -> tuple[Reals, Reals]:
    """m·x·Bf, and m·x give or take whole turns."""
    if reach <= _PLAIN_REACH:
        turns = du * (model.spacing * m)
        return turns * model.bandwidth, turns
    exact = model.steps(du).times(Pair(m, 0.0))
    lags = exact.times(Pair(model.bandwidth, 0.0))
    return lags.rounded(), (exact.high - np.rint(exact.high)) + exact.low


def _paired_sum(kernel: np.ndarray, turns: Reals, even: np.ndarray, odd: np.ndarray) -> np.ndarray:
    if kernel.dtype.kind == "f" and not np.count_nonzero(odd):
        return _weighted(kernel * np.cos(2 * np.pi * turns), even)
    factors = kernel * phasor(turns)
    return _weighted(factors.real, even) + 1j * _weighted(factors.imag, odd)


def _weighted(table: np.ndarray, weights: np.ndarray) -> Complexes:
    # Not `@`: for tables this small, waking the BLAS threads can cost more than the sum.
    return np.einsum("ij,j->i", table, weights)
