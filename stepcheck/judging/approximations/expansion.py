"""The verdict on an approximation that comes with no bound, from how its error behaves in a limit."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import sympy as sp

from stepcheck.arithmetic.balls import Meter
from stepcheck.claims.claim import Claim
from stepcheck.claims.printing import plain
from stepcheck.claims.step import Step
from stepcheck.claims.text import bound_in_words
from stepcheck.errors import EvaluationError, InputError
from stepcheck.judging.approximations.bounds import proposals, signs_taken, where_not
from stepcheck.judging.approximations.fairness import looks_fitted
from stepcheck.judging.approximations.findings import Diagnosis
from stepcheck.judging.approximations.fits import Fit, fit_of, has_range
from stepcheck.judging.approximations.ladder import Ladder
from stepcheck.judging.approximations.leading import Leading, leading_error, order_of
from stepcheck.judging.approximations.limits import HOLDING, in_any_limit, in_stated_limit
from stepcheck.judging.judge_exact import judge_exact
from stepcheck.judging.processor_limit import OutOfTime, within
from stepcheck.judging.search.domain import Domain
from stepcheck.judging.search.measure import Gauge
from stepcheck.judging.search.survey import LEAD_WORK
from stepcheck.judging.settings import Settings
from stepcheck.judging.verdicts import Approximation, Judgement, Witness
from stepcheck.judging.witnesses import confirmed, witness_of

KIND = "approximation"
#: The error of a fit, and of an expansion over a stated range, as a share of what the left side varies by.
_GOOD_FIT, _GOOD_EXPANSION = 0.025, 0.1
_WIDEST_SPREAD = 10
_BOUND_SECONDS = 2.5

#: Judges a step that has a bound.
Against = Callable[[Gauge, Domain, Settings], Judgement]


class Found(NamedTuple):
    """`completed` is the step with the limit, the regime and the bound that were found, if it holds."""

    judgement: Judgement
    completed: Step | None = None


class Expansion:
    def __init__(self, gauge: Gauge, domain: Domain, settings: Settings, against: Against) -> None:
        self._gauge, self._domain, self._settings, self._against = gauge, domain, settings, against
        self._claim, self._step = gauge.claim, gauge.claim.step

    def judged(self) -> Found:
        if not self._step.small:
            return self._with_no_limit()
        found = in_stated_limit(self._gauge, self._domain, [self._claim.expand(s) for s in self._step.small])
        if found.outcome in HOLDING or (found.outcome == "fit" and found.is_near):
            return self._holding(found)
        return Found(self._failing(found, refutes=found.outcome == "wrong"))

    def _with_no_limit(self) -> Found:
        step, found = self._step, in_any_limit(self._gauge, self._domain)
        is_right = found is not None and found.outcome in HOLDING
        is_ranged = step.remainder is None and has_range(self._domain)
        if found and is_right and (found.outcome == "exact" or not is_ranged):
            return self._holding(found)
        is_fitted = step.remainder is None and (bool(step.roundings) or looks_fitted(self._claim.rhs))
        is_slip = found is not None and found.outcome == "wrong" and found.is_evident and not is_fitted
        if found and is_slip and not is_ranged:
            return Found(self._failing(found, refutes=True))
        fit = fit_of(step, self._settings)
        if found and is_slip and fit and self._is_bettered(fit, found):
            return Found(self._failing(found, refutes=True))
        may_hold = step.remainder is None and not self._claim.unknowns
        may_hold &= fit is not None and (is_ranged or fit.spread < _WIDEST_SPREAD)
        allowed = _GOOD_EXPANSION if is_right else _GOOD_FIT
        if fit and may_hold and fit.share <= allowed and (held := self._as_fit(fit, found)):
            return held
        if found is None:
            judgement = Judgement(
                KIND, "undecided", "no limit is stated, and none was found in which it is right"
            )
        elif is_right:
            judgement = Judgement(
                KIND, "undecided", f"it is right as {_limit(found)}, but not over its range"
            )
        else:
            judgement = self._failing(found, refutes=False)
        if fit is None or not fit.error < 1e6:
            return Found(
                replace(judgement, reason=f"{judgement.reason}; say in what limit or range it is meant")
            )
        reason = f"{judgement.reason}; {fit.words}"
        ends = [plain(c) for c in self._claim.conditions if c.is_Relational and 0 not in c.args]
        if ends and not found and step.remainder is None and _GOOD_FIT < fit.share < 1:
            reason = (
                f"as a fit for {' and '.join(ends)} it is good to {100 * fit.share:.2g} %, "
                f"and one holds only within {100 * _GOOD_FIT:g} %: {fit.words}"
            )
        return Found(replace(judgement, reason=reason, worst=witness_of(self._gauge, fit.worst)))

    def _is_bettered(self, fit: Fit, found: Diagnosis) -> bool:
        """Over a range, a coefficient may be off on purpose. It is not if the true one does far better."""
        mended = found.mended and fit_of(replace(self._step, rhs=self._written(found.mended)), self._settings)
        return bool(mended and 3 * mended.error < fit.error)

    def _as_fit(self, fit: Fit, found: Diagnosis | None) -> Found | None:
        step = fit.bounded(self._step)
        if (judgement := self._bounded(step)) is None:
            return None
        is_right = found is not None and found.outcome == "right"
        record = Approximation(_limit(found) if found and is_right else "none", bound=bound_in_words(step))
        opening = f"it is right as {record.limit}, and over its range" if is_right else "it is a fit:"
        reason = f"{opening} {fit.words}; {judgement.reason}"
        regime = ", ".join(map(plain, self._claim.conditions)) or "everywhere"
        return Found(replace(judgement, reason=reason, approximation=replace(record, regime=regime)), step)

    def _holding(self, found: Diagnosis) -> Found:
        first = found.ladders[0]
        small = self._step.small or tuple(map(self._written, first.approach.sizes))
        named = replace(self._step, small=small)
        if found.outcome == "exact":
            exact = judge_exact(
                Gauge(Claim(replace(self._step, kind="identity"))), replace(self._settings, explains=False)
            )
            if exact.holds:
                return Found(replace(exact, kind=KIND, reason=f"it is exact: {exact.reason}"), named)
            if not self._step.small:
                return Found(
                    Judgement(KIND, "undecided", "the sides agree at some points, but not everywhere")
                )
            reason = f"as {_limit(found)}, the sides agree to every digit that was computed"
            return Found(
                Judgement(KIND, "checked", reason, approximation=Approximation(_limit(found))), named
            )
        if found.outcome == "local":
            record = Approximation(_limit(found))
            return Found(
                Judgement(KIND, "checked", f"as {record.limit}, {found.words}", approximation=record), named
            )
        record, words, leading = _described(found)
        reason = "; ".join(filter(None, (f"as {record.limit}, {words}", found.words, _further(found))))
        if poor := where_not(first):
            ends = (f"{x.name} is {'large' if is_large else 'small'}" for x, is_large in poor)
            reason += f"; not uniformly where {' or '.join(ends)}"
        for step, needs_proof in proposals(found.ladders, leading, poor) if leading else ():
            if judgement := self._bounded(step, needs_proof):
                regime, bound = ", ".join(map(plain, step.regime)), bound_in_words(step)
                record = replace(record, regime=regime, bound=bound)
                reason = f"{reason}; {judgement.reason}"
                return Found(
                    replace(judgement, reason=reason, approximation=record), replace(step, small=small)
                )
        signs = tuple(map(plain, signs_taken(first).values()))
        return Found(
            Judgement(KIND, "checked", reason, points=_points(found), assumes=signs, approximation=record),
            named,
        )

    def _bounded(self, step: Step, needs_proof: bool = False) -> Judgement | None:
        """A bound that we propose is no part of the claim, so its failure is not the author's."""
        with suppress(OutOfTime, InputError, EvaluationError):
            claim = Claim(step)
            judgement = within(
                _BOUND_SECONDS, lambda: self._against(Gauge(claim), Domain(claim), self._settings)
            )
            return (
                judgement
                if judgement.verdict == "bounded" and (judgement.certified or not needs_proof)
                else None
            )
        return None

    def _failing(self, found: Diagnosis, *, refutes: bool) -> Judgement:
        if not found.ladders or not found.ladders[0].rungs:
            return Judgement(KIND, "undecided", found.words)
        words = filter(None, (f"as {_limit(found)}, {found.words}", found.mend, _further(found)))
        record = Approximation(_limit(found), _order(found))
        judgement = Judgement(
            KIND, "undecided", "; ".join(words), points=_points(found), approximation=record
        )
        if refutes and (witness := self._witness(found.ladders[0])):
            return replace(judgement, verdict="refuted", counterexample=witness, mend=found.mend)
        return judgement

    def _witness(self, ladder: Ladder) -> Witness | None:
        """Well into the limit, yet at numbers that a reader can type."""
        for rung in sorted(ladder.rungs, key=lambda rung: abs(rung.inverse.bit_length() - 7)):
            sample = rung.samples[0]
            with suppress(EvaluationError):
                if witness := confirmed(
                    self._gauge, self._gauge.read(sample.point, Meter(LEAD_WORK), sample.bits)
                ):
                    return witness
        return None

    def _written(self, expr: sp.Expr) -> sp.Expr:
        return expr.xreplace({v.symbol: self._claim.as_written(v.symbol) for v in self._claim.variables})


