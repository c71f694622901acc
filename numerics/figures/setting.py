"""An array and its signal, as the arguments of `array_factor` and of the evaluators."""

import inspect
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

import numerics
from numerics.tapers import taper_weights

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Setting:
    """Every taper and spectrum in the figures is real and even, so every pattern and kernel is real."""

    elements: int
    spacing: float
    fractional_bandwidth: float
    taper: str = "uniform"
    spectrum: str = "uniform"

    @property
    def length(self) -> float:
        """M·d: the peak of the kernel at Δu = 0, and the reciprocal of the beamwidth."""
        return self.elements * self.spacing

    @property
    def peak(self) -> float:
        return float(taper_weights(self.taper, self.elements).sum())

    def pattern(self, du: ArrayLike) -> Array:
        """The exact (23), as a fraction of its peak."""
        return numerics.array_factor(du, **asdict(self)).real / self.peak

    def narrowband(self, du: ArrayLike) -> Array:
        return numerics.array_factor(du, **{**asdict(self), "fractional_bandwidth": 0}).real / self.peak

    def evaluate(self, equation: str | int, **point: Any) -> Array:
        """An equation's evaluator, on the paper's scale. `point` adds to this setting, or overrides it."""
        function = numerics.evaluator(equation)
        arguments = {**asdict(self), **point}
        return np.real(function(**{name: arguments[name] for name in inspect.signature(function).parameters}))


def of_aperture(aperture: float, spacing: float, fractional_bandwidth: float, **windows: str) -> Setting:
    """The paper's captions give D = (M − 1)·d in place of M."""
    return Setting(round(aperture / spacing) + 1, spacing, fractional_bandwidth, **windows)
