"""How much bandwidth holds the grating lobes below a level?"""

import math
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from scipy.optimize import brentq

from numerics import evaluator
from numerics.design.bandwidth_search import WIDEST, Search, Trial
from numerics.design.linear_array import LinearArray
from numerics.design.lobes import CarrierBeam
from numerics.design.scan import Scan
from numerics.design.wording import model, rounded_up, table
from stepcheck.arithmetic.arguments import check_real
from stepcheck.errors import InputError

_MAX_REACH = 1e5


@dataclass(frozen=True)
class Outcome:
    """At this bandwidth, the highest grating lobe of the exact pattern has this level, at this du."""

    fractional_bandwidth: float
    level_db: float
    at: float


@dataclass(frozen=True)
class Requirement:
    """`fractional_bandwidth` is None if `lobe_db` is out of reach, and 0 if no grating lobe is in the range.

    `achieved` is the outcome at that bandwidth or, out of reach, the best that can be had. `envelope` is the
    outcome at the bandwidth that the paper's (44) asks for, if it finds one. Without lobes both are None,
    and so is `envelope` for power, of which (44) does not speak.
    """

    fractional_bandwidth: float | None
    lobe_db: float
    achieved: Outcome | None
    envelope: Outcome | None
    _array: LinearArray = field(repr=False)
    _scan: Scan = field(repr=False)
    _remarks: tuple[str, ...] = field(default=(), repr=False)

    def __str__(self) -> str:
        return _summary(self, self._array, self._scan)


def required_bandwidth(
    *,
    elements: int,
    spacing: float,
    lobe_db: float,
    taper: Any = "uniform",
    spectrum: Any = "uniform",
    steer: float = 0.0,
    du_max: float | None = None,
    quantity: str = "matched",
    convention: str = "paper",
) -> Requirement:
    """The smallest fractional bandwidth at which no point of a grating lobe in the range is above `lobe_db`.

    Both -15 and 15 mean 15 dB below the peak. The range is all that is visible when steered to `steer`
    degrees, or |du| ≤ `du_max` if that is given. `quantity` and `convention` are as for `beam_pattern`. The
    other arguments are those of `numerics.array_factor`.

    >>> print(f"{required_bandwidth(elements=27, spacing=2, lobe_db=-15).fractional_bandwidth:.3f}")
    0.250
    """
    array = LinearArray.checked(
        elements, spacing, 0.0, taper, spectrum, quantity=quantity, convention=convention
    )
    scan = Scan.checked(steer, du_max)
    lobe_db = 0.0 - abs(check_real(lobe_db, "lobe_db"))
    array.check_reach(scan.farthest, _MAX_REACH)
    beam = CarrierBeam.of(array, scan)
    if beam is None or not beam.repeats(array, scan):
        return Requirement(0.0, lobe_db, None, None, array, scan)
    _check_on_axis(array, beam)

    search = Search(array, scan.longer_side() if np.isrealobj(array.weights) else scan, beam)
    level = 10 ** (lobe_db / 20)
    found = search.first_to_meet(level)
    best = found or search.lowest()
    by_envelope = _by_envelope(array, scan, level) if quantity == "matched" else None
    return Requirement(
        None if found is None else found.bandwidth,
        lobe_db,
        _outcome(best),
        None if by_envelope is None else _outcome(search.trial(by_envelope)),
        array,
        scan,
        _remarks(search, best),
    )


def _remarks(search: Search, best: Trial) -> tuple[str, ...]:
    """What the answer could be mistaken for."""
    remarks, array = [], replace(search.array, fractional_bandwidth=best.bandwidth)
    if array.quantity == "matched" and best.bandwidth:
        power = _outcome(
            Search(replace(array, quantity="power"), search.scan, search.beam).trial(best.bandwidth)
        )
        remarks.append(
            f"In band-averaged power the lobes are at {power.level_db:z.2f} dB there; to hold that down, "
            "use --quantity power."
        )
    holding = [
        lobe for lobe in search.beam.repeats(array, search.scan) if lobe.span[0] <= best.at <= lobe.span[1]
    ]
    if holding and all(lobe.is_skirt for lobe in holding):
        remarks.append("The highest point is on the skirt of a grating lobe whose top is beyond the range.")
    return tuple(remarks)


def _check_on_axis(array: LinearArray, beam: CarrierBeam) -> None:
    """Only at du = 0 is the peak the same for every bandwidth."""
    if not beam.is_on_axis(array):
        raise InputError(
            f"these weights put the beam at du = {beam.centre / array.spacing:.3g}, and the search needs it "
            "at 0; take the steering phases out of the weights, and use --steer"
        )


def _by_envelope(array: LinearArray, scan: Scan, level: float) -> float | None:
    """(44) falls steadily with Bf·|u_g|, so the first lobe decides, and there is one root at the most."""

    def excess(bandwidth: float) -> float:
        sizes = {"elements": array.elements, "spacing": array.spacing, "fractional_bandwidth": bandwidth}
        return float(evaluator("gl_env_approx")(u_g=1 / array.spacing, **sizes)) - level

    if array.spacing * scan.farthest < 1 - 1e-12 or excess(0.0) <= 0:
        return 0.0
    return None if excess(WIDEST) > 0 else float(brentq(excess, 0.0, WIDEST))


def _outcome(trial: Trial) -> Outcome:
    return Outcome(trial.bandwidth, 20 * math.log10(trial.height), trial.at)


def _summary(requirement: Requirement, array: LinearArray, scan: Scan) -> str:
    lines = [f"{array.hardware}, {array.spectrum} spectrum", *model(array, scan), ""]
    if requirement.achieved is None:
        return "\n".join([*lines, "There is no grating lobe in the range, so no bandwidth is needed."])
    is_met = requirement.fractional_bandwidth is not None
    rows = [
        ("", "Fractional bandwidth", "Highest grating lobe"),
        ("Exact pattern" if is_met else "Best that can be had", *_cells(requirement.achieved)),
    ]
    if array.quantity == "matched":
        rows.append(("The paper's envelope (44)", *_cells(requirement.envelope)))
    return "\n".join([*lines, _verdict(requirement), "", *table(rows), "", *_notes(requirement, array)])


def _verdict(requirement: Requirement) -> str:
    level, needed = f"{requirement.lobe_db:g} dB", requirement.fractional_bandwidth
    if needed is None:
        return f"{level} is out of reach: no bandwidth holds the grating lobes that low."
    if needed == 0:
        return f"The grating lobes are at or below {level} with no bandwidth at all."
    return (
        f"A fractional bandwidth of {rounded_up(needed, 5):g} is the least that holds the lobes to {level}."
    )


def _cells(outcome: Outcome | None) -> tuple[str, str]:
    if outcome is None:
        return "out of reach", ""
    bandwidth = rounded_up(outcome.fractional_bandwidth, 5)
    return f"{bandwidth:g}", f"{outcome.level_db:z.2f} dB at Δu = {outcome.at:.5g}"


def _notes(requirement: Requirement, array: LinearArray) -> list[str]:
    notes, envelope = list(requirement._remarks), requirement.envelope
    if envelope and envelope.level_db > requirement.lobe_db + 0.005:
        excess = envelope.level_db - requirement.lobe_db
        notes.append(
            f"The envelope is too optimistic: at its bandwidth the lobes are {excess:.2f} dB too high."
        )
    if array.quantity == "matched" and (not array.has_equal_weights or str(array.spectrum) != "uniform"):
        notes.append("The envelope assumes equal weights and a uniform spectrum.")
    return [
        *notes,
        "The level does not fall steadily with bandwidth: check a choice with `stepcheck pattern`.",
    ]
