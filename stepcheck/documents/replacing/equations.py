"""The earlier equations whose sides may stand for each other in a line."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from stepcheck.documents.entries import Entry
from stepcheck.documents.introductions import EQUALS
from stepcheck.documents.mentions import is_number, is_quantifier, letters_in, lone_name
from stepcheck.documents.neighbours import has_lapsed
from stepcheck.documents.premises.lines import as_stated, is_value, letters_of
from stepcheck.documents.reads import search
from stepcheck.documents.replacing.patterns import Pattern
from stepcheck.latex import Formula

_A_RANGE = re.compile(r"(?:for )?(?:all )?\w (?:=|∈) (?:\\\{)?[01],(?:[12],)?\\dots,?(?P<end>.+)")
#: "For the data D = {x_1, …, x_N}" names the data, and sets no case apart.
_A_DATA_SET = re.compile(r"(?:\\math[a-z]+\W*)?[DXY]\}? ?= ?\\\{.*_.*(?:\\[lc]?dots|\\\}_)")


class Equation(NamedTuple):
    """Two sides of the chain that `line` is a link of."""

    line: Entry
    old: Formula
    new: Formula
    pattern: Pattern


def equations_for(entry: Entry) -> Iterator[Equation]:
    """The likeliest first."""
    for line in lines_for(entry):
        right, is_general = line.relation.right, _is_general(line, entry)
        for left in dict.fromkeys((_first_side(line), line.relation.left)):
            for old, new in ((left, right), (right, left)):
                is_usable = new.tree and old.source not in ("", new.source) and not is_number(old.tree)
                if is_usable and not _goes_nowhere(line, old, new, entry):
                    yield Equation(line, old, new, Pattern(old.source, new.source, is_general))


@search
def lines_for(entry: Entry) -> list[Entry]:
    """In any section: a line is hardly ever an identity by chance once one of these is written in."""
    around, letters = entry.around, letters_in(entry.relation.left.tree, entry.relation.right.tree)
    defining = (definition.entry for key, definition in entry.definitions.items() if key in letters)
    lines = dict.fromkeys((*around.cited[::-1], *around.explanations, *around.earlier[::-1], *defining))
    own = letters_of(entry.relation)
    related = (line for line in lines if line and own & letters_of(as_stated(line)))
    return [line for line in related if line is not entry and _holds_at(line, entry)]


def _holds_at(line: Entry, entry: Entry) -> bool:
    relation = line.relation
    if relation.sign not in EQUALS or line.is_approximate or line.cues.denial:
        return False
    if line.is_inline and all(lone_name(x) or is_number(x.tree) for x in (relation.left, relation.right)):
        return False  # It may be an event or a case.
    own, theirs = _restrictions(entry, entry), _restrictions(line, entry)
    may_diverge = r"\infty" in as_stated(line).source  # Where it converges is seldom written.
    return not _has_ended(line, entry) and (theirs == own if may_diverge else theirs <= own)


def _has_ended(line: Entry, entry: Entry) -> bool:
    """As a case, a value or a remark does with its example, and a definition when another is made."""
    if line in entry.around.cited or line in entry.around.explanations:
        return False
    old = line.first.defines
    is_passing = is_value(line) or (line.is_inline and not old)
    if has_lapsed(line, entry) or (is_passing and line.scene != entry.scene):
        return True
    if line.around.lead.is_to_prove and line not in entry.around.earlier:
        return True
    new = entry.definitions.get(old.head.key) if old else None
    if old is None or (new and new.place == old.place):
        return False
    return not (new and new.entry and (new.entry.around.lead.step or new.entry.cues.is_derived))


def _goes_nowhere(line: Entry, old: Formula, new: Formula, entry: Entry) -> bool:
    """Back along its own chain; or to a line that it repeats, if either is only supposed or to be solved."""
    left, right = entry.relation.left.source, entry.relation.right.source
    if line.first is entry.first:
        return old.source == left
    is_supposed = line.is_inline or line.cues.condition or entry.cues.condition
    return bool(is_supposed) and {old.source, new.source} == {left, right}


def _is_general(line: Entry, entry: Entry) -> bool:
    """At other indices. What the prose says beside an equation in the text is kept only for a definition."""
    is_confined = line.first.is_particular or _restrictions(line, entry)
    return not is_confined and (not line.is_inline or line.first.defines is not None)


def _restrictions(line: Entry, entry: Entry) -> set[str]:
    """The conditions that may set some values of an index apart, as i ≠ j does."""
    first = line.first
    stated = (
        *line.relation.conditions,
        *(first.defines or first.relation).conditions,
        *line.cues.assumptions,
    )
    found = {c.source for c in stated if not (is_quantifier(c) or _is_whole_range(c, entry))}
    indices = entry.relation.usage.indices
    found -= {c.source for c in entry.cues.standing if not letters_in(c.tree) & indices}
    return {source for source in found if not _A_DATA_SET.match(source)}


def _is_whole_range(condition: Formula, entry: Entry) -> bool:
    """i = 1, …, n restricts nothing, unless the line sums up to something else."""
    listed = _A_RANGE.fullmatch(condition.source)
    ends = re.findall(r"\\sum_\{[^{}]*\}\^\{([^{}]*)\}", entry.relation.source)
    return bool(listed and (not ends or listed["end"].strip(" \\}") in ends))


def _first_side(line: Entry) -> Formula:
    """The earliest that its chain says is exactly equal to it."""
    while (before := line.previous) and before.relation.sign in EQUALS and not before.is_approximate:
        line = before
    return line.relation.left
