"""Ours: (22) with its aliases, and the grating-lobe level (44) for any window and taper."""

import sympy as sp
from sympy import Integral, Sum, sqrt

from derivations.wideband import error_bounds
from derivations.wideband.added_kernels import L, N, R_cosines, cosines, over_terms, q
from derivations.wideband.autocorrelation import R
from derivations.wideband.envelope_integral import AT_A_LOBE, VISIBLE_LOBE, k, u_g
from derivations.wideband.notation import B_f, M, c, cis, d_lambda, d_s, du, half, m, over_array, paper, w
from derivations.wideband.si_closed_forms import UNIFORM
from derivations.wideband.signal_model import AF_SWB
from stepcheck import EPSILON, Sinc, SincIntegral, Trend
from stepcheck.proofs import antiderivative, parity

P = paper.integer(
    "P",
    within=sp.Interval(0, sp.oo),
    sizes=(1, 60),
    keyword="aliases",
    about="how many aliases to add on each side: d·|Δu|·(1 + Bf/2) or more",
)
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
    leads=[
        {M: size, d_lambda: 2, du: du_value, B_f: 0.01, P: 2}
        for size, du_value in ((10, 1.125), (26, 0.5), (27, 1))
    ],
    trend=Trend(1, {M: 4 / EPSILON + 2, d_lambda: 2, du: 0.625, B_f: EPSILON**2, P: 2}),
    outside={M: 27, d_lambda: 2, du: 1, B_f: 0.01, P: 1},
    rests_on=["wb_int_approx", "alias_closed_form"],
    note="The corrected (22) with its aliases added, for steered and sparse arrays.",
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
    leads=[
        {M: size, d_lambda: 2, B_f: 0.2, k: 1, N: len(a), cosines: a}
        for size, a in ((1, [1]), (20, [1]), (26, [1, 1]), (27, [1, 0.85]))
    ],
    trend=Trend(2, {M: 2 / EPSILON, d_lambda: 2, B_f: 0.2, k: 1, N: 2, cosines: [1, 0.5]}),
    outside={M: 3, d_lambda: 5, B_f: half, k: 5, N: 1},
    rests_on=["gl_env_exact", "autocorr_cosine_sum"],
    note="The envelope (44) for equal weights and a cosine-sum spectral window.",
)
paper.definition("gl_env_windowed", sp.Symbol("envelope"), windowed_envelope, ours=True)
