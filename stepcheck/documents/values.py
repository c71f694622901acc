"""Puts into a formula the numbers that the document has given before it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import cast

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.binders import is_bound
from stepcheck.claims.probability.nodes import Density, Event
from stepcheck.documents.entries import Definition, Entry, reached_from
from stepcheck.documents.heads import Head
from stepcheck.documents.meanings import Meaning, meanings
from stepcheck.documents.mentions import is_number, names_in
from stepcheck.documents.premises.instances import in_members, sides_of, with_sides
from stepcheck.documents.premises.lines import is_equation, read_as_premise
from stepcheck.documents.reads import search
from stepcheck.documents.steps import unknowns_in
from stepcheck.documents.substitution import Version
from stepcheck.latex import Unreadable
from stepcheck.latex.scope import Convention

_WITH_ALL = Version(values=True, distant=True)
_MOST_TERMS = 20


@search
def _lines_of_its_names(entry: Entry) -> list[Entry]:
    """The links of the earlier chains that define them, or what they are defined by."""
    names = reached_from(names_in(entry.relation.left.tree, entry.relation.right.tree), entry.definitions)
    return [
        line
        for line in entry.around.earlier
        if (named := line.first.defines) and line.first is not entry.first
        if named.head.key in names and not named.head.parameters
    ]


def with_values(entry: Entry, sinc: Convention | None) -> Iterator[Meaning]:
    """With the values that are given; and then with those too that were worked out, and perhaps rounded."""
    given, results = dict[str, Definition](), dict[str, Definition]()
    for line in _lines_of_its_names(entry):
        named = cast(Definition, line.first.defines)
        if line is line.first:
            given.pop(named.head.key, None)
            results.pop(named.head.key, None)
        if line.relation.sign in "=≈" and is_number(line.relation.right.tree):
            value = replace(named, bodies=(line.relation.right,))
            (given if line is line.first else results)[named.head.key] = value
    own = {entry.defines.head.key} if entry.defines else set()
    for values in ({**given, **entry.definitions}, {**given, **entry.definitions, **results}):
        definitions = {key: entry.definitions[key] if key in own else value for key, value in values.items()}
        with suppress(Unreadable):
            meaning = next(meanings(replace(entry, definitions=definitions), _WITH_ALL, sinc))
            sides = sides_of(meaning := _with_stated_parts(entry, meaning, sinc))
            if not (sides.free_symbols or unknowns_in(sides)) and any(d.is_value for d in meaning.used):
                yield meaning


@search
def _numbers_stated(entry: Entry) -> list[Entry]:
    """In this example, and under no condition."""
    lines = (line for line in entry.around.earlier if line.scene == entry.scene and is_equation(line))
    plain = (line for line in lines if not (line.relation.conditions or line.cues.denial))
    return [line for line in plain if is_number(line.relation.right.tree) and line.first is not entry.first]


def _with_stated_parts(entry: Entry, meaning: Meaning, sinc: Convention | None) -> Meaning:
    """Such as P(T | D), and the p₁ to p₃ of a short sum. None of them may have been given two values."""
    sides = sides_of(meaning).replace(_is_short_sum, lambda total: total.doit(deep=False))
    members = (call for call in sides.atoms(AppliedUndef) if call.name.endswith("_"))
    # By their spelling, for P(D) alone is read as a function, and beside P(T | D) as a probability.
    parts = {str(part): part for part in (*sides.atoms(Density, Event), *members)}
    if not parts or any(map(is_bound, sp.preorder_traversal(sides))):
        return meaning
    values, used = dict[str, sp.Expr](), dict[str, Definition]()
    for line in _numbers_stated(entry):
        if (fact := read_as_premise(entry, line, None, sinc)) is None:
            continue
        part, number = sides_of(in_members(fact))
        name = str(part)
        if not part.is_Symbol and values.setdefault(name, number) != number:
            return meaning
        if name in parts:
            body, place = line.relation.right, line.relation.place
            used[name] = Definition(Head(name), (body,), place, "text", line.topic, entry=line)
    sides = sides.xreplace({parts[name]: values[name] for name in used})
    return replace(with_sides(meaning, *sides), used=(*meaning.used, *used.values()))


def _is_short_sum(part: sp.Basic) -> bool:
    return isinstance(part, sp.Sum) and all(
        (high - low).is_Integer and 0 <= high - low < _MOST_TERMS for _, low, high in part.limits
    )
