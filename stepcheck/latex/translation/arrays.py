"""Vectors and matrices that are written out, with or without dots."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, groupby, islice

import sympy as sp

from stepcheck.claims.matrices import nodes
from stepcheck.latex.places import Unreadable
from stepcheck.latex.syntax.looks import WRITTEN_OUT, names_of
from stepcheck.latex.syntax.tree import Name, Node, alone
from stepcheck.latex.syntax.usage import CONSTANTS
from stepcheck.latex.translation.context import Context

_MOST_TRIALS = 40
#: For a row that has dots itself, each of whose trials makes those of its own.
_ROW_TRIALS = 7


def list_value(bracket: Node, context: Context) -> sp.Expr:
    """Commas part the items of a row, and semicolons the rows."""
    rows: list[list[Node]] = [[]]
    for item, mark in zip(bracket.children, "," + bracket.marks, strict=True):
        rows += [[]] * (mark == ";")
        rows[-1] += _parted(item)
    if len(rows) == 1:
        return _line(rows[0], context, across=True)
    if any(_is_dots(item) for row in rows for item in row):
        if diagonal := _diagonal(rows):
            entries = _line(diagonal, context, across=False)
            if not nodes.is_matrix(context.value(diagonal[0])):
                return nodes.Diag(entries)
            raise Unreadable("a diagonal of blocks with dots is not read", bracket.place)
        rows = [list(map(_with_two_indices, row)) if len(row) > 1 else row for row in rows]
        lines = [
            row[0]
            if len(row) == 1
            else Node("bracket", row[0].place, tuple(row), WRITTEN_OUT, marks="," * (len(row) - 1))
            for row in rows
        ]
        return _line(lines, context, across=False)
    if len({len(row) for row in rows}) > 1:
        raise Unreadable("the rows of this matrix differ in length", bracket.place)
    return nodes.Table(*(sp.Tuple(*map(context.value, row)) for row in rows))


def has_dots(bracket: Node) -> bool:
    """Among its items, or among those of braces that are one of them."""
    items = _arguments(bracket)
    return len(items) > 2 and any(map(_is_dots, items))


def _arguments(bracket: Node) -> list[Node]:
    opened = (y for x in bracket.children for y in (alone(x).children if alone(x).text == "{}" else [x]))
    return [part for item in opened for part in _parted(item)]


def with_runs(bracket: Node, context: Context) -> list[sp.Expr]:
    """Arguments, of which each run such as x_1, …, x_n is one vector."""
    items = _arguments(bracket)
    stems = [{x.stem for x in item.walk() if isinstance(x, Name) and x.subscript} for item in items]
    stems = [stems[k - 1] if _is_dots(item) else stems[k] for k, item in enumerate(items)]
    values: list[sp.Expr] = []
    for _, group in groupby(zip(items, stems, strict=True), lambda pair: pair[1]):
        run = [item for item, _ in group]
        values += [_line(run, context, across=False)] if any(map(_is_dots, run)) else map(context.value, run)
    return list(map(nodes.Argument, values))


def _diagonal(rows: Sequence[Sequence[Node]]) -> list[Node]:
    """Its items and dots, if all else that is shown is 0."""
    shown = [[x for x in row if not _is_dots(x) and alone(x).text != "0"] for row in rows]
    places = [*range(len(rows) - 1), -1]
    is_diagonal = all(own in ([], row[k:][:1]) for own, row, k in zip(shown, rows, places, strict=True))
    if not (is_diagonal and shown[0] and shown[-1] and len(rows[0]) > 1 and not all(shown)):
        return []
    return [own[0] if own else Node("dots", rows[0][0].place) for own in shown]


def _with_two_indices(node: Node) -> Node:
    """In a table, a₁₂ and a₁ₙ have a row and a column."""
    if not (isinstance(node, Name) and len(node.children) == 1):
        return replace(node, children=tuple(map(_with_two_indices, node.children)))
    index = alone(node.children[0])
    if index.kind == "number" and len(index.text) == 2:
        return replace(node, children=tuple(replace(index, text=digit) for digit in index.text))
    is_pair = index.kind == "term" and [part.kind for part in index.children] == ["number", "name"]
    return replace(node, children=index.children) if is_pair else node


def _parted(item: Node) -> list[Node]:
    """Authors leave out a comma beside dots."""
    term = alone(item)
    if term.kind != "term" or not any(part.kind == "dots" for part in term.children):
        return [item]
    return [replace(term, children=tuple(run)) for _, run in groupby(term.children, _is_dots)]


def _is_dots(item: Node) -> bool:
    return alone(item).kind == "dots"


def _line(items: Sequence[Node], context: Context, across: bool) -> sp.Expr:
    dots = [k for k, item in enumerate(items) if _is_dots(item)]
    if not dots:
        values = [context.value(item) for item in items]
        if len(values) == 1:
            return values[0]
        return nodes.Table(sp.Tuple(*values)) if across else nodes.Table(*map(sp.Tuple, values))
    # The N_t of [h₁, …, h_{N_t}] is the same throughout, and no member of a sequence.
    members = {x.text: x.stem for item in items for x in names_of(item) if x.children}
    context.usage.sequences |= {stem for stem, count in Counter(members.values()).items() if count > 1}
    if (run := _run(items, context, across)) is not None:
        return run
    # The first item may stand apart, as the 1 of [1, x₁, …, xₙ] does.
    if dots[0] > 1 and (run := _run(items[1:], context, across)) is not None:
        parts = context.value(items[0]), run
        return nodes.Table(sp.Tuple(*parts)) if across else nodes.Table(*map(sp.Tuple, parts))
    raise Unreadable("dots are read only between first items and a last one that yields them", items[0].place)


def _run(items: Sequence[Node], context: Context, across: bool) -> sp.Expr | None:
    """One of its ends is the general item, and yields the others that are shown."""
    for order in (items, items[::-1]) if not (_is_dots(items[0]) or _is_dots(items[-1])) else ():
        dots = [k for k, item in enumerate(order) if _is_dots(item)]
        first, trailing = dots[0], order[dots[-1] + 1 : -1]
        # The last is read too, so that no trial is made of a row that cannot be.
        *shown, last = (context.value(item) for item in (*order[:first], *trailing, order[-1]))
        is_nested = any(node.kind == "dots" for node in order[-1].walk())
        if is_nested and last.func != shown[0].func:
            continue
        for general, counter in islice(_general_items(order[-1]), _ROW_TRIALS if is_nested else _MOST_TRIALS):
            end, name = context.value(counter), "#" * (1 + len(context.bound))
            for start in map(sp.Integer, (1, 0, 2, -1)):
                places = [*(start + k for k in range(first)), *(end - k for k in range(len(trailing), 0, -1))]
                is_long = not end.is_number or end - start >= len(shown)
                pairs = zip(places, shown, strict=True)
                if is_long and all(_is_same(_at(general, name, k, context), x) for k, x in pairs):
                    k = sp.Dummy("k", integer=True)
                    item = _at(general, name, k + start - 1 if order is items else end + 1 - k, context)
                    return nodes.stack(k, item, end - start + 1, across=across)
    return None


def _general_items(last: Node) -> Iterator[tuple[tuple[Node, set[int]], Node]]:
    """The last item, with those places of one name or index at which it may count: all of them first."""
    names = [x for x in last.walk() if isinstance(x, Name) and x.text not in CONSTANTS and x.letter != "#"]
    found = [*names, *(y for x in names for y in map(alone, x.children) if y.kind == "number")]
    for text in sorted(dict.fromkeys(x.text for x in found), key=lambda text: text[0] not in "nNMmKkLdpPTD"):
        own = [x for x in found if x.text == text]
        for size in range(len(own), 0, -1):
            yield from (((last, {id(x) for x in chosen}), own[0]) for chosen in combinations(own, size))


def _at(general: tuple[Node, set[int]], name: str, value: sp.Expr, context: Context) -> sp.Expr | None:
    def counted(node: Node) -> Node:
        if id(node) in general[1]:
            return Name("name", node.place, text=name, letter="#")
        children = tuple(map(counted, node.children))
        return (
            node
            if all(a is b for a, b in zip(children, node.children, strict=True))
            else replace(node, children=children)
        )

    try:
        with context.binding(name, value):
            return context.value(counted(general[0]))
    except Unreadable:
        return None


def _is_same(a: sp.Expr | None, b: sp.Expr) -> bool:
    if a is None or nodes.has_matrices(a, b):
        return a is not None and a.as_dummy() == b.as_dummy()
    return bool(a == b or sp.expand(a - b) == 0)
