"""The sums and integrals over all values of a variable."""

import re
from collections.abc import Iterator

import sympy as sp

from stepcheck.claims.probability.laws import family_of
from stepcheck.claims.probability.nodes import Total, is_variable
from stepcheck.latex.syntax.looks import is_vector
from stepcheck.latex.syntax.probability import statistic_of
from stepcheck.latex.syntax.tree import Name, Node, alone, core, mentions
from stepcheck.latex.syntax.usage import index_of
from stepcheck.latex.translation.context import Context
from stepcheck.latex.translation.events import slots
from stepcheck.latex.translation.linear import declared

_SPACES = ("Omega", "Theta", "Upsilon", "V", "a", "l")


def total_value(sign: Node, body: Node, context: Context) -> sp.Expr | None:
    """A sum or an integral with no range, or over a set or all the reals, of what holds a density."""
    written = _variable(sign)
    variable = core(written) if written else None
    if written is None or not isinstance(variable, Name) or variable.text in context.scope.ranges:
        return None
    calls = [*_calls(body)]
    if not _is_whole(sign, variable) or not calls:
        return None
    if sign.kind != "big" and (support := _support(calls, variable, context)) is not None:
        with context.binding(variable.text, x := sp.Symbol(variable.text, real=True)):
            return sp.Integral(context.value(body), (x, *support))
    if not any(_is_density(*call, context) and mentions(call[1], variable.text) for call in calls):
        if sign.kind == "big" or not is_vector(variable):
            return None
        context.warn(
            "range", variable.text, f"the integral over {variable.text} is not worked out", sign.place
        )
    items = alone(body).children
    if sign.kind == "integral" and items[2:] and (items[-2].text, items[-1].kind) == ("d", "name"):
        # One sign may serve several differentials, as in ∫ p(x, y) dx dy.
        body = Node("integral", sign.place, (Node("term", body.place, items[:-2]), items[-1]))
    is_member = written is not variable or variable.subscript_letters & context.bound.keys()
    if is_member or declared(variable, context):
        # A differential does not keep its indices apart, as the same name in the body does.
        same = (node for node in body.walk() if node.kind == "name" and node.text == written.text)
        (slot,) = slots([next(same, written)], "", context)
        return Total(context.value(body), slot) if is_variable(slot) else None
    with context.binding(variable.text, x := sp.Symbol(variable.text, real=True)):
        return Total(context.value(body), x)


def _variable(sign: Node) -> Node | None:
    if sign.kind != "big":
        return sign.children[-1]
    if sign.children[0].text != "sum" or (lower := sign.child("lower")) is None:
        return None
    first = alone(lower.children[0].children[0].children[0])
    is_numbered = first.kind == "power" and alone(first.children[1]).kind == "bracket"  # z^{(i)}
    return first if is_numbered else index_of(sign)


def _is_whole(sign: Node, variable: Name) -> bool:
    lower, upper = sign.child("lower"), sign.child("upper")
    if lower and not upper and core(alone(lower.children[0])).text == variable.text:
        return True
    ends = [part for end in (lower, upper) if end for part in end.walk()]
    texts = [part.text for part in ends if part.kind not in ("name", "relation") and part.text]
    own = {part.text for part in variable.walk()}
    sets = [x for x in ends if isinstance(x, Name) and x.text not in own]
    if [text for text in texts if text != "+"] == ["-", "\\infty", "\\infty"]:
        return not sets
    if upper or any(x.kind == "relation" and x.text != "∈" for x in ends):
        return False
    are_spaces = all(x.style == "cal" or x.letter in (*_SPACES, variable.letter.upper()) for x in sets)
    return are_spaces and all(re.fullmatch(r"R\W*[a-zA-Z]?\W*|\(\)", text) for text in texts)


def _calls(body: Node) -> Iterator[tuple[Name, Node]]:
    for term in (node for node in body.walk() if node.kind == "term"):
        pairs = zip(term.children, map(core, term.children[1:]), strict=False)
        for name, bracket in [*pairs, *(core(x).children for x in term.children if core(x).kind == "call")]:
            if isinstance(name, Name) and bracket.kind == "bracket":
                yield name, bracket


def _is_density(name: Name, bracket: Node, context: Context) -> bool:
    if statistic_of(name, bracket, context.scope.is_of_chance) in ("Pr", "density"):
        return True
    if name.text in context.scope.functions:
        return name.letter + "|" in context.usage.conventions
    if name.letter == "N":
        return bracket.marks in (";,", "|,")
    is_likely = name.letter in "pqP" or (name.letter == "f" and name.subscript[:1].isupper())
    is_spoken_of = context.scope.is_of_chance or "entropy" in context.usage.conventions
    return is_likely and (is_spoken_of or (name.text == "p" and "," in bracket.marks))


def _support(calls: list[tuple[Name, Node]], variable: Name, context: Context) -> tuple[sp.Expr, ...] | None:
    """An integral with no limits runs over all the values of the named density in it."""
    if declared(variable, context) or any(statistic_of(*call) for call in calls):
        return None
    for name, bracket in calls:
        family = family_of(name.letter) if name.style or len(name.letter) > 1 or name.text == "N" else None
        is_its_own = bracket.marks[:1] in (";", "|") and alone(bracket.children[0]).text == variable.text
        if family and is_its_own and family.title in ("normal", "gamma", "beta", "exponential", "Laplace"):
            return tuple(family.support())
    return None
