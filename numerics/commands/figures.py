"""stepcheck figures"""

import os
from argparse import ArgumentParser, Namespace
from pathlib import Path

from stepcheck.errors import InputError


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", metavar="DIR", required=True, help="where to write them, as PNG and SVG"
    )
    parser.set_defaults(run=run)


def run(options: Namespace) -> int:
    directory = _directory(options.output)

    from numerics.figures.rendering import render_all
    from stepcheck.files.writing import write_files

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
