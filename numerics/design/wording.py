"""What the three answers share when they are put in words."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, Context

from numerics.design.scan import Scan


def model(scan: Scan) -> str:
    return f"Model: true-time-delay steering, isotropic elements; {scan}"


def rounded_up(value: float, digits: int) -> float:
    """So that a printed bound is still a bound, and a printed bandwidth is still enough."""
    return float(Context(prec=digits, rounding=ROUND_CEILING).create_decimal(repr(value)))


def table(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
