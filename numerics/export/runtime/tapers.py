"""Tapers in exported Python."""

import warnings
from typing import Any

import numpy as np

from numerics.export.runtime.names import split_name
from stepcheck.evaluation.export.runtime.checks import finite_numbers


def taper_of(taper: Any, elements: Any) -> Any:
    """The weight as a function of m, the index from the array's centre. It is 0 beyond both ends."""
    sizes, which = np.unique(elements, return_inverse=True)
    table = np.concatenate([[0.0], *(taper_weights(taper, int(size)) for size in sizes)])
    starts = (1 + np.cumsum(sizes) - sizes)[which.reshape(np.shape(elements))]
    half = (elements - 1) / 2
    return lambda m: table[np.where(np.abs(m) <= half, starts + half + m, 0).astype(int)]


def taper_weights(taper: Any, count: int) -> Any:
    """Weights as they were given, or SciPy's symmetric window at unit energy."""
    name, parameters = split_name(taper, "taper")
    if name is None:
        weights = finite_numbers(taper, "taper")
        if weights.shape != (count,):
            raise ValueError(f"taper must be a name or {count} weights, but has shape {weights.shape}")
        return weights
    window = (
        np.ones(count) if (name, parameters) == ("uniform", []) else scipy_window(name, parameters, count)
    )
    peak = np.abs(window).max()
    if not 1e-15 < peak < np.inf:
        raise ValueError(f"taper {name!r} is all zero or not finite for {count} elements")
    if np.abs(window - window[::-1]).max() > 1e-6 * peak:
        raise ValueError(f"taper {name!r} is not symmetric; pass its weights as an array")
    window = window + window[::-1]
    return window / np.linalg.norm(window)


def scipy_window(name: str, parameters: Any, count: int) -> Any:
    from scipy.signal import get_window  # slow to import, so only when it is needed

    if (name, parameters) == ("binomial", []):
        from scipy.stats import binom

        return binom.pmf(np.arange(count), count - 1, 0.5)
    if name == "taylor" and len(parameters) > 1:
        parameters = [parameters[0], np.abs(parameters[1]), *parameters[2:]]
    if name == "general_cosine" and parameters and np.ndim(parameters[0]) == 0:
        parameters = [parameters]
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # chebwin's warning is about spectral analysis, not arrays
            return np.asarray(get_window((name, *parameters) if parameters else name, count, False), float)
    except (ValueError, TypeError, IndexError, ArithmeticError) as error:
        advice = "Use uniform, hann, taylor:4,30, chebwin:40, another SciPy window, or weights"
        raise ValueError(f"taper {name!r}: {str(error).rstrip('.')}. {advice}") from None
