"""Ours: (22) with its aliases, and the grating-lobe level (44) for any window and taper."""

import sympy as sp
from sympy import Integral, Sum, sqrt

from derivations.wideband import bound_proofs, error_bounds, leads
from derivations.wideband.added_kernels import L, R_cosines, over_terms, q
from derivations.wideband.autocorrelation import R
from derivations.wideband.envelope_integral import AT_A_LOBE, VISIBLE_LOBE
from derivations.wideband.notation import (
    B_f,
    M,
    N,
    P,
    c,
    cis,
    cosines,
    d_lambda,
    d_s,
    du,
    k,
    m,
    over_array,
    paper,
    u_g,
    w,
)
from derivations.wideband.si_closed_forms import UNIFORM
from derivations.wideband.signal_model import AF_SWB
from stepcheck import Sinc, SincIntegral
from stepcheck.proofs import antiderivative, parity

p = paper.real("p")

_step = d_lambda * du


def _with_aliases(term: sp.Expr) -> sp.Expr:
    return Sum((-1) ** (p * (M - 1)) * term, (p, -P, P))


def _alias(length: sp.Expr) -> sp.Expr:
    upper, lower = (SincIntegral(length * (B_f * _step / 2 + sign * (_step - p))) for sign in (1, -1))
    return (upper + lower) / (sqrt(M) * B_f * _step)


paper.approximation(
    "wb_int_aliased",
    AF_SWB(du),
    _with_aliases(_alias(M)),
    ours=True,
    given=UNIFORM,
    scale=sqrt(M),
    regime=error_bounds.farthest_phase_step <= P + error_bounds.REACH,
    bound=error_bounds.remaining_aliases(error_bounds.farthest_phase_step, P),
    rests_on=["wb_int_approx", "alias_closed_form", "alias_term", "alias_terms_shrink"],
    note="The corrected (22) with its aliases added, for steered and sparse arrays.",
    **leads.FOR_BOUND_ALIASED,
)

paper.identity(
    "alias_closed_form",
    Integral(cis(m * (_step - p)) * Sinc(B_f * m * _step) / sqrt(M), (m, -M / 2, M / 2)),
    _alias(M),
    ours=True,
    rests_on="wb_int_approx",
    proof=[parity(m), antiderivative(m, _alias(2 * m) / 2)],
    note="Alias p of the integral in (22).",
)

_sign = (-1) ** (k * (M - 1))
_lobe_sum = over_array(w(m) * R(m * d_s * u_g / c))

paper.identity(
    "gl_env_exact",
    AF_SWB(u_g),
    _sign * _lobe_sum,
    ours=True,
    given=AT_A_LOBE,
    assume=VISIBLE_LOBE,
    rests_on="wb_af_r_sum",
    proof=[],
    note="The envelope for any taper and spectrum, relative to the peak; exact at each lobe u_g = k/d.",
)
paper.definition("gl_env_exact", sp.Symbol("envelope"), _lobe_sum / over_array(w(m)), ours=True)

_width = L * B_f * abs(u_g)
_reach = abs(k) * B_f / 2
windowed_envelope = over_terms((SincIntegral(q + _width / 2) - SincIntegral(q - _width / 2)) / _width)

paper.approximation(
    "gl_env_windowed",
    over_array(R_cosines(m * d_s * u_g / c)) / M,
    windowed_envelope,
    ours=True,
    given=AT_A_LOBE,
    assume=VISIBLE_LOBE,
    scale=Sum(abs(cosines(q)), (q, 0, N - 1)),
    regime=_reach <= error_bounds.REACH,
    bound=error_bounds.averaged_aliases_windowed(_reach, N),
    rests_on=["gl_env_exact", "autocorr_cosine_sum"],
    note="The envelope (44) for equal weights and a cosine-sum spectral window.",
    proof=bound_proofs.OF_WINDOWED,
    **leads.FOR_BOUND_WINDOWED,
)
paper.definition("gl_env_windowed", sp.Symbol("envelope"), windowed_envelope, ours=True)
