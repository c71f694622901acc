"""Which names a formula mentions, and how, from its syntax alone."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import cast

from stepcheck.latex import Formula, Node
from stepcheck.latex.syntax.tree import Name, alone
from stepcheck.latex.translation.remainders import ORDER_SYMBOLS

_BINDERS = frozenset({"big", "integral", "leading_integral", "derivative", "between"})


def names_in(*trees: Node | None) -> set[str]:
    """Every key under which something in `trees` could have been defined."""
    return {
        key
        for name in name_nodes(*trees)
        for key in (name.text.rstrip("'"), *(name.text + end for end in ("", "[]", "{}", "^")), *_stems(name))
    }


def calls_in(tree: Node | None) -> set[str]:
    """The same, but for letters that only label a name, as the B of k_B does."""
    labels = [part for name in name_nodes(tree) for part in name.children if isinstance(alone(part), Name)]
    counts = Counter(name.text for name in name_nodes(tree)) - Counter(n.text for n in name_nodes(*labels))
    return names_in(tree) - (letters_in(tree) - counts.keys())


def letters_in(*trees: Node | None) -> set[str]:
    """The names as written, but for π, e and the zero vector."""
    return {name.text for name in name_nodes(*trees)} - {"pi", "e", "zerosbold"}


def differentiated_by(*trees: Node | None) -> set[str]:
    """The variables of derivatives and of integrals with no limits, which must stay variables."""
    nodes = [node for tree in trees if tree for node in tree.walk()]
    names = [cast(Name, node.children[0]) for node in nodes if node.kind == "by"]
    by = {name.text for name in names} | {name.stem for name in names if name.subscript_letters & set("ijkl")}
    return by | {
        node.children[-1].text for node in nodes if node.kind == "integral" and not node.child("lower")
    }


def has_binder(tree: Node | None) -> bool:
    return tree is not None and any(node.kind in _BINDERS for node in tree.walk())


def has_remainder(tree: Node | None) -> bool:
    """O(…), o(…), or dots that end a sum and stand nowhere else in it."""
    for node in tree.walk() if tree else ():
        if node.kind == "term" and any(
            name.text in ORDER_SYMBOLS and bracket.kind == "bracket"
            for name, bracket in pairwise(node.children)
        ):
            return True
        if node.kind == "sum" and len(node.children) > 1:
            dots = [alone(term.children[-1]).kind == "dots" for term in node.children]
            if dots[-1] and sum(dots) == 1:
                return True
    return False


def is_number(tree: Node | None) -> bool:
    return tree is not None and not has_binder(tree) and not letters_in(tree)


def is_multiple(tree: Node | None) -> bool:
    """Is it a plain number times one name, as 50λ and λ/2 are?"""
    kinds = [node.kind for node in tree.walk()] if tree else []
    is_product = set(kinds) <= {"sum", "term", "group", "name", "number", "times", "slash"}
    is_one_term = tree is not None and alone(tree).kind == "term"
    return is_product and is_one_term and "number" in kinds and _count_of_names(tree) == 1


def _count_of_names(tree: Node | None) -> int:
    """Those in subscripts aside."""
    return 0 if tree is None else isinstance(tree, Name) or sum(map(_count_of_names, tree.children))


def is_quantifier(condition: Formula) -> bool:
    """Such as "for all x", which restricts nothing."""
    has_sign = condition.tree is None or any(n.kind == "relation" for n in condition.tree.walk())
    is_typed = condition.tree is not None and any(n.kind == "property" for n in condition.tree.walk())
    words = set(condition.source.replace(",", " ").split())
    is_plain = not words & {"integer", "integers", "positive", "negative", "even", "odd", "complex"}
    return (
        condition.source.startswith(("for all", "for every", "for any"))
        and is_plain
        and not (has_sign or is_typed)
    )


def lone_name(side: Formula) -> str | None:
    name = alone(side.tree) if side.tree else None
    return name.text if isinstance(name, Name) else None


def name_nodes(*trees: Node | None) -> Iterator[Name]:
    return (node for tree in trees if tree for node in tree.walk() if isinstance(node, Name))


def _stems(name: Name) -> tuple[str, ...]:
    return (name.stem, name.stem + "[]", name.stem + "^") if name.children else ()
