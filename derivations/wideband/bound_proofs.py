"""The proofs of our error bounds: each writes the error as a mean over the band of a lemma's subject."""

from functools import partial

import sympy as sp
from sympy import sqrt

from derivations.wideband.error_bounds import farthest_phase_step
from derivations.wideband.lemmas.envelope import integrated_aliases, si_peak, span
from derivations.wideband.lemmas.means import averaged_aliases
from derivations.wideband.lemmas.notation import has_sign
from derivations.wideband.lemmas.pairs import pair_any_taper, pair_equal_weights
from derivations.wideband.lemmas.sine_integral import rect_from_signs, si_against_sign
from derivations.wideband.lemmas.sums import aliases, aperture
from derivations.wideband.notation import (
    S2,
    B_f,
    M,
    N,
    cosines,
    d_lambda,
    du,
    f,
    f_c,
    k,
    m,
    over_array,
    over_band,
    paper,
    u_g,
    u_tau,
    v,
)
from stepcheck import SincIntegral
from stepcheck.proofs import (
    antiderivative,
    by,
    exponential_integral,
    geometric_sum,
    parity,
    restrict_to_support,
    swap,
)
from stepcheck.proofs.facts import Facts
from stepcheck.proofs.rule import Rule
from stepcheck.proofs.termwise.rule import instance, termwise

_step, _nu = d_lambda * du, f / f_c
_LOBE_SIGN = (-1) ** (k * (M - 1))


def _mean(term: sp.Expr) -> sp.Expr:
    return over_band(S2(f) * term)


def _by_later(label: str) -> Rule:
    """`by`, for an identity that the paper comes to after the step that needs it."""
    return Rule(f"by {label}", partial(_rewritten, label))


def _rewritten(label: str, expr: sp.Expr, facts: Facts) -> sp.Expr:
    return by(paper.find(label)[0]).rewrite(expr, facts)


def _aliases(step: sp.Expr, farthest: sp.Expr) -> sp.Expr:
    return instance(aliases, M=M, y=step, Y=farthest)


_EVEN_SPECTRUM = swap(), parity(f)
_FLAT_SPECTRUM = swap(innermost=f), exponential_integral(f)
_any_taper = _mean(instance(pair_any_taper, M=M, y=_step, nu=_nu))
_equal_weights = _mean(instance(pair_equal_weights, M=M, y=_step, nu=_nu, nu_0=B_f / 2)) / sqrt(M)
_kernels = _by_later("kernels_sum_to_pattern")

OF_12 = termwise(_any_taper, _by_later("even_spectrum_factors"), _kernels, *_EVEN_SPECTRUM)
OF_13 = termwise(_any_taper, _kernels, *_EVEN_SPECTRUM)
OF_16 = termwise(_any_taper, *_EVEN_SPECTRUM)
OF_17 = termwise(_equal_weights, *_EVEN_SPECTRUM)
OF_19 = termwise(_any_taper, *_FLAT_SPECTRUM)
OF_20 = termwise(_equal_weights, *_FLAT_SPECTRUM)

OF_22 = termwise(
    _mean(_aliases(_step * (1 + _nu), farthest_phase_step) + instance(aperture, M=M, y=_step * (1 + _nu)))
    / sqrt(M),
    *_FLAT_SPECTRUM,
)

OF_31 = termwise(
    _mean(_aliases(_step * _nu - v, abs(v) + B_f * abs(_step) / 2)),
    swap(innermost=m),
    exponential_integral(m),
    swap(),
)


def _edges(side: int) -> Rule:
    """For Δu of this sign. The distances to the two edges are in beamwidths, and positive on the inside."""
    upper, lower = (side * M * d_lambda * (B_f * du / 2 + way * (du - u_tau)) for way in (1, -1))
    ripples = sum(instance(si_against_sign, z=distance) for distance in (upper, lower))
    return termwise(
        (ripples + instance(rect_from_signs, a=upper, b=lower)) / (side * B_f * du),
        where=has_sign(du, side),
    )


OF_42 = [_edges(side) for side in (1, -1)]

OF_43 = termwise(_aliases(d_lambda * u_tau, d_lambda * abs(u_tau)) / M, geometric_sum())


def _lobe(side: int) -> Rule:
    length = M * d_lambda
    return termwise(
        _LOBE_SIGN * instance(averaged_aliases, M=M, Y=side * k * B_f / 2, q=0, N=1),
        exponential_integral(f),
        restrict_to_support(),
        antiderivative(u_tau, SincIntegral(length * (u_tau - u_g)) / length),
        where=has_sign(k, side),
    )


OF_44 = [_lobe(side) for side in (1, -1)]


def _windowed_lobe(side: int) -> Rule:
    q = sp.Symbol("q", real=True)
    term = cosines(q) * instance(averaged_aliases, M=M, Y=side * k * B_f / 2, q=q, N=N)
    return termwise(sp.Sum(term, (q, 0, N - 1)), swap(innermost=m), where=has_sign(k, side))


OF_WINDOWED = [_windowed_lobe(side) for side in (1, -1)]


def _whole_lobe() -> Rule:
    centre, reach = _step - k, B_f * _step / 2
    farthest = abs(centre) + B_f * abs(_step) / 2
    upper, lower = (
        instance(si_peak, z=M * end) + instance(integrated_aliases, M=M, y=end, Y=farthest)
        for end in (centre + reach, centre - reach)
    )
    form = upper - lower + over_array(instance(span, z=m, y=centre, r=reach))
    return termwise(_LOBE_SIGN * form / (M * B_f * _step), exponential_integral(f), parity(m))


OF_ENVELOPE = _whole_lobe()
