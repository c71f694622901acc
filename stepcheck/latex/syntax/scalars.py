"""Which letters of a formula stand where only a number could."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from stepcheck.latex.syntax.looks import (
    family,
    is_capital,
    is_vector,
    mark_of,
    names_of,
    operands_in,
    unsigned,
)
from stepcheck.latex.syntax.tree import Name, Node, alone
from stepcheck.latex.syntax.usage import arguments_after, index_of


def numbers_in(chain: Sequence[Node]) -> Iterator[str]:
    """The families of the names that stand where no vector could: under a line, in a limit or squared."""
    nodes = [node for side in chain for node in side.walk()]
    pairs = (pair for node in nodes if node.kind == "term" for pair in pairwise(node.children))
    acted_on = {b.text for a, b in pairs if isinstance(a, Name) and is_capital(a) and isinstance(b, Name)}
    for node in nodes:
        places = list(node.children[1:]) if node.kind == "big" else []
        if node.kind == "fraction" or (node.kind == "power" and node.children[0].text != "e"):
            places += [node.children[1]] * (not (node.kind == "power" and mark_of(node.children[1])[0]))
        is_squared = node.kind == "power" and alone(node.children[1]).text == "2"
        is_small = is_squared and not any(
            is_capital(x) or is_vector(x) or x.text in acted_on for x in names_of(node)
        )
        places += node.children[:1] if node.kind == "root" or is_small else ()
        places += [b for a, b in pairwise(node.children) if a.kind == "slash"]
        if node.kind == "power" and node.children[0].text == "e" and not mark_of(node.children[1])[0]:
            yield "e"
        if isinstance(node, Name):
            yield from node.subscript_letters & ({"T"} if node.letter != "I" else node.subscript_letters)
        for place in places:
            inside = list(operands_in(place.children if place.kind in ("lower", "upper") else [place]))
            if not any(map(_may_make_a_number, inside)):
                yield from (family(x) for x in inside if isinstance(x, Name) and not is_vector(x))
        terms = {alone(unsigned(x)).text for x in node.children} if node.kind == "sum" else set()
        if "t" in terms:  # The s of ∫ r(t + s) ds is a time.
            yield from terms & {x.text for x in nodes if x.kind == "differential"}
        if node.kind == "big" and (index := index_of(node)):
            yield family(index)


def _may_make_a_number(node: Node) -> bool:
    if isinstance(node, Name):
        return bool(node.primes)
    if node.kind == "bracket":
        return node.text not in ("()", "[]", "{}")
    is_call = node.kind == "term" and any(
        arguments_after(node.children, k) for k in range(len(node.children))
    )
    is_marked = node.kind == "power" and bool(mark_of(node.children[1])[0])
    return is_call or is_marked or node.kind in ("function", "prime", "star") or node.text == "\\cdot"


def counting_letters(chains: Iterable[Sequence[Node]]) -> frozenset[str]:
    """Those that stand in the limit of a sum."""
    sums = (node for chain in chains for side in chain for node in side.walk() if node.kind == "big")
    limits = (
        part for node in sums for limit in node.children if limit.kind == "upper" for part in limit.walk()
    )
    return frozenset(family(name) for name in limits if isinstance(name, Name))
