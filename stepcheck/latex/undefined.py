"""Macros that nothing defines, as when a site's settings or a book's preamble are elsewhere."""

import re

from stepcheck.latex.places import Place, Unreadable
from stepcheck.latex.source.expansion import Expander
from stepcheck.latex.source.tokens import Token, placed
from stepcheck.latex.syntax.bare_words import is_a_command
from stepcheck.latex.syntax.layout import clean
from stepcheck.latex.syntax.vocabulary import GREEK

_LETTER = "|".join(["[A-Za-z]", *(letter[1:] for letter in sorted(GREEK))])
_ELSEWHERE = re.compile(r"begin|end|item|cr|l?eqno|IEEE.*|displaybreak|if.*|else|fi|dag|EE|PP|Exp.*|Sexpr")
#: A macro of no customary name that is used less often may as well be mistyped.
_FEWEST_USES = 3
#: A macro's name, what must stand around it (at the @) somewhere, and its meaning.
_CUSTOMS = (
    ("e|ee|eu|me", r"@\^", r"\\mathrm{e}"),
    ("im|jj|mj", r"\^\{[-+]?@", r"\\mathrm{j}"),
    ("ii|iu|mi", r"\^\{[-+]?@", r"\\mathrm{i}"),
    ("d|ud|rd|diff", r"(?:\\,|\\frac\{)@", r"\\mathrm{d}"),
    ("T|tran|trans|transpose", r"\^\{?@", r"\\top"),
    ("v?eps", "@", r"\\epsilon"),
    ("half", "@", r"\\frac12"),
    (r"([RNZC])\1", "@", r"\\mathbb{\1}"),
    (rf"(?!ve$)(?:b|bf|bm|v)({_LETTER})", r"@[-+=)_^,|$]", r"\\boldsymbol{\1}"),
    ("m([A-Z])", r"@[-+=)_^,|$]", r"\\mathbf{\1}"),
    # An operator or a sign is never a whole argument, a whole term before a plus, or a left side.
    (
        "([A-Za-z]{2,})",
        r"[(,|]@[),|]|[=+]@[-+]|\\frac\{@\}|(?:\$|\\begin|\\\\|\\\[)@&?(?:=|\\in)",
        r"\\mathrm{\1}",
    ),
)


def with_undefined_macros(tokens: list[Token], expander: Expander) -> list[Token]:
    """Gives each the meaning that its name and its use suggest, if any, and notes that it has done so."""
    texts = [token.text for token in tokens if token.text != " "]
    uses: dict[str, str] = {}
    for at, text in enumerate(texts):
        if text[0] == "\\" and text[1:].isalpha() and len(uses.get(text, "")) < 2000:
            around = *texts[max(0, at - 3) : at], "@", *texts[at + 1 : at + 4]
            uses[text] = f"{uses.get(text, '')} {''.join(around)}"
    meanings = {macro: meaning for macro in uses if (meaning := _meaning(macro, uses[macro]))}
    if not meanings:
        return tokens
    place = next(token.place for token in tokens if token.text in meanings)
    listed = ", ".join(f"{macro} for {meaning}" for macro, meaning in meanings.items())
    expander.missing.append(Unreadable(f"some macros have no definition here; it takes {listed}", place))
    expander.expand(placed("".join(f"\\def{name}{{{body}}}" for name, body in meanings.items()), place))
    expanded = (placed(meanings[t.text], t.place) if t.text in meanings else [t] for t in tokens)
    return [token for part in expanded for token in part]


def _is_undefined(macro: str, uses: str) -> bool:
    """Does it take no argument, and mean nothing to TikZ or to any stage of the reader?"""
    if re.search(r"@\{|macro\{?@|each@", uses) or _ELSEWHERE.fullmatch(macro[1:]) or is_a_command(macro):
        return False
    return [piece.text for piece in clean(placed(macro, Place("", 1, 1)))] == [macro]


def _meaning(macro: str, uses: str) -> str | None:
    for name, use, meaning in _CUSTOMS[: None if uses.count("@") >= _FEWEST_USES else -1]:
        if (found := re.fullmatch(name, macro[1:])) and re.search(use, uses) and _is_undefined(macro, uses):
            return re.sub(r"(?<=symbol\{)(?=\w\w)", r"\\", found.expand(meaning))
    return None
