"""Terms added together, and the dots that stand for some of them."""

from collections.abc import Sequence

import sympy as sp

from stepcheck.latex.places import Unreadable
from stepcheck.latex.syntax.tree import Name, Node, alone
from stepcheck.latex.syntax.usage import CONSTANTS
from stepcheck.latex.translation.cancelling import check_kept
from stepcheck.latex.translation.context import Context
from stepcheck.latex.translation.extents import bound_name, is_free_in
from stepcheck.latex.translation.lookalikes import refuse_side_of_a_cut
from stepcheck.latex.translation.remainders import truncated
from stepcheck.latex.translation.terms import sign_value

_DOTS_REFUSAL = "dots are read only between two or more first terms and a general term that yields them"


def signed_value(signed: Node, context: Context) -> sp.Expr:
    *signs, term = signed.children
    return sp.Mul(*map(sign_value, signs), context.value(term))


def sum_value(node: Node, context: Context) -> sp.Expr:
    refuse_side_of_a_cut(node.children)
    terms = _with_long_bodies(list(node.children), context)
    dots = [index for index, term in enumerate(terms) if alone(_unsigned(term)).kind == "dots"]
    if dots == [len(terms) - 1] and dots[0] and context.scope.has_remainders:
        return truncated([context.value(term) for term in terms[:-1]], terms[-1].place)
    if dots:
        return _series(terms, dots, context)
    if len(terms) > 1 and alone(_unsigned(terms[-1])).text == "C" and not context.is_variable("B"):
        context.warn(
            "antiderivative", "C", "C may be a constant of integration, which absorbs others", terms[-1].place
        )
    for term in terms[1:]:
        if bar := _unsigned(term).child("evaluation_bar"):
            context.warn("extent", None, "the bar is read as applying to this term alone", bar.place)
    values = [context.value(term) for term in terms]
    return check_kept(values, sp.Add(*values), node.place, context)


def _unsigned(term: Node) -> Node:
    return term.children[-1] if term.kind == "signed" else term


def _with_long_bodies(terms: list[Node], context: Context) -> list[Node]:
    """A sum, a limit or an integral ends with its term, unless later terms use its variable."""
    index = 0
    while index < len(terms) - 1:
        items = _unsigned(terms[index]).children
        for position, item in enumerate(items[:-1]):
            name = bound_name(item) if item.kind != "integral" else None
            users = [i for i in range(index + 1, len(terms)) if name and is_free_in((terms[i],), name)]
            inside, outside = (
                f"later terms with {name} are inside this sign",
                f"that {name} is another variable",
            )
            if users and context.decide("extent", None, name not in ("i", "j"), inside, outside, item.place):
                terms[index : users[-1] + 1] = [
                    _extended(terms[index], position, terms[index + 1 : users[-1] + 1])
                ]
                break
        index += 1
    return terms


def _extended(term: Node, position: int, followers: Sequence[Node]) -> Node:
    items = _unsigned(term).children
    place = items[position + 1].place
    body = Node("sum", place, (Node("term", place, items[position + 1 :]), *followers))
    longer = Node("term", term.place, (*items[: position + 1], Node("bracket", place, (body,), "()")))
    return Node("signed", term.place, (*term.children[:-1], longer)) if term.kind == "signed" else longer


def _series(terms: list[Node], dots: list[int], context: Context) -> sp.Expr:
    """a_1 + a_2 + … + a_n, with more dots at the end if it has no last term."""
    first, last = dots[0], len(terms) - 1 - (len(dots) == 2)
    if first < 2 or last <= first or dots not in ([first], [first, len(terms) - 1]) or last - first > 3:
        raise Unreadable(_DOTS_REFUSAL, terms[first].place)
    names = {node.text for node in terms[last].walk() if isinstance(node, Name)} - CONSTANTS
    shown = {node.text for term in terms[:first] for node in term.walk()}
    fits = [
        (name, start)
        for name in sorted(names - shown)
        for start in range(-1, 4)
        if _yields(terms[last], name, start, terms[:first], context)
    ]
    if len(fits) != 1:
        raise Unreadable(_DOTS_REFUSAL, terms[first].place)
    name, start = fits[0]
    end = context.value(next(node for node in terms[last].walk() if node.text == name))
    if not _yields(terms[last], name, end - (last - first - 1), terms[first + 1 : last], context):
        raise Unreadable(_DOTS_REFUSAL, terms[first].place)
    index = sp.Dummy(name + "_", integer=True)
    return sp.Sum(
        _term_at(terms[last], name, index, context), (index, start, sp.oo if len(dots) == 2 else end)
    )


def _term_at(general: Node, name: str, value: sp.Expr, context: Context) -> sp.Expr:
    with context.binding(name, value):
        return context.value(general)


def _yields(general: Node, name: str, start: sp.Expr, terms: Sequence[Node], context: Context) -> bool:
    try:
        expected = [_term_at(general, name, sp.S.One * start + step, context) for step in range(len(terms))]
    except Unreadable:
        return False
    return expected == [context.value(term) for term in terms]
