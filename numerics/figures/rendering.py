"""All the figures as the contents of files."""

import gc
import multiprocessing
import os
from collections.abc import Sequence

import pebble

from numerics import figures
from stepcheck.errors import StepcheckError
from stepcheck.output.html.page import Picture
from stepcheck.output.plotting import figure_bytes


def render_all(suffixes: Sequence[str] = (".png", ".svg"), *, parallel: bool = True) -> dict[str, bytes]:
    """Each file's contents under its name, such as "figure-01.png", in the order of `names()`."""
    names = figures.names()
    if parallel and (os.cpu_count() or 1) > 1 and "fork" in multiprocessing.get_all_start_methods():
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

    pool = pebble.ProcessPool(2, initializer=gc.freeze, context=multiprocessing.get_context("fork"))
    try:
        futures = [pool.schedule(_files, (name, suffixes)) for name in names]
        return [future.result() for future in futures]
    except pebble.ProcessExpired:
        raise StepcheckError("a process that drew the figures died, perhaps for lack of memory") from None
    finally:
        pool.stop()
        pool.join()


def _files(name: str, suffixes: Sequence[str]) -> dict[str, bytes]:
    figure = figures.draw(name)
    return {name + suffix: figure_bytes(figure, suffix) for suffix in suffixes}
