"""What the names in a formula stand for."""

from collections.abc import Iterable
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.step import Step


def meanings_of(step: Step, formulas: Iterable[sp.Basic]) -> list[tuple[sp.Basic, sp.Basic]]:
    """Each abbreviation and defined function in `formulas` with its body, and those in that in turn."""
    meanings = {**step.scope.values, **step.scope.definitions, **step.given}
    found: dict[Any, tuple[sp.Basic, sp.Basic]] = {}
    pending = list(formulas)
    for formula in pending:
        names = formula.free_symbols | {call.func for call in formula.atoms(AppliedUndef)}
        for name in sorted(names & meanings.keys() - found.keys(), key=str):
            found[name] = as_equation(name, meanings[name])
            pending.append(meanings[name])
    return list(found.values())


def as_equation(name: Any, meaning: sp.Basic) -> tuple[sp.Basic, sp.Basic]:
    return (name(*meaning.variables), meaning.expr) if isinstance(meaning, sp.Lambda) else (name, meaning)
