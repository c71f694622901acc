"""Formulas as plain text."""

from collections.abc import Iterable
from typing import Any

import sympy as sp
from sympy.printing.str import StrPrinter

from stepcheck.claims.glossary import meanings_of
from stepcheck.claims.step import Step

_NAMES = {
    "Sinc": "sinc",
    "SincIntegral": "Si",
    "Rect": "rect",
    "sinc": "sinc_unnormalised",
    "Si": "Si_unnormalised",
}


class _PlainPrinter(StrPrinter):
    def _print_Dummy(self, expr: sp.Dummy) -> str:
        return str(expr.name)

    def _print_Function(self, expr: sp.Function) -> str:
        name, arguments = expr.func.__name__, self.stringify(expr.args, ", ")
        return f"|{arguments}|" if isinstance(expr, sp.Abs) else f"{_NAMES.get(name, name)}({arguments})"

    def _print_Relational(self, expr: sp.Rel) -> str:
        sign = {"==": "=", "!=": "≠", "<=": "≤", ">=": "≥"}.get(expr.rel_op, expr.rel_op)
        return f"{self._print(expr.lhs)} {sign} {self._print(expr.rhs)}"

    def _print_Contains(self, expr: sp.Contains) -> str:
        return f"{self._print(expr.args[0])} in {self._print(expr.args[1])}"


def plain(item: Any) -> str:
    """`sinc` and `Si` are the normalised functions; SymPy's own are marked as unnormalised."""
    return str(_PlainPrinter().doprint(item)) if isinstance(item, sp.Basic) else str(item)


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
