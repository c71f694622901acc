"""The paper as a subject to judge. Its exact pattern comes from the independent mpmath reference."""

from collections.abc import Callable, Sequence
from typing import Any

import mpmath
import sympy as sp
from flint import acb, arb

from derivations.wideband import paper
from derivations.wideband.notation import S2, UNIFORM_SPECTRUM, B_f, M, d_lambda, w
from derivations.wideband.signal_model import AF_SWB
from numerics.reference import wideband_array_factor
from numerics.spectra import as_spectrum
from numerics.unknowns import in_array_terms
from stepcheck.arithmetic.balls import Meter, as_ball
from stepcheck.arithmetic.quadrature import EnclosedDistribution
from stepcheck.claims.claim import Claim
from stepcheck.claims.step import Step
from stepcheck.judging.search.domain import Point
from stepcheck.judging.search.measure import Side
from stepcheck.judging.settings import Settings
from stepcheck.judging.subjects import Judged, Subject

_DIGITS = 50


class _Paper(Subject):
    """Its weights are drawn as tapers, and its density as spectra."""

    def understood(self, step: Step, seconds: float) -> Step:
        return in_array_terms(step)

    def judge(
        self, steps: Sequence[Step], settings: Settings, jobs: int | None, on_done: Callable[[Step], None]
    ) -> Judged:
        import scipy.signal  # noqa: F401  (slow to import, so once here and not in every worker)

        judged = super().judge([in_array_terms(step) for step in steps], settings, jobs, on_done)
        return Judged([(step, judgement) for step, (_, judgement) in zip(steps, judged.results, strict=True)])


def the_paper() -> Subject:
    return _Paper(paper, exact_pattern)


def exact_pattern(claim: Claim) -> Side | None:
    """For the steps whose left side is the wideband array factor."""
    step = claim.step
    equal_weight = claim.expand(w(sp.Dummy())) if w in step.given else None
    is_flat = step.given.get(S2) == UNIFORM_SPECTRUM[S2]
    if step.lhs.func != AF_SWB or (S2 in step.given and not is_flat):
        return None
    parameters = [claim.expand(parameter) for parameter in (M, step.lhs.args[0], d_lambda, B_f)]
    positions = {unknown.function: position for position, unknown in enumerate(claim.unknowns)}

    def side(point: Point, samples: Sequence[Any], meter: Meter) -> acb:
        count, du, spacing, bandwidth = (parameter.xreplace(point.numbers) for parameter in parameters)
        spectrum = as_spectrum("uniform") if is_flat else samples[positions[S2]]
        meter.charge(100 + int(count) * (15 + 3 * EnclosedDistribution(spectrum).cost))
        if equal_weight is None:
            weights = samples[positions[w]]
        else:
            with mpmath.workdps(_DIGITS + 10):
                weights = [mpmath.mpf(equal_weight.xreplace(point.numbers).evalf(_DIGITS + 10))] * int(count)
        value = wideband_array_factor(
            du,
            weights=weights,
            spacing=spacing,
            fractional_bandwidth=bandwidth,
            spectrum=spectrum,
            digits=_DIGITS,
        )
        error = arb(0, float(sum(abs(complex(weight)) for weight in weights)) * 10.0**-_DIGITS)
        return as_ball(value) + acb(error, error)

    return side
