"""What the sums of a formula show of their indices: which sequences each runs over, and how far."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from stepcheck.latex.syntax.tree import Name, Node, alone

#: A sum up to one of these is whole. One up to k or t may be a partial sum.
_WHOLE = re.compile(r"(?:[nmd]|[A-Z])(?:_\w+)?(?:-1)?|\\infty")
_IN_A_ROW = ("lower", "upper", "condition", "chain", "sum", "signed", "term", "group")


class Span(NamedTuple):
    """One sum or product. Its `keys` are its index, and the places at which that stands: `x_:0` in x_i.

    It runs from `first` to `last`, or over the set `region`, or may have `size` terms, or none of these.
    """

    keys: tuple[str, ...]
    first: str = ""
    last: str = ""
    region: str = ""
    size: str = ""


def spans_in(trees: Sequence[Node]) -> Iterator[Span]:
    factors = {name.text for tree in trees for name in outside_sums(tree)}
    for items in (node.children for tree in trees for node in tree.walk() if node.kind == "term"):
        for position, big in enumerate(items):
            is_sum = big.kind == "big" and big.children[0].text in ("sum", "prod")
            if is_sum and (span := _span(big, items[position + 1 :], factors)):
                yield span


def keys_of(index: str, body: Sequence[Node]) -> tuple[str, ...]:
    places = set()
    for node in (node for item in body for node in item.walk()):
        if isinstance(node, Name):
            places |= {f"{node.stem}:{k}" for k, at in enumerate(node.children) if alone(at).text == index}
        elif node.kind == "term":
            for name, bracket in zip(node.children, node.children[1:], strict=False):
                arguments = bracket.children if isinstance(name, Name) and bracket.kind == "bracket" else ()
                places |= {f"{name.text}:{k}" for k, at in enumerate(arguments) if alone(at).text == index}
    return index.rstrip("'"), *sorted(places)


def implied_index(body: Sequence[Node]) -> str | None:
    """The i of Σ x_i."""
    names = (node for item in body for node in item.walk() if isinstance(node, Name))
    letters = {letter for name in names for letter in name.subscript_letters}
    found = letters & set("ijk") or letters & set("nt")
    return found.pop() if len(found) == 1 else None


def spelt(node: Node) -> str:
    """As text, in which 12, ½ and 1² differ."""
    if isinstance(node, Name) or not node.children:
        return node.text
    parts = list(map(spelt, node.children))
    return "".join(parts) if node.kind in _IN_A_ROW else f"{node.text or node.kind}({', '.join(parts)})"


def _span(big: Node, body: Sequence[Node], factors: set[str]) -> Span | None:
    lower, upper = big.child("lower"), big.child("upper")
    chains = lower.children[0].children if lower else ()
    parts = [spelt(part) for part in chains[0].children] if chains else [implied_index(body) or ""]
    index, keys = parts[0], keys_of(parts[0], body)
    if upper:
        is_whole = parts[1:] in (["=", "0"], ["=", "1"]) and _WHOLE.fullmatch(spelt(upper))
        return Span(keys, parts[2], spelt(upper)) if is_whole else None
    if parts[1:2] == ["∈"]:
        return Span(keys, region=parts[2])
    counts = factors & {"n", "N"} - {index} or factors & {"m", "M", index.upper()} - {index}
    return Span(keys, size=counts.pop() if len(counts) == 1 else "") if index else None


def outside_sums(node: Node) -> Iterator[Name]:
    """The N of (1/N) Σ x_i, but not that of Σ x_i/N or of x_N."""
    if isinstance(node, Name):
        yield node
        return
    for child in node.children:
        if child.kind == "big":
            return
        yield from outside_sums(child)
