"""Parses mathematics that comes as a string, as that of a hint does."""

import re
from functools import lru_cache
from itertools import accumulate

from stepcheck.latex.model import Document, Formula
from stepcheck.latex.places import Place
from stepcheck.latex.source.expansion import Expander
from stepcheck.latex.source.macros import Macros
from stepcheck.latex.source.tokens import tokenize
from stepcheck.latex.syntax.layout import clean
from stepcheck.latex.syntax.parser import parse_clauses, parse_sum
from stepcheck.latex.syntax.pieces import GAP, ROW_END, Piece, trimmed, written
from stepcheck.latex.syntax.tree import Node

_NOWHERE = Place("<string>", 1, 1)
_ROW_MARKUP = re.compile(r"\\(?:nonumber|notag)\b|\\(?:label|tag)\*?\{[^{}]*\}|(?<=\\\\)\[[^\]]*\]")


def parse_expression(latex: str, place: Place = _NOWHERE, document: Document | None = None) -> Node:
    """`place` is where the string starts, and `document` lends its macros. Raises Unreadable."""
    if document and any(t.text in document.macros or t.text == "\\begin" for t in tokenize(latex, place)):
        return parse_sum(_pieces(latex, place, document), place)
    return _without_macros(latex, place)


@lru_cache(maxsize=4096)
def _without_macros(latex: str, place: Place) -> Node:
    """A text speaks of the same few names again and again."""
    return parse_sum(_pieces(latex, place, None), place)


def parse_condition(latex: str, place: Place = _NOWHERE, document: Document | None = None) -> Node:
    """The same for a list of conditions, such as `a, b > 0, N \\in \\mathbb{Z}`."""
    return parse_clauses(_pieces(latex, place, document), place)


def parse_side(latex: str, place: Place, macros: Macros) -> Formula:
    """A side as it stands in a display, where it may run over several rows."""
    pieces = _pieces(_ROW_MARKUP.sub(" ", latex), place, Document((), macros=macros))
    pieces = [piece for piece in pieces if piece.text not in (GAP, ROW_END, "&")]
    return Formula(written(pieces), place, parse_sum(pieces, place))


def _pieces(latex: str, place: Place, document: Document | None) -> list[Piece]:
    tokens = Expander(macros=document.macros if document else None).expand(tokenize(latex, place))
    depths = accumulate((token.text == "{") - (token.text == "}") for token in tokens)
    return trimmed(
        clean([token for token, depth in zip(tokens, depths, strict=True) if depth or token.text != "$"])
    )
