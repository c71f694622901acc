"""The outcome of a run, and its JSON form."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from derivations.step import Step
from stepcheck.runner import judge_all
from stepcheck.settings import Settings
from stepcheck.subjects import Subject
from stepcheck.verdicts import SCHEMA, Judgement, gravest


class Result(NamedTuple):
    step: Step
    judgement: Judgement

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
        }
        return {**place, **entry, "note": step.note, "impact": step.impact, "rests_on": list(step.rests_on)}


@dataclass(frozen=True)
class Run:
    title: str
    settings: Settings
    results: tuple[Result, ...]

    @property
    def exit_status(self) -> int:
        return gravest([result.judgement.exit_status for result in self.results])

    def as_dict(self) -> dict[str, Any]:
        search = {"seed": self.settings.seed, "examples": self.settings.examples}
        return {"schema": SCHEMA, "title": self.title, **search, "steps": [r.as_dict() for r in self.results]}


def run_steps(
    subject: Subject,
    steps: Sequence[Step],
    settings: Settings,
    jobs: int | None = None,
    on_done: Callable[[Step], None] = lambda step: None,
) -> Run:
    settings = replace(settings, reference=subject.reference)
    judgements = judge_all(steps, settings, jobs, on_done)
    return Run(subject.derivation.title, settings, tuple(map(Result, steps, judgements)))
