"""A pattern's figures in words."""

import math

from numerics.design.gain import BandEdge
from numerics.design.linear_array import LinearArray
from numerics.design.lobes import aim_of_weights
from numerics.design.measures import Beamwidth, Direction, GratingLobe, PatternData, Sidelobe
from numerics.design.response import is_power, squints
from numerics.design.scan import Scan
from numerics.design.wording import model, table


def summary(pattern: PatternData, array: LinearArray, scan: Scan) -> str:
    lobes, directivity = pattern.grating_lobes, pattern.directivity_dbi
    is_smeared = squints(array, scan) and pattern.steered_loss_db - pattern.peak_loss_db >= 0.005
    is_smeared = is_smeared and aim_of_weights(array, scan) is None
    rows = [
        (
            "Main lobe",
            _direction(pattern.main_lobe, scan) + ", the top of a beam that the band smears" * is_smeared,
        ),
        ("Beamwidth (-3 dB)", _beamwidth(pattern.beamwidth)),
        ("Peak sidelobe", _sidelobe(pattern.sidelobe, array, scan)),
        ("Loss at the peak", _loss(pattern, scan)),
        (
            "Directivity",
            "lost in rounding" if directivity is None else f"{directivity:z.2f} dBi at the carrier",
        ),
        *_squint(pattern.band_edges),
        ("Grating lobes", str(len(lobes)) if lobes else "none in the range"),
    ]
    lines = [str(array), *model(array, scan), "", *table(rows)]
    if lobes:
        heading = ("Order", "Position", "Level", "Highest at", "")
        lines += ["", *table([heading, *(_grating_lobe(lobe, scan) for lobe in lobes)])]
    if pattern.main_lobe_is_ambiguous:
        lines += [
            "",
            "Which lobe is the main one is unknown: its aliases are equally high at the carrier, and the",
            "weights do not say which they were steered to. The one nearest Δu = 0 is taken. To choose, take",
            "the steering phases out of the weights, and use --steering phase --steer DEG.",
        ]
    return "\n".join(lines)


def _direction(direction: Direction, scan: Scan) -> str:
    du = f"Δu = {direction.du:z.5g}"
    if direction.angle is None:
        return du
    # Two digits of the way from the steering angle, or a long array's sidelobe would be its main lobe.
    way = abs(direction.angle - scan.steer)
    decimals = min(5, 1 - math.floor(math.log10(way))) if direction.du and 0 < way < 0.1 else 2
    return f"{direction.angle:z.{decimals}f}° ({du})"


def _beamwidth(width: Beamwidth | None) -> str:
    if width is None:
        return "none: the pattern does not fall to half power in the range"
    if width.is_cone:
        return f"{width.degrees:.4g}°, the whole cone about the array's axis"
    size = (
        f"{width.du:.4g} in Δu" if width.degrees is None else f"{width.degrees:.4g}° ({width.du:.4g} in Δu)"
    )
    return size + ", to the end of the range, which cuts the beam off" * width.is_cut_off


def _sidelobe(lobe: Sidelobe | None, array: LinearArray, scan: Scan) -> str:
    if lobe is None:
        return "none above -100 dB in the range" if is_power(array) else "none in the range"
    skirt = ", on the skirt of a grating lobe beyond the range" * lobe.is_skirt
    return f"{lobe.level_db:z.2f} dB at {_direction(lobe.at, scan)}{skirt}"


def _loss(pattern: PatternData, scan: Scan) -> str:
    text = f"{pattern.peak_loss_db:.2f} dB below Σ|w|"
    if scan.steer and abs(pattern.steered_loss_db - pattern.peak_loss_db) >= 0.005:
        text += f"; {pattern.steered_loss_db:.2f} dB at {scan.steer:g}°, where the beam is steered"
    return text


def _squint(edges: tuple[BandEdge, ...]) -> list[tuple[str, str]]:
    if all(edge.squint == 0 for edge in edges):
        return [("Squint", "none")]
    return [(f"Squint at {edge.frequency:.6g} fc", _edge(edge)) for edge in edges]


def _edge(edge: BandEdge) -> str:
    if edge.angle is None:
        place = "beyond the horizon"
    else:
        place = ("" if edge.squint is None else f"{edge.squint:+z.3g}°, ") + f"to {edge.angle:z.2f}°"
    place += ", where a quantisation lobe has outgrown the beam" * edge.is_quantisation_lobe
    if edge.loss_db > 150:
        return f"{place}; a null falls where the carrier points"
    anyway = edge.loss_db - edge.squint_loss_db
    besides = f", on top of the carrier's own {anyway:.2f} dB" * (anyway >= 0.005)
    return f"{place}; {edge.squint_loss_db:z.2f} dB is lost where the carrier points{besides}"


def _grating_lobe(lobe: GratingLobe, scan: Scan) -> tuple[str, ...]:
    note = "cut off by the end of the range" * lobe.is_cut_off
    centre, top = _direction(lobe.centre, scan), _direction(lobe.at, scan)
    return f"{lobe.order:+d}", centre, f"{lobe.level_db:z.2f} dB", top, note
