"""What goes without saying of random variables: noise is independent of all that is not made from it."""

import re
from collections.abc import Iterable

from stepcheck.documents.entries import Entry
from stepcheck.documents.mentions import name_nodes
from stepcheck.documents.reads import search
from stepcheck.latex.syntax.probability import statistic_of
from stepcheck.latex.syntax.tree import Name, Node, alone

#: An estimate, an observation or an error holds the noise, whether or not an equation says so.
_RESULT = re.compile(r".+(hat|tilde|bar).*|[yYre](bold)?")


def letter_in(name: str) -> str:
    return re.split(r"[_\[(^]", name)[0]


class Lineage:
    """Which letters the equations so far make from which."""

    def __init__(self, entry: Entry) -> None:
        self._sources: dict[str, set[str]] = {}
        self._delays: dict[tuple[str, str], int | None] = {}
        for line in _equations_before(entry):
            made, sources = _subject(line.relation.left.tree), list(name_nodes(line.relation.right.tree))
            if made is None or (letter := letter_in(made.text)) in self._sources:
                continue
            others = {letter_in(source.text) for source in sources} - {letter}
            if not any(letter in self._reached(other) for other in others):  # Or it is only rearranged.
                self._sources[letter] = others
                self._delays |= {(letter, other): _delay(made, sources, other) for other in others}

    def feeds(self, names: frozenset[str]) -> dict[tuple[str, str], int | None]:
        pairs = ((a, b) for a in names for b in names if letter_in(b) in self._reached(letter_in(a)))
        return {(a, b): self._delays.get((letter_in(a), letter_in(b))) for a, b in pairs}

    def primary(self, names: Iterable[str]) -> frozenset[str]:
        """Those that are not made from others."""
        return frozenset(x for x in names if not self._sources.get(letter_in(x)))

    def is_unexplained(self, name: str) -> bool:
        return letter_in(name) not in self._sources and bool(_RESULT.fullmatch(letter_in(name)))

    def _reached(self, letter: str) -> set[str]:
        sources = self._sources.get(letter, set())
        return sources.union(*map(self._reached, sources))


@search
def _equations_before(entry: Entry) -> list[Entry]:
    defining = (definition.entry for definition in entry.definitions.values() if definition.entry)
    lines = dict.fromkeys((*defining, *entry.around.earlier, *entry.around.explanations))
    return [line for line in lines if line.relation.sign in ("=", ":=") and not line.previous]


def _subject(side: Node | None) -> Name | None:
    """The x of x, x_{t+1} or x[n]."""
    whole = alone(side) if side else None
    if whole and whole.text in tuple("ijklmn"):  # An index, though n[k] may be noise.
        return None
    if whole and whole.kind == "term" and [part.kind for part in whole.children] == ["name", "bracket"]:
        head, bracket = whole.children
        whole = head if isinstance(head, Name) and not statistic_of(head, bracket, True) else None
    return whole if isinstance(whole, Name) else None


def _delay(made: Name, sources: list[Name], letter: str) -> int | None:
    subscripts = [made.subscript, *(x.subscript for x in sources if letter_in(x.text) == letter)]
    dates = [re.fullmatch(r"\(?([kmnt])([+-]\d+)?\)?", subscript) for subscript in subscripts]
    if len({date and date[1] for date in dates}) > 1 or not dates[0]:
        return None
    own, *theirs = (int(date[2] or 0) for date in dates if date)
    return own - max(theirs)
