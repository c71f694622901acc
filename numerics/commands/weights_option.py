"""--weights: settles between a file's positions and --spacing."""

from typing import Any

import numpy as np

from numerics.design.cautions import caution
from numerics.design.layout import even_gap, rising_order
from numerics.design.position_columns import Line, PlanarError
from numerics.design.weights_file import WeightsFile
from stepcheck.errors import InputError

# In wavelengths. Bare numbers with a mean gap outside this are more likely metres or millimetres.
_USUAL_GAPS = (0.1, 4.0)


def array_in_file(
    path: str, spacing: float | None, carrier: float | None, needs_even: str | None
) -> dict[str, Any]:
    """The keywords `elements`, `taper` and `spacing`, and `positions` if they are uneven."""
    file = WeightsFile.read(path)
    file.warn_if_no_weights()
    array = _array(file, spacing, carrier, needs_even)
    return array if file.has_weights else array | {"taper": "uniform"}


def _array(
    file: WeightsFile, spacing: float | None, carrier: float | None, needs_even: str | None
) -> dict[str, Any]:
    path = file.path
    array = {"elements": file.weights.size, "taper": file.weights, "spacing": spacing}
    line = _line(file, spacing)
    if spacing is not None and (line is None or line.gap is not None):
        if line:
            _compare(path, line, spacing, carrier)
        return array
    if line is None:
        raise InputError(f"give --spacing, or add a column 'x' of positions to {path}")
    is_even = even_gap(np.sort(line.places), line.rounding) is not None
    if needs_even and not is_even:
        raise InputError(
            f"{path} has uneven positions, and `stepcheck {needs_even}` needs even spacing; "
            "`stepcheck pattern` takes any positions on a line"
        )
    if spacing is not None and is_even:
        caution(f"the rows of {path} are not in the order of their positions, and are put in that order")
        return array | {"taper": file.weights[np.argsort(line.places)]}
    positions = np.asarray(file.positions(carrier))
    order = rising_order(positions)
    if spacing is not None:
        caution(f"{path} has uneven positions, which are used; --spacing is not")
    gap = np.ptp(positions) / max(1, positions.size - 1)
    if gap and not line.has_unit and (carrier or not _USUAL_GAPS[0] <= gap <= _USUAL_GAPS[1]):
        caution(
            f"the positions in {path} have no unit, so they are read as wavelengths, {gap:.4g} apart on "
            "average; if they are lengths, head them 'x (m)' or 'x (mm)' and give --carrier"
        )
    if is_even:
        return array | {"taper": file.weights[order], "spacing": float(gap) or 0.5}
    return array | {"spacing": None, "positions": positions}


def _line(file: WeightsFile, spacing: float | None) -> Line | None:
    try:
        return file.line()
    except InputError as error:
        if spacing is None or isinstance(error, PlanarError):
            raise
        caution(f"{error}. So the positions are passed over, and --spacing is used")
        return None


def _compare(path: str, line: Line, spacing: float, carrier: float | None) -> None:
    """Even positions yield to --spacing, but not in silence if they say otherwise."""
    if (line.gap or 0) < 0:
        caution(
            f"the positions in {path} fall, but beside --spacing the first weight is the lowest element, so "
            "a beam that the weights steer is mirrored; leave out --spacing to use the positions"
        )
    if line.gap and line.has_unit and (carrier or not line.is_in_metres):
        gap = np.ptp(line.in_wavelengths(carrier)) / (line.places.size - 1)
        if abs(gap - spacing) > 0.01 * spacing:
            caution(f"the positions in {path} are {gap:.4g} λ apart, but --spacing is used")
