"""stepcheck pattern"""

import json
import os
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from numerics.commands.array_options import (
    add_array_options,
    add_quantity_option,
    array_arguments,
    carrier_of,
    printed_warnings,
)
from numerics.design.quantities import parse_angle, parse_level
from stepcheck.errors import InputError


def configure(parser: ArgumentParser) -> None:
    parser.description = (
        "The exact wideband pattern of a linear array, steered by delays or by phase shifters."
    )
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="a .png, .svg or .csv file to write"
    )
    parser.add_argument(
        "--map", type=Path, metavar="FILE", help="a .png or .svg of the level against angle and frequency"
    )
    parser.add_argument("--json", action="store_true", help="print the figures as JSON")
    parser.add_argument("--against", choices=("angle", "u", "du"), help="the plot's horizontal axis")
    parser.add_argument("--xlim", nargs=2, metavar=("LOW", "HIGH"), help="the limits of that axis")
    parser.add_argument(
        "--ylim", nargs=2, metavar=("LOW", "HIGH"), help="the levels shown, in dB; on the map, by its colours"
    )
    add_quantity_option(parser)
    parser.add_argument(
        "--steering",
        choices=("delay", "phase"),
        default="delay",
        help="by true time delay (default), or by phase shifters set at the carrier",
    )
    parser.add_argument(
        "--subarray-size",
        type=int,
        metavar="K",
        help="true time delay between subarrays of K elements, and phase shifters inside them",
    )
    parser.add_argument(
        "--approximation",
        action="append",
        default=[],
        metavar="LABEL|NUMBER",
        help="add a closed form: 16, 17, 19, 20, 22 or wb_int_aliased; may be repeated",
    )
    add_array_options(parser)
    parser.set_defaults(run=run)


def run(options: Namespace) -> int:
    from numerics.design import beam_pattern
    from stepcheck.files.writing import write_files

    _check_outputs(options)
    view = {
        "against": options.against,
        "xlim": options.xlim and [parse_angle(end, "--xlim") for end in options.xlim],
        "ylim": options.ylim and [parse_level(end, "--ylim") for end in options.ylim],
    }
    with printed_warnings() as warnings:
        pattern = beam_pattern(
            **array_arguments(options),
            approximations=options.approximation,
            steering=options.steering,
            subarray_size=options.subarray_size,
            quantity=options.quantity,
        )
    files: dict[Path, str | bytes] = {}
    if options.output:
        is_table = options.output.suffix.lower() == ".csv"
        files[options.output] = (
            pattern.csv() if is_table else _picture(pattern.figure(**view), options.output)
        )
    if options.map:
        files[options.map] = _picture(pattern.frequency_map(**view, carrier=carrier_of(options)), options.map)
    write_files(files)
    for path in files:
        print(f"Wrote {path}", file=sys.stderr)
    print(
        json.dumps(_report(pattern, options) | {"warnings": warnings}, indent=2) if options.json else pattern
    )
    return 0


def _check_outputs(options: Namespace) -> None:
    for path, kinds in ((options.output, ".png, .svg or .csv"), (options.map, ".png or .svg")):
        if path and path.suffix.lower() not in kinds.replace(",", "").split():
            raise InputError(f"cannot write {path}: its name must end in {kinds}")
        are_there = path and options.weights and os.path.exists(path) and os.path.exists(options.weights)
        if are_there and path.samefile(options.weights):
            raise InputError(f"cannot write {path}: it is the file of weights")
    if options.output and options.map and os.path.realpath(options.output) == os.path.realpath(options.map):
        raise InputError(f"-o and --map are both {options.map}; give each its own file")
    is_drawn = options.map or (options.output and options.output.suffix.lower() != ".csv")
    if (options.xlim or options.ylim) and not is_drawn:
        raise InputError(
            "--xlim and --ylim are for a picture; add -o pattern.png, or set the range with --du-max"
        )


def _picture(figure: Any, path: Path) -> bytes:
    from stepcheck.output.plotting import figure_bytes

    return figure_bytes(figure, path.suffix)


def _report(pattern: Any, options: Namespace) -> dict[str, Any]:
    width, side = pattern.beamwidth, pattern.sidelobe
    return {
        "schema": 1,
        "quantity": options.quantity,
        "steering": options.steering if options.subarray_size is None else "subarrays",
        "subarray_size": options.subarray_size,
        "convention": options.convention,
        "main_lobe_deg": pattern.main_lobe.angle,
        "main_lobe_du": pattern.main_lobe.du,
        "main_lobe_is_ambiguous": pattern.main_lobe_is_ambiguous,
        "beamwidth_deg": width and width.degrees,
        "beamwidth_is_cut_off": width and width.is_cut_off and not width.is_cone,
        "beamwidth_is_cone": width and width.is_cone,
        "sidelobe_db": side and side.level_db,
        "sidelobe_deg": side and side.at.angle,
        "peak_loss_db": pattern.peak_loss_db,
        "steered_loss_db": pattern.steered_loss_db,
        "directivity_dbi": pattern.directivity_dbi,
        "band_edges": [
            {
                "frequency": edge.frequency,
                "angle_deg": edge.angle,
                "squint_deg": edge.squint,
                "loss_db": edge.loss_db,
                "squint_loss_db": edge.squint_loss_db,
                "is_quantisation_lobe": edge.is_quantisation_lobe,
            }
            for edge in pattern.band_edges
        ],
        "grating_lobes": [
            {
                "order": lobe.order,
                "angle_deg": lobe.centre.angle,
                "du": lobe.centre.du,
                "level_db": lobe.level_db,
                "highest_at_deg": lobe.at.angle,
                "is_cut_off": lobe.is_cut_off,
            }
            for lobe in pattern.grating_lobes
        ],
    }
