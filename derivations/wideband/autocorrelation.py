"""Equations (14)–(20): the wideband pattern as the autocorrelation times the narrowband pattern."""

from sympy import pi, sin, sqrt

from derivations.wideband import bound_proofs, error_bounds, leads, wording
from derivations.wideband.dirichlet_kernel import NARROWBAND_SIGNAL, cosine_integral
from derivations.wideband.notation import (
    NYQUIST_SPACING,
    S2,
    UNIFORM_SPECTRUM,
    UNIFORM_TAPER,
    B,
    M,
    c,
    cis,
    d_s,
    du,
    f,
    f_c,
    lambda_c,
    over_band,
    paper,
    tau,
)
from derivations.wideband.signal_model import AF_SNB, AF_SWB
from stepcheck import Correction, Even, Sinc
from stepcheck.proofs import exponential_integral, parity

R = paper.define("autocorr", "R", tau, over_band(S2(f) * cis(f * tau)), number=14)

edge_delay = M * d_s * du / (2 * c)
uniform_pattern = sin(pi * M * d_s / lambda_c * du) / (sqrt(M) * sin(pi * d_s / lambda_c * du))

paper.identity(
    "sf_int",
    cosine_integral,
    R(edge_delay),
    number=15,
    assume=Even(S2),
    rests_on="autocorr",
    proof=[parity(f)],
)

paper.approximation(
    "wb_af_nb_sig",
    AF_SWB(du),
    R(edge_delay) * AF_SNB(du, f_c),
    number=16,
    assume=[NYQUIST_SPACING, Even(S2)],
    small=NARROWBAND_SIGNAL,
    scale=error_bounds.weight_sum,
    rests_on=["la_nb_cos_int", "sf_int", "kernels_sum_to_pattern"],
    note=wording.NOTE_13_TO_20,
    limits=leads.LIMITS_13_16_19,
    impact=wording.IMPACT_12_TO_20,
    correction=Correction(
        wording.CORRECTION_13_16_19,
        assume=Even(S2),
        regime=error_bounds.BEFORE_FIRST_LOBE,
        bound=error_bounds.ANY_TAPER,
        proof=bound_proofs.OF_16,
        **leads.FOR_BOUND_12_TO_20,
    ),
)

paper.approximation(
    "uni_taper_la_nb_af",
    AF_SWB(du),
    R(edge_delay) * uniform_pattern,
    number=17,
    given=UNIFORM_TAPER,
    assume=[NYQUIST_SPACING, Even(S2)],
    small=NARROWBAND_SIGNAL,
    scale=sqrt(M),
    rests_on=["wb_af_nb_sig", "dirichlet_kernel"],
    note=wording.NOTE_13_TO_20,
    limits=leads.LIMITS_17_20,
    impact=wording.IMPACT_12_TO_20,
    correction=Correction(
        wording.CORRECTION_17_20,
        assume=Even(S2),
        regime=error_bounds.BEFORE_FIRST_LOBE,
        bound=error_bounds.EQUAL_WEIGHTS,
        proof=bound_proofs.OF_17,
        **leads.FOR_BOUND_12_TO_20,
    ),
)

paper.identity(
    "flat_sf",
    R(edge_delay),
    Sinc(B * edge_delay),
    number=18,
    given=UNIFORM_SPECTRUM,
    rests_on="autocorr",
    proof=[exponential_integral()],
)

paper.approximation(
    "uni_sig_la_nb_af",
    AF_SWB(du),
    Sinc(B * edge_delay) * AF_SNB(du, f_c),
    number=19,
    given=UNIFORM_SPECTRUM,
    assume=NYQUIST_SPACING,
    small=NARROWBAND_SIGNAL,
    scale=error_bounds.weight_sum,
    rests_on=["wb_af_nb_sig", "flat_sf"],
    note=wording.NOTE_13_TO_20,
    limits=leads.LIMITS_13_16_19,
    impact=wording.IMPACT_12_TO_20,
    correction=Correction(
        wording.CORRECTION_13_16_19,
        assume=[],
        regime=error_bounds.BEFORE_FIRST_LOBE,
        bound=error_bounds.ANY_TAPER,
        proof=bound_proofs.OF_19,
        **leads.FOR_BOUND_12_TO_20,
    ),
)

paper.approximation(
    "uni_sig_uni_arr_nb_af",
    AF_SWB(du),
    Sinc(B * edge_delay) * uniform_pattern,
    number=20,
    given=UNIFORM_TAPER | UNIFORM_SPECTRUM,
    assume=NYQUIST_SPACING,
    small=NARROWBAND_SIGNAL,
    scale=sqrt(M),
    rests_on=["uni_taper_la_nb_af", "flat_sf"],
    note=wording.NOTE_13_TO_20,
    limits=leads.LIMITS_17_20,
    impact=wording.IMPACT_12_TO_20,
    correction=Correction(
        wording.CORRECTION_17_20,
        assume=[],
        regime=error_bounds.BEFORE_FIRST_LOBE,
        bound=error_bounds.EQUAL_WEIGHTS,
        proof=bound_proofs.OF_20,
        **leads.FOR_BOUND_12_TO_20,
    ),
)
