"""The three answers in words, for the terminal."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, Context
from typing import TYPE_CHECKING

from numerics.design.linear_array import LinearArray
from numerics.design.measures import Beamwidth, Direction, GratingLobe
from numerics.design.scan import Scan

if TYPE_CHECKING:
    from numerics.design.accuracy import Accuracy, FormulaError
    from numerics.design.bandwidth import Outcome, Requirement
    from numerics.design.pattern import Pattern

_MODEL = "Model: true-time-delay steering, isotropic elements"


def pattern_summary(pattern: "Pattern", array: LinearArray, scan: Scan) -> str:
    side, lobes = pattern.sidelobe, pattern.grating_lobes
    rows = [
        ("Main lobe", _direction(pattern.main_lobe)),
        ("Beamwidth (-3 dB)", _beamwidth(pattern.beamwidth)),
        (
            "Peak sidelobe",
            f"{side.level_db:z.2f} dB at {_direction(side.at)}" if side else "none in the range",
        ),
        ("Grating lobes", str(len(lobes)) if lobes else "none in the range"),
    ]
    lines = [str(array), f"{_MODEL}; {scan}", "", *_table(rows)]
    if lobes:
        lines += ["", *_table([("Order", "Position", "Level", "Highest at", ""), *map(_grating_lobe, lobes)])]
    return "\n".join(lines)


def _direction(direction: Direction) -> str:
    du = f"Δu = {direction.du:z.5g}"
    decimals = 5 if 0 < abs(direction.du) < 0.002 else 2  # or a long array's sidelobe would be its main lobe
    return du if direction.angle is None else f"{direction.angle:z.{decimals}f}° ({du})"


def _beamwidth(width: Beamwidth | None) -> str:
    if width is None:
        return "none: the pattern does not fall to half power in the range"
    size = (
        f"{width.du:.4g} in Δu" if width.degrees is None else f"{width.degrees:.4g}° ({width.du:.4g} in Δu)"
    )
    return size + ", to the end of the range, which cuts the beam off" * width.is_cut_off


def _grating_lobe(lobe: GratingLobe) -> tuple[str, ...]:
    note = "cut off by the end of the range" * lobe.is_cut_off
    return f"{lobe.order:+d}", _direction(lobe.centre), f"{lobe.level_db:z.2f} dB", _direction(lobe.at), note


def accuracy_summary(accuracy: "Accuracy", array: LinearArray, scan: Scan) -> str:
    lines = [str(array), f"{_MODEL}; {scan}", ""]
    if accuracy.formulas:
        heading = ("", "Formula", "Regime", "Worst error", "At Δu", "Certified bound")
        lines += [*_table([heading, *map(_formula, accuracy.formulas)]), ""]
        lines.append("Errors are fractions of the peak. Each bound holds over the whole range.")
    else:
        lines.append("No closed form applies. numerics.array_factor gives the exact pattern.")
    unmet = dict.fromkeys(formula.regime for formula in accuracy.formulas if not formula.regime_met)
    lines += [f"The regime that is not met: {regime}" for regime in unmet]
    lines += [
        f"{label} does not apply: it needs {needs}." for label, needs in accuracy.not_applicable.items()
    ]
    return "\n".join(lines)


def _formula(formula: "FormulaError") -> tuple[str, ...]:
    return (
        f"({formula.number})" if formula.number else "ours",
        formula.label + ("" if formula.aliases is None else f", aliases={formula.aliases}"),
        "met" if formula.regime_met else "not met",
        f"{formula.max_error:.2e}",
        f"{formula.at:z.5g}",
        f"{_rounded_up(formula.certified_bound, 3):.2e}",
    )


def bandwidth_summary(requirement: "Requirement", array: LinearArray, scan: Scan) -> str:
    lines = [f"{array.hardware}, {array.spectrum} spectrum", f"{_MODEL}; {scan}", ""]
    if requirement.achieved is None:
        return "\n".join([*lines, "There is no grating lobe in the range, so no bandwidth is needed."])
    is_met = requirement.fractional_bandwidth is not None
    rows = [
        ("", "Fractional bandwidth", "Highest grating lobe"),
        ("Exact pattern" if is_met else "Best that can be had", *_outcome(requirement.achieved)),
        ("The paper's envelope (44)", *_outcome(requirement.envelope)),
    ]
    return "\n".join([*lines, _verdict(requirement), "", *_table(rows), "", *_notes(requirement, array)])


def _verdict(requirement: "Requirement") -> str:
    level, needed = f"{requirement.lobe_db:g} dB", requirement.fractional_bandwidth
    if needed is None:
        return f"{level} is out of reach: no bandwidth holds the grating lobes that low."
    if needed == 0:
        return f"The grating lobes are at or below {level} with no bandwidth at all."
    return (
        f"A fractional bandwidth of {_rounded_up(needed, 5):g} is the least that holds the lobes to {level}."
    )


def _outcome(outcome: "Outcome | None") -> tuple[str, str]:
    if outcome is None:
        return "out of reach", ""
    bandwidth = _rounded_up(outcome.fractional_bandwidth, 5)
    return f"{bandwidth:g}", f"{outcome.level_db:z.2f} dB at Δu = {outcome.at:.5g}"


def _notes(requirement: "Requirement", array: LinearArray) -> list[str]:
    notes, envelope = [], requirement.envelope
    if envelope and envelope.level_db > requirement.lobe_db + 0.005:
        excess = envelope.level_db - requirement.lobe_db
        notes.append(
            f"The envelope is too optimistic: at its bandwidth the lobes are {excess:.2f} dB too high."
        )
    if not array.has_equal_weights or str(array.spectrum) != "uniform":
        notes.append("The envelope assumes equal weights and a uniform spectrum.")
    return [
        *notes,
        "The level does not fall steadily with bandwidth: check a choice with `stepcheck pattern`.",
    ]


def _rounded_up(value: float, digits: int) -> float:
    """So that a printed bound is still a bound, and a printed bandwidth is still enough."""
    return float(Context(prec=digits, rounding=ROUND_CEILING).create_decimal(repr(value)))


def _table(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
