"""A step as plain text."""

from collections.abc import Iterable

import sympy as sp

from stepcheck.claims.glossary import meanings_of
from stepcheck.claims.printing import plain
from stepcheck.claims.step import Step


def relation_sign(step: Step) -> str:
    return {
        "definition": ":=",
        "identity": "=",
        "approximation": "≈",
        "inequality": "<" if step.strict else "≤",
    }[step.kind]


def statement(step: Step) -> str:
    return f"{plain(step.lhs)} {relation_sign(step)} {plain(step.rhs)}"


def bound_in_words(step: Step) -> str:
    return plain(step.bound) + ("" if step.scale in (None, 1) else f", as a fraction of {plain(step.scale)}")


def glossary(step: Step, formulas: Iterable[sp.Basic]) -> list[str]:
    return [f"{plain(name)} = {plain(body)}" for name, body in meanings_of(step, formulas)]
