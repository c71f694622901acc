"""Ours: the kernel (36) in closed form for the spectra that the paper mentions but leaves out."""

import sympy as sp
from sympy import Integral, Lambda, Piecewise, Sum, cos, pi, sin

from derivations.wideband.autocorrelation import R
from derivations.wideband.notation import (
    S2,
    B,
    B_f,
    M,
    N,
    cis,
    cosines,
    d_lambda,
    du,
    f,
    f_c,
    half,
    over_band,
    paper,
    tau,
    u_tau,
    x_lambda,
)
from derivations.wideband.variant_convolution import normalised_kernel, over_aperture
from stepcheck import Sinc, SincIntegral
from stepcheck.functions.special import Cin
from stepcheck.proofs import antiderivative, exponential_integral, parity, swap

L = paper.let("L", M * d_lambda)
K = paper.integer(
    "K", positive=True, sizes=(1, 200), keyword="subcarriers", about="the number of subcarriers"
)
q = paper.real("q")
s = paper.real("s")

spread = B_f * du
detuning = du - u_tau


def over_terms(term: sp.Expr) -> sp.Expr:
    return Sum(cosines(q) * term, (q, 0, N - 1))


def beam(offset: sp.Expr) -> sp.Expr:
    """The beam of a continuous aperture at the frequency f_c·(1 + offset)."""
    return L * Sinc(L * (du * (1 + offset) - u_tau))


paper.identity(
    "kernel_any_spectrum",
    normalised_kernel,
    over_band(S2(f) * beam(f / f_c)),
    ours=True,
    rests_on="r_d_norm",
    proof=[swap(innermost=x_lambda), exponential_integral(x_lambda)],
    note="The kernel is the aperture's beam, averaged over the band as it squints.",
)


R_cosines = paper.define(None, "R_cos", tau, over_terms((Sinc(B * tau + q) + Sinc(B * tau - q)) / 2))
paper.identity(
    "autocorr_cosine_sum",
    R(tau),
    R_cosines(tau),
    ours=True,
    given={S2: Lambda(f, over_terms(cos(2 * pi * q * f / B)) / B)},
    rests_on="autocorr",
    proof=[swap(), exponential_integral(f)],
    note="For a cosine-sum window, such as Hann, Hamming or Blackman. Unit energy makes a_cos(0) = 1.",
)


def _primitive(x: sp.Expr) -> sp.Expr:
    """Of sinc(spread·x + q)·cos(2π·detuning·x). Cin(z) = γ + ln|z| − Ci|z| has no singularity at 0."""
    ratio, y = 2 * detuning / spread, spread * x + q
    upper, lower = (1 + ratio) * y, (1 - ratio) * y
    sines = (SincIntegral(upper) + SincIntegral(lower)) * cos(pi * ratio * q) / 2
    return (sines + (Cin(pi * upper) - Cin(pi * lower)) * sin(pi * ratio * q) / (2 * pi)) / spread


_term_by_term = over_terms(over_aperture(Sinc(spread * x_lambda + q) * cos(2 * pi * detuning * x_lambda)))
_closed_form = over_terms(_primitive(L / 2) - _primitive(-L / 2))
_is_narrow = abs(L * spread) < 1

paper.identity(
    "kernel_cosine_sum",
    over_aperture(R_cosines(x_lambda * du / f_c) * cis(x_lambda * detuning)),
    _term_by_term,
    ours=True,
    rests_on=["r_d_norm", "rd_norm_wdw", "autocorr_cosine_sum"],
    proof=[swap(), parity(x_lambda)],
    note="The kernel (40) for a cosine-sum window.",
)
paper.identity(
    "kernel_cosine_sum",
    _term_by_term,
    _closed_form,
    ours=True,
    proof=[antiderivative(x_lambda, _primitive(x_lambda))],
    # Where the kernel is spread over less than a beamwidth the closed form cancels, and the mean is cheap.
    evaluate_as=Piecewise(
        (
            over_terms(
                Integral(
                    cos(2 * pi * q * s) * beam(s * Piecewise((B_f, _is_narrow), (0, True))), (s, -half, half)
                )
            ),
            _is_narrow,
        ),
        (_closed_form, True),
    ),
)


def _over_subcarriers(term: sp.Expr) -> sp.Expr:
    return Sum(term, (q, -(K - 1) / 2, (K - 1) / 2)) / K


paper.identity(
    "kernel_ofdm",
    over_aperture(_over_subcarriers(cis(q * B / K * x_lambda * du / f_c)) * cis(x_lambda * detuning)),
    _over_subcarriers(beam(q * B_f / K)),
    ours=True,
    rests_on="r_d_norm",
    proof=[swap(), exponential_integral(x_lambda)],
    note="The kernel (36) for K subcarriers of equal power, B/K apart.",
)
