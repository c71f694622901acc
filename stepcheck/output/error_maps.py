"""Draws an error over two axes, and boundaries on it, for the paper and for any other derivation."""

from typing import Any

import numpy as np
from matplotlib import colormaps, patheffects
from matplotlib.axes import Axes
from matplotlib.colorbar import Colorbar
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.ticker import FormatStrFormatter, LogLocator, NullLocator

from stepcheck.output.plotting import decibels
from stepcheck.regimes.grid import Array, Axis, ErrorGrid

_LEVELS = np.arange(-120, 1, 10)
# Without its darkest shades, on which the boundaries would be lost.
_SHADES = ListedColormap(colormaps["YlGnBu"](np.linspace(0, 0.76, len(_LEVELS) + 1))).with_extremes(
    bad="#DDDDDD"
)
_TICKS: list[Any] = [patheffects.withTickedStroke(spacing=9, angle=90, length=0.55)]
_DECADES_WITH_THIRDS = 4


def plot_errors(axes: Axes, grid: ErrorGrid, label: str, unit: float = 1.0) -> Colorbar:
    """Shades the error in dB of `unit`, and gives the colour bar, which is marked every 20 dB."""
    label_axis(axes, "x", grid.x)
    label_axis(axes, "y", grid.y)
    mesh = axes.pcolormesh(
        grid.x.edges[:: grid.x.in_a_cell],
        grid.y.edges,
        np.minimum(decibels(grid.worst_in_cells, unit), _LEVELS[-1] + 1),
        cmap=_SHADES,
        norm=BoundaryNorm(_LEVELS, _SHADES.N, extend="both"),
        rasterized=True,
    )
    axes.grid(False)
    bar = axes.figure.colorbar(mesh, cax=axes.inset_axes((1.02, 0, 0.025, 1)), ticks=_LEVELS[::2])
    bar.set_label(label, size=9, parse_math=False)
    bar.ax.tick_params(labelsize=9)
    return bar


def label_axis(axes: Axes, which: str, axis: Axis) -> None:
    axes.set(**{f"{which}scale": "log" if axis.is_logarithmic else "linear"})
    drawn = axes.xaxis if which == "x" else axes.yaxis
    drawn.set_label_text(axis.label, size=9.5, parse_math=False)
    if axis.is_logarithmic:
        is_short = axis.values[-1] / axis.values[0] <= 10**_DECADES_WITH_THIRDS
        drawn.set(major_locator=LogLocator(subs=(1, 3) if is_short else (1,)), minor_locator=NullLocator())
        drawn.set_major_formatter(FormatStrFormatter("%g"))


def plot_boundary(axes: Axes, grid: ErrorGrid, margin: Array, colour: str, *, ticks: bool = True) -> bool:
    """Where the margin changes sign, with ticks on its positive side. False if it never does."""
    if margin.min() >= 0 or margin.max() <= 0:
        return False
    rows, margin = _to_the_edges(grid.y, margin)
    boundary = axes.contour(grid.x.values, rows, margin, [0], colors=colour, linewidths=1.5)
    boundary.set_path_effects(_TICKS if ticks else [])
    return True


def _to_the_edges(y: Axis, margin: Array) -> tuple[Array, Array]:
    """Repeats rows, so that a boundary reaches the edge of the map, and goes in steps where y counts."""
    if y.counts:
        return np.add.outer(y.values, [-0.499, 0.499]).ravel(), np.repeat(margin, 2, axis=0)
    edges = y.edges
    return np.concatenate([edges[:1], y.values, edges[-1:]]), np.pad(margin, ((1, 1), (0, 0)), mode="edge")
