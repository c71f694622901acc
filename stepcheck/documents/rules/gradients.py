"""A gradient that is written out entry by entry, of a function of several numbers."""

import re
from contextlib import suppress
from dataclasses import replace

from stepcheck.documents.case import Case
from stepcheck.documents.entries import Entry
from stepcheck.documents.meanings import Finding
from stepcheck.documents.replacing.rewritten import with_sides
from stepcheck.documents.rules.rule import Match, Role, rule
from stepcheck.documents.sketches.values import CLOSING, OPENING, TRANSPOSES, Tokens, end_of, spelt, tokens_of
from stepcheck.documents.steps import unknowns_in
from stepcheck.documents.wording import suspected
from stepcheck.errors import InputError

_GRADIENT = re.compile(r"\\nabla(?:_\{(?P<by>(?:[^{}]|\{[^{}]*\})*)\})? ?(?P<of>[^(]+)(?:\((?P<at>.*)\))?")
_VECTOR = re.compile(r"\\(?:vec|mathbf)\{\\?[A-Za-z]+\}|\\?[A-Za-z]+")
_RADII = {"r", "rho"}  # Other coordinates have scale factors.


@rule(
    Role.STEP,
    "it gives each partial derivative of a function that is defined",
    holds=[r"\[ f(x, y) = x^2 y \] \[ \nabla f = (2xy, x^2) \]"],
    undecided=[r"\[ f(x, y) = x^2 y \] \[ \nabla f(x, y) = \begin{bmatrix} xy \\ x^2 \end{bmatrix} \]"],
)
def written_gradient(case: Case) -> Match:
    with suppress(InputError):
        parts = [case.about(line) for line in _partials(case.entry)]
        if wrong := next((part for part in parts if not part.held), None):
            found = replace(wrong.judged, reason=f"in entry {parts.index(wrong) + 1}, {wrong.judged.reason}")
            return _is_mistyped(wrong, parts) and Finding(wrong.main, suspected(found))
        if parts and all(map(case.is_held, parts)):
            meaning, found = max((x.as_claim for x in parts), key=lambda x: x.judgement.verdict != "proved")
            return Finding(meaning, replace(found, reason=f"entry by entry: {found.reason}"))
    return False


def _is_mistyped(wrong: Case, parts: list[Case]) -> bool:
    """A gradient that is set to numbers, or to new names, is a condition."""
    main, (left, right) = wrong.main, wrong.sides
    is_closed = main.adds_no_variable and unknowns_in(right) <= unknowns_in(left)
    if not is_closed or all(part.sides[1].is_number for part in parts):
        return False
    is_same = all(used.is_reliable_at(wrong.entry) for used in main.used) or any(x.held for x in parts)
    is_read = not main.unknown and all(doubt.options != 1 for doubt in main.doubts)
    return is_same and is_read and wrong.judged.verdict == "refuted"


def _partials(entry: Entry) -> list[Entry]:
    """One line for each entry, which sets it equal to its partial derivative."""
    relation = entry.relation
    said = _GRADIENT.fullmatch(relation.left.source)
    if not said or relation.sign != "=" or entry.cues.condition or entry.cues.denial:
        return []
    for known in entry.definitions.values():
        head = (
            known.entry.relation.left.source if known.entry and known.entry.section == entry.section else ""
        )
        name, _, listed = head.removesuffix(")").partition("(")
        variables, values = listed.split(","), _entries(tokens_of(relation.right.source))
        is_whole = said["at"] in (None, listed) or _VECTOR.fullmatch(said["at"])
        fits = len(values) == len(variables) == len(known.head.parameters) > 1 and said["by"] not in variables
        if name == said["of"] and is_whole and fits and _RADII.isdisjoint(known.head.parameters):
            line = replace(entry, previous=None, following=None)
            slopes = (rf"\frac{{\partial {head}}}{{\partial {x}}}" for x in variables)
            return [with_sides(line, pair) for pair in zip(slopes, values, strict=True)]
    return []


def _entries(tokens: Tokens) -> list[str]:
    """Of a row, a column or a list in brackets."""
    if tokens[-4:-2] == ("^", "{") and tokens[-2] in TRANSPOSES:
        tokens = tokens[:-4]
    if not tokens or tokens[0] not in OPENING or end_of(tokens, 0) < len(tokens):
        return []
    parts, depth = [list[str]()], 0
    for token in tokens[1:-1]:
        depth += (token in OPENING) - (token in CLOSING)
        if depth or token not in (",", "&", "\\\\"):
            parts[-1].append(token)
        else:
            parts.append([])
    return [spelt(tuple(part)) for part in parts] if parts[1:] else _entries(tokens[1:-1])
