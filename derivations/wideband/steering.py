"""Ours: power, phase shifters, uneven positions and directivity; see docs/paper/array-design.md."""

import sympy as sp
from sympy import Integral, Interval, Sum, conjugate

from derivations.wideband.autocorrelation import R
from derivations.wideband.fast_path import nu
from derivations.wideband.notation import S2, cis, d_lambda, du, f, f_c, m, n, over_band, paper
from stepcheck import Sinc
from stepcheck.proofs import exponential_integral, swap

# M and w under other names, so that the sums over pairs are drawn short. The claims are for any length.
count = paper.integer("M_s", positive=True, sizes=(1, 5), keyword="elements", about="the number of elements")
a = paper.weights(
    "w_s",
    -(count - 1) / 2,
    (count - 1) / 2,
    keyword="taper",
    about="a SciPy window's name (scaled to unit energy), or weights (used as given)",
)
u_s = paper.real("u_s", within=Interval(-1, 1), keyword="u_steer", about="sin θ′, the sine of the steering")
u = paper.real("u")
place = paper.real(
    "x_m", sizes=(0.01, 20), keyword="position", about="the element's position, in wavelengths"
)
offset = paper.real(
    "o_m", sizes=(0.01, 5), keyword="offset", about="the position less its subarray's centre, in wavelengths"
)


def _over(term: sp.Expr, *indices: sp.Symbol) -> sp.Expr:
    return Sum(term, *((index, -(count - 1) / 2, (count - 1) / 2) for index in indices))


def _pattern(step: sp.Expr) -> sp.Expr:
    return _over(a(m) * cis(m * step), m)


def _power(step: sp.Expr) -> sp.Expr:
    """The pattern times its conjugate."""
    return _pattern(step) * _over(conjugate(a(n)) * cis(-n * step), n)


def _over_pairs(term: sp.Expr) -> sp.Expr:
    return _over(a(m) * conjugate(a(n)) * term, m, n)


_scale = 1 + f / f_c
_lag = (m - n) * d_lambda

paper.identity(
    "band_power",
    over_band(S2(f) * _power(d_lambda * du * _scale)),
    _over_pairs(cis(_lag * du) * R(_lag * du / f_c)),
    ours=True,
    rests_on="fast_band_average",
    proof=[swap()],
    note="The band-averaged power is (23) again, for an array with an element at each lag m − n.",
)

paper.identity(
    "phase_steered",
    over_band(S2(f) * _pattern(d_lambda * (u_s - _scale * (u_s - du)))),
    _over(a(m) * cis(m * d_lambda * du) * R(m * d_lambda * (du - u_s) / f_c), m),
    ours=True,
    rests_on="wb_af_r_sum",
    proof=[swap()],
    note="Phase shifters give every frequency the carrier's phases: the band smears about broadside.",
)

paper.identity(
    "uneven_element",
    over_band(S2(f) * cis(place * du * _scale)),
    cis(place * du) * R(place * du / f_c),
    ours=True,
    rests_on="autocorr",
    proof=[],
    note="One element's term of (23), at any position on the line.",
)

paper.identity(
    "subarray_element",
    over_band(S2(f) * cis((place - offset) * u_s * _scale + offset * u_s - place * (u_s - du) * _scale)),
    cis(place * du) * R((place * du - offset * u_s) / f_c),
    ours=True,
    rests_on="uneven_element",
    proof=[],
    note="One element's term, with a delay for its subarray's centre and a phase shifter for the rest.",
)

_squinted = (du + nu * u_s) / (1 + nu)

paper.identity(
    "squint",
    _pattern(d_lambda * (u_s - (1 + nu) * (u_s - _squinted))),
    _pattern(d_lambda * du),
    ours=True,
    rests_on="phase_steered",
    proof=[],
    note="With phase shifters, what the carrier has at Δu stands at (Δu + ν·sin θ′)/(1 + ν) at ν = f/f_c.",
)
paper.definition("squint", sp.Symbol("Delta_u_nu"), _squinted, ours=True)

_mean_power = _over_pairs(cis(_lag * u_s) * Sinc(2 * _lag))

paper.identity(
    "mean_power",
    Integral(_power(d_lambda * (u_s - u)), (u, -1, 1)) / 2,
    _mean_power,
    ours=True,
    proof=[swap(), exponential_integral(u)],
    note="The mean power over the sphere at the carrier. Directivity is a direction's power over this.",
)
paper.definition("directivity", sp.Symbol("D_0"), abs(_pattern(d_lambda * du)) ** 2 / _mean_power, ours=True)

paper.identity(
    "transmit_convention",
    conjugate(_over(a(m) * cis(-m * d_lambda * du), m)),
    _over(conjugate(a(m)) * cis(m * d_lambda * du), m),
    ours=True,
    proof=[],
    note="With the opposite sign in the exponent, weights give the level that their conjugates give here.",
)
