"""The engine's kinds of unknown as an array has them: weights are a taper, and a density is a spectrum."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any, TypeVar

import numpy as np
import sympy as sp
from flint import arb

from numerics import forms
from numerics.arguments import MAX_ELEMENTS
from numerics.names import is_named
from numerics.spectra import Series, Spectrum, as_spectrum, ofdm, tones
from numerics.tapers import taper_weights
from stepcheck.claims.step import Step
from stepcheck.claims.unknowns import Density, Number, Unknown, UnknownFunction, Weights
from stepcheck.claims.unknowns.unknown import Numbers, Passing
from stepcheck.claims.unknowns.weights import Profile
from stepcheck.errors import InputError

Kind = TypeVar("Kind", bound=Unknown)

_WINDOWS = ("uniform", "hamming", "hann", "taylor:4,30", "chebwin:40", "triang", "blackman")


def taper_profile(taper: Any) -> Profile:
    taper = taper if isinstance(taper, str) else tuple(taper)
    return Profile(str(taper), partial(_window, taper))


def _window(taper: Any, index: Any) -> Any:
    # Several windows vanish at both ends, which leaves nothing of two elements.
    return taper_weights("uniform" if index.size <= 2 and taper in _WINDOWS else taper, index.size)


@dataclass(frozen=True)
class Taper(Weights):
    profiles = tuple(map(taper_profile, _WINDOWS))

    def argument(self, value: Any, name: str, numbers: Numbers, *, exact: bool = False) -> Any:
        """Equal weights and given weights can keep every digit. Other windows are SciPy's doubles."""
        weights = taper_weights(value, self.count(numbers))
        if not exact:
            return weights
        if not is_named(value):
            return list(value)
        return [arb(len(weights)).rsqrt()] * len(weights) if np.ptp(weights) == 0 else weights.tolist()

    def passing(self) -> Passing:
        first, last = self.support
        if sp.expand(first + last) != 0:
            raise InputError(f"{self.name} cannot be exported: its indices are not centred on 0")
        return Passing(self.name, "taper_of", forms.TAPER, [sp.expand(last - first + 1)])


@dataclass(frozen=True)
class Cosines(Taper):
    """The coefficients of a cosine-sum window, at unit energy. The caller names the window."""

    @property
    def counter(self) -> sp.Symbol:
        return self.support[1] + 1

    def argument(self, value: Any, name: str, numbers: Numbers, *, exact: bool = False) -> Any:
        spectrum = as_spectrum(value)
        if not (isinstance(spectrum, Series) and spectrum.is_even):
            raise InputError(f"{name} must be a cosine-sum window for this formula, and {spectrum} is not")
        cosines = [Fraction(cosine) / Fraction(spectrum.cosines[0]) for cosine in spectrum.cosines]
        return cosines if exact else np.array(cosines, float)

    def passing(self) -> Passing:
        return Passing(self.name, "cosines_of", forms.WINDOW, results=[self.counter])


@dataclass(frozen=True)
class SpectralDensity(Density):
    def masses(self, positions: Sequence[Any], sizes: Sequence[int] | None = None) -> Spectrum:
        return tones(positions, sizes)

    def comb(self, count: int) -> Spectrum:
        return ofdm(count)

    def humps(self) -> list[Spectrum]:
        return [as_spectrum(name) for name in ("uniform", "hann", "hamming", "blackman")]

    def argument(self, value: Any, name: str, numbers: Numbers, *, exact: bool = False) -> Spectrum:
        spectrum = as_spectrum(value)
        if not self.allows(spectrum, numbers):
            raise InputError(f"{name} must be even for this formula, and {spectrum} is not")
        return spectrum

    def passing(self) -> Passing:
        return Passing("S", "spectrum_of", forms.SPECTRUM, [sp.true] * self.even)


@dataclass(frozen=True)
class Count(Number):
    """A number of elements or terms, which an evaluator must be able to hold in memory."""

    @property
    def limits(self) -> dict[str, float]:
        limits = super().limits
        lowest = {} if limits.keys() & {"above", "at_least"} else {"at_least": -MAX_ELEMENTS}
        highest = {} if limits.keys() & {"below", "at_most"} else {"at_most": MAX_ELEMENTS}
        return {**lowest, **limits, **highest}


def in_array_terms(step: Step) -> Step:
    unknowns = {function: _in_array_terms(unknown) for function, unknown in step.scope.unknowns.items()}
    return replace(step, scope=replace(step.scope, unknowns=unknowns))


def with_counts_capped(step: Step) -> Step:
    variables = {s: _as(Count, v) if s.is_integer else v for s, v in step.scope.variables.items()}
    return replace(step, scope=replace(step.scope, variables=variables))


def _in_array_terms(unknown: UnknownFunction) -> UnknownFunction:
    if isinstance(unknown, Weights):
        first, last = unknown.support
        is_window = unknown.keyword == "spectrum" and first == 0 and (last + 1).is_Symbol
        return _as(Cosines if is_window else Taper, unknown)
    return _as(SpectralDensity, unknown) if isinstance(unknown, Density) else unknown


def _as(kind: type[Kind], unknown: Unknown) -> Kind:
    return kind(**vars(unknown))
