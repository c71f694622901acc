"""The picture of a pattern."""

import math
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from numerics.design.axes import Horizontal, add_titles, check_limits
from numerics.design.linear_array import LinearArray
from numerics.design.measures import PatternData
from numerics.design.peaks import Span
from numerics.design.scan import Scan
from numerics.design.wording import QUANTITIES
from stepcheck.arithmetic.legendre import Reals
from stepcheck.output.plotting import COLOURS, GREY, INK, new_figure

# More lobes than this would merge into a block of ink, so only their tops are joined.
_MOST_LOBES_DRAWN = 300
_MOST_LEVELS_WRITTEN = 10


def draw(
    pattern: PatternData, array: LinearArray, scan: Scan, against: str | None, xlim: Any, ylim: Any
) -> Figure:
    axis, levels = Horizontal.checked(against, scan, xlim), check_limits(ylim, "ylim") or _levels(pattern)
    lobes_per_du = array.elements * array.spacing
    is_dense = lobes_per_du * (axis.shown[1] - axis.shown[0]) > _MOST_LOBES_DRAWN

    figure = new_figure(size=(10, 5.6))
    (axes,) = figure.axes
    samples_per_lobe = math.ceil(pattern.du.size / (lobes_per_du * (scan.high - scan.low)))
    _draw_curves(axes, pattern, axis, samples_per_lobe if is_dense else None)
    _mark_lobes(axes, pattern, axis, levels)
    axis.frame(axes)
    axes.set(ylim=levels, ylabel=f"{QUANTITIES[array.quantity].capitalize()}\nrelative to the main lobe (dB)")
    add_titles(axes, array, scan, _remarks(pattern, is_dense))
    entries = len(axes.get_legend_handles_labels()[1])
    figure.legend(loc="outside lower center", ncols=entries if entries <= 4 else 3, frameon=False)
    return figure


def _draw_curves(axes: Axes, pattern: PatternData, axis: Horizontal, samples_per_lobe: int | None) -> None:
    """With `samples_per_lobe`, only the tops of the lobes are joined."""
    styles: dict[str, dict[str, Any]] = {
        "exact": {"label": "Exact wideband", "color": COLOURS[0], "linewidth": 1.6, "zorder": 3},
        "narrowband": {"label": "Narrowband", "color": GREY, "linewidth": 0.8, "zorder": 2},
    }
    colours = cycle(COLOURS[1:])
    first, last = np.searchsorted(pattern.du, axis.shown)
    shown = slice(max(0, first - 1), last + 1)
    places = axis.place(pattern.du[shown])
    for name, all_levels in pattern.levels_db.items():
        levels = all_levels[shown]
        curve = _tops(places, levels, samples_per_lobe) if samples_per_lobe else (places, levels)
        style = styles.get(name) or _approximation_style(name, next(colours))
        axes.plot(*curve, **style)


def _approximation_style(label: str, colour: str) -> dict[str, Any]:
    from derivations.wideband import paper

    number = paper.find(label)[0].number
    name = f"Approximation ({number})" if number else "Approximation (22) with aliases"
    return {"label": name, "color": colour, "linewidth": 1.1, "linestyle": (0, (4, 2)), "zorder": 4}


def _tops(places: Reals, levels: Reals, samples_per_lobe: int) -> tuple[Reals, Reals]:
    """The highest sample in each of a row of stretches, even along the axis but at least a lobe wide."""
    is_on_axis = ~np.isnan(places)
    places, levels = places[is_on_axis], levels[is_on_axis]
    distances = np.abs(places - places[0])
    cuts = np.searchsorted(distances, np.linspace(0, distances[-1], _MOST_LOBES_DRAWN))
    cuts = np.unique(cuts // samples_per_lobe * samples_per_lobe)[1:-1]
    tops = [stretch[levels[stretch].argmax()] for stretch in np.split(np.arange(places.size), cuts)]
    return places[[0, *tops, -1]], levels[[tops[0], *tops, tops[-1]]]


def _mark_lobes(axes: Axes, pattern: PatternData, axis: Horizontal, limits: Span) -> None:
    if pattern.sidelobe:
        level = pattern.sidelobe.level_db
        axes.axhline(level, color=INK, linewidth=0.8, linestyle=":", label=f"Peak sidelobe, {_db(level)}")
    points = {(float(axis.place(lobe.at.du)), lobe.level_db) for lobe in pattern.grating_lobes}
    left, right = axis.limits
    tops = sorted((x, y) for x, y in points if left <= x <= right and limits[0] <= y <= limits[1])
    if not tops:
        return
    places, levels = zip(*tops, strict=True)
    axes.plot(places, levels, "o", color=INK, markersize=4, zorder=5, clip_on=False, label="Grating lobes")
    _write_levels(axes, tops, left, right - left)


def _write_levels(axes: Axes, tops: list[tuple[float, float]], left: float, width: float) -> None:
    """The highest first, and none where it would cover another."""
    written: list[float] = []
    for place, level in sorted(tops, key=lambda top: -top[1]):
        share = (place - left) / width
        if len(written) < _MOST_LEVELS_WRITTEN and all(abs(share - other) > 0.08 for other in written):
            written.append(share)
            axes.annotate(
                _db(level),
                (place, level),
                xytext=(0, 7),
                textcoords="offset points",
                ha="left" if share < 0.03 else "right" if share > 0.97 else "center",
                fontsize=9,
                zorder=6,
                bbox={"facecolor": "white", "edgecolor": "none", "alpha": 0.85, "pad": 1},
            )


def _levels(pattern: PatternData) -> Span:
    lobes = [lobe.level_db for lobe in (pattern.sidelobe, *pattern.grating_lobes) if lobe]
    typical = float(np.median(pattern.levels_db["exact"]))
    floor = max(min(-40, min(lobes, default=0) - 15, max(typical - 10, -80)), -160)
    ceiling = max(float(levels.max()) for levels in pattern.levels_db.values()) + 4
    return 10 * math.floor(floor / 10), ceiling


def _remarks(pattern: PatternData, is_dense: bool) -> list[str]:
    remarks, width = [], pattern.beamwidth
    if width and width.degrees and (width.is_cone or not width.is_cut_off):
        cone = f" across the whole cone, {width.degrees / 2:.3g}° each side of the array's axis"
        remarks.append(f"half-power beamwidth {width.degrees:.3g}°" + cone * width.is_cone)
    if pattern.peak_loss_db >= 0.05:
        remarks.append(f"loss at the peak {_db(pattern.peak_loss_db)}")
    if pattern.main_lobe_is_ambiguous:
        remarks.append("which alias is the main lobe is unknown")
    if is_dense:
        remarks.append("curves join the tops of the lobes")
    return remarks


def _db(level: float) -> str:
    return f"{level:z.1f} dB".replace("-", "−")
