"""stepcheck export"""

import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from stepcheck import paper
from stepcheck.files.writing import write_file


def add_to(commands: Any) -> None:
    parser = commands.add_parser("export", help="write formulas as Python or MATLAB that stands alone")
    parser.add_argument("labels", metavar="LABEL|NUMBER", nargs="+")
    parser.add_argument("--to", choices=["python", "matlab"], required=True, help="the language")
    parser.add_argument(
        "-o", "--output", metavar="FILE", type=Path, help="where to write, in place of standard output"
    )
    parser.set_defaults(run=run)


def run(options: Namespace) -> int:
    path = options.output
    export = paper.load("export").export
    text = export(options.labels, options.to, name=path.stem if path and path.suffix == ".m" else None)
    if path is None:
        sys.stdout.write(text)
    else:
        write_file(path, text)
    return 0
