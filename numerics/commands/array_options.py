"""The options that describe an array, its signal and the scan range."""

import os
from argparse import ArgumentParser, Namespace
from typing import Any

from numerics.design.quantities import parse_frequency, parse_ratio, parse_spacing
from stepcheck.errors import InputError


def add_array_options(parser: ArgumentParser, *, with_bandwidth: bool = True) -> None:
    array = parser.add_argument_group("the array")
    array.add_argument("--elements", type=int, metavar="M", help="how many; may be left out with --weights")
    array.add_argument(
        "--spacing",
        required=True,
        metavar="D",
        help="in wavelengths, or a length such as 5.4mm with --carrier",
    )
    taper = array.add_mutually_exclusive_group()
    taper.add_argument(
        "--taper", metavar="NAME", help="uniform (default), hann, taylor:4,30, chebwin:40, ..."
    )
    taper.add_argument("--weights", metavar="FILE", help="a text or CSV file of real or complex weights")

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
    scan.add_argument(
        "--steer", type=float, default=0.0, metavar="DEG", help="steer here, and take every visible angle"
    )
    scan.add_argument(
        "--du-max", type=float, metavar="X", help="take |du| <= X instead; 2 covers any steering"
    )


def carrier_of(options: Namespace) -> float | None:
    if options.carrier is None:
        return None
    carrier = parse_frequency(options.carrier, "--carrier")
    if carrier == 0:
        raise InputError("--carrier must be above 0")
    return carrier


def array_arguments(options: Namespace) -> dict[str, Any]:
    """The keywords of the functions in `numerics.design`."""
    carrier = carrier_of(options)
    arguments = {
        **_elements_and_taper(options),
        "spacing": parse_spacing(options.spacing, carrier, "--spacing"),
        "spectrum": options.spectrum,
        "steer": options.steer,
        "du_max": options.du_max,
    }
    if "bandwidth" in options:
        arguments["fractional_bandwidth"] = _fractional_bandwidth(options, carrier)
    return arguments


def _elements_and_taper(options: Namespace) -> dict[str, Any]:
    if options.weights is None:
        if options.taper and "." in options.taper and os.path.isfile(options.taper):
            raise InputError(f"--taper takes a window's name; for a file, write --weights {options.taper}")
        if options.elements is None:
            raise InputError("give --elements, or a file of --weights")
        return {"elements": options.elements, "taper": "uniform" if options.taper is None else options.taper}

    from numerics.design import read_weights

    weights = read_weights(options.weights)
    if options.elements not in (None, weights.size):
        raise InputError(
            f"--elements is {options.elements}, but {options.weights} holds {weights.size} weights"
        )
    return {"elements": weights.size, "taper": weights}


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
