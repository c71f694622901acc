"""What a claim may assume."""

from dataclasses import dataclass
from typing import Any, TypeAlias

import sympy as sp


@dataclass(frozen=True)
class Even:
    """The condition that an unknown function is even."""

    function: Any

    def __str__(self) -> str:
        return f"{self.function.__name__} is even"


Condition: TypeAlias = sp.Basic | Even


def is_wholeness(condition: Condition) -> bool:
    """Does it say that an expression is an integer?"""
    return isinstance(condition, sp.Contains) and condition.args[1] is sp.S.Integers
