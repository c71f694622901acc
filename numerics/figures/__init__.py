"""The paper's twelve figures, redrawn, and each approximation's error map. See docs/paper/figures.md."""

from matplotlib.figure import Figure

from numerics.figures import catalogue

__all__ = ["caption", "draw", "names"]


def names() -> list[str]:
    """The paper's figures in its own order, then the error maps."""
    return list(catalogue.PLATES)


def draw(name: str | int) -> Figure:
    """A new Matplotlib figure, for one of `names()` or the number of a figure in the paper."""
    plate = catalogue.find(name)
    return plate.draw(plate.data())


def caption(name: str | int) -> str:
    """What the figure shows and at which parameters, as plain text."""
    plate = catalogue.find(name)
    return f"{plate.heading.title}. {plate.reading} {plate.heading.note}"
