"""Equations (8)–(13): the taper as a sum of Dirichlet kernels, and the narrowband-signal approximation."""

from collections.abc import Mapping
from typing import Any

import sympy as sp
from sympy import Lambda, cos, pi, sin, sqrt

from derivations.wideband import error_bounds
from derivations.wideband.notation import (
    NYQUIST_SPACING,
    S2,
    B,
    B_f,
    M,
    c,
    cis,
    d_lambda,
    d_s,
    du,
    f,
    f_c,
    half,
    lambda_c,
    m,
    n,
    over_array,
    over_band,
    paper,
    w,
)
from derivations.wideband.signal_model import AF_SNB, AF_SWB
from stepcheck import EPSILON, Correction, Even, Trend
from stepcheck.proofs import by, geometric_sum, orthogonality, parity, swap

index = paper.integer("i", keyword="index", about="the element, counted from 0")
W = paper.define(None, "W_DFT", n, over_array(w(m) * cis(-m * n / M)))

paper.identity(
    "wdw_fft",
    w(m),
    over_array(W(n) * cis(m * n / M), n) / M,
    number=8,
    given={m: index - (M - 1) / 2},
    assume=[index >= 0, index <= M - 1],
    proof=[orthogonality()],
)

shifted_sum = over_array(cis(m * ((f_c + f) / c * d_s * du + n / M)))
paper.identity(
    "wdw_exp_expanded",
    AF_SNB(du, f_c + f),
    over_array(W(n) * shifted_sum, n) / M,
    number=9,
    assume=abs(f) <= B / 2,
    rests_on=["la_nb_full", "wdw_fft"],
    proof=[orthogonality()],
)

kernel = sin(pi * M * (d_s * (f_c + f) / c * du + n / M)) / sin(
    pi * (d_s / lambda_c * (1 + f / f_c) * du + n / M)
)
dirichlet = paper.identity(
    "dirichlet_kernel", shifted_sum, kernel, number=10, assume=abs(f) <= B / 2, proof=[geometric_sum()]
)

paper.identity(
    "la_nb_dirichlet",
    AF_SWB(du),
    over_array(W(n) * over_band(S2(f) * kernel), n) / M,
    number=11,
    rests_on=["la_nb_full", "wdw_exp_expanded", "dirichlet_kernel"],
    proof=[by(dirichlet, backwards=True), orthogonality(), swap()],
    note="The equals sign is printed twice.",
)

_ON_THE_LOBE = {M: 2 / EPSILON + 1, B_f: EPSILON, d_lambda: half, du: 2}
_BESIDE_THE_LOBE = {**_ON_THE_LOBE, du: 2 - EPSILON**2}  # (12) itself is 0/0 on it
_AT_BROADSIDE = {**_ON_THE_LOBE, du: 1}
_ROUGH_TAPER = {**_AT_BROADSIDE, M: 4 / EPSILON + 1, w: Lambda(m, cis(-m / 2))}
_LOPSIDED_SPECTRUM = {**_AT_BROADSIDE, du: 2 / _ON_THE_LOBE[M] + EPSILON**4, w: "hann", S2: "tones:0,0.5"}


def narrowband_signal(given: Mapping[Any, sp.Expr], *, assumes_even: bool = True) -> dict[str, Any]:
    """What (12) and the approximations that follow from it share: the printed condition, and ours."""
    any_taper, even = w not in given, [] if S2 in given else [Even(S2)]
    needs = "|S|² is even, " * (not assumes_even) + "the taper is smooth and " * any_taper
    return {
        "given": given,
        "assume": [NYQUIST_SPACING, *even * assumes_even],
        "small": [B_f, 1 / M],
        "scale": error_bounds.weight_sum if any_taper else sqrt(M),
        "limits": [
            _ON_THE_LOBE if assumes_even else _BESIDE_THE_LOBE,
            *[_ROUGH_TAPER] * any_taper,
            *[_LOPSIDED_SPECTRUM] * (not assumes_even),
        ],
        "impact": "Figs. 1–3 are untouched at broadside, where d·|Δu| ≤ ½. Steering can break it.",
        "correction": Correction(
            f"A small bandwidth is not enough. It holds if {needs}d·Δu stays clear of the first grating "
            "lobe over the whole band.",
            assume=even,
            regime=error_bounds.farthest_phase_step <= error_bounds.REACH,
            bound=error_bounds.ANY_TAPER if any_taper else error_bounds.EQUAL_WEIGHTS,
            leads=[
                {M: 1, d_lambda: half, du: 1, B_f: 0.1},
                {M: 3, d_lambda: half, du: 0.9, B_f: 0.1, w: [0, 1, 0]},
                {M: 11, d_lambda: half, du: 0.08, B_f: 0.1},
                {M: 75, d_lambda: half, du: 1, B_f: 0.02},
                {M: 501, d_lambda: half, du: 1, B_f: 0.002},
            ],
            trend=Trend(2, {M: 5, d_lambda: half, du: half, B_f: EPSILON}),
            outside={M: 41, d_lambda: half, du: 1.999, B_f: 0.1},
        ),
    }


_shift = d_s / lambda_c * du + n / M
carrier_in_denominator = (
    over_array(W(n) / sin(pi * _shift) * over_band(S2(f) * sin(pi * M * (_shift + f / c * d_s * du))), n) / M
)
cosine_integral = over_band(S2(f) * cos(pi * f * M * d_s * du / c))
narrowband_pattern = over_array(W(n) * sin(pi * M * _shift) / sin(pi * _shift), n) / M

paper.approximation(
    "la_nb_simp",
    AF_SWB(du),
    carrier_in_denominator,
    number=12,
    rests_on="la_nb_dirichlet",
    # The equal form (13) has no 0/0 where a denominator vanishes.
    evaluate_as=cosine_integral * narrowband_pattern,
    **narrowband_signal({}, assumes_even=False),
)

paper.approximation(
    "la_nb_cos_int",
    AF_SWB(du),
    cosine_integral * narrowband_pattern,
    number=13,
    rests_on=["la_nb_simp", "even_spectrum_factors"],
    note="Printed with =, but it inherits the approximation in (12).",
    **narrowband_signal({}),
)

paper.identity(
    "even_spectrum_factors",
    carrier_in_denominator,
    cosine_integral * narrowband_pattern,
    assume=Even(S2),
    rests_on="la_nb_simp",
    proof=[parity(f)],
    note="The passage from (12) to (13), which adds no error.",
)

at_carrier = paper.identity(
    "dirichlet_at_carrier",
    over_array(cis(m * _shift)),
    sin(pi * M * _shift) / sin(pi * _shift),
    rests_on="dirichlet_kernel",
    proof=[geometric_sum()],
    note="Equation (10) at f = 0.",
)

paper.identity(
    "kernels_sum_to_pattern",
    narrowband_pattern,
    AF_SNB(du, f_c),
    rests_on=["wdw_exp_expanded", "dirichlet_at_carrier"],
    proof=[by(at_carrier, backwards=True), orthogonality()],
    note="The passage from (13) to (16), which adds no error.",
)
