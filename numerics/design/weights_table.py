"""The text of a file of weights, cut into columns."""

import csv
import re
import unicodedata
from typing import Any

import numpy as np
from numpy.typing import NDArray

from numerics.design.cautions import caution
from numerics.design.cells import Cell, check_decimal_marks, read_number, to_number
from numerics.design.weight_columns import HEADINGS, VALUE_ROLES, is_distance, is_length, role_of
from stepcheck.errors import InputError

Row = list[Cell]
Coordinates = list[tuple[str, Row]]

_DELIMITERS = "\t;|,"
_BLANK = re.compile(r"(?!\"\"$)[\s,;|\"\[\]]*|\"?sep=.?\"?[\s,;]*|```\w*", re.IGNORECASE)
# A spreadsheet's #N/A or #DIV/0! is a missing weight, and no comment.
_COMMENT = re.compile(r"(?:#(?![A-Z/0]+[!?]|N/A)|%|//)\s*")
_TRAILING_COMMENT = re.compile(r"(?<=[\d)ij])\s+#\s.*")
# Spaces part cells, but not in "1 + 2i", "50 %" or "phase (deg)".
_GAP = re.compile(r"(?<![-+\s])\s+(?![\s%]|[-+]\s|[(\[][^\d.+-])")


def columns_of(text: str) -> tuple[dict[str, NDArray[Any]], Coordinates]:
    """The numbers, keyed by role, and the heading and cells of each column of positions."""
    filled = _lines(text)
    heading, lines = _heading_and_data(filled)
    if not lines:
        raise InputError("it holds no weights")
    columns, coordinates = _headed_columns(heading, lines) if heading else (_bare_column(lines), [])
    if not coordinates and VALUE_ROLES.isdisjoint(columns):
        raise InputError("it holds neither weights nor positions")
    if len(columns) == 1 and not coordinates:
        _check_no_gap([line.line for line in filled if lines[0].line <= line.line <= lines[-1].line])
    return columns, coordinates


def _lines(text: str) -> list[Cell]:
    plain = unicodedata.normalize("NFKC", text).translate(str.maketrans("−–“”", '--""', "\u200b"))
    lines = enumerate(plain.split("\n"), 1)
    return [Cell(number, line.strip(" ")) for number, line in lines if not _BLANK.fullmatch(line)]


def _heading_and_data(lines: list[Cell]) -> tuple[Cell | None, list[Cell]]:
    """The heading is the last line above the numbers that names a column. What is above it is a title.

    A line that names only positions is the heading if none names weights.
    """
    heading = places = None
    for line in lines:
        # NumPy's savetxt writes the heading as a comment; a lone # heads the element numbers.
        comment = _COMMENT.match(line.text) if not re.match(f"# *[{_DELIMITERS}]", line.text) else None
        bare = Cell(line.line, line.text[comment.end() :]) if comment else line
        if _is_heading(bare):
            heading = bare
        elif not comment and _names_only_positions(line):
            places = line
        elif not comment and all(
            to_number(word) is not None for word in re.findall(r'[^\s,;|"]+', line.text)
        ):
            break
    heading = heading or places
    below = [line for line in lines if line.line > (heading.line if heading else 0)]
    return heading, [
        Cell(number, _TRAILING_COMMENT.sub("", text)) for number, text in below if not _COMMENT.match(text)
    ]


def _check_no_gap(numbers: list[int]) -> None:
    """A spreadsheet saves an empty cell of a lone column as an empty line. Double spacing is no gap."""
    steps = np.diff(numbers)
    if steps.size and steps.max() > steps.min():
        empty = numbers[steps.argmax()] + 1
        raise InputError(
            f"line {empty} is empty, so a weight may be missing; write 0 there, or delete the line"
        )


def _is_heading(line: Cell) -> bool:
    delimiter = _delimiter([line])
    cells = _split(line, delimiter)
    roles = [_role(cell.text) for cell in cells]
    if delimiter is None:
        return role_of(line.text) in VALUE_ROLES or (all(roles) and not VALUE_ROLES.isdisjoint(roles))
    return not VALUE_ROLES.isdisjoint(roles) and all(to_number(cell.text) is None for cell in cells)


def _names_only_positions(line: Cell) -> bool:
    """A lone line of words that only ends in a unit, as "Taper for a pitch of 5 mm" does, is a title."""
    names = [cell.text for cell in _split(line, _delimiter([line])) if cell.text]
    if _delimiter([line]) is None and is_distance(line.text) and _role(line.text) == "position":
        return not any(role_of(name) in VALUE_ROLES for name in names)
    return {_role(name) for name in names} - {"index"} == {"position"} and any(map(is_distance, names))


def _role(name: str) -> str | None:
    return role_of(name) or ("position" if is_length(name) else None)


def _delimiter(lines: list[Cell]) -> str | None:
    """None where only spaces part the cells."""
    unquoted = re.sub(r'"[^"\n]*"', "", "\n".join(line.text for line in lines))
    return next((mark for mark in _DELIMITERS if mark in unquoted), None)


