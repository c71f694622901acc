"""One HTML file that tells a run, and works offline. See docs/report.md."""

from stepcheck import paper
from stepcheck.judging.results import Run, printed
from stepcheck.output.html.page import page
from stepcheck.output.html.pictures import regime_pictures

__all__ = ["report"]


def report(run: Run, *, figures: bool = False, command: str = "stepcheck report") -> str:
    """The page for a run from `stepcheck.verify`.

    `figures` adds the wideband paper's figures. `command` is shown, with the seed, as the way to repeat it.
    """
    return page_and_run(run, figures, command)[0]


def page_and_run(run: Run, figures: bool, command: str, jobs: int | None = None) -> tuple[str, Run]:
    """The page, and the run as it tells it, in which a step that cannot be printed is an internal error."""
    pictures = paper.load("figures.rendering").pictures() if figures else ()
    regimes = regime_pictures(run, jobs)
    return printed(run, lambda run: page(run, command, pictures, regimes))
