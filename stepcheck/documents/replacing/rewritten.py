"""A line after its replacements, as a relation of its own, if each replaced part was a whole part."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from stepcheck.claims.matrices.nodes import has_matrices
from stepcheck.claims.printing import plain
from stepcheck.documents.entries import Entry
from stepcheck.documents.meanings import Meaning, meanings
from stepcheck.documents.mentions import letters_in
from stepcheck.documents.premises.reading import TAKES_PARTS
from stepcheck.documents.replacing.equations import Equation
from stepcheck.documents.replacing.ways import Sides, Way
from stepcheck.documents.substitution import Version
from stepcheck.latex import Unreadable, usage_of
from stepcheck.latex.scope import Convention
from stepcheck.latex.snippets import parse_side
from stepcheck.latex.source.macros import Macros


def rewritten(entry: Entry, way: Way) -> Entry:
    """Raises Unreadable if it cannot be parsed."""
    doubts = (doubt for equation in way.equations for doubt in equation.line.relation.doubts)
    line = with_sides(entry, way.sides)
    return replace(line, relation=replace(line.relation, doubts=(*entry.relation.doubts, *doubts)))


def has_whole_parts(entry: Entry, way: Way, sinc: Convention | None) -> bool:
    """Text can mislead: `a b` is no part of `a b^2`, nor x of dx."""
    with suppress(Unreadable):
        return all(_was_whole(entry, step, sinc) for step in way.steps)
    return False


def keeps_kinds(entry: Entry, way: Way, meaning: Meaning, sinc: Convention | None) -> bool:
    """A name may have been a matrix, or complex, only by what was replaced."""
    lines = (entry, *(equation.line for equation in way.equations))
    olds = list(_as_written(lines, sinc))
    nonreal = {x.name for old in olds for x in _names(old) if x.is_commutative and not x.is_real}
    if TAKES_PARTS.search(entry.relation.source) and any(
        _makes_real(equation, nonreal) for equation in way.equations
    ):
        return False
    return all(_keeps_kinds(old, meaning) for old in olds)


def _makes_real(equation: Equation, nonreal: set[str]) -> bool:
    """After x + y = c with x complex, c would be read as real."""
    old, new = (letters_in(side.tree) & (nonreal | {"i", "j"}) for side in (equation.old, equation.new))
    return bool(old & nonreal) and not new and not TAKES_PARTS.search(equation.old.source)


def _names(meaning: Meaning) -> set[sp.Symbol]:
    return {*meaning.step.lhs.free_symbols, *meaning.step.rhs.free_symbols}


def _was_whole(entry: Entry, step: Way, sinc: Convention | None) -> bool:
    """It was, if brackets round it leave the meaning as it is."""
    assert step.before and step.marked and step.equation
    new = step.equation.new
    if parse_side(new.source, new.place, Macros()).tree != new.tree:
        return False
    pair = (step.before.sides, step.marked)
    if pair[0] == pair[1]:
        return True
    bare, marked = (_bare(with_sides(entry, sides), sinc).step for sides in pair)
    return (plain(bare.lhs), plain(bare.rhs)) == (plain(marked.lhs), plain(marked.rhs))


def _keeps_kinds(old: Meaning, new: Meaning) -> bool:
    before, after = (sp.Tuple(meaning.step.lhs, meaning.step.rhs) for meaning in (old, new))
    numbers = {name.name: name for name in after.free_symbols if name.is_commutative}
    for name in (name for name in before.free_symbols if name.name in numbers):
        if not name.is_commutative or (numbers[name.name].is_real and not name.is_real):
            return False
    return has_matrices(after) or not has_matrices(before) or len(numbers) < 2


def _as_written(lines: tuple[Entry, ...], sinc: Convention | None) -> Iterator[Meaning]:
    for line in lines:
        with suppress(Unreadable):
            yield _bare(line, sinc)


def _bare(line: Entry, sinc: Convention | None) -> Meaning:
    return next(meanings(line, Version(symbols=False), sinc))


def with_sides(entry: Entry, sides: Sides) -> Entry:
    relation = entry.relation
    left, right = (
        old if source == old.source else parse_side(source, old.place, Macros())
        for old, source in zip((relation.left, relation.right), sides, strict=True)
    )
    usage = relation.usage | usage_of(left.tree, right.tree)
    return replace(entry, relation=replace(relation, left=left, right=right, usage=usage), defines=None)
