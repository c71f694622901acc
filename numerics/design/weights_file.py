"""Element weights from a text or CSV file. What is ambiguous is refused, with the cause and the cure."""

import csv
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from numerics.design.cautions import caution
from numerics.design.position_columns import Line, line_of
from numerics.design.weight_columns import VALUE_ROLES, combine, element_order
from numerics.design.weights_table import Coordinates, columns_of
from stepcheck.arithmetic.arguments import check_real
from stepcheck.arithmetic.legendre import Reals
from stepcheck.errors import InputError
from stepcheck.files.reading import read_text


@dataclass(frozen=True, eq=False)
class WeightsFile:
    """The weights, and the columns of positions, which are read only if they are asked for."""

    path: str
    weights: NDArray[Any]
    has_weights: bool
    _coordinates: Coordinates
    _order: NDArray[np.intp]

    @classmethod
    def read(cls, path: str | os.PathLike[str]) -> "WeightsFile":
        text = read_text(path)
        with _naming(path):
            columns, coordinates = columns_of(text)
            has_weights = not VALUE_ROLES.isdisjoint(columns)
            if not has_weights:
                columns["weight"] = np.ones(len(coordinates[0][1]))
            return cls(os.fspath(path), combine(columns), has_weights, coordinates, element_order(columns))

    def warn_if_no_weights(self) -> None:
        if not self.has_weights:
            caution(f"{self.path} has positions and no weights, so equal weights are taken")

    def line(self) -> Line | None:
        with _naming(self.path):
            return line_of(self._coordinates, self._order) if self._coordinates else None

    def positions(self, carrier: float | None) -> Reals | None:
        line = self.line()
        with _naming(self.path):
            return line.in_wavelengths(carrier) if line else None


def read_weights(path: str | os.PathLike[str]) -> NDArray[Any]:
    """The real or complex weights in a file, one for each element.

    The file is one column or one row of numbers, or a table under a heading such as `real,imag`,
    `amplitude,phase_deg` or `element,weight`. It warns if the file has positions that are not even.
    """
    file = WeightsFile.read(path)
    file.warn_if_no_weights()
    try:
        line = file.line()
    except InputError as error:
        caution(f"{error}. Only its weights are read")
    else:
        if line and line.gap is None:
            caution(f"{file.path} has uneven positions; pass read_positions(path) as `positions`")
    return file.weights


def read_positions(path: str | os.PathLike[str], carrier: float | None = None) -> Reals | None:
    """The position of each of a file's weights, in wavelengths, or None if it has none.

    Positions with a unit of length need the `carrier`, in hertz.
    """
    if carrier is not None and check_real(carrier, "carrier") <= 0:
        raise InputError(f"carrier is in hertz and must be positive, not {carrier}")
    return WeightsFile.read(path).positions(carrier)


@contextmanager
def _naming(path: str | os.PathLike[str]) -> Iterator[None]:
    try:
        yield
    except (InputError, csv.Error) as error:
        kind = type(error) if isinstance(error, InputError) else InputError
        raise kind(f"{os.fspath(path)}: {error}") from None
