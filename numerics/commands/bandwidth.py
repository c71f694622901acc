"""stepcheck bandwidth"""

import json
from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from typing import Any

from numerics.commands.array_options import add_array_options, array_arguments, carrier_of


def configure(parser: ArgumentParser) -> None:
    parser.description = "The smallest fractional bandwidth at which all grating lobes in range meet a level."
    parser.add_argument(
        "--lobe-db",
        type=float,
        required=True,
        metavar="LEVEL",
        help="-15 and 15 both mean 15 dB below the peak",
    )
    parser.add_argument("--json", action="store_true", help="print the answer as JSON")
    add_array_options(parser, with_bandwidth=False)
    parser.set_defaults(run=run)


def run(options: Namespace) -> int:
    arguments, carrier = array_arguments(options), carrier_of(options)

    from numerics.design import required_bandwidth

    requirement = required_bandwidth(**arguments, lobe_db=options.lobe_db)
    print(json.dumps(_report(requirement), indent=2) if options.json else requirement)
    if carrier and requirement.fractional_bandwidth and not options.json:
        megahertz = requirement.fractional_bandwidth * carrier / 1e6
        print(f"At a carrier of {options.carrier}, the least bandwidth is {megahertz:.6g} MHz.")
    return 0


def _report(requirement: Any) -> dict[str, Any]:
    return {
        "schema": 1,
        "fractional_bandwidth": requirement.fractional_bandwidth,
        "lobe_db": requirement.lobe_db,
        "achieved": requirement.achieved and asdict(requirement.achieved),
        "envelope": requirement.envelope and asdict(requirement.envelope),
    }
