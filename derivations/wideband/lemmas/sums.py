"""A sum over the elements against the integral over the aperture: the lemmas of (22), (31) and (43)."""

from sympy import Integral, pi, sin

from derivations.wideband import error_bounds
from derivations.wideband.lemmas.notation import M, Y, at_most, lemmas, s, y
from derivations.wideband.notation import cis, m, over_array
from stepcheck import Sinc
from stepcheck.proofs import exponential_integral, geometric_sum
from stepcheck.proofs.termwise.rule import instance, termwise

sinc_near_one = at_most(
    "sinc_near_one",
    "sinc_deficit",
    1 - Sinc(y),
    (pi * y) ** 2 / 6,
    assume=[y > -1, y < 1],
    note="The sinc lies above its first two terms.",
)

sinc_falls = lemmas.inequality(
    "sinc_falls",
    Sinc(Y),
    Sinc(y),
    ours=True,
    assume=[abs(y) <= Y, Y < 1],
    proof=termwise(
        Integral(2 * sin(pi * s * (Y + y) / 2) * sin(pi * s * (Y - y) / 2), (s, 0, 1)), exponential_integral()
    ),
    note="The main lobe of the sinc falls from its centre.",
)


aperture = lemmas.identity(
    "aperture",
    M * Sinc(M * y),
    Integral(cis(m * y), (m, -M / 2, M / 2)),
    ours=True,
    proof=[exponential_integral()],
    note="The pattern of a continuous aperture.",
)

alias_sum = over_array(cis(m * y)) - M * Sinc(M * y)
in_sincs = M * Sinc(M * y) * instance(sinc_near_one, y=y) / instance(sinc_falls, y=y, Y=Y)

aliases = at_most(
    "aliases",
    "alias_sum",
    alias_sum,
    M * error_bounds.aliases(Y),
    assume=[abs(y) <= Y, Y < 1],
    rests_on=["sinc_near_one", "sinc_falls"],
    proof=termwise(in_sincs, geometric_sum(), keep=(Sinc(M * y),)),
    note="A sum over the elements against the integral over the aperture, for every M.",
)

# Two links in the bound of `wb_int_aliased`, which is derived by hand.

P = lemmas.integer("P", positive=True, sizes=(1, 20), about="the order of an alias")

lemmas.identity(
    "alias_term",
    (-1) ** (P * (M - 1)) * M * (Sinc(M * (y - P)) + Sinc(M * (y + P))),
    sin(pi * M * y) * (-1) ** P * 2 * y / (pi * (y**2 - P**2)),
    ours=True,
    proof=[],
    note="The two aliases of order P, as a term of the partial fractions of 1/sin πy.",
)

lemmas.inequality(
    "alias_terms_shrink",
    abs(y) / ((P + 1) ** 2 - y**2),
    abs(y) / (P**2 - y**2),
    ours=True,
    assume=abs(y) < P,
    note="Beyond the phase step, each such term is smaller than the one before.",
)
