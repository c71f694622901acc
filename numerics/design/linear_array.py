"""A designer's array and signal, checked once."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from numerics import array_factor
from numerics.arguments import check_count, check_fractional_bandwidth, check_spacing
from numerics.names import is_named
from numerics.spectra import Spectrum, as_spectrum
from numerics.tapers import taper_weights
from stepcheck.errors import InputError

MAX_ELEMENTS = 1_000_000


@dataclass(frozen=True, eq=False)
class LinearArray:
    """The weights have unit energy, which is the scale of the paper's closed forms."""

    weights: NDArray[Any]
    spacing: float
    fractional_bandwidth: float
    spectrum: Spectrum
    taper_name: str

    @classmethod
    def checked(
        cls, elements: int, spacing: float, fractional_bandwidth: float, taper: Any, spectrum: Any
    ) -> "LinearArray":
        return cls(
            _with_unit_energy(taper_weights(taper, check_count(elements, "elements", MAX_ELEMENTS))),
            check_spacing(spacing),
            check_fractional_bandwidth(fractional_bandwidth),
            as_spectrum(spectrum),
            _name_of(taper),
        )

    def __str__(self) -> str:
        return f"{self.hardware}, {100 * self.fractional_bandwidth:.4g} % bandwidth, {self.spectrum} spectrum"

    @property
    def hardware(self) -> str:
        count = "1 element" if self.elements == 1 else f"{self.elements:,} elements"
        return f"{count}, {self.spacing:.4g} λ apart, {self.taper_name}"

    @property
    def elements(self) -> int:
        return self.weights.size

    @property
    def weight_sum(self) -> float:
        return float(np.abs(self.weights).sum())

    @property
    def has_equal_weights(self) -> bool:
        return bool(np.all(self.weights == self.weights[0]))

    @property
    def lobes_per_du(self) -> float:
        """At the top of the band. No pattern of this array has a frequency in du above half of this."""
        return self.elements * self.spacing * (1 + self.fractional_bandwidth / 2)

    @property
    def arguments(self) -> dict[str, Any]:
        """The keywords of `array_factor` and of the evaluators."""
        return {
            "elements": self.elements,
            "spacing": self.spacing,
            "fractional_bandwidth": self.fractional_bandwidth,
            "taper": self.weights,
            "spectrum": self.spectrum,
        }

    def exact(self, du: ArrayLike) -> NDArray[Any]:
        return array_factor(du, **self.arguments)

    def narrowband(self, du: ArrayLike) -> NDArray[Any]:
        arguments: dict[str, Any] = {**self.arguments, "fractional_bandwidth": 0.0}
        return array_factor(du, **arguments)

    def check_reach(self, farthest: float, limit: float) -> None:
        reach = self.elements * self.spacing * farthest
        if reach > limit:
            raise InputError(
                f"elements·spacing·|du| is {reach:.3g}, and the limit is {limit:,.0f}; "
                "is spacing in wavelengths? If so, narrow the range with --du-max"
            )


def _with_unit_energy(weights: NDArray[Any]) -> NDArray[Any]:
    if not weights.any():
        raise InputError("the weights are all zero")
    if np.all(weights == weights[0]):
        return taper_weights("uniform", weights.size)
    # Scaled first, and exactly, so that the squares neither overflow nor vanish.
    _, exponent = math.frexp(max(np.abs(weights.real).max(), np.abs(weights.imag).max()))
    real, imaginary = np.ldexp(weights.real, -exponent), np.ldexp(weights.imag, -exponent)
    scaled = real + 1j * imaginary if imaginary.any() else real
    return scaled / np.linalg.norm(scaled)


def _name_of(taper: Any) -> str:
    if not is_named(taper):
        return "given weights"
    if isinstance(taper, str):
        return f"{taper.strip()} taper"
    return f"{taper[0]}:{','.join(map(str, taper[1:]))}".rstrip(":") + " taper"
