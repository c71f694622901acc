"""Concrete choices for a claim's weights and densities."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
import sympy as sp
from hypothesis import strategies as st

import numerics
from numerics.names import is_named
from numerics.spectra import Series, Spectrum, as_spectrum, ofdm, sampled, tones
from numerics.tapers import taper_weights
from stepcheck.claims.declarations import Unknown
from stepcheck.claims.text import plain
from stepcheck.errors import InputError

_WINDOWS = ("uniform", "hamming", "hann", "taylor:4,30", "chebwin:40", "triang", "blackman")


@dataclass(frozen=True)
class Weights:
    """A recipe for weights of any length: a window, times a phase ramp, a slope and seeded complex noise."""

    window: Any = "uniform"
    turns_per_step: Fraction = Fraction(0)
    slope: int = 0
    noise_seed: int = 0

    def values(self, count: int) -> list[complex]:
        index = np.arange(count) - (count - 1) / 2
        if isinstance(self.window, sp.Lambda):
            weights = numerics.lambdify(self.window.variables, self.window.expr)(index)
        else:
            # Several windows vanish at both ends, which leaves nothing of two elements.
            weights = taper_weights(
                "uniform" if count <= 2 and self.window in _WINDOWS else self.window, count
            )
        weights = weights * (1 + self.slope * index / count)
        if self.turns_per_step:
            weights = weights * np.exp(2j * np.pi * float(self.turns_per_step) * index)
        if self.noise_seed:
            weights = weights * (
                np.random.default_rng(self.noise_seed).integers(1, 9, (count, 2)) @ [1, 1j] - 4.5
            )
        return list(weights.tolist())

    def __str__(self) -> str:
        parts = [plain(self.window.expr if isinstance(self.window, sp.Lambda) else self.window)]
        parts += [f"(1 + {self.slope}·index/length)"] * bool(self.slope)
        parts += [f"exp(j2π·{self.turns_per_step}·index)"] * bool(self.turns_per_step)
        parts += [f"complex noise of seed {self.noise_seed}"] * bool(self.noise_seed)
        return " × ".join(parts)


def simplest(unknown: Unknown) -> Any:
    return sample_from_lead(unknown, "uniform")


def landmark(unknown: Unknown) -> Any:
    """A sample that is cheap to evaluate, and has no symmetry but the declared one."""
    if unknown.kind == "density":
        return tones([-0.5, 0.5]) if unknown.even else tones([-0.25, 0.5], [2, 1])
    return Weights("hamming") if unknown.even else Weights("hamming", Fraction(1, 20), 1)


def sample_from_lead(unknown: Unknown, value: Any) -> Any:
    if unknown.kind == "function":
        raise InputError(f"A lead cannot choose the arbitrary function {unknown.name}; use `given`.")
    return (
        as_spectrum(value)
        if unknown.kind == "density"
        else Weights(tuple(value) if isinstance(value, list) else value)
    )


def is_allowed(unknown: Unknown, sample: Any, numbers: dict[sp.Symbol, sp.Expr]) -> bool:
    if isinstance(sample, Spectrum):
        return sample.is_even or not unknown.even
    first, last = (end.xreplace(numbers) for end in unknown.support)
    is_listed = isinstance(sample.window, tuple) and not is_named(sample.window)
    if last < first or (is_listed and len(sample.window) != last - first + 1):
        return False
    return not unknown.even or (sample == Weights(sample.window) and sample.window in _WINDOWS)


def samples(unknown: Unknown) -> st.SearchStrategy[Any]:
    if unknown.kind == "density":
        return _EVEN_SPECTRA if unknown.even else _EVEN_SPECTRA | _LOPSIDED_SPECTRA
    windows = st.sampled_from(_WINDOWS)
    if unknown.even:
        return st.builds(Weights, windows)
    ramps = st.integers(-10, 10).map(lambda steps: Fraction(steps, 20))
    return st.one_of(
        st.builds(Weights, windows),
        st.builds(Weights, windows, ramps, st.integers(0, 2)),
        st.builds(Weights, noise_seed=st.integers(1, 99)),
    )


_POSITIONS = st.integers(-10, 10).map(lambda steps: Fraction(steps, 20))
_LEVELS = st.lists(st.integers(0, 4), min_size=1, max_size=2).map(lambda levels: [*levels, 1])
_EVEN_SPECTRA = st.one_of(
    st.sampled_from(["uniform", "hann", "hamming", "blackman"]).map(as_spectrum),
    st.sampled_from([Fraction(1, 2), Fraction(1, 5)]).map(lambda x: tones([-x, x])),
    st.integers(1, 7).map(ofdm),
    _LEVELS.map(lambda levels: sampled(levels + levels[-2::-1])),
)
_LOPSIDED_SPECTRA = st.one_of(
    st.lists(_POSITIONS, min_size=1, max_size=3, unique=True).map(
        lambda xs: tones(xs, range(1, len(xs) + 1))
    ),
    st.integers(-4, 4).map(lambda sine: Series((8, 3), (sine,))),
    _LEVELS.map(sampled),
)
