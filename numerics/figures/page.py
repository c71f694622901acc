"""The frame that all the figures share: title, legend, panels, and a note of the parameters."""

import re
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from numerics.figures.plate import Heading
from numerics.figures.setting import Array
from stepcheck.output.plotting import GREY, INK, decibels, new_figure

NARROWBAND: dict[str, Any] = {"color": GREY, "linewidth": 0.6, "alpha": 0.6}
EXACT: dict[str, Any] = {"linewidth": 2.6, "alpha": 0.6, "solid_joinstyle": "round"}
APPROXIMATE: dict[str, Any] = {"color": INK, "linewidth": 0.8, "linestyle": (0, (4, 2.5))}

# In inches. Fixed margins halve the time that a layout engine would take.
_WIDTH, _LEFT, _RIGHT, _EDGE = 8.0, 0.8, 0.25, 0.12
_TITLE, _LEGEND_ROW, _GAP, _X_LABEL, _NOTE_LINE = 0.36, 0.21, 0.3, 0.58, 0.15
_NOTE_CHARACTERS = 122
_QUANTITY = "The pattern is the matched filter's output at zero delay, not power."
_ERROR_RANGE, _LOWEST_LEVEL = 60, -105


def page(heading: Heading, heights: Sequence[float], keys: Sequence[Any], columns: int = 0) -> Figure:
    """Panels of the given heights in inches, one above the other, under a legend of `keys`."""
    columns = columns or len(keys)
    note = _wrapped(f"{heading.note} {_QUANTITY}")
    above = _TITLE + _LEGEND_ROW * -(-len(keys) // columns) + _GAP
    below = _X_LABEL + _NOTE_LINE * len(note) + _EDGE
    height = round(above + sum(heights) + _GAP * (len(heights) - 1) + below, 1)
    figure = new_figure(len(heights), size=(_WIDTH, height), sharex=True, height_ratios=heights)
    figure.set_layout_engine(None)
    gap = _GAP * len(heights) / sum(heights)
    figure.subplots_adjust(
        _LEFT / _WIDTH, below / height, 1 - _RIGHT / _WIDTH, 1 - above / height, hspace=gap
    )
    left = _EDGE / _WIDTH
    figure.text(left, 1 - _EDGE / height, heading.title, size=11.5, weight="bold", va="top", color=INK)
    figure.text(left, _EDGE / height, "\n".join(note), size=8, va="bottom", color="#555555")
    figure.legend(
        handles=keys,
        loc="upper left",
        bbox_to_anchor=(left, 1 - _TITLE / height),
        ncols=columns,
        borderaxespad=0,
        columnspacing=1.4,
        fontsize=8.5,
        frameon=False,
    )
    return figure


def _wrapped(note: str) -> list[str]:
    """Lines that part no symbol from its value."""
    joined = re.sub(r" ([=≤]) | (?=λ)", lambda match: match[0].replace(" ", "\N{NO-BREAK SPACE}"), note)
    return textwrap.wrap(joined, _NOTE_CHARACTERS)


def key(label: str, **style: Any) -> Line2D:
    return Line2D([], [], label=label, **style)


def label_panel(axes: Axes, title: str, quantity: str) -> None:
    axes.set_title(title, loc="left", size=9.5, pad=3, y=1)
    axes.set_ylabel(quantity, size=9)
    axes.yaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 4, 10], min_n_ticks=3))


def label_x(figure: Figure, quantity: str, low: float, high: float) -> None:
    figure.axes[-1].set_xlabel(quantity, size=9.5)
    figure.axes[-1].set_xlim(low, high)


def fit_levels(panels: Sequence[Axes], curves: Iterable[Array]) -> None:
    """One range for all, a little below the lowest sidelobes, without the depths of the nulls."""
    lowest = min(np.percentile(decibels(curve), 12) for curve in curves)
    for axes in panels:
        axes.set_ylim(max(10 * np.floor(lowest / 10) - 5, _LOWEST_LEVEL), 4)


def plot_error(axes: Axes, x: Array, error: Array, colour: str) -> None:
    axes.plot(x, decibels(error), color=colour, linewidth=0.7)


def finish_errors(axes: Axes, title: str, depth: float = _ERROR_RANGE) -> None:
    label_panel(axes, title, "Error (dB)")
    top = 10 * np.ceil(axes.dataLim.ymax / 10 + 0.2)
    axes.set_ylim(top - depth, top)
