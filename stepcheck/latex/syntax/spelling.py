"""Reads one name, and spells it the same way however it was typeset."""

import re
from dataclasses import dataclass, field

from stepcheck.latex.places import Unreadable
from stepcheck.latex.syntax.brackets import BRACKET
from stepcheck.latex.syntax.pieces import GAP, GROUP, Piece, Pieces, descendants, with_depths
from stepcheck.latex.syntax.tree import Doubt, Name
from stepcheck.latex.syntax.vocabulary import ACCENTS

_UPRIGHT = ("upright", "operator", "prose")
#: The π of V^π is a policy.
_OF_A_POLICY = ("V", "Q", "A", "J", "Z", "v", "q", "d", "rho")


@dataclass
class Scripts:
    """What is attached to a symbol, in whichever order it was written. `end` is the index after it."""

    end: int
    lower: Pieces | None = None
    upper: Pieces | None = None
    primes: int = 0


@dataclass
class Spelling:
    """A name, the pieces of its subscript, and a superscript that is no part of it."""

    name: Name
    end: int
    indices: Pieces = field(default_factory=tuple)
    upper: Pieces | None = None


def read_scripts(pieces: Pieces, start: int) -> Scripts:
    scripts = Scripts(start)
    while scripts.end < len(pieces) and (piece := pieces[scripts.end]).text in ("_", "^", "'"):
        content = piece.parts[0] if piece.parts else (piece,)
        if piece.text == "_" and [part.text for part in content] == [GROUP]:
            content = content[0].parts[0]
        if not content:
            raise Unreadable(f"this {piece.text} has nothing in it", piece.place)
        while piece.text != "_" and content and content[0].text == "'":
            scripts.primes, content = scripts.primes + 1, content[1:]
        if content and (scripts.lower if piece.text == "_" else scripts.upper) is not None:
            raise Unreadable(f"a second {piece.text} on one symbol is ambiguous; add braces", piece.place)
        if piece.text == "_":
            scripts.lower = content
        elif content:
            scripts.upper = content
        scripts.end += 1
    return scripts


def read_name(pieces: Pieces, start: int) -> Spelling | None:
    if start >= len(pieces):
        return None
    first = pieces[start]
    prefix = "Δ" if first.text == "\\Delta" else "d" * (first.text == "d" and first.style in _UPRIGHT[:2])
    is_increment = bool(prefix) and start + 1 < len(pieces) and _takes_delta(pieces[start + 1])
    letter, accents, inner = _unaccented(pieces[start + is_increment])
    if letter is None:
        return None
    scripts = read_scripts([*inner, *pieces[start + is_increment + 1 : start + 12]], 0)
    base = prefix * is_increment + letter.text.lstrip("\\")
    style = "upright" if letter.style == "operator" and len(base) == 1 else letter.style
    text = base + ("" if style in _UPRIGHT else style) + "".join(accents).replace("overline", "bar")
    is_signed = style == "bold" and [piece.text for piece in scripts.upper or ()] in (["+"], ["-"])
    doubt = _word_above(scripts.upper or (), base, bool(accents))
    if scripts.upper and (is_signed or doubt or _is_label(scripts.upper, base)):
        text, scripts.upper = f"{text}^{_flat(scripts.upper)}", None
    indices = scripts.lower or ()
    subscript = _flat(indices)
    if any(piece.text in ("+", "-", "/") and not depth for piece, depth in list(with_depths(indices))[1:]):
        subscript = f"({subscript})"
    text += (f"_{subscript}" if indices else "") + "'" * scripts.primes
    letters = frozenset(p.text.lstrip("\\") for p in descendants(indices) if p.is_letter and not p.style)
    letters |= {x + primes for x in letters for primes in re.findall(rf"{re.escape(x)}\^?('+)", subscript)}
    if _is_word(indices):
        indices, letters = (), frozenset()
    elif subscript.startswith("infty,") and "infty" not in subscript[1:] and len(indices) > 2:
        indices = indices[2:]  # The poles s_{∞,k} are a sequence of their own.
        subscript = subscript.partition(",")[2]
    elif any(piece.text == "\\infty" for piece in indices):
        indices = ()  # Its letters are kept, so that a sum over one of them is refused.
    name = Name(
        "name",
        first.place,
        (),
        text,
        first.space > 0,
        doubt,
        base,
        accents,
        style,
        subscript,
        scripts.primes,
        letters,
    )
    return Spelling(name, start + is_increment + 1 + scripts.end - len(inner), indices, scripts.upper)


def _takes_delta(piece: Piece) -> bool:
    return not piece.space and piece.style not in _UPRIGHT and _unaccented(piece)[0] is not None


def _unaccented(piece: Piece) -> tuple[Piece | None, tuple[str, ...], Pieces]:
    """The letter under any accents, the accents from the inside out, and the scripts under them."""
    accents: tuple[str, ...] = ()
    inner: Pieces = ()
    while piece.text in ACCENTS and piece.parts and piece.parts[0]:
        first, *scripts = piece.parts[0]
        if any(script.text not in ("_", "'") for script in scripts):
            break
        accents, inner, piece = (piece.text[1:], *accents), (*scripts, *inner), first
    return piece if piece.is_letter else None, accents, inner


def _is_word(pieces: Pieces) -> bool:
    """Upright letters, or three letters in a row, label a name and do not index it."""
    if pieces and all(piece.style in _UPRIGHT or piece.text in ("_", ",") for piece in pieces):
        return True
    is_run = len(pieces) > 2 and all(piece.is_letter and len(piece.text) == 1 for piece in pieces)
    return is_run and not {piece.text for piece in pieces} <= set("ijklmn")


def _is_label(upper: Pieces, base: str) -> bool:
    if base in _OF_A_POLICY and upper[0].text == "\\pi" and all(piece.text in "_'" for piece in upper[1:]):
        return True
    is_upright = all(piece.style in _UPRIGHT for piece in upper)
    return is_upright and base != "e" and _flat(upper) not in ("T", "H", "i", "j", "e")


def _word_above(upper: Pieces, base: str, is_accented: bool) -> Doubt | None:
    """The letters of P^{total}, β^{OLS} and of an estimate's ML are hardly factors."""
    word = "".join(piece.text if len(piece.text) == 1 and not piece.style else "?" for piece in upper)
    is_word = re.fullmatch("(?![ij]|abc)[A-Za-z][a-z]{2,}", word) and re.search("[aeou]|[A-Zm]i", word)
    is_abbreviation = re.fullmatch("[A-Z]{2,}" if is_accented else "[A-Z]{3,}", word)
    if base in ("e", "pi") or not (is_word or is_abbreviation):
        return None
    message = f"the superscript {word} is read as a label, but may be a power"
    return Doubt("superscript", f"{base}^{word}", message, upper[0].place)


def _flat(pieces: Pieces) -> str:
    text = ""
    for piece in pieces:
        if piece.style == "fault":
            raise Unreadable(piece.text, piece.place)
        if piece.text == BRACKET:
            text += piece.parts[1][0].text + _flat(piece.parts[0]) + piece.parts[1][1].text
        elif piece.text == "\\frac":
            text += "/".join(_flat(part) if len(part) == 1 else f"({_flat(part)})" for part in piece.parts)
        elif piece.text != GAP:
            font = "" if piece.style in _UPRIGHT else piece.style
            own = "" if piece.text == GROUP else piece.text.lstrip("\\").replace(" ", "") + font
            text += own + "".join(map(_flat, piece.parts))
    return text
