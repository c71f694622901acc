"""Tries each way into the stated limit, or looks for the limit in which an approximation is right."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from stepcheck.claims.printing import plain
from stepcheck.errors import EvaluationError
from stepcheck.judging.approximations.approach import SAMPLES, Approach, approaches, possible_limits
from stepcheck.judging.approximations.diagnosis import ladders_of
from stepcheck.judging.approximations.findings import Diagnosis, absolute
from stepcheck.judging.approximations.ladder import Ladder, Sample, log_size
from stepcheck.judging.approximations.remainders import diagnosed, is_negligible
from stepcheck.judging.search.domain import Domain
from stepcheck.judging.search.measure import Gauge

HOLDING = ("exact", "right", "fair", "local")
_BEST_FIRST = (*HOLDING, "fit", "doubtful", "unclear", "wrong")
_SEARCH_WORK = 5_000_000
#: Past this much work on ways into a stated limit that do not hold, no further one is tried.
_WAYS_WORK = 2_500_000


def in_stated_limit(gauge: Gauge, domain: Domain, sizes: Sequence[sp.Expr]) -> Diagnosis:
    """d/r → 0 may mean d → 0 or r → ∞. One way is enough to be right, and it takes all to be wrong."""
    found = _from_one_side(gauge, domain, sizes)
    if found.ladders:
        return found
    # β → 1 comes from below, if the sides are real only there.
    flipped = [-size if size.as_numer_denom()[0].is_Add else size for size in sizes]
    return found if flipped == list(sizes) else _from_one_side(gauge, domain, flipped)


def _from_one_side(gauge: Gauge, domain: Domain, sizes: Sequence[sp.Expr]) -> Diagnosis:
    found: list[Diagnosis] = []
    ways = approaches(gauge.claim, domain, sizes)
    for approach in ways:
        ladders = [ladder for each in found for ladder in each.ladders]
        if sum(ladder.work for ladder in ladders) > _WAYS_WORK and _best(found).outcome not in HOLDING:
            words = "it is not borne out so far, and its sides are too costly to try every way into the limit"
            return Diagnosis("unclear", _best(found).ladders, words)
        found.append(diagnosed(ladders_of(gauge, domain, approach)))
        if max(approach.powers) == 1 and found[-1].outcome in ("exact", "right"):
            return _along_the_others(found[-1], [way for way in ways if way is not approach])
        if found[-1].outcome == "right" and not found[-1].has_idle_terms:
            least = approach.sizes[approach.powers.index(max(approach.powers))]
            return replace(found[-1], words=f"it needs {plain(least)} to be far the smallest")
    if not found:
        return Diagnosis("unclear", words="no variable of its sides could be taken to that limit")
    # A way that could not be followed, or only an uneven one that fails, says nothing against the others.
    even = [each for each in found if each.ladders and max(each.ladders[0].approach.powers) == 1]
    best = _best([each for each in even if each.outcome != "unclear"] or even or found[:1])
    if best.outcome == "doubtful" and best.condition:
        # The further condition may be just another way in, along which a term is plainly wrong.
        best = next((each for each in found if each.outcome == "wrong" and each.mended is not None), best)
    return _with_caution(best, gauge, sizes)


def in_any_limit(gauge: Gauge, domain: Domain) -> Diagnosis | None:
    """The best that any limit gives, of those in which the first term is right."""
    claim, found = gauge.claim, []
    size = claim.step.remainder and claim.step.remainder.size
    for approach in _promising(gauge, domain, size and claim.expand(size)):
        found.append(diagnosed(ladders_of(gauge, domain, approach)))
        if found[-1].has_idle_terms:
            found.pop()
        elif found[-1].outcome in ("exact", "right"):
            break
    telling = [each for each in found if each.outcome != "unclear"]
    if not telling:
        return None
    best = min(telling, key=lambda d: (min(_BEST_FIRST.index(d.outcome), len(HOLDING) + 1), not d.is_evident))
    return _with_caution(_as_ratio(gauge, domain, best), gauge, ())


def _along_the_others(found: Diagnosis, others: Sequence[Approach]) -> Diagnosis:
    """Says so if the error remains along another way in. Of r ≫ d that is a remark, for either may be meant.

    A size made of more variables claims that it alone matters, and is then not borne out.
    """
    first = found.ladders[0]
    gauge, domain, own = first.gauge, first.domain, first.approach
    for way in (way for way in others if max(way.powers) == 1):
        ladder = _one_ladder(gauge, domain, way)
        units = (gauge.claim.rhs or sp.S.One, sp.S.One)
        if ladder.is_long and all(ladder.error_over(ladder.of(u)).way in ("steady", "grows") for u in units):
            good, bad = (" and ".join(x.name for x in each.moves) for each in (own, way))
            words = f"it is right if that comes about through {good}, but not through {bad} alone"
            is_plain = all(len(size.free_symbols) <= 2 for size in own.sizes)
            return replace(found, words=words, outcome=found.outcome if is_plain else "doubtful")
    return found


def _one_ladder(gauge: Gauge, domain: Domain, approach: Approach) -> Ladder:
    base = next(filter(None, (approach.base(domain, count) for count in range(SAMPLES))))
    return Ladder(gauge, domain, approach, base, gauge.claim.rhs)


def _best(found: Sequence[Diagnosis]) -> Diagnosis:
    return min(found, key=lambda each: (_BEST_FIRST.index(each.outcome), each.mend is None))


def _with_caution(found: Diagnosis, gauge: Gauge, sizes: Sequence[sp.Expr]) -> Diagnosis:
    """A condition on what the sides do not show, such as a function's bandwidth, cannot refute them."""
    claim = gauge.claim
    unseen = sp.Tuple(*sizes).free_symbols - sp.Tuple(claim.lhs, claim.rhs).free_symbols
    # A function that we take for arbitrary may have a property that explains a missing term.
    is_unsure = (unseen and not found.is_evident) or (claim.unknowns and found.mended is None)
    return replace(found, outcome="doubtful") if found.outcome == "wrong" and is_unsure else found


