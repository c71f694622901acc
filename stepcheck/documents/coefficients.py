"""The exact values of the rounded coefficients in a polynomial or a rational function."""

from dataclasses import replace
from typing import NamedTuple

import sympy as sp
from sympy.solvers.solveset import NonlinearError

from stepcheck.documents.entries import Entry
from stepcheck.documents.meanings import Meaning
from stepcheck.documents.steps import unknowns_in
from stepcheck.latex import Node, Unreadable, translate_relation
from stepcheck.latex.syntax.tree import Name

_MOST = 12


class Coefficient(NamedTuple):
    """`error` is in units of the last digit written."""

    written: str
    exact: sp.Expr
    error: sp.Expr


def coefficients_of(entry: Entry, meaning: Meaning) -> list[Coefficient]:
    """Those of the right side, if just one choice of them makes the relation an identity."""
    relation, left = entry.relation, meaning.step.lhs
    numbers = [node for node in relation.right.tree.walk() if _is_long(node)] if relation.right.tree else []
    if not (0 < len(numbers) <= _MOST and left.free_symbols and left.is_commutative) or unknowns_in(left):
        return []
    unknowns = {id(number): sp.Symbol(f"coefficient{k}", real=True) for k, number in enumerate(numbers)}
    assert relation.right.tree
    general = replace(relation, right=replace(relation.right, tree=_named(relation.right.tree, unknowns)))
    try:
        gap = left - translate_relation(general, meaning.scope, meaning.reading.choices).right
        variables = list(sp.ordered(gap.free_symbols - {*unknowns.values()}))
        if not variables or not gap.is_rational_function(*variables):
            return []
        equations = sp.Poly(sp.numer(gap.together()), *variables).coeffs()
        values = next(iter(sp.linsolve(equations, *unknowns.values())), ())
    except (Unreadable, NonlinearError, sp.PolynomialError):
        return []
    if not all(value.is_number and value.is_real for value in values):
        return []
    return [_compared(number.text, value) for number, value in zip(numbers, values, strict=False)]


def _is_long(node: Node) -> bool:
    """A short decimal, such as the 0.9 of a pole, is taken to be exact."""
    return node.kind == "number" and "." in node.text and len(node.text.lstrip("0")) > 3


def _named(tree: Node, unknowns: dict[int, sp.Symbol]) -> Node:
    if unknown := unknowns.get(id(tree)):
        return Name("name", tree.place, text=unknown.name, letter=unknown.name)
    return replace(tree, children=tuple(_named(child, unknowns) for child in tree.children))


def _compared(written: str, exact: sp.Expr) -> Coefficient:
    places = len(written.partition(".")[2])
    return Coefficient(written, exact, abs(exact - sp.Rational(written)) * 10**places)
