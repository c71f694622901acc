"""Unicode mathematics and decimal commas, spelt as LaTeX."""

import re
import unicodedata
from itertools import groupby

from stepcheck.latex.source.tokens import Cursor, Token, placed
from stepcheck.latex.syntax.vocabulary import GREEK

_SPECIAL = {"°": r"^\circ", "ℓ": r"\ell", "ℏ": r"\hbar", "∆": r"\Delta", "ℜ": r"\Re", "ℑ": r"\Im", "″": "''"}
_FONTS = {
    "DOUBLE-STRUCK CAPITAL": "\\mathbb",
    "BOLD": "\\mathbf",
    "SCRIPT": "\\mathcal",
    "FRAKTUR": "\\mathfrak",
}
_SCRIPTS = {"<super>": "^", "<sub>": "_"}


def _with_decimal_points(tokens: list[Token]) -> list[Token]:
    """0{,}5 has a decimal comma, and 12,000 a separator. 1{,}375 is as the rest of its row, or is refused."""
    text = "".join(token.text[-1] if token.text == "\\$" or len(token.text) == 1 else "?" for token in tokens)
    decimals = list(re.finditer(r"(?<![\d^_])(?<!,\})(\d+)(\{,\})(\d+)(?!\d*\{,)", text))
    grouped = list(re.finditer(r"(?<![\d.,(\[^_])\$?[1-9]\d{0,2}(?:(?:,|\{,\})\d{3})+(?!\d|,\d)", text))
    commas, points = set[int](), set[int]()
    if any(found[1] == "0" or len(found[3]) != 3 for found in decimals):
        points = {found.start(2) for found in decimals}
        commas = {at + after for at in points for after in (1, 2)}
    elif any(re.search(r"\$|,\}?000|,\}.*,\}", found[0]) for found in grouped):
        commas = {at for found in grouped for at in range(*found.span()) if text[at] in "{,}"}
    return [t._replace(text=".") if at in points else t for at, t in enumerate(tokens) if at not in commas]


def without_unicode(tokens: list[Token]) -> list[Token]:
    tokens = _with_decimal_points(tokens)
    if all(token.text.isascii() for token in tokens):
        return tokens
    result: list[Token] = []
    for script, run in groupby(_with_roots(tokens), lambda token: _SCRIPTS.get(_decomposition(token.text))):
        spelt = [part for token in run for part in placed(_latex(token.text), token.place) or [token]]
        place = spelt[0].place
        result += [*placed(script + "{", place), *spelt, Token("}", place)] if script else spelt
    return result


def _decomposition(text: str) -> str:
    return unicodedata.decomposition(text).partition(" ")[0] if len(text) == 1 else ""


def _latex(text: str) -> str:
    """Empty if the token stays as it is."""
    if text.isascii() or len(text) > 1:
        return ""
    if text in _SPECIAL:
        return _SPECIAL[text]
    if unicodedata.category(text) == "Cf":
        return " "
    plain = unicodedata.normalize("NFKC", text)
    if _decomposition(text) == "<fraction>":
        return "\\frac{" + plain.replace("⁄", "}{") + "}"
    plain = _greek(plain) or plain
    if _decomposition(text) == "<font>":
        font = next((font for word, font in _FONTS.items() if word in unicodedata.name(text)), None)
        return f"{font}{{{plain}}}" if font else plain
    return plain


def _greek(letter: str) -> str:
    words = unicodedata.name(letter[0], "").replace("LAMDA", "LAMBDA").split()
    if words[:1] != ["GREEK"]:
        return ""
    command = "\\" + (words[-1].title() if "CAPITAL" in words else words[-1].lower())
    return command if command in GREEK else ""


def _with_roots(tokens: list[Token]) -> list[Token]:
    """A root sign covers the whole number or bracket after it, where `\\sqrt` would take one token."""
    cursor = Cursor(tokens)
    result = []
    while cursor:
        token = cursor.pop()
        if token.text != "√":
            result.append(token)
            continue
        result.append(token._replace(text="\\sqrt"))
        if radicand := _radicand(cursor):
            cursor.push([token._replace(text="{"), *radicand, token._replace(text="}")])
    return result


def _radicand(cursor: Cursor) -> list[Token]:
    taken: list[Token] = []
    if cursor.ahead() == "(":
        depth = 0
        while cursor and (depth or not taken):
            taken.append(cursor.pop())
            depth += (taken[-1].text == "(") - (taken[-1].text == ")")
    else:
        while cursor.peek() in set("0123456789."):
            taken.append(cursor.pop())
        if taken and taken[-1].text == ".":
            cursor.push([taken.pop()])
    return taken
