"""Equation (42): the kernel of a flat spectrum as a rectangle."""

import sympy as sp
from sympy import Ne

from derivations.wideband import error_bounds
from derivations.wideband.notation import B, B_f, D_lambda, M, d_lambda, du, f_c, half, paper, u_tau
from derivations.wideband.spectral_windows import flat_kernel
from stepcheck import EPSILON, Correction, Rect, Trend


def rect_kernel(centre: sp.Expr) -> sp.Expr:
    return Rect((centre - u_tau) / (B / f_c * abs(centre)))


height = f_c / (B * abs(du))

# The distances from u_tau to the two edges, in beamwidths.
_to_edges = [M * d_lambda * (u_tau - du * (1 + sign * B_f / 2)) for sign in (1, -1)]
_LONG = {M: 20 / EPSILON, d_lambda: half, B_f: half, du: 1}

paper.approximation(
    "rd_norm_rect",
    flat_kernel,
    height * rect_kernel(du),
    number=42,
    assume=[Ne(du, 0), M >= 2],
    small=[1 / (D_lambda * B_f * abs(du))],
    scale=height,
    limits=[{**_LONG, u_tau: 1.25 - EPSILON / 1000}],
    rests_on="rd_norm_uni_spec",
    note="The condition is printed as ≫ 0; it is read as ≫ 1, as the text has it.",
    impact="No figure is affected: none draws the rectangle, and (44) does not depend on its edges.",
    correction=Correction(
        "Beside an edge of the rectangle the error stays near half its height, however long the array. "
        "It holds a beamwidth or more from both edges, and ≫ 0 must read ≫ 1.",
        assume=Ne(du, 0),
        regime=[abs(distance) >= 1 for distance in _to_edges],
        bound=sum(error_bounds.sine_integral_tail(distance) for distance in _to_edges),
        leads=[{M: 40, d_lambda: half, B_f: half, du: 1, u_tau: place} for place in (1, 1.2, 1.3)],
        trend=Trend(1, {**_LONG, M: 16 / EPSILON, u_tau: 1}),
        outside={M: 1000, d_lambda: half, B_f: half, du: 1, u_tau: 1.2499},
    ),
)
