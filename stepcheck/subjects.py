"""What gets judged: the built-in paper, a user's derivation, or a document."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from derivations import Derivation
from derivations.errors import InputError
from derivations.step import Step
from stepcheck.settings import Settings
from stepcheck.verdicts import Judgement

if TYPE_CHECKING:
    from stepcheck.search.measure import Reference


class Judged(NamedTuple):
    """Each step as it was understood, with its judgement; and remarks on the subject as a whole."""

    results: Sequence[tuple[Step, Judgement]]
    remarks: tuple[str, ...] = ()


@dataclass(frozen=True)
class Subject:
    derivation: Derivation
    reference: "Reference | None" = None

    def select(self, names: Sequence[str | int] = ()) -> list[Step]:
        """The steps with these labels or numbers, or all of them, in the derivation's order."""
        wanted = {step for name in names for step in self.derivation.find(name)}
        return [step for step in self.derivation.steps if step in wanted or not names]

    def judge(
        self, steps: Sequence[Step], settings: Settings, jobs: int | None, on_done: Callable[[Step], None]
    ) -> Judged:
        from stepcheck.runner import judge_all

        return Judged(list(zip(steps, judge_all(steps, settings, jobs, on_done), strict=True)))


def the_paper() -> Subject:
    from derivations.wideband import paper
    from stepcheck.paper_reference import exact_pattern

    return Subject(paper, exact_pattern)


def load_subject(path: str | os.PathLike[str] | None, hints: str | os.PathLike[str] | None = None) -> Subject:
    """The paper if `path` is None. A .py file is run as code; any other is read as LaTeX or Markdown."""
    if path is not None and Path(path).suffix.lower() != ".py":
        from stepcheck.documents import load_document

        return load_document(path, hints)
    if hints is not None:
        raise InputError("--hints goes with a LaTeX or Markdown FILE")
    if path is None:
        return the_paper()
    from stepcheck.python_file import load_derivation

    return Subject(load_derivation(path))
