"""Equation (42): the kernel of a flat spectrum as a rectangle."""

from sympy import Ne

from derivations.wideband import bound_proofs, error_bounds, leads, wording
from derivations.wideband.notation import (
    B,
    B_f,
    D_lambda,
    M,
    d_lambda,
    du,
    f_c,
    paper,
    u_tau,
)
from derivations.wideband.spectral_windows import flat_kernel
from stepcheck import Correction, Rect

height = f_c / (B * abs(du))

# The distances from u_tau to the two edges, in beamwidths.
_to_edges = [M * d_lambda * (u_tau - du * (1 + sign * B_f / 2)) for sign in (1, -1)]

paper.approximation(
    "rd_norm_rect",
    flat_kernel,
    height * Rect((du - u_tau) / (B / f_c * abs(du))),
    number=42,
    assume=[Ne(du, 0), M >= 2],
    small=[1 / (D_lambda * B_f * abs(du))],
    scale=height,
    rests_on="rd_norm_uni_spec",
    note=wording.NOTE_42,
    limits=leads.LIMITS_42,
    impact=wording.IMPACT_42,
    correction=Correction(
        wording.CORRECTION_42,
        assume=Ne(du, 0),
        regime=[abs(distance) >= 1 for distance in _to_edges],
        bound=sum(error_bounds.sine_integral_tail(distance) for distance in _to_edges),
        proof=bound_proofs.OF_42,
        **leads.FOR_BOUND_42,
    ),
)
