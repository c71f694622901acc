"""One HTML file that tells a run, and works offline. See docs/report.md."""

from stepcheck.report.page import Picture, page
from stepcheck.results import Run

__all__ = ["report"]


def report(run: Run, *, figures: bool = False, command: str = "stepcheck report") -> str:
    """The page for a run from `stepcheck.verify`.

    `figures` adds the wideband paper's figures. `command` is shown, with the seed, as the way to repeat it.
    """
    return page(run, command, _pictures() if figures else ())


def _pictures() -> list[Picture]:
    from stepcheck import figures
    from stepcheck.figures.rendering import render_all

    files = render_all([".png"])
    return [Picture(figures.caption(name), files[f"{name}.png"]) for name in figures.names()]
