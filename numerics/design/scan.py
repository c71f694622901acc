"""The range of du = sin θ′ − sin θ that a question is about."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from stepcheck.arithmetic.arguments import check_real
from stepcheck.arithmetic.legendre import Reals
from stepcheck.errors import InputError


@dataclass(frozen=True)
class Scan:
    """From `low` to `high`, which always holds 0, with the beam steered to `steer` degrees."""

    low: float
    high: float
    steer: float

    @classmethod
    def checked(cls, steer: float, du_max: float | None) -> "Scan":
        """All that is visible at this steering angle, unless `du_max` sets the range."""
        steer = check_real(steer, "steer")
        if abs(steer) > 90:
            raise InputError(f"steer is in degrees from broadside, from -90 to 90, not {steer:g}")
        if du_max is None:
            sine = math.sin(math.radians(steer))
            return cls(sine - 1, sine + 1, steer)
        du_max = check_real(du_max, "du_max")
        if not 0 < du_max <= 2:
            raise InputError(f"du_max is a difference of two sines, above 0 and at most 2, not {du_max:g}")
        return cls(-du_max, du_max, steer)

    def __str__(self) -> str:
        steering = f"steered to {self.steer:g}°, " if self.steer else ""
        return f"{steering}Δu from {self.low:.4g} to {self.high:.4g}"

    @property
    def steer_sine(self) -> float:
        return math.sin(math.radians(self.steer))

    @property
    def farthest(self) -> float:
        return max(self.high, -self.low)

    @property
    def is_all_visible(self) -> bool:
        return not np.isnan(self.angle([self.low, self.high])).any()

    def longer_side(self) -> "Scan":
        """Enough for a magnitude that is even in du, as every pattern of real weights is."""
        return Scan(0.0, self.high, self.steer) if self.high >= -self.low else Scan(self.low, 0.0, self.steer)

    def sine(self, du: ArrayLike) -> Reals:
        """u = sin θ"""
        return self.steer_sine - np.asarray(du, float)

    def angle(self, du: ArrayLike) -> Reals:
        """θ in degrees, and NaN where no direction has this du."""
        sine = self.sine(du)
        return np.where(np.abs(sine) <= 1 + 1e-12, np.degrees(np.arcsin(np.clip(sine, -1, 1))), np.nan)
