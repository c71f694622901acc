"""Ours: the identities that `numerics.array_factor` rests on; see docs/paper/array-factor.md."""

import sympy as sp
from sympy import I, Integral, conjugate, exp, log, pi, sin

from derivations.wideband.autocorrelation import R
from derivations.wideband.notation import (
    S2,
    B_f,
    M,
    cis,
    d_lambda,
    du,
    f,
    f_c,
    half,
    m,
    over_array,
    over_band,
    paper,
    tau,
    w,
)
from derivations.wideband.signal_model import AF_SWB
from stepcheck.proofs import exponential_integral, swap

y = paper.real("y", sizes=(1e-3, 10), about="a phase step, in cycles")
nu = paper.real("nu", within=sp.Interval.open(-1, 1), about="f/f_c")
log_step = paper.real("l", within=sp.Interval(-12, 5), about="the logarithm of a phase step")
omega = paper.real("omega")
z = paper.real("z", sizes=(1e-3, 100))
turns = paper.integer("r")
degree = paper.integer("g", within=sp.Interval(0, 40))
place = paper.real("xi")

A = paper.define(None, "A", y, over_array(w(m) * cis(m * y)))

paper.identity(
    "fast_band_average",
    AF_SWB(du),
    over_band(S2(f) * A(d_lambda * du * (1 + f / f_c))),
    ours=True,
    rests_on="wb_af_r_sum",
    proof=[swap()],
    note="The wideband pattern is a mean of the narrowband one, A, which one NUFFT evaluates anywhere.",
)

paper.identity(
    "fast_log_shift",
    A(exp(log_step) * (1 + nu)),
    A(exp(log_step + log(1 + nu))),
    ours=True,
    proof=[],
    note="In the logarithm of the phase step, frequency acts as a shift, so the mean is a convolution.",
)

paper.identity(
    "fast_multiplier",
    exp(I * omega * (log_step + log(1 + nu))),
    exp(I * omega * log_step) * (1 + nu) ** (I * omega),
    ours=True,
    rests_on="fast_log_shift",
    proof=[],
    note="That shift multiplies each Fourier component by a factor, whose mean over the band is H(ω).",
)

paper.inequality(
    "fast_band_limit",
    abs(m * (1 + nu)),
    (M - 1) * (1 + B_f / 2) / 2,
    ours=True,
    assume=[abs(m) <= (M - 1) / 2, abs(nu) <= B_f / 2],
    note="The highest frequency of the pattern in the phase step, which sets every sampling rate.",
)

paper.identity(
    "fast_period",
    A(y + turns),
    (-1) ** (turns * (M - 1)) * A(y),
    ours=True,
    proof=[],
    note="Whole turns come off the phase step before the NUFFT.",
)

paper.identity(
    "fast_half_index",
    A(y),
    cis(y / 2) * over_array(w(m) * cis((m - half) * y)),
    ours=True,
    proof=[],
    note="For an even M this moves the indices to the integers.",
)

paper.identity(
    "fast_pairing",
    R(-tau),
    conjugate(R(tau)),
    ours=True,
    rests_on="autocorr",
    note="Elements m and −m share one value of the autocorrelation.",
)

paper.identity(
    "fast_harmonic",
    Integral(cis((turns + y) * place), (place, -half, half)),
    (-1) ** turns * sin(pi * y) / (pi * (y + turns)),
    ours=True,
    proof=[exponential_integral()],
    note="The autocorrelation of one term of a cosine-sum window. All terms share one sine.",
)

paper.identity(
    "fast_panel",
    Integral(sp.legendre(degree, place) * exp(I * z * place), (place, -1, 1)),
    2 * I**degree * sp.jn(degree, z),
    ours=True,
    assume=z > 0,
    note="The autocorrelation of one polynomial piece of a sampled or fitted density.",
)
