"""An approximation is right along an approach if its error is of higher order than every term kept."""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from stepcheck.judging.approximations import fairness
from stepcheck.judging.approximations.approach import SAMPLES, Approach
from stepcheck.judging.approximations.findings import (
    Diagnosis,
    Outcome,
    Weighed,
    absolute,
    again,
)
from stepcheck.judging.approximations.first_term import wrong_from_the_start
from stepcheck.judging.approximations.ladder import Ladder, Way
from stepcheck.judging.approximations.later_terms import skipped_term, wrong_term
from stepcheck.judging.approximations.leading import (
    shown,
)
from stepcheck.judging.approximations.offsets import differ_by_offsets
from stepcheck.judging.approximations.terms import terms_of
from stepcheck.judging.search.domain import Domain
from stepcheck.judging.search.measure import Gauge


def ladders_of(gauge: Gauge, domain: Domain, approach: Approach) -> list[Ladder]:
    """One for each generic choice of the other variables at which a real formula is real."""
    claim = gauge.claim
    is_alone = len(domain.symbols) == 1 and not claim.unknowns
    bases = filter(None, (approach.base(domain, count) for count in range(1 if is_alone else SAMPLES)))
    ladders = [Ladder(gauge, domain, approach, base, claim.rhs) for base in bases]
    if sp.Tuple(claim.lhs, claim.rhs).has(sp.I, sp.hankel1, sp.hankel2) or claim.unknowns:
        return ladders
    return [each for each in ladders if not each.rungs or each.last.lhs.imag.contains(0)]


def diagnose(ladders: Sequence[Ladder]) -> Diagnosis:
    if ladders and all(each.ties >= 4 and not each.rungs for each in ladders):
        return Diagnosis("exact", ladders)
    if not (ladders := [each for each in ladders if each.is_long]):
        return Diagnosis("unclear", words="it could not be evaluated far enough into the limit")
    claim = ladders[0].gauge.claim
    if 0 in (claim.lhs, claim.rhs):
        outcomes: dict[Way, Outcome] = {"falls": "right", "unclear": "unclear"}
        return Diagnosis(outcomes.get(absolute(ladders), "wrong"), ladders, "the error does not vanish")
    return _by_terms(ladders, claim.rhs)


def _by_terms(ladders: Sequence[Ladder], rhs: sp.Expr) -> Diagnosis:
    terms = terms_of(ladders[0].gauge.claim.lhs, rhs, ladders[0].approach)
    whole, *parts = (Weighed(t, [each.error_over(each.of(t.share)) for each in ladders]) for t in terms)
    level = [each for each in (*parts, whole) if each.way == "steady"]
    for each in sorted(level, key=lambda each: all(n.is_Integer for n in each.term.expr.atoms(sp.Rational))):
        found = each.factor
        if found and each.term.role != "logarithm" and fairness.is_rounded(each.term.expr, *found, ladders):
            return _past_rounding(ladders, each, any(part.way == "grows" for part in parts))
    unsettled = Diagnosis("unclear", ladders, "its error follows no one trend at the values tried")
    if whole.way == "unclear" and not all(ratio.way in ("steady", "grows") for ratio in whole.ratios):
        return unsettled
    if whole.way != "falls":
        return wrong_from_the_start(ladders, whole, level)
    if all(abs(each.last.error) > abs(each.last.rhs) for each in ladders):
        return Diagnosis(
            "unclear", ladders, "its error is larger than its right side at the last values tried"
        )
    # A constant under a logarithm is only part of its order, unless a plain factor mends it.
    level = [each for each in level if each.term.role != "logarithm" or each.slip is not None]
    if level and _is_offset_neglected(ladders[0]):
        words = "the relative error vanishes, but the sides differ in an offset: it is neglected, or mistyped"
        return Diagnosis("doubtful", ladders, words)
    if level:
        return wrong_term(ladders, level, parts)
    smaller = [p for p in parts if p.way == "grows" and p.ratios[0].slope < -0.15 and not p.term.is_copied]
    if skipping := [p for p in smaller if p.term.role == "series"]:
        return skipped_term(ladders, max(skipping, key=lambda p: p.ratios[0].slope))
    if any(p.way == "unclear" and not p.term.is_copied and p.term.role != "logarithm" for p in parts):
        return unsettled
    if smaller and whole.ratios[0].slope > 0.15 and not _corrections(whole, parts):
        return Diagnosis(
            "doubtful", ladders, f"the error is larger than what {shown(smaller[0].term.expr)} adds"
        )
    return Diagnosis("right", ladders, has_idle_terms=bool(smaller))


def _is_offset_neglected(ladder: Ladder) -> bool:
    remainder = ladder.gauge.claim.step.remainder
    return (remainder is None or remainder.kind == "~") and differ_by_offsets(ladder)


def _corrections(whole: Weighed, parts: Sequence[Weighed]) -> list[Weighed]:
    """The terms after the first that are right."""
    return [p for p in parts if p.way == "falls" and p.ratios[0].slope < whole.ratios[0].slope - 0.15]


def _past_rounding(ladders: Sequence[Ladder], rounded: Weighed, has_later_terms: bool) -> Diagnosis:
    """A rounded coefficient hides the later terms, so they are judged with it put right."""
    assert rounded.factor is not None and (ratio := rounded.ratios[0]).value is not None
    gap = abs(rounded.factor[0] - 1)
    fair = Diagnosis(
        "fair", ladders, f"{shown(rounded.term.expr)} is rounded, by {100 * gap:.2g} %", is_rounded=True
    )
    depth = ladders[0].rungs[-1].inverse.bit_length()
    if not has_later_terms or depth < 64 or ratio.doubt > 1e-9:
        return fair
    mantissa, exponent = ratio.value.real.mid().man_exp()
    rhs = rounded.term.times(1 + int(mantissa) * sp.S(2) ** int(exponent))
    later = _by_terms(again(ladders, rhs, 2 ** (depth // 4)), rhs)
    return (
        replace(later, ladders=ladders, is_evident=False) if later.outcome in ("wrong", "doubtful") else fair
    )
