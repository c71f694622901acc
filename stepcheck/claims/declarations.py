"""The names that a derivation introduces: variables, unknown functions and abbreviations."""

from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

import sympy as sp


@dataclass(frozen=True)
class Variable:
    """A free variable. `within` is its range; `sizes` and `edges` only guide the search."""

    symbol: sp.Symbol
    within: sp.Interval = sp.S.Reals
    sizes: tuple[float, float] | None = None
    edges: tuple[sp.Expr, ...] = ()
    keyword: str | None = None
    about: str = ""


@dataclass(frozen=True)
class Unknown:
    """A function that a claim must hold for, whichever one is chosen.

    A `function` is smooth. `weights` are complex numbers at the indices of `support`, and 0 outside it.
    A `density` is not negative, has unit mass on `support`, and may consist of point masses.
    """

    function: Any
    kind: Literal["function", "weights", "density"] = "function"
    support: tuple[sp.Expr, ...] = ()
    real: bool = True
    even: bool = False
    integrable: bool = False
    keyword: str | None = None
    about: str = ""

    @property
    def name(self) -> str:
        return str(self.function.__name__)


@dataclass(frozen=True)
class Even:
    """The condition that an unknown function is even."""

    function: Any

    def __str__(self) -> str:
        return f"{self.function.__name__} is even"


Condition: TypeAlias = sp.Basic | Even


@dataclass
class Scope:
    """Everything that a derivation has declared, in the order of declaration."""

    variables: dict[sp.Symbol, Variable] = field(default_factory=dict)
    unknowns: dict[Any, Unknown] = field(default_factory=dict)
    values: dict[sp.Symbol, sp.Expr] = field(default_factory=dict)
    definitions: dict[Any, sp.Lambda] = field(default_factory=dict)
    units: dict[Any, sp.Expr] = field(default_factory=dict)
    conditions: list[Condition] = field(default_factory=list)
