"""Looks for the few replacements that give the two sides of a line the same names. It judges nothing."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from stepcheck.documents.entries import Entry
from stepcheck.documents.replacing.equations import Equation, equations_for
from stepcheck.documents.replacing.generality import Binding
from stepcheck.documents.replacing.patterns import Occurrence, tokens_in, with_parts
from stepcheck.documents.steps import ORDERS, kind_of

_MOST_REPLACEMENTS = 4
_MOST_WAYS = 3
_BEAM = 4
#: More than two names seldom cancel.
_FARTHEST = (3, 0)
_LONGEST = 1500
_LETTER = r"\\math[a-z]+\{[^{}]*\}|\\[A-Za-z]+|[A-Za-z]"
_NAME = re.compile(
    rf"(\\(?:hat|bar|tilde|overline|dot)\{{)?({_LETTER})\}}?(_\{{(?:[^{{}}]|\{{[^{{}}]*\}})*\}})?"
)
#: What algebra adds or takes away.
_NO_NAMES = re.compile(
    r"\\(frac|cdot|times|sqrt|sum|prod|int|exp|log|ln|[lr][vV]ert|mid|top|pi|infty|begin|end|partial|nabla)|"
    r"(\\math[a-z]+\{)?[deijTHI]\}?"
)
_AN_INDEX = re.compile(r"[ijklmnpqt]")

Sides = tuple[str, str]


@dataclass(frozen=True)
class Way:
    """`marked` are the sides before the last replacement, with each part that it replaced in brackets."""

    sides: Sides
    marked: Sides | None = None
    equation: Equation | None = None
    before: "Way | None" = None

    @property
    def steps(self) -> list["Way"]:
        return [*self.before.steps, self] if self.before else []

    @property
    def equations(self) -> list[Equation]:
        return [step.equation for step in self.steps if step.equation]

    @property
    def is_of_a_whole_side(self) -> bool:
        return bool(self.before and self.equation and self.equation.old.source in self.before.sides)

    @property
    def is_verbatim(self) -> bool:
        """Are the sides now one text?"""
        return tokens_in(self.sides[0]) == tokens_in(self.sides[1])

    @cached_property
    def odd_symbols(self) -> list[str]:
        """Those that one side has more often than the other, but for brackets and fraction bars."""
        left, right = (Counter(tokens_in(re.sub(r"\\frac|\}\{1\}|[{}()]", " ", side))) for side in self.sides)
        return [*(left - right).elements(), *(right - left).elements()]

    @cached_property
    def distance(self) -> tuple[int, int]:
        """How many names only one side has, and how many symbols."""
        return len(_names(self.sides[0]) ^ _names(self.sides[1])), len(self.odd_symbols)


def ways_for(entry: Entry) -> list[Way]:
    """The few that bring the sides nearest to each other."""
    if not _may_be_a_step(entry):
        return []
    start = Way((entry.relation.left.source, entry.relation.right.source))
    equations, found, latest = list(equations_for(entry)), {start.sides: start}, [start]
    binding = Binding(entry)
    for _ in range(_MOST_REPLACEMENTS):
        more = [next_ for way in latest for next_ in _after(way, equations, binding)]
        fresh = [way for way in more if found.setdefault(way.sides, way) is way]
        latest = sorted(fresh, key=lambda way: way.distance)[:_BEAM]
        if not latest or latest[0].distance == (0, 0):
            break
    nearer = (way for way in found.values() if way.distance < min(start.distance, _FARTHEST))
    nearer = (way for way in nearer if not _is_circular(way, entry))
    return sorted(
        nearer, key=lambda way: (not way.is_verbatim, way.distance[0], len(way.steps), way.distance[1])
    )[:_MOST_WAYS]


def _is_circular(way: Way, entry: Entry) -> bool:
    """A link follows from the rest of its chain and from what the chain sets out to show, right or wrong."""
    own = [equation for equation in way.equations if equation.line.first is entry.first]
    sides = (side.source for x in way.equations if x not in own for side in (x.old, x.new))
    return bool(own) and entry.first.relation.left.source in sides


def _may_be_a_step(entry: Entry) -> bool:
    is_exact = entry.relation.sign in ("=", "≡", *ORDERS) and not entry.is_approximate
    return is_exact and kind_of(entry) != "definition" and not (entry.hints.claim or entry.around.explained)


def _after(way: Way, equations: Sequence[Equation], binding: Binding) -> Iterator[Way]:
    used = {equation.line.first for equation in way.equations}
    for equation in (equation for equation in equations if equation.line.first not in used):
        found = [_occurrences(equation, side, binding) for side in way.sides]
        for left, right in [found, (found[0], []), ([], found[1])][: 3 if all(found) else any(found)]:
            pairs = [*zip(way.sides, (left, right), strict=True)]
            new = [with_parts(side, [(x.start, x.end, x.new) for x in own]) for side, own in pairs]
            old = [
                with_parts(side, [(x.start, x.end, side[x.start : x.end]) for x in own])
                for side, own in pairs
            ]
            if max(map(len, new)) < _LONGEST:
                yield Way((new[0], new[1]), (old[0], old[1]), equation, way)


def _occurrences(equation: Equation, side: str, binding: Binding) -> list[Occurrence]:
    found = [at for at in equation.pattern.occurrences(side) if binding.allows(equation, at.indices)]
    is_whole = [(at.start, at.end) for at in found] == [(0, len(side))]
    return found if is_whole or (found and binding.allows_inside(equation)) else []


def _names(text: str) -> set[str]:
    """With no regard to the letters of indices, which sums may rename."""
    found = (name for name in _NAME.findall(text) if not _NO_NAMES.fullmatch(name[1]))
    return {accent + letter + _AN_INDEX.sub("_", "".join(index.split())) for accent, letter, index in found}
