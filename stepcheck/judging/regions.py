"""The extra conditions that an author may have left unsaid, the weakest first.

Each is a chain of comparisons, written once for both SymPy symbols and plain numbers. There is none such as
x < 0, which would excuse a slip of sign.
"""

import math
import operator
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, permutations
from types import SimpleNamespace
from typing import Any

import sympy as sp

from stepcheck.claims.claim import Claim
from stepcheck.claims.printing import plain
from stepcheck.functions import calls_in
from stepcheck.judging.search.domain import Point
from stepcheck.judging.search.marks import features_of, roots_of

Chain = Callable[..., tuple[Any, ...]]

_NUMBERS = SimpleNamespace(pi=math.pi, re=lambda z: z.real, im=lambda z: z.imag, S=float)
_COMPARISONS = {"<": operator.lt, "≤": operator.le, ">": operator.gt, "≥": operator.ge, "≠": operator.ne}
_RELATIONS = {"<": sp.Lt, "≤": sp.Le, ">": sp.Gt, "≥": sp.Ge, "≠": sp.Ne}
_MOST_PAIRED = 5
_LARGEST_RATIO = 12
_LONGEST_DENOMINATOR = 1000

_EXCEPTIONS: tuple[Chain, ...] = (
    lambda m, x: (x, "≠", 0),
    lambda m, x: (x, "≠", 1),
    lambda m, x: (x, "≠", -1),
    lambda m, x: (abs(x), "≠", 1),
)
_PAIR_EXCEPTIONS: tuple[Chain, ...] = (
    lambda m, a, b: (a, "≠", b),
    lambda m, a, b: (a, "≠", -b),
    lambda m, a, b: (abs(a), "≠", abs(b)),
)
_SIGNS: tuple[Chain, ...] = (lambda m, x: (x, ">", 0), lambda m, x: (x, "≥", 0))
_COUNTS: tuple[Chain, ...] = (lambda m, n: (n, "≥", 0), lambda m, n: (n, "≥", 1))
_RANGES: tuple[Chain, ...] = (
    lambda m, x: (x, ">", -1),
    lambda m, x: (x, "≥", -1),
    lambda m, x: (abs(x), "<", 1),
    lambda m, x: (abs(x), "≤", 1),
    lambda m, x: (x, ">", 1),
    lambda m, x: (x, "≥", 1),
    lambda m, x: (0, "<", x, "<", 1),
    lambda m, x: (0, "≤", x, "≤", 1),
)
_RARER_RANGES: tuple[Chain, ...] = (
    lambda m, x: (x, "<", 1),
    lambda m, x: (abs(x), ">", 1),
    lambda m, x: (abs(x), "<", 2),
    lambda m, x: (abs(x), "<", m.S(1) / 2),
    lambda m, x: (x, ">", 2),
)
_ANGLES: tuple[Chain, ...] = (
    lambda m, x: (abs(x), "<", m.pi),
    lambda m, x: (-m.pi, "<", x, "≤", m.pi),
    lambda m, x: (abs(x), "≤", m.pi),
    lambda m, x: (0, "<", x, "<", 2 * m.pi),
    lambda m, x: (0, "≤", x, "≤", 2 * m.pi),
    lambda m, x: (abs(x), "<", m.pi / 2),
    lambda m, x: (abs(x), "≤", m.pi / 2),
    lambda m, x: (0, "<", x, "<", m.pi),
    lambda m, x: (0, "≤", x, "≤", m.pi),
    lambda m, x: (0, "<", x, "<", m.pi / 2),
)
_COMPLEX_RANGES: tuple[Chain, ...] = (
    lambda m, z: (m.re(z), ">", 0),
    lambda m, z: (m.re(z), ">", 1),
    lambda m, z: (abs(z), "<", 1),
    lambda m, z: (abs(z), ">", 1),
    lambda m, z: (abs(m.im(z)), "<", m.pi),
)
_ORDERS: tuple[Chain, ...] = (
    lambda m, a, b: (a, ">", b),
    lambda m, a, b: (a, "≥", b),
    lambda m, a, b: (a, ">", abs(b)),
    lambda m, a, b: (abs(a), ">", abs(b)),
)
_JOINT_RANGES: tuple[Chain, ...] = (
    lambda m, a, b: (a + b, ">", 0),
    lambda m, a, b: (a * b, "<", 1),
    lambda m, a, b: (abs(a * b), "<", 1),
)

#: Where the angular ranges end, and points between those.
ANGLE_MARKS = (*(sp.pi * k / 2 for k in (-2, -1, 1, 2, 4)), sp.Rational(-27, 10), sp.Rational(57, 10))


