"""Equations (37)–(41): the kernel of a windowed spectrum, and its closed form for a flat one."""

import sympy as sp
from sympy import Integral, Lambda, oo

from derivations.wideband.autocorrelation import R
from derivations.wideband.notation import (
    S2,
    UNIFORM_SPECTRUM,
    B,
    B_f,
    D_lambda,
    M,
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

UNTOUCHED = "No figure is affected: the slip is a constant factor, which normalising removes."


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
    leads={B_f: 0.1, tau: 1},
    note="The window shapes |S|² here, though the captions speak of the amplitude spectrum.",
    impact=UNTOUCHED,
    correction=Correction(
        "With ∫W df = 1 it gives R(0) = 1/B, against unit energy. The window needs (1/B)·∫W df = 1.",
        given={window: Lambda(f, B * S2(f))},
        proof=[],
    ),
)

W_band = paper.define("wdw_ft", "W_band", f, Integral(w_t(t) * cis(-f * t), (t, -oo, oo)), number=38)

_SLOW = [
    {f_c: 1, B_f: 1, tau: delay, M: size, du: 0.5, u_tau: 0.3} for delay, size in ((0, 1), (0.7, 2), (-2, 3))
]
expanded = over_band(Integral(w_t(t) * cis(-f * t), (t, -oo, oo)) * cis(f * tau)) / B
paper.identity(
    "wdw_r_tau_sinc",
    _autocorrelation(W_band(f), tau),
    expanded,
    number=39,
    rests_on=["autocorr_wdw", "wdw_ft"],
    proof=[],
    leads=_SLOW,
)
paper.identity(
    "wdw_r_tau_sinc",
    expanded,
    Integral(w_t(t) * Sinc(B * (tau - t)), (t, -oo, oo)),
    number=39,
    proof=[swap(innermost=f), exponential_integral(f)],
    leads=_SLOW,
    evaluate_as=R(tau),
    note="True for any integrable w(t). It is the autocorrelation once W is scaled as (37) should be.",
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
    leads=_SLOW,
    evaluate_as=normalised_kernel,
)


def _sine_integrals(length: sp.Expr) -> sp.Expr:
    upper, lower = (SincIntegral(length * (B_f / 2 * du + sign * (du - u_tau))) for sign in (1, -1))
    return (upper + lower) / (B_f * du)


flat_kernel = _sine_integrals(D_lambda + d_lambda)
_primitive = _sine_integrals(2 * x_lambda) / 2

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
    note="Right for a flat spectrum of unit energy. The window quoted for it is not: see uniform_window.",
)

paper.identity(
    "uniform_window",
    _kernel(window(f)),
    flat_kernel,
    given={window: Lambda(f, 1 / B)},
    rests_on=["autocorr_wdw", "rd_norm_wdw", "rd_norm_uni_spec"],
    note="The sentence before (41): that (40) with W(f) = 1/B is (41).",
    impact=UNTOUCHED,
    correction=Correction(
        "With W = 1/B, (41) is B times (40). The uniform window is W = 1, so w(t) = B·sinc(Bt).",
        given={window: Lambda(f, 1)},
        proof=[exponential_integral(f), parity(x_lambda), antiderivative(x_lambda, _primitive)],
    ),
)
