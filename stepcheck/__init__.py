"""Checks each step of a mathematical derivation. docs/python.md describes this interface.

Nothing heavy is imported until one of these functions is called.
"""

import os
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from stepcheck.settings import EXAMPLES, SEED, Settings

if TYPE_CHECKING:
    from derivations import Derivation
    from derivations.step import Step
    from stepcheck.results import Run
    from stepcheck.subjects import Subject

__all__ = ["step_tests", "verify"]


def verify(
    derivation_or_path: "Derivation | str | os.PathLike[str] | None" = None,
    *,
    only: Sequence[str | int] | str | int = (),
    examples: int = EXAMPLES,
    seed: int = SEED,
    jobs: int | None = None,
    hints: str | os.PathLike[str] | None = None,
) -> "Run":
    """Judges a derivation, a file, or the built-in paper, as `stepcheck verify` does."""
    from stepcheck.results import run_steps

    settings, subject = Settings(examples, seed), _subject(derivation_or_path, hints)
    steps = subject.select([only] if isinstance(only, str | int) else only)
    return run_steps(subject, steps, settings, jobs)


def step_tests(
    derivation_or_path: "Derivation | str | os.PathLike[str]",
    *,
    examples: int = EXAMPLES,
    seed: int = SEED,
    hints: str | os.PathLike[str] | None = None,
) -> "Callable[[Step], None]":
    """A pytest test with one case a step. Assign it to a name that starts with `test_`."""
    from stepcheck.pytest_cases import one_test_a_step

    return one_test_a_step(_subject(derivation_or_path, hints), Settings(examples, seed))


def _subject(
    source: "Derivation | str | os.PathLike[str] | None", hints: str | os.PathLike[str] | None
) -> "Subject":
    from derivations import Derivation, InputError
    from stepcheck import subjects

    if isinstance(source, str | os.PathLike):
        return subjects.load_subject(source, hints=hints)
    if hints is not None:
        raise InputError("Hints apply only to a LaTeX or Markdown file.")
    if source is None:
        return subjects.the_paper()
    if not isinstance(source, Derivation):
        raise InputError(f"Expected a Derivation or the path of a file; got {source!r}.")
    return subjects.Subject(source)
