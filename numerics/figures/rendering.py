"""All the figures as the contents of files."""

import os
from collections.abc import Sequence
from functools import partial

from numerics import figures
from stepcheck.errors import StepcheckError
from stepcheck.judging.workers.messages import Stopped
from stepcheck.judging.workers.pool import in_workers
from stepcheck.output.html.pictures import Picture
from stepcheck.output.plotting import figure_bytes

_SECONDS_A_FIGURE = 3600


def render_all(suffixes: Sequence[str] = (".png", ".svg"), *, parallel: bool = True) -> dict[str, bytes]:
    """Each file's contents under its name, such as "figure-01.png", in the order of `names()`."""
    names = figures.names()
    if parallel and (os.cpu_count() or 1) > 1:
        rendered = _in_two_workers(names, suffixes)
    else:
        rendered = [_files(name, suffixes) for name in names]
    return {file: content for files in rendered for file, content in files.items()}


def pictures() -> list[Picture]:
    """Every figure with its caption, for the report."""
    files = render_all([".png"])
    return [Picture(figures.caption(name), files[f"{name}.png"]) for name in figures.names()]


def _in_two_workers(names: Sequence[str], suffixes: Sequence[str]) -> list[dict[str, bytes]]:
    import scipy.signal  # noqa: F401  (slow to import, so once here and not in each worker)

    outcomes = in_workers(partial(_files, suffixes=suffixes), names, _SECONDS_A_FIGURE, jobs=2)
    for name, outcome in zip(names, outcomes, strict=True):
        if isinstance(outcome, Stopped):
            raise StepcheckError(f"{name} could not be drawn: {outcome.reason}")
    return [files for files in outcomes if not isinstance(files, Stopped)]


def _files(name: str, suffixes: Sequence[str]) -> dict[str, bytes]:
    figure = figures.draw(name)
    return {name + suffix: figure_bytes(figure, suffix) for suffix in suffixes}
