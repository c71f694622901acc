"""What the paper says in words about grating lobes and windows."""

import sympy as sp
from sympy import cos, pi, sqrt

from derivations.wideband import bound_proofs, error_bounds, leads, wording
from derivations.wideband.autocorrelation import R
from derivations.wideband.envelope_integral import AT_A_LOBE, UNIT_PEAK, VISIBLE_LOBE, envelope
from derivations.wideband.notation import (
    S2,
    UNIFORM_SPECTRUM,
    B,
    B_f,
    M,
    across,
    c,
    d_lambda,
    d_s,
    du,
    f,
    half,
    k,
    m,
    over_array,
    paper,
    u_g,
)
from derivations.wideband.signal_model import AF_SWB
from stepcheck import Correction, Even, Sinc, SincIntegral

_step = d_lambda * du
_farthest = abs(_step - k) + B_f * abs(_step) / 2
_ONE_LOBE = [*VISIBLE_LOBE, abs(k) * B_f <= half, B_f <= half]

# That (44) is the envelope of the grating lobes.
paper.inequality(
    "prose_envelope",
    abs(AF_SWB(du)),
    envelope,
    given=AT_A_LOBE | UNIT_PEAK | UNIFORM_SPECTRUM | {du: u_g * (1 + across * B_f / 2)},
    # Well inside the conditions of (44), so that its own small error cannot be the cause.
    assume=[*_ONE_LOBE, M >= 100],
    rests_on="gl_env_approx",
    note=wording.NOTE_ENVELOPE,
    leads=leads.LEADS_ENVELOPE,
    impact=wording.IMPACT_ENVELOPE,
    correction=Correction(
        wording.CORRECTION_ENVELOPE,
        rhs=(2 * SincIntegral(1) + 4 * error_bounds.aliases(_farthest) / pi) / (M * B_f * abs(_step)),
        assume=_ONE_LOBE,
        proof=bound_proofs.OF_ENVELOPE,
    ),
)


def _level(autocorrelation: sp.Expr) -> sp.Expr:
    """Of lobe k at its centre, for equal weights."""
    return abs(over_array(autocorrelation)) / M


_delay = m * d_s * u_g / c

# That a flat spectrum suppresses them best.
paper.inequality(
    "prose_flat_is_best",
    _level(Sinc(B * _delay)),
    _level(R(_delay)),
    given=AT_A_LOBE,
    # Up to here no spectrum splits the lobe, so its level at the centre is a fair measure of it.
    assume=[*VISIBLE_LOBE, Even(S2), M * B_f * abs(k) <= 1.1],
    rests_on="gl_env_exact",
    note=wording.NOTE_FLAT_IS_BEST,
    leads=leads.LEADS_FLAT_IS_BEST,
    impact=wording.IMPACT_FLAT_IS_BEST,
    correction=Correction(
        wording.CORRECTION_FLAT_IS_BEST,
        rhs=_level(Sinc(B * _delay) + (Sinc(B * _delay + 1) + Sinc(B * _delay - 1)) / 2),
        assume=[*VISIBLE_LOBE, abs(k) * B_f / 2 <= error_bounds.REACH],
    ),
)

_hann = 1 + cos(2 * pi * f / B)

# That a window on |S|, as in the captions, is the window on |S|² of (37).
paper.identity(
    "prose_amplitude_window",
    (sqrt(2 / (3 * B)) * _hann) ** 2,
    _hann / B,
    assume=abs(f) <= B / 2,
    rests_on="autocorr_wdw",
    note=wording.NOTE_AMPLITUDE_WINDOW,
    leads=leads.LEADS_AMPLITUDE_WINDOW,
    impact=wording.IMPACT_AMPLITUDE_WINDOW,
    correction=Correction(
        wording.CORRECTION_AMPLITUDE_WINDOW,
        rhs=(1 + 4 * cos(2 * pi * f / B) / 3 + cos(4 * pi * f / B) / 3) / B,
        proof=[],
    ),
)
