"""Takes from a row what stands beside a step and is no part of it."""

import re

from stepcheck.latex.source.markers import REFERENCE
from stepcheck.latex.syntax.pieces import GAP, Piece, Pieces, trimmed, with_depths, written
from stepcheck.latex.syntax.vocabulary import FILLER, KEYWORDS, OPERATORS, SIGNS

_CITATION = re.compile(
    rf"\((?:[A-Z]\.?)?[\d.]*\d[a-z]?\)|\([ivx]+\)|\((?:\*|\\star|\\dagger)+\)|\(? ?{REFERENCE}\w+ ?\)?"
)
_UNIT = re.compile(r"\[(?:\\mathrm\{[A-Za-z]+\}|[/ ]|\^\{-?\d\})+\]")
_BARS = ("|", "\\mid", "\\rvert", "\\lvert", "\\|")
_ENDINGS = ("\\square", "\\Box", "\\qedsymbol")
_POINTERS = ("\\triangleright", "\\rhd", "\\leftarrow", "\\longleftarrow", "\\gets", "\\#", "\\%")
_OMISSIONS = ("\\vdots", "\\dots", "&", GAP)


def without_comment(row: Pieces) -> tuple[list[Piece], list[Piece]]:
    """The row and its comment: a reason, a citation, a unit, or what is done to both sides, as in `| ⋅ 2`."""
    if any(p.text == "\\vdots" for p in row) and all(p.text in _OMISSIONS or p.text in SIGNS for p in row):
        return [], []
    shown = trimmed(row)
    if shown and shown[0].is_prose and shown[0].text[0] in "([" and _has_sign(trimmed(shown[1:])[:1]):
        return list(row[row.index(shown[0]) + 1 :]), shown[:1]  # It stands where the left side would.
    if shown and shown[-1].text in _ENDINGS:
        return list(row[: row.index(shown[-1])]), []
    has_sign = False
    for index, (piece, depth) in enumerate(with_depths(row)):
        has_sign |= piece.text in SIGNS
        is_gap = piece.text == GAP or (piece.text == "&" and row[index - 1].text == "&")
        is_label = piece.text == "&" and _is_a_label(trimmed(row[index:]))
        if (is_gap or is_label) and has_sign and not depth and (before := trimmed(row[:index])):
            rest = trimmed(row[index:])
            if before[-1].text not in OPERATORS | SIGNS and rest and (is_label or _is_comment(rest)):
                return list(row[:index]), rest
    return list(row), []


def is_citation(remark: str) -> bool:
    return bool(_CITATION.search(remark))


def _is_comment(pieces: Pieces) -> bool:
    if pieces[0].text in _BARS:
        is_evaluation = len(pieces) > 1 and pieces[1].text in ("_", "^")
        is_operation = len(pieces) > 1 and pieces[1].text in (OPERATORS | {":"})
        return (
            not is_evaluation
            and sum(p.text in _BARS for p in pieces) == 1
            and (is_operation or not _has_sign(pieces))
        )
    if pieces[0].text in _POINTERS or [piece.text for piece in pieces[:2]] == ["/", "/"]:
        return any(piece.is_prose or piece.style == "upright" for piece in pieces)
    text = written(pieces)
    return bool(_CITATION.fullmatch(text) or _UNIT.fullmatch(text)) or _is_a_sentence(pieces)


def _is_a_label(pieces: Pieces) -> bool:
    """One word in the last column, such as MLE or Bayes."""
    is_word = len(pieces) == 1 and pieces[0].style == "upright"
    return is_word and bool(re.fullmatch(r"[A-Z]{3,}|[A-Z][a-z]{3,}", pieces[0].text))


def _is_a_sentence(pieces: Pieces) -> bool:
    """As (X has full rank) is. With a sign, or only with words such as odd, it is a condition."""
    words = {word for piece in pieces if piece.is_prose for word in piece.words}
    is_bracketed = pieces[0].text in ("(", "[") and all(depth for _, depth in with_depths(pieces))
    return is_bracketed and bool(words - FILLER - KEYWORDS) and not _has_sign(pieces)


def _has_sign(pieces: Pieces) -> bool:
    return any(piece.text in SIGNS for piece in pieces)
