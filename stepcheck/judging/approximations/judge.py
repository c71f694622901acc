"""The verdict on an approximation: against its error bound, and against its "≪" condition."""

from contextlib import suppress
from dataclasses import replace

from stepcheck.arithmetic.balls import Meter
from stepcheck.claims.claim import Claim
from stepcheck.claims.printing import plain
from stepcheck.errors import EvaluationError, SoundnessError
from stepcheck.judging.approximations import uniformity
from stepcheck.judging.approximations.certificates import by_written_proof, certify
from stepcheck.judging.approximations.expansion import Expansion, Found
from stepcheck.judging.approximations.uniformity import Rung
from stepcheck.judging.doubts import tested
from stepcheck.judging.evidence import is_enough, refutation, too_few_points, with_counts
from stepcheck.judging.search.criteria import any_error, error_of, within_bound
from stepcheck.judging.search.domain import Domain
from stepcheck.judging.search.measure import Gauge
from stepcheck.judging.search.survey import ENOUGH_POINTS, LEAD_WORK, survey
from stepcheck.judging.settings import Settings
from stepcheck.judging.verdicts import Judgement, Witness
from stepcheck.judging.witnesses import confirmed, witness_of
from stepcheck.proofs.inequalities.goal import Outcome

KIND = "approximation"
_SMALL_ENOUGH_TO_SHOW = 0.011


def judge_approximation(gauge: Gauge, settings: Settings) -> Judgement:
    step, domain = gauge.claim.step, Domain(gauge.claim)
    is_open = (
        step.bound is None
        and bool(gauge.claim.variables)
        and not any(u.is_costly for u in gauge.claim.unknowns)
    )
    # A scale, or a path into the limit, claims that the error vanishes uniformly.
    if is_open and step.scale is None and not step.limits:
        return by_expansion(gauge, settings).judgement
    descents = [uniformity.along(gauge, domain, path) for path in step.limits] if step.small else []
    if step.small and step.bound is None and not any(map(uniformity.stays_large, descents)):
        descents.append(uniformity.at_worst(gauge, settings.examples, settings.seed))
    failures = [
        (rungs, w) for rungs in descents if uniformity.stays_large(rungs) and (w := _shown(gauge, rungs))
    ]
    if failures:
        reason = f"the error does not vanish with {_parameters(gauge)}: {_trail(failures[0][0])}"
        first, *others = (witness for _, witness in failures)
        return Judgement(KIND, "refuted", reason, first, tuple(others), points=sum(map(len, descents)))
    if step.bound is not None:
        return _against_bound(gauge, domain, settings)
    if is_open and (expanded := by_expansion(gauge, settings).judgement).holds:
        return expanded
    if step.small and descents[-1]:
        reason = (
            f"no error bound is given; as {_parameters(gauge)} falls, the error is {_trail(descents[-1])}"
        )
        return Judgement(
            KIND, "undecided", f"{reason}. Add a bound", worst=witness_of(gauge, descents[-1][0].reading)
        )
    return _measured_only(gauge, domain, settings)


def by_expansion(gauge: Gauge, settings: Settings) -> Found:
    return Expansion(gauge, Domain(gauge.claim), settings, _against_bound).judged()


def _against_bound(gauge: Gauge, domain: Domain, settings: Settings) -> Judgement:
    step = gauge.claim.step
    # Beside a written proof the search is only a cross-check. If that proof fails, it stands alone.
    certificate = by_written_proof(gauge.claim)
    examples = -(-settings.examples // 2) if certificate.is_proved else settings.examples
    if certificate.reason:
        domain = Domain(Claim(replace(step, proof=None)))
    found = survey(gauge, domain, within_bound, examples, settings.seed)
    if found.failure is not None and certificate.is_proved:
        raise SoundnessError(f"{step.name} has a proof, yet the error exceeds its bound")
    if found.failure is None and not certificate.is_proved:
        certificate = certify(gauge.claim)
    if certificate.leads:
        found.failure, _ = tested(Outcome(leads=certificate.leads), gauge, domain, within_bound)
    if found.failure is not None:
        return refutation(gauge, domain, within_bound, found, "the error exceeds its bound")
    if found.worst is None or not (certificate.is_proved or is_enough(found, gauge.claim, ENOUGH_POINTS)):
        return with_counts(Judgement(KIND, "undecided", too_few_points(found)), found)
    worst = witness_of(gauge, found.worst)
    reach = f", and reaches {worst.error / worst.bound:.0%} of it" if worst.error and worst.bound else ""
    judgement = Judgement(
        KIND,
        "bounded",
        f"certified: the error stays within its bound over the whole regime{reach}"
        if certificate.is_proved
        else f"the error stays within its bound at {len(found.held)} points{reach}; "
        f"sampled only, as {certificate.reason}",
        proof=certificate.methods,
        trusts=certificate.trusts,
        worst=worst,
        outside=_outside(gauge, domain),
        certified=certificate.is_proved,
    )
    judgement = with_counts(judgement, found)
    if step.trend is None:
        return judgement
    order = uniformity.measured_order(gauge, domain, step.trend)
    return replace(judgement, predicted_order=step.trend.order, measured_order=order and round(order, 2))


def _measured_only(gauge: Gauge, domain: Domain, settings: Settings) -> Judgement:
    found = survey(gauge, domain, any_error, settings.examples, settings.seed)
    if found.worst is None:
        return with_counts(Judgement(KIND, "undecided", too_few_points(found)), found)
    reason = f"no bound is given, and the error reaches {error_of(found.worst):.3g}. Add a regime and a bound"
    return with_counts(Judgement(KIND, "undecided", reason, worst=witness_of(gauge, found.worst)), found)


def _outside(gauge: Gauge, regime: Domain) -> Witness | None:
    """The error at the point that the step names to show why it needs its regime."""
    step = gauge.claim.step
    if step.outside is None or regime.contains(point := regime.completed(step.outside)):
        return None
    if Domain(Claim(step, in_regime=False)).contains(point):
        with suppress(EvaluationError):
            return witness_of(gauge, gauge.read(point, Meter(LEAD_WORK), with_bound=False))
    return None


def _shown(gauge: Gauge, rungs: list[Rung]) -> Witness | None:
    """The first rung that is well inside the condition and shows the error that remains."""
    plain_ones = (
        r for r in rungs if r.smallness <= _SMALL_ENOUGH_TO_SHOW and r.error >= min(rungs[-1].error / 2, 0.1)
    )
    return confirmed(gauge, next(plain_ones, rungs[-1]).reading)


def _parameters(gauge: Gauge) -> str:
    return " and ".join(map(plain, gauge.claim.step.small))


def _trail(rungs: list[Rung]) -> str:
    return ", ".join(f"{rung.error:.3g} at {rung.smallness:.2g}" for rung in rungs[-3:])
