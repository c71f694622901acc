"""Points for the search to try, each named after its equation. None of them is part of a claim.

LEADS are tried first. LIMITS are paths into the printed condition, along which the error stays large.
FOR_BOUND has leads that come near our bound, a path along which the error falls, and a point outside the
regime.
"""

from sympy import Lambda

from derivations.wideband.notation import (
    S2,
    B_f,
    M,
    N,
    P,
    across,
    cis,
    cosines,
    d_lambda,
    du,
    f,
    f_c,
    half,
    k,
    m,
    tau,
    u_tau,
    v,
    w,
)
from stepcheck import EPSILON, Trend

_LOPSIDED = "tones:0,0.5"

# The narrowband-signal approximation, (12)–(20)

_ON_THE_LOBE = {M: 2 / EPSILON + 1, B_f: EPSILON, d_lambda: half, du: 2}
_BESIDE_THE_LOBE = {**_ON_THE_LOBE, du: 2 - EPSILON**2}  # (12) itself is 0/0 on it
_AT_BROADSIDE = {**_ON_THE_LOBE, du: 1}
_ROUGH_TAPER = {**_AT_BROADSIDE, M: 4 / EPSILON + 1, w: Lambda(m, cis(-m / 2))}
_LOPSIDED_SPECTRUM = {**_AT_BROADSIDE, du: 2 / _ON_THE_LOBE[M] + EPSILON**4, w: "hann", S2: _LOPSIDED}

LIMITS_12 = [_BESIDE_THE_LOBE, _ROUGH_TAPER, _LOPSIDED_SPECTRUM]
LIMITS_13_16_19 = [_ON_THE_LOBE, _ROUGH_TAPER]
LIMITS_17_20 = [_ON_THE_LOBE]
FOR_BOUND_12_TO_20 = {
    "leads": [
        {M: 1, d_lambda: half, du: 1, B_f: 0.1},
        {M: 3, d_lambda: half, du: 0.9, B_f: 0.1, w: [0, 1, 0]},
        {M: 11, d_lambda: half, du: 0.08, B_f: 0.1},
        {M: 75, d_lambda: half, du: 1, B_f: 0.02},
        {M: 501, d_lambda: half, du: 1, B_f: 0.002},
    ],
    "trend": Trend(2, {M: 5, d_lambda: half, du: half, B_f: EPSILON}),
    "outside": {M: 41, d_lambda: half, du: 1.999, B_f: 0.1},
}

# The continuous aperture, (22)–(40)

LIMITS_22 = [{M: 1 / EPSILON + 1, B_f: EPSILON, d_lambda: half, du: 2}]
FOR_BOUND_22 = {
    "leads": [{M: 10, d_lambda: half, du: half, B_f: 0.01}],
    "trend": Trend(1, {M: 4 / EPSILON + 2, d_lambda: half, du: half, B_f: EPSILON**2}),
    "outside": {M: 101, d_lambda: half, du: 2, B_f: 0.01},
}

LIMITS_31 = [{M: 27, d_lambda: 2, B_f: EPSILON / 4, du: half, v: 1}]
FOR_BOUND_31 = {
    "leads": [
        {M: 10, d_lambda: half, du: half, B_f: 0.01, v: half / 2},
        {M: 40, d_lambda: half, du: 1, B_f: 0.2, v: 0.05, S2: _LOPSIDED},
    ],
    "trend": Trend(1, {M: 4 / EPSILON + 2, d_lambda: half, du: half, B_f: EPSILON**2, v: half / 2}),
    "outside": {M: 27, d_lambda: 2, B_f: 0.001, du: half, v: 1},
}

LEADS_33_34 = [
    {M: size, d_lambda: 1, B_f: half, du: 0.7, w: [1, 2j, -3][:size], S2: _LOPSIDED} for size in (1, 2, 3)
]
LEADS_37 = [{B_f: 0.1, tau: 1}]
LEADS_39_40 = [
    {f_c: 1, B_f: 1, tau: delay, M: size, du: 0.5, u_tau: 0.3} for delay, size in ((0, 1), (0.7, 2), (-2, 3))
]

# Grating lobes, (42)–(44)

_LONG = {M: 20 / EPSILON, d_lambda: half, B_f: half, du: 1}

LIMITS_42 = [{**_LONG, u_tau: 1.25 - EPSILON / 1000}]
FOR_BOUND_42 = {
    "leads": [{M: 40, d_lambda: half, B_f: half, du: 1, u_tau: place} for place in (1, 1.2, 1.3)],
    "trend": Trend(1, {**_LONG, M: 16 / EPSILON, u_tau: 1}),
    "outside": {M: 1000, d_lambda: half, B_f: half, du: 1, u_tau: 1.2499},
}

LIMITS_43 = [{M: 1 / EPSILON + 1, d_lambda: half, u_tau: 2}]
FOR_BOUND_43 = {
    "leads": [{M: 10, d_lambda: half, u_tau: half}],
    "trend": Trend(1, {M: 4 / EPSILON + 2, d_lambda: half, u_tau: half}),
    "outside": {M: 101, d_lambda: half, u_tau: 1.999},
}

LIMITS_44 = [{M: 2 / EPSILON**2 + 1, d_lambda: 2, B_f: EPSILON / 2, k: 1}]
FOR_BOUND_44 = {
    "leads": [
        {M: size, d_lambda: 2, B_f: 0.2, k: order} for size, order in ((1, 1), (20, 1), (26, -2), (26, 1))
    ],
    "trend": Trend(2, {M: 2 / EPSILON, d_lambda: 2, B_f: 0.2, k: 1}),
    "outside": {M: 11, d_lambda: 5, B_f: half, k: 5},
}

# The claims in the prose, and our own steps

LEADS_ENVELOPE = [{M: 201, d_lambda: 2, B_f: 0.2, k: 1, across: -0.85}]
LEADS_FLAT_IS_BEST = [{M: 27, d_lambda: 2, B_f: 0.04, k: 1, S2: "tones:-0.5,0.5"}]
LEADS_AMPLITUDE_WINDOW = [{B_f: 1, f: 0}]

FOR_BOUND_ALIASED = {
    "leads": [
        {M: size, d_lambda: 2, du: place, B_f: 0.01, P: 2}
        for size, place in ((10, 1.125), (26, 0.5), (27, 1))
    ],
    "trend": Trend(1, {M: 4 / EPSILON + 2, d_lambda: 2, du: 0.625, B_f: EPSILON**2, P: 2}),
    "outside": {M: 27, d_lambda: 2, du: 1, B_f: 0.01, P: 1},
}
FOR_BOUND_WINDOWED = {
    "leads": [
        {M: size, d_lambda: 2, B_f: 0.2, k: 1, N: len(a), cosines: a}
        for size, a in ((1, [1]), (20, [1]), (26, [1, 1]), (27, [1, 0.85]))
    ],
    "trend": Trend(2, {M: 2 / EPSILON, d_lambda: 2, B_f: 0.2, k: 1, N: 2, cosines: [1, 0.5]}),
    "outside": {M: 3, d_lambda: 5, B_f: half, k: 5, N: 1},
}
