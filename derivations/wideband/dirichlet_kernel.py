"""Equations (8)–(13): the taper as a sum of Dirichlet kernels, and the narrowband-signal approximation."""

from sympy import cos, pi, sin

from derivations.wideband import bound_proofs, error_bounds, leads, wording
from derivations.wideband.notation import (
    NYQUIST_SPACING,
    S2,
    B,
    B_f,
    M,
    c,
    cis,
    d_s,
    du,
    f,
    f_c,
    lambda_c,
    m,
    n,
    over_array,
    over_band,
    paper,
    w,
)
from derivations.wideband.signal_model import AF_SNB, AF_SWB
from stepcheck import Correction, Even
from stepcheck.proofs import by, geometric_sum, orthogonality, parity, swap

index = paper.integer("i", keyword="index", about="the element, counted from 0")
W = paper.define(None, "W_DFT", n, over_array(w(m) * cis(-m * n / M)))

paper.identity(
    "wdw_fft",
    w(m),
    over_array(W(n) * cis(m * n / M), n) / M,
    number=8,
    given={m: index - (M - 1) / 2},
    assume=[index >= 0, index <= M - 1],
    proof=[orthogonality()],
)

shifted_sum = over_array(cis(m * ((f_c + f) / c * d_s * du + n / M)))
paper.identity(
    "wdw_exp_expanded",
    AF_SNB(du, f_c + f),
    over_array(W(n) * shifted_sum, n) / M,
    number=9,
    assume=abs(f) <= B / 2,
    rests_on=["la_nb_full", "wdw_fft"],
    proof=[orthogonality()],
)

kernel = sin(pi * M * (d_s * (f_c + f) / c * du + n / M)) / sin(
    pi * (d_s / lambda_c * (1 + f / f_c) * du + n / M)
)
dirichlet = paper.identity(
    "dirichlet_kernel", shifted_sum, kernel, number=10, assume=abs(f) <= B / 2, proof=[geometric_sum()]
)

paper.identity(
    "la_nb_dirichlet",
    AF_SWB(du),
    over_array(W(n) * over_band(S2(f) * kernel), n) / M,
    number=11,
    rests_on=["la_nb_full", "wdw_exp_expanded", "dirichlet_kernel"],
    proof=[by(dirichlet, backwards=True), orthogonality(), swap()],
    note=wording.NOTE_11,
)

#: What the paper calls ≪ 1 in (12), and in all that follows from it.
NARROWBAND_SIGNAL = [B_f, 1 / M]

_shift = d_s / lambda_c * du + n / M
carrier_in_denominator = (
    over_array(W(n) / sin(pi * _shift) * over_band(S2(f) * sin(pi * M * (_shift + f / c * d_s * du))), n) / M
)
cosine_integral = over_band(S2(f) * cos(pi * f * M * d_s * du / c))
narrowband_pattern = over_array(W(n) * sin(pi * M * _shift) / sin(pi * _shift), n) / M

paper.approximation(
    "la_nb_simp",
    AF_SWB(du),
    carrier_in_denominator,
    number=12,
    assume=NYQUIST_SPACING,
    small=NARROWBAND_SIGNAL,
    scale=error_bounds.weight_sum,
    rests_on="la_nb_dirichlet",
    # The equal form (13) has no 0/0 where a denominator vanishes.
    evaluate_as=cosine_integral * narrowband_pattern,
    limits=leads.LIMITS_12,
    impact=wording.IMPACT_12_TO_20,
    correction=Correction(
        wording.CORRECTION_12,
        assume=Even(S2),
        regime=error_bounds.BEFORE_FIRST_LOBE,
        bound=error_bounds.ANY_TAPER,
        proof=bound_proofs.OF_12,
        **leads.FOR_BOUND_12_TO_20,
    ),
)

paper.approximation(
    "la_nb_cos_int",
    AF_SWB(du),
    cosine_integral * narrowband_pattern,
    number=13,
    assume=[NYQUIST_SPACING, Even(S2)],
    small=NARROWBAND_SIGNAL,
    scale=error_bounds.weight_sum,
    rests_on=["la_nb_simp", "even_spectrum_factors"],
    note=wording.NOTE_13_TO_20,
    limits=leads.LIMITS_13_16_19,
    impact=wording.IMPACT_12_TO_20,
    correction=Correction(
        wording.CORRECTION_13_16_19,
        assume=Even(S2),
        regime=error_bounds.BEFORE_FIRST_LOBE,
        bound=error_bounds.ANY_TAPER,
        proof=bound_proofs.OF_13,
        **leads.FOR_BOUND_12_TO_20,
    ),
)

paper.identity(
    "even_spectrum_factors",
    carrier_in_denominator,
    cosine_integral * narrowband_pattern,
    assume=Even(S2),
    rests_on="la_nb_simp",
    proof=[parity(f)],
    note=wording.NOTE_FROM_12_TO_13,
)

at_carrier = paper.identity(
    "dirichlet_at_carrier",
    over_array(cis(m * _shift)),
    sin(pi * M * _shift) / sin(pi * _shift),
    rests_on="dirichlet_kernel",
    proof=[geometric_sum()],
    note=wording.NOTE_10_AT_CARRIER,
)

paper.identity(
    "kernels_sum_to_pattern",
    narrowband_pattern,
    AF_SNB(du, f_c),
    rests_on=["wdw_exp_expanded", "dirichlet_at_carrier"],
    proof=[by(at_carrier, backwards=True), orthogonality()],
    note=wording.NOTE_FROM_13_TO_16,
)
