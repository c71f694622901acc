"""An array and its signal, after their arguments have been checked."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from numpy.typing import NDArray

from numerics.fast.narrowband import Narrowband
from numerics.fast.pairs import Pair, exact_sum
from numerics.spectra import Spectrum
from stepcheck.arithmetic.legendre import Reals
from stepcheck.arithmetic.phases import exact_product


@dataclass(frozen=True, eq=False)
class Model:
    weights: NDArray[Any]
    spacing: float
    bandwidth: float
    spectrum: Spectrum

    @property
    def elements(self) -> int:
        return self.weights.size

    @cached_property
    def narrowband(self) -> Narrowband:
        return Narrowband(self.weights)

    def steps(self, du: Reals) -> Pair:
        """x = d·du, the phase step from one element to the next, in turns of the carrier."""
        return Pair(*exact_product(du, self.spacing))

    def frequencies(self, reach: float) -> tuple[Pair, Reals]:
        """Frequencies over the carrier, and their weights, that integrate the band out to `reach`."""
        nodes, weights = self.spectrum.quadrature(reach * self.bandwidth / 2)
        offsets, error = exact_product(nodes, self.bandwidth)
        scales = exact_sum(1.0, offsets)
        return exact_sum(scales.high, scales.low + error), weights
