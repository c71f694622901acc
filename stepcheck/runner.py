"""Judges many steps in worker processes, each of which is stopped if it runs out of time."""

import gc
import multiprocessing
import os
from collections.abc import Callable, Sequence
from concurrent.futures import Future, as_completed
from typing import Any

import pebble

from derivations.errors import InputError
from derivations.step import Step
from stepcheck.judge import judge
from stepcheck.settings import Settings
from stepcheck.verdicts import Judgement

# Steps hold closures, which cannot be pickled, so forked workers inherit them from here.
_inherited: dict[int, tuple[Sequence[Step], Settings]] = {}


def judge_all(
    steps: Sequence[Step],
    settings: Settings,
    jobs: int | None = None,
    on_done: Callable[[Step], None] = lambda step: None,
) -> list[Judgement]:
    """One judgement a step, in order. Where processes cannot be forked, it works here with no time limit."""
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs must be 1 or more, not {jobs}")
    run = id(steps)
    _inherited[run] = steps, settings
    try:
        if "fork" not in multiprocessing.get_all_start_methods():
            return [_judged(run, index) for index in range(len(steps))]
        return _in_workers(run, min(jobs or _usable_cores(), len(steps) or 1), on_done)
    finally:
        del _inherited[run]


def _in_workers(run: int, workers: int, on_done: Callable[[Step], None]) -> list[Judgement]:
    steps, settings = _inherited[run]
    if any(unknown.kind == "weights" for step in steps for unknown in step.scope.unknowns.values()):
        import scipy.signal  # noqa: F401  (slow to import, so once here and not in every worker)
    pool = pebble.ProcessPool(workers, initializer=gc.freeze, context=multiprocessing.get_context("fork"))
    try:
        futures = {
            pool.schedule(_judged, (run, i), timeout=settings.seconds): step for i, step in enumerate(steps)
        }
        for future in as_completed(futures):
            on_done(futures[future])
        return [_outcome(future, step, settings) for future, step in futures.items()]
    finally:
        pool.stop()
        pool.join()


def _judged(run: int, index: int) -> Judgement:
    steps, settings = _inherited[run]
    try:
        return judge(steps[index], settings)
    except InputError as error:
        raise InputError(f"{steps[index].name}: {error}") from None
    except Exception as error:  # One step that breaks a library must not stop the rest.
        return Judgement(
            steps[index].kind, "undecided", f"it could not be judged: {type(error).__name__}: {error}"
        )


def _outcome(future: Future[Any], step: Step, settings: Settings) -> Judgement:
    try:
        judgement: Judgement = future.result()
    except TimeoutError:
        reason = f"stopped at the time limit of {settings.seconds:g} s; raise --time-limit or split the step"
        return Judgement(step.kind, "undecided", reason)
    except pebble.ProcessExpired:
        return Judgement(step.kind, "undecided", "its worker died, perhaps for lack of memory")
    return judgement


def _usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    # More would gain little on a run this short, and each worker needs its own memory.
    return min(cores or 1, 4)
