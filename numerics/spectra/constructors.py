"""Spectra from what users have: names, tones, samples and functions."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np

from numerics.arguments import check_count
from numerics.names import is_named, split_name
from numerics.tapers import UNIFORM_NAMES
from stepcheck.arithmetic.arguments import check_real_array
from stepcheck.arithmetic.distributions import Distribution, Panels, PointMasses, Series, exact_numbers
from stepcheck.arithmetic.legendre import Reals, fit_panels
from stepcheck.errors import InputError

#: A shape of |S|² over x = f/B, whose `autocorrelation` is R at s = B·τ.
Spectrum = Distribution

MAX_SUBCARRIERS = 65_536
_HALF = Fraction(1, 2)
_COSINE_SUMS = {
    "uniform": "1",
    "hann": "0.5 0.5",
    "hamming": "0.54 0.46",
    "blackman": "0.42 0.5 0.08",
    "blackmanharris": "0.35875 0.48829 0.14128 0.01168",
    "nuttall": "0.3635819 0.4891775 0.1365995 0.0106411",
    "flattop": "0.21557895 0.41663158 0.277263158 0.083578947 0.006947368",
}
_NAMED: dict[str, Spectrum] = {
    name: Series(tuple(map(Fraction, terms.split())), name=name) for name, terms in _COSINE_SUMS.items()
}
_NAMED["triangle"] = Panels((-_HALF, 0, _HALF), ((1, 1), (1, -1)), name="triangle")
_ALIASES = {"hanning": "hann", "bartlett": "triangle", "triang": "triangle"} | dict.fromkeys(
    UNIFORM_NAMES, "uniform"
)
_CHOICES = ", ".join([*_NAMED, "ofdm:K", "tones:X1,X2,…", "general_hamming:ALPHA", "general_cosine:A0,A1,…"])


@dataclass(frozen=True)
class Tones(PointMasses):
    """Spectral lines with the given powers."""

    noun = "tone"


@contextmanager
def _as_argument() -> Iterator[None]:
    """The checks of a distribution do not know that it is passed as `spectrum`."""
    try:
        yield
    except InputError as error:
        if str(error).startswith("spectrum"):
            raise
        raise InputError(f"spectrum: {error}") from None


@_as_argument()
def cosine_sum(coefficients: Any) -> Series:
    """The density Σ coefficients[k]·cos(2πkx), as in SciPy's `general_cosine`. Hann is [0.5, 0.5]."""
    return Series(coefficients)


@_as_argument()
def tones(positions: Any, powers: Any = None) -> Tones:
    """Spectral lines at `positions` = f/B, from -1/2 to 1/2, of equal power unless `powers` is given."""
    positions = exact_numbers(positions, "positions")
    if not positions:
        raise InputError("spectrum: tones need at least one position")
    return Tones(positions, (1,) * len(positions) if powers is None else powers)


def ofdm(subcarriers: int) -> Tones:
    """Equal tones B/K apart, centred on the carrier."""
    return _ofdm(check_count(subcarriers, "spectrum: the number of subcarriers", MAX_SUBCARRIERS))


@lru_cache(maxsize=16)
def _ofdm(count: int) -> Tones:
    positions = tuple(Fraction(2 * k - count + 1, 2 * count) for k in range(count))
    return Tones(positions, (1,) * count, name=f"ofdm:{count}")


@_as_argument()
def sampled(density: Any, positions: Any = None) -> Panels:
    """Samples of |S|² joined by straight lines: from edge to edge of the band, or at `positions` = f/B."""
    samples = exact_numbers(density, "samples")
    if len(samples) < 2:
        raise InputError("spectrum: a sampled density needs at least 2 samples")
    if min(samples) < 0:
        raise InputError(f"spectrum: samples are of |S|², not in dB, and {min(samples)} is negative")
    edges = None if positions is None else exact_numbers(positions, "positions")
    if edges is not None and len(edges) != len(samples):
        raise InputError(f"spectrum: {len(edges)} positions but {len(samples)} samples")
    return Panels.through(samples, edges)


@_as_argument()
def as_spectrum(value: Any) -> Spectrum:
    """The spectrum meant by a name, ("ofdm", K) or "ofdm:K", an array of samples, or a function of x."""
    if isinstance(value, Spectrum):
        return value
    if is_named(value):
        return _named(*split_name(value, "spectrum"))
    if callable(value):
        return _fitted(value)
    if not isinstance(value, (list, tuple)) and np.ndim(value) == 0:
        raise InputError(f"spectrum must be a name, samples, a function or a Spectrum, not {value!r}")
    return sampled(value)


def _named(name: str, parameters: tuple[Any, ...]) -> Spectrum:
    match _ALIASES.get(name, name), parameters:
        case known, () if known in _NAMED:
            return _NAMED[known]
        case "ofdm", (count,):
            return ofdm(count)
        case "general_hamming", (_,):
            (alpha,) = exact_numbers(parameters, "parameters")
            return replace(cosine_sum((alpha, 1 - alpha)), name=f"general_hamming:{float(alpha):g}")
        case "general_cosine" | "cosine_sum", (first, *others):
            return cosine_sum(first if np.ndim(first) and not others else parameters)
        case "tones", (first, *others):
            return tones(first, *others[:1]) if np.ndim(first) and len(others) < 2 else tones(parameters)
    raise InputError(f"spectrum {name!r} with {len(parameters)} parameter(s) is not known. Use {_CHOICES}")


def _fitted(function: Callable[[Any], Any]) -> Panels:
    edges, series = fit_panels(lambda x: _density_values(function, x), "spectrum")
    return Panels(tuple(edges), tuple(map(tuple, series)), name=getattr(function, "__name__", "a function"))


def _density_values(function: Callable[[Any], Any], x: Reals) -> Reals:
    try:
        returned = np.broadcast_to(function(x), x.shape)
    except (TypeError, ValueError):
        # Written for one number at a time, with `math` or `if`.
        returned = np.array([function(point) for point in x.tolist()], object)
    values = check_real_array(returned, "spectrum: the function's value")
    if values.shape != x.shape:
        raise InputError("spectrum: the function must return one number for each x")
    # A density that touches zero may dip below it by rounding.
    if values.min() < -1e-12 * max(1.0, values.max()):
        raise InputError(
            f"spectrum: the function gives |S|², but is negative at x = {x[values.argmin()]:.6g}"
        )
    return values
