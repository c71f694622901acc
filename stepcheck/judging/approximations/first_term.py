"""An approximation whose relative error does not vanish: a slip, or a form that needs more than its limit."""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from stepcheck.judging.approximations import fairness
from stepcheck.judging.approximations.findings import (
    Diagnosis,
    Weighed,
    absolute,
    agreed,
    should_be,
)
from stepcheck.judging.approximations.ladder import Ladder, log_size
from stepcheck.judging.approximations.leading import (
    leading_term,
    order_of,
    shown,
)

_FAIR_AT_A_PEAK = 0.08


def wrong_from_the_start(ladders: Sequence[Ladder], whole: Weighed, level: Sequence[Weighed]) -> Diagnosis:
    first = ladders[0]
    claim, vanishes = first.gauge.claim, absolute(ladders) == "falls"
    words = (
        "the relative error does not vanish"
        if vanishes
        else "the error vanishes neither absolutely nor relatively"
    )
    ratios = [each.ratio(lambda s: s.lhs, lambda s: s.rhs) for each in ladders]
    doubtful = Diagnosis("doubtful", ladders, words)
    if all(r.value is not None and abs(r.value - 1) < fairness.NEAR for r in ratios) and not whole.is_slip:
        return replace(doubtful, words=f"the sides stay {abs(complex(whole.ratios[0].value or 0)):.2%} apart")
    if agreed(ratios) != "steady" and _agree_in_exponent(first, vanishes):
        return replace(doubtful, words="only the logarithms of the sides agree")
    true = leading_term(claim.lhs, ladders, [lambda s: s.lhs] * len(ladders)) if whole.slip is None else None
    if any(abs(r.slope) > 20 for r in ratios) and (peak := fairness.error_at_peak(first)):
        x, at_top, over_crown = peak
        words = f"the relative error is {over_crown:.1%} near the peak in {x.name}"
        if over_crown < _FAIR_AT_A_PEAK:
            return Diagnosis("local", ladders, f"{words}, and does not vanish in the tails")
        return Diagnosis(
            "wrong" if max(at_top, over_crown) > 2 * _FAIR_AT_A_PEAK else "doubtful", ladders, words
        )
    if condition := fairness.further_condition(first, whole.term.share):
        kept = true and leading_term(claim.rhs, ladders, [lambda s: s.rhs] * len(ladders))
        if not (vanishes and kept and agreed(ratios) == "steady") or fairness.is_part_of(kept, true - kept):
            return replace(doubtful, condition=condition)
    mend = None if true is None else f"the leading term should be {shown(true)}"
    if (found := next((each for each in level if each.slip), None)) and found.term.role != "form":
        mend = should_be(found.term.expr, found.term.expr * found.slip)
        return Diagnosis("wrong", ladders, words, mend, mended=found.term.times(found.slip))
    if true is None and (order := order_of(ratios)):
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
