"""Equations (37)–(41): the kernel of a windowed spectrum, and its closed form for a flat one."""

import sympy as sp
from sympy import Integral, Lambda, oo

from derivations.wideband import leads, wording
from derivations.wideband.autocorrelation import R
from derivations.wideband.notation import (
    S2,
    UNIFORM_SPECTRUM,
    B,
    B_f,
    D_lambda,
    cis,
    d_lambda,
    du,
    f,
    f_c,
    m,
    over_band,
    paper,
    t,
    tau,
    u_tau,
    x_lambda,
)
from derivations.wideband.variant_convolution import R_scaled, normalised_kernel, offset, over_aperture
from stepcheck import Correction, Sinc, SincIntegral
from stepcheck.proofs import antiderivative, change_variable, exponential_integral, parity, swap

window = paper.function("W_f")
w_t = paper.function("w_t", real=False, integrable=True, unit="1/s")


def _autocorrelation(window_value: sp.Expr, delay: sp.Expr) -> sp.Expr:
    return over_band(window_value * cis(f * delay)) / B


def _kernel(window_value: sp.Expr) -> sp.Expr:
    return over_aperture(_autocorrelation(window_value, x_lambda * du / f_c) * cis(x_lambda * (du - u_tau)))


paper.identity(
    "autocorr_wdw",
    R(tau),
    _autocorrelation(window(f), tau),
    number=37,
    # The window that has the shape of |S|² and the stated normalisation, ∫|W| df = 1.
    given={window: Lambda(f, S2(f))},
    rests_on="autocorr",
    leads=leads.LEADS_37,
    note=wording.NOTE_37,
    impact=wording.IMPACT_WINDOW_SCALE,
    correction=Correction(
        wording.CORRECTION_37,
        given={window: Lambda(f, B * S2(f))},
        proof=[],
    ),
)

W_band = paper.define("wdw_ft", "W_band", f, Integral(w_t(t) * cis(-f * t), (t, -oo, oo)), number=38)

expanded = over_band(Integral(w_t(t) * cis(-f * t), (t, -oo, oo)) * cis(f * tau)) / B
paper.identity(
    "wdw_r_tau_sinc",
    _autocorrelation(W_band(f), tau),
    expanded,
    number=39,
    rests_on=["autocorr_wdw", "wdw_ft"],
    proof=[],
    leads=leads.LEADS_39_40,
)
paper.identity(
    "wdw_r_tau_sinc",
    expanded,
    Integral(w_t(t) * Sinc(B * (tau - t)), (t, -oo, oo)),
    number=39,
    proof=[swap(innermost=f), exponential_integral(f)],
    leads=leads.LEADS_39_40,
    evaluate_as=R(tau),
    note=wording.NOTE_39,
)

paper.identity(
    "rd_norm_wdw",
    _kernel(W_band(f)),
    Integral(
        w_t(t) * over_aperture(Sinc(B * (x_lambda * du / f_c - t)) * cis(x_lambda * (du - u_tau))),
        (t, -oo, oo),
    ),
    number=40,
    rests_on=["r_d_norm", "wdw_r_tau_sinc"],
    proof=[swap(innermost=f), exponential_integral(f)],
    leads=leads.LEADS_39_40,
    evaluate_as=normalised_kernel,
)

flat_kernel = (
    SincIntegral((D_lambda + d_lambda) * (B_f / 2 * du + du - u_tau))
    + SincIntegral((D_lambda + d_lambda) * (B_f / 2 * du - du + u_tau))
) / (B_f * du)
_primitive = flat_kernel.xreplace({D_lambda + d_lambda: 2 * x_lambda}) / 2  # of the integrand's even part

paper.identity(
    "rd_norm_uni_spec",
    R_scaled(du, offset),
    flat_kernel,
    number=41,
    given=UNIFORM_SPECTRUM,
    rests_on=["r_d_norm", "rd_norm_wdw"],
    proof=[
        exponential_integral(f),
        change_variable(m, x_lambda / d_lambda, x_lambda),
        parity(x_lambda),
        antiderivative(x_lambda, _primitive / d_lambda),
    ],
    note=wording.NOTE_41,
)

# The sentence before (41).
paper.identity(
    "uniform_window",
    _kernel(window(f)),
    flat_kernel,
    given={window: Lambda(f, 1 / B)},
    rests_on=["autocorr_wdw", "rd_norm_wdw", "rd_norm_uni_spec"],
    note=wording.NOTE_UNIFORM_WINDOW,
    impact=wording.IMPACT_WINDOW_SCALE,
    correction=Correction(
        wording.CORRECTION_UNIFORM_WINDOW,
        given={window: Lambda(f, 1)},
        proof=[exponential_integral(f), parity(x_lambda), antiderivative(x_lambda, _primitive)],
    ),
)
