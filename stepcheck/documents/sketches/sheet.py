"""All the formulas of a document as text, so that any can be compared with any other."""

import os
from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cached_property
from math import log2

from stepcheck.documents.lead_in import lead_in
from stepcheck.documents.prose import any_of, sentences, starts_new_scene
from stepcheck.documents.sketches.symbols import Symbol, symbols_of
from stepcheck.documents.sketches.values import Tokens, is_name, tokens_of
from stepcheck.latex import Document, Equation, Formula, Heading, Place

LONGEST_NAME = 6
_SHORTEST_WORD, _FEW_WORDS = 5, 5
_AGAIN = any_of(r"recall\w*|remember|summar\w+|restat\w+")
_FEW_PAGES = 2000  # Symbols.
_LONGEST = 1200  # A longer formula is left blank, so that it does not slow the others.


@dataclass(eq=False)
class Side:
    """One side of a relation, or a formula that stands alone.

    `chain` has all the sides that its signs join, and `sign` is the one before it. `beside` are the chain's
    conditions. `item` counts the formulas of the document, in the text too, and `display` only the others;
    `scene` counts headings and new examples.
    `thread` is the chain, with the right sides of those that take up its first side again soon after.
    `is_announced` says that the text presents it as a consequence or a repetition.
    """

    tokens: Tokens
    place: Place
    chain: list["Side"] = field(repr=False)
    sign: str = ""
    beside: Tokens = ()
    is_inline: bool = False
    item: int = 0
    display: int = 0
    scene: int = 0
    is_announced: bool = False
    thread: list["Side"] = field(default_factory=list, repr=False)

    @cached_property
    def symbols(self) -> tuple[Symbol, ...]:
        return symbols_of(self.tokens)

    @cached_property
    def keys(self) -> tuple[str, ...]:
        """With an empty one at either end."""
        return ("", *(symbol.key for symbol in self.symbols), "")

    @cached_property
    def position(self) -> int:
        return self.chain.index(self)

    @cached_property
    def before(self) -> "Side | None":
        at = self.thread.index(self)
        return self.thread[at - 1] if at else None

    @cached_property
    def after(self) -> "Side | None":
        return next(iter(self.thread[self.thread.index(self) + 1 :]), None)

    @cached_property
    def has_words(self) -> bool:
        """Text in a formula is spelt as so many letters."""
        shape = "".join("a" if len(token) == 1 and token.islower() else " " for token in self.tokens)
        return "a" * _SHORTEST_WORD in shape

    def may_be_another_case(self, other: "Side") -> bool:
        """Are they plain formulas for one name, of which the later has words of its own?"""
        is_plain = self.position == other.position == 1 and len(self.chain[0].symbols) <= LONGEST_NAME
        later = max(self, other, key=lambda side: side.item)
        return is_plain and self.item != other.item and not later.is_announced

    def named_from(self, other: "Side") -> str:
        file = "" if self.place.file == other.place.file else f" of {os.path.basename(self.place.file)}"
        return "another part of it" if self is other else f"line {self.place.line}{file}"

    def is_near(self, other: "Side", displays: int = 2) -> bool:
        return abs(self.display - other.display) <= displays

    def is_said_by(self, other: "Side") -> bool:
        """Is the other in the text between the display before this one and the one after?"""
        return other.is_inline and self.display - 1 <= other.display <= self.display


class Sheet:
    def __init__(self, document: Document, denied: Collection[Place] = ()) -> None:
        """A line that the text calls false is no model for another."""
        self.sides: list[Side] = []
        #: The right side of each relation, by the relation's place.
        self.right_of: dict[Place, Side] = {}
        self._display = self._scene = 0
        self._ends: dict[Place, Side] = {}
        self._threads: dict[Tokens, list[Side]] = {}
        for item, equation in enumerate(document.items):
            self._scene += isinstance(equation, Heading)
            if isinstance(equation, Equation):
                self._display += not equation.is_inline
                self._scene += starts_new_scene(equation.before.text.rpartition("$")[2])
                if not any(relation.place in denied for relation in equation.relations):
                    self._read(equation, item)

    def _read(self, equation: Equation, item: int) -> None:
        is_announced = not equation.is_inline and _goes_on(equation)

        def add(formula: Formula, chain: list[Side], sign: str = "", beside: Tokens = ()) -> Side:
            where = equation.is_inline, item, self._display, self._scene, is_announced
            tokens = tokens_of(formula.source)
            side = Side(tokens if len(tokens) < _LONGEST else (), formula.place, chain, sign, beside, *where)
            chain.append(side)
            side.thread = self._thread_for(side)
            side.thread.append(side)
            self.sides.append(side)
            return side

        for formula in equation.expressions:
            self._ends[formula.place] = add(formula, [])
        for relation in equation.relations:
            if relation.place not in self.right_of:  # ± stands for two relations in one place.
                beside = tokens_of(" , ".join(condition.source for condition in relation.conditions))
                left = self._ends.pop(relation.left.place, None) or add(relation.left, [], "", beside)
                right = add(relation.right, left.chain, relation.sign, beside)
                self.right_of[relation.place] = self._ends[relation.right.place] = right

    def _thread_for(self, side: Side) -> list[Side]:
        first = side.chain[0]
        if side is first:
            return []
        if len(side.chain) > 2 or side.is_inline:
            return side.chain[-2].thread
        old = self._threads.get(first.tokens)
        if old and side.is_near(old[-1], 1) and (old[-1].scene, old[-1].beside) == (side.scene, side.beside):
            return old
        self._threads[first.tokens] = first.thread
        return first.thread

    @cached_property
    def holders(self) -> dict[str, list[Side]]:
        """The sides that have a token or a symbol."""
        found = defaultdict(list)
        for side in self.sides:
            for word in {*side.tokens, *side.keys, *side.beside}:
                found[word].append(side)
        return found

    @cached_property
    def bits(self) -> dict[str, float]:
        """How rare each symbol is. A short document is filled up with the usual share of each."""
        counts = Counter(key for side in self.sides for key in side.keys)
        size = max(counts.total(), _FEW_PAGES)
        lacking = size - counts.total()
        for key in counts:
            counts[key] += 1 + lacking // (200 if is_name(key.split(" ")[0]) else 20)
        return {key: log2(size / count) for key, count in counts.items()}

    @cached_property
    def pairs(self) -> dict[tuple[str, ...], list[tuple[Side, int]]]:
        """Where each two symbols stand in a row."""
        found = defaultdict(list)
        for side in self.sides:
            for at in range(len(side.keys) - 1):
                found[side.keys[at : at + 2]].append((side, at))
        return found


def _goes_on(display: Equation) -> bool:
    """After many words, a "so" may rest on those."""
    lead, words = lead_in(display), sentences(display.before.text)[-1]
    is_brief = not display.before.text or (lead.consequence and len(words.split()) <= _FEW_WORDS)
    return bool(lead.step or lead.cited or is_brief or _AGAIN.search(words))
