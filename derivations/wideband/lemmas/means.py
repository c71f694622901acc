"""The aliases averaged over a band: the lemmas of (44), with or without a window."""

import sympy as sp
from sympy import Integral, cos, pi, sin

from derivations.wideband import error_bounds
from derivations.wideband.lemmas.notation import (
    M,
    N,
    Y,
    at_most,
    lemmas,
    q,
    y,
)
from derivations.wideband.lemmas.sums import alias_sum, in_sincs, sinc_near_one
from derivations.wideband.notation import m, over_array
from stepcheck import Sinc, SincIntegral
from stepcheck.proofs import antiderivative, geometric_sum, linearity, parity, swap
from stepcheck.proofs.rule import Rule
from stepcheck.proofs.termwise.rule import instance, termwise

aliases_near_peak = at_most(
    "aliases_near_peak",
    "alias_sum_0",
    alias_sum,
    M * (pi * y) ** 2 / (6 * Sinc(Y)),
    assume=[abs(y) <= Y, Y < 1],
    rests_on=["sinc_near_one", "sinc_falls"],
    proof=termwise(in_sincs, geometric_sum()),
    note="A bound on the same that is better inside the main lobe.",
)

aliases_at_step = at_most(
    "aliases_at_step",
    "alias_sum_1",
    alias_sum,
    pi * y / (6 * Sinc(Y)),
    assume=[y >= 0, y <= Y, Y < 1],
    rests_on=["sinc_near_one", "sinc_falls"],
    proof=termwise(in_sincs, geometric_sum(), keep=(Sinc(M * y),)),
    note="A bound on the same that grows with the phase step.",
)

_psi = 1 / sin(pi * y) - 1 / (pi * y)

alias_envelope = at_most(
    "alias_envelope",
    "psi",
    _psi,
    pi * y / (6 * Sinc(y)),
    assume=[y > 0, y < 1],
    rests_on="sinc_near_one",
    proof=termwise(instance(sinc_near_one, y=y) / (pi * y * Sinc(y))),
    note="What is left of the aliases without the factor that oscillates with M.",
)

alias_factors = lemmas.identity(
    "alias_factors",
    alias_sum,
    sin(pi * M * y) * _psi,
    ours=True,
    assume=[y > 0, y < 1],
    proof=[geometric_sum()],
    note="The aliases are a factor that oscillates with M, times one that does not depend on it.",
)

_ripple, _beats = cos(pi * q * y / Y), (M + q / Y, M - q / Y)


def _mean(integrand: sp.Expr) -> sp.Expr:
    return Integral(integrand, (y, 0, Y)) / (M * Y)


_level_error = over_array(Sinc(2 * Y * m + q) + Sinc(2 * Y * m - q)) / (2 * M) - (
    SincIntegral(M * Y + q) + SincIntegral(M * Y - q)
) / (2 * M * Y)

level_as_mean = lemmas.identity(
    "level_as_mean",
    _level_error,
    _mean(_ripple * alias_sum),
    ours=True,
    assume=[Y > 0, Y < 1],
    proof=[
        linearity(),
        parity(m),
        swap(),
        antiderivative(y, y * sum(Sinc((2 * m + side * q / Y) * y) for side in (1, -1)) / (2 * M * Y)),
        antiderivative(y, -sum(SincIntegral(beat * y) for beat in _beats) / (2 * M * Y)),
    ],
    note="The error of a lobe's level is a mean of the aliases, here under term q of a cosine-sum window.",
)


def _averaged(form: sp.Expr, *where: sp.Basic, oscillating: bool = False) -> Rule:
    return termwise(
        instance(level_as_mean, M=M, Y=Y, q=q) + form, where=sp.And(*where), oscillating=oscillating
    )


_is_short = (pi * Y) ** 2 / 18 <= N / (3 * M**2)

averaged_aliases = at_most(
    "averaged_aliases",
    "alias_mean",
    _level_error,
    error_bounds.averaged_aliases_windowed(Y, N),
    assume=[Y > 0, Y < 1, q >= 0, q <= N - 1],
    rests_on=["level_as_mean", "aliases_near_peak", "aliases_at_step", "alias_envelope", "alias_factors"],
    proof=[
        _averaged(_mean(_ripple * instance(aliases_near_peak, M=M, y=y, Y=Y)), _is_short),
        _averaged(_mean(_ripple * instance(aliases_at_step, M=M, y=y, Y=Y)), ~_is_short, M * Y <= N),
        _averaged(
            sum(_mean(sin(pi * beat * y) * instance(alias_envelope, y=y)) for beat in _beats) / 2
            + _mean(_ripple * instance(alias_factors, M=M, y=y)),
            ~_is_short,
            M * Y >= N,
            oscillating=True,
        ),
    ],
    note="The bound on that mean, in a window of N cosines, for every M.",
)
