"""The numbered claims of a seed. An even number is a true claim, and the next is its twin."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count, islice
from random import Random

from .combining import combined
from .families import FAMILIES
from .pairs import Claim, Pair
from .writing import as_document

LATEX_SHARE = 0.25


@dataclass(frozen=True)
class Case:
    family: str
    pair: Pair
    is_true: bool
    form: str

    @property
    def claim(self) -> Claim:
        return self.pair.true if self.is_true else self.pair.false

    def __str__(self) -> str:
        place = f" at {self.pair.at}" if self.pair.at else ""
        truth = "true" if self.is_true else f"false{place}: {self.pair.why}"
        return f"{as_document(self.claim).strip() if self.form == 'latex' else self.claim}\n{truth}"


def family_of(number: int) -> str:
    return list(FAMILIES)[number // 2 % len(FAMILIES)]


def numbers(total: int, families: Sequence[str] = ()) -> list[int]:
    return list(islice((number for number in count() if family_of(number) in (families or FAMILIES)), total))


def case(seed: int, number: int) -> Case:
    rng, family = Random(f"{seed} {number // 2}"), family_of(number)
    pair = FAMILIES[family](rng)
    while pair.true.lhs == pair.true.rhs:  # SymPy has left nothing to judge
        pair = FAMILIES[family](rng)
    pair = combined(rng, pair)
    form = pair.form or ("latex" if rng.random() < LATEX_SHARE else "python")
    return Case(family, pair, number % 2 == 0, form)
