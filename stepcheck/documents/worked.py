"""A formula that is set equal to a number, with the values that the document has last given its names."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from stepcheck.documents.entries import Definition, Entry
from stepcheck.documents.meanings import Meaning, meanings
from stepcheck.documents.mentions import is_number, letters_in
from stepcheck.documents.steps import unknowns_in
from stepcheck.documents.substitution import Version
from stepcheck.latex import Unreadable
from stepcheck.latex.scope import Convention

_WITH_ALL = Version(values=True, distant=True)
#: Besides a power of ten: minutes, hours, bytes, turns, degrees and nats.
_CONVERSIONS = (1, 60, 3600, 8, math.tau, 180 / math.pi, math.log(2))


def is_worked_number(entry: Entry) -> bool:
    """`x = 3` gives a value, and `x + y = 1` is as a rule an equation."""
    relation = entry.relation
    if relation.sign not in "=≈" or not is_number(relation.right.tree) or not letters_in(relation.left.tree):
        return False
    if entry.defines:
        old = entry.definitions.get(entry.defines.head.key)
        return old is not None and bool(old.bodies) and not old.is_value
    return entry.previous is not None or len(relation.right.source) > 1


def with_values(entry: Entry, sinc: Convention | None) -> Iterator[Meaning]:
    """With the values that are given; and then with those too that were worked out, and perhaps rounded."""
    given, results = dict[str, Definition](), dict[str, Definition]()
    for line in entry.around.earlier:
        named = line.first.defines
        if named is None or named.head.parameters or line.first is entry.first:
            continue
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
            sides = sp.Tuple(meaning.step.lhs, meaning.step.rhs)
            if not (sides.free_symbols or unknowns_in(sides)) and any(d.is_value for d in meaning.used):
                yield meaning


def is_far_off(meaning: Meaning, entry: Entry) -> bool:
    """Of two numbers with ≈ between them. One of three digits is no rough guess."""
    left, right = abs(meaning.step.lhs.evalf()), abs(meaning.step.rhs.evalf())
    is_precise = re.search(r"[1-9]\.?\d\.?[1-9]", entry.relation.right.source)
    return bool(0 < min(left, right) * (1.1 if is_precise else 3) < max(left, right))


def may_be_converted(meaning: Meaning) -> bool:
    """Could a change of unit make up for the difference of its two numbers?"""
    ratio = abs(meaning.step.lhs / meaning.step.rhs).evalf()
    if not ratio.is_positive:
        return False
    decades = (math.log10(ratio * factor**power) for factor in _CONVERSIONS for power in (1, -1))
    return any(abs(count - round(count)) < 0.003 and abs(round(count)) != 1 for count in decades)
