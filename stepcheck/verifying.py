"""Verifying from Python: a derivation, a file or the built-in paper."""

import os
from collections.abc import Callable, Sequence

from stepcheck import paper
from stepcheck.claims.derivation import Derivation
from stepcheck.claims.step import Step
from stepcheck.errors import InputError
from stepcheck.judging.results import Run, run_steps
from stepcheck.judging.settings import EXAMPLES, SEED, Settings
from stepcheck.judging.subjects import Subject

FilePath = str | os.PathLike[str]


def verify(
    derivation_or_path: Derivation | FilePath | None = None,
    *,
    only: Sequence[str | int] | str | int = (),
    examples: int = EXAMPLES,
    seed: int = SEED,
    jobs: int | None = None,
    hints: FilePath | None = None,
) -> Run:
    """Judges a derivation, a file, or the built-in paper, as `stepcheck verify` does."""
    settings, subject = Settings(examples, seed), load_subject(derivation_or_path, hints)
    steps = subject.select([only] if isinstance(only, str | int) else only)
    return run_steps(subject, steps, settings, jobs)


def step_tests(
    derivation_or_path: Derivation | FilePath,
    *,
    examples: int = EXAMPLES,
    seed: int = SEED,
    hints: FilePath | None = None,
) -> Callable[[Step], None]:
    """A pytest test with one case a step. Assign it to a name that starts with `test_`."""
    from stepcheck.output.pytest_cases import one_test_a_step

    return one_test_a_step(load_subject(derivation_or_path, hints), Settings(examples, seed))


def load_subject(source: Derivation | FilePath | None, hints: FilePath | None = None) -> Subject:
    """The paper if `source` is None. A .py file is run as code; any other is read as LaTeX or Markdown."""
    if isinstance(source, str | os.PathLike) and os.path.splitext(source)[1].lower() != ".py":
        from stepcheck.documents import load_document

        return load_document(source, hints)
    if hints is not None:
        raise InputError("Hints go only with a LaTeX or Markdown file.")
    if source is None:
        return paper.load("paper").the_paper()
    if isinstance(source, str | os.PathLike):
        from stepcheck.claims.python_file import load_derivation

        return Subject(load_derivation(source))
    if not isinstance(source, Derivation):
        raise InputError(f"Expected a Derivation or the path of a file; got {source!r}.")
    return Subject(source)
