"""Letters and commands that make one word: sin with no backslash, SNR, arg max, an undefined macro."""

import re

from stepcheck.latex.places import Place
from stepcheck.latex.syntax import vocabulary as known
from stepcheck.latex.syntax.arguments import NOTHING, SEPARATORS
from stepcheck.latex.syntax.brackets import BRACKET, paired
from stepcheck.latex.syntax.pieces import Piece, Pieces
from stepcheck.latex.syntax.spelling import read_name
from stepcheck.latex.syntax.tree import Doubt

_BESIDE_A_NAME = known.OPERATORS | known.SIGNS | {","}


def with_words(pieces: list[Piece], is_side: bool) -> list[Piece]:
    """A macro that is a whole side may stand for any formula."""
    pieces = _with_extrema(_with_bare_functions(pieces))
    return pieces if is_side and len(pieces) == 1 else _with_unknown_names(pieces)


def _with_unknown_names(pieces: list[Piece]) -> list[Piece]:
    """An undefined macro is a name if it is a whole factor, or stands before a list of arguments."""
    for index, piece in enumerate(pieces):
        if piece.style or piece.parts or not re.fullmatch(r"\\[A-Za-z]{2,}", piece.text):
            continue
        after = next((p for p in pieces[index + 1 :] if p.text not in ("_", "^", "'")), None)
        is_list = after and after.text == BRACKET and any(p.text == "," for p in paired(after.parts[0]))
        is_first = not index or pieces[index - 1].text in _BESIDE_A_NAME
        is_last = after is None or after.text in _BESIDE_A_NAME
        if is_first and (is_list or is_last) and not is_a_command(piece.text):
            pieces[index] = piece._replace(text=piece.text[1:], style="upright")
    return pieces


def is_a_command(text: str) -> bool:
    """Of this reader, or of LaTeX."""
    if text in known.SYMBOLS or text[1:] in known.EXTREMA or text in SEPARATORS or text == NOTHING:
        return True
    from latex2mathml.symbols_parser import convert_symbol  # Its table is slow to load.

    return convert_symbol(text) is not None


def _with_extrema(pieces: list[Piece]) -> list[Piece]:
    """With a subscript, max and its kin bind a variable as a sum does."""
    for index in reversed(range(len(pieces) - 1)):
        piece, word = pieces[index], pieces[index].text.lstrip("\\")
        if word in known.EXTREMA and not piece.is_prose and pieces[index + 1].text == "_":
            has_arg = bool(index) and pieces[index - 1].text == "arg" and "arg" + word in known.EXTREMA
            pieces[index - has_arg : index + 1] = [Piece("\\" + "arg" * has_arg + word, piece.place)]
    return pieces


def _letter_run(pieces: Pieces, start: int) -> str:
    """The plain letters typed in a row from `start`, with nothing between them."""
    run = ""
    for piece in pieces[start : start + 12]:
        expected = pieces[start].place._replace(column=pieces[start].place.column + len(run))
        if piece.style or len(piece.text) != 1 or not piece.is_letter or piece.place != expected:
            break
        run += piece.text
    return run


def _with_bare_functions(pieces: list[Piece]) -> list[Piece]:
    """Authors forget the backslash of sin, and nobody means s times i times n."""
    index = 0
    while index < len(pieces):
        run = _letter_run(pieces, index) if pieces[index].is_letter else ""
        following = pieces[index + len(run)].text if index + len(run) < len(pieces) else ""
        is_applied = len(run) > 2 or following == BRACKET
        if (
            run in known.FUNCTIONS
            and is_applied
            and (run == "abs" or not run.startswith("a") or run[1] == "r")
        ):
            pieces[index : index + len(run)] = [pieces[index]._replace(text=run, style="operator")]
        elif run in known.ABBREVIATIONS and not (index and _letter_run(pieces, index - 1)[1:] == run):
            pieces[index : index + len(run)] = [pieces[index]._replace(text=run, style="upright")]
        index += 1
    return pieces


def spelling_doubt(pieces: Pieces, index: int) -> Doubt | None:
    piece, run = pieces[index], _letter_run(pieces, index)
    following = read_name(pieces, index + 1) if piece.text in ("d", "\\delta") else None
    if following and following.name.style != "operator":
        subject = piece.text.lstrip("\\") + following.name.text
        if piece.style:
            return Doubt(
                "differential", subject, f"the differential {subject} is read as a name", piece.place
            )
        return _doubt("differential", subject, "a differential", piece.place)
    is_word = (
        len(run) > 3 and run[0] not in "ij" and re.search("[aeiou]", run[1:]) and run != "".join(sorted(run))
    )
    if (
        is_word
        or (len(run) > 2 and run.isupper())
        or run in ("Var", "var", "Cov", "cov", "det", "Pr", "mod", "lim")
    ):
        return _doubt("word", run, "one name (write it in \\mathrm)", piece.place)
    return None


def _doubt(kind: str, subject: str, other: str, place: Place) -> Doubt:
    return Doubt(kind, subject, f"{subject} is read as a product, but may be {other}", place)
