"""Whether the points at which a claim held stand for its domain."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

import sympy as sp

from stepcheck.claims.unknowns.number import as_float
from stepcheck.judging.search.domain import Point

_CUTS = (-3.2, -1, 0, 1, 3.2)


def only_whole(failed: Sequence[Point], held: Sequence[Point]) -> str | None:
    """The name of a variable that was tried at ordinary values, but gave answers only at multiples of ½."""

    def is_special(number: sp.Expr) -> bool:
        return bool(number.is_Rational and number.q <= 2)

    for symbol in held[0].numbers if held else ():
        was_tried = not all(is_special(point.numbers[symbol]) for point in failed)
        if was_tried and all(is_special(point.numbers[symbol]) for point in held):
            return str(symbol.name)
    return None


def unreached(failed: Iterable[Point], held: Iterable[Point]) -> str | None:
    """A part of the domain, in words, in which points could not be evaluated and none held."""
    reached = {cell for point in held for cell in _cells(point)}
    return next((cell for point in failed for cell in _cells(point) if cell not in reached), None)


def coincidences(point: Point) -> list[str]:
    """What sets it apart, in words: a variable at 0 or ±1, or two of one size."""
    numbers = point.numbers.items()
    alone = [f"{x} = {n}" for x, n in numbers if n in (0, 1, -1)]
    pairs = ((a, b, n / m) for (a, n), (b, m) in combinations(numbers, 2) if m != 0 and n in (m, -m))
    return alone + [f"{a} = {sign * b}" for a, b, sign in pairs]


def _cells(point: Point) -> Iterator[str]:
    reals = {}
    for symbol, number in point.numbers.items():
        name, value = (
            (symbol.name, as_float(number)) if symbol.is_real else (f"Re {symbol}", float(sp.re(number)))
        )
        if symbol.is_integer:
            yield f"{name} {'<' if value < 0 else '≥'} 0"
        elif value not in _CUTS:
            reals[name] = value
            low = max((cut for cut in _CUTS if cut < value), default=None)
            high = min((cut for cut in _CUTS if cut > value), default=None)
            yield (
                f"{name} > {low}"
                if high is None
                else f"{name} < {high}"
                if low is None
                else f"{low} < {name} < {high}"
            )
    for (a, first), (b, second) in combinations(reals.items(), 2):
        if first != second:
            yield f"{a} {'<' if first < second else '>'} {b}"
