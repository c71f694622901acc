"""What all plots share: a styled figure, levels in dB, and files that are the same on every run."""

from io import BytesIO
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from numpy.typing import ArrayLike, NDArray

from stepcheck.errors import InputError

# Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
GREY = "#999999"
INK = "#222222"

FLOOR_DB = -400.0
_METADATA: dict[str, dict[str, Any]] = {"png": {"Software": None}, "svg": {"Date": None, "Creator": None}}


class _NotebookFigure(Figure):
    """A notebook shows a plain Figure as text, unless pyplot has been started."""

    def _repr_png_(self) -> bytes:
        return figure_bytes(self, ".png")


def new_figure(
    rows: int = 1, columns: int = 1, *, size: tuple[float, float] = (8, 4.5), **subplots: Any
) -> Figure:
    """A figure of `size` inches at 100 dpi, whose panels are `figure.axes`, row by row.

    Other keywords go to `Figure.subplots`, such as `sharex` and `height_ratios`.
    """
    figure = _NotebookFigure(figsize=size, dpi=100, facecolor="white", layout="constrained")
    FigureCanvasAgg(figure)
    figure.subplots(rows, columns, **subplots)
    for axes in figure.axes:
        _style(axes)
    return figure


def _style(axes: Axes) -> None:
    axes.set_prop_cycle(color=COLOURS)
    axes.set_axisbelow(True)
    axes.grid(color="#E6E6E6", linewidth=0.7)
    axes.spines[["top", "right"]].set_visible(False)
    axes.tick_params(labelsize=9)


def decibels(values: ArrayLike, peak: float = 1.0) -> NDArray[np.float64]:
    """20·log10 of the magnitudes over `peak`. A zero gives FLOOR_DB, which keeps a line whole."""
    ratio = np.abs(np.asarray(values)) / abs(peak)
    return np.asarray(20 * np.log10(np.maximum(ratio, 10 ** (FLOOR_DB / 20))), dtype=np.float64)


def figure_bytes(figure: Figure, suffix: str) -> bytes:
    """The figure as a file of the kind that `suffix` names, ".png" or ".svg"."""
    kind = suffix.lower().removeprefix(".")
    if kind not in _METADATA:
        raise InputError(f"cannot draw a {suffix!r} file; use .png or .svg")
    file = BytesIO()
    # Without a salt the ids in an SVG are random, and Matplotlib takes it only from its settings.
    with rc_context({"svg.hashsalt": "stepcheck"}):
        figure.savefig(file, format=kind, dpi="figure", metadata=_METADATA[kind])
    return file.getvalue()
