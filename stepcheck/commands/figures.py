"""stepcheck figures"""

import os
from argparse import Namespace
from pathlib import Path
from typing import Any

from derivations.errors import InputError


def add_to(commands: Any) -> None:
    parser = commands.add_parser(
        "figures", help="redraw the paper's figures, and map the error of each approximation"
    )
    parser.add_argument(
        "-o", "--output", metavar="DIR", required=True, help="where to write them, as PNG and SVG"
    )
    parser.set_defaults(run=run)


def run(options: Namespace) -> int:
    directory = _directory(options.output)

    from stepcheck.figures.rendering import render_all
    from stepcheck.output import write_files

    files = {directory / name: content for name, content in render_all().items()}
    write_files(files, make_directories=True)
    print(*files, sep="\n")
    return 0


def _directory(name: str) -> Path:
    """Refuses at once what would otherwise fail only when everything has been drawn."""
    if not name:
        raise InputError("-o needs the name of a directory")
    for path in (Path(name), *Path(name).parents):
        if os.path.lexists(path) and not os.path.isdir(path):
            raise InputError(f"cannot write into {name}: {path} is not a directory")
    return Path(name)
