"""Runs many tasks in worker processes, each of which is stopped if it runs out of time."""

import gc
import multiprocessing
import os
from collections.abc import Callable, Sequence
from concurrent.futures import Future, as_completed
from dataclasses import dataclass
from typing import Any, TypeVar

import pebble

from stepcheck.claims.step import Step
from stepcheck.errors import InputError
from stepcheck.judging.judge import judge
from stepcheck.judging.settings import Settings
from stepcheck.judging.verdicts import Judgement

T = TypeVar("T")

# Tasks hold closures, which cannot be pickled, so forked workers inherit them from here.
_inherited: dict[int, Callable[[int], Any]] = {}


@dataclass(frozen=True)
class Stopped:
    """Stands for the result of a task that gave none."""

    reason: str


def judge_all(
    steps: Sequence[Step],
    settings: Settings,
    jobs: int | None = None,
    on_done: Callable[[Step], None] = lambda step: None,
) -> list[Judgement]:
    """One judgement a step, in order."""
    outcomes = in_workers(
        lambda i: _judged(steps[i], settings), len(steps), settings.seconds, jobs, lambda i: on_done(steps[i])
    )
    return [
        Judgement(step.kind, "undecided", outcome.reason) if isinstance(outcome, Stopped) else outcome
        for step, outcome in zip(steps, outcomes, strict=True)
    ]


def in_workers(
    task: Callable[[int], T],
    count: int,
    seconds: float,
    jobs: int | None = None,
    on_done: Callable[[int], None] = lambda index: None,
) -> list[T | Stopped]:
    """task(0), task(1), … Where processes cannot be forked, it works here with no time limit."""
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs must be 1 or more, not {jobs}")
    _inherited[id(task)] = task
    try:
        if not count or "fork" not in multiprocessing.get_all_start_methods():
            return [_guarded(id(task), index) for index in range(count)]
        return _in_pool(id(task), count, seconds, min(jobs or _usable_cores(), count), on_done)
    finally:
        del _inherited[id(task)]


def _in_pool(run: int, count: int, seconds: float, workers: int, on_done: Callable[[int], None]) -> list[Any]:
    pool = pebble.ProcessPool(workers, initializer=gc.freeze, context=multiprocessing.get_context("fork"))
    try:
        futures = {pool.schedule(_guarded, (run, index), timeout=seconds): index for index in range(count)}
        for future in as_completed(futures):
            on_done(futures[future])
        return [_outcome(future, seconds) for future in futures]
    finally:
        pool.stop()
        pool.join()


def _judged(step: Step, settings: Settings) -> Judgement:
    try:
        return judge(step, settings)
    except InputError as error:
        raise InputError(f"{step.name}: {error}") from None


def _guarded(run: int, index: int) -> Any:
    try:
        return _inherited[run](index)
    except InputError:
        raise
    except Exception as error:  # One step that breaks a library must not stop the rest.
        return Stopped(f"it could not be judged: {type(error).__name__}: {error}")


def _outcome(future: Future[Any], seconds: float) -> Any:
    try:
        return future.result()
    except TimeoutError:
        return Stopped(f"stopped at the time limit of {seconds:g} s; raise --time-limit or split the step")
    except pebble.ProcessExpired:
        return Stopped("its worker died, perhaps for lack of memory")


def _usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    # More would gain little on a run this short, and each worker needs its own memory.
    return min(cores or 1, 4)
