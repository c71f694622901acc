"""Short ways of writing, spelt out as what the grammar reads."""

import re
from collections.abc import Callable

from stepcheck.latex.syntax.pieces import (
    CASES,
    GROUP,
    ROW_END,
    Piece,
    Pieces,
    outer_signs,
    split_at,
    with_depths,
    written,
)
from stepcheck.latex.syntax.signals import signal_idiom
from stepcheck.latex.syntax.vocabulary import ACCENTS, SIGNS, TRANSLATIONS

#: What stands for the pieces from an index on, and how many it stands for.
_Found = tuple[list[Piece], int] | None

_BIG = ("\\sum", "\\prod")
_REPEATS = {"\\iint": 2, "\\iiint": 3}
_LATER_TERMS = re.compile(r"\(?(?:high(?:er)?[- ]order terms|h\.o\.t\.?)\)?", re.IGNORECASE)
_SCRIPTS = ("_", "^")


def spelt_out(pieces: list[Piece]) -> list[Piece]:
    result: list[Piece] = []
    index = 0
    while index < len(pieces):
        piece = _in_english(pieces[index])
        idiom = _IDIOMS.get(piece.text) or (_marked_sign if piece.text in SIGNS else None)
        if piece.text == "1" and result and (result[-1].is_digit or result[-1].text == "."):
            idiom = None
        ahead = pieces[index : index + 200]
        new, count = (idiom(ahead) if idiom else signal_idiom(ahead, result)) or ([piece], 1)
        result += new
        index += count
    return result


def _in_english(piece: Piece) -> Piece:
    if piece.style not in ("prose", "upright"):
        return piece
    if _LATER_TERMS.fullmatch(piece.text):
        return piece._replace(text="\\dots", style="")
    text = re.sub(r"en otro caso|si no\b", "otherwise", re.sub(r"\bf +ur\b", "für", piece.text))
    text = re.sub(r"\w+", lambda word: TRANSLATIONS.get(word[0], word[0]), text)
    return piece if text == piece.text else piece._replace(text=text, style="prose")


def _like(piece: Piece, *texts: str) -> list[Piece]:
    return [Piece(text, piece.place) for text in texts]


def _script(mark: str, content: Pieces) -> Piece:
    return Piece(mark, content[0].place, (tuple(content),))


def _scripts(pieces: Pieces) -> dict[str, Pieces]:
    """Those of the first piece."""
    found: dict[str, Pieces] = {}
    for piece in pieces[1:3]:
        if piece.text not in _SCRIPTS or piece.text in found or not piece.parts[0]:
            break
        found[piece.text] = piece.parts[0]
    return found


def _punctuation(pieces: Pieces) -> _Found:
    """A full stop or a comma, set as a subscript to make it small."""
    content = pieces[0].parts[0] if pieces[0].parts else ()
    if pieces[0].parts and not content and len(pieces) > 1 and pieces[1].text != "'":
        return [], 1  # An empty script only aligns others.
    is_last = len(pieces) == 1 or pieces[1].text in ("\\quad", "&", ROW_END)
    return (list(content), 1) if is_last and written(content) in (".", ",", ";") else None


def _marked_sign(pieces: Pieces) -> _Found:
    """≈ with the subscript p ≪ 1 has it for a regime."""
    notes = tuple(map(tuple, _scripts(pieces).values()))
    return ([pieces[0]._replace(parts=(*pieces[0].parts, *notes))], 1 + len(notes)) if notes else None


def _underlined(pieces: Pieces) -> _Found:
    """Under more than a name, the line is emphasis."""
    inside = list(pieces[0].parts[0])
    is_name = inside and (inside[0].is_letter or inside[0].text in ACCENTS)
    if not inside or (is_name and all(piece.text in ("_", "'") for piece in inside[1:])):
        return None
    is_sum = any(piece.text in ("+", "-") and not depth for piece, depth in list(with_depths(inside))[1:])
    return [Piece(GROUP, pieces[0].place, (tuple(inside),))] if is_sum and not outer_signs(
        inside
    ) else inside, 1


def _three_dots(pieces: Pieces) -> _Found:
    return (_like(pieces[0], "\\dots"), 3) if [p.text for p in pieces[:3]] == ["\\cdot"] * 3 else None


def _second_subscript(pieces: Pieces) -> _Found:
    """{G_n}_y is G_{n,y}."""
    inside, lower = pieces[0].parts[0], _scripts(pieces[:2]).get("_")
    if not (lower and len(inside) == 2 and inside[0].is_letter and (first := _scripts(inside).get("_"))):
        return None
    return [inside[0], _script("_", [*first, *_like(lower[0], ","), *lower])], 2


def _named_ratio(pieces: Pieces) -> _Found:
    """(S/N)_out is one name."""
    if len(pieces) < 4 or (pieces[1].text, pieces[2].text) != ("\\frac", ")"):
        return None
    scripts, name = _scripts(pieces[2:]), "over".join(map(written, pieces[1].parts))
    lower, name = scripts.get("_", ()), re.sub(r"[\\_{}]", "", name).replace("'", "prime")
    is_label = len(lower) == 1 and len(lower[0].text) > 1 and lower[0].style and name.isalpha()
    if not lower or outer_signs(lower) or not (is_label or re.fullmatch("[A-Z]over[A-Z]", name)):
        return None
    return [Piece(name, pieces[0].place, style="upright", space=pieces[0].space)], 3


