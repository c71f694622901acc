"""Equations (21)–(22): a uniform array and a flat spectrum, with the aperture taken as continuous."""

from sympy import Integral, sqrt

from derivations.wideband import bound_proofs, error_bounds, leads, wording
from derivations.wideband.notation import (
    NYQUIST_SPACING,
    UNIFORM_SPECTRUM,
    UNIFORM_TAPER,
    B,
    B_f,
    D,
    M,
    c,
    cis,
    d_lambda,
    d_s,
    du,
    lambda_c,
    m,
    over_array,
    paper,
)
from derivations.wideband.signal_model import AF_SWB
from stepcheck import Correction, Sinc, SincIntegral
from stepcheck.proofs import antiderivative, exponential_integral, parity

UNIFORM = UNIFORM_TAPER | UNIFORM_SPECTRUM

element_term = cis(m * d_s / lambda_c * du) * Sinc(B / c * m * d_s * du)
aperture_integral = Integral(element_term, (m, -M / 2, M / 2)) / sqrt(M)


paper.identity(
    "wb_af_full",
    AF_SWB(du),
    over_array(element_term) / sqrt(M),
    number=21,
    given=UNIFORM,
    rests_on="wb_af_sep",
    proof=[exponential_integral()],
    note=wording.NOTE_21,
)

paper.approximation(
    "wb_int_approx",
    AF_SWB(du),
    aperture_integral,
    number=22,
    given=UNIFORM,
    assume=NYQUIST_SPACING,
    small=[B_f * d_lambda, 1 / M],
    scale=sqrt(M),
    rests_on="wb_af_full",
    limits=leads.LIMITS_22,
    impact=wording.IMPACT_22_INTEGRAL,
    correction=Correction(
        wording.CORRECTION_22_INTEGRAL,
        assume=[],
        regime=error_bounds.BEFORE_FIRST_LOBE,
        bound=error_bounds.aliases(error_bounds.farthest_phase_step),
        proof=bound_proofs.OF_22,
        **leads.FOR_BOUND_22,
    ),
)

_phase = m * d_lambda * du
paper.identity(
    "wb_int_approx",
    aperture_integral,
    (SincIntegral(du * (D + d_s) * (B / (2 * c) + 1)) + SincIntegral(du * (D + d_s) * (B / (2 * c) - 1)))
    / (sqrt(M) * d_s * (B / c) * du),
    number=22,
    impact=wording.IMPACT_22_CLOSED_FORM,
    correction=Correction(
        wording.CORRECTION_22_CLOSED_FORM,
        rhs=(
            SincIntegral(du * (D + d_s) * (B / (2 * c) + 1 / lambda_c))
            + SincIntegral(du * (D + d_s) * (B / (2 * c) - 1 / lambda_c))
        )
        / (sqrt(M) * d_s * (B / c) * du),
        proof=[
            parity(m),
            antiderivative(
                m,
                (SincIntegral(_phase * (B_f + 2)) + SincIntegral(_phase * (B_f - 2)))
                / (2 * B_f * d_lambda * du),
            ),
        ],
    ),
)
