"""A relation together with all that the document has said before it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from stepcheck.documents.heads import Head
from stepcheck.documents.hints import Hints
from stepcheck.documents.lead_in import LeadIn
from stepcheck.documents.mentions import is_multiple, is_number, letters_in, lone_name, names_in
from stepcheck.documents.prose import Cues
from stepcheck.documents.regimes import Stated, is_approximate, is_limit
from stepcheck.documents.setting import Setting
from stepcheck.documents.sketches.sheet import Sheet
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
    #: Its left side is X(e^{jω}) or X(jω), which says nothing of X elsewhere.
    axis: Literal["", "circle", "line"] = ""

    @property
    def is_announced(self) -> bool:
        """Does the text give it as an approximation?"""
        return bool(self.entry and self.entry.stated.announcement)

    @cached_property
    def is_value(self) -> bool:
        """A number put in for an example, or found as a solution."""
        is_constant = bool(self.bodies) and is_number(self.bodies[0].tree)
        return is_constant and not self.head.parameters and self.origin != "hint"

    @cached_property
    def is_example(self) -> bool:
        """A value, or a size that the text gives in some unit, as in "for $D = 50\\lambda$"."""
        is_size = self.origin == "text" and not self.head.parameters and is_multiple(self.bodies[0].tree)
        return self.is_value or is_size

    @cached_property
    def is_point(self) -> bool:
        """As in "around $z = z_0$"."""
        name = lone_name(self.bodies[0]) if self.origin == "text" and self.bodies else None
        return name is not None and name.startswith(self.head.key)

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
    """`previous` and `following` are the links beside it.

    `solved_for` is the name to which the next line gives a value. `section` counts the headings, and `scene`
    the plainly new examples too. `is_announced` says that its = is judged as the approximation announced.
    """

    relation: Relation
    hints: Hints
    cues: Cues
    topic: int
    usage: Usage = field(repr=False)
    definitions: Mapping[str, Definition] = field(repr=False)
    defines: Definition | None = None
    previous: "Entry | None" = field(default=None, repr=False)
    solved_for: str | None = None
    is_inline: bool = False
    following: "Entry | None" = field(default=None, repr=False)
    stated: Stated = Stated()
    scene: int = 0
    is_announced: bool = False
    section: int = 0
    #: It is said of one point or one member, though it has the form of a general fact.
    is_particular: bool = False
    #: The 1 of "under H₁".
    hypothesis: str = ""
    around: "Around" = field(default_factory=lambda: Around(), repr=False)

    @property
    def first(self) -> "Entry":
        """The first link of its chain."""
        link = self
        while link.previous:
            link = link.previous
        return link

    def is_rival_of(self, other: "Entry | None") -> bool:
        """Are the two stated under different hypotheses?"""
        return bool(other and self.hypothesis and other.hypothesis not in ("", self.hypothesis))

    @property
    def limits(self) -> tuple[Formula, ...]:
        """Wherever they are stated. The hint `regime` stands in place of the text."""
        beside = (*self.relation.regime, *self.relation.conditions)
        return tuple(filter(is_limit, (*beside, *(self.hints.regime or self.stated.limits))))

    @property
    def is_approximate(self) -> bool:
        tends = self.relation.sign == "→" and bool(self.limits)
        return tends or self.is_announced or is_approximate(self.relation)

    @property
    def exact_definitions(self) -> dict[str, Definition]:
        """An approximation is compared with what a name stands for, and not with an earlier approximation.

        Nor is it only about the point at which it is made, where any would be exact.
        """
        found = {}
        for key, definition in self.definitions.items():
            while definition.is_announced and definition.earlier:
                definition = definition.earlier
            found[key] = definition
        return {key: definition for key, definition in found.items() if not definition.is_point}

    setting: Setting = field(default_factory=Setting, repr=False)

    @property
    def restated(self) -> Definition | None:
        """The definition that this line either restates or replaces."""
        old = self.definitions.get(self.defines.head.key) if self.defines else None
        if old is None or self.defines is None or not old.bodies or self.relation.sign not in "=≡":
            return None
        return old if len(old.head.parameters) == len(self.defines.head.parameters) else None


@dataclass(eq=False)
class Around:
    """The lines that a relation may rest on, in the document's order.

    `earlier` came shortly before, and `beside` are those of them in its display or in the sentence before it.
    `explanations` come after it, under a "where"; and it is itself such a line for those `explained`.
    `cites_more` says that the text cites something that is no earlier line. `sheet` has all the
    formulas of the document, for a `search`.
    """

    lead: LeadIn = LeadIn()
    earlier: tuple[Entry, ...] = ()
    beside: tuple[Entry, ...] = ()
    cited: tuple[Entry, ...] = ()
    cites_more: bool = False
    explanations: tuple[Entry, ...] = ()
    explained: tuple[Entry, ...] = ()
    sheet: Sheet | None = None


def reached_from(names: Iterable[str], definitions: Mapping[str, Definition]) -> set[str]:
    pending, reached = list(names), set()
    while pending:
        if (name := pending.pop()) not in reached:
            reached.add(name)
            if (definition := definitions.get(name)) and definition.bodies:
                pending += names_in(definition.bodies[0].tree) - set(definition.head.parameters)
    return reached
