"""Judges many steps, each in a worker process and within the time limit."""

from collections.abc import Callable, Sequence
from functools import partial

from stepcheck.claims.step import Step
from stepcheck.errors import InputError
from stepcheck.judging.judge import judge
from stepcheck.judging.settings import Settings
from stepcheck.judging.verdicts import Judgement, internal_error
from stepcheck.judging.workers.messages import Stopped
from stepcheck.judging.workers.pool import in_workers


def judge_all(
    steps: Sequence[Step],
    settings: Settings,
    jobs: int | None = None,
    on_done: Callable[[Step], None] = lambda step: None,
) -> list[Judgement]:
    """One judgement a step, in order."""
    outcomes = in_workers(partial(_judged, settings=settings), steps, settings.seconds, jobs, on_done)
    return [
        unjudged(step, outcome) if isinstance(outcome, Stopped) else outcome
        for step, outcome in zip(steps, outcomes, strict=True)
    ]


def unjudged(step: Step, stopped: Stopped) -> Judgement:
    if stopped.is_fault:
        return internal_error(step.kind, stopped.reason)
    return Judgement(step.kind, "undecided", stopped.reason)


def _judged(step: Step, settings: Settings) -> Judgement:
    try:
        return judge(step, settings)
    except InputError as error:
        raise InputError(f"{step.name}: {error}") from None
