"""A regime and an error bound for an approximation that is right, proposed from its leading error."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from stepcheck.claims.claim import Claim
from stepcheck.claims.step import Step
from stepcheck.errors import EvaluationError
from stepcheck.judging.approximations.ladder import Ladder, quotient
from stepcheck.judging.approximations.leading import Leading
from stepcheck.judging.search.domain import Point

_REACHES = (10, 100)

#: A variable, and whether it is large or small.
End = tuple[sp.Symbol, bool]


def proposals(
    ladders: Sequence[Ladder], leading: Leading, poor: Sequence[End]
) -> Iterator[tuple[Step, bool]]:
    """Claims that are yet to be judged, the widest regime first, and whether only a proof will do for each.

    Samples could miss how other variables enter a mere order, or how several sizes play together.
    """
    first = ladders[0]
    claim, sizes = first.gauge.claim, first.approach.sizes
    if claim.unknowns or not all(each.is_rigorous and each.rungs[-1].inverse > 4096 for each in ladders):
        return
    exact = leading.term.xreplace({n: sp.Rational(f"{n:.2g}") for n in leading.term.atoms(sp.Float)})
    size = _majorant(exact, sizes)
    scale = abs(claim.rhs) if leading.is_relative else None
    signs = signs_taken(first)
    is_risky = len(sizes) > 1 or (leading.is_rough and len(claim.variables) > 1)
    for reach in _REACHES[-1:] if poor else _REACHES:
        bound = _margin(ladders, size * (scale or 1), reach) * size
        edge = sp.Rational(1, reach)
        kept = [sign for x, sign in signs.items() if x not in first.approach.moves]
        near = [s <= edge if s.is_nonnegative else abs(s) <= edge for s in sizes]
        if reach == _REACHES[0] and len(kept) < len(signs) and all(s.is_polynomial() for s in sizes):
            yield _step(claim, [*kept, *near], bound, scale), is_risky
        sides = [s > 0 for s in sizes if s.is_Add]
        regime = [*signs.values(), *sides, *(_at_most(s, reach) for s in sizes)]
        regime += [x <= 10 if is_large else x >= sp.Rational(1, 10) for x, is_large in poor]
        yield _step(claim, regime, bound, scale), is_risky


def signs_taken(ladder: Ladder) -> dict[sp.Symbol, sp.Basic]:
    """The sign that each variable had on the ladder, where the step leaves that open."""
    unsigned = [x for x in ladder.domain.symbols if x.is_real and not (x.is_nonnegative or x.is_nonpositive)]
    numbers = ladder.last.point.numbers
    return {x: x > 0 if numbers[x] > 0 else x < 0 for x in unsigned if not _is_angle(x, ladder.gauge.claim)}


def where_not(ladder: Ladder) -> list[End]:
    """The ends of the other variables at which a given small size is no longer enough."""

    def is_poor(base: Point) -> bool:
        with suppress(EvaluationError):
            point = ladder.approach.point(ladder.domain, base, sp.S(64))
            sample = point and ladder.sample(point)
            return bool(sample and abs(sample.error) > 0.3 * abs(sample.lhs))
        return False

    claim, base = ladder.gauge.claim, ladder.base
    if not ladder.is_rigorous or ladder.oscillates or is_poor(base):
        return []
    others = [x for x in ladder.domain.symbols if x not in ladder.approach.moves and not _is_angle(x, claim)]
    ends = [(x, True, sp.S(10**4)) for x in others]
    ends += [(x, False, sp.Rational(1, 10**4)) for x in others if not x.is_integer]
    return [(x, end) for x, end, value in ends if is_poor(Point({**base.numbers, x: value}, base.samples))]


def _at_most(size: sp.Expr, reach: int) -> sp.Basic:
    above, below = size.as_numer_denom()
    return below >= reach if above == 1 else size <= sp.Rational(1, reach)


def _is_angle(x: sp.Symbol, claim: Claim) -> bool:
    return not sp.Tuple(claim.lhs, claim.rhs).xreplace({sp.sin(x): sp.Dummy(), sp.cos(x): sp.Dummy()}).has(x)


def _majorant(term: sp.Expr, sizes: Sequence[sp.Expr]) -> sp.Expr:
    """A size that stays clear of 0 where the term's coefficient vanishes, and the next term rules."""
    if term.is_Mul or (term.is_Add and term not in sizes and -term not in sizes):
        return term.func(*(_majorant(part, sizes) for part in term.args))
    if term.is_Pow and term.exp.is_Integer and term.exp > 0:
        return _majorant(term.base, sizes) ** term.exp
    return sp.S.One if isinstance(term, sp.sin | sp.cos) else abs(term)


def _margin(ladders: Sequence[Ladder], size: sp.Expr, reach: int) -> int:
    rungs = ((each, rung) for each in ladders for rung in each.rungs if rung.inverse >= 0.8 * reach)
    ratios = (
        quotient(lambda s: s.error, each.of(size), sample) for each, rung in rungs for sample in rung.samples
    )
    return max(2, math.ceil(1.3 * min(1e6, max((float(abs(r)) for r in ratios if r is not None), default=1))))


def _step(claim: Claim, regime: Sequence[sp.Basic], bound: sp.Expr, scale: sp.Expr | None) -> Step:
    written = {variable.symbol: claim.as_written(variable.symbol) for variable in claim.variables}
    added = [c.xreplace(written) for c in dict.fromkeys(regime) if c is not sp.true]
    return replace(
        claim.step,
        regime=(*claim.step.regime, *added),
        bound=bound.xreplace(written),
        scale=None if scale is None else scale.xreplace(written),
        small=(),
        limits=(),
        remainder=None,
    )
