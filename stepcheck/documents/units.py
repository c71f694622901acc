"""Arithmetic with units: the left side is put in the unit of the right, and the numbers are compared."""

import re
from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from stepcheck.latex import Doubt, Node, Reading, Relation
from stepcheck.latex.translation.numbers import BASES, unit_value
from stepcheck.latex.translation.signals import settled

#: The subject of the doubt that a side with no unit may be in any.
UNSTATED = "unstated unit"
_DECIBEL = BASES["dB"]
_AS_NUMBERS = dict.fromkeys(BASES.values(), sp.S.One)


def units_in(*trees: Node | None) -> list[Node]:
    return list(dict.fromkeys(n for tree in trees if tree for n in tree.walk() if n.kind == "unit"))


def in_si(condition: sp.Basic) -> sp.Basic:
    return condition.xreplace(_AS_NUMBERS)


def without_units(reading: Reading, relation: Relation) -> Reading:
    """Sides that have no common dimension are left as they are."""
    sides, written = sp.Tuple(reading.left, reading.right), units_in(relation.left.tree, relation.right.tree)
    if not (written or sides.has(*_AS_NUMBERS)):
        return reading
    if "dBm" not in relation.source:
        sides = sides.xreplace({BASES["dBW"]: _DECIBEL})
    if sides.free_symbols - _AS_NUMBERS.keys():
        left, right = sides.xreplace(_AS_NUMBERS)
        return _noted(replace(reading, left=left, right=right), relation, "variables are in SI units", True)
    parts = (sp.factor_terms(side).as_independent(*_AS_NUMBERS, as_Add=False) for side in sides)
    (left, unit), (right, other) = parts
    if {*unit.as_powers_dict(), *other.as_powers_dict()} - {1, *_AS_NUMBERS}:
        return reading
    scale = _scale(relation.right.tree)
    options = list(_options(left, unit, other, relation))
    if not options or not all(value.is_finite for value, _ in options):
        return reading
    value, words = min(options, key=lambda option: abs((option[0] - right).evalf()))
    first, second = ({u.text for u in units_in(side.tree)} for side in (relation.left, relation.right))
    if first and second and any(re.search(r"\w[a-z]{2}", text) for text in first ^ second):
        doubt = Doubt("unit", "counts", "the sides may count different things", relation.place)
        reading = replace(reading, doubts=(*reading.doubts, doubt))  # As symbols and bits, or Hz and rad/s.
    is_unstated = unit != other or len(options) > 1
    return _noted(replace(reading, left=value / scale, right=right / scale), relation, words, is_unstated)


def _options(value: sp.Expr, unit: sp.Expr, other: sp.Expr, link: Relation) -> Iterator[tuple[sp.Expr, str]]:
    """What the left side may come to, in the base units of the right."""
    left, right = link.left.tree, link.right.tree
    watts = sp.Rational(1, 1000 if "dBm" in link.source else 1)
    is_converted = (unit == _DECIBEL) != (other == _DECIBEL) and not (unit * other).has(BASES["dBW"])
    is_converted &= "\\log" not in link.source
    for decibels, ratio in ((10, "a power"), (20, "an amplitude")) if is_converted else ():
        if unit == _DECIBEL:
            yield watts * 10 ** (value / decibels), f"the level is that of {ratio}"
        elif value.is_positive:
            yield decibels * sp.log(value / watts, 10), f"the level is that of {ratio}"
    is_left_bare, is_right_bare = unit == 1 and not units_in(left), other == 1 and not units_in(right)
    if unit == other or is_left_bare or is_right_bare:
        yield value, "units are SI units" if unit == other else "what has no unit is in SI units"
    for is_bare, labelled, power in ((is_left_bare, right, 1), (is_right_bare, left, -1)):
        # A share is in per cent only once it is multiplied by 100.
        if is_bare and _scale(labelled) != 1 and ("%" not in link.source or "100" in link.source):
            yield value * _scale(labelled) ** power, f"both sides are in {units_in(labelled)[0].text}"


def _scale(side: Node | None) -> sp.Expr:
    """That of its unit, if it has just one."""
    units = units_in(side)
    return unit_value(units[0]).xreplace(_AS_NUMBERS) if len(units) == 1 else sp.S.One


def _noted(reading: Reading, relation: Relation, words: str, is_unstated: bool) -> Reading:
    unstated = Doubt("unit", UNSTATED, "a side has no unit, and may be in another", relation.place)
    doubts = [settled(words, relation.place), *[unstated] * is_unstated]
    return replace(reading, doubts=(*reading.doubts, *doubts))
