"""Short ways of writing, spelt out as what the grammar reads."""

import re
from collections.abc import Callable

from stepcheck.latex.syntax.counting import listed_members, with_plain_range
from stepcheck.latex.syntax.pieces import (
    CASES,
    GROUP,
    ROW_END,
    TABLE,
    Found,
    Piece,
    Pieces,
    bracketed,
    like,
    outer_signs,
    script,
    scripts_of,
    split_at,
    with_depths,
    written,
)
from stepcheck.latex.syntax.signals import signal_idiom
from stepcheck.latex.syntax.vocabulary import ACCENTS, SIGNS, TRANSLATIONS

_BIG = ("\\sum", "\\prod")
_REPEATS = {"\\iint": 2, "\\iiint": 3}
_LATER_TERMS = re.compile(r"\(?(?:high(?:er)?[- ]order terms|h\.o\.t\.?)\)?", re.IGNORECASE)
_SCRIPTS = ("_", "^")
_NO_POWER = re.compile(r"[*TH]|\\top|\\math..\{[A-Za-z]+\}|\(.*\)")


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


def _punctuation(pieces: Pieces) -> Found:
    """A full stop or a comma, set as a subscript to make it small."""
    content = pieces[0].parts[0] if pieces[0].parts else ()
    if pieces[0].parts and not content and len(pieces) > 1 and pieces[1].text != "'":
        return [], 1  # An empty script only aligns others.
    is_last = len(pieces) == 1 or pieces[1].text in ("\\quad", "&", ROW_END)
    return (list(content), 1) if is_last and written(content) in (".", ",", ";") else None


def _marked_sign(pieces: Pieces) -> Found:
    """≈ with the subscript p ≪ 1 has it for a regime."""
    notes = tuple(map(tuple, scripts_of(pieces).values()))
    return ([pieces[0]._replace(parts=(*pieces[0].parts, *notes))], 1 + len(notes)) if notes else None


def _underlined(pieces: Pieces) -> Found:
    """Under more than a name, the line is emphasis."""
    inside = list(pieces[0].parts[0])
    is_name = inside and (inside[0].is_letter or inside[0].text in ACCENTS)
    if not inside or (is_name and all(piece.text in ("_", "'") for piece in inside[1:])):
        return None
    is_sum = any(piece.text in ("+", "-") and not depth for piece, depth in list(with_depths(inside))[1:])
    return [Piece(GROUP, pieces[0].place, (tuple(inside),))] if is_sum and not outer_signs(
        inside
    ) else inside, 1


def _accented(pieces: Pieces) -> Found:
    """An accent may cover a word, as that of an estimate of MSE does, or a name with its superscript."""
    accent, inside = pieces[0], pieces[0].parts[0]
    is_word = len(inside) > 3 or (len(inside) > 1 and all(piece.text.isupper() for piece in inside))
    if is_word and all(piece.is_letter and len(piece.text) == 1 and not piece.style for piece in inside):
        word = Piece("".join(piece.text for piece in inside), accent.place, style="upright")
        return [accent._replace(parts=((word,),))], 1
    upper = scripts_of(inside).get("^") if inside and inside[0].is_letter else None
    if upper and (_NO_POWER.fullmatch(written(upper)) or inside[0].text == "\\sigma"):
        name = tuple(piece for piece in inside if piece.text != "^")
        is_name = len(inside) == 1 + len(scripts_of(inside))
        return ([accent._replace(parts=(name,)), script("^", upper)], 1) if is_name else None
    return None


def _sized(pieces: Pieces) -> Found:
    """The size of a matrix may stand under its bracket."""
    lower = scripts_of(pieces[:2]).get("_", ())
    return ([pieces[0]], 2) if any(piece.text == "\\times" for piece in lower) else None


def _before_dots(pieces: Pieces) -> Found:
    """In a list, the comma after the dots is often left out."""
    is_missing = len(pieces) > 2 and pieces[1].text == "\\dots" and pieces[2].is_letter
    return ([*pieces[:2], pieces[0]], 2) if is_missing else None


def _three_dots(pieces: Pieces) -> Found:
    return (like(pieces[0], "\\dots"), 3) if [p.text for p in pieces[:3]] == ["\\cdot"] * 3 else None


def _second_subscript(pieces: Pieces) -> Found:
    """{G_n}_y is G_{n,y}."""
    inside, lower = pieces[0].parts[0], scripts_of(pieces[:2]).get("_")
    if not (lower and len(inside) == 2 and inside[0].is_letter and (first := scripts_of(inside).get("_"))):
        return None
    return [inside[0], script("_", [*first, *like(lower[0], ","), *lower])], 2


