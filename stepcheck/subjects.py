"""What gets judged: the built-in paper, or a user's derivation."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from derivations import Derivation
from derivations.step import Step

if TYPE_CHECKING:
    from stepcheck.search.measure import Reference


@dataclass(frozen=True)
class Subject:
    derivation: Derivation
    reference: "Reference | None" = None

    def select(self, names: Sequence[str | int] = ()) -> list[Step]:
        """The steps with these labels or numbers, or all of them, in the derivation's order."""
        wanted = {step for name in names for step in self.derivation.find(name)}
        return [step for step in self.derivation.steps if step in wanted or not names]


def the_paper() -> Subject:
    from derivations.wideband import paper
    from stepcheck.paper_reference import exact_pattern

    return Subject(paper, exact_pattern)
