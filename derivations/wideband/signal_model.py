"""Equations (1)–(7): the array factor of any array, then of a uniform linear one in the far field."""

import sympy as sp
from sympy import conjugate, sin

from derivations.wideband import wording
from derivations.wideband.notation import (
    S2,
    c,
    cis,
    d_s,
    du,
    f,
    f_c,
    lambda_c,
    m,
    over_array,
    over_band,
    paper,
    w,
)
from stepcheck.proofs import swap

to_focus = paper.function("d_focus", unit="m")
to_point = paper.function("d_point", unit="m")
S = paper.function("S", real=False)
distance = paper.real("d", positive=True, unit="m", keyword="distance", about="the distance to the centre")
theta = paper.real("theta", keyword="theta", about="the angle from broadside, in radians")
theta_focus = paper.real("theta'", keyword="theta_focus", about="the steering angle, in radians")
frequency = paper.real("f_0", positive=True, unit="1/s")

delta_d = to_focus(m) - to_point(m)

# The two patterns of a uniform linear array, which all that follows is about: (5) put into (1) and (3).
AF_SNB = paper.define(None, "AF_SNB", (du, frequency), over_array(w(m) * cis(frequency / c * m * d_s * du)))
AF_SWB = paper.define(
    None,
    "AF_SWB",
    du,
    over_array(w(m) * cis(f_c / c * m * d_s * du) * over_band(S2(f) * cis(f / c * m * d_s * du))),
)

AF_any = paper.define(
    "nb_af",
    "AF_SNB_p",
    frequency,
    over_array(w(m) * cis(-frequency / c * to_focus(m)) * cis(frequency / c * to_point(m))),
    number=1,
    note=wording.NOTE_1,
)
paper.identity(
    "nb_af",
    AF_any(f_c),
    over_array(w(m) * cis(-f_c / c * delta_d)),
    number=1,
    proof=[],
    evaluate_as=AF_SNB(du, f_c),
)

matched = over_band(S(f) * conjugate(S(f)) * AF_any(f_c + f))
paper.definition("wb_af", sp.Symbol("AF_SWB_p"), matched, number=2, rests_on="nb_af")
paper.identity(
    "wb_af",
    matched,
    over_band(abs(S(f)) ** 2 * over_array(w(m) * cis(-(f_c + f) / c * delta_d))),
    number=2,
    rests_on="nb_af",
    proof=[],
    evaluate_as=AF_SWB(du),
)

paper.identity(
    "wb_af_sep",
    over_band(S2(f) * AF_any(f_c + f)),
    over_array(w(m) * cis(-f_c / c * delta_d) * over_band(S2(f) * cis(-f / c * delta_d))),
    number=3,
    rests_on="wb_af",
    proof=[swap()],
    evaluate_as=AF_SWB(du),
)

d_m = paper.define("dist_per_ant", "d_m", theta, distance - m * d_s * sin(theta), number=4)

paper.identity(
    "dist_diff_per_ant",
    d_m(theta_focus) - d_m(theta),
    -m * d_s * du,
    number=5,
    given={du: sin(theta_focus) - sin(theta)},
    rests_on="dist_per_ant",
    proof=[],
)

paper.identity(
    "wb_af_ula",
    AF_SWB(du),
    over_array(w(m) * cis(m * d_s / lambda_c * du) * over_band(S2(f) * cis(m * f / c * d_s * du))),
    number=6,
    rests_on=["wb_af_sep", "dist_diff_per_ant"],
    proof=[],
)

paper.identity(
    "la_nb_full",
    AF_SWB(du),
    over_band(S2(f) * over_array(w(m) * cis(m * (f_c + f) / c * d_s * du))),
    number=7,
    rests_on=["wb_af", "dist_diff_per_ant"],
    proof=[swap()],
)
