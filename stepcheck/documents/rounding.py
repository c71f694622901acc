"""Numbers that are written to a few digits, and so are not meant exactly."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

import sympy as sp

from stepcheck.documents.domains import unconditionally
from stepcheck.documents.entries import Entry
from stepcheck.documents.meanings import Meaning
from stepcheck.documents.probe import Probe
from stepcheck.documents.remainders import without_remainders
from stepcheck.documents.units import units_in, without_units
from stepcheck.latex import Node, translate_relation

#: Errors add up along a calculation, so a number of three digits or more may be this many units off.
_SLACK = 5
_FORM = ("sum", "signed", "sign", "term", "times", "power", "group", "unit", "degrees")


class _Rounded(NamedTuple):
    """`shift` is how far one unit of its last digit moves its side. `is_alone` says that it is the side."""

    shift: sp.Expr
    digits: int
    is_alone: bool
    is_result: bool


def last_digit(entry: Entry, meaning: Meaning) -> sp.Expr:
    """One unit of the last digit of a rounded side, and of the rounded results that it is worked out from."""
    numbers = list(_rounded(entry, meaning))
    carried = (number.shift for number in numbers if number.is_result and not number.is_alone)
    return max((number.shift for number in numbers if number.is_alone), default=sp.S.Zero) + sp.Add(*carried)


def may_be_rounded(entry: Entry, meaning: Meaning) -> bool:
    step, relation = meaning.step, entry.relation
    allowed = sp.Add(*(n.shift * (_SLACK if n.digits > 2 else 1) for n in _rounded(entry, meaning)))
    if meaning.has_rounded_definition or units_in(relation.left.tree):
        allowed += abs(step.rhs) / 50
    if allowed == 0:
        return False
    within = replace(step, kind="inequality", lhs=_size(step.lhs - step.rhs), rhs=allowed, strict=True)
    return not Probe(within).fails


def _size(expr: sp.Expr) -> sp.Expr:
    """SymPy does not know that a limit commutes, and its Abs may then recurse for ever."""
    return sp.sqrt(expr * sp.conjugate(expr, evaluate=False)) if expr.has(sp.Limit) else abs(expr)


def roundings(entry: Entry, meaning: Meaning) -> tuple[sp.Expr, ...]:
    """How far one unit of the last digit of each rounded number moves its side."""
    return tuple(number.shift for number in _rounded(entry, meaning))


def _rounded(entry: Entry, meaning: Meaning) -> Iterator[_Rounded]:
    relation, reading = entry.relation, meaning.reading
    for name, other in (("left", reading.right), ("right", reading.left)):
        side = getattr(relation, name)
        is_loose = name == "right" and (relation.sign == "≈" or bool(units_in(side.tree)))
        for number in (node for node in side.tree.walk() if _is_rounded(node, side.tree, other, is_loose)):
            changed = replace(relation, **{name: replace(side, tree=_nudged(side.tree, number))})
            moved = without_units(translate_relation(changed, meaning.scope, reading.choices), changed)
            shift = abs(_plain(getattr(moved, name)) - _plain(getattr(reading, name)))
            digits = len(Decimal(number.text).as_tuple().digits)
            if is_loose and number.text.isdigit():  # 1500 m may be rounded to hundreds, but 22.1 is not ≈ 23.
                kept = max(len(number.text.rstrip("0")), min(digits, 2))
                shift, digits = shift * 10 ** (digits - kept) / (1 + (relation.sign == "≈")), kept
            is_result = digits > 2 and _is_result(number, name, entry)
            shift *= 2 if number.marks else 1  # Digits that dots cut off may be a whole unit short.
            yield _Rounded(shift, digits, _is_alone(number, side.tree), is_result)


def _is_result(number: Node, side: str, entry: Entry) -> bool:
    """Is it new on the right, or has it been the result of an earlier line?"""
    if side == "right":
        return number.text not in entry.relation.left.source
    links = (line.relation for line in entry.around.earlier if line.relation.position or line.is_approximate)
    return any(number.text in link.right.source and number.text not in link.left.source for link in links)


def _plain(side: sp.Expr) -> sp.Expr:
    return without_remainders(unconditionally(side))


def _is_rounded(node: Node, side: Node, other: sp.Expr, is_loose: bool) -> bool:
    """A decimal; or a whole number that stands alone for a value that is not whole.

    That needs three digits, unless it stands after ≈, before a unit or a power of ten, or in a sum.
    """
    if node.kind != "number" or "." in node.text:
        return node.kind == "number"
    is_inexact = other.is_number and not other.is_integer and not other.has(sp.Sum)
    is_long = len(node.text) > 2 or is_loose or any(part.kind == "power" for part in side.walk())
    if is_inexact and not other.is_rational and len(node.text) > 1 and _is_term(node, side):
        return True
    return is_inexact and is_long and node.text != "0" and _is_alone(node, side)


def _is_term(number: Node, side: Node) -> bool:
    """Of a sum of plain numbers, as the 73 of −174 + 73 + 7 is."""
    parts = [part for part in side.walk() if part.kind not in ("sum", "signed", "sign", "term", "unit")]
    return len(parts) > 1 and all(part.kind == "number" for part in parts) and number in parts


def _is_alone(number: Node, side: Node) -> bool:
    """But for a sign, a power of ten, or a unit."""
    texts = [part.text for part in side.walk() if part is not number and part.kind not in _FORM]
    return not texts or (len(texts) == 2 and texts[0] == "10" and texts[1].isdigit())


def _nudged(tree: Node, number: Node) -> Node:
    if tree is number:
        whole, point, decimals = number.text.partition(".")
        digits = str(int(whole + decimals) + 1).zfill(len(decimals) + 1)
        split = len(digits) - len(decimals)
        return replace(number, text=digits[:split] + point + digits[split:])
    return replace(tree, children=tuple(_nudged(child, number) for child in tree.children))
