"""Exact arithmetic on quotients of polynomials, some of whose generators are roots."""

from collections import defaultdict
from dataclasses import dataclass
from math import lcm
from typing import Any

import sympy as sp
from flint import fmpq, fmpq_mpoly_ctx

from stepcheck.proofs.identities.case import need

#: ("number", q), ("+", trees), ("*", trees), ("^", tree, n), or ("generator", index, rational power).
Tree = tuple[Any, ...]

_MOST_PRODUCTS = 200_000
_HIGHEST_POWER = 400


@dataclass
class Generator:
    """A quantity and its rational powers. If `equals` is given, its power `period` is that."""

    index: int
    equals: Tree | None = None
    period: int = 1
    root: int = 1


class Quotients:
    def __init__(self) -> None:
        self._generators: dict[Any, Generator] = {}

    def power(self, key: Any, power: Any = sp.S.One, equals: Tree | None = None, period: int = 1) -> Tree:
        generator = self._generators.setdefault(key, Generator(len(self._generators), equals, period))
        generator.root = lcm(generator.root, power.q)
        return "generator", generator, power

    def is_zero(self, tree: Tree) -> bool:
        self._ring = fmpq_mpoly_ctx.get(("x", len(self._generators) + 1), "lex")
        above, below = self._value(tree)
        return self._reduced(above).is_zero() and not self._reduced(below).is_zero()

    def _value(self, tree: Tree) -> tuple[Any, Any]:
        kind, one = tree[0], self._ring.constant(1)
        if kind == "number":
            return one * fmpq(tree[1].p, tree[1].q), one
        if kind == "generator":
            return _raised((self._ring.gen(tree[1].index), one), int(tree[2] * tree[1].root))
        if kind == "^":
            return _raised(self._value(tree[1]), tree[2])
        above, below = one * int(kind == "*"), one
        for top, bottom in map(self._value, tree[1]):
            above = _times(above, top) if kind == "*" else _times(above, bottom) + _times(top, below)
            below = _times(below, bottom)
            common = above.gcd(below)
            above, below = above / common, below / common
        return above, below

    def _reduced(self, polynomial: Any) -> Any:
        """A multiple by what is not 0, in which each root stands below its order. Outer roots go first."""
        for generator in reversed(self._generators.values()):
            order, place = generator.root * generator.period, generator.index
            if generator.equals is None or polynomial.degrees()[place] < order:
                continue
            top, bottom = self._value(generator.equals)
            groups: dict[int, dict[tuple[int, ...], Any]] = defaultdict(dict)
            for powers, coefficient in polynomial.terms():
                whole, rest = divmod(int(powers[place]), order)
                groups[whole][(*powers[:place], rest, *powers[place + 1 :])] = coefficient
            polynomial = self._ring.constant(0)
            for whole, terms in groups.items():
                factor = _times(
                    _raised((top, top), whole)[0], _raised((bottom, bottom), max(groups) - whole)[0]
                )
                polynomial += _times(self._ring.from_dict(terms), factor)
        return polynomial


def _times(left: Any, right: Any) -> Any:
    need(len(left) * len(right) <= _MOST_PRODUCTS)
    return left * right


def _raised(quotient: tuple[Any, Any], power: int) -> tuple[Any, Any]:
    top, bottom = quotient if power >= 0 else quotient[::-1]
    need(abs(power) <= _HIGHEST_POWER and (power == 0 or not bottom.is_zero()))
    above, below = top**0, bottom**0
    for _ in range(abs(power)):
        above, below = _times(above, top), _times(below, bottom)
    return above, below
