"""Mathematics with its layout taken away: symbols, each holding its own arguments."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from stepcheck.latex.places import Place
from stepcheck.latex.syntax.vocabulary import CLOSERS, FUNCTIONS, GREEK, OPENERS, SIGNS

GAP = "\\quad"
GROUP = "{"
ROW_END = "\\\\"
CASES = "\\cases"
TABLE = "\\table"


class Piece(NamedTuple):
    """`style` is a font, or "prose" for the author's words, or "fault" for a reason to refuse.

    `space` is the explicit space in front: 0 for none, 1 for thin and 2 for wide.
    """

    text: str
    place: Place
    parts: tuple[tuple["Piece", ...], ...] = ()
    style: str = ""
    space: int = 0

    @property
    def is_prose(self) -> bool:
        return self.style == "prose"

    @property
    def is_letter(self) -> bool:
        """A letter, or an upright word."""
        is_word = self.text[0].isalpha() and self.text.isalnum() and self.text.isascii()
        return self.style not in ("prose", "fault") and (is_word or self.text in GREEK)

    @property
    def is_digit(self) -> bool:
        return self.text.isascii() and self.text.isdigit() and not self.is_prose

    @property
    def words(self) -> list[str]:
        return [word.strip(".") for word in re.findall(r"ref_\w+|[a-z][a-z./]*", self.text.lower())]


Pieces = Sequence[Piece]
#: What stands for the pieces from an index on, and how many it stands for.
Found = tuple[list[Piece], int] | None


def with_depths(pieces: Pieces, depth: int = 0) -> Iterator[tuple[Piece, int]]:
    """Each piece, with the number of brackets around it. A bracket is inside itself."""
    for piece in pieces:
        depth += piece.text in OPENERS
        yield piece, depth
        depth = max(0, depth - (piece.text in CLOSERS))


def outer_signs(pieces: Pieces) -> list[str]:
    return [piece.text for piece, depth in with_depths(pieces) if not depth and piece.text in SIGNS]


def split_at(pieces: Pieces, separator: str) -> list[list[Piece]]:
    parts: list[list[Piece]] = [[]]
    for piece in pieces:
        if piece.text == separator:
            parts.append([])
        else:
            parts[-1].append(piece)
    return parts


def like(piece: Piece, *texts: str) -> list[Piece]:
    """New pieces, at the place of this one."""
    return [Piece(text, piece.place) for text in texts]


def script(mark: str, content: Pieces) -> Piece:
    return Piece(mark, content[0].place, (tuple(content),))


def scripts_of(pieces: Pieces) -> dict[str, Pieces]:
    """Those of the first piece."""
    found: dict[str, Pieces] = {}
    for piece in pieces[1:3]:
        if piece.text not in ("_", "^") or piece.text in found or not piece.parts[0]:
            break
        found[piece.text] = piece.parts[0]
    return found


def bracketed(pieces: Pieces) -> Pieces | None:
    """What the bracket at the start holds."""
    for index, (piece, depth) in enumerate(with_depths(pieces)):
        if not depth:
            break
        if depth == 1 and piece.text in (")", "]", "\\}"):
            return pieces[1:index]
    return None


def descendants(pieces: Pieces) -> Iterator[Piece]:
    for piece in pieces:
        yield piece
        for part in piece.parts:
            yield from descendants(part)


def trimmed(pieces: Pieces) -> list[Piece]:
    """Without the gaps and punctuation at either end."""
    start, end = 0, len(pieces)
    while start < end and pieces[end - 1].text in (GAP, "&", ",", ".", ";"):
        end -= 1
    while start < end and pieces[start].text in (GAP, "&", ",", ";"):
        start += 1
    return list(pieces[start:end])


def written(pieces: Pieces) -> str:
    """The pieces as plain LaTeX, for messages."""
    text = ""
    for piece in pieces:
        if piece.text in (GAP, "&") or piece.style == "fault":
            continue
        spelt = _written(piece)
        needs_space = piece.space or (spelt[:1].isalpha() and re.search(r"\\[A-Za-z]+$", text[-20:]))
        text += " " + spelt if needs_space else spelt
    return " ".join(text.split())


def _written(piece: Piece) -> str:
    if piece.text in SIGNS or piece.is_prose:
        return f" {piece.text} "
    if piece.text == CASES:
        return f"\\begin{{cases}}{written(piece.parts[0])}\\end{{cases}}"
    if piece.text == TABLE:
        rows = ("&".join(map(written, split_at(row, "&"))) for row in split_at(piece.parts[0], ROW_END))
        return "\\begin{bmatrix}" + " \\\\ ".join(filter(None, rows)) + "\\end{bmatrix}"
    if piece.text == "\\sqrt" and len(piece.parts) == 2:
        return f"\\sqrt[{written(piece.parts[1])}]{{{written(piece.parts[0])}}}"
    if piece.style == "operator" and piece.text in FUNCTIONS:
        return "\\" + piece.text
    if piece.style:
        font = {"bold": "bf", "upright": "rm", "operator": "rm"}.get(piece.style, piece.style)
        return f"\\math{font}{{{piece.text}}}"
    return ("" if piece.text == GROUP else piece.text) + "".join(
        f"{{{written(part)}}}" for part in piece.parts
    )
