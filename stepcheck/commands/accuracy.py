"""stepcheck accuracy"""

import json
from argparse import Namespace
from dataclasses import asdict
from typing import Any

from stepcheck.commands.array_options import add_array_options, array_arguments


def add_to(commands: Any) -> None:
    parser = commands.add_parser(
        "accuracy",
        help="give each closed form's worst error for an array, with a certified bound",
        description="Which closed form of the pattern may be used? Errors are fractions of the peak.",
    )
    parser.add_argument("--json", action="store_true", help="print the errors as JSON")
    add_array_options(parser)
    parser.set_defaults(run=run)


def run(options: Namespace) -> int:
    arguments = array_arguments(options)

    from stepcheck.design import formula_accuracy

    accuracy = formula_accuracy(**arguments)
    report = {"schema": 1, "formulas": [asdict(formula) for formula in accuracy.formulas]}
    print(json.dumps(report, indent=2) if options.json else accuracy)
    return 0
