"""The narrowband pattern summed across a span of phase steps: the lemmas of `prose_envelope`."""

import sympy as sp
from sympy import cos, pi, sign

from derivations.wideband.lemmas.means import averaged_aliases
from derivations.wideband.lemmas.notation import M, Y, at_most, has_sign, lemmas, r, y, z
from derivations.wideband.lemmas.sine_integral import si_against_sign
from derivations.wideband.lemmas.sums import sinc_falls
from derivations.wideband.notation import m, over_array
from stepcheck import Sinc, SincIntegral
from stepcheck.proofs.termwise.rule import instance, termwise

si_first_peak = at_most(
    "si_first_peak",
    "si_0",
    SincIntegral(z),
    SincIntegral(1),
    assume=[z >= -2, z <= 2],
    note="The sine integral about its first peak.",
)

si_peak = at_most(
    "si_peak",
    "si_1",
    SincIntegral(z),
    SincIntegral(1),
    rests_on=["si_first_peak", "si_against_sign"],
    proof=[
        termwise(instance(si_first_peak, z=z), where=abs(z) <= 2),
        termwise(instance(si_against_sign, z=z) + sign(z) / 2, where=abs(z) >= 2),
    ],
    note="Its first peak is its highest.",
)

span = lemmas.identity(
    "span",
    2 * r * cos(2 * pi * z * y) * Sinc(2 * z * r),
    (y + r) * Sinc(2 * z * (y + r)) - (y - r) * Sinc(2 * z * (y - r)),
    ours=True,
    proof=[],
    note="The term of an element at z, integrated over the phase steps y ± r.",
)

_integrated = y * over_array(Sinc(2 * m * y)) - SincIntegral(M * y)

integrated_aliases = at_most(
    "integrated_aliases",
    "alias_integral",
    _integrated,
    Y / (3 * M * Sinc(Y)),
    assume=[abs(y) <= Y, Y < 1],
    rests_on=["averaged_aliases", "sinc_falls"],
    proof=[
        *(
            termwise(
                M
                * y
                * instance(averaged_aliases, M=M, Y=side * y, q=0, N=1)
                * Sinc(y)
                / instance(sinc_falls, y=y, Y=Y),
                where=has_sign(y, side),
                keep=(Sinc(y),),
            )
            for side in (1, -1)
        ),
        termwise(_integrated, where=sp.And(y >= 0, y <= 0)),
    ],
    note="The integral of the aliases from 0 to y.",
)
