"""Draws patterns against their approximations and envelopes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from numerics.figures import page
from numerics.figures.curves import Comparison, Envelope, Pattern
from numerics.figures.lobes import Lobes
from numerics.figures.plate import Heading
from stepcheck.output.plotting import COLOURS, GREY, INK, decibels

DU = "Δu = sin θ′ − sin θ"
LEVEL = "Level (dB)"

Rows = Sequence[tuple[Comparison, Envelope]]

_LOBE_LEVELS = (-45, 4)
_WARNING = COLOURS[1]
_CALM = [colour for colour in COLOURS if colour != _WARNING]
_ENVELOPE: dict[str, Any] = {"color": _WARNING, "linewidth": 1.1}
_EXCESS: dict[str, Any] = {"facecolor": _WARNING, "alpha": 0.4, "linewidth": 0}
_SUMMIT: dict[str, Any] = {"marker": "v", "markersize": 5, "linestyle": "none", "clip_on": False}
_DOT: dict[str, Any] = {"marker": "o", "markersize": 4, "linestyle": "none", "clip_on": False}


def comparisons(heading: Heading, rows: Sequence[Comparison]) -> Figure:
    figure = page.page(heading, [1.3] * len(rows) + [1.1], comparison_keys(rows[0]))
    for axes, row, colour in zip(figure.axes, rows, COLOURS, strict=False):
        plot_comparison(axes, figure.axes[-1], row, colour)
    page.fit_levels(figure.axes[:-1], (row.exact for row in rows))
    page.finish_errors(figure.axes[-1], f"Error of {rows[0].formula} against the peak, in each row's colour")
    page.label_x(figure, DU, 0, 1)
    return figure


def with_envelope(heading: Heading, rows: Rows) -> Figure:
    """For one row, whose excess over the envelope is plain to see."""
    figure = page.page(heading, [2.2, 0.8], _envelope_keys(rows[0][0]), columns=3)
    _plot_rows(figure, rows)
    return figure


def with_envelopes(heading: Heading, rows: Rows) -> Figure:
    """An excess of 2 dB is a sliver beside the patterns, so it has a panel of its own."""
    figure = page.page(heading, [1.3] * len(rows) + [0.9, 0.9], _envelope_keys(rows[0][0]), columns=3)
    _plot_rows(figure, rows)
    axes = figure.axes[-2]
    for (row, envelope), colour in zip(rows, _CALM, strict=False):
        excess = decibels(row.exact) - decibels(envelope.level)
        axes.plot(row.du, excess, color=colour, linewidth=1)
        axes.fill_between(
            row.du, excess, where=(excess > 0).tolist(), interpolate=True, color=colour, alpha=0.25
        )
    page.label_panel(axes, "Where the envelope lies below the pattern, in each row's colour", "Excess (dB)")
    axes.set_ylim(0, 1.15 * axes.dataLim.ymax)
    return figure


def overlaid(heading: Heading, rows: Sequence[Pattern]) -> Figure:
    keys = [page.key(row.label, color=colour) for row, colour in zip(rows, COLOURS, strict=False)]
    figure = page.page(heading, [3.2], [page.key("Narrowband", **page.NARROWBAND), *keys])
    axes = figure.axes[0]
    axes.plot(rows[0].du, decibels(rows[0].narrowband), **page.NARROWBAND)
    for row, colour in zip(rows, COLOURS, strict=False):
        axes.plot(row.du, decibels(row.exact), color=colour, linewidth=1.2)
    page.label_panel(axes, "Exact pattern (23)", LEVEL)
    page.fit_levels([axes], (row.exact for row in rows))
    page.label_x(figure, DU, 0, 1)
    return figure


def envelopes(heading: Heading, rows: Sequence[Envelope]) -> Figure:
    keys = [
        *(page.key(row.label, color=colour) for row, colour in zip(rows, COLOURS, strict=False)),
        page.key("Exact level at k/d", color=GREY, **_DOT),
        page.key("Top of the smeared lobe", color=GREY, markerfacecolor="none", **_SUMMIT),
    ]
    figure = page.page(heading, [3, 1.1], keys, columns=3)
    axes, errors = figure.axes
    for row, colour in zip(rows, COLOURS, strict=False):
        lobes = row.lobes
        axes.plot(_degrees(row.du), decibels(row.level), color=colour, linewidth=1.3)
        axes.plot(_degrees(lobes.u_g), decibels(lobes.exact), color=colour, **_DOT)
        axes.plot(
            _degrees(lobes.summit_at), decibels(lobes.summit), color=colour, markerfacecolor="none", **_SUMMIT
        )
        _plot_lobe_errors(errors, _degrees(lobes.u_g), lobes, colour)
    page.label_panel(axes, "Envelope (44)", LEVEL)
    page.finish_errors(errors, "Error of (44) at each lobe, against the peak", 80)
    page.label_x(figure, "Angle from broadside (degrees)", 0, 90)
    return figure


def comparison_keys(row: Comparison) -> list[Any]:
    return [
        page.key("Narrowband", **page.NARROWBAND),
        page.key("Exact (23)", color=COLOURS[0], **page.EXACT),
        page.key(f"Formula {row.formula}", **page.APPROXIMATE),
    ]


def plot_comparison(axes: Axes, errors: Axes, row: Comparison, colour: str) -> None:
    axes.plot(row.du, decibels(row.narrowband), **page.NARROWBAND)
    axes.plot(row.du, decibels(row.exact), color=colour, **page.EXACT)
    axes.plot(row.du, decibels(row.approximation), **page.APPROXIMATE)
    page.label_panel(axes, row.label, LEVEL)
    page.plot_error(errors, row.du, row.approximation - row.exact, colour)


def _envelope_keys(row: Comparison) -> list[Any]:
    return [
        *comparison_keys(row),
        page.key("Envelope (44)", **_ENVELOPE),
        Patch(label="Pattern above the envelope", **_EXCESS),
        page.key("Top of a lone lobe, over (44) at k/d", color=_WARNING, **_SUMMIT),
    ]


def _plot_rows(figure: Figure, rows: Rows) -> None:
    errors = figure.axes[-1]
    for axes, (row, envelope), colour in zip(figure.axes, rows, _CALM, strict=False):
        plot_comparison(axes, errors, row, colour)
        _plot_envelope(axes, row, envelope)
        _plot_summits(axes, envelope.lobes)
        _plot_lobe_errors(errors, envelope.lobes.u_g, envelope.lobes, colour)
        axes.set_ylim(_LOBE_LEVELS)
    page.finish_errors(errors, "Error against the peak: of the cut in (34) as lines, of (44) as dots", 80)
    page.label_x(figure, DU, 0, 1)


def _plot_envelope(axes: Axes, row: Pattern, envelope: Envelope) -> None:
    level, exact = decibels(envelope.level), decibels(row.exact)
    axes.plot(envelope.du, level, **_ENVELOPE)
    axes.fill_between(row.du, level, exact, where=(exact > level).tolist(), interpolate=True, **_EXCESS)


def _plot_summits(axes: Axes, lobes: Lobes) -> None:
    alone = lobes.stands_alone
    places, summits = lobes.summit_at[alone], decibels(lobes.summit[alone])
    axes.plot(places, summits, color=_WARNING, **_SUMMIT)
    for du, summit, excess in zip(places, summits, summits - decibels(lobes.envelope[alone]), strict=True):
        axes.annotate(
            f"{excess:+.1f} dB".replace("-", "−"),
            (du, summit),
            (0, 6),
            textcoords="offset points",
            ha="center" if du < 0.96 else "right",
            size=8,
            color=INK,
            bbox={"facecolor": "white", "linewidth": 0, "alpha": 0.85, "pad": 0.5},
        )


def _plot_lobe_errors(errors: Axes, x: Any, lobes: Lobes, colour: str) -> None:
    errors.plot(x, decibels(lobes.envelope - lobes.exact), color=colour, markeredgecolor=INK, **_DOT)


def _degrees(du: Any) -> Any:
    return np.degrees(np.arcsin(du))
