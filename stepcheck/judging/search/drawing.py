"""Has Hypothesis draw points from a domain, the same ones for the same seed."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from unittest import mock

import hypothesis
from hypothesis.internal.conjecture import providers

from stepcheck.judging.search.domain import Domain, Point


def draw_points(test: Callable[[Point | None], None], domain: Domain, examples: int, seed: int) -> None:
    @hypothesis.seed(seed)
    @hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=examples,
        phases=[hypothesis.Phase.generate, hypothesis.Phase.target],
        database=None,
        deadline=None,
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(domain.strategy())
    def run(point: Point | None) -> None:
        test(point)

    with _repeatable():
        run()


@contextmanager
def _repeatable() -> Iterator[None]:
    """Hypothesis also draws constants from whichever modules are loaded, which a seed would not repeat."""
    with mock.patch.object(providers.HypothesisProvider, "_maybe_draw_constant", lambda *_, **__: None):
        yield
