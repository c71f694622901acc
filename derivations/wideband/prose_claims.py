"""What the paper says in words about grating lobes and windows."""

import sympy as sp
from sympy import cos, pi, sqrt

from derivations.wideband import error_bounds
from derivations.wideband.autocorrelation import R
from derivations.wideband.envelope_integral import AT_A_LOBE, UNIT_PEAK, VISIBLE_LOBE, envelope, k, u_g
from derivations.wideband.notation import (
    S2,
    UNIFORM_SPECTRUM,
    B,
    B_f,
    M,
    c,
    d_lambda,
    d_s,
    du,
    f,
    half,
    m,
    over_array,
    paper,
)
from derivations.wideband.signal_model import AF_SWB
from stepcheck import Correction, Even, Sinc, SincIntegral

across = paper.real("zeta", within=sp.Interval(-1, 1), about="the place across a smeared lobe, edge to edge")

_step = d_lambda * du
_farthest = abs(_step - k) + B_f * abs(_step) / 2
_ONE_LOBE = [*VISIBLE_LOBE, abs(k) * B_f <= half, B_f <= half]

paper.inequality(
    "prose_envelope",
    abs(AF_SWB(du)),
    envelope,
    given=AT_A_LOBE | UNIT_PEAK | UNIFORM_SPECTRUM | {du: u_g * (1 + across * B_f / 2)},
    # Well inside the conditions of (44), so that its own small error cannot be the cause.
    assume=[*_ONE_LOBE, M >= 100],
    leads={M: 201, d_lambda: 2, B_f: 0.2, k: 1, across: -0.85},
    rests_on="gl_env_approx",
    note="The text calls (44) the envelope of the grating lobes. Here that is read as an upper bound.",
    impact="The curves in Figs. 9–12 are right as levels at u_g. As limits they are optimistic.",
    correction=Correction(
        "(44) is the level at u_g. The smeared lobe rises above it, most of all near its inner edge. "
        "This bound holds across the lobe.",
        rhs=(2 * SincIntegral(1) + 4 * error_bounds.aliases(_farthest) / pi) / (M * B_f * abs(_step)),
        assume=_ONE_LOBE,
    ),
)


def _level(autocorrelation: sp.Expr) -> sp.Expr:
    """Of lobe k at its centre, for equal weights."""
    return abs(over_array(autocorrelation)) / M


_delay = m * d_s * u_g / c

paper.inequality(
    "prose_flat_is_best",
    _level(Sinc(B * _delay)),
    _level(R(_delay)),
    given=AT_A_LOBE,
    # Up to here no spectrum splits the lobe, so its level at the centre is a fair measure of it.
    assume=[*VISIBLE_LOBE, Even(S2), M * B_f * abs(k) <= 1.1],
    leads={M: 27, d_lambda: 2, B_f: 0.04, k: 1, S2: "tones:-0.5,0.5"},
    rests_on="gl_env_exact",
    note="The text says that a flat spectrum suppresses grating lobes best.",
    impact="Fig. 8 is untouched: the usual windows fall towards the edges of the band.",
    correction=Correction(
        "While the lobe is smeared over about a beamwidth or less, power at the edges of the band does "
        "better. A flat spectrum does beat a Hann window.",
        rhs=_level(Sinc(B * _delay) + (Sinc(B * _delay + 1) + Sinc(B * _delay - 1)) / 2),
        assume=[*VISIBLE_LOBE, abs(k) * B_f / 2 <= error_bounds.REACH],
    ),
)

_hann = 1 + cos(2 * pi * f / B)

paper.identity(
    "prose_amplitude_window",
    (sqrt(2 / (3 * B)) * _hann) ** 2,
    _hann / B,
    assume=abs(f) <= B / 2,
    leads={B_f: 1, f: 0},
    rests_on="autocorr_wdw",
    note="The captions window the amplitude |S|, and (37) windows |S|². Here both are Hann, at unit energy.",
    impact="We follow (37). If Fig. 1 windowed the amplitude, its curves belong to the squared windows.",
    correction=Correction(
        "The two are different spectra. A Hann window on |S| is a sum of three cosines on |S|².",
        rhs=(1 + 4 * cos(2 * pi * f / B) / 3 + cos(4 * pi * f / B) / 3) / B,
        proof=[],
    ),
)
