"""The paper's symbols, in physical units.

The free variables are the ones that an engineer chooses. Lengths and the bandwidth follow from them.
"""

import sympy as sp
from sympy import I, Integral, Interval, Lambda, Rational, Sum, exp, pi, sqrt

from stepcheck import Derivation

paper = Derivation(
    "Wachowiak, Bourdoux and Pollin: Analysis and Approximation of a Spatially Wideband Antenna Array Factor"
)
half = Rational(1, 2)

M = paper.integer(
    "M",
    positive=True,
    sizes=(1, 4000),
    edges=(1, 2, 3, 26, 27, 1000, 2001),
    keyword="elements",
    about="the number of elements",
)
d_lambda = paper.real(
    "d_lambda",
    positive=True,
    sizes=(0.01, 20),
    edges=(half, half / 2, 1, 2, 5),
    keyword="spacing",
    about="the element spacing, in wavelengths",
)
B_f = paper.real(
    "B_f",
    within=Interval.Ropen(0, 2),
    sizes=(1e-9, 2),
    edges=(0.1, 0.01, half, 1e-12, 1.999),
    keyword="fractional_bandwidth",
    about="the bandwidth over the carrier frequency",
)
f_c = paper.real(
    "f_c",
    positive=True,
    unit="1/s",
    sizes=(0.1, 10),
    edges=(28_000_000_000,),
    keyword="carrier",
    about="the carrier frequency",
)
c = paper.real(
    "c",
    positive=True,
    unit="m/s",
    sizes=(0.1, 10),
    edges=(299_792_458,),
    keyword="wave_speed",
    about="the speed of the wave",
)
du = paper.real(
    "Delta_u",
    sizes=(1e-6, 2),
    edges=(0, 2, -2, 1 / d_lambda, -1 / d_lambda, 2 / d_lambda, 1 / (M * d_lambda), half / (M * d_lambda)),
    keyword="du",
    about="sin θ′ − sin θ, where θ′ is the steering angle",
)
u_tau = paper.real(
    "u_tau",
    sizes=(1e-6, 4),
    edges=(0, du, du * (1 + B_f / 2), du * (1 - B_f / 2), 1 / d_lambda, half / (M * d_lambda)),
    keyword="u_tau",
    about="the direction sine that the kernel is convolved over",
)
v = paper.real(
    "v",
    sizes=(1e-6, 3),
    edges=(0, half, 1, half / M),
    keyword="v",
    about="the spatial frequency, in cycles an element",
)
f = paper.real("f", unit="1/s", edges=(0,), keyword="f", about="the frequency, less the carrier")
tau = paper.real("tau", unit="s", sizes=(0.01, 30), edges=(0,), keyword="tau", about="the delay")
m = paper.real("m", keyword="m", about="the element's index, counted from the centre")
n = paper.real("n", keyword="n", about="the DFT bin, counted from the centre")
x = paper.real("x", unit="m")
x_lambda = paper.real("x_lambda")
t = paper.real("t", unit="s")

lambda_c = paper.let("lambda_c", c / f_c, unit="m")
d_s = paper.let("d_s", d_lambda * lambda_c, unit="m")
B = paper.let("B", B_f * f_c, unit="1/s")
D = paper.let("D", (M - 1) * d_s, unit="m")
D_lambda = paper.let("D_lambda", (M - 1) * d_lambda)

paper.assume(B_f > 0, abs(du) <= 2)

w = paper.weights(
    "w",
    -(M - 1) / 2,
    (M - 1) / 2,
    keyword="taper",
    about="a SciPy window's name (scaled to unit energy), or weights (used as given)",
)
S2 = paper.density(
    "|S|^2", -B / 2, B / 2, unit="s", keyword="spectrum", about="the shape of |S|², scaled to unit energy"
)

# Grating lobes
k = paper.integer("k", sizes=(1, 10), keyword="order", about="the order of the grating lobe")
u_g = paper.real(
    "u_g", sizes=(1e-3, 2), edges=(1 / d_lambda,), keyword="u_g", about="the grating lobe's position in Δu"
)
across = paper.real("zeta", within=Interval(-1, 1), about="the place across a smeared lobe, edge to edge")

# Ours: cosine-sum windows, and aliases
N = paper.integer("N", positive=True, sizes=(1, 5), within=Interval(1, 64))
P = paper.integer(
    "P",
    within=Interval(0, sp.oo),
    sizes=(1, 60),
    keyword="aliases",
    about="how many aliases to add on each side: d·|Δu|·(1 + Bf/2) or more",
)
cosines = paper.weights(
    "a_cos", 0, N - 1, keyword="spectrum", about="the coefficients of a cosine-sum window, such as 'hann'"
)

UNIFORM_TAPER = {w: Lambda(m, 1 / sqrt(M))}
UNIFORM_SPECTRUM = {S2: Lambda(f, 1 / B)}
NYQUIST_SPACING = d_lambda <= half


def cis(cycles: sp.Expr) -> sp.Expr:
    """exp(j2π·cycles)"""
    return exp(2 * pi * I * cycles)


def over_array(term: sp.Expr, index: sp.Symbol = m) -> sp.Expr:
    """The sum over M indices placed symmetrically about 0; for an even M they are half-integers."""
    return Sum(term, (index, -(M - 1) / 2, (M - 1) / 2))


def over_band(integrand: sp.Expr) -> sp.Expr:
    return Integral(integrand, (f, -B / 2, B / 2))