@dataclass(frozen=True)
class Region:
    chain: Chain
    symbols: tuple[sp.Symbol, ...]

    @property
    def is_sign(self) -> bool:
        return self.chain in (*_SIGNS, *_COUNTS, _COMPLEX_RANGES[0])

    @property
    def is_positivity(self) -> bool:
        return self.chain in (_SIGNS[0], _COUNTS[1])

    @property
    def is_exception(self) -> bool:
        return self.chain(_NUMBERS, *[1] * len(self.symbols))[1] == "≠"

    def holds_at(self, numbers: dict[sp.Symbol, complex]) -> bool:
        links = _links(self.chain(_NUMBERS, *(numbers[symbol] for symbol in self.symbols)))
        return all(_COMPARISONS[sign](a, b) for a, sign, b in links)

    def surrounds(self, numbers: dict[sp.Symbol, complex]) -> bool:
        """Is the point inside, and not on the edge?"""
        links = _links(self.chain(_NUMBERS, *(numbers[symbol] for symbol in self.symbols)))
        return self.holds_at(numbers) and all(a != b for a, _, b in links)

    def conditions(self) -> list[sp.Basic]:
        conditions = (_RELATIONS[sign](a, b) for a, sign, b in _links(self.chain(sp, *self.symbols)))
        return [condition for condition in conditions if condition is not sp.true]

    def __str__(self) -> str:
        return " ".join(map(plain, self.chain(sp, *self.symbols)))


def _links(chain: Sequence[Any]) -> Iterator[tuple[Any, str, Any]]:
    return zip(chain[0::2], chain[1::2], chain[2::2], strict=False)


def has_angles(claim: Claim) -> bool:
    sides = sp.Tuple(claim.lhs, claim.rhs)
    return bool(sides.has(sp.I) or calls_in(sides, lambda f: f.takes_angle))


def regions_for(claim: Claim, witnesses: Sequence[Point]) -> list[Region]:
    used = claim.lhs.free_symbols | claim.rhs.free_symbols
    symbols = [variable.symbol for variable in claim.variables if variable.symbol in used]
    if claim.step.kind == "inequality":
        return [Region(chain, (x,)) for x in symbols for chain in _for_an_inequality(x, claim)]
    pairs = list(combinations(symbols[:_MOST_PAIRED], 2))
    real_pairs = [(a, b) for a, b in pairs if a.is_real and b.is_real and a.is_integer == b.is_integer]
    return [
        *(Region(chain, (x,)) for x in symbols for chain in _for_an_identity(x, claim)),
        *(Region(chain, (x,)) for chain in _EXCEPTIONS for x in symbols),
        *(Region(chain, pair) for chain in _PAIR_EXCEPTIONS for pair in pairs),
        *(region for pair in real_pairs for region in _ratios(*pair, witnesses)),
        *(Region(chain, order) for chain in _ORDERS for pair in real_pairs for order in permutations(pair)),
        *(Region(chain, pair) for chain in _JOINT_RANGES for pair in real_pairs if not pair[0].is_integer),
    ]


def radii_of_convergence(claim: Claim, diverging: Point) -> Iterator[Region]:
    """Ranges that end at the claim's own marks, such as |x| < 200 for Σ (x/200)ᵏ."""
    features = features_of(claim, ())
    for x in diverging.numbers:
        own = [feature for feature in features if feature.free_symbols == {x}]
        marks = [mark for mark in roots_of(own, x, {}) if mark.is_Rational and mark.q <= _LONGEST_DENOMINATOR]
        yield from (Region(chain, (x,)) for mark in marks if mark != 0 for chain in _ending_at(mark, x))
        # A series about another centre converges between two of them.
        ends = combinations(marks[:_MOST_PAIRED], 2) if x.is_real else ()
        yield from (Region(_between(low, high), (x,)) for low, high in ends if low != -high)


def _between(low: sp.Rational, high: sp.Rational) -> Chain:
    return lambda m, x: (m.S(low), "<", x, "<", m.S(high))


def _ending_at(mark: sp.Rational, x: sp.Symbol) -> Iterator[Chain]:
    if mark > 0:
        yield lambda m, x: (abs(x), "<", m.S(mark))
    if x.is_real:
        yield lambda m, x: (x, ">", m.S(mark))
    if x.is_real and mark > 0:
        yield lambda m, x: (x, "<", m.S(mark))


def _ratios(a: sp.Symbol, b: sp.Symbol, witnesses: Sequence[Point]) -> Iterator[Region]:
    """Two frequencies may have to differ, as in m ≠ 2n. A witness shows the ratio."""
    values = [(point.numbers[a], point.numbers[b]) for point in witnesses[:1]]
    for ratio in (x / y for x, y in values if x != 0 and y != 0 and abs(x) != abs(y)):
        if ratio.is_Rational and max(abs(ratio.p), ratio.q) <= _LARGEST_RATIO:
            yield from (Region(chain, (a, b)) for chain in _apart(ratio.q, ratio.p))


def _apart(p: int, q: int) -> tuple[Chain, ...]:
    return lambda m, a, b: (p * a, "≠", q * b), lambda m, a, b: (abs(p * a), "≠", abs(q * b))


def _for_an_identity(x: sp.Symbol, claim: Claim) -> tuple[Chain, ...]:
    if x.is_integer:
        return (*_COUNTS, lambda m, n: (n, "≥", 2))
    if not x.is_real:
        return _COMPLEX_RANGES
    return (*_SIGNS, *_RANGES, *_RARER_RANGES, *(_ANGLES if has_angles(claim) else ()))


def _for_an_inequality(x: sp.Symbol, claim: Claim) -> tuple[Chain, ...]:
    """Most false inequalities hold somewhere, so a range that the author gave is not narrowed."""
    if x.is_integer or not x.is_real:
        return _COUNTS if x.is_integer else ()
    is_limited = x.is_nonnegative or x.is_nonpositive or any(c.has(x) for c in claim.conditions)
    return _SIGNS if is_limited else (*_SIGNS, *_RANGES)