def _named_ratio(pieces: Pieces) -> Found:
    """(S/N)_out is one name."""
    if len(pieces) < 4 or (pieces[1].text, pieces[2].text) != ("\\frac", ")"):
        return None
    scripts, name = scripts_of(pieces[2:]), "over".join(map(written, pieces[1].parts))
    lower, name = scripts.get("_", ()), re.sub(r"[\\_{}]", "", name).replace("'", "prime")
    is_label = len(lower) == 1 and len(lower[0].text) > 1 and lower[0].style and name.isalpha()
    if not lower or outer_signs(lower) or not (is_label or re.fullmatch("[A-Z]over[A-Z]", name)):
        return None
    return [Piece(name, pieces[0].place, style="upright", space=pieces[0].space)], 3


def _positive_part(pieces: Pieces) -> Found:
    """(x)₊ is max(x, 0)."""
    inside = bracketed(pieces) or ()
    scripts = scripts_of(pieces[len(inside) + 1 :])
    if not inside or written(scripts.get("_", ())) != "+" or any(piece.text == "," for piece in inside):
        return None
    head = Piece("max", pieces[0].place, style="operator")
    part = [*like(head, "("), head, *like(head, "("), *spelt_out(list(inside)), *like(head, *",0))")]
    return (part, len(inside) + 3) if pieces[len(inside) + 2].text == "_" else None


def _two_arguments(pieces: Pieces) -> Found:
    texts = [piece.text for piece in pieces]
    if texts[1:3] != ["2", "("]:
        return None
    inside = bracketed(pieces[2:]) or ()
    is_pair = any(piece.text == "," and not depth for piece, depth in with_depths(inside))
    return ([pieces[0]._replace(text="atan2")], 2) if is_pair else None


def _indicator(pieces: Pieces) -> Found:
    """1{x > 0}, 𝕀(x > 0), 1_{x > 0} and 1_{[a, b]}(x) are cases."""
    one, lower = pieces[0], scripts_of(pieces[:2]).get("_")
    if not (one.style or written(pieces[1:2]) == "\\{" or (lower and one.text == "1")):
        return None
    inside = bracketed(pieces[1 + bool(lower) :])
    if lower and inside and written(lower[:1]) in "([" and one.text == "1" and len(split_at(lower, ",")) == 2:
        condition, count = [*inside, *like(one, "∈"), *lower], len(inside) + 4
    elif lower:
        braced = bracketed(lower) if lower[0].text == "\\{" else None
        condition, count = list(braced or lower), 2
    else:
        condition, count = list(inside or ()), len(inside or ()) + 3
    signs = set(outer_signs(condition))
    if not signs or not signs <= set("<≤>≥∈∉=≠"):
        return None
    rows = (*like(one, "1", "&"), *condition, *like(one, ROW_END, "0", "&"))
    otherwise = Piece("otherwise", one.place, style="prose")
    return [Piece(CASES, one.place, ((*rows, otherwise),), space=one.space)], count


def _partial(pieces: Pieces) -> Found:
    """∂ₓ is ∂/∂x. But ∂_μ and ∂_i run over the coordinates."""
    scripts, sign = scripts_of(pieces), pieces[0]
    lower, order = scripts.get("_", ()), [script("^", scripts["^"])] if "^" in scripts else []
    if (
        [piece.text for piece in lower[1:]] not in ([], ["_"])
        or not (lower and lower[0].is_letter)
        or written(lower) in (*"abijkl", "\\mu", "\\nu", "\\alpha", "\\beta")
    ):
        return None
    return [sign._replace(text="\\frac", parts=((sign, *order), (sign, *lower, *order)))], 1 + len(scripts)


def _repeated_integral(pieces: Pieces) -> Found:
    """Over the whole plane or space, or with the same limits for each variable."""
    scripts, times = scripts_of(pieces), _REPEATS[pieces[0].text]
    limits = list(pieces[1 : 1 + len(scripts)])
    if list(scripts) == ["_"] and written(scripts["_"]) == f"\\mathbb{{R}}^{{{times}}}":
        limits = [script("_", scripts["_"][:1])]
    elif len(scripts) == 1:
        return None
    return [pieces[0]._replace(text="\\int"), *limits] * times, 1 + len(scripts)


_IDIOMS: dict[str, Callable[[Pieces], Found]] = {
    **dict.fromkeys(_SCRIPTS, _punctuation),
    "\\cdot": _three_dots,
    ",": _before_dots,
    "\\partial": _partial,
    GROUP: _second_subscript,
    "\\underline": _underlined,
    **dict.fromkeys(("\\hat", "\\tilde"), _accented),
    **dict.fromkeys((")", TABLE), _sized),
    "\\{": listed_members,
    "(": lambda pieces: _named_ratio(pieces) or _positive_part(pieces),
    **dict.fromkeys(("arctan", "atan"), _two_arguments),
    **dict.fromkeys(("1", "I"), _indicator),
    **dict.fromkeys(_REPEATS, _repeated_integral),
    **dict.fromkeys(_BIG, with_plain_range),
}
