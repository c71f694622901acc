"""What a statement is, where it claims nothing. Whatever may be a claim is left to be read or refused."""

import re

from stepcheck.latex.syntax.pieces import CASES, Piece, Pieces, split_at, with_depths, written
from stepcheck.latex.syntax.vocabulary import ACCENTS, DECISIONS, GREEK, SIGNS

OPTIMISATION, CONSTRAINT = "an optimisation problem", "a constraint of an optimisation problem"
COMPUTED = "a formula that code fills in"

_OPTIMUM = re.compile(r"(?:arg)?(?:min|max|sup|inf)_|arg(?:min|max)|(?:min|max)imi[sz]e", re.IGNORECASE)
_SUBJECT_TO = re.compile(r"\b(?:subject +to|such +that|s\. ?t\b)", re.IGNORECASE)
_DISTRIBUTION = re.compile(
    r"(?:C?N|U|[Nn]orm\w*|[Uu]nif\w*|Bern\w*|Bin\w*|Pois\w*|Beta?|Gam(?:ma)?|Exp\w*|Cat\w*|Dir\w*|Mult\w*|Geom\w*|Laplace|"
    r"Rayleigh|Rice|Cauchy|Wishart|GP|MVN|[Ll]ogN\w*|IG|Inv\w+|[ptF])(?:_|\^)*[(\[]|chi\^|t_"
)
_OF_SETS = ("\\cup", "\\cap", "\\bigcup", "\\bigcap", "\\emptyset", "\\varnothing", "\\subset", "\\subseteq")
_UPDATES = ("\\leftarrow", "\\gets", "\\longleftarrow", "←")


def has_an_optimum(row: Pieces) -> bool:
    return any(
        _OPTIMUM.match(_letters(row[index : index + 9]))
        for index, piece in enumerate(row)
        if piece.style or piece.text in ("\\sup", "\\inf")
    )


def leads_to_constraints(words: Pieces) -> bool:
    return bool(_SUBJECT_TO.search(" ".join(piece.text for piece in words)))


def of_source(source: str) -> str:
    if re.fullmatch(r"\\begin\{(?:tikz|picture|CD).*\\end\{\w+\}\W*|\\xymatrix.*", source, re.DOTALL):
        return "a diagram"
    return "a table" * bool(re.match(r"\\begin\{(?:tabular|array\}.*\\hline)", source))


def of_relation(left: Pieces, sign: str, right: Pieces) -> str:
    """For the first link of a chain."""
    if sign in ("∈", "∉"):
        is_space = bool(right) and right[0].style == "bb" and written(right[1:2]).startswith("^")
        return "a declaration of a size" if is_space else "a declaration of a range" * _is_head(left)
    if sign == "∼":
        subject = split_at([p._replace(text="|") if p.text == "\\mid" else p for p in left], "|")[0]
        # The distribution of an estimate, or of a square, is a result.
        is_estimate = any(
            p.text in ACCENTS or (p.text == "^" and written(p.parts[0]) == "2") for p in subject
        )
        return "a model" * bool(
            _is_head(subject) and not is_estimate and _DISTRIBUTION.match(_letters(right))
        )
    if sign == "→":
        return "a mapping" * bool(
            left and right and left[0].style == right[0].style and left[0].style in ("bb", "cal")
        )
    if sign in ("=", ":=", "≡") and len(right) == 1 and right[0].is_prose:
        return "a description in words"
    if any(p.text == CASES and re.search(r"with prob|w\. ?p\b", written([p])) for p in right):
        return "a model" * _is_head(left)
    if sign not in ("=", ":=", "≡") or not _is_head(left):
        return "an update" * any(piece.text in _UPDATES for piece in left)
    if right and right[-1].text == ":":
        return "a name for what meets a condition"
    if _is_a_tuple(right) and left[0].text in GREEK and not left[0].style:
        return "a list of names"
    colons = [i + 1 for i, (piece, depth) in enumerate(with_depths(right)) if piece.text == ":" and not depth]
    kind = of_expression(right[max(colons, default=0) :])
    return kind if kind in (OPTIMISATION, "a set") else ""


def of_expression(pieces: Pieces) -> str:
    outer = [piece for piece, depth in with_depths(pieces) if not depth]
    texts = {piece.text for piece in outer}
    if _OPTIMUM.match(_letters(pieces)):
        return OPTIMISATION
    if texts & set(_UPDATES):
        return "an update"
    if texts & DECISIONS:
        return "a decision rule"
    if texts & {"\\mapsto", "\\longmapsto"} and not texts & {"^", "="}:
        return "a mapping"
    is_braced = bool(pieces) and pieces[0].text == "\\{" and texts <= {"_", "^"}
    inside = {piece.text for piece, depth in with_depths(pieces) if depth == 1}
    if (is_braced and inside & {",", ":", "\\mid", *SIGNS}) or texts & set(_OF_SETS):
        return "a set"
    return ""


def _is_a_tuple(pieces: Pieces) -> bool:
    """As the (μ, σ²) of a parameter θ is."""
    items = split_at(pieces[1:-1], ",")
    is_bracketed = len(items) > 1 and pieces[0].text in ("(", "[") and pieces[-1].text in (")", "]")
    return is_bracketed and all(_is_head(item) and item[-1].text != ")" for item in items)


def _letters(pieces: Pieces) -> str:
    """With no fonts, and nothing of the scripts but their marks."""
    flat = (part for piece in pieces[:40] for part in (piece.parts[0] if piece.text == "{" else (piece,)))
    return re.sub(r"\\quad|[\\ &]", "", "".join(piece.text for piece in flat))


def _is_head(pieces: Pieces) -> bool:
    """A name, with any scripts and arguments; or a list of names."""
    outer: list[Piece] = [
        p for p, depth in with_depths(pieces) if not depth and p.text not in ("_", "^", "'")
    ]
    is_name = all(p.is_letter or p.text in (*ACCENTS, ",", "{") for p in outer)
    has_operator = any(p.text in ("+", "-", "\\frac", "/") or p.text in ("min", "max", "arg") for p in pieces)
    is_short = len(outer) <= 1 or any(p.text == "," for p in outer) or all(p.text.isupper() for p in outer)
    return bool(pieces) and is_name and is_short and not has_operator
