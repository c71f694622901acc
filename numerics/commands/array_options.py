"""The options that describe an array, its signal and the scan range."""

import os
import re
import sys
import warnings
from argparse import SUPPRESS, ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from numerics.design.cautions import InputWarning
from numerics.design.quantities import parse_angle, parse_frequency, parse_ratio, parse_spacing
from stepcheck.errors import InputError


def add_array_options(parser: ArgumentParser, *, with_bandwidth: bool = True) -> None:
    # argparse takes -30 for a value, but -30deg for an option, and has no public way to change that.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    array = parser.add_argument_group("the array")
    array.add_argument("--elements", type=int, metavar="M", help="how many; may be left out with --weights")
    array.add_argument(
        "--spacing",
        metavar="D",
        help="in wavelengths, or a length such as 5.4mm with --carrier; or give positions in --weights",
    )
    taper = array.add_mutually_exclusive_group()
    taper.add_argument(
        "--taper", metavar="NAME", help="uniform (default), hann, binomial, taylor:NBAR,DB, chebwin:DB, ..."
    )
    taper.add_argument("--weights", metavar="FILE", help="a text or CSV file of real or complex weights")
    array.add_argument(
        "--convention",
        choices=("paper", "transmit"),
        default="paper",
        help="the sign of complex weights: a falling phase steers to negative angles (paper, the default) "
        "or to positive ones (transmit, as in most other tools)",
    )

    signal = parser.add_argument_group("the signal")
    signal.add_argument("--carrier", metavar="FREQUENCY", help="such as 28GHz")
    if with_bandwidth:
        band = signal.add_mutually_exclusive_group(required=True)
        band.add_argument("--fractional-bandwidth", metavar="BF", help="such as 0.1 or 10%%")
        band.add_argument("--bandwidth", metavar="FREQUENCY", help="such as 2GHz, with --carrier")
    signal.add_argument(
        "--spectrum", default="uniform", metavar="NAME", help="uniform (default), hann, ofdm:64, ..."
    )

    scan = parser.add_argument_group(
        "the scan range", "du = sin(steering angle) - sin(angle). The default is broadside: |du| <= 1."
    )
    scan.add_argument("--steer", default=0.0, metavar="DEG", help="steer here, and take every visible angle")
    # Scripts may abbreviate --steer, and argparse would find these ambiguous beside --steering.
    scan.add_argument("--st", "--ste", "--stee", dest="steer", default=SUPPRESS, help=SUPPRESS)
    scan.add_argument(
        "--du-max",
        type=float,
        metavar="X",
        help="take |du| <= X instead; 2 covers any steering by true time delay, but not by phase shifters",
    )


def add_refused_steering(parser: ArgumentParser) -> None:
    """The options of `pattern`, so that `check_delays` can say why they do not apply."""
    parser.add_argument("--steering", choices=("delay", "phase"), help=SUPPRESS)
    parser.add_argument("--subarray-size", type=int, help=SUPPRESS)


def check_delays(options: Namespace, command: str) -> None:
    if options.steering == "phase" or options.subarray_size is not None:
        raise InputError(
            f"`stepcheck {command}` needs true time delay at each element; "
            "`stepcheck pattern` takes --steering phase and --subarray-size"
        )


def add_quantity_option(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--quantity",
        choices=("matched", "power"),
        default="matched",
        help="the matched filter's output at zero delay (default), or the power averaged over the band",
    )


@contextmanager
def printed_warnings() -> Iterator[list[str]]:
    """Prints warnings about the input as they come, and keeps them for the JSON."""
    messages: list[str] = []
    with warnings.catch_warnings(action="always", category=InputWarning):
        show_others = warnings.showwarning

        def show(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
            if category is not InputWarning:
                return show_others(message, category, *place, **more)
            messages.append(str(message))
            return print(f"stepcheck: warning: {message}", file=sys.stderr)

        warnings.showwarning = show
        yield messages


def carrier_of(options: Namespace) -> float | None:
    if options.carrier is None:
        return None
    carrier = parse_frequency(options.carrier, "--carrier")
    if carrier == 0:
        raise InputError("--carrier must be above 0")
    return carrier


def array_arguments(options: Namespace, needs_even: str | None = None) -> dict[str, Any]:
    """The keywords of the functions in `numerics.design`. `needs_even` names a command that does."""
    carrier = carrier_of(options)
    arguments = {
        **_elements(options, carrier, needs_even),
        "convention": options.convention,
        "spectrum": options.spectrum,
        "steer": parse_angle(str(options.steer), "--steer"),
        "du_max": options.du_max,
    }
    if "bandwidth" in options:
        arguments["fractional_bandwidth"] = _fractional_bandwidth(options, carrier)
    return arguments


def _elements(options: Namespace, carrier: float | None, needs_even: str | None) -> dict[str, Any]:
    spacing = None if options.spacing is None else parse_spacing(options.spacing, carrier, "--spacing")
    if options.weights is None:
        if options.taper and "." in options.taper and os.path.isfile(options.taper):
            raise InputError(f"--taper takes a window's name; for a file, write --weights {options.taper}")
        if options.elements is None:
            raise InputError("give --elements, or a file of --weights")
        if spacing is None:
            raise InputError("give --spacing, or a file of --weights that has positions")
        taper = "uniform" if options.taper is None else options.taper
        return {"elements": options.elements, "spacing": spacing, "taper": taper}

    from numerics.commands.weights_option import array_in_file

    array = array_in_file(options.weights, spacing, carrier, needs_even)
    if options.elements not in (None, array["elements"]):
        raise InputError(
            f"--elements is {options.elements}, but {options.weights} holds {array['elements']} weights"
        )
    return array


def _fractional_bandwidth(options: Namespace, carrier: float | None) -> float:
    if options.bandwidth is None:
        return parse_ratio(options.fractional_bandwidth, "--fractional-bandwidth")
    if carrier is None:
        raise InputError("--bandwidth is a frequency, so it needs --carrier; or give --fractional-bandwidth")
    bandwidth = parse_frequency(options.bandwidth, "--bandwidth")
    if bandwidth >= 2 * carrier:
        raise InputError(
            f"--bandwidth {options.bandwidth} about --carrier {options.carrier} reaches down to 0 Hz"
        )
    return bandwidth / carrier
