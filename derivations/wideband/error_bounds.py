"""Our bounds on the errors of the paper's approximations. docs/paper/bounds.md derives them."""

import sympy as sp
from sympy import Min, Rational, Sum, cos, pi

from derivations.wideband.notation import S2, B_f, M, d_lambda, du, f, f_c, m, over_array, over_band, paper, w
from stepcheck import Sinc

#: How far towards the next alias (at 1) a regime reaches. The bounds hold up to 1, but grow without limit.
REACH = Rational(3, 4)

_phase_step = d_lambda * du
farthest_phase_step = abs(_phase_step) * (1 + B_f / 2)
BEFORE_FIRST_LOBE = farthest_phase_step <= REACH

spectral_variance = paper.let("sigma^2", over_band(S2(f) * (f / f_c) ** 2))
weight_sum = paper.let("w_sum", over_array(abs(w(m))))
roughness = Sum(
    4 * abs(w(m))
    + 4 * abs(2 * m + 1) * abs(w(m + 1) - w(m))
    + abs(M**2 - 4 * m**2) * abs(w(m + 1) - 2 * w(m) + w(m - 1)) / 2,
    (m, -(M + 1) / 2, (M + 1) / 2),
)
taper_roughness = paper.let("K_w", roughness / weight_sum)

#: Taking the autocorrelation out of the sum over the elements.
ANY_TAPER = spectral_variance * taper_roughness / (4 * Sinc(_phase_step) ** 2)
EQUAL_WEIGHTS = (
    spectral_variance
    * (1 + abs(cos(pi * _phase_step))) ** 2
    / (2 * (1 - B_f**2 / 4) * Sinc(_phase_step * (1 + B_f / 2)) * Sinc(_phase_step * (1 - B_f / 2)))
)


def aliases(farthest: sp.Expr) -> sp.Expr:
    """A sum over M elements against its integral, for phase steps of up to `farthest` cycles."""
    return pi * farthest / (6 * M * Sinc(farthest))


def averaged_aliases(reach: sp.Expr) -> sp.Expr:
    """The same, when the phase step is spread evenly over ±`reach`."""
    return Min((pi * reach) ** 2 / 18, 1 / (3 * M**2)) / Sinc(reach)


def averaged_aliases_windowed(reach: sp.Expr, terms: sp.Expr) -> sp.Expr:
    """The same, when it is spread by a sum of `terms` cosines whose magnitudes add up to 1."""
    return Min((pi * reach) ** 2 / 18, terms / (3 * M**2)) / Sinc(reach)


def remaining_aliases(farthest: sp.Expr, kept: sp.Expr) -> sp.Expr:
    """A sum over M elements against its integral with `kept` aliases added on each side."""
    return 2 * farthest / (pi * M * ((kept + 1) ** 2 - farthest**2))


def sine_integral_tail(argument: sp.Expr) -> sp.Expr:
    """The normalised Si against half the sign of its argument."""
    return 1 / (pi**2 * abs(argument))
