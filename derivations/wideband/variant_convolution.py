"""Equations (23)–(36): the wideband pattern as a convolution with a kernel that varies with Δu."""

import sympy as sp
from sympy import Integral, oo

from derivations.wideband import bound_proofs, error_bounds, leads, wording
from derivations.wideband.autocorrelation import R
from derivations.wideband.notation import (
    B_f,
    D,
    D_lambda,
    M,
    c,
    cis,
    d_lambda,
    d_s,
    du,
    f_c,
    half,
    lambda_c,
    m,
    over_array,
    paper,
    u_tau,
    v,
    w,
    x,
    x_lambda,
)
from derivations.wideband.signal_model import AF_SNB, AF_SWB
from stepcheck import Correction
from stepcheck.proofs import change_variable, fourier_inversion, orthogonality, swap

a = paper.weights("a", -(M - 1) / 2, (M - 1) / 2, keyword="taper", about="the sequence to transform")

element_weighting = R(m * d_s * du / c)
look = -d_s / lambda_c * du
offset = -d_s / lambda_c * (du - u_tau)


def dtft(sequence: sp.Expr, at: sp.Expr) -> sp.Expr:
    return over_array(sequence * cis(-m * at))


def over_aperture(integrand: sp.Expr) -> sp.Expr:
    return Integral(integrand, (x_lambda, -(D_lambda + d_lambda) / 2, (D_lambda + d_lambda) / 2))


paper.identity(
    "wb_af_r_sum",
    AF_SWB(du),
    over_array(w(m) * element_weighting * cis(m * d_s / lambda_c * du)),
    number=23,
    rests_on=["wb_af_sep", "autocorr"],
    proof=[],
)

paper.define("dtft_def", "DTFT_a", v, dtft(a(m), v), number=24)
DTFT_product = paper.define(None, "DTFT_wR", v, dtft(w(m) * element_weighting, v))
DTFT_taper = paper.define(None, "DTFT_w", v, dtft(w(m), v))
DTFT_weighting = paper.define(None, "DTFT_R", v, dtft(element_weighting, v))

paper.identity(
    "prod_dtft", AF_SWB(du), DTFT_product(look), number=25, rests_on=["wb_af_r_sum", "dtft_def"], proof=[]
)

paper.identity(
    "wb_af_dtft_conv",
    AF_SWB(du),
    Integral(DTFT_taper(v) * DTFT_weighting(look - v), (v, -half, half)),
    number=26,
    rests_on="prod_dtft",
    proof=[orthogonality(), swap()],
)

taper_sum = over_array(w(m) * cis(-m * v))
paper.identity("dtft_wm", DTFT_taper(v), taper_sum, number=27, rests_on="dtft_def", proof=[])
W = paper.define("dtft_wm", "W", v, taper_sum, number=27)

kernel_sum = over_array(element_weighting * cis(-m * v))
paper.identity("dtft_wb_kern", DTFT_weighting(v), kernel_sum, number=28, rests_on="dtft_def", proof=[])
R_M = paper.define("dtft_wb_kern", "R_M", (du, v), kernel_sum, number=28)

_at = paper.real("v_0")
convolution = paper.define(None, "W⊛R_M", _at, Integral(W(v) * R_M(du, _at - v), (v, -half, half)))
paper.identity(
    "dtft_conv_int",
    AF_SWB(du),
    convolution(look),
    number=29,
    rests_on=["wb_af_dtft_conv", "dtft_wm", "dtft_wb_kern"],
    proof=[orthogonality(), swap()],
)
paper.identity(
    "dtft_conv_int",
    convolution(look),
    Integral(W(v) * R_M(du, look - v), (v, -half, half)),
    number=29,
    proof=[],
)

paper.identity(
    "dtft_conv_int_lim",
    AF_SWB(du),
    Integral(
        AF_SNB(u_tau, f_c) * d_s / lambda_c * R_M(du, offset),
        (u_tau, -lambda_c / (2 * d_s), lambda_c / (2 * d_s)),
    ),
    number=30,
    rests_on="dtft_conv_int",
    proof=[change_variable(u_tau, -v * lambda_c / d_s, v), orthogonality(), swap()],
)

index_step = paper.let("Delta_m", 1)
riemann_sum = over_array(element_weighting * cis(-m * v) * index_step)
kernel_integral = Integral(element_weighting * cis(-m * v), (m, -M / 2, M / 2))
_farthest = abs(v) + B_f * d_lambda * abs(du) / 2

paper.identity("rd_int_approx", R_M(du, v), riemann_sum, number=31, rests_on="dtft_wb_kern", proof=[])
paper.approximation(
    "rd_int_approx",
    riemann_sum,
    kernel_integral,
    number=31,
    small=[2 * B_f * d_lambda],
    scale=M,
    limits=leads.LIMITS_31,
    impact=wording.IMPACT_31,
    correction=Correction(
        wording.CORRECTION_31,
        regime=_farthest <= error_bounds.REACH,
        bound=error_bounds.aliases(_farthest),
        proof=bound_proofs.OF_31,
        **leads.FOR_BOUND_31,
    ),
)

R_D = paper.define(None, "R_D", (du, v), kernel_integral)
R_scaled = paper.define(None, "Rtilde_D", (du, v), d_s / lambda_c * R_D(du, v))
_aperture = (x, -(D + d_s) / 2, (D + d_s) / 2)

paper.identity(
    "rd_ap_int",
    R_D(du, v),
    Integral(R(x * du / c) * cis(-x / d_s * v), _aperture) / d_s,
    number=32,
    rests_on="rd_int_approx",
    proof=[change_variable(x, m * d_s, m)],
)

paper.approximation(
    "infty_conv",
    AF_SWB(du),
    Integral(W(v) * R_D(du, look - v), (v, -oo, oo)),
    number=33,
    small=[1 / M],
    scale=error_bounds.weight_sum,
    rests_on=["dtft_conv_int", "rd_ap_int"],
    evaluate_as=AF_SWB(du),
    leads=leads.LEADS_33_34,
    impact=wording.IMPACT_33_34,
    correction=Correction(wording.CORRECTION_33_34, kind="identity", proof=[fourier_inversion()]),
)
paper.approximation(
    "wb_af_int_u_domain",
    AF_SWB(du),
    Integral(AF_SNB(u_tau, f_c) * R_scaled(du, offset), (u_tau, -oo, oo)),
    number=34,
    small=[1 / M],
    scale=error_bounds.weight_sum,
    rests_on="infty_conv",
    evaluate_as=AF_SWB(du),
    leads=leads.LEADS_33_34,
    impact=wording.IMPACT_33_34,
    correction=Correction(wording.CORRECTION_33_34, kind="identity", proof=[fourier_inversion()]),
)

paper.identity(
    None,
    R_scaled(du, offset),
    Integral(R(x * du / c) * cis(x / lambda_c * (du - u_tau)), _aperture) / lambda_c,
    number=35,
    rests_on="rd_ap_int",
    proof=[change_variable(x, m * d_s, m)],
)

normalised_kernel = over_aperture(R(x_lambda * du / f_c) * cis(x_lambda * (du - u_tau)))
paper.identity(
    "r_d_norm",
    R_scaled(du, offset),
    normalised_kernel,
    number=36,
    rests_on="35",
    proof=[change_variable(x_lambda, m * d_lambda, m)],
)
