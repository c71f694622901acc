"""What explains an error as large as a term that was kept, and is no slip: rounding, or a part left out."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import takewhile
from typing import Any

import sympy as sp
from sympy.polys.polyerrors import BasePolynomialError

from stepcheck.claims.printing import plain
from stepcheck.errors import EvaluationError
from stepcheck.judging.approximations.ladder import Ladder, Sample, log_size, quotient
from stepcheck.judging.approximations.leading import is_decimal, recognised
from stepcheck.judging.approximations.terms import terms_of
from stepcheck.judging.search.domain import Point

#: A coefficient that is off by less than this may be a rule of thumb.
NEAR = 0.05
_LONGEST_SLIP = 32
_NEGLIGIBLE = 0.03
_SCAN_WORK = 1_500_000


def simple_factor(factor: complex, doubt: float) -> sp.Expr | None:
    """A factor such as a slip of the pen makes: −1, 2, 3/4, π."""
    return recognised(factor, doubt, _LONGEST_SLIP)


def last_place(term: sp.Expr) -> float | None:
    """One unit of the last digit of a decimal coefficient, as a fraction of it."""
    number = term.as_coeff_Mul()[0]
    places = next((k for k in range(9) if number.is_Rational and 10**k % number.q == 0), None)
    return None if places is None else float(1 / (abs(number) * 10**places))


def looks_fitted(expr: sp.Expr) -> bool:
    """It has a number that is a decimal such as 0.273, and no fraction such as 3/8."""
    return any(map(is_decimal, expr.atoms(sp.Rational)))


def is_rounded(term: sp.Expr, factor: complex, doubt: float, ladders: Sequence[Ladder]) -> bool:
    """Is the term, which should be `factor` times as large, right to the digits that it has?"""
    gap, claim = abs(factor - 1), ladders[0].gauge.claim
    if gap < 0.12 and claim.step.roundings:
        slack = sp.Add(*(abs(claim.expand(shift)) for shift in claim.step.roundings))
        sizes = [quotient(lambda s: s.error, each.of(slack), each.last) for each in ladders]
        if all(size is not None and abs(size) <= 1 for size in sizes):
            return True
    slip = simple_factor(factor, doubt)
    if gap > NEAR or (slip is not None and slip.is_Rational) or term.as_coeff_Mul()[0].is_Integer:
        return False
    return gap <= (last_place(term) or 0) or (gap < 0.005 and not looks_fitted(term))


def is_part_of(kept: sp.Expr, error: sp.Expr) -> bool:
    """Is `kept` some of the terms of kept + error, each with its right coefficient?"""
    pair = [kept, error]
    with suppress(BasePolynomialError):
        below = sp.lcm(*(sp.denom(sp.together(part)) for part in pair))
        pair = [sp.cancel(part * below) for part in pair]
    pair = [sp.expand(part) for part in pair]
    for old, new in ((sp.cos, sp.sin), (sp.sin, sp.cos)):
        squares = {old(*c.args) ** 2: 1 - new(*c.args) ** 2 for c in sp.Tuple(*pair).atoms(old)}
        have, lack = (
            {t.as_coeff_Mul()[1] for t in sp.Add.make_args(sp.expand(p.subs(squares)))} for p in pair
        )
        if not have & lack:
            return True
    return False


def further_condition(ladder: Ladder, share: sp.Expr) -> str | None:
    """An end of some other variable at which the error is negligible beside `share`, in words.

    It does not count if the error is there as large as another term, for then that term is what is wrong.
    """
    claim, limit = ladder.gauge.claim, ladder.work + _SCAN_WORK
    depths = (_middle(ladder), 2**64)[: 1 + (ladder.rungs[-1].inverse >= 2**64)]
    for x, words, values in _trails(ladder):
        if ladder.work > limit:
            break
        trails = (takewhile(bool, (_negligible_at(ladder, share, x, v, d) for v in values)) for d in depths)
        if cured := [samples for samples in map(list, trails) if len(samples) == len(values)]:
            terms = terms_of(claim.lhs, ladder.rhs, ladder.approach, x)
            if not any(_keeps_pace(ladder, term.share, cured[-1]) for term in terms):
                return words
    return None


def error_at_peak(ladder: Ladder) -> tuple[sp.Symbol, float, float] | None:
    """Another variable may be meant to follow the limit, as k stays near np for a binomial.

    Gives one in which the left side has a peak, with the relative error at the top and over the whole crown.
    """
    inverse = _middle(ladder)
    wholes = [sp.S(n) for n in range(2, 3 * inverse, max(1, inverse // 128))]
    for x in _others(ladder):
        values = wholes if x.is_integer else [*(sp.Rational(n, 127) for n in range(1, 200)), *wholes]
        if len(crown := _crown(ladder, x, values, inverse)) >= 3:
            errors = [float(abs(sample.error / sample.lhs)) for sample in crown]
            return x, errors[0], max(errors)
    return None


def _crown(ladder: Ladder, x: sp.Symbol, values: Sequence[sp.Expr], inverse: int) -> list[Sample]:
    """The top of an inner peak of the left side, and then what lies within one standard deviation of it."""
    limit = ladder.work + _SCAN_WORK

    @cache
    def sample(i: int) -> Sample | None:
        is_open = 0 <= i < len(values) and ladder.work < limit
        return _sample_at(ladder, x, values[i], inverse) if is_open else None

    def height(i: int) -> float:
        return log_size(found.lhs) if (found := sample(i)) and not found.lhs.contains(0) else -math.inf

    top = max(range(0, len(values), 64), key=height)
    for step in (32, 16, 8, 4, 2, 1):
        top = max((top, top - step, top + step), key=height)
    crown = [top]
    for way in (-1, 1):
        side = list(takewhile(lambda i: height(i) > height(top) - 0.5, range(top + way, top + 40 * way, way)))
        if len(side) == 39 or height(top + way * (len(side) + 1)) == -math.inf:
            return []
        crown += side
    return [found for i in crown if (found := sample(i))]


def _middle(ladder: Ladder) -> int:
    return max(rung.inverse for rung in ladder.rungs if rung.inverse <= 256 or rung is ladder.rungs[0])


def _sample_at(ladder: Ladder, x: sp.Symbol, value: sp.Expr, inverse: int) -> Sample | None:
    base = Point({**ladder.base.numbers, x: value}, ladder.base.samples)
    with suppress(EvaluationError):
        point = ladder.approach.point(ladder.domain, base, sp.S(inverse))
        return None if point is None else ladder.sample(point)
    return None


def _negligible_at(
    ladder: Ladder, share: sp.Expr, x: sp.Symbol, value: sp.Expr, inverse: int
) -> Sample | None:
    sample = _sample_at(ladder, x, value, inverse)
    size = sample and quotient(lambda s: s.error, ladder.of(share), sample)
    return sample if size is not None and abs(size) < _NEGLIGIBLE else None


def _keeps_pace(ladder: Ladder, share: sp.Expr, samples: Sequence[Any]) -> bool:
    *_, before, last = (quotient(lambda s: s.error, ladder.of(share), sample) for sample in samples)
    if before is None or last is None:
        return False
    return bool(abs(last / before - 1) < 0.1 and 0.1 < abs(last) < 10)


def _others(ladder: Ladder) -> list[sp.Symbol]:
    used = sp.Tuple(ladder.gauge.claim.lhs, ladder.rhs).free_symbols
    return [x for x in ladder.domain.symbols if x in used and x not in ladder.approach.moves]


def _trails(ladder: Ladder) -> Iterator[tuple[sp.Symbol, str, list[sp.Expr]]]:
    approach = ladder.approach
    angles = sp.Tuple(ladder.gauge.claim.lhs).atoms(sp.sin, sp.cos)
    large = [sp.S(n) for n in (61, 203, 1001)]
    tiny = [1 / n**2 for n in large]
    for x in _others(ladder):
        yield x, f"{x.name} ≫ 1", large if x.is_integer else [n + sp.Rational(3, 7) for n in large]
        if not x.is_integer:
            yield x, f"|{x.name}| ≪ 1", tiny
        if any(angle.args[0] == x for angle in angles):
            yield x, f"{x.name} is near pi/2", [sp.Rational(355, 226) - step for step in tiny]
    first = plain(approach.sizes[0])
    for level, size in zip(approach.levels[1:], approach.sizes[1:], strict=True):
        yield level, f"{plain(size)} ≪ {first}", tiny
        yield level, f"{first} ≪ {plain(size)}", large
