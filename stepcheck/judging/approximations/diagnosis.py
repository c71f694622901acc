"""An approximation is right along an approach if its error is of higher order than every term kept."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import sympy as sp

from stepcheck.judging.approximations import fairness
from stepcheck.judging.approximations.approach import SAMPLES, Approach
from stepcheck.judging.approximations.ladder import Ladder, Ratio, Way, log_size
from stepcheck.judging.approximations.leading import (
    common_value,
    error_term,
    leading_term,
    order_of,
    recognised,
    shown,
)
from stepcheck.judging.approximations.series import tidied
from stepcheck.judging.approximations.terms import Term, terms_of
from stepcheck.judging.search.domain import Domain
from stepcheck.judging.search.measure import Gauge

#: "fair" is right but for rounding or a part left out. "doubtful" is neither right nor plainly a slip.
Outcome = Literal["exact", "right", "fair", "fit", "doubtful", "wrong", "unclear"]


@dataclass(frozen=True)
class Diagnosis:
    """A wrong one `is_evident` if its first terms are right, which shows what limit the author meant."""

    outcome: Outcome
    ladders: Sequence[Ladder] = ()
    words: str = ""
    mend: str | None = None
    condition: str | None = None
    is_evident: bool = False
    mended: sp.Expr | None = None
    is_rounded: bool = False
    #: Of a fit: its coefficient is not far from that of the expansion.
    is_near: bool = False


class _Weighed(NamedTuple):
    """The error over what a term adds, on each ladder."""

    term: Term
    ratios: list[Ratio]

    @property
    def way(self) -> Way:
        return agreed(self.ratios)

    @property
    def factor(self) -> tuple[complex, float] | None:
        """What the term should be multiplied by, and how far off that may be."""
        found = common_value(self.ratios)
        return found and (1 + found[0], found[1] * abs(found[0]))

    @property
    def slip(self) -> sp.Expr | None:
        if self.term.role == "logarithm" and (found := self.factor) and abs(found[0]) < 20:
            factor = complex(sp.exp(found[0] - 1))
            return fairness.simple_factor(factor, found[1] * abs(factor))
        return fairness.simple_factor(*self.factor) if self.factor else None


def agreed(ratios: Sequence[Ratio]) -> Way:
    ways = {ratio.way for ratio in ratios}
    return ways.pop() if len(ways) == 1 else "unclear"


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
        return Diagnosis(outcomes.get(_absolute(ladders), "wrong"), ladders, "the error does not vanish")
    return _by_terms(ladders, claim.rhs)


def _absolute(ladders: Sequence[Ladder]) -> Way:
    return agreed([each.error_over(each.of(sp.S.One)) for each in ladders])


def _by_terms(ladders: Sequence[Ladder], rhs: sp.Expr) -> Diagnosis:
    terms = terms_of(ladders[0].gauge.claim.lhs, rhs, ladders[0].approach)
    whole, *parts = (_Weighed(t, [each.error_over(each.of(t.share)) for each in ladders]) for t in terms)
    level = [each for each in (*parts, whole) if each.way == "steady"]
    for each in level:
        found = each.factor
        if found and each.term.role != "logarithm" and fairness.is_rounded(each.term.expr, *found, ladders):
            return _past_rounding(ladders, each, any(part.way == "grows" for part in parts))
    unsettled = Diagnosis("unclear", ladders, "its error follows no one trend at the values tried")
    if whole.way == "unclear":
        return unsettled
    if whole.way != "falls":
        return _wrong_from_the_start(ladders, whole, level)
    # A constant under a logarithm is only part of its order, unless a plain factor mends it.
    level = [each for each in level if each.term.role != "logarithm" or each.slip is not None]
    if level:
        return _wrong_term(ladders, level, parts)
    smaller = [p for p in parts if p.way == "grows" and p.ratios[0].slope < -0.15 and not p.term.is_copied]
    if skipping := [p for p in smaller if p.term.role == "series"]:
        return _skipped_term(ladders, max(skipping, key=lambda p: p.ratios[0].slope))
    if any(p.way == "unclear" and not p.term.is_copied and p.term.role != "logarithm" for p in parts):
        return unsettled
    if smaller and whole.ratios[0].slope > 0.15 and not _corrections(whole, parts):
        return Diagnosis(
            "doubtful", ladders, f"the error is larger than what {shown(smaller[0].term.expr)} adds"
        )
    return Diagnosis("right", ladders)


def _corrections(whole: _Weighed, parts: Sequence[_Weighed]) -> list[_Weighed]:
    """The terms after the first that are right."""
    return [p for p in parts if p.way == "falls" and p.ratios[0].slope < whole.ratios[0].slope - 0.15]


def _again(ladders: Sequence[Ladder], rhs: sp.Expr, deepest: int = 2**256) -> list[Ladder]:
    return [Ladder(e.gauge, e.domain, e.approach, e.base, rhs, deepest) for e in ladders]


def _past_rounding(ladders: Sequence[Ladder], rounded: _Weighed, has_later_terms: bool) -> Diagnosis:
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
    later = _by_terms(_again(ladders, rhs, 2 ** (depth // 4)), rhs)
    return (
        replace(later, ladders=ladders, is_evident=False) if later.outcome in ("wrong", "doubtful") else fair
    )


def _wrong_from_the_start(ladders: Sequence[Ladder], whole: _Weighed, level: Sequence[_Weighed]) -> Diagnosis:
    first = ladders[0]
    claim, vanishes = first.gauge.claim, _absolute(ladders) == "falls"
    words = (
        "the relative error does not vanish"
        if vanishes
        else "the error vanishes neither absolutely nor relatively"
    )
    ratios = [each.ratio(lambda s: s.lhs, lambda s: s.rhs) for each in ladders]
    doubtful = Diagnosis("doubtful", ladders, words)
    if all(r.value is not None and abs(r.value - 1) < fairness.NEAR for r in ratios) and whole.slip is None:
        return replace(doubtful, words=f"the sides stay {abs(complex(whole.ratios[0].value or 0)):.2%} apart")
    if agreed(ratios) != "steady" and _agree_in_exponent(first, vanishes):
        return replace(doubtful, words="only the logarithms of the sides agree")
    true = leading_term(claim.lhs, ladders, [lambda s: s.lhs] * len(ladders)) if whole.slip is None else None
    if condition := fairness.further_condition(first, whole.term.share):
        kept = true and leading_term(claim.rhs, ladders, [lambda s: s.rhs] * len(ladders))
        if not (vanishes and kept and agreed(ratios) == "steady") or fairness.is_part_of(kept, true - kept):
            return replace(doubtful, condition=condition)
    mend = None if true is None else f"the leading term should be {shown(true)}"
    if (found := next((each for each in level if each.slip), None)) and found.term.role != "form":
        mend = _should_be(found.term.expr, found.term.expr * found.slip)
    elif true is None and (order := order_of(ratios)):
        mend = f"the right side lacks a factor of the order of {shown(first.approach.sizes[0] ** order)}"
    return Diagnosis("wrong", ladders, words, mend)


def _agree_in_exponent(ladder: Ladder, vanishes: bool) -> bool:
    """As in a Chernoff form, which claims no power before its exponential, or with a rounded exponent."""
    left, right = (log_size(side) if not side.contains(0) else 0 for side in ladder.last[2:4])
    rhs, moving = ladder.gauge.claim.rhs, set(ladder.approach.moves)
    if abs(left) < 50 * ladder.rungs[-1].inverse.bit_length() ** 0.5 or abs(right / left - 1) > fairness.NEAR:
        return False
    factors = [f for term in sp.Add.make_args(rhs) for f in sp.Mul.make_args(term) if f.free_symbols & moving]
    is_bare = all(f.as_base_exp()[1].free_symbols & moving for f in factors)
    return is_bare and vanishes or fairness.looks_fitted(rhs) or bool(ladder.gauge.claim.step.roundings)


def _wrong_term(ladders: Sequence[Ladder], level: Sequence[_Weighed], parts: Sequence[_Weighed]) -> Diagnosis:
    found = min(level, key=lambda each: (each.term.role == "form", each.slip is None, each.term.is_copied))
    term, slip, first = found.term, found.slip, ladders[0]
    words = f"the error is as large as the term {shown(term.expr)}"
    if term.role == "form":
        return _in_a_form(ladders, level, parts, words)
    before = sum(p.way == "falls" and p.term.parent == term.parent for p in parts)
    if slip is not None:
        is_evident = bool(slip.is_Rational and (slip != 0 or before > 1)) and before > 0
        right = _should_be(term.expr, term.expr * slip)
        return Diagnosis("wrong", ladders, words, right, None, is_evident, term.times(slip))
    if found.factor and abs(found.factor[0] - 1) < fairness.NEAR:
        return Diagnosis("doubtful", ladders, f"{shown(term.expr)} is off by {abs(found.factor[0] - 1):.1%}")
    group = [each.term for each in level if each.term.parent == term.parent]
    share = sp.Add(*(each.share for each in group))
    condition = fairness.further_condition(first, share)
    error = error_term(ladders)
    kept = error and leading_term(share, ladders, [each.of(share) for each in ladders])
    if kept and fairness.is_part_of(kept, error):
        return Diagnosis(
            "fair", ladders, f"it leaves out {shown(error)}, of the last order kept", None, condition
        )
    if condition and not kept:
        return Diagnosis("doubtful", ladders, words, None, condition)
    written, mend = sp.Add(*(each.expr for each in group)), None
    if kept:
        mend = _should_be(written, tidied(written * (1 + error / kept)))
    elif found.factor and found.factor[1] < 1e-3 and not found.factor[0].imag:
        mend = _should_be(
            term.expr, term.expr * (recognised(*found.factor) or sp.Float(found.factor[0].real, 4))
        )
    return Diagnosis("wrong", ladders, words, mend, is_evident=before > 1)


def _in_a_form(
    ladders: Sequence[Ladder], level: Sequence[_Weighed], parts: Sequence[_Weighed], words: str
) -> Diagnosis:
    """A quotient or a root need not match term by term. It has a slip if a sign is wrong, or if one
    plain factor gains more orders than a coefficient can, as it does in a Padé form.
    """
    if fairness.looks_fitted(ladders[0].gauge.claim.rhs) or ladders[0].gauge.claim.step.roundings:
        is_near = any(each.factor and abs(each.factor[0] - 1) < 0.25 for each in level)
        return Diagnosis("fit", ladders, f"it has the form of a fit, and {words}", is_near=is_near)
    slopes = sorted(p.ratios[0].slope for p in parts if p.way in ("falls", "steady", "grows"))
    step = min((b - a for a, b in zip(slopes, slopes[1:], strict=False) if b - a > 0.15), default=1)
    slips = [(each.term, slip) for each in level if (slip := each.slip)]
    for term, slip in sorted(slips, key=lambda pair: pair[1] == -1):
        (mended,) = _again(ladders[:1], term.times(slip))
        gain = mended.error_over(mended.of(term.share)).slope if mended.rungs else 99 * bool(mended.ties)
        if gain > step + 0.15 or slip == -1:
            return Diagnosis("wrong", ladders, words, _should_be(term.expr, term.expr * slip))
    return Diagnosis("doubtful", ladders, f"its first term is right, but {words}")


def _skipped_term(ladders: Sequence[Ladder], found: _Weighed) -> Diagnosis:
    first, words = ladders[0], f"the error is larger than the term {shown(found.term.expr)}"
    condition = fairness.further_condition(first, found.term.share)
    if condition or len(first.approach.sizes) > 1:
        return Diagnosis("doubtful", ladders, words, None, condition)
    error = error_term(ladders)
    return Diagnosis("wrong", ladders, words, error and f"the term {shown(error)} is missing")


def _should_be(term: sp.Expr, right: sp.Expr) -> str:
    return f"the term {shown(term)} should " + ("not be there" if right == 0 else f"be {shown(right)}")
