"""The level that is asked for, under each way of steering. derivations/wideband/steering.py has the formulas.

A level is always an amplitude: the magnitude of the matched filter's output, or the root of the mean power.
"""

import math
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from numerics.design.linear_array import LinearArray
from numerics.design.peaks import Function
from numerics.design.scan import Scan
from numerics.fast.gridding import MARGIN, OVERSAMPLING, interpolate
from numerics.fast.pairs import Pair
from numerics.fast.power import lag_weights, mean_power
from numerics.fast.uneven import even_equivalent
from stepcheck.arithmetic.legendre import Reals
from stepcheck.arithmetic.phases import phasor, product_turns
from stepcheck.errors import InputError

# Frequencies times angles, which take about 0.1 µs each.
_MAX_SUBARRAY_TERMS = 5e8
_TERMS_PER_FREQUENCY = 5000


def squints(array: LinearArray, scan: Scan) -> bool:
    """At broadside, or with no bandwidth, a phase shifter does what a delay does."""
    return bool(array.subarray > 1 and scan.steer and array.fractional_bandwidth)


def is_power(array: LinearArray) -> bool:
    """With no bandwidth the two quantities are one."""
    return array.quantity == "power" and array.fractional_bandwidth > 0


def level_of(array: LinearArray, scan: Scan) -> Function:
    """The level as a function of du, anywhere in the range."""
    if squints(array, scan) and array.steering == "subarrays":
        return _over_subarrays(array, scan)
    # Phase shifters are part of the weights of an array whose delays point to broadside.
    shift = scan.steer_sine if squints(array, scan) else 0.0
    array = _phased(array, shift)
    if not is_power(array):
        return lambda du: np.abs(array.exact(du - shift))
    lags = lag_array(_on_a_grid(array, max(scan.high - shift, shift - scan.low)))
    return lambda du: _root(lags.exact(du - shift))


def lag_array(array: LinearArray) -> LinearArray:
    """The array whose pattern (23) is the band-averaged power of this even one."""
    return replace(array, weights=lag_weights(array.weights))


def at_frequency(array: LinearArray, scan: Scan, nu: float, du: ArrayLike) -> NDArray[Any]:
    """The complex pattern at the one frequency (1 + nu)·fc."""
    if squints(array, scan):
        array = replace(array, weights=array.weights * phasor(-nu * scan.steer_sine * array.offsets))
    return array.narrowband(np.asarray(du) * (1 + nu))


def power_over_sphere(array: LinearArray, scan: Scan) -> float:
    """The mean at the carrier, where delays and phase shifters agree."""
    even = _on_a_grid(replace(_phased(array, scan.steer_sine), fractional_bandwidth=0.0), 1.0)
    return mean_power(even.weights, even.spacing)


def _phased(array: LinearArray, sine: float) -> LinearArray:
    if not sine:
        return array
    return replace(array, weights=array.weights * phasor(product_turns(array.positions, sine)))


def _on_a_grid(array: LinearArray, farthest: float) -> LinearArray:
    if array.indices is None:
        return array
    # Not below one lobe, or a tiny range would give a spacing that overflows.
    farthest = max(farthest, 1 / array.lobes_per_du) * (1 + array.fractional_bandwidth / 2)
    weights, spacing = even_equivalent(array.weights, array.positions, farthest)
    return replace(array, weights=weights, spacing=spacing, indices=None)


def _root(power: NDArray[Any]) -> Reals:
    return np.sqrt(np.maximum(power.real, 0))


@lru_cache(maxsize=1)  # the main lobe and the curve ask in turn
def _over_subarrays(array: LinearArray, scan: Scan) -> Function:
    """Each frequency has weights of its own, so the band is summed, once, on a grid that gives every du."""
    order = 2 if is_power(array) else 1
    rate = order * OVERSAMPLING * array.lobes_per_du
    first, last = math.floor(scan.low * rate) - MARGIN, math.ceil(scan.high * rate) + MARGIN
    du = np.arange(first, last + 1) / rate
    delay = np.abs(array.positions).max() * np.abs(du).max() + np.abs(array.offsets * scan.steer_sine).max()
    nodes, shares = array.spectrum.quadrature(order * delay * array.fractional_bandwidth)
    if nodes.size * (du.size + array.elements + _TERMS_PER_FREQUENCY) > _MAX_SUBARRAY_TERMS:
        raise InputError(
            f"these subarrays need {nodes.size:,} frequencies at {du.size:,} angles, which is too many; "
            "narrow the range with --du-max, or use a smoother spectrum"
        )
    samples = np.zeros(du.size, complex)
    for node, share in zip(nodes, shares, strict=True):
        values = at_frequency(array, scan, node * array.fractional_bandwidth, du)
        samples += share * (np.abs(values) ** 2 if is_power(array) else values)

    def level(du: Reals) -> Reals:
        values = interpolate(samples, first, Pair(du.ravel() * rate, 0.0)).reshape(du.shape)
        return _root(values) if is_power(array) else np.abs(values)

    return level
