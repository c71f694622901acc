"""Checks of the arguments that describe an array. Each returns its value in a plain form."""

from collections.abc import Collection
from typing import Any

from stepcheck.arithmetic.arguments import check_real, check_real_array
from stepcheck.arithmetic.legendre import Reals
from stepcheck.errors import InputError

MAX_ELEMENTS = 10_000_000


def check_count(value: Any, name: str, limit: int) -> int:
    """A whole number from 1 to `limit`. A float such as 1e5 counts as whole."""
    number = check_real(value, name)
    if number < 1 or not number.is_integer():
        raise InputError(f"{name} must be a whole number, 1 or more, not {value}")
    if number > limit:
        raise InputError(f"{name} is {number:,.0f}, and the limit is {limit:,}")
    return int(number)


def check_elements(value: Any, limit: int = MAX_ELEMENTS) -> int:
    if value is None:
        raise InputError("give elements and spacing, or positions")
    return check_count(value, "elements", limit)


def check_spacing(value: Any) -> float:
    if value is None:
        raise InputError("give spacing, in wavelengths, or positions")
    spacing = check_real(value, "spacing")
    if spacing <= 0:
        raise InputError(f"spacing is in wavelengths and must be positive, not {value}")
    return spacing


def check_positions(value: Any, elements: Any, spacing: Any) -> Reals:
    """Places on a line. They stand in for `spacing`, and say how many `elements` there are."""
    positions = check_real_array(value, "positions")
    if positions.ndim != 1 or not positions.size:
        raise InputError(
            f"positions must be one number for each element, but has shape {positions.shape}; "
            "the elements must lie on a line, and a planar layout is not supported"
        )
    if spacing is not None:
        raise InputError("positions are in wavelengths and take the place of spacing; leave spacing out")
    if elements is not None and check_elements(elements) != positions.size:
        raise InputError(f"elements is {elements}, but there are {positions.size} positions")
    return positions


def check_choice(value: Any, name: str, choices: Collection[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} must be {' or '.join(map(repr, choices))}, not {value!r}")
    return value


def check_fractional_bandwidth(value: Any) -> float:
    bandwidth = check_real(value, "fractional_bandwidth")
    if not 0 <= bandwidth < 2:
        raise InputError(f"fractional_bandwidth must be at least 0 and below 2 (10 % is 0.1), not {value}")
    return bandwidth
