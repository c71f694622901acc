"""Equations (43)–(44): the level of a grating lobe that the bandwidth has smeared."""

from sympy import Integral, Lambda, Ne, oo, pi, sin

from derivations.wideband import bound_proofs, error_bounds, leads, wording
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
    k,
    m,
    paper,
    u_g,
    u_tau,
    w,
)
from derivations.wideband.signal_model import AF_SNB, AF_SWB
from stepcheck import Correction, Rect, Sinc, SincIntegral
from stepcheck.proofs import antiderivative, geometric_sum, restrict_to_support

AT_A_LOBE = {u_g: k / d_lambda}
VISIBLE_LOBE = [Ne(k, 0), abs(u_g) <= 2, d_lambda >= half]  # the first two imply the third
UNIT_PEAK = {w: Lambda(m, 1 / M)}

dirichlet_lobe = sin(pi * M * d_lambda * u_tau) / (M * sin(pi * d_lambda * u_tau))
paper.identity(
    "af_grating_lobe",
    AF_SNB(u_tau, f_c),
    dirichlet_lobe,
    number=43,
    given=UNIT_PEAK,
    rests_on="dirichlet_kernel",
    proof=[geometric_sum()],
    note=wording.NOTE_43_44,
)

paper.approximation(
    "af_grating_lobe",
    dirichlet_lobe,
    Sinc(M * d_lambda * u_tau),
    number=43,
    assume=[NYQUIST_SPACING, abs(u_tau) <= 2],
    small=[1 / M],
    limits=leads.LIMITS_43,
    impact=wording.IMPACT_43,
    correction=Correction(
        wording.CORRECTION_43,
        assume=[],
        regime=d_lambda * abs(u_tau) <= error_bounds.REACH,
        bound=error_bounds.aliases(d_lambda * abs(u_tau)),
        proof=bound_proofs.OF_43,
        **leads.FOR_BOUND_43,
    ),
)

_rect = Rect((u_g - u_tau) / (B / f_c * abs(u_g)))
_as_printed = f_c / (B * abs(u_g)) * Integral(Sinc(M * d_lambda * u_tau) * _rect, (u_tau, -oo, oo))
_centred = f_c / (B * abs(u_g)) * Integral(Sinc(M * d_lambda * (u_tau - u_g)) * _rect, (u_tau, -oo, oo))
length = D_lambda + d_lambda
envelope = 2 / (B_f * length * abs(u_g)) * SincIntegral(length * B_f / 2 * abs(u_g))
_reach = abs(k) * B_f / 2

paper.approximation(
    "gl_env_approx",
    AF_SWB(u_g),
    _as_printed,
    number=44,
    given=UNIT_PEAK | UNIFORM_SPECTRUM | AT_A_LOBE,
    assume=VISIBLE_LOBE,
    # The text adds to M ≫ 1 that 1/(D·Bf) ≪ |u_g| ≪ 2/(d·Bf). The closed form itself falls to 0 as the
    # first of these grows, so the error is measured against it.
    small=[1 / M, 1 / (length * B_f * abs(u_g)), _reach],
    scale=envelope,
    rests_on=["wb_af_int_u_domain", "rd_norm_rect", "af_grating_lobe"],
    note=wording.NOTE_43_44,
    limits=leads.LIMITS_44,
    impact=wording.IMPACT_44,
    correction=Correction(
        wording.CORRECTION_44_INTEGRAL,
        rhs=(-1) ** (k * (M - 1)) * _centred,
        scale=1,
        regime=_reach <= error_bounds.REACH,
        bound=error_bounds.averaged_aliases(_reach),
        proof=bound_proofs.OF_44,
        **leads.FOR_BOUND_44,
    ),
)

paper.identity(
    "gl_env_approx",
    _as_printed,
    envelope,
    number=44,
    assume=[Ne(u_g, 0), abs(u_g) <= 2],
    impact=wording.IMPACT_44,
    correction=Correction(
        wording.CORRECTION_44_CLOSED_FORM,
        lhs=_centred,
        proof=[
            restrict_to_support(),
            antiderivative(u_tau, SincIntegral(M * d_lambda * (u_tau - u_g)) / (M * d_lambda)),
        ],
    ),
)
