"""Element weights from a window's name, or from an array."""

import re
import warnings
from fractions import Fraction
from functools import lru_cache
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from numerics.arguments import check_elements
from numerics.names import is_named, split_name
from stepcheck.arithmetic.arguments import check_array
from stepcheck.errors import InputError

UNIFORM_NAMES = frozenset({"uniform", "boxcar", "box", "flat", "ones", "rect", "rectangular"})
_SCIPY_NAMES = {"chebyshev": "chebwin", "dolph-chebyshev": "chebwin", "hanning": "hann"}
_EXAMPLES = "uniform, hann, hamming, binomial, taylor:4,30, chebwin:40, kaiser:6 or another SciPy window"
# SciPy's windows peak near 1, and what should be zero in them is rounding noise below this.
_NOISE = 1e-15
_LONGEST_KEPT = 10_000
_DECIBELS = re.compile(r"(?<=[\d.])\s*dB\s*$", re.IGNORECASE)


def taper_weights(taper: Any, elements: int) -> NDArray[Any]:
    """One weight for each element, real or complex, from m = -(M-1)/2 upwards.

    A named taper ("hann", ("taylor", 4, 30), "taylor:4,30") is SciPy's symmetric window, scaled to unit
    energy. An array is used as given.
    """
    elements = check_elements(elements)
    if not is_named(taper):
        return _given_weights(taper, elements)
    name, parameters = taper_parameters(taper)
    if name in UNIFORM_NAMES and not parameters:
        return np.full(elements, elements**-0.5)
    is_worth_keeping = elements <= _LONGEST_KEPT and all(map(np.isscalar, parameters))
    return (_kept_weights if is_worth_keeping else _named_weights)(name, parameters, elements).copy()


def taper_parameters(taper: Any) -> tuple[str, tuple[Any, ...]]:
    """The name and parameters as SciPy takes them. A sidelobe level may have either sign, and "dB"."""
    words = taper.replace("−", "-").split(",") if isinstance(taper, str) else []
    marked = [place for place, word in enumerate(words) if _DECIBELS.search(word)]
    name, parameters = split_name(",".join(_DECIBELS.sub("", word) for word in words) or taper, "taper")
    name = _SCIPY_NAMES.get(name, name)
    if marked and (name not in ("taylor", "chebwin") or len(marked) > 1):
        raise InputError(f"taper {taper!r}: only the sidelobe level of taylor or chebwin is in dB")
    if name != "taylor" or not parameters or not all(isinstance(value, Real) for value in parameters[:2]):
        return name, parameters
    if marked == [0] or (len(parameters) == 1 and parameters[0] < 0):
        parameters = (parameters[1] if len(parameters) > 1 else 4, parameters[0], *parameters[2:])
    return name, (parameters[0], *map(abs, parameters[1:2]), *parameters[2:])


def _binomial(elements: int) -> NDArray[np.float64]:
    """C(M − 1, k) over the largest of them, built outwards so that nothing overflows."""
    k = np.arange(elements // 2, elements - 1)
    upper = np.concatenate([[1.0], np.cumprod((elements - 1 - k) / (k + 1))])
    return np.concatenate([upper[::-1][: elements // 2], upper])


def _named_weights(name: str, parameters: tuple[Any, ...], elements: int) -> NDArray[np.float64]:
    is_binomial = name == "binomial" and not parameters
    window = _binomial(elements) if is_binomial else _scipy_window(name, parameters, elements)
    if not np.isfinite(window).all():
        raise InputError(f"taper {name!r} is not finite for {elements} elements; check its parameters")
    if np.abs(window).max() < _NOISE:
        raise InputError(f"taper {name!r} is all zero for {elements} elements; use more, or another taper")
    if np.abs(window - window[::-1]).max() > 1e-6 * np.abs(window).max():
        raise InputError(f"taper {name!r} is not symmetric; pass its weights as an array")
    window = window + window[::-1]
    return window / np.linalg.norm(window)


# For a short array, SciPy takes longer over the window than the array factor takes.
_kept_weights = lru_cache(maxsize=64)(_named_weights)


def _given_weights(taper: Any, elements: int) -> NDArray[Any]:
    weights = check_array(taper, "taper")
    if weights.shape != (elements,):
        raise InputError(
            f"taper must be a name or {elements} weights, one for each element, but has shape {weights.shape}"
        )
    return weights


def _scipy_window(name: str, parameters: tuple[Any, ...], elements: int) -> NDArray[np.float64]:
    from scipy.signal import get_window  # takes most of a second, so only when it is needed

    values = tuple(float(value) if isinstance(value, Fraction) else value for value in parameters)
    if name == "general_cosine" and values and np.ndim(values[0]) == 0:
        values = (values,)
    try:
        # chebwin warns about spectral analysis, which does not concern an array.
        with warnings.catch_warnings(action="ignore"):
            return np.asarray(get_window((name, *values) if values else name, elements, fftbins=False), float)
    except (ValueError, TypeError, IndexError, ArithmeticError) as error:
        raise InputError(f"taper {name!r}: {str(error).rstrip('.')}. Use {_EXAMPLES}") from None
