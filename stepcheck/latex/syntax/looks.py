"""What the look of a name, a mark or a bracket says of vectors and matrices."""

from collections.abc import Iterable, Iterator
from typing import Literal

from stepcheck.latex.syntax.tree import Name, Node, alone

Kind = Literal["number", "column", "row", "matrix"]
NORM, INNER_PRODUCT, WRITTEN_OUT = "\\lVert\\rVert", "\\langle\\rangle", "⟦⟧"
#: The superscripts that transpose. The first three are nothing else.
TRANSPOSING = ("top", "herm", "dagger", "T", "H")


def is_vector(name: Name) -> bool:
    return name.style == "bold" or "vec" in name.accents


def is_capital(name: Name) -> bool:
    return name.letter.removeprefix("Δ")[:1].isupper()


def by_its_look(name: Name) -> Kind:
    return "matrix" if is_capital(name) and (name.style == "bold" or "vec" not in name.accents) else "column"


def family(name: Name) -> str:
    """What is so of x_i is so of x_j, but need not be of x, nor of x_{ij}."""
    return (name.stem if name.subscript else name.text).rstrip("'") + "," * (len(name.children) > 1)


def mark_of(exponent: Node) -> tuple[str, bool]:
    """The T of ᵀ or of ⁻ᵀ, and whether it inverts too. Any other exponent gives no mark."""
    inner = alone(exponent)
    inverts = inner.kind == "signed" and [sign.text for sign in inner.children[:-1]] == ["-"]
    inner = alone(inner.children[-1]) if inverts else inner
    return (inner.text, inverts) if inner.kind == "name" and inner.text in TRANSPOSING else ("", False)


def is_an_index(exponent: Node) -> bool:
    """On a vector, any superscript but a mark, a square and a negative power."""
    inner = alone(exponent)
    return not mark_of(inner)[0] and inner.kind != "signed" and inner.text != "2"


def is_gradient(item: Node) -> bool:
    return item.kind == "function" and item.children[0].text == "∇"


def is_list(node: Node) -> bool:
    return node.kind == "bracket" and (
        node.text == WRITTEN_OUT or (node.text in ("[]", "()") and len(node.children) > 1)
    )


def names_of(node: Node) -> list[Name]:
    return [name for name in operands_in([node]) if isinstance(name, Name)]


def family_in(node: Node) -> set[str]:
    return set(map(family, names_of(node)))


def is_numeral(term: Node) -> bool:
    return alone(unsigned(term)).kind == "number"


def unsigned(term: Node) -> Node:
    return term.children[-1] if term.kind == "signed" else term


def operands_in(trees: Iterable[Node]) -> Iterator[Node]:
    """But for what stands in a subscript, a limit or a mark."""
    for tree in trees:
        yield tree
        if tree.kind == "power" and mark_of(tree.children[1])[0]:
            yield from operands_in(tree.children[:1])
        elif not isinstance(tree, Name) and tree.kind not in ("lower", "upper"):
            yield from operands_in(tree.children)


def is_spectral(head: Node, bracket: Node) -> bool:
    """Does it look like λ_max(A) or σ_i(A)?"""
    is_named = isinstance(head, Name) and head.letter in ("lambda", "sigma") and head.style != "bold"
    return is_named and bool(getattr(head, "subscript", "")) and len(bracket.children) == 1
