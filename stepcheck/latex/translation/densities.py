"""Densities, named or not, and what is taken under one."""

import re

import sympy as sp
from sympy.core.symbol import Str

from stepcheck.claims.matrices import nodes as n
from stepcheck.claims.probability.laws import NORMAL, family_of, laws_of
from stepcheck.claims.probability.model import letter_of
from stepcheck.claims.probability.nodes import Density, Total, names_in
from stepcheck.latex.syntax.tree import Name, Node, alone
from stepcheck.latex.translation.context import Context
from stepcheck.latex.translation.events import bar_of, slots

_WEIGHT = re.compile(
    r"(?:(?P<x>\w+)∼)?(?P<letter>[pqf](?:_\w+)?)(?:\((?P<of>[\w,]+)(?:[|;](?P<given>[\w,;]+))?\))?"
)


def density(name: Name, bracket: Node, context: Context, *, is_probability: bool = False) -> sp.Expr:
    nodes, marks, bar = bracket.children, bracket.marks, bar_of(bracket)
    given, of = slots(nodes[bar:], marks[bar:], context), slots(nodes[:bar], marks[: bar - 1], context)
    lower = name.subscript and "_" + name.subscript
    letter = letter_of(("P" if is_probability else name.letter) + lower, [*of, *given])
    return Density(Str(letter), of, given)


def as_density(node: Node, context: Context) -> sp.Expr | None:
    """Where nothing else may stand, as in a divergence."""
    parts = alone(node).children
    if len(parts) != 2 or not isinstance(parts[0], Name) or parts[1].kind != "bracket":
        return None
    return density(parts[0], parts[1], context) if parts[0].letter in "pqf" else None


def divergence(bracket: Node, context: Context) -> sp.Expr | None:
    q, p = (as_density(node, context) for node in (bracket.children[0], bracket.children[-1]))
    if q is None or p is None or not all(x.is_Symbol for x in q.args[1]):
        return None
    return Total(q * sp.log(q / p), *q.args[1])


def weighted(body: sp.Expr, lower: str) -> sp.Expr | None:
    """E_{q(z)} and E_{z∼q} name their density, and its variables."""
    if (found := _WEIGHT.fullmatch(lower.replace("mid", "|"))) is None or not (found["of"] or found["x"]):
        return None
    if re.search("hat|tilde|bar|vec", lower):  # These are spelt otherwise in a subscript.
        return None
    own = {x.name: x for x in body.free_symbols if x.is_commutative}
    of, given = (
        sp.Tuple(*(own.get(x, sp.Symbol(x, real=True)) for x in re.split("[,;]", names) if x))
        for names in (found["of"] or found["x"], found["given"] or "")
    )
    if not names_in(of) <= names_in(body) and body.free_symbols and not body.has(Density):
        return None
    return Total(Density(Str(found["letter"]), of, given) * body, *of)


def named_density(name: Name, values: list[sp.Expr], context: Context) -> sp.Expr:
    family, (x, *parameters) = family_of(name.letter), values
    assert family is not None
    if any(map(n.is_matrix, values)):
        if family is not NORMAL or not all(n.is_matrix(v) or v == 0 for v in values):
            context.warn("operator", name.text, f"{name.text} is read as an unknown function", name.place)
            return sp.Function(f"{name.text}(·|·)")(*map(n.Argument, values))
        context.warn(
            "operator", name.text, "a covariance may have properties that are not stated", name.place
        )
        mean, spread = parameters
        form = n.Scalar(n.Transposed(x - mean) * n.Inverse(spread) * (x - mean))
        return sp.exp(-form / 2) / sp.sqrt(n.Determinant(2 * sp.pi * spread))
    laws = laws_of(family, parameters)
    readings, message = (
        [f"it is {law.words}" for law in laws],
        f"the parameters of {name.text} have several uses",
    )
    law = laws[context.choose("law", name.text, message, name.place, *readings) if laws[1:] else 0]
    low, high = family.support(*law.parameters)
    if x.is_Symbol and x.is_real and x not in context.bound.values():
        within = (x >= low, x <= high) if family.is_discrete else (x > low, x < high)
        context.customary += [condition for condition in within if condition.is_Relational]
    context.customary += law.conditions
    if family.title == "uniform" or any(s.name[0].isupper() for s in parameters[-1].free_symbols):
        context.warn("operator", name.text, f"{name.text} may be of vectors, or 0 somewhere", name.place)
    return family.density(x, *law.parameters)
