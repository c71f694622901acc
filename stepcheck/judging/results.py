"""The outcome of a run, and its JSON form."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from stepcheck.claims.step import Step
from stepcheck.claims.text import statement
from stepcheck.judging.settings import Settings
from stepcheck.judging.subjects import Subject
from stepcheck.judging.verdicts import SCHEMA, Judgement, gravest


class Result(NamedTuple):
    step: Step
    judgement: Judgement

    @property
    def source(self) -> str | None:
        """The relation as a document has it."""
        return getattr(self.step, "source", None)

    @property
    def formula(self) -> str:
        """The relation as it was understood, or its source if it was not."""
        return getattr(self.step, "text", "") or statement(self.step)

    def as_dict(self) -> dict[str, Any]:
        step, entry = self.step, self.judgement.as_dict()
        if step.correction is not None and entry["correction"] is not None:
            entry["correction"]["note"] = step.correction.note
        place = {
            "label": step.label,
            "number": step.number,
            "file": step.file,
            "line": step.line,
            "ours": step.ours,
            "source": self.source,
            "formula": self.formula,
        }
        return {**place, **entry, "note": step.note, "impact": step.impact, "rests_on": list(step.rests_on)}


@dataclass(frozen=True)
class Run:
    title: str
    settings: Settings
    results: tuple[Result, ...]
    remarks: tuple[str, ...] = ()

    @property
    def exit_status(self) -> int:
        return gravest([result.judgement.exit_status for result in self.results])

    def as_dict(self) -> dict[str, Any]:
        search = {"seed": self.settings.seed, "examples": self.settings.examples}
        steps = [result.as_dict() for result in self.results]
        return {
            "schema": SCHEMA,
            "title": self.title,
            **search,
            "remarks": list(self.remarks),
            "steps": steps,
        }


def run_steps(
    subject: Subject,
    steps: Sequence[Step],
    settings: Settings,
    jobs: int | None = None,
    on_done: Callable[[Step], None] = lambda step: None,
) -> Run:
    settings = replace(settings, reference=subject.reference)
    results, remarks = subject.judge(steps, settings, jobs, on_done)
    return Run(subject.derivation.title, settings, tuple(Result(*result) for result in results), remarks)
