"""Draws a map of an approximation's error, with the borders of its conditions."""

from typing import Any

import numpy as np
from matplotlib import colormaps, patheffects
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, LogLocator, NullLocator

from numerics.figures import page
from numerics.figures.conditions import our_regime, printed_condition
from numerics.figures.error_map import SAMPLES_IN_A_CELL, Axis, ErrorMap
from numerics.figures.plate import Heading
from numerics.figures.setting import Array
from stepcheck.output.plotting import COLOURS, decibels

_LEVELS = np.arange(-120, 1, 10)
# Without its darkest shades, on which the borders would be lost.
_SHADES = ListedColormap(colormaps["YlGnBu"](np.linspace(0, 0.76, len(_LEVELS) + 1)))
_PRINTED, _OURS = COLOURS[1], "black"
_TICKS: list[Any] = [patheffects.withTickedStroke(spacing=9, angle=90, length=0.55)]


def draw_map(heading: Heading, data: ErrorMap) -> Figure:
    step = data.survey.step
    regime = our_regime(step).words or "everywhere, since the formula is exact"
    borders = [(f"Our regime: {regime}", _OURS, data.regime_margin)]
    if not step.ours:
        borders.insert(0, (f"Paper: {printed_condition(step).words}", _PRINTED, data.printed_margin))
    keys = [page.key(label, color=colour, linewidth=1.5) for label, colour, _ in borders]
    figure = page.page(heading, [3.4], keys, columns=1)
    figure.subplots_adjust(right=0.87)
    axes = figure.axes[0]
    _plot_errors(figure, axes, data)
    for _, colour, margin in borders:
        _plot_border(axes, data, margin, colour)
    return figure


def _plot_errors(figure: Figure, axes: Axes, data: ErrorMap) -> None:
    x, y = data.survey.x, data.survey.y
    axes.set(xscale="log" if x.is_logarithmic else "linear", yscale="log" if y.is_logarithmic else "linear")
    for drawn, axis in ((axes.xaxis, x), (axes.yaxis, y)):
        drawn.set_label_text(axis.label, size=9.5)
        if axis.is_logarithmic:
            drawn.set(major_locator=LogLocator(subs=(1, 3)), minor_locator=NullLocator())
            drawn.set_major_formatter(FormatStrFormatter("%g"))
    mesh = axes.pcolormesh(
        _edges(x)[::SAMPLES_IN_A_CELL],
        _edges(y),
        decibels(data.worst_in_cells),
        cmap=_SHADES,
        norm=BoundaryNorm(_LEVELS, _SHADES.N, extend="both"),
        rasterized=True,
    )
    axes.grid(False)
    bar = figure.colorbar(mesh, cax=axes.inset_axes((1.02, 0, 0.025, 1)), ticks=_LEVELS[::2])
    bar.set_label(f"Error against {data.survey.scale} (dB)", size=9)
    bar.ax.tick_params(labelsize=9)


def _plot_border(axes: Axes, data: ErrorMap, margin: Array, colour: str) -> None:
    if margin.min() >= 0 or margin.max() <= 0:
        return
    rows, margin = _to_the_edges(data.survey.y, margin)
    border = axes.contour(data.survey.x.values, rows, margin, [0], colors=colour, linewidths=1.5)
    border.set_path_effects(_TICKS)


def _to_the_edges(y: Axis, margin: Array) -> tuple[Array, Array]:
    """Repeats rows, so that a border reaches the edge of the map, and goes in steps where y counts."""
    if y.counts:
        return np.add.outer(y.values, [-0.499, 0.499]).ravel(), np.repeat(margin, 2, axis=0)
    edges = _edges(y)
    return np.concatenate([edges[:1], y.values, edges[-1:]]), np.pad(margin, ((1, 1), (0, 0)), mode="edge")


def _edges(axis: Axis) -> Array:
    """Half-way between the values, on the scale that they are drawn to."""
    values = np.log(axis.values) if axis.is_logarithmic else axis.values
    extended = np.pad(values, 1, mode="reflect", reflect_type="odd")
    edges = (extended[:-1] + extended[1:]) / 2
    return np.exp(edges) if axis.is_logarithmic else edges
