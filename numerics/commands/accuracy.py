"""stepcheck accuracy"""

import json
from argparse import ArgumentParser, Namespace
from dataclasses import asdict

from numerics.commands.array_options import (
    add_array_options,
    add_refused_steering,
    array_arguments,
    check_delays,
    printed_warnings,
)


def configure(parser: ArgumentParser) -> None:
    parser.description = "Which closed form of the pattern may be used? Errors are fractions of the peak."
    parser.add_argument("--json", action="store_true", help="print the errors as JSON")
    add_array_options(parser)
    add_refused_steering(parser)
    parser.set_defaults(run=run)


def run(options: Namespace) -> int:
    check_delays(options, "accuracy")
    with printed_warnings():
        arguments = array_arguments(options, needs_even="accuracy")

        from numerics.design import formula_accuracy

        accuracy = formula_accuracy(**arguments)
    report = {"schema": 1, "formulas": [asdict(formula) for formula in accuracy.formulas]}
    print(json.dumps(report, indent=2) if options.json else accuracy)
    return 0
