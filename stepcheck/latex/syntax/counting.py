"""The ways to write what an index runs over, spelt out as those that the grammar reads."""

import re

from stepcheck.latex.syntax.pieces import (
    Found,
    Piece,
    Pieces,
    bracketed,
    like,
    outer_signs,
    script,
    scripts_of,
    split_at,
    written,
)
from stepcheck.latex.syntax.vocabulary import SIGNS

#: After the index: its first value, a second, dots, and its last value.
_LISTED = re.compile(r"(?:=|∈\\\{)(\d),(?:(\d),?)?(\\dots,?)?(.*?)(?:\\\})?")


def with_plain_range(pieces: Pieces) -> Found:
    """Of the sum or the product at the start."""
    return _listed_range(pieces) or _with_condition(pieces) or _several_indices(pieces)


def _listed_range(pieces: Pieces) -> Found:
    """k = 1, …, K and k ∈ {1, 2} have limits."""
    scripts = scripts_of(pieces)
    lower = scripts.get("_", ())
    listed = _LISTED.fullmatch("".join(piece.text for piece in lower[1:]))
    if not listed or "^" in scripts or outer_signs(lower[2:]):
        return None
    first, second, dots, last = listed.groups()
    if bool(dots) != bool(last) or "," in last or (int(second) != int(first) + 1 if second else not dots):
        return None
    end = [piece for piece in split_at(lower, ",")[-1] if piece.text not in ("\\}", "\\dots")]
    return [pieces[0], script("_", [lower[0], *like(lower[0], "=", first)]), script("^", end)], 2


def _with_condition(pieces: Pieces) -> Found:
    """j ∈ S ∖ {k} and j: j ≠ k have a condition, as j, j ≠ k has."""
    lower = list(scripts_of(pieces[:2]).get("_", ()))
    texts = [piece.text for piece in lower]
    if texts[1:2] == ["∈"] and texts[-4:-2] == ["\\setminus", "\\{"]:
        lower[-4:] = [*like(lower[0], ","), lower[0], *like(lower[0], "≠"), lower[-2]]
    elif ":" in texts and outer_signs(lower[texts.index(":") :]):
        lower[texts.index(":")] = Piece(",", lower[0].place)
    else:
        return None
    return [pieces[0], script("_", lower)], 2


def _several_indices(pieces: Pieces) -> Found:
    """One sign over i, j = 1 … n, or over 1 ≤ i < j ≤ n, is a sign for each."""
    sign, scripts = pieces[0], scripts_of(pieces)
    lower, count = scripts.get("_", ()), 1 + len(scripts)
    upper = [script("^", scripts["^"])] if "^" in scripts else []
    if re.fullmatch("[i-n]{2,3}", written(lower)):  # Σ_{ij}
        return [part for own in lower for part in (sign, script("_", [own]), *upper)], count
    *firsts, last = split_at(lower, ",")
    end = next((index for index, piece in enumerate(last) if piece.text in ("=", "∈")), len(last))
    names = (*firsts, last[:end])
    if firsts and all(x and x[0].is_letter and all(p.text in "'_" for p in x[1:]) for x in names):
        ranges = [[*name, *last[end:]] for name in names]
        return [part for own in ranges for part in (sign, script("_", own), *upper)], count
    marks = [index for index, piece in enumerate(lower) if piece.text in SIGNS]
    if upper or firsts or len(marks) != 3 or not {lower[i].text for i in marks} <= set("<≤"):
        return None
    a, b, c = marks
    if (b - a, c - b) != (2, 2):
        return None
    return [sign, script("_", [*lower[:b], *lower[c:]]), sign, script("_", lower[a + 1 :])], count


def listed_members(pieces: Pieces) -> Found:
    """{x_i} from i = 1 to n is {x_1, …, x_n}."""
    inside = bracketed(pieces) or ()
    scripts = scripts_of(pieces[len(inside) + 1 :])
    lower, upper = scripts.get("_", ()), scripts.get("^")
    if not (upper and len(lower) > 2 and lower[1].text == "=") or any(p.text == "," for p in inside):
        return None
    first, last = (_with_index(inside, lower[0].text, end) for end in (lower[2:], upper))
    return [pieces[0], *first, *like(lower[0], ",", "\\dots", ","), *last, pieces[len(inside) + 1]], len(
        inside
    ) + 4


def _with_index(pieces: Pieces, index: str, value: Pieces) -> list[Piece]:
    whole = (
        value if len(value) == 1 or len(pieces) == 1 else [*like(value[0], "("), *value, *like(value[0], ")")]
    )
    found: list[Piece] = []
    for piece in pieces:
        parts = tuple(tuple(_with_index(part, index, value)) for part in piece.parts)
        found += whole if piece.text == index and not piece.style else [piece._replace(parts=parts)]
    return found
