"""Equations (21)–(22): a uniform array and a flat spectrum, with the aperture taken as continuous."""

import sympy as sp
from sympy import Integral, sqrt

from derivations.wideband import error_bounds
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
    half,
    lambda_c,
    m,
    over_array,
    paper,
)
from derivations.wideband.signal_model import AF_SWB
from stepcheck import EPSILON, Correction, Sinc, SincIntegral, Trend
from stepcheck.proofs import antiderivative, exponential_integral, parity

UNIFORM = UNIFORM_TAPER | UNIFORM_SPECTRUM

element_term = cis(m * d_s / lambda_c * du) * Sinc(B / c * m * d_s * du)
aperture_integral = Integral(element_term, (m, -M / 2, M / 2)) / sqrt(M)


def _closed_form(carrier_term: sp.Expr) -> sp.Expr:
    upper, lower = (SincIntegral(du * (D + d_s) * (B / (2 * c) + sign * carrier_term)) for sign in (1, -1))
    return (upper + lower) / (sqrt(M) * d_s * (B / c) * du)


paper.identity(
    "wb_af_full",
    AF_SWB(du),
    over_array(element_term) / sqrt(M),
    number=21,
    given=UNIFORM,
    rests_on="wb_af_sep",
    proof=[exponential_integral()],
    note="The sum is printed without its index, m.",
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
    limits=[{M: 1 / EPSILON + 1, B_f: EPSILON, d_lambda: half, du: 2}],
    rests_on="wb_af_full",
    impact="Fig. 4 is untouched: it has d = ¼, and the text points out the loss of accuracy towards endfire.",
    correction=Correction(
        "The integral has no grating lobes. It holds if d·Δu stays clear of the first one over the "
        "whole band.",
        assume=[],
        regime=error_bounds.farthest_phase_step <= error_bounds.REACH,
        bound=error_bounds.aliases(error_bounds.farthest_phase_step),
        leads=[{M: 10, d_lambda: half, du: half, B_f: 0.01}],
        trend=Trend(1, {M: 4 / EPSILON + 2, d_lambda: half, du: half, B_f: EPSILON**2}),
        outside={M: 101, d_lambda: half, du: 2, B_f: 0.01},
    ),
)

_phase = m * d_lambda * du
paper.identity(
    "wb_int_approx",
    aperture_integral,
    _closed_form(sp.S.One),
    number=22,
    impact="Fig. 4 is untouched if it was computed with lengths in wavelengths, where the two forms agree.",
    correction=Correction(
        "B/(2c) ± 1 must read B/(2c) ± 1/λc.",
        rhs=_closed_form(1 / lambda_c),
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
