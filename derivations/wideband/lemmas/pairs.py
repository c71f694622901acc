"""Two frequencies on either side of the carrier, against the carrier: the lemmas of (12)–(20)."""

import sympy as sp
from sympy import Sum, cos, pi

from derivations.wideband import error_bounds
from derivations.wideband.lemmas.notation import (
    M,
    at_most,
    edge,
    lemmas,
    nu,
    s,
    w,
    y,
    z,
)
from derivations.wideband.notation import cis, m, over_array
from stepcheck import Sinc
from stepcheck.proofs import geometric_sum
from stepcheck.proofs.sums import over_weights
from stepcheck.proofs.termwise.rule import instance, termwise


def _lobes(reach: sp.Expr) -> sp.Expr:
    """sin πy(1 + reach)·sin πy(1 − reach), over (πy)²."""
    return (1 - reach**2) * Sinc(y * (1 + reach)) * Sinc(y * (1 - reach))


_IN_BAND = [abs(nu) <= edge, edge < 1, abs(y) * (1 + edge) < 1]

least_at_band_edge = lemmas.inequality(
    "least_at_band_edge",
    _lobes(edge),
    _lobes(nu),
    ours=True,
    assume=_IN_BAND,
    proof=termwise((edge**2 - nu**2) * Sinc(y * (edge + nu)) * Sinc(y * (edge - nu))),
    note="The product of the two frequencies' denominators is least at the edge of the band.",
)

_shift, _pattern = y * nu, over_array(cis(m * y))

pair_equal_weights = at_most(
    "pair_equal_weights",
    "pair_error_0",
    over_array(cis(m * y) * cos(2 * pi * m * _shift)) - cos(pi * M * _shift) * M * Sinc(M * y) / Sinc(y),
    M * nu**2 * (1 + abs(cos(pi * y))) ** 2 / (2 * _lobes(edge)),
    assume=_IN_BAND,
    rests_on="least_at_band_edge",
    proof=termwise(
        nu**2
        * (
            _pattern
            * cos(pi * M * _shift)
            * Sinc(_shift / 2) ** 2
            * (cos(pi * _shift) + cos(pi * y) ** 2)
            / 2
            - M * cos(pi * M * y) * cos(pi * y) * Sinc(M * _shift) * Sinc(_shift)
        )
        / instance(least_at_band_edge, y=y, nu=nu, nu_0=edge),
        geometric_sum(),
        keep=(cos(pi * y),),
    ),
    note="The error of (17) for two frequencies on either side of the carrier, for every M.",
)


def _arch(place: sp.Expr, shift: sp.Expr) -> sp.Expr:
    """cos 2π·place·shift − cos πM·shift, over (π·shift)². It is 0 at both ends of the aperture."""
    return (M**2 - 4 * place**2) * Sinc((M / 2 + place) * shift) * Sinc((M / 2 - place) * shift) / 2


arch = lemmas.identity(
    "arch",
    cos(2 * pi * z * s) - cos(pi * M * s),
    (pi * s) ** 2 * _arch(z, s),
    ours=True,
    proof=[],
    note="What an element at z loses when it is given the delay of the aperture's end.",
)

arch_rise = at_most(
    "arch_rise",
    "arch_1",
    _arch(z + 1, s) - _arch(z, s),
    2 * abs(2 * z + 1),
    proof=termwise(-2 * (2 * z + 1) * Sinc((2 * z + 1) * s) * Sinc(s)),
    note="Its first difference.",
)

arch_bend = at_most(
    "arch_bend",
    "arch_2",
    _arch(z + 1, s) - 2 * _arch(z, s) + _arch(z - 1, s),
    4,
    proof=termwise(-4 * Sinc(s) ** 2 * cos(2 * pi * z * s)),
    note="Its second difference.",
)

_by_parts = (
    w(m) * instance(arch_bend, M=M, z=m, s=_shift)
    + (w(m + 1) - w(m)) * instance(arch_rise, M=M, z=m, s=_shift) * (1 + cis(y))
    + (w(m + 1) - 2 * w(m) + w(m - 1)) * _arch(m, _shift)
)

pair_any_taper = at_most(
    "pair_any_taper",
    "pair_error",
    over_array(w(m) * cis(m * y) * (cos(2 * pi * m * _shift) - cos(pi * M * _shift))),
    nu**2 * error_bounds.roughness / (4 * Sinc(y) ** 2),
    assume=abs(y) < 1,
    rests_on=["arch", "arch_rise", "arch_bend"],
    proof=termwise(
        over_array(w(m) * cis(m * y) * instance(arch, M=M, z=m, s=_shift))
        - nu**2 * Sum(cis(m * y) * _by_parts, (m, -(M + 1) / 2, (M + 1) / 2)) / (4 * Sinc(y) ** 2),
        over_weights(),
    ),
    note="The error of (16) for two such frequencies and any taper, by summing by parts twice.",
)
