"""A relation together with all that the document has said before it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from stepcheck.documents.heads import Head
from stepcheck.documents.hints import Hints
from stepcheck.documents.mentions import is_number, letters_in
from stepcheck.documents.prose import Cues
from stepcheck.latex import Formula, Place, Relation, Usage

#: A name is defined by a hint, on the left of a display, in the text, or at the right end of a chain.
Origin = Literal["hint", "display", "text", "trailing"]


@dataclass(eq=False)
class Definition:
    """`bodies` are the sides of the defining chain; none means that the value is not known exactly.

    `topic` counts the headings and new examples so far. `earlier` is what the name stood for until this
    line restated it, and `entry` is this line. `is_only` says that nothing else defines the name.
    """

    head: Head
    bodies: tuple[Formula, ...]
    place: Place
    origin: Origin
    topic: int
    conditions: tuple[Formula, ...] = ()
    earlier: "Definition | None" = None
    entry: "Entry | None" = field(default=None, repr=False)
    is_only: bool = True

    @property
    def is_value(self) -> bool:
        """A number put in for an example, or found as a solution."""
        is_constant = bool(self.bodies) and is_number(self.bodies[0].tree)
        return is_constant and not self.head.parameters and self.origin != "hint"

    def is_current_at(self, entry: "Entry") -> bool:
        return self.origin == "hint" or self.topic == entry.topic

    def is_reliable_at(self, entry: "Entry") -> bool:
        """Can it be relied on that the name still means this?"""
        return self.is_current_at(entry) and self.origin != "trailing"

    def restricts_parameters(self, condition: Formula) -> bool:
        return bool(letters_in(condition.tree) & set(self.head.parameters))

    def __str__(self) -> str:
        name = self.head.key.rstrip("[]{}").removesuffix("_")
        return f"{name} from {'a hint' if self.origin == 'hint' else f'line {self.place.line}'}"


@dataclass(eq=False)
class Entry:
    """`previous` and `following` are the links beside it. `equations` came shortly before, and may bind it.

    `solved_for` is the name to which the next line gives a value.
    """

    relation: Relation
    hints: Hints
    cues: Cues
    topic: int
    usage: Usage = field(repr=False)
    definitions: Mapping[str, Definition] = field(repr=False)
    defines: Definition | None = None
    previous: "Entry | None" = field(default=None, repr=False)
    equations: tuple["Entry", ...] = field(default=(), repr=False)
    solved_for: str | None = None
    is_inline: bool = False
    following: "Entry | None" = field(default=None, repr=False)

    @property
    def restated(self) -> Definition | None:
        """The definition that this line either restates or replaces."""
        old = self.definitions.get(self.defines.head.key) if self.defines else None
        if old is None or self.defines is None or not old.bodies or self.relation.sign not in "=≡":
            return None
        return old if len(old.head.parameters) == len(self.defines.head.parameters) else None
