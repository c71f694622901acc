"""stepcheck pattern"""

import os
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from numerics.commands.array_options import add_array_options, array_arguments
from stepcheck.errors import InputError


def configure(parser: ArgumentParser) -> None:
    parser.description = "The exact wideband pattern of a uniform linear array with true-time-delay steering."
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="a .png, .svg or .csv file to write"
    )
    parser.add_argument("--against", choices=("angle", "u", "du"), help="the plot's horizontal axis")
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
    from stepcheck.files.writing import write_file

    arguments, output = array_arguments(options), options.output
    if output:
        _check_output(output, options.weights)
    pattern = beam_pattern(**arguments, approximations=options.approximation)
    if output:
        write_file(output, _content(pattern, output.suffix.lower(), options.against))
        print(f"Wrote {output}", file=sys.stderr)
    print(pattern)
    return 0


def _check_output(output: Path, weights: str | None) -> None:
    if output.suffix.lower() not in (".png", ".svg", ".csv"):
        raise InputError(f"cannot write {output}: its name must end in .png, .svg or .csv")
    if weights and os.path.exists(output) and output.samefile(weights):
        raise InputError(f"cannot write {output}: it is the file of weights")


def _content(pattern: Any, suffix: str, against: str | None) -> str | bytes:
    if suffix == ".csv":
        return pattern.csv()

    from stepcheck.output.plotting import figure_bytes

    return figure_bytes(pattern.figure(against), suffix)
