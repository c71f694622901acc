"""Cuts a region into cells, each the image of a unit cube with any trouble on a face where some t is 0.

An anchor is an exact value of one variable at which there may be a zero, a pole, a 0/0 or a branch point.
Infinity is always one. It is only a guess, so a wrong or a missing one can cost a proof, but cannot make one.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import pairwise, product
from typing import NamedTuple

import sympy as sp
from flint import arb

from stepcheck.arithmetic.balls import Meter, Unsupported
from stepcheck.evaluation.ranges.line import cuts_of, roots_of
from stepcheck.evaluation.ranges.region import Region, Side, interval_of, is_less
from stepcheck.evaluation.ranges.taylor import TaylorModels
from stepcheck.evaluation.ranges.zeros import generic, without_zero

Anchors = Mapping[sp.Symbol, frozenset[sp.Expr]]

#: Each variable in terms of its own t. That of an anchored side is positive, and the others are real.
Cell = dict[sp.Symbol, sp.Expr]

_MOST_QUARTER_TURNS = 9


class Regular(NamedTuple):
    """Over a `cell`, the expression is the product of `powers` of the t, and the `rest`."""

    cell: Cell
    powers: sp.Expr
    rest: sp.Expr


def anchors_of(expr: sp.Expr, region: Region, meter: Meter, *, at_zeros: bool) -> Anchors:
    """Where it is not analytic, or with `at_zeros` is 0, whatever the other variables are."""
    symbols = list(sp.ordered(expr.free_symbols))
    function, inside = TaylorModels(expr, symbols, meter), generic_point(symbols, region)
    found = {}
    for i, x in enumerate(symbols):
        low, high = region.sides[x]
        guesses = {sp.S.Zero, sp.S.One, low, high, *cuts_of(expr, x)}
        guesses |= {
            root for m in region.margins if m.expr.free_symbols == {x} for root in roots_of(m.expr, x)
        }
        if (
            expr.has(sp.sin, sp.cos)
            and (high - low).is_finite
            and high - low < _MOST_QUARTER_TURNS * sp.pi / 2
        ):
            turns = range(math.floor(2 * low / math.pi), math.ceil(2 * high / math.pi) + 1)
            guesses |= {k * sp.pi / 2 for k in turns}
        kept = set()
        for guess in (g for g in guesses if g.is_finite and not (is_less(g, low) or is_less(high, g))):
            value = function.at([*inside[:i], interval_of((guess, guess)).ball, *inside[i + 1 :]])
            if value is None or (at_zeros and value[0].contains(0)):
                kept.add(guess)
        found[x] = frozenset(kept)
    return found


def generic_point(symbols: Sequence[sp.Symbol], region: Region) -> list[arb]:
    point = []
    for x, share in zip(symbols, generic(len(symbols)), strict=True):
        low, high = side = interval_of(region.sides[x])
        start = low if low.is_finite() else high - 1 if high.is_finite() else arb(0)
        point.append((start + share * (high - low if side.is_bounded else 1)).mid())
    return point


def cells(region: Region, anchors: Anchors) -> Iterator[Cell]:
    """They cover the region's box, apart from the anchors themselves."""
    rows = [list(_stretches(region.sides[x], anchors[x], i)) for i, x in enumerate(anchors)]
    return (dict(zip(anchors, choice, strict=True)) for choice in product(*rows))


@cache
def _t(place: int, is_anchored: bool) -> sp.Symbol:
    return sp.Dummy(f"t{place}", positive=True) if is_anchored else sp.Dummy(f"t{place}", real=True)


def _stretches(side: Side, anchors: frozenset[sp.Expr], place: int) -> Iterator[sp.Expr]:
    (low, high), t = side, _t(place, True)
    cuts = sorted(sp.ordered({*anchors, *(end for end in side if end.is_finite)}), key=lambda c: c.evalf(40))
    # Far out x is a constant over t, so that its powers stay powers.
    if high == sp.oo and not (cuts and is_less(sp.S.Zero, cuts[-1]) and cuts[-1] not in anchors):
        cuts.append(2 * cuts[-1] if cuts and is_less(sp.S.Zero, cuts[-1]) else sp.S.One)
    if low == -sp.oo and not (is_less(cuts[0], sp.S.Zero) and cuts[0] not in anchors):
        cuts.insert(0, 2 * cuts[0] if is_less(cuts[0], sp.S.Zero) else sp.S.NegativeOne)
    for a, b in pairwise(cuts):
        ends = [(end, other) for end, other in ((a, b), (b, a)) if end in anchors]
        yield from (end + (other - end) * t / len(ends) for end, other in ends)
        if not ends:
            yield a + (b - a) * _t(place, False)
    if len(cuts) == 1 and low.is_finite and high.is_finite:
        raise Unsupported("a side of the region has no length")
    yield from (cut / t for cut, end in ((cuts[0], low), (cuts[-1], high)) if not end.is_finite)


def regular(expr: sp.Expr, cell: Cell, meter: Meter, *, takes_roots: bool = True) -> Regular:
    """With the zero or the pole on each anchored face taken out."""
    powers, rest = sp.S.One, expr.xreplace(cell)
    for t in anchored(cell):
        power, rest = without_zero(rest, t, meter)
        powers *= t**power
        roots = [p.exp.q for p in rest.atoms(sp.Pow) if p.base == t and p.exp.is_Rational]
        if takes_roots and (index := math.lcm(*roots)) > 1:
            # A root of t is analytic in a new variable.
            deeper = {x: value.xreplace({t: t**index}) for x, value in cell.items()}
            return regular(expr, deeper, meter)
    return Regular(cell, powers, rest)


def anchored(cell: Cell) -> list[sp.Symbol]:
    return [t for t in variables(cell) if t.is_positive]


def variables(cell: Cell) -> list[sp.Symbol]:
    return sorted(sp.Tuple(*cell.values()).free_symbols, key=lambda t: t.name)
