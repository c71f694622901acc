"""What does my array do?"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from numerics.design.linear_array import LinearArray
from numerics.design.lobes import exact_profile
from numerics.design.measures import Beamwidth, Direction, GratingLobe, Measures, Sidelobe
from numerics.design.scan import Scan
from stepcheck.arithmetic.legendre import Reals

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from numerics.design.closed_forms import ClosedForm

_MAX_REACH = 5e5


@dataclass(frozen=True, eq=False)
class Pattern:
    """A pattern's figures, and its curves: `levels_db` has "exact", "narrowband" and each approximation's
    label, sampled at `du`. `angle` is θ in degrees for each sample, and NaN where there is none."""

    main_lobe: Direction
    beamwidth: Beamwidth | None
    sidelobe: Sidelobe | None
    grating_lobes: tuple[GratingLobe, ...]
    du: Reals = field(repr=False)
    angle: Reals = field(repr=False)
    levels_db: dict[str, Reals] = field(repr=False)
    _array: LinearArray = field(repr=False)
    _scan: Scan = field(repr=False)

    def __str__(self) -> str:
        from numerics.design.summaries import pattern_summary

        return pattern_summary(self, self._array, self._scan)

    def figure(self, against: str | None = None) -> "Figure":
        """The curves against "angle", "u" (sin θ) or "du". By default angle, if all the range has one."""
        from numerics.design.pattern_figure import draw

        return draw(self, self._array, self._scan, against)

    def csv(self) -> str:
        """A heading, and a row for each sample in order of rising angle."""
        columns = {"angle_deg": self.angle, "u": self._scan.sine(self.du), "du": self.du}
        columns |= {f"{name}_db": levels for name, levels in self.levels_db.items()}
        rows = zip(*(column[::-1].tolist() for column in columns.values()), strict=True)
        lines = (",".join("" if math.isnan(cell) else f"{cell:.12g}" for cell in row) for row in rows)
        return "\n".join([",".join(columns), *lines, ""])


def beam_pattern(
    *,
    elements: int,
    spacing: float,
    fractional_bandwidth: float,
    taper: Any = "uniform",
    spectrum: Any = "uniform",
    steer: float = 0.0,
    du_max: float | None = None,
    approximations: Iterable[str | int] | str | int = (),
) -> Pattern:
    """The exact wideband pattern with true-time-delay steering: its curves, beamwidth and lobes.

    The range is all that is visible when steered to `steer` degrees, or |du| ≤ `du_max` if that is given.
    `approximations` are closed forms to add, by label or number. The other arguments are those of
    `numerics.array_factor`.

    >>> pattern = beam_pattern(elements=27, spacing=2, fractional_bandwidth=0.1)
    >>> [(lobe.order, round(lobe.level_db, 1)) for lobe in pattern.grating_lobes]
    [(-2, -13.8), (-1, -7.9), (1, -7.9), (2, -13.8)]
    """
    array = LinearArray.checked(elements, spacing, fractional_bandwidth, taper, spectrum)
    scan = Scan.checked(steer, du_max)
    array.check_reach(scan.farthest, _MAX_REACH)
    names = [approximations] if isinstance(approximations, str | int) else approximations
    forms = [_closed_form(name, array, scan) for name in names]

    profile = exact_profile(array, scan, _samples_to_draw(array, scan))
    measures = Measures(array, scan, profile)
    curves = {"exact": profile.values, "narrowband": array.narrowband(profile.grid)}
    curves |= {form.label: form(profile.grid) for form in forms}
    return Pattern(
        measures.direction(measures.peak.at),
        measures.beamwidth(),
        measures.sidelobe(),
        measures.grating_lobes(),
        profile.grid,
        scan.angle(profile.grid),
        {name: measures.decibels(values) for name, values in curves.items()},
        array,
        scan,
    )


def _samples_to_draw(array: LinearArray, scan: Scan) -> int:
    """Enough for the nulls to look deep, while single lobes can still be told apart."""
    lobes = array.lobes_per_du * (scan.high - scan.low)
    return 2000 * min(10, math.ceil(lobes / 10) or 1) + 1


def _closed_form(name: str | int, array: LinearArray, scan: Scan) -> "ClosedForm":
    from numerics.design.closed_forms import ClosedForm  # loads SymPy and the paper

    return ClosedForm.named(name, array, scan)