def _split(line: Cell, delimiter: str | None) -> Row:
    if delimiter is None:
        texts = [text.strip('"') for text in _GAP.split(line.text.strip())]
    else:
        texts = next(csv.reader([line.text], delimiter=delimiter, skipinitialspace=True), [])
    return [Cell(line.line, text.strip()) for text in texts]


def _bare_column(lines: list[Cell]) -> dict[str, NDArray[Any]]:
    lines = [Cell(number, text.strip("[] ")) for number, text in lines]
    delimiter = _delimiter(lines)
    rows = [_without_empty_ends(_split(line, delimiter)) for line in lines]
    if any(to_number(cell.text) is None for cell in rows[0] if cell.text):
        raise InputError(
            f"line {lines[0].line}: {lines[0].text[:40]!r} is neither numbers "
            f"nor a heading such as {HEADINGS}"
        )
    cells = [cell for row in rows for cell in row]
    wide = next((line for line, row in zip(lines, rows, strict=True) if len(row) > 1), None)
    if wide and len(rows) > 1:
        comma = "a decimal comma, " if delimiter == "," else ""
        raise InputError(
            f"line {wide.line}: {wide.text[:40]!r} could hold {comma}real and imaginary parts, amplitude and "
            f"phase, or an element's number; add a first line such as {HEADINGS}"
        )
    return _numbers({"weight": cells})


def _without_empty_ends(row: Row) -> Row:
    filled = [index for index, cell in enumerate(row) if cell.text]
    return row[filled[0] : filled[-1] + 1] if filled else row[:1]


def _headed_columns(heading: Cell, lines: list[Cell]) -> tuple[dict[str, NDArray[Any]], Coordinates]:
    names, rows = _table(heading, lines)
    columns: dict[str, Row] = {}
    coordinates: Coordinates = []
    for index, name in enumerate(names):
        cells = [row[index] if index < len(row) else Cell(row[0].line, "") for row in rows]
        role = _role(name) or _unnamed_role(name, cells, index)
        if role == "position":
            if any(re.match(r"[-+.,']*\d", cell.text) for cell in cells):  # and not "left", "right"
                coordinates.append((name, cells))
        elif role in columns and (role != "index" or _has_numbers(cells)):
            raise InputError(f"line {heading.line}: {name!r} repeats what another column gives; keep one")
        elif role and (role != "index" or _has_numbers(cells)):
            columns[role] = cells
    _check_lengths([name for name, _ in coordinates])
    return _numbers(columns), coordinates


def _check_lengths(names: list[str]) -> None:
    """A column that is known only by its unit could be some other length, such as that of a cable."""
    for name in (name for name in names if not role_of(name)):
        if len(names) > 1:
            raise InputError(
                f"the columns {' and '.join(map(repr, names))} could each be the positions; keep one, "
                "or head coordinates as in 'x (mm),y (mm)'"
            )
        if not is_distance(name):
            caution(f"the column {name!r} is a length, so it is read as the positions of the elements")


def _has_numbers(cells: Row) -> bool:
    return any(to_number(cell.text) is not None for cell in cells)


def _table(heading: Cell, lines: list[Cell]) -> tuple[list[str], list[Row]]:
    """The names of the columns, and rows that are no longer than that."""
    delimiter = _delimiter([heading])
    if delimiter is None and (role_of(heading.text) or _names_only_positions(heading)):
        if len(lines) == 1 or all(len(_split(line, None)) == 1 for line in lines):
            return [heading.text], [[cell] for cell in _single_column(lines)]
    elif delimiter is None and _delimiter(lines) != ",":
        delimiter = _delimiter(lines)
    names = [cell.text for cell in _split(heading, _delimiter([heading]))]
    rows = [_split(line, delimiter) for line in lines]
    for line, row in zip(lines, rows, strict=True):
        if any(cell.text for cell in row[len(names) :]):
            advice = "; with decimal commas, part the cells by semicolons" if delimiter == "," else ""
            raise InputError(f"line {line.line}: {line.text[:40]!r} has more cells than the heading{advice}")
    return names, rows


def _single_column(lines: list[Cell]) -> Row:
    """Under one heading, a comma within a line is a decimal comma, unless the line is a whole row."""
    if len(lines) == 1:
        return _without_empty_ends(_split(lines[0], _delimiter(lines)))
    return [Cell(number, text.strip(_DELIMITERS + '" ')) for number, text in lines]


def _unnamed_role(name: str, cells: Row, index: int) -> str | None:
    """Notes may be passed over, but numbers with an unknown heading might change the weights."""
    if not _has_numbers(cells):
        return None
    if not name and index == 0:
        return "index"  # as pandas and R write it
    raise InputError(
        f"column {index + 1}, {name!r}, is not understood; if it holds positions, head it 'x' for "
        f"wavelengths or 'x (mm)'; otherwise remove it, or use {HEADINGS}"
    )


def _numbers(columns: dict[str, Row]) -> dict[str, NDArray[Any]]:
    numbers = {
        role: np.array([read_number(cell) for cell in cells], complex) for role, cells in columns.items()
    }
    check_decimal_marks([cell for cells in columns.values() for cell in cells])
    return numbers
