"""An approximation with the limit, the regime and the bound that judging it finds."""

from stepcheck.claims.claim import Claim
from stepcheck.claims.step import Step
from stepcheck.judging.approximations.judge import by_expansion
from stepcheck.judging.search.measure import Gauge
from stepcheck.judging.settings import Settings


def completed(step: Step, settings: Settings | None = None) -> Step | None:
    """None unless it holds. It has no `bound` if none was found, and no `small` if it is a fit."""
    return (
        step if step.bound is not None else by_expansion(Gauge(Claim(step)), settings or Settings()).completed
    )
