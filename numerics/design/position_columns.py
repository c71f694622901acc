"""The columns of positions in a file of weights."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from numerics.design.cells import Cell, check_decimal_marks, read_number
from numerics.design.layout import even_gap, last_place
from numerics.design.quantities import LENGTH_UNITS, SPEED_OF_LIGHT
from numerics.design.weight_columns import words_of
from stepcheck.arithmetic.legendre import Reals
from stepcheck.errors import InputError

_UNIT_IN_CELL = re.compile(r"(.*[\d.])\s*([^\W\d_]+)")


@dataclass(frozen=True, eq=False)
class Line:
    """Places along a line, in metres or else in wavelengths, and what rounding may have moved them by."""

    places: Reals
    rounding: float
    is_in_metres: bool
    has_unit: bool

    @property
    def gap(self) -> float | None:
        """From each element to the next, if they are even."""
        return even_gap(self.places, self.rounding)

    def in_wavelengths(self, carrier: float | None) -> Reals:
        """Even positions are made exactly so."""
        if self.is_in_metres and not carrier:
            raise InputError("its positions are lengths, so they need the carrier frequency; give --carrier")
        places, order = self.places.copy(), np.argsort(self.places)
        if even_gap(places[order], self.rounding):
            places[order] = np.linspace(places.min(), places.max(), places.size)
        return places * (carrier / SPEED_OF_LIGHT if self.is_in_metres and carrier else 1)


class PlanarError(InputError):
    """The positions are read, and are not on a line."""


def line_of(columns: list[tuple[str, list[Cell]]], order: NDArray[np.intp]) -> Line:
    """From the headings and cells of up to three coordinates. `order` is that of the elements."""
    check_decimal_marks([cell for _, cells in columns for cell in cells])
    read = [_coordinate(*column) for column in columns]
    moving = [(values[order], unit) for values, unit in read if np.ptp(values)] or read[:1]
    if len({bool(LENGTH_UNITS.get(unit)) for _, unit in moving}) > 1:
        raise InputError("some positions are lengths and some are in wavelengths; give each column its unit")
    scales = [LENGTH_UNITS.get(unit) or 1.0 for _, unit in moving]
    points = np.column_stack([values * scale for (values, _), scale in zip(moving, scales, strict=True)])
    rounding = sum(last_place(values) * scale for (values, _), scale in zip(moving, scales, strict=True))
    unit = moving[0][1]
    return Line(_along_a_line(points, rounding), rounding, bool(LENGTH_UNITS.get(unit)), bool(unit))


def _coordinate(heading: str, cells: list[Cell]) -> tuple[Reals, str]:
    words = words_of(re.sub(r"(?i)(?<![a-z])in[\s_]+(?=\w)", " ", heading))  # "x in m" is not in inches
    units, values = words & LENGTH_UNITS.keys(), []
    for line, text in cells:
        match = _UNIT_IN_CELL.fullmatch(text.lower())
        if match and match[2] in LENGTH_UNITS:
            text, units = match[1], units | {match[2]}
        values.append(read_number(Cell(line, text)))
    if len(units) > 1:  # in "x_m (mm)", m is the element's number
        units -= {"m"} & words
    if len({LENGTH_UNITS[unit] for unit in units}) > 1:
        raise InputError(f"the column {heading!r} mixes the units {' and '.join(sorted(units))}")
    numbers: NDArray[Any] = np.array(values)
    if numbers.imag.any():
        raise InputError(f"the positions under {heading!r} must be real")
    return numbers.real, min(units, default="")


def _along_a_line(points: Reals, rounding: float) -> Reals:
    """Distances that rise with the coordinate that varies most."""
    if points.shape[1] == 1:
        return points[:, 0]
    longest = points[:, np.ptp(points, axis=0).argmax()]
    offsets = points - points[longest.argmin()]
    length = np.linalg.norm(offsets[longest.argmax()])
    direction = offsets[longest.argmax()] / length
    places = offsets @ direction
    allowed = min(2 * rounding, 0.015 * length / (len(points) - 1)) + 1e-12 * length
    if np.abs(offsets - np.outer(places, direction)).max() > allowed:
        raise PlanarError(
            "its elements are not on one line, and a planar layout is not supported; keep one row of them"
        )
    return places
