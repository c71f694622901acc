"""Finds a way into a domain that drawing misses: one that is narrow, far away or oddly shaped."""

import math
import random
from collections.abc import Callable, Iterator, Sequence

import sympy as sp

from stepcheck.claims.unknowns.number import rounded
from stepcheck.claims.unknowns.unknown import Numbers
from stepcheck.judging.search.exact import Formula, compressed
from stepcheck.judging.search.ranges import margins_of
from stepcheck.judging.search.simplex import minimised

Anchor = dict[sp.Symbol, complex]

_STARTS = 8
_CALLS = 150  # for each coordinate
_FARTHEST = 100.0
#: A margin of this much is far enough inside.
_DEEP = 0.1
_HALVINGS = 45


def anchors(symbols: Sequence[sp.Symbol], conditions: Sequence[sp.Basic]) -> Iterator[Anchor]:
    """Places that meet the conditions best, from several starts. They need not be in the domain."""
    margins, dice = [_margin(condition) for condition in conditions], random.Random(0)
    size = sum(1 if symbol.is_real else 2 for symbol in symbols)

    def shortfall(place: Sequence[float]) -> float:
        numbers = {s: _exact(value, 17) for s, value in _at(symbols, place).items()}
        values = [margin(numbers) for margin in margins]
        return -sum(min(value, 0) for value in values) or -min([_DEEP, *values])

    for attempt in range(_STARTS if size else 0):
        start = [
            dice.uniform(0.2, 2 + attempt) * (dice.choice((1, -1)) if attempt else 1) for _ in range(size)
        ]
        yield _at(symbols, minimised(shortfall, start, 0.5, _CALLS * size))


def around(anchor: Anchor, salt: int) -> Iterator[dict[sp.Symbol, sp.Expr]]:
    """Places ever nearer to the anchor, in a direction that `salt` chooses, and last the anchor itself."""
    dice = random.Random(salt)
    steps = {
        symbol: max(1, abs(value)) * complex(dice.gauss(0, 1), 0 if symbol.is_real else dice.gauss(0, 1))
        for symbol, value in anchor.items()
    }
    digits = 4 + int(math.log10(max(1, *map(abs, anchor.values()))))
    for halvings in range(_HALVINGS):
        moved = {symbol: value + steps[symbol] / 2**halvings for symbol, value in anchor.items()}
        yield exactly(moved, min(17, digits + halvings // 3))
    yield exactly(anchor, 17)


def exactly(anchor: Anchor, digits: int) -> dict[sp.Symbol, sp.Expr]:
    return {s: sp.Integer(round(z.real)) if s.is_integer else _exact(z, digits) for s, z in anchor.items()}


def _exact(value: complex, digits: int) -> sp.Expr:
    real = rounded(value.real, digits)
    return real + sp.I * rounded(value.imag, digits) if value.imag else real


def _at(symbols: Sequence[sp.Symbol], place: Sequence[float]) -> Anchor:
    values = (math.sinh(max(-_FARTHEST, min(_FARTHEST, t))) for t in place)
    anchor: Anchor = {}
    for symbol in symbols:
        value = next(values)
        value = abs(value) if symbol.is_nonnegative else -abs(value) if symbol.is_nonpositive else value
        anchor[symbol] = value if symbol.is_real else complex(value, next(values))
    return anchor


def _margin(condition: sp.Basic) -> Callable[[Numbers], float]:
    """Negative where the condition fails, and the more so the farther off it is."""
    if isinstance(condition, sp.And | sp.Or):
        parts, join = (
            [_margin(part) for part in condition.args],
            min if isinstance(condition, sp.And) else max,
        )
        return lambda numbers: join(part(numbers) for part in parts)
    if not margins_of(condition):
        return lambda numbers: _DEEP
    is_equation = isinstance(condition, sp.Eq)
    large, small = map(Formula, condition.args if is_equation else (condition.gts, condition.lts))

    def margin(numbers: Numbers) -> float:
        # Each side is compressed alone, or exp(x) − 10⁴⁰ would be flat until x is all but 92.
        gap = compressed(large.ball(numbers)) - compressed(small.ball(numbers))
        return -_FARTHEST if math.isnan(gap) else -abs(gap) if is_equation else gap

    return margin
