"""The names that a derivation introduces: variables, unknown functions and abbreviations."""

from dataclasses import dataclass, field
from typing import Any

import sympy as sp

from stepcheck.claims.conditions import Condition
from stepcheck.claims.unknowns import Number, UnknownFunction


@dataclass
class Scope:
    """Everything that a derivation has declared, in the order of declaration."""

    variables: dict[sp.Symbol, Number] = field(default_factory=dict)
    unknowns: dict[Any, UnknownFunction] = field(default_factory=dict)
    values: dict[sp.Symbol, sp.Expr] = field(default_factory=dict)
    definitions: dict[Any, sp.Lambda] = field(default_factory=dict)
    units: dict[Any, sp.Expr] = field(default_factory=dict)
    conditions: list[Condition] = field(default_factory=list)