def _positive_part(pieces: Pieces) -> _Found:
    """(x)₊ is max(x, 0)."""
    inside = _bracket(pieces) or ()
    scripts = _scripts(pieces[len(inside) + 1 :])
    if not inside or written(scripts.get("_", ())) != "+" or any(piece.text == "," for piece in inside):
        return None
    head = Piece("max", pieces[0].place, style="operator")
    part = [*_like(head, "("), head, *_like(head, "("), *spelt_out(list(inside)), *_like(head, *",0))")]
    return (part, len(inside) + 3) if pieces[len(inside) + 2].text == "_" else None


def _two_arguments(pieces: Pieces) -> _Found:
    texts = [piece.text for piece in pieces]
    if texts[1:3] != ["2", "("]:
        return None
    inside = _bracket(pieces[2:]) or ()
    is_pair = any(piece.text == "," and not depth for piece, depth in with_depths(inside))
    return ([pieces[0]._replace(text="atan2")], 2) if is_pair else None


def _bracket(pieces: Pieces) -> Pieces | None:
    """What the bracket at the start holds."""
    for index, (piece, depth) in enumerate(with_depths(pieces)):
        if not depth:
            break
        if depth == 1 and piece.text in (")", "]", "\\}"):
            return pieces[1:index]
    return None


def _indicator(pieces: Pieces) -> _Found:
    """1{x > 0}, 𝕀(x > 0), 1_{x > 0} and 1_{[a, b]}(x) are cases."""
    one, lower = pieces[0], _scripts(pieces[:2]).get("_")
    if not (one.style or written(pieces[1:2]) == "\\{" or (lower and one.text == "1")):
        return None
    inside = _bracket(pieces[1 + bool(lower) :])
    if lower and inside and written(lower[:1]) in "([" and one.text == "1" and len(split_at(lower, ",")) == 2:
        condition, count = [*inside, *_like(one, "∈"), *lower], len(inside) + 4
    elif lower:
        braced = _bracket(lower) if lower[0].text == "\\{" else None
        condition, count = list(braced or lower), 2
    else:
        condition, count = list(inside or ()), len(inside or ()) + 3
    signs = set(outer_signs(condition))
    if not signs or not signs <= set("<≤>≥∈∉=≠"):
        return None
    rows = (*_like(one, "1", "&"), *condition, *_like(one, ROW_END, "0", "&"))
    otherwise = Piece("otherwise", one.place, style="prose")
    return [Piece(CASES, one.place, ((*rows, otherwise),), space=one.space)], count


def _partial(pieces: Pieces) -> _Found:
    """∂ₓ is ∂/∂x. But ∂_μ and ∂_i run over the coordinates."""
    scripts, sign = _scripts(pieces), pieces[0]
    lower, order = scripts.get("_", ()), [_script("^", scripts["^"])] if "^" in scripts else []
    if (
        len(lower) != 1
        or not lower[0].is_letter
        or lower[0].text in (*"abijkl", "\\mu", "\\nu", "\\alpha", "\\beta")
    ):
        return None
    return [sign._replace(text="\\frac", parts=((sign, *order), (sign, *lower, *order)))], 1 + len(scripts)


def _repeated_integral(pieces: Pieces) -> _Found:
    """Over the whole plane or space, or with the same limits for each variable."""
    scripts, times = _scripts(pieces), _REPEATS[pieces[0].text]
    limits = list(pieces[1 : 1 + len(scripts)])
    if list(scripts) == ["_"] and written(scripts["_"]) == f"\\mathbb{{R}}^{{{times}}}":
        limits = [_script("_", scripts["_"][:1])]
    elif len(scripts) == 1:
        return None
    return [pieces[0]._replace(text="\\int"), *limits] * times, 1 + len(scripts)


def _several_indices(pieces: Pieces) -> _Found:
    """One sign over i, j = 1 … n, or over 1 ≤ i < j ≤ n, is a sign for each."""
    sign, scripts = pieces[0], _scripts(pieces)
    lower, count = scripts.get("_", ()), 1 + len(scripts)
    upper = [_script("^", scripts["^"])] if "^" in scripts else []
    if re.fullmatch("[i-n]{2,3}", written(lower)):  # Σ_{ij}
        return [part for own in lower for part in (sign, _script("_", [own]), *upper)], count
    *firsts, last = split_at(lower, ",")
    end = next((index for index, piece in enumerate(last) if piece.text in ("=", "∈")), len(last))
    names = (*firsts, last[:end])
    if firsts and all(x and x[0].is_letter and all(p.text in "'_" for p in x[1:]) for x in names):
        ranges = [[*name, *last[end:]] for name in names]
        return [part for own in ranges for part in (sign, _script("_", own), *upper)], count
    marks = [index for index, piece in enumerate(lower) if piece.text in SIGNS]
    if upper or firsts or len(marks) != 3 or not {lower[i].text for i in marks} <= set("<≤"):
        return None
    a, b, c = marks
    if (b - a, c - b) != (2, 2):
        return None
    return [sign, _script("_", [*lower[:b], *lower[c:]]), sign, _script("_", lower[a + 1 :])], count


_IDIOMS: dict[str, Callable[[Pieces], _Found]] = {
    **dict.fromkeys(_SCRIPTS, _punctuation),
    "\\cdot": _three_dots,
    "\\partial": _partial,
    GROUP: _second_subscript,
    "\\underline": _underlined,
    "(": lambda pieces: _named_ratio(pieces) or _positive_part(pieces),
    **dict.fromkeys(("arctan", "atan"), _two_arguments),
    **dict.fromkeys(("1", "I"), _indicator),
    **dict.fromkeys(_REPEATS, _repeated_integral),
    **dict.fromkeys(_BIG, _several_indices),
}
