"""What explains an error as large as a term that was kept, and is no slip: rounding, or a part left out."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import sympy as sp

from stepcheck.claims.printing import plain
from stepcheck.errors import EvaluationError
from stepcheck.judging.approximations.ladder import Ladder, quotient
from stepcheck.judging.approximations.leading import is_decimal, recognised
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
    if gap > NEAR or (slip is not None and slip.is_Rational):
        return False
    return gap <= (last_place(term) or 0) or (gap < 0.005 and not looks_fitted(term))


def is_part_of(kept: sp.Expr, error: sp.Expr) -> bool:
    """Is `kept` some of the terms of kept + error, each with its right coefficient?"""
    below = sp.lcm(sp.denom(sp.together(kept)), sp.denom(sp.together(error)))
    pair = [sp.expand(sp.cancel(part * below)) for part in (kept, error)]
    for old, new in ((sp.cos, sp.sin), (sp.sin, sp.cos)):
        squares = {old(*c.args) ** 2: 1 - new(*c.args) ** 2 for c in sp.Tuple(*pair).atoms(old)}
        have, lack = (
            {t.as_coeff_Mul()[1] for t in sp.Add.make_args(sp.expand(p.subs(squares)))} for p in pair
        )
        if not have & lack:
            return True
    return False


def further_condition(ladder: Ladder, share: sp.Expr) -> str | None:
    """A range of some other variable in which the error is negligible beside `share`, in words."""
    inverse = max(rung.inverse for rung in ladder.rungs if rung.inverse <= 256 or rung is ladder.rungs[0])
    is_deep = ladder.rungs[-1].inverse >= 2**32
    limit = ladder.work + _SCAN_WORK

    def is_negligible(symbol: sp.Symbol, value: sp.Expr, inverse: int) -> bool:
        base = Point({**ladder.base.numbers, symbol: value}, ladder.base.samples)
        if ladder.work > limit or not (point := ladder.approach.point(ladder.domain, base, sp.S(inverse))):
            return False
        with suppress(EvaluationError):
            sample = ladder.sample(point)
            size = sample and quotient(lambda s: s.error, ladder.of(share), sample)
            return size is not None and bool(abs(size) < _NEGLIGIBLE)
        return False

    for symbol, words, values in _trails(ladder):
        for depth in (inverse, 2**32)[: 1 + is_deep]:
            if all(is_negligible(symbol, value, depth) for value in values):
                return words
    # A count may be meant to grow with the limit, as k does with n in the normal form of a binomial.
    for symbol in (x for x in _others(ladder) if x.is_integer):
        run = 0
        for value in range(2, inverse + 1, max(1, inverse // 128)):
            if (run := run + 1 if is_negligible(symbol, sp.S(value), inverse) else 0) == 4:
                return f"{symbol.name} is in a certain range"
    return None


def _others(ladder: Ladder) -> list[sp.Symbol]:
    used = sp.Tuple(ladder.gauge.claim.lhs, ladder.rhs).free_symbols
    return [x for x in ladder.domain.symbols if x in used and x not in ladder.approach.moves]


def _trails(ladder: Ladder) -> Iterator[tuple[sp.Symbol, str, list[sp.Expr]]]:
    approach = ladder.approach
    angles = sp.Tuple(ladder.gauge.claim.lhs).atoms(sp.sin, sp.cos)
    large = [sp.S(n) for n in (60, 200, 1000)]
    tiny = [1 / n**2 for n in large]
    for x in _others(ladder):
        yield x, f"{x.name} ≫ 1", large
        if not x.is_integer:
            yield x, f"|{x.name}| ≪ 1", tiny
        if any(angle.args[0] == x for angle in angles):
            yield x, f"{x.name} is near pi/2", [sp.Rational(355, 226) - step for step in tiny]
    first = plain(approach.sizes[0])
    for level, size in zip(approach.levels[1:], approach.sizes[1:], strict=True):
        yield level, f"{plain(size)} ≪ {first}", tiny
        yield level, f"{first} ≪ {plain(size)}", large
