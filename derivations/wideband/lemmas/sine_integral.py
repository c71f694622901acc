"""The sine integral against the sign function: the lemmas of (42)."""

import sympy as sp
from sympy import Rational, Si, cos, pi, sign, sin

from derivations.wideband import error_bounds
from derivations.wideband.lemmas.notation import (
    a,
    at_most,
    b,
    has_sign,
    lemmas,
    r,
    t,
    z,
)
from stepcheck import Rect, SincIntegral
from stepcheck.proofs.termwise.rule import instance, termwise

_tail = pi / 2 - Si(t)
_in_phase, _in_quadrature = 1 / t - 2 / t**3, 1 / t**2 - 6 / t**4
_remainder = Rational(13, 2) / t**4

si_near = at_most(
    "si_near",
    "si_tail_0",
    _tail,
    1 / t,
    assume=[t >= 3, t <= 4],
    note="The tail of the unnormalised sine integral, short of where its asymptotic series serves.",
)

si_series = at_most(
    "si_series",
    "si_remainder",
    sp.expand(_tail - _in_phase * cos(t) - _in_quadrature * sin(t)),
    _remainder,
    assume=t >= 4,
    note="Four terms of its asymptotic series.",
)

amplitude = at_most(
    "amplitude",
    "wave",
    a * cos(t) + b * sin(t),
    r,
    assume=[r >= 0, a**2 + b**2 <= r**2],
    note="A cosine and a sine add up to one wave.",
)

si_tail = at_most(
    "si_tail",
    "si_tail_1",
    _tail,
    1 / t,
    assume=t >= 3,
    rests_on=["si_near", "si_series", "amplitude"],
    proof=[
        termwise(instance(si_near, t=t), where=t <= 4),
        termwise(
            instance(si_series, t=t)
            + instance(amplitude, a=_in_phase, b=_in_quadrature, r=1 / t - _remainder, t=t),
            where=t >= 4,
        ),
    ],
    note="The tail of the unnormalised sine integral.",
)

si_against_sign = at_most(
    "si_against_sign",
    "si_ripple",
    SincIntegral(z) - sign(z) / 2,
    error_bounds.sine_integral_tail(z),
    assume=abs(z) >= 1,
    rests_on="si_tail",
    proof=[
        termwise(-side * instance(si_tail, t=side * pi * z) / pi, where=has_sign(z, side)) for side in (1, -1)
    ],
    note="The normalised sine integral against half the sign of its argument.",
)

rect_from_signs = lemmas.identity(
    "rect_from_signs",
    (sign(a) + sign(b)) / 2,
    Rect((a - b) / (2 * (a + b))),
    ours=True,
    assume=a + b > 0,
    note="A rectangle is the sum of its two edges.",
)
