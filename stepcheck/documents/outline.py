"""Walks through a document, and notes for each relation which definitions and hints are in force."""

from collections import deque
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from stepcheck.documents.entries import Definition, Entry, Origin, reached_from
from stepcheck.documents.heads import Head, head_of, is_standard
from stepcheck.documents.hints import FOR_ONE_EQUATION, Hints
from stepcheck.documents.mentions import is_number, letters_in, lone_name, names_in
from stepcheck.documents.notation import evidence_in
from stepcheck.documents.placing import Placed
from stepcheck.documents.prose import Cues, cues_for, starts_new_scene, starts_new_topic
from stepcheck.documents.qualifiers import conditions_in_text
from stepcheck.documents.regimes import is_approximate, stated_for
from stepcheck.documents.setting import Setting
from stepcheck.latex import Document, Equation, Formula, Heading, Place, Relation, Usage, usage_of

_EQUALS = ("=", ":=", "=:", "≡")
_OF_NOTATION = ("called", "spellings", "conventions")
_EQUATIONS_REMEMBERED = 6


def outline(document: Document, placed: Placed) -> tuple[list[Entry], list[Entry]]:
    """The entries of the displayed relations, and those of the inline ones."""
    walker = _Walker(placed, conditions_in_text(document), document)
    walker.take_hints(document)
    for item in document.items:
        walker.take_hints(item)
        if isinstance(item, Heading):
            walker.start_section()
        elif isinstance(item, Equation):
            walker.read(item)
    return [e for e in walker.entries if not e.is_inline], [e for e in walker.entries if e.is_inline]


