"""A line such as Ax + b ∼ N(Aμ + b, AΣAᵀ) is two equations, if its left side is surely normal."""

from dataclasses import replace
from typing import cast

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.matrices import nodes as n
from stepcheck.claims.probability.laws import COMPLEX_NORMAL, NORMAL, Family
from stepcheck.claims.probability.model import name_of
from stepcheck.claims.probability.nodes import Mean, names_in
from stepcheck.claims.step import Step
from stepcheck.documents.chance_facts import law_in
from stepcheck.documents.chance_words import Said
from stepcheck.documents.entries import Entry
from stepcheck.documents.mentions import name_nodes
from stepcheck.latex import Formula, Node, parse_expression
from stepcheck.latex.syntax.tree import alone


def moment_equations(entry: Entry) -> tuple[Family, Entry, Entry] | None:
    """Its family, and the lines that would give its mean and its variance."""
    relation = entry.relation
    left, right = relation.left, relation.right
    law = law_in(right.tree) if relation.sign == "∼" and left.tree and right.tree else None
    if law is None or law[0] not in (NORMAL, COMPLEX_NORMAL):
        return None
    fixed = Said("constant", tuple(name_nodes(*law[1])))
    others = (fixed, *(said for said in entry.setting.chance if right.tree not in said.trees))

    def equation(word: str, value: Node) -> Entry:
        term = alone(parse_expression(rf"\operatorname{{{word}}}[X]", left.place))
        name, bracket = term.children
        tree = replace(term, children=(name, replace(bracket, children=(cast(Node, left.tree),))))
        moment = Formula(f"{word}[{left.source}]", left.place, tree)
        line = replace(relation, left=moment, sign="=", right=replace(right, tree=value), no_claim="")
        return replace(entry, relation=line, previous=None, setting=replace(entry.setting, chance=others))

    return law[0], equation("E", law[1][0]), equation("Var", law[1][1])


def is_normal(mean: Step, family: Family) -> bool:
    """Is it the mean of an affine map of variables of this family, and more than one of them alone?"""
    if not isinstance(mean.lhs, Mean) or mean.model is None:
        return False
    body, laws = mean.lhs.args[0], mean.model.laws
    random = (mean.lhs.random | mean.model.random) & names_in(body)
    are_normal = all(name in laws and laws[name][0].family is family for name in random)
    return bool(random) and are_normal and name_of(body) not in random and _is_affine(body, random)


def _is_affine(expr: sp.Expr, random: frozenset[str]) -> bool:
    parts = [part for part in expr.args if names_in(part) & random]
    if expr.is_Symbol or isinstance(expr, AppliedUndef | n.Member):
        return name_of(expr) in random
    is_linear = expr.is_Add or (
        isinstance(expr, sp.Mul | sp.Sum | n.Scalar | n.Transposed) and len(parts) == 1
    )
    return is_linear and all(_is_affine(part, random) for part in parts)
