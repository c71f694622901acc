"""Hypothesis strategies made of tosses of a coin.

Hypothesis mixes constants from whichever modules are loaded into the integers that it draws, and so into
`sampled_from` and `one_of`. A seed would not repeat those. Booleans take no constants. Each strategy here
shrinks toward its first value.
"""

from collections.abc import Sequence
from functools import reduce
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

T = TypeVar("T")


def among(values: Sequence[T]) -> "SearchStrategy[T]":
    """No value is more than twice as likely as another."""
    from hypothesis import strategies as st

    count = (len(values) - 1).bit_length()

    def picked(tosses: Sequence[bool]) -> T:
        return values[reduce(lambda number, toss: 2 * number + toss, tosses, 0) * len(values) >> count]

    return st.tuples(*[st.booleans()] * count).map(picked)


def either(*strategies: "SearchStrategy[T]") -> "SearchStrategy[T]":
    return among(strategies).flatmap(lambda strategy: strategy)
