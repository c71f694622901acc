"""A designer's array and signal, checked once."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from numerics import array_factor
from numerics.arguments import (
    check_choice,
    check_count,
    check_elements,
    check_fractional_bandwidth,
    check_positions,
    check_spacing,
)
from numerics.design.layout import even_gap, lattice_pitch, rising_order
from numerics.design.taper_names import describe_taper
from numerics.names import is_named
from numerics.spectra import Spectrum, as_spectrum
from numerics.tapers import taper_weights
from stepcheck.arithmetic.legendre import Reals
from stepcheck.errors import InputError

MAX_ELEMENTS = 1_000_000


@dataclass(frozen=True, eq=False)
class LinearArray:
    """The weights have unit energy, which is the scale of the paper's closed forms, and the paper's sign.

    If the elements are uneven, `spacing` is the mean gap, and `indices` are their m: the distances from the
    middle of the aperture, in such gaps. `subarray` elements in a row share one delay.
    """

    weights: NDArray[Any]
    spacing: float
    fractional_bandwidth: float
    spectrum: Spectrum
    taper_name: str
    indices: Reals | None = None
    subarray: int = 1
    quantity: str = "matched"
    convention: str = "paper"

    @classmethod
    def checked(
        cls,
        elements: int | None,
        spacing: float | None,
        fractional_bandwidth: float,
        taper: Any,
        spectrum: Any,
        *,
        positions: ArrayLike | None = None,
        quantity: str = "matched",
        convention: str = "paper",
    ) -> "LinearArray":
        places = None if positions is None else check_positions(positions, elements, spacing)
        count = check_elements(elements if places is None else places.size, MAX_ELEMENTS)
        weights, indices = taper_weights(taper, count), None
        if places is not None:
            order = rising_order(places)
            spacing, indices = _spacing_and_indices(places[order])
            weights = weights if is_named(taper) else weights[order]
        if check_choice(convention, "convention", ("paper", "transmit")) == "transmit":
            weights = weights.conj()  # the step `transmit_convention`
        return cls(
            _with_unit_energy(weights),
            check_spacing(spacing),
            check_fractional_bandwidth(fractional_bandwidth),
            as_spectrum(spectrum),
            describe_taper(taper),
            indices,
            quantity=check_choice(quantity, "quantity", ("matched", "power")),
            convention=convention,
        )

    def steered_by(self, steering: str, subarray_size: int | None) -> "LinearArray":
        is_phased = check_choice(steering, "steering", ("delay", "phase")) == "phase"
        if subarray_size is None:
            return replace(self, subarray=self.elements if is_phased else 1)
        size = check_count(subarray_size, "subarray_size", MAX_ELEMENTS)
        if self.elements % size:
            raise InputError(f"{self.elements} elements do not divide into subarrays of {size}")
        return replace(self, subarray=size)

    def __str__(self) -> str:
        return f"{self.hardware}, {100 * self.fractional_bandwidth:.4g} % bandwidth, {self.spectrum} spectrum"

    @property
    def hardware(self) -> str:
        count = "1 element" if self.elements == 1 else f"{self.elements:,} elements"
        if self.indices is None:
            return f"{count}, {self.spacing:.4g} λ apart, {self.taper_name}"
        return f"{count} at uneven positions over {np.ptp(self.positions):.4g} λ, {self.taper_name}"

    @property
    def elements(self) -> int:
        return self.weights.size

    @property
    def positions(self) -> Reals:
        """In wavelengths from the middle of the aperture."""
        even = np.arange(self.elements) - (self.elements - 1) / 2
        return self.spacing * (even if self.indices is None else self.indices)

    @property
    def steering(self) -> str:
        return "delay" if self.subarray == 1 else "phase" if self.subarray == self.elements else "subarrays"

    @property
    def offsets(self) -> Reals:
        """The part of each position that a phase shifter steers: the distance from its subarray's centre."""
        if self.steering == "phase":
            return self.positions
        rows = self.positions.reshape(-1, self.subarray)
        return (rows - rows.mean(axis=1, keepdims=True)).ravel()

    @property
    def period(self) -> float:
        """Of the narrowband pattern in d·du, for two or more fed elements. Infinite if it never repeats."""
        (fed,) = np.nonzero(self.weights)
        if self.indices is None:
            return 1 / int(np.gcd.reduce(np.diff(fed)))  # below 1 if only every n-th element is fed
        pitch = lattice_pitch(self.positions[fed])
        return self.spacing / pitch if pitch else math.inf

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
        """The keywords of `array_factor` and, for an even array, of the evaluators."""
        places = {} if self.indices is None else {"spacing": None, "positions": self.positions}
        return {
            "elements": self.elements,
            "spacing": self.spacing,
            "fractional_bandwidth": self.fractional_bandwidth,
            "taper": self.weights,
            "spectrum": self.spectrum,
        } | places

    def exact(self, du: ArrayLike) -> NDArray[Any]:
        """(23): the matched filter's output with a delay for each element, whatever else is asked for."""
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


def _spacing_and_indices(rising: Reals) -> tuple[float, Reals | None]:
    gap = even_gap(rising)
    if gap is not None:
        return gap or 0.5, None  # a lone element has no gap, and any will do
    gap = float(rising[-1] - rising[0]) / (rising.size - 1)
    return gap, (rising - (rising[0] + rising[-1]) / 2) / gap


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
