"""Walks through a document, and notes for each relation which definitions and hints are in force."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from stepcheck.documents.entries import Definition, Entry, reached_from
from stepcheck.documents.habits import habits_of
from stepcheck.documents.heads import Head, head_of
from stepcheck.documents.hints import FOR_ONE_EQUATION, Hints
from stepcheck.documents.in_force import InForce
from stepcheck.documents.introductions import EQUALS, introduced_by
from stepcheck.documents.mentions import is_number, letters_in, lone_name
from stepcheck.documents.naming import Naming, descriptions_in
from stepcheck.documents.neighbours import Neighbours, opens_item
from stepcheck.documents.notation import evidence_in
from stepcheck.documents.particulars import hypothesis_in, is_particular, renamed_by
from stepcheck.documents.placing import Placed
from stepcheck.documents.prose import Cues, cues_for, sentences, starts_new_scene, starts_new_topic, stated_si
from stepcheck.documents.qualifiers import conditions_in_text
from stepcheck.documents.regimes import stated_for
from stepcheck.documents.setting import Setting
from stepcheck.documents.sketches.sheet import Sheet
from stepcheck.documents.standard_sides import is_claim
from stepcheck.documents.standing import Standing
from stepcheck.latex import Document, Equation, Formula, Heading, Place, Relation, Usage, usage_of
from stepcheck.latex.syntax.shapes import matches_of_side
from stepcheck.latex.syntax.tree import Name, alone, core

_OF_NOTATION = ("called", "spellings", "conventions")


def outline(
    document: Document, placed: Placed, standard: Mapping[Place, tuple[str, ...]] | None = None
) -> tuple[list[Entry], list[Entry]]:
    """The entries of the displayed relations, and those of the inline ones.

    The `standard` lines are known to be about standard functions, and may lay down their conventions.
    """
    walker = _Walker(placed, conditions_in_text(document), document, standard or {})
    walker.take_hints(document)
    for item in document.items:
        walker.take_hints(item)
        if isinstance(item, Heading):
            walker.start_section()
        elif isinstance(item, Equation):
            walker.read(item)
    sheet = Sheet(document, {entry.relation.place for entry in walker.entries if entry.cues.denial})
    for entry in walker.entries:
        entry.around.sheet = sheet
    return [e for e in walker.entries if not e.is_inline], [e for e in walker.entries if e.is_inline]


class _Walker:
    def __init__(
        self,
        placed: Placed,
        qualifiers: Mapping[Place, list[Formula]],
        document: Document,
        standard: Mapping[Place, tuple[str, ...]],
    ) -> None:
        self._document = document
        self._habits = habits_of(document)
        self._standard = standard
        self._descriptions = descriptions_in(document)
        self._qualifiers = qualifiers
        self.entries: list[Entry] = []
        self._placed = placed
        self._topic = self._scene = self._section = 0
        self._last_display: Equation | None = None
        self._last_displayed: Entry | None = None
        self._defined_early: set[int] = set()
        self._reset()

    def _reset(self) -> None:
        self._hints = Hints(si=stated_si(self._document))
        self._usage = Usage()
        self._setting = Setting(habits=self._habits)
        self._standing = Standing()
        self._names = InForce()
        self._naming = Naming(self._descriptions)
        self._neighbours = Neighbours()
        self._quantities: dict[str, Entry] = {}
        self.start_section()

    def start_section(self) -> None:
        self._topic += 1
        self._scene += 1
        self._section += 1
        self._names.end_examples()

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
                self._names.define(Definition(head, (body,), directive.place, "hint", self._topic))
        return own

    def read(self, equation: Equation) -> None:
        self._pass(equation.before.text.rpartition("$")[2])
        first = len(self.entries)
        if equation.is_inline:
            self._read_inline(equation)
        else:
            self._read_display(equation)
            self._last_display = equation
        self._neighbours.add(equation, self.entries[first:])
        self._note_usage(evidence_in(equation))
        self._pass(equation.after.text.partition("$")[0])

    def _pass(self, words: str) -> None:
        self._topic += starts_new_topic(words)
        self._scene += starts_new_scene(words)

    def _read_names(self, equation: Equation) -> None:
        """To name a standard function ends the meaning that an earlier section gave its letter."""
        self._naming.read(equation, self._section)
        for key, old in self._names.definitions.items() if self._naming.here else ():
            if old.entry and old.entry.section != self._section:
                titles = {match.form.title for match in matches_of_side(old.entry.relation.left.tree)}
                self._names.forget([key] if titles & self._naming.here else [])

    def _end_old_meaning(self, formula: Equation) -> None:
        """With the name go the definitions that rest on it."""
        known = self._names.definitions
        if (name := renamed_by(formula, known, self._section)) is not None:
            stated = (key for key, old in known.items() if old.origin != "hint")
            self._names.forget([key for key in stated if name in reached_from([key], known)])
            self._neighbours.forget(name)

    def _read_inline(self, equation: Equation) -> None:
        if not (self._last_displayed and any(equation is own for own in self._last_displayed.cues.trailing)):
            self._end_old_meaning(equation)
        self._read_names(equation)
        for index, relation in enumerate(equation.relations):
            entry = self._entry(relation, Hints(), Cues(), is_inline=True)
            entry.setting = Setting(habits=self._habits)
            if relation.position:
                self.entries[-2].following = entry
            self._introduce(entry, equation.relations[index + 1 :])

    def _read_display(self, display: Equation) -> None:
        cues = cues_for(display)
        standing = self._standing.at(display, cues.assumptions)
        standing += tuple(self._standing.in_passing(display, (*standing, *cues.assumptions)))
        cues = replace(cues, standing=standing, bounding=self._standing.bounding)
        for formula in cues.trailing:
            self._end_old_meaning(formula)
        if not display.relations:
            self._setting = self._setting.at(display, self._document)
        for index, relation in enumerate(display.relations):
            own = self.take_hints(relation)
            self._note_usage(relation.usage)
            if index == 0:
                self._note_usage(evidence_in(display))
                self._setting = self._setting.at(display, self._document)
                self._read_names(display)
                self._define_early(display, cues)
            entry = self._entry(relation, own, cues)
            entry.setting = self._setting
            _take_scope(entry, sentences(display.before.text)[-1])
            last, self._last_displayed = self._last_displayed, entry
            if last and last.relation.right.place == relation.left.place:
                entry.previous, last.following = last, entry
            elif last and relation.position:  # The second of the two relations that ± stands for.
                entry.previous = last.previous
            self._take_regime(entry, display)
            self._introduce(entry, display.relations[index + 1 :])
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
                - self._names.definitions.keys()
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
        self._names.end_examples(lambda old: old.is_value and old.origin == "text")
        for relation, is_later in (*inline, *explained):
            head = head_of(relation.left.tree, relation.right.tree)
            if relation.place in self._standard:
                self._naming.settle(self._standard[relation.place], self._section)
            elif head and relation.sign in EQUALS and (is_later or is_number(relation.right.tree)):
                self._defined_early.add(id(relation))
                if not self._is_fixed(head):
                    body, conditions = (relation.right,), self._conditions(relation)
                    self._names.define(
                        Definition(head, body, relation.place, "text", self._topic, conditions)
                    )

    def _conditions(self, relation: Relation) -> tuple[Formula, ...]:
        return (*relation.conditions, *self._qualifiers.get(relation.place, ()))

    def _entry(self, relation: Relation, own: Hints, cues: Cues, is_inline: bool = False) -> Entry:
        if self.entries and self.entries[-1].topic == self._topic and not relation.position:
            self.entries[-1].solved_for = _solved_for(relation)
        self._naming.settle(self._standard.get(relation.place, ()), self._section)
        hints = self._naming.added_to(self._hints | own)
        entry = Entry(relation, hints, cues, self._topic, self._usage, self._names.definitions)
        entry.is_inline, entry.scene, entry.section = is_inline, self._scene, self._section
        self.entries.append(entry)
        return entry

    def _note_usage(self, usage: Usage) -> None:
        """Earlier entries share the object, so they learn from later formulas too."""
        for kind in (
            "variables",
            "applied",
            "arguments",
            "functions",
            "sequences",
            "indices",
            "spans",
            "varying",
            *_OF_NOTATION,
        ):
            getattr(self._usage, kind).update(getattr(usage, kind))

    def _introduce(self, entry: Entry, links: Sequence[Relation]) -> None:
        relation = entry.relation
        if relation.place in self._standard or is_claim(entry, self._naming.here):
            entry.relation = replace(relation, sign="≡") if relation.sign == ":=" else relation
            return
        definition = introduced_by(entry, links, self._conditions(relation), self._names.definitions)
        if definition is None:
            return
        entry.defines, definition.entry = definition, entry
        if entry.is_particular and definition.head.parameters:
            if entry.restated:  # The general formula stays.
                return
            definition.bodies = ()
        if id(relation) in self._defined_early or opens_item(entry):
            entry.definitions = {k: d for k, d in entry.definitions.items() if k != definition.head.key}
        if (old := entry.restated) and old.topic == self._topic and not definition.is_value:
            definition.earlier = old
        if not self._is_fixed(definition.head):
            self._names.define(definition)

    def _is_fixed(self, head: Head) -> bool:
        return any(head.key == fixed.key for fixed in self._hints.lets)


def _take_scope(entry: Entry, lead: str) -> None:
    """What the sentence before it confines it to: one point, one member or one hypothesis."""
    entry.is_particular, entry.hypothesis = is_particular(entry.relation, lead), hypothesis_in(lead)
    if entry.hypothesis:
        entry.definitions = {key: d for key, d in entry.definitions.items() if not entry.is_rival_of(d.entry)}


def _solved_for(relation: Relation) -> str | None:
    left = core(alone(relation.left.tree)) if relation.left.tree and relation.link in ("⇒", "⇔") else None
    name = left.text if isinstance(left, Name) else lone_name(relation.left)  # As in "⇒ x* = 0".
    return name if relation.sign in "=≈" and name not in letters_in(relation.right.tree) else None
