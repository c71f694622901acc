"""Cuts statements into relations, and parses their sides."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import cast

from stepcheck.latex.model import Equation, Formula, Relation, Sign
from stepcheck.latex.places import Place, Unreadable
from stepcheck.latex.plus_minus import both_signs
from stepcheck.latex.source.rows import Row
from stepcheck.latex.source.scanner import Mathematics
from stepcheck.latex.syntax import claimless
from stepcheck.latex.syntax.comments import is_citation
from stepcheck.latex.syntax.pairs import without_pairs
from stepcheck.latex.syntax.parser import parse_clauses, parse_sum
from stepcheck.latex.syntax.pieces import CASES, Piece, Pieces, outer_signs, with_depths, written
from stepcheck.latex.syntax.statements import Statement, split_statements
from stepcheck.latex.syntax.tree import Node, alone
from stepcheck.latex.syntax.usage import usage_of
from stepcheck.latex.syntax.vocabulary import ARROWS, CLOSERS, OPENERS, SIGNS


@dataclass
class _Link:
    """A sign, the side after it, and the rows that they cover."""

    sign: Piece
    rows: list[int]
    side: list[Piece] = field(default_factory=list)


def read_equation(mathematics: Mathematics, last_side: Formula | None) -> Equation:
    """A display that starts with a sign goes on from `last_side`."""
    rows = mathematics.rows
    relations: list[Relation] = []
    expressions: list[Formula] = []
    chain: list[Relation] = []
    drawing = claimless.of_source(mathematics.source)
    statements = [part for statement in split_statements(rows) for part in without_pairs(statement)]
    if statements and not mathematics.is_inline:
        _drop_last_sign(statements[-1])
    for statement in statements:
        premises = tuple(replace(r, premises=()) for r in chain if statement.link in ARROWS)
        chain = [replace(relation, premises=premises) for relation in _chain(statement, rows, last_side)]
        relations += chain
        if not chain:
            formula = _formula(statement.pieces, statement.pieces[0].place)
            formula = replace(formula, no_claim=drawing or _kind_of(statement))
            if formula.problem and not drawing and _may_hide_a_sign(statement.pieces):
                tag = _tags([statement.rows], statement.rows[0], rows)[0]
                relations.append(Relation(formula, "=", formula, formula.place, tag.label, _number(tag)))
            else:
                expressions.append(formula)
        last_side = None
    label = next((row.label for row in rows if row.label), None)
    number = next((_number(row) for row in rows if row.number), None)
    return Equation(
        mathematics.source,
        mathematics.place,
        mathematics.is_inline,
        label,
        number,
        tuple(relations),
        tuple(expressions),
    )


def _drop_last_sign(statement: Statement) -> None:
    """A display that ends with = is taken up by the text, or by the next display."""
    if len(statement.pieces) > 1 and statement.pieces[-1].text == "=":
        del statement.pieces[-1], statement.rows[-1]


def _kind_of(statement: Statement) -> str:
    is_mapping = len(statement.pieces) < 3 and any(outer_signs(c) == ["→"] for c in statement.conditions)
    is_listed = len(statement.pieces) < 3 and statement.conditions
    return (
        "a mapping"
        if is_mapping
        else "a list of conditions"
        if is_listed
        else claimless.of_expression(statement.pieces)
    )


def _may_hide_a_sign(pieces: Pieces) -> bool:
    """Then it is reported as an unreadable relation, so that no claim is passed over in silence."""
    is_balanced = sum((piece.text in OPENERS) - (piece.text in CLOSERS) for piece in pieces) == 0
    return any(p.style == "fault" or p.text == CASES or (p.text in SIGNS and not is_balanced) for p in pieces)


def _formula(pieces: Pieces, place: Place, parse: Callable[[Pieces, Place], Node] = parse_sum) -> Formula:
    place = pieces[0].place if pieces else place
    try:
        return Formula(written(pieces), place, tree=parse(pieces, place))
    except Unreadable as problem:
        return Formula(written(pieces), place, problem=problem.with_traceback(None))


def _chain(statement: Statement, rows: list[Row], last_side: Formula | None) -> Iterator[Relation]:
    first, links = _cut(_with_angle_brackets(statement))
    if not links:
        return
    links = _without_omissions(links)
    no_claim = claimless.of_relation(first, links[0].sign.text, links[0].side)
    covered = {row for link in links for row in link.rows}
    sides = [last_side if last_side and not first else _formula(first, links[0].sign.place)]
    sides += [_formula(link.side, link.sign.place) for link in links]
    conditions = tuple(_formula(pieces, pieces[0].place, parse_clauses) for pieces in statement.conditions)
    usage = usage_of(*(side.tree for side in sides))
    tags = _tags([link.rows for link in links], statement.rows[0], rows)
    for position, (link, tag) in enumerate(zip(links, tags, strict=True)):
        regime = [note for note in link.sign.parts if outer_signs(note)]
        notes = [written(note) for note in link.sign.parts if note not in regime]
        notes += [
            text
            for row, text in statement.remarks
            if row in link.rows or row not in covered or not is_citation(text)
        ]
        is_computed = any("\\Sexpr" in side.source for side in sides[position : position + 2])
        relation = Relation(
            sides[position],
            cast(Sign, link.sign.text),
            sides[position + 1],
            link.sign.place,
            label=tag.label,
            number=_number(tag),
            position=position,
            link=statement.link,
            conditions=conditions,
            regime=tuple(_formula(note, link.sign.place, parse_clauses) for note in regime),
            remarks=tuple(notes),
            doubts=tuple(statement.doubts),
            usage=usage,
            no_claim=claimless.COMPUTED * is_computed or statement.no_claim or ("" if position else no_claim),
        )
        for case in _regimes(_with_order(relation)):
            for part in _components(case) if len(links) == 1 else [case]:
                yield from both_signs(part)


def _without_omissions(links: list[_Link]) -> list[_Link]:
    """a = … = b says that a = b, and a ≤ … ≤ b that a ≤ b."""
    pairs = zip(links, [*links[1:], None], strict=True)
    return [
        a for a, b in pairs if not (b and written(a.side) == "\\dots" and a.sign.text in (b.sign.text, "="))
    ]


def _with_order(relation: Relation) -> Relation:
    """a ≤ O(b) is a ≲ b."""
    term = alone(relation.right.tree) if relation.right.tree and relation.sign == "≤" else None
    if term is None or [item.text for item in term.children] not in (["O", "()"], ["Ocal", "()"]):
        return relation
    source = relation.right.source.partition("(")[2].removesuffix(")")
    size = replace(relation.right, source=source, tree=term.children[1].children[0])
    return replace(relation, sign="≲", right=size) if len(term.children[1].children) == 1 else relation


def _components(relation: Relation) -> Iterator[Relation]:
    """(a, b) = (1, 2) gives two names their values."""
    left, right = (alone(side.tree) if side.tree else None for side in (relation.left, relation.right))
    is_pair = left and right and left.kind == right.kind == "bracket" and left.text == right.text == "()"
    if not (
        left
        and right
        and is_pair
        and relation.sign in ("=", ":=")
        and len(left.children) == len(right.children) > 1
    ) or any(
        alone(name).kind != "name" or alone(value).kind == "dots"
        for name, value in zip(left.children, right.children, strict=True)
    ):
        yield relation
        return
    for name, value in zip(left.children, right.children, strict=True):
        yield replace(
            relation, left=replace(relation.left, tree=name), right=replace(relation.right, tree=value)
        )


def _with_angle_brackets(statement: Statement) -> Statement:
    """No chain of inequalities turns round, so a < that a > follows is a bracket."""
    pieces, opener = list(statement.pieces), None
    for index, (piece, depth) in enumerate(with_depths(statement.pieces)):
        if piece.text == ">" and not depth and opener is not None:
            pieces[opener] = pieces[opener]._replace(text="\\langle")
            pieces[index] = piece._replace(text="\\rangle")
        if piece.text in SIGNS and not depth:
            opener = index if piece.text == "<" else None
    return replace(statement, pieces=pieces)


def _cut(statement: Statement) -> tuple[list[Piece], list[_Link]]:
    first: list[Piece] = []
    links: list[_Link] = []
    for (piece, depth), row in zip(_depths_by_row(statement), statement.rows, strict=True):
        if depth or piece.text not in SIGNS:
            (links[-1].side if links else first).append(piece)
            if links and links[-1].rows[-1] != row:
                links[-1].rows.append(row)
        elif links and not links[-1].side and links[-1].sign.text in (piece.text, "="):
            # A sign at the end of a row is often repeated at the start of the next.
            links[-1].sign = piece._replace(parts=piece.parts or links[-1].sign.parts)
        else:
            links.append(_Link(piece, [row]))
    return first, links


def _depths_by_row(statement: Statement) -> Iterator[tuple[Piece, int]]:
    """A sign that starts a row is outside all brackets, so that one left open breaks only its own side."""
    pieces, rows, start = statement.pieces, statement.rows, 0
    for index in range(1, len(pieces)):
        if rows[index] != rows[index - 1] and pieces[index].text in SIGNS:
            yield from with_depths(pieces[start:index])
            start = index
    yield from with_depths(pieces[start:])


def _tags(covered: list[list[int]], first_row: int, rows: list[Row]) -> list[Row]:
    """For each link, the row that names it: its own, else the next in the chain, else the last before it."""

    def named(numbers: list[int] | range) -> Row | None:
        candidates = [rows[number] for number in numbers]
        return next((row for row in candidates if row.number), None) or next(
            (r for r in candidates if r.label), None
        )

    own = [named(numbers) for numbers in covered]
    tags: list[Row | None] = []
    for tag in reversed(own):
        is_outranked = (
            tags and tags[-1] and (tag is None or (tag.number is None and tag.label == tags[-1].label))
        )
        tags.append(tags[-1] if is_outranked else tag)
    last = named(range(first_row, covered[0][0])) or _only_number(rows)
    result = []
    for tag in reversed(tags):
        last = tag or last
        result.append(last)
    return result


def _only_number(rows: list[Row]) -> Row:
    """One number on a display stands for all of it."""
    numbered = (row for row in rows if row.number)
    first = next(numbered, None)
    return first if first and all(row.unit == first.unit for row in numbered) else Row("", 0)


def _number(row: Row) -> int | str | None:
    is_whole = (
        row.number is not None and row.number.isascii() and row.number.isdigit() and len(row.number) < 10
    )
    return int(row.number or 0) if is_whole else row.number


def _regimes(relation: Relation) -> Iterator[Relation]:
    """Cases that each hold in a limit are so many approximations."""
    tree = alone(relation.right.tree) if relation.right.tree else None
    cases = [case.children for case in tree.children] if tree and tree.kind == "cases" else []
    is_limit = (any(node.text in ("≪", "≫", "→") for node in when.walk()) for _, when in cases)
    if not cases or relation.sign not in ("≈", "∼", "→") or not all(is_limit):
        yield relation
        return
    for value, when in cases:
        regime = Formula(relation.right.source, when.place, when)
        yield replace(relation, right=replace(relation.right, tree=value), regime=(*relation.regime, regime))
