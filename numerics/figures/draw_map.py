"""Sets the map of an approximation's error on a page, with the boundaries of its conditions."""

from matplotlib.figure import Figure

from numerics.figures import page
from numerics.figures.conditions import our_regime, printed_condition
from numerics.figures.error_map import ErrorMap
from numerics.figures.plate import Heading
from stepcheck.output.error_maps import plot_boundary, plot_errors
from stepcheck.output.plotting import COLOURS

_PRINTED, _OURS = COLOURS[1], "black"


def draw_map(heading: Heading, data: ErrorMap) -> Figure:
    step = data.survey.step
    regime = our_regime(step).words or "everywhere, since the formula is exact"
    boundaries = [(f"Our regime: {regime}", _OURS, data.regime_margin)]
    if not step.ours:
        boundaries.insert(0, (f"Paper: {printed_condition(step).words}", _PRINTED, data.printed_margin))
    keys = [page.key(label, color=colour, linewidth=1.5) for label, colour, _ in boundaries]
    figure = page.page(heading, [3.4], keys, columns=1)
    figure.subplots_adjust(right=0.87)
    axes = figure.axes[0]
    plot_errors(axes, data, f"Error against {data.survey.scale} (dB)")
    for _, colour, margin in boundaries:
        plot_boundary(axes, data, margin, colour)
    return figure
