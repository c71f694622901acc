"""Real and complex numbers as spreadsheets, MATLAB and NumPy write them."""

import cmath
import re
from collections.abc import Sequence
from typing import NamedTuple

from stepcheck.errors import InputError

_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


class Cell(NamedTuple):
    line: int
    text: str


def to_number(text: str) -> complex | None:
    """The finite value of "0.5", "0,5", "50%", "(1+2j)" or "1 - 2i"; None for anything else."""
    plain = re.sub(r"\s*([-+%])\s*", r"\1", text.lower()).strip().lstrip("'").replace(",", ".")
    if "_" in plain or not any(map(str.isdigit, plain)):
        return None
    try:
        value = float(plain[:-1]) / 100 if plain.endswith("%") else complex(plain.replace("i", "j"))
    except ValueError:
        return None
    return value if cmath.isfinite(value) else None


def read_number(cell: Cell) -> complex:
    value = to_number(cell.text)
    if value is None:
        fault = f"{cell.text[:40]!r} is not a finite number" if cell.text else "a value is missing"
        raise InputError(f"line {cell.line}: {fault}")
    if re.fullmatch(r"\([^-+ij]*(e[-+]\d+)?\)", cell.text.lower()):
        raise InputError(f"line {cell.line}: the brackets in {cell.text!r} may mean a minus; write the sign")
    return value


def check_decimal_marks(cells: Sequence[Cell]) -> None:
    """A comma is read as the decimal mark, so refuse where it might group thousands."""
    commas = [cell for cell in cells if "," in cell.text]
    if not commas:
        return
    line, text = commas[0]
    point = next((cell for cell in cells if "." in cell.text), None)
    if point:
        raise InputError(
            f"line {line} has a comma in {text!r}, but line {point.line} has a point in {point.text!r}; "
            "use one decimal mark, and no thousands separators"
        )
    if all(_GROUPED.fullmatch(cell.text) for cell in commas):
        raise InputError(
            f"line {line}: {text!r} could be {text.replace(',', '.')} or {text.replace(',', '')}; "
            "use a decimal point, and no thousands separators"
        )
