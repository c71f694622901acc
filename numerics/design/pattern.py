"""What does my array do?"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from numerics.design.cautions import caution
from numerics.design.gain import band_edges, directivity_dbi, loss_db
from numerics.design.linear_array import LinearArray
from numerics.design.lobes import exact_profile
from numerics.design.measures import Measures, PatternData
from numerics.design.pattern_text import summary
from numerics.design.response import squints
from numerics.design.scan import Scan
from stepcheck.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from numerics.design.closed_forms import ClosedForm

_MAX_REACH = 5e5
_MAX_UNEVEN_REACH = 1e5


@dataclass(frozen=True, eq=False)
class Pattern(PatternData):
    """A pattern's figures and curves, which it can print, draw and tabulate."""

    _array: LinearArray = field(repr=False)
    _scan: Scan = field(repr=False)

    def __str__(self) -> str:
        return summary(self, self._array, self._scan)

    def figure(self, against: str | None = None, *, xlim: Any = None, ylim: Any = None) -> "Figure":
        """The curves against "angle", "u" (sin θ) or "du". By default angle, if all the range has one.

        `xlim` and `ylim` are pairs, in the axes' own units.
        """
        from numerics.design.pattern_figure import draw

        return draw(self, self._array, self._scan, against, xlim, ylim)

    def frequency_map(
        self, against: str | None = None, *, xlim: Any = None, ylim: Any = None, carrier: float | None = None
    ) -> "Figure":
        """The level at each frequency of the band, in colours that span `ylim` dB. `carrier` is in hertz."""
        from numerics.design.frequency_map import draw_map

        return draw_map(self._array, self._scan, against, xlim, ylim, carrier)

    def csv(self) -> str:
        """A heading, and a row for each sample in order of rising angle."""
        columns = {"angle_deg": self.angle, "u": self._scan.sine(self.du), "du": self.du}
        columns |= {f"{name}_db": levels for name, levels in self.levels_db.items()}
        rows = zip(*(column[::-1].tolist() for column in columns.values()), strict=True)
        lines = (",".join("" if math.isnan(cell) else f"{cell:.12g}" for cell in row) for row in rows)
        return "\n".join([",".join(columns), *lines, ""])


def beam_pattern(
    *,
    elements: int | None = None,
    spacing: float | None = None,
    fractional_bandwidth: float,
    taper: Any = "uniform",
    spectrum: Any = "uniform",
    steer: float = 0.0,
    du_max: float | None = None,
    approximations: Iterable[str | int] | str | int = (),
    positions: ArrayLike | None = None,
    steering: str = "delay",
    subarray_size: int | None = None,
    quantity: str = "matched",
    convention: str = "paper",
) -> Pattern:
    """The exact wideband pattern: its curves, beamwidth, lobes, loss, directivity and squint.

    The range is all that is visible when steered to `steer` degrees, or |du| ≤ `du_max` if that is given.
    `approximations` are closed forms to add, by label or number.

    `steering` is by "delay" or "phase"; with `subarray_size`, that many elements share a delay and are phased
    inside it. `quantity` is the "matched" filter's output at zero delay, or the band-averaged "power".
    `convention` gives complex weights the sign of the "paper", or the usual "transmit" one.

    The other arguments are those of `numerics.array_factor`, but `positions` are centred first.

    >>> pattern = beam_pattern(elements=27, spacing=2, fractional_bandwidth=0.1)
    >>> [(lobe.order, round(lobe.level_db, 1)) for lobe in pattern.grating_lobes]
    [(-2, -13.8), (-1, -7.9), (1, -7.9), (2, -13.8)]
    """
    array = LinearArray.checked(
        elements,
        spacing,
        fractional_bandwidth,
        taper,
        spectrum,
        positions=positions,
        quantity=quantity,
        convention=convention,
    ).steered_by(steering, subarray_size)
    scan = Scan.checked(steer, du_max)
    _check_reach(array, scan)
    names = [approximations] if isinstance(approximations, str | int) else approximations
    forms = [_closed_form(name, array, scan) for name in names]

    profile = exact_profile(array, scan, _samples_to_draw(array, scan))
    measures = Measures(array, scan, profile)
    if scan.steer and measures.beam and not measures.beam.is_on_axis(array):
        caution(f"the weights put the beam off axis themselves, and steering to {scan.steer:g}° adds to that")
    if array.subarray > 1 and array.fractional_bandwidth and not scan.is_all_visible:
        caution(
            f"these figures hold only for steering to {scan.steer:g}°: a wide range of du covers other "
            "steerings with true time delay, but not with phase shifters, whose squint and loss grow with "
            "the angle; give the widest angle as --steer"
        )
    curves = {"narrowband": array.narrowband(profile.grid)}
    curves |= {form.label: form(profile.grid) for form in forms}
    return Pattern(
        measures.direction(measures.peak.at),
        measures.beamwidth(),
        measures.sidelobe(),
        measures.grating_lobes(),
        profile.grid,
        scan.angle(profile.grid),
        {"exact": measures.decibels(profile.values, measures.floor)}
        | {name: measures.decibels(values) for name, values in curves.items()},
        loss_db(array, measures.peak.height),
        loss_db(array, float(profile.function(np.zeros(1))[0])),
        directivity_dbi(array, scan, measures.beam),
        band_edges(array, scan, measures.beam),
        measures.is_ambiguous(),
        array,
        scan,
    )


def _check_reach(array: LinearArray, scan: Scan) -> None:
    farthest = scan.farthest
    if squints(array, scan):
        farthest = max(farthest, float(np.abs(scan.sine([scan.low, scan.high])).max()))
    if array.indices is None:
        array.check_reach(farthest, _MAX_REACH)
    elif (reach := array.elements * array.spacing * max(farthest, 1)) > _MAX_UNEVEN_REACH:
        raise InputError(
            f"the aperture times |du| is {reach:.3g}, and the limit for uneven positions is "
            f"{_MAX_UNEVEN_REACH:,.0f}; are they in wavelengths?"
        )


def _samples_to_draw(array: LinearArray, scan: Scan) -> int:
    """Enough for the nulls to look deep, while single lobes can still be told apart."""
    lobes = array.lobes_per_du * (scan.high - scan.low)
    return 2000 * min(10, math.ceil(lobes / 10) or 1) + 1


def _closed_form(name: str | int, array: LinearArray, scan: Scan) -> "ClosedForm":
    lacks = {
        "even spacing": array.indices is not None,
        "true-time-delay steering": squints(array, scan),
        "the quantity 'matched'": array.quantity != "matched",
    }
    if any(lacks.values()):
        raise InputError(f"the closed forms need {' and '.join(need for need in lacks if lacks[need])}")

    from numerics.design.closed_forms import ClosedForm  # loads SymPy and the paper

    return ClosedForm.named(name, array, scan)
