"""A sum or a product over those values that meet some condition, such as y_i = 1 or (i, j) ∈ E.

It runs over any range, with an unknown weight. What holds for every weight holds for one that is 0 or 1.
"""

import sympy as sp

from stepcheck.claims.matrices.nodes import is_matrix
from stepcheck.latex.places import Unreadable
from stepcheck.latex.syntax.indices import spelt
from stepcheck.latex.syntax.tree import Name, Node, alone, mentions
from stepcheck.latex.translation.context import Context
from stepcheck.latex.translation.symbols import symbol


def chosen_indices(big: Node, body: Node, context: Context) -> list[str]:
    """There are none, unless the sign has a condition and no limits."""
    lower = big.child("lower")
    if lower is None or big.child("upper") or not context.scope.has_open_ranges:
        return []
    first, *others = lower.children[0].children
    subject, signs = alone(first.children[0]), [part.text for part in first.children[1:2]]
    is_product = big.children[0].text == "prod"
    has_condition = any(len(c.children) > 1 and (is_product or c.children[1].text != "≠") for c in others)
    is_chosen = (has_condition and signs in ([], ["∈"])) or first.child("without") or first.child("property")
    if subject.kind == "bracket" and signs in ([], ["∈"]):
        names = list(map(alone, subject.children))
    else:
        names = [subject] if is_chosen or (is_product and signs == ["≠"]) else []
    is_new = all(
        isinstance(x, Name) and mentions(body, x.text) and not context.is_known(x.text) for x in names
    )
    return [name.text for name in names] if is_new else []


def subset_value(big: Node, body: Node, indices: list[str], context: Context) -> sp.Expr:
    condition = ", ".join(map(spelt, big.children[1].children[0].children))
    context.warn("range", condition, f"the values with {condition} are not worked out", big.place)
    letters = {x.text for x in big.children[1].walk() if isinstance(x, Name) and not x.subscript}
    others = [symbol(letter, context) for letter in sorted(letters - {*indices})]
    running = [sp.Symbol(index, integer=True) for index in indices]

    def term(place: int) -> sp.Expr:
        if place == len(indices):
            return context.value(body)
        with context.binding(indices[place], running[place]):
            return term(place + 1)

    value, weight = term(0), sp.Function(f"in[{condition}]")(*running, *others) ** 2
    count = sp.Symbol(f"count_{''.join(indices)}", integer=True, positive=True)
    ranges = [(index, 1, count) for index in running]
    if big.children[0].text == "sum":
        return sp.Sum(weight * value, *ranges)
    if is_matrix(value):
        raise Unreadable("a product of matrices needs its order", big.place)
    return sp.Product(1 + weight * (value - 1), *ranges)
