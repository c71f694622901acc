"""stepcheck bandwidth"""

import json
from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from typing import Any

from numerics.commands.array_options import (
    add_array_options,
    add_quantity_option,
    add_refused_steering,
    array_arguments,
    carrier_of,
    check_delays,
    printed_warnings,
)
from numerics.design.quantities import parse_level


def configure(parser: ArgumentParser) -> None:
    parser.description = "The smallest fractional bandwidth at which all grating lobes in range meet a level."
    parser.add_argument(
        "--lobe-db",
        required=True,
        metavar="LEVEL",
        help="-15 and 15 both mean 15 dB below the peak",
    )
    parser.add_argument("--json", action="store_true", help="print the answer as JSON")
    add_quantity_option(parser)
    add_array_options(parser, with_bandwidth=False)
    add_refused_steering(parser)
    parser.set_defaults(run=run)


def run(options: Namespace) -> int:
    check_delays(options, "bandwidth")
    level, carrier = parse_level(options.lobe_db, "--lobe-db"), carrier_of(options)
    with printed_warnings():
        arguments = array_arguments(options, needs_even="bandwidth")

        from numerics.design import required_bandwidth

        requirement = required_bandwidth(**arguments, lobe_db=level, quantity=options.quantity)
    print(json.dumps(_report(requirement, options.quantity), indent=2) if options.json else requirement)
    if carrier and requirement.fractional_bandwidth and not options.json:
        megahertz = requirement.fractional_bandwidth * carrier / 1e6
        print(f"At a carrier of {options.carrier}, the least bandwidth is {megahertz:.6g} MHz.")
    return 0


def _report(requirement: Any, quantity: str) -> dict[str, Any]:
    return {
        "schema": 1,
        "quantity": quantity,
        "fractional_bandwidth": requirement.fractional_bandwidth,
        "lobe_db": requirement.lobe_db,
        "achieved": requirement.achieved and asdict(requirement.achieved),
        "envelope": requirement.envelope and asdict(requirement.envelope),
    }
