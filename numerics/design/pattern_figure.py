"""The picture of a pattern."""

import math
from collections.abc import Callable
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from numerics.design.linear_array import LinearArray
from numerics.design.measures import PatternData
from numerics.design.scan import Scan
from stepcheck.arithmetic.legendre import Reals
from stepcheck.errors import InputError
from stepcheck.output.plotting import COLOURS, GREY, INK, new_figure

Position = Callable[[Any], Reals]

_AXIS_LABELS = {"angle": "Angle from broadside, θ (degrees)", "u": "u = sin θ", "du": "Δu = sin θ′ − sin θ"}
# More lobes than this would merge into a block of ink, so only their tops are joined.
_MOST_LOBES_DRAWN = 300
_MOST_LEVELS_WRITTEN = 10


def draw(pattern: PatternData, array: LinearArray, scan: Scan, against: str | None) -> Figure:
    against = against or ("angle" if scan.is_all_visible else "du")
    if against not in _AXIS_LABELS:
        raise InputError(f"against must be 'angle', 'u' or 'du', not {against!r}")
    positions: dict[str, Position] = {"angle": scan.angle, "u": scan.sine, "du": np.asarray}
    position, lobes = positions[against], array.elements * array.spacing * (scan.high - scan.low)
    is_dense = lobes > _MOST_LOBES_DRAWN

    figure = new_figure(size=(10, 5.6))
    (axes,) = figure.axes
    _draw_curves(
        axes, pattern, position(pattern.du), math.ceil(pattern.du.size / lobes) if is_dense else None
    )
    _mark_lobes(axes, pattern, position)
    _frame(axes, pattern, position(pattern.du), against)
    figure.suptitle(str(array), fontsize=13, parse_math=False, wrap=True)
    axes.set_title(_subtitle(pattern, scan, is_dense), fontsize=10, color="#555555")
    entries = len(axes.get_legend_handles_labels()[1])
    figure.legend(loc="outside lower center", ncols=entries if entries <= 4 else 3, frameon=False)
    return figure


def _draw_curves(axes: Axes, pattern: PatternData, places: Reals, samples_per_lobe: int | None) -> None:
    """With `samples_per_lobe`, only the tops of the lobes are joined."""
    styles: dict[str, dict[str, Any]] = {
        "exact": {"label": "Exact wideband", "color": COLOURS[0], "linewidth": 1.6, "zorder": 3},
        "narrowband": {"label": "Narrowband", "color": GREY, "linewidth": 0.8, "zorder": 2},
    }
    colours = cycle(COLOURS[1:])
    for name, levels in pattern.levels_db.items():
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


def _mark_lobes(axes: Axes, pattern: PatternData, position: Position) -> None:
    if pattern.sidelobe:
        level = pattern.sidelobe.level_db
        axes.axhline(level, color=INK, linewidth=0.8, linestyle=":", label=f"Peak sidelobe, {_db(level)}")
    points = {(float(position(lobe.at.du)), lobe.level_db) for lobe in pattern.grating_lobes}
    tops = sorted(point for point in points if not math.isnan(point[0]))
    if not tops:
        return
    places, levels = zip(*tops, strict=True)
    axes.plot(places, levels, "o", color=INK, markersize=4, zorder=5, clip_on=False, label="Grating lobes")
    _write_levels(axes, tops, position(pattern.du))


def _write_levels(axes: Axes, tops: list[tuple[float, float]], places: Reals) -> None:
    """The highest first, and none where it would cover another."""
    left, width = np.nanmin(places), np.nanmax(places) - np.nanmin(places)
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


def _frame(axes: Axes, pattern: PatternData, places: Reals, against: str) -> None:
    lobes = [lobe.level_db for lobe in (pattern.sidelobe, *pattern.grating_lobes) if lobe]
    typical = float(np.median(pattern.levels_db["exact"]))
    floor = max(min(-40, min(lobes, default=0) - 15, max(typical - 10, -80)), -160)
    ceiling = max(float(levels.max()) for levels in pattern.levels_db.values()) + 4
    if against == "angle" and np.nanmax(places) - np.nanmin(places) > 120:
        axes.set_xticks(range(-90, 91, 15))
    axes.set(xlim=(np.nanmin(places), np.nanmax(places)), ylim=(10 * math.floor(floor / 10), ceiling))
    axes.set(xlabel=_AXIS_LABELS[against], ylabel="Level relative to the peak (dB)")


def _subtitle(pattern: PatternData, scan: Scan, is_dense: bool) -> str:
    parts = ["True-time-delay steering to " + f"{scan.steer:g}°".replace("-", "−")]
    if pattern.beamwidth and pattern.beamwidth.degrees and not pattern.beamwidth.is_cut_off:
        parts.append(f"half-power beamwidth {pattern.beamwidth.degrees:.3g}°")
    if is_dense:
        parts.append("curves join the tops of the lobes")
    return "  ·  ".join(parts)


def _db(level: float) -> str:
    return f"{level:z.1f} dB".replace("-", "−")
