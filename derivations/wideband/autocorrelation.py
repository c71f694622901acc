"""Equations (14)–(20): the wideband pattern as the autocorrelation times the narrowband pattern."""

from sympy import pi, sin, sqrt

from derivations.wideband.dirichlet_kernel import cosine_integral, narrowband_signal
from derivations.wideband.notation import (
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
from stepcheck import Even, Sinc
from stepcheck.proofs import exponential_integral, parity

R = paper.define("autocorr", "R", tau, over_band(S2(f) * cis(f * tau)), number=14)

edge_delay = M * d_s * du / (2 * c)
uniform_pattern = sin(pi * M * d_s / lambda_c * du) / (sqrt(M) * sin(pi * d_s / lambda_c * du))
INHERITED = "Printed with =, but it inherits the approximation in (12)."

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
    rests_on=["la_nb_cos_int", "sf_int", "kernels_sum_to_pattern"],
    note=INHERITED,
    **narrowband_signal({}),
)

paper.approximation(
    "uni_taper_la_nb_af",
    AF_SWB(du),
    R(edge_delay) * uniform_pattern,
    number=17,
    rests_on=["wb_af_nb_sig", "dirichlet_kernel"],
    note=INHERITED,
    **narrowband_signal(UNIFORM_TAPER),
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
    rests_on=["wb_af_nb_sig", "flat_sf"],
    note=INHERITED,
    **narrowband_signal(UNIFORM_SPECTRUM),
)

paper.approximation(
    "uni_sig_uni_arr_nb_af",
    AF_SWB(du),
    Sinc(B * edge_delay) * uniform_pattern,
    number=20,
    rests_on=["uni_taper_la_nb_af", "flat_sf"],
    note=INHERITED,
    **narrowband_signal(UNIFORM_TAPER | UNIFORM_SPECTRUM),
)
