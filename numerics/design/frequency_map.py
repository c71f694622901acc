"""The picture of level against angle and frequency."""

import math
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from numerics.design.axes import Horizontal, add_titles, check_limits
from numerics.design.linear_array import LinearArray
from numerics.design.response import at_frequency
from numerics.design.scan import Scan
from stepcheck.arithmetic.arguments import check_real
from stepcheck.arithmetic.legendre import Reals
from stepcheck.errors import InputError
from stepcheck.output.plotting import decibels, new_figure

_ROWS, _COLUMNS = 201, 800
_SAMPLES_PER_LOBE = 6
_MOST_LOBES = 30_000
_LEVELS = (-40.0, 0.0)


def draw_map(
    array: LinearArray, scan: Scan, against: str | None, xlim: Any, levels: Any, carrier: float | None
) -> Figure:
    if not array.fractional_bandwidth:
        raise InputError("a map against frequency needs a bandwidth above 0")
    axis, (floor, ceiling) = Horizontal.checked(against, scan, xlim), check_limits(levels, "ylim") or _LEVELS
    scale, label = _frequency_axis(carrier)
    lobes = array.lobes_per_du * (axis.shown[1] - axis.shown[0])
    if lobes > _MOST_LOBES:
        raise InputError(
            f"the map would hold {lobes:,.0f} lobes, and the limit is {_MOST_LOBES:,}; use --xlim"
        )
    edges = np.linspace(-0.5, 0.5, _ROWS + 1) * array.fractional_bandwidth
    columns, samples = _columns(axis, math.ceil(_SAMPLES_PER_LOBE * lobes / _COLUMNS))
    rows = [np.abs(at_frequency(array, scan, nu, samples)).max(axis=0) for nu in (edges[1:] + edges[:-1]) / 2]

    figure = new_figure(size=(10, 5.6))
    (axes,) = figure.axes
    cells = decibels(rows, array.weight_sum)
    mesh = axes.pcolormesh(columns, scale * (1 + edges), cells, vmin=floor, vmax=ceiling, rasterized=True)
    figure.colorbar(mesh, extend="min", pad=0.02, label="Power at each frequency, relative to (Σ|w|)² (dB)")
    axis.frame(axes)
    axes.set_ylabel(label)
    axes.grid(False)
    add_titles(axes, array, scan, ["each column shows its highest level"] * (lobes > _COLUMNS / 2))
    return figure


def _columns(axis: Horizontal, depth: int) -> tuple[Reals, Reals]:
    """The columns' edges, even along the axis, and rows of du in each, so that no narrow lobe is missed."""
    first, last = axis.place(axis.shown)
    edges = np.linspace(first, last, _COLUMNS + 1)
    sines = np.sin(np.radians(edges)) if axis.against == "angle" else edges
    du = edges if axis.against == "du" else axis.scan.steer_sine - sines
    return edges, du[:-1] + np.diff(du) * (np.arange(depth)[:, None] + 0.5) / depth


def _frequency_axis(carrier: float | None) -> tuple[float, str]:
    if carrier is None:
        return 1.0, "Frequency over the carrier, f/fc"
    if check_real(carrier, "carrier") <= 0:
        raise InputError(f"carrier is in hertz and must be positive, not {carrier}")
    power = min(4, max(0, int(math.log10(carrier) // 3)))
    return carrier / 1000**power, f"Frequency ({('', 'k', 'M', 'G', 'T')[power]}Hz)"
