"""Words inside a formula. A phrase is a name, and a case's condition in words is an unknown test."""

import re
import unicodedata
from itertools import groupby

from stepcheck.latex.syntax import vocabulary as known
from stepcheck.latex.syntax.pieces import CASES, GAP, Piece, Pieces, descendants, with_depths, written

_DIVIDERS = known.OPERATORS | known.SIGNS | known.OPENERS | known.CLOSERS | {",", ";", "|", "\\mid", "&"}
_PHRASE = re.compile(r"\(?[^\W\d_](?:[^\W_]|[ .,'()-])*")
_IN_A_CONDITION = known.FILLER | known.OTHERWISE_WORDS | known.PROPERTY_WORDS | {"and", "or"}


def with_phrases(pieces: Pieces) -> list[Piece]:
    """A phrase is a whole factor, or an item in a bracket, where it may hold letters: P(n fails first)."""
    found: list[Piece] = []
    for divides, group in groupby(with_depths(pieces), lambda pair: _divides(pair[0])):
        run, depths = zip(*group, strict=True)
        phrases = [piece for piece in run if piece.is_prose]
        is_whole = depths[0] or all(piece.is_prose or piece.text == GAP for piece in run)
        if not divides and phrases and is_whole and all(_PHRASE.fullmatch(p.text) for p in phrases):
            letters = _letters_of(run)
            found += [_name_for(run), *([Piece("_", run[0].place, (letters,))] if letters else [])]
        else:
            found += map(_with_inner_phrases, run)
    return found


def as_a_test(condition: Pieces) -> Pieces:
    """A condition in words, or with a set that is only named, is that an unknown function is positive."""
    is_worded = any(piece.is_prose and not set(piece.words) <= _IN_A_CONDITION for piece in condition)
    sets = (b for a, b in zip(condition, condition[1:], strict=False) if a.text in ("∈", "∉"))
    if not is_worded and not any(own.is_letter and own.style != "bb" for own in sets):
        return condition
    place, letters = condition[0].place, _letters_of(condition)
    arguments = [Piece("(", place), *letters, Piece(")", place)] if letters else []
    return [_name_for(condition), *arguments, Piece(">", place), Piece("0", place)]


def _divides(piece: Piece) -> bool:
    return set(piece.words) <= known.KEYWORDS if piece.is_prose else piece.text in _DIVIDERS


def _with_inner_phrases(piece: Piece) -> Piece:
    if not piece.parts or piece.text in (CASES, "_", "^") or piece.text in known.SIGNS:
        return piece
    return piece._replace(parts=tuple(tuple(with_phrases(part)) for part in piece.parts))


def _letters_of(pieces: Pieces) -> tuple[Piece, ...]:
    """With commas between them."""
    letters = {p.text: p for p in descendants(pieces) if p.is_letter and p.style in ("", "bold")}
    return tuple(part for letter in letters.values() for part in (Piece(",", letter.place), letter))[1:]


def _name_for(pieces: Pieces) -> Piece:
    """Signs are spelt out, so that only what is written alike gets one name."""
    text = re.sub(r"\\math[a-z]+|(?<=[a-z]{2})-|[\\{}().,_]", " ", written(pieces))
    text = re.sub(r"[^\W\d]", lambda letter: unicodedata.normalize("NFD", letter[0])[0], text)
    spelt = re.sub(r"[^A-Za-z\d ]", lambda sign: f" {unicodedata.name(sign[0], '').title()} ", text)
    first, *others = re.findall(r"[A-Za-z\d]+", spelt) or ["case"]
    name = "n" * first[0].isdigit() + first + "".join(word[0].upper() + word[1:] for word in others)
    return Piece(name, pieces[0].place, style="upright")