def _limit(found: Diagnosis) -> str:
    return found.ladders[0].approach.words


def _points(found: Diagnosis) -> int:
    return sum(len(rung.samples) for each in found.ladders for rung in each.rungs)


def _further(found: Diagnosis) -> str | None:
    return found.condition and f"the error is negligible if also {found.condition}"


def _order(found: Diagnosis, *, is_relative: bool = False) -> float | None:
    unit = found.ladders[0].rhs if is_relative else sp.S.One
    order = order_of([each.error_over(each.of(unit)) for each in found.ladders])
    return None if order is None else float(order)


def _described(found: Diagnosis) -> tuple[Approximation, str, Leading | None]:
    first, leading = found.ladders[0], leading_error(found.ladders)
    if leading is None:
        is_fast = first.error_over(first.of(first.rhs or sp.S.One)).slope > 10
        words = f"the {'relative ' * (first.rhs != 0)}error vanishes{' faster than any power' * is_fast}"
        return Approximation(_limit(found), _order(found)), words, None
    term, order = plain(leading.term), _order(found, is_relative=leading.is_relative)
    verb = "is of the order of" if leading.is_rough else "tends to"
    error = None if leading.is_rough else term + " of the right side" * leading.is_relative
    words = f"the {'relative ' * leading.is_relative}error {verb} {term}"
    return Approximation(_limit(found), order, error), words, leading
