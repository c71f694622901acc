"""Which name a line introduces, if any, from its syntax alone."""

import re
from collections.abc import Iterable, Sequence

from stepcheck.documents.entries import Definition, Entry, Origin, reached_from
from stepcheck.documents.heads import Head, head_of, is_on_the_circle, spectrum_of
from stepcheck.documents.mentions import calls_in, has_binder, is_number, names_in
from stepcheck.documents.regimes import is_approximate
from stepcheck.documents.standard_sides import forms_of, is_named, needs_no_definition
from stepcheck.latex import Formula, Relation

EQUALS = ("=", ":=", "=:", "≡")


def introduced_by(
    entry: Entry, links: Sequence[Relation], conditions: tuple[Formula, ...], in_force: dict[str, Definition]
) -> Definition | None:
    """`links` are the relations after it in its display."""
    found = _from_left(entry, links, conditions, in_force) or _from_right(entry, links, in_force)
    return found or _spectrum(entry, links, conditions, in_force)


def _spectrum(
    entry: Entry, links: Sequence[Relation], conditions: tuple[Formula, ...], in_force: dict[str, Definition]
) -> Definition | None:
    """Where H(z) or H(jω) is in force, the line H(jω) = … is a claim about it."""
    relation, head = entry.relation, spectrum_of(entry.relation.left.tree)
    if head is None or entry.previous or relation.position or entry.hints.claim or entry.is_inline:
        return None
    if (old := in_force.get(head.key)) and (not old.axis or old.is_current_at(entry)):
        return None
    if relation.sign not in EQUALS or is_approximate(relation) or _is_circular(head, entry, in_force):
        return None
    entry.definitions = {key: d for key, d in entry.definitions.items() if key != head.key}
    bodies = (relation.right, *_further_sides(head, links))
    found = Definition(head, bodies, relation.place, "display", entry.topic, conditions)
    found.axis = "circle" if is_on_the_circle(relation.left.tree) else "line"
    return found


def _is_second_name(head: Head, entry: Entry, in_force: dict[str, Definition]) -> bool:
    """As RSS is in SSE = RSS = Σ e²."""
    before = entry.previous
    is_naming = before is not None and before.defines is not None and not (before.previous or before.restated)
    return is_naming and not (head.key in in_force or head.parameters or is_number(entry.relation.right.tree))


def _from_left(
    entry: Entry, links: Sequence[Relation], conditions: tuple[Formula, ...], in_force: dict[str, Definition]
) -> Definition | None:
    relation = entry.relation
    head = head_of(relation.left.tree, relation.right.tree)
    if head is None or entry.hints.claim:
        return None
    if (relation.position or entry.previous) and not _is_second_name(head, entry, in_force):
        return None
    origin: Origin = "text" if entry.is_inline else "display"
    old = in_force.get(head.key)
    if is_approximate(relation):
        is_new = old is None and not needs_no_definition(entry)
        is_defined = is_new and origin == "display" and relation.sign != "∼"
        return Definition(head, (), relation.place, origin, entry.topic) if is_defined else None
    if relation.sign not in EQUALS or _is_circular(head, entry, in_force):
        return None
    is_equation = head.parameters and old and old.topic == entry.topic and is_number(relation.right.tree)
    is_remark = head.parameters and entry.is_inline and relation.right.source == "0" and not conditions
    if (is_equation or is_remark) and relation.sign == "=":  # As in f(x) = 0.
        return None
    bodies = (relation.right, *_further_sides(head, links))
    return Definition(head, bodies, relation.place, origin, entry.topic, conditions)


def _from_right(
    entry: Entry, links: Sequence[Relation], in_force: dict[str, Definition]
) -> Definition | None:
    relation = entry.relation
    head = head_of(relation.right.tree, relation.left.tree)
    if head is None or entry.is_inline or entry.hints.claim or relation.sign not in EQUALS:
        return None
    if is_approximate(relation):
        return None
    if relation.sign == "=:":
        return Definition(head, (relation.left,), relation.place, "display", entry.topic)
    is_last = not links or not links[0].position
    is_seen = head.key in in_force or head.key in ("e", "i", "j") or _occurs_before(head, entry)
    is_seen |= head.key in reached_from(names_in(relation.left.tree), in_force)
    is_seen |= _is_a_parameter(head, entry, in_force)
    is_seen |= is_named(relation.right, entry) or bool(
        forms_of(relation.right, entry)
        and (has_binder(relation.left.tree) or re.search(r"\*|\\\{", relation.left.source))
    )
    if is_seen or not is_last or is_number(relation.left.tree) or not _is_explained(head, entry):
        return None
    return Definition(head, (relation.left,), relation.place, "trailing", entry.topic, relation.conditions)


def _is_a_parameter(head: Head, entry: Entry, in_force: dict[str, Definition]) -> bool:
    """Of a model of chance. E[Â] = … = A says that Â is unbiased, and does not define A."""
    stated = names_in(*(tree for said in entry.setting.chance for tree in said.trees))
    reached = reached_from(names_in(entry.first.relation.left.tree), in_force)
    return bool(entry.setting.chance) and head.key in stated | reached


def _is_circular(head: Head, entry: Entry, in_force: dict[str, Definition]) -> bool:
    """After ω = 2πf, the line f = ω/2π is a claim and no definition."""
    fresh = {key: old for key, old in in_force.items() if old.is_current_at(entry)}
    mentioned = calls_in if head.parameters else names_in
    return head.key in reached_from(mentioned(entry.relation.right.tree) - set(head.parameters), fresh)


def _further_sides(head: Head, links: Sequence[Relation]) -> Iterable[Formula]:
    for link in links:
        if not link.position or link.sign not in EQUALS or is_approximate(link):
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
