"""The argument lists of special functions, which may hold a bar, two rows, or nothing between semicolons."""

from stepcheck.latex.syntax.pieces import GAP, Piece, Pieces, with_depths
from stepcheck.latex.syntax.vocabulary import ACCENTS
from stepcheck.latex.words import words

STACK = "\\stack"  # Its parts are the two rows.
PRESCRIPT = "{}_"
#: A separator that is no comma or semicolon, by the character that stands for it in `Node.marks`.
SEPARATORS = {"\\given": "|", "\\above": "/"} | {"\\given" + mark: mark for mark in "∩∪∖=<≤>≥≠∈‖→"}
NOTHING = "\\nothing"

#: The letters whose parameters may stand in two rows, and those whose arguments a bar may part.
STACKING = words(r"F G \phi \Phi")
BARRED = STACKING | words(r"E K Z \Pi \theta \vartheta am sn cn dn ns nc nd sc sd cs cd ds dc")
_BARS = ("|", "\\mid", "\\lvert", "\\rvert")


def letter_before(pieces: Pieces, opener: int) -> str:
    """The letter, under any scripts, accents or braces, that the bracket at `opener` follows."""
    while opener and pieces[opener - 1].text in ("_", "^", "'"):
        opener -= 1
    before = pieces[opener - 1] if opener else None
    if before and before.parts and (before.text == "{" or before.text in ACCENTS):
        return letter_before(before.parts[0], len(before.parts[0]))
    return before.text if before else ""


def is_in_parameters(pieces: Pieces) -> bool:
    """Do `pieces` end inside the bracket of a hypergeometric function, at a place for its rows?"""
    opener = len(pieces) - 1
    if pieces and pieces[-1].text in (*_BARS, ";"):
        depths = [depth for _, depth in with_depths([*pieces[:-1], Piece(",", pieces[-1].place)])]
        opener = next((i + 1 for i in range(opener, -1, -1) if depths[i] < depths[-1]), 0)
    if opener < 2 or pieces[opener].text not in ("(", "["):
        return False
    return pieces[opener - 1].text in ("_", "^", "{") and letter_before(pieces, opener) in STACKING


def with_argument_lists(pieces: Pieces) -> list[Piece]:
    result = list(pieces)
    for start in reversed([i for i, piece in enumerate(pieces) if piece.text in ("(", "[")]):
        letter = letter_before(result, start)
        is_list = letter in (BARRED if result[start].text == "(" else STACKING)
        if is_list and (end := _closer(result, start)):
            result[start + 1 : end] = _listed(result[start + 1 : end], letter in STACKING)
        elif [piece.text for piece in result[start : start + 3]] == ["(", STACK, ")"]:
            result[start : start + 3] = [result[start + 1]._replace(text="\\binom")]
    return result


def _closer(pieces: Pieces, start: int) -> int | None:
    depth = 0
    for index in range(start, len(pieces)):
        depth += (pieces[index].text in ("(", "[")) - (pieces[index].text in (")", "]"))
        if not depth:
            return index
    return None


def _listed(inside: Pieces, has_lists: bool) -> list[Piece]:
    inside = _with_scripts_stacked(inside) if has_lists else inside
    bars = [piece for piece in inside if piece.text in _BARS]
    found: list[Piece] = []
    for piece in (piece for piece in inside if piece.text != GAP):
        if piece.text == STACK and has_lists:
            above, below = ([_as_comma(part) for part in row] for row in piece.parts)
            found += [*above, Piece("\\above", piece.place), *below]
        else:
            found.append(Piece("\\given", piece.place) if bars == [piece] else piece)
    return _with_empty_lists(found) if has_lists and found else found


def _with_scripts_stacked(inside: Pieces) -> Pieces:
    """The two rows may be set as the scripts of the bar."""
    scripts = {piece.text: piece.parts[0] for piece in inside[-2:] if piece.text in ("_", "^")}
    if len(inside) < 4 or len(scripts) < 2 or inside[-3].text not in _BARS:
        return inside
    return [*inside[:-2], Piece(STACK, inside[-2].place, (scripts["^"], scripts["_"]))]


def _as_comma(piece: Piece) -> Piece:
    return piece._replace(text=",") if piece.text in ("&", ";") else piece


def _with_empty_lists(pieces: list[Piece]) -> list[Piece]:
    """An empty list is left blank, or marked by a dash."""
    found: list[Piece] = []
    start = 0
    for piece in pieces:
        if piece.text in (";", *SEPARATORS):
            if all(part.text in ("-", "\\cdot") for part in found[start:]):
                found[start:] = [Piece(NOTHING, piece.place)]
            start = len(found) + 1
        found.append(piece)
    if start and all(part.text == "-" for part in found[start:]):
        found[start:] = [Piece(NOTHING, pieces[-1].place)]
    return found
