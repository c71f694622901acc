"""What a pattern's two pictures share: the horizontal axis, limits, and the words above."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from numerics.design.linear_array import LinearArray
from numerics.design.peaks import Span
from numerics.design.scan import Scan
from numerics.design.wording import steering
from stepcheck.arithmetic.arguments import check_real_array
from stepcheck.arithmetic.legendre import Reals
from stepcheck.errors import InputError

_TITLE_CHARACTERS = 115
_LABELS = {"angle": "Angle from broadside, θ (degrees)", "u": "u = sin θ", "du": "Δu = sin θ′ − sin θ"}


@dataclass(frozen=True)
class Horizontal:
    """The axis, from `limits[0]` to `limits[1]`. `shown` is the part of the range that is on it, in du."""

    against: str
    scan: Scan
    limits: Span
    shown: Span

    @classmethod
    def checked(cls, against: str | None, scan: Scan, xlim: Any) -> "Horizontal":
        against = against or ("angle" if scan.is_all_visible else "du")
        if against not in _LABELS:
            raise InputError(f"against must be 'angle', 'u' or 'du', not {against!r}")
        low, high = scan.low, scan.high
        if against == "angle":
            low, high = max(low, scan.steer_sine - 1), min(high, scan.steer_sine + 1)
        left, right = sorted(cls(against, scan, (0, 0), (0, 0)).place([low, high]).tolist())
        limits = check_limits(xlim, "xlim") or (left, right)
        if limits[0] >= right or limits[1] <= left:
            raise InputError(
                f"xlim shows none of the pattern, whose {against} is from {left:.4g} to {right:.4g}"
            )
        ends = np.clip(limits, left, right)
        if against != "du":
            ends = scan.steer_sine - (np.sin(np.radians(ends)) if against == "angle" else ends)
        return cls(against, scan, limits, (float(ends.min()), float(ends.max())))

    def place(self, du: ArrayLike) -> Reals:
        if self.against == "du":
            return np.asarray(du, float)
        return self.scan.angle(du) if self.against == "angle" else self.scan.sine(du)

    def frame(self, axes: Axes) -> None:
        if self.against == "angle" and self.limits[1] - self.limits[0] > 120:
            axes.set_xticks(range(-90, 91, 15))
        axes.set(xlim=self.limits, xlabel=_LABELS[self.against])


def check_limits(limits: Any, name: str) -> Span | None:
    if limits is None:
        return None
    ends = check_real_array(limits, name)
    if ends.shape != (2,) or ends[0] >= ends[1]:
        raise InputError(f"{name} must be two numbers, the lower first, not {ends.tolist()}")
    return float(ends[0]), float(ends[1])


def add_titles(axes: Axes, array: LinearArray, scan: Scan, remarks: list[str]) -> None:
    way = steering(array, scan, with_angle=True).replace(" -", " −")
    parts = [way[0].upper() + way[1:]]
    if np.iscomplexobj(array.weights):
        parts.append(f"phases in the {array.convention} convention".replace("paper", "paper's"))
    axes.figure.suptitle(str(array), fontsize=13, parse_math=False, wrap=True)
    lines = parts[:1]
    for part in parts[1:] + remarks:
        fits = len(lines[-1]) + len(part) < _TITLE_CHARACTERS
        lines[-1:] = [f"{lines[-1]}  ·  {part}"] if fits else [lines[-1], part]
    axes.set_title("\n".join(lines), fontsize=10, color="#555555")
