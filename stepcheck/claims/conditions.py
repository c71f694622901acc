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