def _promising(gauge: Gauge, domain: Domain, size: sp.Expr | None) -> Iterator[Approach]:
    """With a remainder of some size, the limits in which that vanishes, or else is small beside the rest."""
    claim, work, later = gauge.claim, 0.0, []
    for sizes in possible_limits(claim):
        for approach in approaches(claim, domain, sizes)[:1]:
            ladder = _one_ladder(gauge, domain, approach)
            work += ladder.work
            if not ladder.is_long:
                if ladder.ties and not ladder.rungs:
                    yield approach
            elif size is None:
                if ladder.error_over(ladder.of(claim.rhs or sp.S.One)).way == "falls" or _is_close(ladder):
                    yield approach
            elif is_negligible(ladder, size):
                later.append((ladder.ratio(ladder.of(size), ladder.of(sp.S.One)).way == "falls", approach))
        if work > _SEARCH_WORK:
            break
    yield from [approach for vanishes, approach in later if vanishes] or [approach for _, approach in later]


def _is_close(ladder: Ladder) -> bool:
    """As it is with a rounded first coefficient. The error must vanish, for a fit is close at any point."""
    value = ladder.error_over(lambda s: s.rhs).value
    return value is not None and bool(abs(value) < 0.12) and absolute([ladder]) == "falls"


def _as_ratio(gauge: Gauge, domain: Domain, found: Diagnosis) -> Diagnosis:
    """Names the limit by the product of powers that the relative error depends on: v/c, and not just v."""
    if not found.ladders or not found.ladders[0].rungs:
        return found
    ladder = found.ladders[0]
    (size, *more), moves = ladder.approach.sizes, ladder.approach.moves
    if more or len(domain.symbols) < 2 or not (size.is_Symbol or (1 / size).is_Symbol) or ladder.oscillates:
        return found
    powers = {x: _power(ladder, x) for x in domain.symbols}
    own = powers[next(iter(moves))] * (1 if size.is_Symbol else -1)
    shares = {x: power / own for x, power in powers.items() if own and math.isfinite(power / own)}
    ratio = sp.Mul(*(x ** round(share) for x, share in shares.items() if abs(share - round(share)) < 0.01))
    if ratio == size or not ratio.free_symbols >= size.free_symbols:
        return found
    named = in_stated_limit(gauge, domain, [ratio])
    return named if named.outcome == found.outcome else found


def _power(ladder: Ladder, x: sp.Symbol) -> float:
    """The power of x in the relative error, or in its exponent if it is exponentially small."""

    def level(sample: Sample) -> float:
        value = log_size(sample.error / sample.lhs)
        return math.log(abs(value)) if is_exponential else value

    last = ladder.last
    is_exponential = ladder.error_over(lambda s: s.lhs).slope > 40
    point = replace(last.point, numbers={**last.point.numbers, x: last.point.numbers[x] / 2})
    with suppress(EvaluationError, ValueError):
        if ladder.domain.contains(point) and (halved := ladder.sample(point, last.bits)):
            return (level(last) - level(halved)) / math.log(2)
    return math.nan
