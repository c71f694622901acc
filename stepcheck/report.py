"""One HTML file that tells a run, and works offline. See docs/report.md."""

from stepcheck import paper
from stepcheck.judging.results import Run
from stepcheck.output.html.page import page

__all__ = ["report"]


def report(run: Run, *, figures: bool = False, command: str = "stepcheck report") -> str:
    """The page for a run from `stepcheck.verify`.

    `figures` adds the wideband paper's figures. `command` is shown, with the seed, as the way to repeat it.
    """
    return page(run, command, paper.load("figures.rendering").pictures() if figures else ())
