"""What the three answers share when they are put in words."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, Context

import numpy as np

from numerics.design.linear_array import LinearArray
from numerics.design.lobes import aim_of_weights
from numerics.design.scan import Scan

QUANTITIES = {"matched": "matched-filter output at zero delay", "power": "band-averaged power"}
_CONVENTIONS = {
    "paper": "the paper's convention, exp(-j2πx·sin θ): a phase that falls along the array steers to "
    "negative angles. Weights from most other tools need --convention transmit.",
    "transmit": "the transmit convention, exp(+j2πx·sin θ): a phase that falls along the array steers to "
    "positive angles.",
}


def steering(array: LinearArray, scan: Scan, *, with_angle: bool = False) -> str:
    """All that points the beam, the weights' own phases included."""
    hardware, aim = _hardware(array), aim_of_weights(array, scan)
    if with_angle:
        hardware += ", steered" * (array.steering == "subarrays") + f" to {scan.steer:g}°"
    if aim is None:
        return hardware
    angle = float(scan.angle(aim))
    place = "beyond the horizon" if np.isnan(angle) else f"to {angle:z.4g}°"
    if scan.steer:
        return f"{hardware}, and on {place} by the phases of the weights"
    return f"steered {place} by the phases of the weights alone"


def _hardware(array: LinearArray) -> str:
    if array.steering == "subarrays":
        count = array.elements // array.subarray
        return f"true time delay between {count} subarrays of {array.subarray}, phase shifters inside"
    return {"delay": "true-time-delay steering", "phase": "phase-shifter steering"}[array.steering]


def model(array: LinearArray, scan: Scan) -> list[str]:
    """All that the numbers below it rest on."""
    quantity = QUANTITIES[array.quantity] + ", not power" * (array.quantity == "matched")
    lines = [f"Model: {steering(array, scan)}, isotropic elements; {scan}", f"Quantity: {quantity}"]
    if np.iscomplexobj(array.weights):
        lines.append(f"Phases: {_CONVENTIONS[array.convention]}")
    return lines


def rounded_up(value: float, digits: int) -> float:
    """So that a printed bound is still a bound, and a printed bandwidth is still enough."""
    return float(Context(prec=digits, rounding=ROUND_CEILING).create_decimal(repr(value)))


def table(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
