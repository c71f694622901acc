"""Draws the wideband kernel, alone and as a part of the convolution."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from numerics.figures import page
from numerics.figures.curves import Comparison, Kernel
from numerics.figures.draw_patterns import LEVEL, comparison_keys, plot_comparison
from numerics.figures.plate import Heading
from stepcheck.output.plotting import COLOURS, GREY, decibels

_U_TAU = "Convolution variable uτ"
_ERROR = "Error of (40) against the sum (28), relative to M·d"


def with_aliases(heading: Heading, kernels: Sequence[Kernel]) -> Figure:
    keys = [
        page.key("Discrete kernel (28)", color=COLOURS[0], **page.EXACT),
        page.key("Continuous kernel (40)", **page.APPROXIMATE),
    ]
    figure = page.page(heading, [1.1] * (len(kernels) + 1), keys)
    errors = figure.axes[-1]
    for axes, kernel, colour in zip(figure.axes, kernels, COLOURS, strict=False):
        axes.plot(kernel.u_tau, kernel.discrete, color=colour, **page.EXACT)
        axes.plot(kernel.u_tau, kernel.continuous, **page.APPROXIMATE)
        page.label_panel(axes, kernel.label, "Kernel")
        page.plot_error(errors, kernel.u_tau, kernel.continuous - kernel.discrete, colour)
    page.finish_errors(errors, _ERROR)
    page.label_x(figure, _U_TAU, kernels[0].u_tau[0], kernels[0].u_tau[-1])
    return figure


def with_windows(heading: Heading, kernels: Sequence[Kernel]) -> Figure:
    colours = dict(zip(dict.fromkeys(kernel.label for kernel in kernels), COLOURS, strict=False))
    figure = page.page(heading, [2.8, 1.1], [page.key(label, color=c) for label, c in colours.items()])
    axes, errors = figure.axes
    for kernel in kernels:
        axes.plot(kernel.u_tau, decibels(kernel.continuous), color=colours[kernel.label], linewidth=1.2)
        page.plot_error(errors, kernel.u_tau, kernel.continuous - kernel.discrete, colours[kernel.label])
    for du in dict.fromkeys(kernel.du for kernel in kernels):
        axes.text(du + 0.04, -3, f"Δu = {du}", size=9, va="center")
    page.label_panel(axes, "Continuous kernel (40)", LEVEL)
    page.fit_levels([axes], (kernel.continuous for kernel in kernels))
    page.finish_errors(errors, _ERROR, 80)
    page.label_x(figure, _U_TAU, kernels[0].u_tau[0], kernels[-1].u_tau[-1])
    return figure


def convolution(heading: Heading, parts: tuple[Comparison, Sequence[Kernel]]) -> Figure:
    row, kernels = parts
    colours = COLOURS[1:]
    keys = [page.key(f"Kernel at {k.label}", color=c) for k, c in zip(kernels, colours, strict=False)]
    figure = page.page(heading, [1.1, 1.1, 1.3, 0.9], [*comparison_keys(row), *keys], columns=3)
    narrowband, spread, result, errors = figure.axes
    narrowband.plot(row.du, decibels(row.narrowband), color=GREY, linewidth=1)
    page.label_panel(narrowband, "(a) Narrowband pattern", LEVEL)
    for kernel, colour in zip(kernels, colours, strict=False):
        spread.plot(kernel.u_tau, kernel.continuous, color=colour, linewidth=1.2)
    page.label_panel(spread, "(b) Continuous kernels (40), as fractions of M·d", "Kernel")
    plot_comparison(result, errors, row, COLOURS[0])
    page.fit_levels([narrowband, result], [row.exact])
    page.finish_errors(errors, "Error of the cut in (34), against the peak")
    page.label_x(figure, "uτ in (a) and (b), and Δu below them", 0, 1)
    return figure
