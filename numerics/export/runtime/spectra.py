"""Spectra in exported Python."""

import reprlib
from types import SimpleNamespace
from typing import Any

import numpy as np

from numerics.export.runtime.names import split_name
from stepcheck.arithmetic.doubles import cis, dirichlet, sinc, weight
from stepcheck.evaluation.export.runtime.checks import checked
from stepcheck.evaluation.export.runtime.sums import integrate, weighted_sum

COSINE_SUMS = {
    "uniform": [1.0],
    "hann": [0.5, 0.5],
    "hamming": [0.54, 0.46],
    "blackman": [0.42, 0.5, 0.08],
    "blackmanharris": [0.35875, 0.48829, 0.14128, 0.01168],
    "nuttall": [0.3635819, 0.4891775, 0.1365995, 0.0106411],
    "flattop": [0.21557895, 0.41663158, 0.277263158, 0.083578947, 0.006947368],
}


def spectrum_of(spectrum: Any, even: bool = False) -> Any:
    """A shape of |S|^2 over x = f/B in [-1/2, 1/2], at unit energy: a cosine sum, OFDM or tones."""
    name, parameters = split_name(spectrum, "spectrum")
    if name == "ofdm" and len(parameters) == 1 and np.ndim(parameters[0]) == 0:
        count = int(checked(parameters[0], "spectrum: K", whole=True, at_least=1, at_most=65536))
        positions = (np.arange(count) - (count - 1) / 2) / count
        return SimpleNamespace(kind="ofdm", positions=positions, powers=np.full(count, 1 / count))
    if name == "tones" and parameters:
        tones = tones_of(parameters)
        if even and not tones.is_even:
            raise ValueError("spectrum must be even for this formula, and these tones are not")
        return tones
    return SimpleNamespace(kind="cosines", cosines=window_cosines(spectrum, ", ofdm:K, tones:X1,X2,..."))


def tones_of(parameters: Any) -> Any:
    """Spectral lines, from their positions, or from a list of positions and a list of powers."""
    lists = parameters if np.ndim(parameters[0]) else [parameters]
    positions = checked(lists[0], "spectrum: each position", at_least=-0.5, at_most=0.5)
    powers = checked(lists[1] if lists[1:] else np.ones(positions.shape), "spectrum: each power", at_least=0)
    if len(lists) > 2 or positions.ndim != 1 or powers.shape != positions.shape or not powers.any():
        raise ValueError("spectrum: tones need a list of positions and as many powers, not all zero")
    lines = sorted(zip(positions, powers, strict=True))
    is_even = lines == sorted((-position, power) for position, power in lines)
    return SimpleNamespace(kind="tones", positions=positions, powers=powers / powers.sum(), is_even=is_even)


def window_cosines(spectrum: Any, other_choices: str = "") -> Any:
    """The coefficients of the density sum(a[k]*cos(2*pi*k*x)), at unit energy."""
    name, parameters = split_name(spectrum, "spectrum")
    numbers = checked(parameters, "spectrum: each parameter").ravel()
    if name in COSINE_SUMS and not parameters:
        numbers = np.array(COSINE_SUMS[name])
    elif name == "general_hamming" and numbers.size == 1:
        numbers = np.append(numbers, 1 - numbers)
    elif name != "general_cosine" or not numbers.size:
        choices = ", ".join([*COSINE_SUMS, "general_hamming:ALPHA", "general_cosine:A0,A1,..."])
        raise ValueError(f"spectrum {reprlib.repr(spectrum)} is not taken here. Use {choices}{other_choices}")
    if numbers[0] <= 0:
        raise ValueError("spectrum: the first of the cosines is the energy, and must be positive")
    return numbers / numbers[0]


def cosines_of(spectrum: Any) -> Any:
    """A cosine-sum window's coefficient as a function of its index, and the number of them."""
    cosines = window_cosines(spectrum)
    return lambda index: weight(cosines, index), cosines.size


def autocorrelation(spectrum: Any, s: Any) -> Any:
    """R at the delay s/B: the integral over the band of the density times exp(j*2*pi*s*x)."""
    if spectrum.kind == "cosines":
        beside = (a / 2 * (sinc(s + k) + sinc(s - k)) for k, a in enumerate(spectrum.cosines) if k)
        return sum(beside, sinc(s))
    if spectrum.kind == "ofdm":
        count = spectrum.positions.size
        return dirichlet(count, s / count) / count
    value = weighted_sum(lambda x: cis(s * x), spectrum.positions, spectrum.powers, np.ndim(s))[0]
    return value.real if spectrum.is_even else value


def band_mean(spectrum: Any, integrand: Any, depth: int = 1) -> Any:
    """The integral over the band of the density times integrand(x)."""
    if spectrum.kind != "cosines":
        return weighted_sum(integrand, spectrum.positions, spectrum.powers, depth)[0]

    def density(x: Any) -> Any:
        return sum(a * np.cos(2 * np.pi * k * x) for k, a in enumerate(spectrum.cosines))

    return integrate(lambda x: density(x) * integrand(x), -0.5, 0.5, depth)
