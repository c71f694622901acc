"""The properties that the factors of a decomposition have without saying."""

import re
from collections.abc import Iterator

from stepcheck.documents.natures import trees_in
from stepcheck.latex import Document, Node
from stepcheck.latex.syntax.looks import mark_of
from stepcheck.latex.syntax.tree import Name, core

DECOMPOSITION = re.compile(r"\b[SE]VD\b|(?:singular[- ]value|eigen\w*|spectral)[- ]?decomposition", re.I)
_THIN = re.compile(
    r"orthonormal col|semi-?(?:uni|orth)|\bthin\b|compact|reduced|economy|truncat|\brank|non-?zero", re.I
)
#: With other letters, as in APAᴴ, it is more likely the model that is to be decomposed.
_USUAL_LETTERS = re.compile(r"[EPQUV] (?:Lambda|Sigma|D|S) [EPQUV]")


def factor_properties(source: str, words: str, document: Document) -> Iterator[tuple[str, frozenset[str]]]:
    """Of H = UΣVᴴ or A = QΛQᵀ, where the words call it a decomposition."""
    for tree in trees_in(source.partition("=")[2], document) if DECOMPOSITION.search(words) else ():
        names = [name for name in map(core, tree.children) if isinstance(name, Name)]
        is_product = tree.kind == "term" and len(tree.children) == 3 and tree.children[1].kind == "name"
        if not (is_product and _USUAL_LETTERS.fullmatch(" ".join(name.letter for name in names))):
            continue
        if mark := _turn(tree.children[2]):
            texts = [name.text.rstrip("'") for name in names]
            square = "orthogonal" if mark in ("T", "top") else "unitary"
            outer = {"orthonormal"} if _THIN.search(words) else {"orthonormal", square}
            inner = {"diagonal", "Hermitian"} if texts[0] == texts[2] else {"nonnegative diagonal"}
            yield from zip(texts, map(frozenset, (outer, inner, outer)), strict=True)


def _turn(factor: Node) -> str:
    """Its transpose or adjoint. The V⁻¹ of VΛV⁻¹ has none."""
    if isinstance(factor, Name):
        return "T" * factor.primes
    return mark_of(factor.children[1])[0] if factor.kind == "power" else "H" * (factor.kind == "star")
