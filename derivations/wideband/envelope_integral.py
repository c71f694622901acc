"""Equations (43)–(44): the level of a grating lobe that the bandwidth has smeared."""

import sympy as sp
from sympy import Integral, Lambda, Ne, oo, pi, sin

from derivations.wideband import error_bounds
from derivations.wideband.notation import (
    NYQUIST_SPACING,
    UNIFORM_SPECTRUM,
    B,
    B_f,
    D_lambda,
    M,
    d_lambda,
    f_c,
    half,
    m,
    paper,
    u_tau,
    w,
)
from derivations.wideband.rect_kernel import rect_kernel
from derivations.wideband.signal_model import AF_SNB, AF_SWB
from stepcheck import EPSILON, Correction, Sinc, SincIntegral, Trend
from stepcheck.proofs import antiderivative, geometric_sum, restrict_to_support

k = paper.integer("k", sizes=(1, 10), keyword="order", about="the order of the grating lobe")
u_g = paper.real(
    "u_g", sizes=(1e-3, 2), edges=(1 / d_lambda,), keyword="u_g", about="the grating lobe's position in Δu"
)

AT_A_LOBE = {u_g: k / d_lambda}
VISIBLE_LOBE = [Ne(k, 0), abs(u_g) <= 2, d_lambda >= half]  # the first two imply the third
UNIT_PEAK = {w: Lambda(m, 1 / M)}
RESCALED = "The weights are 1/M here, for a peak of 1; in (17)–(22) they are 1/√M, for a peak of √M."

dirichlet_lobe = sin(pi * M * d_lambda * u_tau) / (M * sin(pi * d_lambda * u_tau))
paper.identity(
    "af_grating_lobe",
    AF_SNB(u_tau, f_c),
    dirichlet_lobe,
    number=43,
    given=UNIT_PEAK,
    rests_on="dirichlet_kernel",
    proof=[geometric_sum()],
    note=RESCALED,
)

paper.approximation(
    "af_grating_lobe",
    dirichlet_lobe,
    Sinc(M * d_lambda * u_tau),
    number=43,
    assume=[NYQUIST_SPACING, abs(u_tau) <= 2],
    small=[1 / M],
    limits=[{M: 1 / EPSILON + 1, d_lambda: half, u_tau: 2}],
    impact="No figure is affected: (44) uses this form only around one lobe.",
    correction=Correction(
        "d ≤ ½ is neither needed nor enough. It holds if d·u_τ stays clear of the next lobe.",
        assume=[],
        regime=d_lambda * abs(u_tau) <= error_bounds.REACH,
        bound=error_bounds.aliases(d_lambda * abs(u_tau)),
        leads=[{M: 10, d_lambda: half, u_tau: half}],
        trend=Trend(1, {M: 4 / EPSILON + 2, d_lambda: half, u_tau: half}),
        outside={M: 101, d_lambda: half, u_tau: 1.999},
    ),
)


def _lobe_integral(centre: sp.Expr) -> sp.Expr:
    lobe = Sinc(M * d_lambda * (u_tau - centre))
    return f_c / (B * abs(u_g)) * Integral(lobe * rect_kernel(u_g), (u_tau, -oo, oo))


length = D_lambda + d_lambda
envelope = 2 / (B_f * length * abs(u_g)) * SincIntegral(length * B_f / 2 * abs(u_g))
_reach = abs(k) * B_f / 2
_FIGURES = (
    "The envelopes in Figs. 9–12 are untouched: they use the closed form, which is right, as a magnitude."
)

paper.approximation(
    "gl_env_approx",
    AF_SWB(u_g),
    _lobe_integral(sp.S.Zero),
    number=44,
    given=UNIT_PEAK | UNIFORM_SPECTRUM | AT_A_LOBE,
    assume=VISIBLE_LOBE,
    # The text adds to M ≫ 1 that 1/(D·Bf) ≪ |u_g| ≪ 2/(d·Bf). The closed form itself falls to 0 as the
    # first of these grows, so the error is measured against it.
    small=[1 / M, 1 / (length * B_f * abs(u_g)), _reach],
    scale=envelope,
    limits=[{M: 2 / EPSILON**2 + 1, d_lambda: 2, B_f: EPSILON / 2, k: 1}],
    rests_on=["wb_af_int_u_domain", "rd_norm_rect", "af_grating_lobe"],
    note=RESCALED,
    impact=_FIGURES,
    correction=Correction(
        "The sinc must be centred on u_g = k/d, and lobe k has the sign (−1)^(k(M−1)). "
        "No lower limit on u_g is needed.",
        rhs=(-1) ** (k * (M - 1)) * _lobe_integral(u_g),
        scale=1,
        regime=_reach <= error_bounds.REACH,
        bound=error_bounds.averaged_aliases(_reach),
        leads=[
            {M: size, d_lambda: 2, B_f: 0.2, k: order} for size, order in ((1, 1), (20, 1), (26, -2), (26, 1))
        ],
        trend=Trend(2, {M: 2 / EPSILON, d_lambda: 2, B_f: 0.2, k: 1}),
        outside={M: 11, d_lambda: 5, B_f: half, k: 5},
    ),
)

paper.identity(
    "gl_env_approx",
    _lobe_integral(sp.S.Zero),
    envelope,
    number=44,
    assume=[Ne(u_g, 0), abs(u_g) <= 2],
    impact=_FIGURES,
    correction=Correction(
        "The sinc is centred on 0 and the rectangle on u_g. The sinc must read sinc(M·d·(u_τ − u_g)).",
        lhs=_lobe_integral(u_g),
        proof=[
            restrict_to_support(),
            antiderivative(u_tau, SincIntegral(M * d_lambda * (u_tau - u_g)) / (M * d_lambda)),
        ],
    ),
)