class _Walker:
    def __init__(self, placed: Placed, qualifiers: Mapping[Place, list[Formula]], document: Document) -> None:
        self._document = document
        self._qualifiers = qualifiers
        self.entries: list[Entry] = []
        self._placed = placed
        self._topic = self._scene = 0
        self._last_display: Equation | None = None
        self._last_displayed: Entry | None = None
        self._defined_early: set[int] = set()
        self._reset()

    def _reset(self) -> None:
        self._hints = Hints()
        self._usage = Usage()
        self._setting = Setting()
        self._definitions: dict[str, Definition] = {}
        self._quantities: dict[str, Entry] = {}
        self._latest: dict[str, Definition] = {}
        self.start_section()

    def start_section(self) -> None:
        self._topic += 1
        self._scene += 1
        self._equations: deque[Entry] = deque(maxlen=_EQUATIONS_REMEMBERED)
        self._definitions = {key: old for key, old in self._definitions.items() if not old.is_value}

    def take_hints(self, target: object) -> Hints:
        """Puts in force the hints that come just before `target`, and returns those for it alone."""
        own = Hints()
        for directive in self._placed.before.get(id(target), ()):
            if directive.word == "reset":
                self._reset()
            elif directive.word in FOR_ONE_EQUATION:
                own |= directive.hints
            else:
                self._hints |= directive.hints
            for head, body in directive.hints.lets.items():
                self._define(Definition(head, (body,), directive.place, "hint", self._topic))
        return own

    def read(self, equation: Equation) -> None:
        self._pass(equation.before.text.rpartition("$")[2])
        if equation.is_inline:
            self._read_inline(equation)
        else:
            self._read_display(equation)
            self._last_display = equation
        self._note_usage(evidence_in(equation))
        self._pass(equation.after.text.partition("$")[0])

    def _pass(self, words: str) -> None:
        self._topic += starts_new_topic(words)
        self._scene += starts_new_scene(words)

    def _read_inline(self, equation: Equation) -> None:
        for index, relation in enumerate(equation.relations):
            entry = self._entry(relation, Hints(), Cues(), is_inline=True)
            if relation.position:
                self.entries[-2].following = entry
            self._introduce(entry, equation.relations[index:], "text")

    def _read_display(self, display: Equation) -> None:
        cues = cues_for(display)
        if not display.relations:
            self._setting = self._setting.at(display, self._document)
        for index, relation in enumerate(display.relations):
            own = self.take_hints(relation)
            self._note_usage(relation.usage)
            if index == 0:
                self._note_usage(evidence_in(display))
                self._setting = self._setting.at(display, self._document)
                self._define_early(display, cues)
            entry = self._entry(relation, own, cues)
            entry.setting = self._setting
            last, self._last_displayed = self._last_displayed, entry
            if last and last.relation.right.place == relation.left.place:
                entry.previous, last.following = last, entry
            elif last and relation.position:  # The second of the two relations that ± stands for.
                entry.previous = last.previous
            self._take_regime(entry, display)
            self._introduce(entry, display.relations[index:], "display")
            self._follow_quantity(entry)

    def _take_regime(self, entry: Entry, display: Equation) -> None:
        entry.stated = stated_for(entry.relation, display, self._last_display)
        if entry.is_approximate:
            entry.definitions = entry.exact_definitions

    def _follow_quantity(self, entry: Entry) -> None:
        """After |H(jω)| = b, the line |H(jω)| ≈ c is about b, though its left side is no name to define."""
        relation, left = entry.relation, entry.relation.left
        if relation.position or entry.previous or entry.defines:
            return
        earlier = self._quantities.get(left.source)
        if entry.is_approximate and earlier and earlier.scene == entry.scene:
            exact = earlier.relation
            entry.relation = replace(
                relation,
                left=replace(exact.right, source=left.source),
                doubts=(*relation.doubts, *exact.doubts),
                usage=usage_of(exact.right.tree, relation.right.tree),
            )
        elif relation.sign == "=" and not entry.is_approximate:
            self._quantities.pop(left.source, None)
            own = (
                letters_in(left.tree)
                - letters_in(relation.right.tree)
                - self._definitions.keys()
                - {"i", "j"}
            )
            is_general = not (entry.cues.condition or entry.stated.announcement or relation.conditions)
            if is_general and (own or left.problem) and letters_in(relation.right.tree):
                self._quantities[left.source] = entry

    def _define_early(self, display: Equation, cues: Cues) -> None:
        """What follows "where" holds for the display before it. So does a number in the same sentence."""
        inline = [(r, e in cues.trailing) for e in cues.formulas for r in e.relations[:1]]
        explained = [
            (r, True) for r in display.relations[1:] if r.link in ("where", "with") and not r.position
        ]
        self._definitions = {
            k: d for k, d in self._definitions.items() if not (d.is_value and d.origin == "text")
        }
        for relation, is_later in (*inline, *explained):
            head = head_of(relation.left.tree, relation.right.tree)
            if head and relation.sign in _EQUALS and (is_later or is_number(relation.right.tree)):
                self._defined_early.add(id(relation))
                if not self._is_fixed(head):
                    body, conditions = (relation.right,), self._conditions(relation)
                    self._define(Definition(head, body, relation.place, "text", self._topic, conditions))

    def _conditions(self, relation: Relation) -> tuple[Formula, ...]:
        return (*relation.conditions, *self._qualifiers.get(relation.place, ()))

    def _entry(self, relation: Relation, own: Hints, cues: Cues, is_inline: bool = False) -> Entry:
        if self.entries and self.entries[-1].topic == self._topic and not relation.position:
            self.entries[-1].solved_for = _solved_for(relation)
        entry = Entry(relation, self._hints | own, cues, self._topic, self._usage, self._definitions)
        entry.equations, entry.is_inline, entry.scene = tuple(self._equations), is_inline, self._scene
        self.entries.append(entry)
        return entry

    def _note_usage(self, usage: Usage) -> None:
        """Earlier entries share the object, so they learn from later formulas too."""
        for kind in ("variables", "applied", "functions", "sequences", "indices", *_OF_NOTATION):
            getattr(self._usage, kind).update(getattr(usage, kind))

    def _introduce(self, entry: Entry, rest: Sequence[Relation], origin: Origin) -> None:
        relation = entry.relation
        definition = self._from_left(entry, rest, origin) or self._from_right(entry, rest)
        if definition is None:
            if relation.sign == "=" and not relation.problem and not is_approximate(relation):
                self._equations.append(entry)
            return
        entry.defines, definition.entry = definition, entry
        if id(relation) in self._defined_early:
            entry.definitions = {k: d for k, d in entry.definitions.items() if k != definition.head.key}
        if (old := entry.restated) and old.topic == self._topic and not definition.is_value:
            definition.earlier = old
        if not self._is_fixed(definition.head):
            self._define(definition)

    def _from_left(self, entry: Entry, rest: Sequence[Relation], origin: Origin) -> Definition | None:
        relation = entry.relation
        head = head_of(relation.left.tree, relation.right.tree)
        if head is None or relation.position or entry.previous or entry.hints.claim:
            return None
        old = self._definitions.get(head.key)
        if is_approximate(relation):
            is_new = old is None and not is_standard(head, {*self._usage.conventions, *self._hints.standard})
            is_defined = is_new and origin == "display" and relation.sign != "∼"
            return Definition(head, (), relation.place, origin, self._topic) if is_defined else None
        if relation.sign not in _EQUALS or self._is_circular(head, relation.right):
            return None
        is_equation = head.parameters and old and old.topic == self._topic and is_number(relation.right.tree)
        if is_equation and relation.sign == "=":  # As in f(x) = 0.
            return None
        bodies = (relation.right, *_further_sides(head, rest[1:]))
        return Definition(head, bodies, relation.place, origin, self._topic, self._conditions(relation))

    def _from_right(self, entry: Entry, rest: Sequence[Relation]) -> Definition | None:
        relation = entry.relation
        head = head_of(relation.right.tree, relation.left.tree)
        if head is None or entry.is_inline or entry.hints.claim or relation.sign not in _EQUALS:
            return None
        if is_approximate(relation):
            return None
        if relation.sign == "=:":
            return Definition(head, (relation.left,), relation.place, "display", self._topic)
        is_last = len(rest) == 1 or not rest[1].position
        is_seen = head.key in self._definitions or head.key in ("e", "i", "j") or _occurs_before(head, entry)
        if is_seen or not is_last or is_number(relation.left.tree) or not _is_explained(head, entry):
            return None
        return Definition(
            head, (relation.left,), relation.place, "trailing", self._topic, relation.conditions
        )

    def _is_fixed(self, head: Head) -> bool:
        return any(head.key == fixed.key for fixed in self._hints.lets)

    def _is_circular(self, head: Head, body: Formula) -> bool:
        """After ω = 2πf, the line f = ω/2π is a claim and no definition."""
        fresh = {k: d for k, d in self._definitions.items() if d.topic == self._topic or d.origin == "hint"}
        return head.key in reached_from(names_in(body.tree) - set(head.parameters), fresh)

    def _define(self, definition: Definition) -> None:
        key = definition.head.key
        if (old := self._latest.get(key)) and old.place != definition.place:
            old.is_only = definition.is_only = False
        self._latest[key] = definition
        used = names_in(*(body.tree for body in definition.bodies[:1])) & self._definitions.keys()
        circular = {name for name in used if key in reached_from([name], self._definitions)}
        self._definitions = {k: d for k, d in self._definitions.items() if k not in circular} | {
            key: definition
        }


def _further_sides(head: Head, links: Sequence[Relation]) -> Iterable[Formula]:
    for link in links:
        if not link.position or link.sign not in _EQUALS or is_approximate(link):
            return
        if head.key not in names_in(link.right.tree) and not (head.parameters and is_number(link.right.tree)):
            yield link.right


def _occurs_before(head: Head, entry: Entry) -> bool:
    link = entry.previous
    while link and head.key not in names_in(link.relation.left.tree):
        link = link.previous
    return link is not None


def _is_explained(head: Head, entry: Entry) -> bool:
    """`x² + y² = r` is more likely a condition than a definition of r. A function or a chain's end is one."""
    return bool(head.parameters or entry.previous)


def _solved_for(relation: Relation) -> str | None:
    name = lone_name(relation.left)
    return name if relation.sign in "=≈" and name not in letters_in(relation.right.tree) else None
