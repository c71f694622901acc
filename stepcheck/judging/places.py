"""A part of a formula, with the way to it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import sympy as sp

from stepcheck.claims.printing import plain


@dataclass(frozen=True)
class Place:
    """`part` is argument number `index` of the part at `parent`. The whole formula has no parent."""

    part: sp.Basic
    parent: "Place | None" = None
    index: int = 0

    @property
    def path(self) -> tuple[int, ...]:
        """The positions in `args` that lead from the whole formula to the part."""
        return (*self.parent.path, self.index) if self.parent else ()

    @property
    def around(self) -> sp.Basic:
        """What has the part as an argument. Around the whole formula is an empty tuple."""
        return self.parent.part if self.parent else sp.Tuple()

    @property
    def arguments(self) -> list["Place"]:
        return [Place(argument, self, index) for index, argument in enumerate(self.part.args)]

    @property
    def name(self) -> str:
        if self.parent is None:
            return "the whole"
        return f"the argument of {self.around.func.__name__}" if self.around.is_Function else plain(self.part)

    @property
    def is_term(self) -> bool:
        return bool(self.around.is_Add)

    @property
    def is_range(self) -> bool:
        """Is it the (index, first, last) of a sum or a product?"""
        return self.index > 0 and isinstance(self.around, sp.Sum | sp.Product)

    @property
    def is_limit(self) -> bool:
        """Is it the first or the last value in such a range?"""
        return self.index > 0 and self.parent is not None and self.parent.is_range

    def around_with(self, new: sp.Basic) -> sp.Basic:
        arguments = self.around.args
        return self.around.func(*arguments[: self.index], new, *arguments[self.index + 1 :])

    def whole_with(self, new: sp.Basic) -> sp.Basic:
        return self.parent.whole_with(self.around_with(new)) if self.parent else new


Test = Callable[[Place], bool]


def places(formula: sp.Basic, within: Test = lambda at: True) -> Iterator[Place]:
    """The whole, then each part before its own parts. One that fails `within` is left out, with those."""
    pending = [Place(formula)]
    while pending:
        place = pending.pop()
        yield place
        pending += filter(within, reversed(place.arguments))
