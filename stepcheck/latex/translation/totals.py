"""The sums and integrals over all values of a variable."""

import re

import sympy as sp

from stepcheck.claims.probability.model import slot_of
from stepcheck.claims.probability.nodes import Total
from stepcheck.latex.syntax.probability import statistic_of
from stepcheck.latex.syntax.tree import Name, Node, core
from stepcheck.latex.syntax.usage import index_of
from stepcheck.latex.translation.context import Context
from stepcheck.latex.translation.linear import declared


def total_value(sign: Node, body: Node, context: Context) -> sp.Expr | None:
    """A sum or an integral with no range, or over a set or all the reals, of what holds a density."""
    variable = index_of(sign) if sign.kind == "big" else sign.children[-1]
    lower, upper = sign.child("lower"), sign.child("upper")
    if not isinstance(variable, Name) or (sign.kind == "big" and sign.children[0].text != "sum"):
        return None
    ends = [part for end in (lower, upper) if end for part in end.walk()]
    texts = [part.text for part in ends if part.kind not in ("name", "relation") and part.text]
    sets = [x for x in ends if isinstance(x, Name) and x.text != variable.text]
    is_whole = all(
        x.style == "cal" or x.letter in ("Omega", "Theta", "V", "a", "l", variable.letter.upper())
        for x in sets
    )
    is_whole &= (
        not upper
        and not any(x.kind == "relation" and x.text != "∈" for x in ends)
        and all(re.fullmatch(r"R\W*[a-zA-Z]?\W*|\(\)", text) for text in texts)
    )
    is_whole |= [text for text in texts if text != "+"] == ["-", "\\infty", "\\infty"] and not sets
    if not is_whole or variable.text in context.scope.ranges or not _has_density(body, variable, context):
        return None
    symbol = sp.Symbol(variable.text, real=True)
    if declared(variable, context):
        return Total(context.value(body), slot_of(symbol))
    with context.binding(symbol.name, symbol):
        return Total(context.value(body), symbol)


def _has_density(body: Node, variable: Name, context: Context) -> bool:
    for term in (node for node in body.walk() if node.kind == "term"):
        pairs = [*zip(term.children, map(core, term.children[1:]), strict=False)]
        for name, bracket in [*pairs, *(core(x).children for x in term.children if core(x).kind == "call")]:
            if (
                isinstance(name, Name)
                and bracket.kind == "bracket"
                and name.text not in context.scope.functions
            ):
                is_likely = name.letter in "pqP" or (name.letter == "f" and name.subscript[:1].isupper())
                is_density = statistic_of(name, bracket) in ("Pr", "density") or (
                    is_likely and (context.scope.is_of_chance or (name.text == "p" and "," in bracket.marks))
                )
                if is_density and any(part.text == variable.text for part in bracket.walk()):
                    return True
    return False
