"""What does my array do?"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from numerics.design.linear_array import LinearArray
from numerics.design.lobes import exact_profile
from numerics.design.measures import Beamwidth, Direction, GratingLobe, Measures, PatternData
from numerics.design.scan import Scan
from numerics.design.wording import model, table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from numerics.design.closed_forms import ClosedForm

_MAX_REACH = 5e5


@dataclass(frozen=True, eq=False)
class Pattern(PatternData):
    """A pattern's figures and curves, which it can print, draw and tabulate."""

    _array: LinearArray = field(repr=False)
    _scan: Scan = field(repr=False)

    def __str__(self) -> str:
        return _summary(self, self._array, self._scan)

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


def _summary(pattern: Pattern, array: LinearArray, scan: Scan) -> str:
    side, lobes = pattern.sidelobe, pattern.grating_lobes
    rows = [
        ("Main lobe", _direction(pattern.main_lobe)),
        ("Beamwidth (-3 dB)", _beamwidth(pattern.beamwidth)),
        (
            "Peak sidelobe",
            f"{side.level_db:z.2f} dB at {_direction(side.at)}" if side else "none in the range",
        ),
        ("Grating lobes", str(len(lobes)) if lobes else "none in the range"),
    ]
    lines = [str(array), model(scan), "", *table(rows)]
    if lobes:
        lines += ["", *table([("Order", "Position", "Level", "Highest at", ""), *map(_grating_lobe, lobes)])]
    return "\n".join(lines)


def _direction(direction: Direction) -> str:
    du = f"Δu = {direction.du:z.5g}"
    decimals = 5 if 0 < abs(direction.du) < 0.002 else 2  # or a long array's sidelobe would be its main lobe
    return du if direction.angle is None else f"{direction.angle:z.{decimals}f}° ({du})"


def _beamwidth(width: Beamwidth | None) -> str:
    if width is None:
        return "none: the pattern does not fall to half power in the range"
    size = (
        f"{width.du:.4g} in Δu" if width.degrees is None else f"{width.degrees:.4g}° ({width.du:.4g} in Δu)"
    )
    return size + ", to the end of the range, which cuts the beam off" * width.is_cut_off


def _grating_lobe(lobe: GratingLobe) -> tuple[str, ...]:
    note = "cut off by the end of the range" * lobe.is_cut_off
    return f"{lobe.order:+d}", _direction(lobe.centre), f"{lobe.level_db:z.2f} dB", _direction(lobe.at), note
