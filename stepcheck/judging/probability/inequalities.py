"""The verdict on an inequality that is a case of a classical one, or is one turned round or mistyped."""

from dataclasses import replace

import sympy as sp

from stepcheck.claims.lowering import Lowered
from stepcheck.claims.probability.measures import Information
from stepcheck.claims.probability.signs import Signs
from stepcheck.judging.probability.bounds import Bound, bounds_of, by_gibbs
from stepcheck.judging.probability.mends import Judge, are_equal, mend_of, would_hold
from stepcheck.judging.settings import Settings
from stepcheck.judging.verdicts import FAILING, Judgement


def by_a_theorem(own: Lowered, settings: Settings, judge: Judge) -> Judgement | None:
    step, quiet = own.step, replace(settings, explains=False)
    if bound := _bound_between(own, step.lhs, step.rhs, quiet, judge):
        used = (bound.theorem,)
        return Judgement(step.kind, "proved", f"by {used[0]}", proof=used, trusts=used, assumes=bound.assumes)
    # Of three variables that form a Markov chain, I(X; Y, Z) ≤ I(X; Y) may be true.
    variables = {x for part in (step.lhs - step.rhs).atoms(Information) for x in part.free_symbols}
    if own.model.is_claimed or not settings.explains or len(variables) > 2:
        return None
    unsettled = Judgement(step.kind, "undecided", "it is not a case of the inequality that it resembles")
    if bound := _bound_between(own, step.rhs, step.lhs, quiet, judge):
        return replace(unsettled, suspect=f"by {bound.theorem}, its sign is the wrong way round")
    mends = (_mend_to(bound, own, quiet, judge) for bound in bounds_of(step.lhs, own) if bound.direction > 0)
    mend = next(filter(None, mends), None)
    return replace(unsettled, suspect=mend, mend=mend) if mend else None


def _bound_between(
    own: Lowered, low: sp.Expr, high: sp.Expr, settings: Settings, judge: Judge
) -> Bound | None:
    for side, other, direction in ((low, high, 1), (high, low, -1)):
        for bound in bounds_of(side, own):
            if bound.direction == direction and would_hold(own, bound.value, other, settings, judge):
                return bound
    gap = by_gibbs(own, own.of(low), own.of(high))
    return (
        Bound("Gibbs' inequality", high)
        if gap is not None and are_equal(gap, sp.S.Zero, is_exact=True)
        else None
    )


def _mend_to(bound: Bound, own: Lowered, settings: Settings, judge: Judge) -> str | None:
    """A right side that is merely larger than the bound is no slip."""
    weaker = Lowered(replace(own.step, lhs=bound.value), own.model, own.random)
    words, _, right = mend_of(weaker, settings, judge, hands=("right",))
    if right is None:
        return None
    signs = Signs(sp.Tuple(right, own.step.rhs), own.step.assume)
    plainly = replace(own.step, lhs=signs.shown(right), rhs=signs.shown(own.step.rhs), assume=(), model=None)
    return f"by {bound.theorem}, it {words}" if judge(plainly, settings).verdict in FAILING else None
