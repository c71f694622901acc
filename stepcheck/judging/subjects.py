"""What gets judged: the built-in paper, a user's derivation, or a document."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from stepcheck.claims.derivation import Derivation
from stepcheck.claims.step import Step
from stepcheck.judging.settings import Settings
from stepcheck.judging.verdicts import Judgement

if TYPE_CHECKING:
    from stepcheck.judging.search.measure import Reference
    from stepcheck.judging.workers.messages import Stopped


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

    def understood(self, step: Step, seconds: float) -> "Step | Stopped":
        """The step as it would be judged. A document takes up to `seconds` to read it."""
        return step

    def judge(
        self, steps: Sequence[Step], settings: Settings, jobs: int | None, on_done: Callable[[Step], None]
    ) -> Judged:
        from stepcheck.judging.runner import judge_all

        return Judged(list(zip(steps, judge_all(steps, settings, jobs, on_done), strict=True)))
