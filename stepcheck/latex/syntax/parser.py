"""Parses a whole expression or condition, or refuses it and says where."""

from functools import cache
from importlib.resources import files
from importlib.util import cache_from_source
from itertools import islice

import lark

from stepcheck.latex import limits
from stepcheck.latex.places import Place, Unreadable
from stepcheck.latex.syntax.lexer import Terminal, terminals, with_properties_last
from stepcheck.latex.syntax.phrases import with_phrases
from stepcheck.latex.syntax.pieces import Piece, Pieces, descendants, with_depths
from stepcheck.latex.syntax.tree import Node


def parse_sum(pieces: Pieces, place: Place) -> Node:
    return _parse(pieces, "sum", place)


def parse_clauses(pieces: Pieces, place: Place) -> Node:
    return _parse(with_properties_last(pieces), "condition", place)


@cache
def _grammar() -> lark.Lark:
    text = files("stepcheck.latex.syntax").joinpath("grammar.lark").read_text(encoding="utf-8")
    # Its tables are kept beside the bytecode, where that may be written. Lark knows a stale copy by its hash.
    kept = f"{cache_from_source(__file__)}.lark"
    return lark.Lark(
        text, parser="lalr", lexer="basic", start=["sum", "condition"], keep_all_tokens=True, cache=kept
    )


def _parse(pieces: Pieces, start: str, place: Place) -> Node:
    for piece in islice(descendants(pieces), limits.EXPRESSION_SYMBOLS, None):
        raise Unreadable(
            f"this expression is past the limit of {limits.EXPRESSION_SYMBOLS} symbols", piece.place
        )
    pieces = with_phrases(pieces) if start == "sum" else pieces
    found = terminals(pieces, _parse_indices)
    outer = (piece for piece, depth in with_depths(pieces) if not depth)
    if start == "sum" and (words := next((piece for piece in outer if piece.is_prose), None)):
        raise Unreadable(f'the words "{words.text}" are not understood here', words.place)
    if not found:
        raise Unreadable("an expression is missing here", place)
    parser = _grammar().parse_interactive(start=start)
    try:
        for index, (terminal, _) in enumerate(found):
            parser.feed_token(lark.Token(terminal, str(index)))
        return _node(parser.feed_eof(), found, 0)
    except lark.UnexpectedToken as error:
        raise _refusal(error.token, found) from None


def _refusal(token: lark.Token, found: list[Terminal]) -> Unreadable:
    index = len(found) if token.type == "$END" else int(token)
    if token.type in ("$END", "_END", "CLOSE", "DIFFERENTIAL", "_WHEN") and index:
        last = found[index - 1][1]
        return Unreadable(f"something is missing after {last.text or 'this'}", last.place)
    leaf = found[index][1]
    return Unreadable(f"{leaf.text} is not expected here", leaf.place)


def _node(tree: lark.Tree | lark.Token, found: list[Terminal], depth: int) -> Node:
    if isinstance(tree, lark.Token):
        return found[int(tree)][1]
    if depth > 5 * limits.NESTING:  # Each level of brackets is up to five of the tree.
        raise Unreadable(f"this is nested past the limit of {limits.NESTING} levels", found[0][1].place)
    parts = [_node(child, found, depth + 1) for child in tree.children]
    text = "".join(part.text for part in parts if part.kind in ("open", "close"))
    children = tuple(part for part in parts if part.kind[0] != "_" and part.kind not in ("open", "close"))
    marks = "".join(part.text for part in parts if text and part.kind in ("_comma", "_semicolon"))
    return Node(str(tree.data), parts[0].place, children, text, parts[0].is_spaced, marks=marks)


def _parse_indices(subscript: Pieces) -> tuple[Node, ...]:
    """A subscript as a list of indices; nothing if it is not one, for then it is just part of a name."""
    if not subscript:
        return ()
    if subscript[0].is_letter and all(piece.is_letter or piece.is_digit for piece in subscript):
        comma = Piece(",", subscript[0].place)
        subscript = [part for piece in subscript for part in (comma, piece)][1:]
    try:
        chains = _parse(subscript, "condition", subscript[0].place).children
    except Unreadable:
        return ()
    return (
        tuple(chain.children[0] for chain in chains)
        if all(len(chain.children) == 1 for chain in chains)
        else ()
    )
