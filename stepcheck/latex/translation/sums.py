"""Terms added together, and the dots that stand for some of them."""

from collections.abc import Sequence

import sympy as sp

from stepcheck.latex.syntax.looks import unsigned
from stepcheck.latex.syntax.tree import Name, Node, alone
from stepcheck.latex.translation.cancelling import check_kept
from stepcheck.latex.translation.context import Context
from stepcheck.latex.translation.dots import with_dots
from stepcheck.latex.translation.extents import bound_name, is_free_in
from stepcheck.latex.translation.lookalikes import refuse_side_of_a_cut
from stepcheck.latex.translation.remainders import truncated
from stepcheck.latex.translation.terms import sign_value


def signed_value(signed: Node, context: Context) -> sp.Expr:
    *signs, term = signed.children
    return sp.Mul(*map(sign_value, signs), context.value(term))


def sum_value(node: Node, context: Context) -> sp.Expr:
    refuse_side_of_a_cut(node.children)
    terms = _with_long_bodies(list(node.children), context)
    dots = [index for index, term in enumerate(terms) if alone(unsigned(term)).kind == "dots"]
    if dots == [len(terms) - 1] and dots[0] and context.scope.has_remainders:
        return truncated([context.value(term) for term in terms[:-1]], terms[-1].place)
    if dots:
        return sp.Add(*with_dots(terms, dots, sp.Sum, context))
    if len(terms) > 1 and alone(unsigned(terms[-1])).text == "C" and not context.is_variable("B"):
        context.warn(
            "antiderivative", "C", "C may be a constant of integration, which absorbs others", terms[-1].place
        )
    for term in terms[1:]:
        if bar := unsigned(term).child("evaluation_bar"):
            context.warn("extent", None, "the bar is read as applying to this term alone", bar.place)
    values = [context.value(term) for term in terms]
    return check_kept(values, sp.Add(*values), node.place, context)


def _with_long_bodies(terms: list[Node], context: Context) -> list[Node]:
    """A sum, a limit or an integral ends with its term, unless later terms use its variable."""
    index = 0
    while index < len(terms) - 1:
        items = unsigned(terms[index]).children
        for position, item in enumerate(items[:-1]):
            name = bound_name(item) if item.kind != "integral" else None
            users = [i for i in range(index + 1, len(terms)) if name and is_free_in((terms[i],), name)]
            if _is_a_place(item) and not any(_is_a_place(x) for t in terms[index + 1 :] for x in t.walk()):
                users = list(range(index + 1, len(terms)))
            inside, outside = (
                f"later terms with {name} are inside this sign",
                f"that {name} is another variable",
            )
            is_index = name not in ("i", "j") or any(
                isinstance(node, Name) and name in node.subscript_letters
                for i in users
                for node in terms[i].walk()
            )
            if users and context.decide("extent", None, is_index, inside, outside, item.place):
                terms[index : users[-1] + 1] = [
                    _extended(terms[index], position, terms[index + 1 : users[-1] + 1])
                ]
                break
        index += 1
    return terms


def _is_a_place(item: Node) -> bool:
    """Nobody adds a constant to an arg max: it belongs to what is maximised."""
    return item.kind == "big" and item.children[0].text.startswith("arg")


def _extended(term: Node, position: int, followers: Sequence[Node]) -> Node:
    items = unsigned(term).children
    place = items[position + 1].place
    body = Node("sum", place, (Node("term", place, items[position + 1 :]), *followers))
    longer = Node("term", term.place, (*items[: position + 1], Node("bracket", place, (body,), "()")))
    return Node("signed", term.place, (*term.children[:-1], longer)) if term.kind == "signed" else longer
